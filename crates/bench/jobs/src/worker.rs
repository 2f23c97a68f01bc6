//! Answers the benchmark's requests: a line `question<TAB>contender<TAB>file` gets a line back.

use std::collections::HashMap;
use std::path::Path;

use crate::input::Input;
use crate::job::Job;

pub fn serve(prepare: fn(&str, Input) -> Job) {
    // Two cores can differ in speed, so every worker uses the same one.
    core_affinity::get_core_ids()
        .and_then(|mut cores| cores.pop())
        .map(core_affinity::set_for_current);
    let mut inputs: HashMap<String, Input> = HashMap::new();
    let (mut current, mut jobs) = (String::new(), HashMap::new());
    for line in std::io::stdin().lines() {
        let line = line.expect("a request");
        let [question, contender, file] = line.splitn(3, '\t').collect::<Vec<_>>()[..] else {
            panic!("malformed request: {line}");
        };
        if current != file {
            current = file.into();
            jobs.clear();
        }
        let input = *inputs.entry(file.into()).or_insert_with(|| Input::load(Path::new(file)));
        let job = jobs.entry(contender.to_owned()).or_insert_with(|| prepare(contender, input));
        match question {
            "seconds" => println!("{}", job.seconds_per_run()),
            "bytes" => println!("{}", crate::heap::peak_of(|| job.run())),
            "digest" => println!("{:?}", job.digest()),
            _ => panic!("unknown question: {question}"),
        }
    }
}
