//! The `stackjson` command.

fn main() {}
