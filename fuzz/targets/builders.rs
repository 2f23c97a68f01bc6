//! See [`stackjson_fuzz::checks::builders`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::builders(data));
