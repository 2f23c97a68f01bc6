use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::harness::{BINARY, Folder, run};

fn page() -> String {
    fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/cli.md")).unwrap()
}

/// Each `$ command` in a console block, with the text shown under it.
fn examples(page: &str) -> Vec<(&str, String)> {
    let mut examples = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push((command, String::new())),
                None => examples.last_mut().unwrap().1 += &format!("{line}\n"),
            }
        }
    }
    examples
}

#[test]
fn every_example_prints_what_the_page_shows() {
    let (page, mut folder) = (page(), Folder::new());
    let examples = examples(&page);
    assert!(examples.len() > 10);
    let binaries = Path::new(BINARY).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    for (command, expected) in examples {
        // The page introduces a file by showing it.
        if let Some(name) = command.strip_prefix("cat ") {
            folder = folder.with(name, expected);
            continue;
        }
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("exec 2>&1; {command}"));
        let output = shell.env("PATH", &path).current_dir(folder.path("")).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap(), expected, "{command}");
    }
}

#[test]
fn every_flag_is_on_the_page() {
    let page = page();
    for verb in ["check", "fmt", "get"] {
        let help = run(&format!("{verb} --help"), "").out;
        for line in help.lines().filter(|line| line.trim_start().starts_with("--")) {
            let flag = line.split_whitespace().next().unwrap();
            assert!(page.contains(&format!("`{flag}")), "{flag}");
        }
    }
}
