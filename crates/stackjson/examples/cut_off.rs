//! Makes what can be made of a document that is cut off.

use serde::Deserialize;
use stackjson::{CutScalar, Style, Writer, from_partial, parse_partial};

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
struct Review {
    title: String,
    scores: Vec<u8>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The last score may have more digits to come, so it is dropped.
    let text = r#"{"title": "Café society", "scores": [85, 9"#;
    let review: Review = from_partial(text, CutScalar::Drop)?.unwrap_or_default();
    println!("{} scores {:?}", review.title, review.scores);

    // With the writer as the builder, this closes cut-off text.
    let closed = parse_partial(r#"{"a": [1, "tw"#, Writer::for_string(Style::compact()))?;
    assert_eq!(closed.into_value().as_deref(), Some(r#"{"a":[1,"tw"]}"#));

    // Only the end of the input counts as incomplete. A real mistake is still an error.
    assert!(parse_partial("[10 20, 30", ()).is_err());
    Ok(())
}
