//! The peers that decode and encode derived types.

use jobs::digest::Digest;
use jobs::input::Input;
use jobs::job::{Job, job, job_for_each};
use jobs::models::{self, Model, Typed};

pub fn prepare(contender: &str, input: Input) -> Job {
    match contender {
        "serde_json decode some fields" => models::prepare_partial::<Partial>(contender, input),
        _ if contender.ends_with("messages") || contender.ends_with("lines") => {
            models::prepare_record::<Records>(contender, input)
        }
        _ => models::prepare_whole::<Whole>(contender, input),
    }
}

fn decode<T: Model>(bytes: &[u8]) -> T {
    serde_json::from_slice(bytes).unwrap()
}

struct Whole;

impl Typed for Whole {
    fn prepare<T: Model>(contender: &str, Input { bytes, .. }: Input) -> Job {
        let model: T = decode(bytes);
        match contender {
            "serde_json decode" => job(move || decode::<T>(bytes), Digest::of_value),
            "sonic-rs decode" => {
                job(move || sonic_rs::from_slice::<T>(bytes).unwrap(), Digest::of_value)
            }
            "serde_json encode" => {
                job(move || serde_json::to_vec(&model).unwrap(), Digest::of_text)
            }
            "sonic-rs encode" => job(move || sonic_rs::to_vec(&model).unwrap(), Digest::of_text),
            "serde_json indent" => {
                job(move || serde_json::to_string_pretty(&model).unwrap(), Digest::of_text)
            }
            _ => panic!("unknown contender: {contender}"),
        }
    }
}

struct Partial;

impl Typed for Partial {
    fn prepare<T: Model>(_: &str, input: Input) -> Job {
        job(move || decode::<T>(input.bytes), Digest::of_value)
    }
}

struct Records;

impl Typed for Records {
    fn prepare<T: Model>(contender: &str, input: Input) -> Job {
        let models = || input.lines().map(decode).collect::<Vec<T>>();
        match contender {
            "serde_json decode messages" => {
                job_for_each(input.messages(), |text| decode::<T>(text), Digest::of_value)
            }
            "serde_json encode messages" => {
                let encode = |model: &T| serde_json::to_string(model).unwrap();
                job_for_each(models(), encode, Digest::of_text)
            }
            "serde_json indent messages" => {
                let encode = |model: &T| serde_json::to_string_pretty(model).unwrap();
                job_for_each(models(), encode, Digest::of_text)
            }
            "serde_json decode lines" => Job::new(move |results| {
                for record in serde_json::Deserializer::from_slice(input.bytes).into_iter::<T>() {
                    results.put(record.unwrap(), Digest::of_value);
                }
            }),
            _ => panic!("unknown contender: {contender}"),
        }
    }
}
