//! See [`stackjson_fuzz::checks::hand_written`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::hand_written(data));
