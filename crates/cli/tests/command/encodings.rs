use crate::harness::{Folder, run, utf16};

/// The text in each encoding, with and without a mark, with each kind of line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    let texts = [text.to_owned(), format!("\u{FEFF}{text}"), format!("\u{FEFF}{crlf}"), crlf];
    let encode = |text: &String| {
        [
            text.clone().into_bytes(),
            utf16(text),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ]
    };
    texts.iter().flat_map(encode).collect()
}

#[test]
fn every_saving_gives_the_result_of_the_clean_one() {
    let document = "{\n\"é\": [\"🦀\", 1.0]\n}\n";
    for (verb, text, code) in [
        ("check", document, 0),
        ("fmt", document, 0),
        ("get /é --each --raw", document, 0),
        ("check", "{\n\"é\": [\"🦀\" 1]\n}\n", 1),
        ("fmt --lines --threads 2", "[\"é\"]\n\n\"🦀\"\n", 0),
        ("fmt --lines --keep-going", "1\n[é]\n2\n", 1),
    ] {
        let clean = run(verb, text);
        assert_eq!(clean.code, code);
        for saved in savings(text) {
            assert_eq!(run(verb, &saved), clean, "{verb} on {saved:?}");
        }
    }
}

#[test]
fn in_place_writes_clean_utf8() {
    for saved in savings("[\"é\"]\n") {
        let folder = Folder::new().with("a", saved);
        folder.run("fmt --compact --in-place a").prints("");
        assert_eq!(folder.read("a"), "[\"é\"]\n");
    }
}

#[test]
fn broken_utf16_is_invalid_input_with_a_position() {
    let broken = [utf16("\u{FEFF}[1]\n[2"), vec![0x00, 0xDC], utf16("]\n[3]\n")].concat();
    for threads in [1, 2] {
        let run = run(&format!("fmt --lines --keep-going --threads {threads}"), &broken);
        assert_eq!(run.fails(1, "<stdin>:2:3: error: invalid UTF-16LE").out, "[1]\n");
    }
    run("check", &utf16("[1, 2]")[..9]).fails(1, "cut inside a character");
}
