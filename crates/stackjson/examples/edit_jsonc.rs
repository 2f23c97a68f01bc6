//! Changes one value of a JSONC file, and keeps its comments and layout.

use stackjson::{Options, Records};

const SETTINGS: &str = r#"{
    // Where to listen.
    "server": {"host": "localhost", "ports": [80, 443] /* both are open */},
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let records = Records::document(SETTINGS, &Options::jsonc()).validate_first();
    let mut found = records.select("/server/ports")?;
    found.build_next(()).ok_or("no such setting")??;

    let mut edited = SETTINGS.to_owned();
    edited.replace_range(found.span().range(), "[8080]");
    assert!(edited.contains(r#""ports": [8080] /* both are open */"#));
    println!("{edited}");
    Ok(())
}
