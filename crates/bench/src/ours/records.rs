//! Our side of the races on short records: as separate messages, and as JSON Lines.

use jobs::digest::Digest;
use jobs::input::Input;
use jobs::job::{Job, Results, job, job_for_each};
use jobs::models::{self, Model, Typed};
use stackjson::{Document, DocumentParser, DocumentRecords, Options, Records, StreamDeserializer};

use super::{digest_document, digest_node};

pub fn prepare(contender: &str, input: Input) -> Job {
    match contender {
        "Document messages" => {
            job_for_each(input.messages(), |text| Document::parse(*text).unwrap(), digest_document)
        }
        "Document reused messages" => {
            let (mut parser, messages) = (DocumentParser::new(), input.messages());
            Job::new(move |results| {
                for &text in &messages {
                    results.put(parser.parse(text).unwrap(), digest_node);
                }
            })
        }
        "Document lines" => Job::new(move |results| each_line_as_document(input, results)),
        "validate lines" => {
            let count = input.lines().count();
            job(move || assert_eq!(count_valid_lines(input.bytes), count), Digest::accepted)
        }
        "validate array of lines" => {
            let array = [b"[", &input.messages().join(&b',')[..], b"]"].concat();
            job(move || stackjson::validate(&array[..]).unwrap(), Digest::accepted)
        }
        _ => models::prepare_record::<Structs>(contender, input),
    }
}

fn each_line_as_document(input: Input, results: &mut Results) {
    let mut lines = DocumentRecords::new(Records::lines(input.bytes, &Options::new()));
    while let Some(line) = lines.next_document() {
        results.put(line.unwrap().root(), digest_node);
    }
}

fn count_valid_lines(bytes: &[u8]) -> usize {
    Records::lines(bytes, &Options::new()).build(()).filter(Result::is_ok).count()
}

struct Structs;

impl Typed for Structs {
    fn prepare<T: Model>(contender: &str, input: Input) -> Job {
        let decode = |text| stackjson::from_slice::<T>(text).unwrap();
        let models = || input.lines().map(decode).collect::<Vec<T>>();
        match contender {
            "decode messages" => {
                job_for_each(input.messages(), move |text| decode(text), Digest::of_value)
            }
            "encode messages" => {
                let encode = |model: &T| stackjson::to_string(model).unwrap();
                job_for_each(models(), encode, Digest::of_text)
            }
            "indent messages" => {
                let encode = |model: &T| stackjson::to_string_pretty(model).unwrap();
                job_for_each(models(), encode, Digest::of_text)
            }
            "decode lines" => Job::new(move |results| {
                let lines = Records::lines(input.bytes, &Options::new());
                for record in StreamDeserializer::<_, T>::new(lines) {
                    results.put(record.unwrap(), Digest::of_value);
                }
            }),
            _ => panic!("unknown contender: {contender}"),
        }
    }
}
