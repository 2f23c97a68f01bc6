//! Parses chunks from a Tokio stream as they arrive: one document, and then JSON Lines.

use stackjson::{Options, Push, PushRecords, Value, ValueBuilder};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt, DuplexStream};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

async fn read_document(mut stream: impl AsyncRead + Unpin) -> Result<Value> {
    let mut parser = Push::with_options(ValueBuilder::new(), &Options::untrusted());
    let mut buffer = [0; 4096];
    while let len @ 1.. = stream.read(&mut buffer).await? {
        parser.feed(&buffer[..len])?;
    }
    Ok(parser.finish()?)
}

async fn read_lines(
    mut stream: impl AsyncRead + Unpin,
    mut each: impl FnMut(stackjson::Result<Value>),
) -> Result<()> {
    let mut parser = PushRecords::lines(ValueBuilder::new(), &Options::untrusted());
    let mut buffer = [0; 4096];
    while let len @ 1.. = stream.read(&mut buffer).await? {
        parser.feed(&buffer[..len]).into_iter().for_each(&mut each);
    }
    parser.finish().into_iter().for_each(each);
    Ok(())
}

/// A stream that delivers three bytes at a time, and so cuts tokens and characters.
fn trickle(text: &'static str) -> DuplexStream {
    let (mut sender, receiver) = tokio::io::duplex(3);
    tokio::spawn(async move { sender.write_all(text.as_bytes()).await });
    receiver
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    // `spawn` needs the task, and so the parser in it, to be `Send`.
    let value = tokio::spawn(read_document(trickle(r#"{"crab": "🦀", "legs": 10}"#))).await??;
    println!("{value}");
    assert_eq!(value["crab"], "🦀");

    let mut seen = Vec::new();
    let note = |line: stackjson::Result<Value>| seen.push(line.map_err(|error| error.line()));
    read_lines(trickle("10\n[oops\n30"), note).await?;
    println!("{seen:?}");
    assert_eq!(seen, [Ok(10.into()), Err(2), Ok(30.into())]);
    Ok(())
}
