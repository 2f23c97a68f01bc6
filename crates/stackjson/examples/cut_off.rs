//! Shows the best value so far while a language model's answer is still arriving.

use stackjson::{Style, ValueBuilder, Writer, parse_partial};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut answer = String::new();
    for piece in [r#"{"title": "Caf\u00"#, r#"e9 society", "sco"#, r#"res": [8, 9."#, "5]}"] {
        answer.push_str(piece);
        let partial = parse_partial(&answer, ValueBuilder::new())?;
        if let Some(value) = partial.value() {
            println!("{value}{}", if partial.is_complete() { "" } else { "  (so far)" });
        }
        assert_eq!(partial.is_complete(), piece.ends_with('}'));
    }

    // With the writer as the builder, this closes cut-off text.
    let closed = parse_partial(r#"{"a": [1, "tw"#, Writer::for_string(Style::compact()))?;
    assert_eq!(closed.into_value().as_deref(), Some(r#"{"a":[1,"tw"]}"#));

    // Only the end of the input counts as incomplete. A real mistake is still an error.
    assert!(parse_partial("[10 20, 30", ()).is_err());
    Ok(())
}
