//! Compressed files.

use crate::support::{COMPRESSIONS, Files, ONE_FILE, answer, assert_fails, compress, run};

const SUM: &str = "SELECT count(*), sum(n) FROM t";

#[tokio::test]
async fn every_frame_is_read() {
    for (name, _) in COMPRESSIONS {
        let bytes = compress(name, &["{\"n\":1}\n", "", "{\"n\":2}\n{\"n\"", ":4}\n"]).await;
        assert_eq!(answer(bytes, &format!("compression '{name}'"), SUM).await.unwrap(), ["3,7"]);
    }
}

#[tokio::test]
async fn the_skippable_frames_of_pzstd_are_passed_over() {
    let mut bytes = Vec::new();
    for line in ["{\"n\":1}\n", "{\"n\":2}\n"] {
        // The magic number and the length of a skippable frame, which holds the length of the next.
        let frame = compress("zstd", &[line]).await;
        bytes.extend([0x184D_2A50, 4, frame.len() as u32].map(u32::to_le_bytes).concat());
        bytes.extend(frame);
    }
    assert_eq!(answer(&bytes, "compression 'zstd'", SUM).await.unwrap(), ["2,3"]);
    assert_fails(answer(&bytes, "bad_records 'skip'", SUM).await, &["`compression 'zstd'`"]);
}

#[tokio::test]
async fn a_file_that_is_cut_inside_a_frame_gives_an_error_with_its_name() {
    for (name, _) in COMPRESSIONS {
        let frame = compress(name, &["{\"n\":1}\n"]).await;
        let (bytes, files) = (frame.repeat(2), Files::new(&[]).await);
        let options = format!("OPTIONS (compression '{name}', bad_records 'skip')");
        for root in files.roots() {
            let (context, table) = (files.context(1), ONE_FILE.replace("{}", &root));
            context
                .sql(&format!("CREATE EXTERNAL TABLE t (n INT) {table} {options}"))
                .await
                .unwrap();
            for end in (1..bytes.len()).filter(|&end| end != frame.len()) {
                files.write("a.jsonl", &bytes[..end]).await;
                let answer = run(&context, "SELECT n FROM t").await.map_err(|it| it.to_string());
                assert!(answer.as_ref().is_err_and(|it| it.contains("a.jsonl")), "{name}, {end}");
            }
        }
        let half = &frame[..frame.len() / 2];
        assert_fails(
            answer(half, &format!("compression '{name}'"), SUM).await,
            &["a.jsonl", "ends inside"],
        );
        assert_fails(
            answer("{\"n\":1}\n".repeat(9), &format!("compression '{name}'"), SUM).await,
            &["a.jsonl", "cannot be decompressed"],
        );
    }
}

#[tokio::test]
async fn a_compression_that_is_not_declared_is_named_with_its_option() {
    for (name, _) in COMPRESSIONS {
        let files = Files::new(&[("a.jsonl", &compress(name, &["{\"n\":1}\n"]).await)]).await;
        for columns in ["", "(n INT)"] {
            let table = format!("{columns} {ONE_FILE} OPTIONS (bad_records 'skip')");
            let option = format!("`compression '{name}'` reads it");
            assert_fails(files.query(&table, SUM).await, &["a.jsonl", &option]);
        }
    }
}
