//! See [`stackjson_fuzz::checks::conversions`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::conversions(data));
