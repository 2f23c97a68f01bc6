//! Sampling takes the memory of the schema alone. This measures the process, so it has one to itself.

#![cfg(target_os = "linux")]

use std::io::Write;

use datafusion::catalog::TableProvider;
use datafusion::prelude::SessionContext;
use stackjson_datafusion::{JsonLinesFormat, JsonLinesTable};

/// The most memory that the process has had.
fn peak_kilobytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

#[tokio::test]
async fn a_sample_is_not_held() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let line = format!("{{\"s\":\"{}\"}}\n", "x".repeat(1000));
    (0..32_000).for_each(|_| file.write_all(line.as_bytes()).unwrap());
    file.write_all(b"{\"last\":1}").unwrap();

    let (state, path) = (SessionContext::new().state(), file.path().to_str().unwrap());
    let columns = async |records| {
        let format = JsonLinesFormat::new().with_schema_infer_max_rec(records);
        JsonLinesTable::open(&state, path, format).await.unwrap().schema().fields().len()
    };
    assert_eq!(columns(10).await, 1);
    let before = peak_kilobytes();
    assert_eq!(columns(1_000_000).await, 2);
    assert!(peak_kilobytes() < before + 4000, "from {before} to {} kB", peak_kilobytes());
}
