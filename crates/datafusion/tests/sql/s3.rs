//! Files on the S3 server that `.ci/datafusion s3` starts on 127.0.0.1, with a bucket called `files`.

use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use datafusion::execution::object_store::ObjectStoreUrl;
use datafusion::prelude::{SessionConfig, SessionContext};
use futures::{StreamExt, TryStreamExt};
use object_store::aws::{AmazonS3, AmazonS3Builder};
use object_store::{ObjectStoreExt, RetryConfig};

use crate::support::{COMPRESSIONS, Files, compress, context, run};

fn number_from(variable: &str) -> u32 {
    std::env::var(variable).expect(variable).parse().expect(variable)
}

/// With its endpoint and keys given, the client looks nowhere else for either.
fn bucket() -> Arc<AmazonS3> {
    let retry = RetryConfig {
        max_retries: 2,
        retry_timeout: Duration::from_secs(30),
        ..Default::default()
    };
    let builder = AmazonS3Builder::new()
        .with_endpoint(format!("http://127.0.0.1:{}", number_from("STACKJSON_S3_PORT")))
        .with_allow_http(true)
        .with_region("us-east-1")
        .with_bucket_name("files")
        .with_access_key_id("made-up-key")
        .with_secret_access_key("made-up-secret")
        .with_retry(retry);
    Arc::new(builder.build().unwrap())
}

/// A session with a table `t` of the files at `url`.
async fn table(url: &str, options: &str, partitions: usize) -> SessionContext {
    let context = context(SessionConfig::new().with_batch_size(100), partitions);
    context.register_object_store(ObjectStoreUrl::parse("s3://files").unwrap().as_ref(), bucket());
    let create =
        format!("CREATE EXTERNAL TABLE t STORED AS JSONL LOCATION '{url}' OPTIONS ({options})");
    context.sql(&create).await.unwrap();
    context
}

/// Records of many lengths, some of which are longer than a chunk of a response.
fn lines(count: usize) -> Vec<String> {
    let padding = |n: usize| "é".repeat(if n % 1000 == 999 { 100_000 } else { n % 100 });
    (1..=count).map(|n| format!("{{\"n\":{n},\"s\":\"{}\"}}\n", padding(n))).collect()
}

#[tokio::test]
#[ignore = "needs the server of `.ci/datafusion s3`"]
async fn answers_are_those_of_local_files() {
    let lines = lines(3000);
    let frames: Vec<_> = lines.chunks(250).map(<[_]>::concat).collect();
    let frames: Vec<_> = frames.iter().map(String::as_str).collect();
    let mut cases = vec![("all/a.jsonl".to_owned(), "uncompressed", lines.concat().into_bytes())];
    for (name, extension) in COMPRESSIONS {
        let one = compress(name, &[&lines.concat()]).await;
        cases.push((format!("all/one.jsonl.{extension}"), name, one));
        cases.push((format!("all/many.jsonl.{extension}"), name, compress(name, &frames).await));
    }

    let (files, bucket) = (Files::new(&[]).await, bucket());
    let mut tables = Vec::new();
    for (file, compression, bytes) in cases {
        files.write(&file, &bytes).await;
        bucket.put(&file.as_str().into(), bytes.into()).await.unwrap();
        tables.push((file, format!("compression '{compression}'"), 1));
    }
    tables.push(("all/".into(), "files 'any_json'".into(), tables.len()));

    for (place, options, copies) in tables {
        let expected = [3000, 4_501_500, 448_203].map(|sum| (sum * copies).to_string()).join(",");
        let splits: &[_] = if place.ends_with(".jsonl") { &[1, 2, 7, 64] } else { &[7] };
        for root in [&files.roots()[0], "s3://files"] {
            for &partitions in splits {
                let context = table(&format!("{root}/{place}"), &options, partitions).await;
                let answer = run(&context, "SELECT count(*), sum(n), sum(length(s)) FROM t").await;
                assert_eq!(answer.unwrap(), [&*expected], "{root}/{place} in {partitions}");
            }
        }
    }
}

#[tokio::test]
#[ignore = "needs the server of `.ci/datafusion s3`"]
async fn answers_follow_a_file_that_is_replaced() {
    let bucket = bucket();
    let put =
        async |text: String| bucket.put(&"replaced/a.jsonl".into(), text.into()).await.unwrap();
    put(lines(100).concat()).await;
    let context = table("s3://files/replaced/", "drift 'error'", 5).await;
    for count in [100, 500, 3] {
        put(lines(count).concat()).await;
        assert_eq!(run(&context, "SELECT count(n) FROM t").await.unwrap(), [count.to_string()]);
    }
    put(lines(90).concat() + "{\"late\":1}").await;
    let error = run(&context, "SELECT count(n) FROM t").await.unwrap_err().to_string();
    assert!(error.contains("line 91 column 2"), "{error}");
}

#[tokio::test]
#[ignore = "stops the server of `.ci/datafusion s3`"]
async fn a_server_that_is_stopped_in_mid_read_gives_an_error() {
    // The file is far larger than the buffers of the sockets, so the server cannot have sent it all.
    let text = format!("{{\"n\":1}}{}\n", " ".repeat(1000)).repeat(64_000);
    bucket().put(&"large.jsonl".into(), text.into()).await.unwrap();
    let mut scans = Vec::new();
    for partitions in [1, 2] {
        let context = table("s3://files/large.jsonl", "bad_records 'skip'", partitions).await;
        let query = context.sql("SELECT n FROM t").await.unwrap();
        scans.extend(query.execute_stream_partitioned().await.unwrap());
    }
    assert_eq!(scans.len(), 3);
    for scan in &mut scans {
        assert_eq!(scan.next().await.unwrap().unwrap().num_rows(), 100);
    }

    let kill = format!("kill -KILL {}", number_from("STACKJSON_S3_PROCESS"));
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    for scan in scans {
        let error = scan.try_collect::<Vec<_>>().await.map(|it| it.len()).unwrap_err().to_string();
        assert!(error.contains("reading \"large.jsonl\""), "{error}");
    }
}
