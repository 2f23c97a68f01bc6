//! See [`stackjson_fuzz::checks::json5`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::json5(data));
