//! Our side of the races on large documents as derived types.

use jobs::digest::Digest;
use jobs::input::Input;
use jobs::job::{Job, job};
use jobs::models::{self, Model, Typed};
use stackjson::Options;

pub fn prepare(contender: &str, input: Input) -> Job {
    match contender {
        "decode some fields" => models::prepare_partial::<Partial>(contender, input),
        _ => models::prepare_whole::<Whole>(contender, input),
    }
}

struct Whole;

impl Typed for Whole {
    fn prepare<T: Model>(contender: &str, Input { bytes, .. }: Input) -> Job {
        let decode = move || stackjson::from_slice::<T>(bytes).unwrap();
        let model = decode();
        match contender {
            "decode" => job(decode, Digest::of_value),
            "decode untrusted" => job(
                move || stackjson::from_slice_with::<T>(bytes, &Options::untrusted()).unwrap(),
                Digest::of_value,
            ),
            "encode" => job(move || stackjson::to_vec(&model).unwrap(), Digest::of_text),
            "indent" => job(move || stackjson::to_string_pretty(&model).unwrap(), Digest::of_text),
            _ => panic!("unknown contender: {contender}"),
        }
    }
}

struct Partial;

impl Typed for Partial {
    fn prepare<T: Model>(_: &str, input: Input) -> Job {
        job(move || stackjson::from_slice::<T>(input.bytes).unwrap(), Digest::of_value)
    }
}
