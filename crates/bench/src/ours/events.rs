//! A walk over every event of a document.

use jobs::digest::Totals;
use stackjson::{Event, Pull};

pub fn add_up(bytes: &[u8]) -> stackjson::Result<Totals> {
    let (mut pull, mut totals) = (Pull::new(bytes), Totals::default());
    while let Some(event) = pull.next_event()? {
        match event {
            Event::Null => totals.nulls += 1,
            Event::Bool(value) => totals.trues += usize::from(value),
            Event::Number(number) => totals.sum_of_numbers += number.to_f64(),
            Event::String(text) | Event::Key(text) => totals.text_bytes += text.len(),
            Event::BeginArray | Event::BeginObject => totals.containers += 1,
            Event::EndArray | Event::EndObject => {}
        }
    }
    Ok(totals)
}
