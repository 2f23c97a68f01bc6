//! Both sides of the race in an unoptimised build. The benchmark builds this and drives it.

use jobs::digest::Digest;
use jobs::input::Input;
use jobs::job::{Job, job};
use jobs::models::{self, Model, Typed};

fn main() {
    jobs::worker::serve(models::prepare_whole::<Decoders>);
}

struct Decoders;

impl Typed for Decoders {
    fn prepare<T: Model>(contender: &str, input: Input) -> Job {
        let decode: fn(&[u8]) -> T = match contender {
            "decode" => |bytes| stackjson::from_slice(bytes).unwrap(),
            "serde_json decode" => |bytes| serde_json::from_slice(bytes).unwrap(),
            _ => panic!("unknown contender: {contender}"),
        };
        job(move || decode(input.bytes), Digest::of_value)
    }
}
