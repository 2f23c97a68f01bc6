//! See [`stackjson_fuzz::checks::typed`].

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::typed(data));
