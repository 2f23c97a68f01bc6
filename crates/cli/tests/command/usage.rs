use crate::harness::run;

#[test]
fn wrong_usage_exits_with_2() {
    for (arguments, message) in [
        ("", "Usage"),
        ("query", "query"),
        ("get", "<PATH>"),
        ("get a.b", "starts with `/`"),
        ("get /~", "`~0`"),
        ("check --format xml", "xml"),
        ("check --max-depth deep", "`none`"),
        ("check --keep-going", "--lines"),
        ("check --threads 2", "--lines"),
        ("check --lines --threads 0", "--threads"),
        ("fmt --compact --indent 2", "--indent"),
        ("fmt --indent 256", "256"),
        ("fmt --check --in-place a", "--in-place"),
        ("fmt --in-place", "needs files"),
        ("fmt --in-place a -", "needs files"),
        ("check --\u{9b}\u{202E}", "--\\u009b\\u202e"),
    ] {
        assert_eq!(run(arguments, "1").fails(2, message).out, "");
    }
}

#[test]
fn help_shows_examples() {
    for verb in ["", "check", "fmt", "get"] {
        let help = run(&format!("{verb} --help"), "");
        assert!(help.code == 0 && help.out.contains(&format!("Examples:\n  stackjson {verb}")));
    }
    run("--version", "").prints(concat!("stackjson ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(&format!("completions {shell}"), "");
        assert!(script.code == 0 && script.out.contains("sort-keys"), "{shell}");
    }
}
