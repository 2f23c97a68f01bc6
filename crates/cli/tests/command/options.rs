use crate::harness::run;

const VERBS: [&str; 4] = ["check", "fmt", "get ''", "check --lines"];

#[test]
fn each_flag_lets_in_what_the_hint_says() {
    for (flag, input) in [
        ("--allow-comments", "[1] // c"),
        ("--allow-trailing-commas", "[1,]"),
        ("--allow-non-finite", "[NaN]"),
        ("--replace-lone-surrogates", r#""\ud800""#),
    ] {
        for verb in VERBS {
            run(verb, input).fails(1, &format!("`{flag}`"));
            assert_eq!(run(&format!("{verb} {flag}"), input).code, 0, "{verb} {flag}");
        }
    }
}

#[test]
fn jsonc_is_two_flags() {
    run("fmt --compact --jsonc", "[1, /* c */]").prints("[1]\n");
    run("check --allow-comments", "[1,]").fails(1, "trailing commas");
    run("check --allow-trailing-commas", "1 // c").fails(1, "comments");
}

#[test]
fn each_flag_refuses_what_it_says() {
    for (flag, input, message) in [
        ("--reject-duplicates", r#"{"a":1,"a":2}"#, "already has this key"),
        ("--untrusted", r#"{"a":1,"a":2}"#, "already has this key"),
        ("--reject-bom", "\u{FEFF}1", "byte-order mark"),
    ] {
        for verb in VERBS {
            assert_eq!(run(verb, input).code, 0);
            run(&format!("{verb} {flag}"), input).fails(1, message);
        }
    }
}

#[test]
fn each_limit_is_exact_and_names_its_flag() {
    let limits = [
        ("--max-depth", 2),
        ("--max-token-bytes", 3),
        ("--max-document-bytes", 11),
        ("--max-values", 4),
    ];
    for (flag, needed) in limits {
        for verb in VERBS {
            let run = |limit: &str| run(&format!("{verb} {flag} {limit}"), r#"[["abc"],1]"#);
            assert_eq!((run(&needed.to_string()).code, run("none").code), (0, 0), "{verb} {flag}");
            run(&(needed - 1).to_string()).fails(1, &format!("`{flag}`"));
        }
    }
}

#[test]
fn a_limit_overrides_the_default_and_the_preset() {
    let nest = |depth| "[".repeat(depth) + &"]".repeat(depth);
    run("check", nest(1024)).prints("");
    run("check", nest(1025)).fails(1, "1024 levels");
    run("check --max-depth none", nest(100_000)).prints("");
    run("check --untrusted", nest(129)).fails(1, "128 levels");
    run("check --max-depth 129 --untrusted", nest(129)).prints("");
}
