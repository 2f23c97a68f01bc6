//! See [`stackjson_fuzz::checks::kept`].

#![no_main]

#[global_allocator]
static HEAP: &stats_alloc::StatsAlloc<std::alloc::System> = &stats_alloc::INSTRUMENTED_SYSTEM;

libfuzzer_sys::fuzz_target!(|data: &[u8]| stackjson_fuzz::checks::kept(data));
