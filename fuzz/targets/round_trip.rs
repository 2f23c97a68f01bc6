//! See [`stackjson_fuzz::checks::round_trip`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::round_trip(data));
