//! Walks over a document with jiter.

use jiter::{Jiter, JiterError, Peek};
use jobs::digest::Totals;

pub fn skip(bytes: &[u8]) -> Result<(), JiterError> {
    let mut jiter = Jiter::new(bytes);
    jiter.next_skip().and_then(|()| jiter.finish())
}

/// Reads every key and value.
pub fn add_up(bytes: &[u8]) -> Result<Totals, JiterError> {
    let (mut jiter, mut totals) = (Jiter::new(bytes), Totals::default());
    let root = jiter.peek()?;
    add_value(&mut jiter, root, &mut totals)?;
    jiter.finish().map(|()| totals)
}

fn add_value(jiter: &mut Jiter<'_>, peek: Peek, totals: &mut Totals) -> Result<(), JiterError> {
    match peek {
        Peek::Null => totals.nulls += jiter.known_null().map(|()| 1)?,
        Peek::True | Peek::False => totals.trues += usize::from(jiter.known_bool(peek)?),
        Peek::String => totals.text_bytes += jiter.known_str()?.len(),
        Peek::Array => {
            totals.containers += 1;
            let mut next = jiter.known_array()?;
            while let Some(element) = next {
                add_value(jiter, element, totals)?;
                next = jiter.array_step()?;
            }
        }
        Peek::Object => {
            totals.containers += 1;
            let mut next = jiter.known_object()?.map(str::len);
            while let Some(key_len) = next {
                totals.text_bytes += key_len;
                let value = jiter.peek()?;
                add_value(jiter, value, totals)?;
                next = jiter.next_key()?.map(str::len);
            }
        }
        _ => totals.sum_of_numbers += f64::from(jiter.known_number(peek)?),
    }
    Ok(())
}
