//! The heap that the docs promise. The allocator counts for the whole process, so the cases run one
//! after another, in one test. It copies on every reallocation, which is the worst that one can do.

use stackjson::{Document, LiveValue, Options, Push, PushRecords, Value};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const KIB: usize = 1024;

/// The most bytes that were in use at once during `work`, beyond those in use before it.
fn peak_of<T>(work: impl FnOnce() -> T) -> usize {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    drop(work());
    HEAP.peak_usage() - before
}

fn members(count: usize) -> String {
    (0..count).map(|n| format!(r#""{n:x}":0"#)).collect::<Vec<_>>().join(",")
}

#[test]
fn memory_stays_within_its_bounds() {
    an_idle_parser_keeps_nothing_of_a_large_input();
    only_the_keys_of_open_objects_are_held();
    a_live_value_is_about_as_small_as_a_value();
    a_tree_is_within_its_documented_size();
    a_path_holds_only_what_it_cannot_decide_on();
}

fn an_idle_parser_keeps_nothing_of_a_large_input() {
    let long = "~".repeat(1000 * KIB);
    let inputs = [
        format!(r#"{{"{long}":x"#),
        format!(r#"{{"\n{long}":["\n{long}"]}}"#),
        format!("{{{},", members(30_000)),
        r#"{"k":"#.repeat(30_000),
    ];
    let options = Options::untrusted().max_depth(usize::MAX);
    let before = HEAP.current_usage();
    for input in &inputs {
        drop(stackjson::validate_with(input, &options));
        assert!(HEAP.current_usage() < before + 200 * KIB, "{}", &input[..8]);
        drop(stackjson::from_reader_with::<_, stackjson::RawValue>(input.as_bytes(), &options));
        assert!(HEAP.current_usage() < before + 200 * KIB, "{}", &input[..8]);
    }
}

fn only_the_keys_of_open_objects_are_held() {
    let object = format!("{{{}}}", members(5000));
    let nested = |depth| format!("{}{object}{}", "[".repeat(depth), "]".repeat(depth));
    let as_lines = |count| {
        let mut lines = PushRecords::lines((), &Options::untrusted());
        (0..count).for_each(|depth| assert_eq!(lines.feed(nested(depth) + "\n"), [Ok(())]));
    };
    let as_elements = |count| {
        let mut push = Push::with_options((), &Options::untrusted());
        push.feed("[").unwrap();
        (0..count).for_each(|depth| push.feed(nested(depth) + ",").unwrap());
    };
    assert!(peak_of(|| as_lines(40)) < 2 * peak_of(|| as_lines(2)));
    assert!(peak_of(|| as_elements(40)) < 2 * peak_of(|| as_elements(2)));
}

fn a_live_value_is_about_as_small_as_a_value() {
    let children = [
        "[".repeat(126) + &"]".repeat(126),
        r#"{"a key of some length":"#.repeat(126) + "0" + &"}".repeat(126),
        "[0,0,0,0,0]".into(),
        format!("{{{}}}", members(65)),
        format!(r#""{}""#, "s".repeat(1100)),
    ];
    for child in children {
        let text = format!("[{}0]", format!("{child},").repeat(200 * KIB / child.len()));
        let live = peak_of(|| {
            let mut live = LiveValue::new();
            text.as_bytes().chunks(512).for_each(|chunk| live.feed(chunk).unwrap());
            live
        });
        let whole = peak_of(|| Value::parse(&text).unwrap());
        assert!(live <= whole / 2 * 3, "{live} against {whole} for {}", &child[..8]);
    }
}

/// The figures are those of `docs/hostile-input.md`. The counts are just past a power of two, where a
/// vector has doubled.
fn a_tree_is_within_its_documented_size() {
    const COUNT: usize = (1 << 15) + 3;
    let (zeros, empty_keys) = ("0,".repeat(COUNT), r#""":0,"#.repeat(COUNT));
    let shapes = [
        (format!("[{zeros}0]"), COUNT),
        (format!("[{zeros}[{zeros}0]]"), 2 * COUNT),
        (format!("[{zeros}{{{}}}]", members(COUNT / 4)), COUNT + COUNT / 4),
        (format!("{{{}}}", members(COUNT)), COUNT),
        (format!(r#"{{{empty_keys}"":0}}"#), COUNT),
        (format!(r#"{{{empty_keys}"":{{{empty_keys}"":0}}}}"#), 2 * COUNT),
        ("[".repeat(COUNT) + &"]".repeat(COUNT), COUNT),
        (r#"{"":"#.repeat(COUNT) + "0" + &"}".repeat(COUNT), COUNT),
    ];
    let options = Options::new().max_depth(usize::MAX);
    for (text, values) in shapes {
        let value = peak_of(|| Value::parse_with(&text, &options).unwrap());
        let through_serde = peak_of(|| stackjson::from_str_with::<Value>(&text, &options).unwrap());
        let document = peak_of(|| Document::parse_with(&text, &options).unwrap());
        let shape = &text[text.len() / 2..][..8];
        assert!(value.max(through_serde) <= (80 * text.len()).min(320 * values), "{shape}");
        assert!(document <= (48 * text.len()).min(96 * values), "{shape}");
    }
}

fn a_path_holds_only_what_it_cannot_decide_on() {
    let rows = r#"{"id":1,"tags":["a","b"]},"#.repeat(1000);
    for (path, matches) in
        [("$[-3:].id", 2), ("$[:-3].id", 99_998), ("$..id", 100_000), ("$..[-1]", 100_001)]
    {
        let peak = peak_of(|| {
            let mut records =
                PushRecords::document((), &Options::new()).select_paths([path]).unwrap();
            for chunk in ["["].into_iter().chain([&*rows; 100]).chain(["0]"]) {
                records.feed_iter(chunk).for_each(Result::unwrap);
            }
            assert_eq!(records.matches(), matches, "{path}");
        });
        assert!(peak < 200 * KIB, "{path}: {peak}");
    }
}
