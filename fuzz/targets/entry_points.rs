//! See [`stackjson_fuzz::checks::entry_points`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::entry_points(data));
