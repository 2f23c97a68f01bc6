//! Counts what a document has, with no tree. It reads the file that you name, or a sample.

use std::fs::File;
use std::io::Read;

use stackjson::{Event, Pull, Reader};

#[derive(Debug, Default, PartialEq)]
struct Census {
    containers: u64,
    keys: u64,
    scalars: u64,
    depth: usize,
}

fn count(input: impl Read) -> stackjson::Result<Census> {
    let (mut pull, mut census) = (Pull::new(Reader::new(input)), Census::default());
    while let Some(event) = pull.next_event()? {
        match event {
            Event::BeginArray | Event::BeginObject => census.containers += 1,
            Event::Key(_) => census.keys += 1,
            Event::Null | Event::Bool(_) | Event::Number(_) | Event::String(_) => {
                census.scalars += 1
            }
            Event::EndArray | Event::EndObject => {}
        }
        census.depth = census.depth.max(pull.depth());
    }
    Ok(census)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let Some(file) = std::env::args_os().nth(1) {
        println!("{:?}", count(File::open(file)?)?);
        return Ok(());
    }
    let census = count(&br#"{"a": [1, 2, {"b": null}], "c": "text"}"#[..])?;
    println!("{census:?}");
    assert_eq!(census, Census { containers: 3, keys: 3, scalars: 4, depth: 3 });
    Ok(())
}
