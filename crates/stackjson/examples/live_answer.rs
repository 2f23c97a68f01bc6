//! Shows a language model's answer while it is still arriving.

use stackjson::LiveValue;

const PIECES: [&str; 4] =
    [r#"{"title": "Caf\u00"#, r#"e9 soc"#, r#"iety", "scores": [8, 9."#, "5]}"];

fn main() -> stackjson::Result<()> {
    let mut live = LiveValue::new();
    for piece in PIECES {
        live.feed(piece)?;
        if let Some(answer) = live.value() {
            println!("{} scores {}", answer["title"], answer["scores"]);
        }
    }
    assert_eq!(live.finish()?["title"], "Café society");
    Ok(())
}
