//! What `run.mjs` calls. The target has no standard output, so Rust's own test harness could show nothing.

#![cfg(target_family = "wasm")]

use stackjson_parser::internal::VectorLevel;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn print(text: *const u8, len: usize);
}

/// Runs the checks on `count` inputs, and says whether the scanner used vectors. A failure is printed,
/// and traps.
#[unsafe(no_mangle)]
pub extern "C" fn check(count: u32) -> bool {
    std::panic::set_hook(Box::new(|failure| {
        let message = failure.to_string();
        print(message.as_ptr(), message.len());
    }));
    stackjson_fuzz::run_samples(count);
    VectorLevel::available().iter().any(|&(name, _)| name != "scalar")
}
