//! Follows a language model's tool call through server-sent events, and shows it as a struct while
//! it arrives. Each event carries the next few characters of the call's arguments, as a string.

use std::convert::Infallible;
use std::error::Error;

use futures_util::{StreamExt, stream};
use serde::Deserialize;
use sse_stream::SseStream;
use stackjson::partial::LiveValue;

/// The body of the response. With reqwest, this would be `response.bytes_stream()`.
const BODY: &str = r#"data: {"arguments": "{\"title\": \"Caf\\u00"}

data: {"arguments": "e9 is out of milk\", \"priority\": \"high"}

data: {"arguments": "est\", \"rooms\": [101, 12"}

data: {"arguments": "34]}"}

data: [DONE]

"#;

#[derive(Deserialize)]
struct Delta {
    arguments: String,
}

/// With defaults, it can be shown before all of its fields have come.
#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
struct Ticket<'a> {
    title: &'a str,
    priority: Option<Priority>,
    rooms: Vec<u32>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Priority {
    High,
    Highest,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let chunks = stream::iter(BODY.as_bytes().chunks(20).map(Ok::<_, Infallible>));
    let (mut events, mut call) = (SseStream::from_bytes_stream(chunks), LiveValue::new());
    while let Some(event) = events.next().await {
        let Some(data) = event?.data.filter(|data| data != "[DONE]") else { continue };
        call.feed(stackjson::from_str::<Delta>(&data)?.arguments)?;
        if let Some(ticket) = call.decode::<Ticket<'_>>()? {
            println!("{ticket:?}");
            // Neither `high` nor 12 is ever shown.
            assert!(ticket.priority != Some(Priority::High) && !ticket.rooms.contains(&12));
        }
    }
    let whole = call.finish()?;
    assert_eq!(Ticket::deserialize(&whole)?.rooms, [101, 1234]);
    Ok(())
}
