//! Tells the crate when Cargo optimises for size, which no built-in `cfg` does.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(small)");
    if std::env::var_os("OPT_LEVEL").is_some_and(|level| level == "s" || level == "z") {
        println!("cargo::rustc-cfg=small");
    }
}
