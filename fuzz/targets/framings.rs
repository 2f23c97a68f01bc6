//! See [`stackjson_fuzz::checks::framings`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::framings(data));
