//! Reads the elements of a huge array one at a time, as structs, in the memory of one element.

use std::io::{self, BufWriter, Write};

use serde::{Deserialize, Serialize};
use stackjson::{Options, Reader, Records, StreamDeserializer};

#[derive(Deserialize, Serialize)]
struct Order {
    id: u64,
    cents: u64,
}

const ORDERS: u64 = 100_000;

/// Stands in for a file or a download.
fn export(out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    out.write_all(br#"{"shop": "corner", "orders": ["#)?;
    for id in 0..ORDERS {
        out.write_all(if id == 0 { b"" } else { b"," })?;
        stackjson::to_writer(&mut out, &Order { id, cents: 250 })?;
    }
    out.write_all(b"]}")?;
    out.flush()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (input, output) = io::pipe()?;
    std::thread::spawn(|| export(output));

    let orders =
        Records::document(Reader::new(input), &Options::new()).select_children("/orders")?;
    let mut total = 0;
    for order in StreamDeserializer::new(orders) {
        let Order { cents, .. } = order?;
        total += cents;
    }
    println!("{ORDERS} orders, {total} cents");
    assert_eq!(total, ORDERS * 250);
    Ok(())
}
