//! Tells the lexer when it is compiled without optimisation, which no built-in `cfg` does. Vector
//! code is then many times slower than a plain loop, so the lexer uses plain loops instead.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if std::env::var_os("OPT_LEVEL").is_some_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
}
