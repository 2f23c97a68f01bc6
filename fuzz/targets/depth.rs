//! See [`stackjson_fuzz::checks::depth`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::depth(data));
