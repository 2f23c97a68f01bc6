//! Picks three fields from a document in one pass, and builds nothing else.

use stackjson::{Options, Records, ValueBuilder};

const PAGE: &str = r#"{
    "rows": [{"id": 7, "body": {"long": "..."}}, {"id": 8, "body": null}],
    "meta": {"total": 2, "next": "/page/2"}
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths = ["/meta/total", "/meta/next", "$.rows[*].id"];
    let mut found = Records::document(PAGE, &Options::new()).select_paths(paths)?;
    while let Some(value) = found.build_next(ValueBuilder::new()) {
        println!("{} found {} at {}", paths[found.path_index()], value?, found.path());
    }
    assert_eq!(found.matches(), 4);
    Ok(())
}
