//! Copies a stream of JSON Lines, leaving out passwords and masking card numbers.

use stackjson::{Action, Filter, Options, Reader, Records, Style, Writer};

const LOG: &str = r#"{"user": "ada", "password": "hunter2", "cards": [{"number": "4242424242424242"}]}
{"user": "grace", "session": {"password": {"hash": "0f3a"}}}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = Writer::for_io(std::io::stdout().lock(), Style::compact().final_newline(true));
    let redacted = Filter::new(out, |path| match path.key() {
        Some("password") => Action::Skip,
        Some("number") => Action::Replace("****".into()),
        _ => Action::Keep,
    });
    for line in Records::lines(Reader::new(LOG.as_bytes()), &Options::new()).build(redacted) {
        line?;
    }
    Ok(())
}
