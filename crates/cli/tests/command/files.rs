//! Files as people save them: in any encoding, with any line ends, plain or compressed.

use std::io::Write;

use flate2::write::GzEncoder;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

use crate::harness::{Folder, run};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec(bytes, CompressionLevel::Fastest)
}

type Compress = fn(&[u8]) -> Vec<u8>;

const FORMATS: [(&str, Compress); 2] = [("gzip", gzip), ("zstd", zstd)];

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ]
}

#[test]
fn no_way_of_saving_a_sample_is_misread() {
    for (flags, sample, expected) in [
        ("", "{\n\"a\": [\"é🦀\",\n1.50]\n}\n", "{\"a\":[\"é🦀\",1.50]}\n"),
        ("--lines", "{\"a\": \"é🦀\"}\n[1.50]\n", "{\"a\":\"é🦀\"}\n[1.50]\n"),
    ] {
        for (mark, line_end) in
            [("", "\n"), ("\u{FEFF}", "\n"), ("", "\r\n"), ("\u{FEFF}", "\r\n"), ("", "\r")]
        {
            for bytes in encodings(&format!("{mark}{}", sample.replace('\n', line_end))) {
                for saved in [gzip(&bytes), zstd(&bytes), bytes] {
                    let result = run(&format!("fmt --compact {flags}"), saved);
                    match (flags, line_end) {
                        ("--lines", "\r") => assert_eq!(result.fails(1, "not CR alone").out, ""),
                        _ => result.prints(expected),
                    }
                }
            }
        }
    }
}

#[test]
fn an_archive_may_have_several_members() {
    for (_, compress) in FORMATS {
        let members = [&b"[1]\n[2"[..], b"", b",3]\n"].map(compress).concat();
        run("fmt --lines", &members).prints("[1]\n[2,3]\n");
        let folder = Folder::new().with("log", members);
        folder.run("get /0 --concatenated log").prints("1\n2\n");
        folder.run("fmt --lines --check log").prints("");
    }
    let skippable = b"\x5B\x2A\x4D\x18\x02\0\0\0??";
    run("get ''", [&skippable[..], &zstd(b"7"), skippable].concat()).prints("7\n");
}

#[test]
fn a_damaged_or_cut_archive_is_one_error() {
    let text: String = (0..40).map(|n| format!("{{\"n\":{n}}}\n")).collect();
    for (name, compress) in FORMATS {
        let whole = compress(text.as_bytes());
        let message = format!("the {name} data is damaged or cut off");
        let mut bad_checksum = whole.clone();
        bad_checksum[whole.len() - if name == "gzip" { 5 } else { 1 }] ^= 1;
        let cuts =
            (4..whole.len()).step_by(9).chain([whole.len() - 1]).map(|len| whole[..len].to_vec());
        for archive in cuts.chain([bad_checksum, [&whole[..], b"more bytes"].concat()]) {
            for flags in ["--lines --keep-going", "--concatenated"] {
                let report = run(&format!("check {flags}"), &archive);
                assert_eq!(report.fails(2, &message).err.matches("error:").count(), 1);
            }
        }
    }
}

#[test]
fn in_place_leaves_a_compressed_file_untouched() {
    for (name, compress) in FORMATS {
        let folder = Folder::new().with("a", compress(b"[ ]"));
        folder.run("fmt --in-place a").fails(2, &format!("compressed with {name}"));
        assert_eq!(
            (std::fs::read(folder.path("a")).unwrap(), folder.file_count()),
            (compress(b"[ ]"), 1)
        );
    }
}
