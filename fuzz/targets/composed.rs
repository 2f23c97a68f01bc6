//! See [`stackjson_fuzz::checks::composed`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::composed(data));
