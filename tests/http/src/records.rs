//! `JsonRecords` and `RecordsResponse`.

use std::convert::Infallible;
use std::net::SocketAddr;

use axum::body::Body;
use axum::extract::{DefaultBodyLimit, FromRequest, Request};
use axum::response::IntoResponse;
use axum::{Extension, Router, routing};
use futures_util::{StreamExt, stream};
use serde::de::DeserializeOwned;
use stackjson::{RawValue, Value};
use stackjson_axum::{Json, JsonConfig, JsonRecords, JsonRejection, RecordsResponse};
use tokio::io::AsyncWriteExt;

use crate::support::{HEAP, JSON, MB, Reply, begin, listen, post, post_and_stop, send_repeated};

const LINES: &str = "application/x-ndjson";

async fn count(mut names: JsonRecords<String>) -> Result<Json<u64>, JsonRejection> {
    let mut count = 0;
    while let Some(name) = names.next().await {
        count += name.map(|_| 1)?;
    }
    Ok(Json(count))
}

async fn serve() -> SocketAddr {
    let small_records = Extension(JsonConfig::new(|options| options.max_document_bytes(1000)));
    let endless = || stream::repeat("x".repeat(997)).map(Ok::<_, Infallible>);
    let app = Router::new()
        .route("/", routing::post(count))
        .route("/large", routing::post(count).layer(DefaultBodyLimit::max(200 * MB)))
        .route("/small", routing::post(count).layer((small_records, DefaultBodyLimit::disable())))
        .route("/echo", routing::post(async |all: JsonRecords<u8>| RecordsResponse::array(all)))
        .route(
            "/out",
            routing::post(async move || RecordsResponse::lines(endless().take(100_000))),
        );
    listen(app).await
}

async fn begin_chunks(
    address: SocketAddr,
    path: &str,
    content_type: &str,
) -> tokio::net::TcpStream {
    begin(address, path, &format!("Content-Type: {content_type}\r\nTransfer-Encoding: chunked\r\n"))
        .await
}

#[tokio::test]
async fn a_stream_of_100_mb_is_read_in_bounded_memory() {
    let (address, name) = (serve().await, format!("\"{}\"", "x".repeat(997)));
    for (content_type, first, separator, last) in
        [(JSON, "[", ",", "\"\"]"), (LINES, "\n", "\n", "\"\"")]
    {
        let mut socket = begin_chunks(address, "/large", content_type).await;
        send_repeated(&mut socket, first, 1).await;
        send_repeated(&mut socket, &format!("{name}{separator}").repeat(25), 100 * MB).await;
        send_repeated(&mut socket, last, 1).await;
        socket.write_all(b"0\r\n\r\n").await.unwrap();
        assert_eq!(Reply::read(socket).await.body, "100001");
    }
    assert!(HEAP.peak_usage() < 8 * MB, "{}", HEAP.peak_usage());
}

#[tokio::test]
async fn a_stream_of_100_mb_is_written_in_bounded_memory() {
    let mut socket = begin(serve().await, "/out", "").await;
    let received = tokio::io::copy(&mut socket, &mut tokio::io::sink()).await.unwrap();
    assert_eq!(received / MB as u64, 100);
    assert!(HEAP.peak_usage() < 8 * MB, "{}", HEAP.peak_usage());
}

#[tokio::test]
async fn the_whole_and_each_record_have_a_limit() {
    let address = serve().await;
    for (path, start, piece, problem) in [
        ("/", "[", "\"abcdef\", ", "413 body_too_large"),
        ("/small", "[\"", "abcdefgh", "400 size_limit"),
    ] {
        let (reader, mut writer) = begin_chunks(address, path, JSON).await.into_split();
        send_repeated(&mut writer, start, 1).await;
        let piece = piece.repeat(500);
        let (reply, sent) =
            tokio::join!(Reply::read(reader), send_repeated(&mut writer, &piece, 100 * MB));
        assert_eq!((&*reply.problem(), sent < 50 * MB), (problem, true));
    }
}

#[tokio::test]
async fn a_bad_body_gets_its_status() {
    let address = serve().await;
    for (content_type, body, problem) in [
        ("text/csv", "[]", "415 unsupported_media_type"),
        (JSON, "", "400 unexpected_end"),
        (JSON, r#"["a", "b""#, "400 unexpected_end"),
        (JSON, r#"["a"] []"#, "400 trailing_content"),
        (JSON, r#"{"0": "a"}"#, "422 wrong_type"),
        (JSON, r#""a""#, "422 wrong_type"),
        (LINES, "\"a\"\n1\n", "422 wrong_type"),
    ] {
        assert_eq!(post(address, "/", content_type, body).await.problem(), problem, "{body}");
    }
    let cut = post_and_stop(address, "/", "Content-Length: 99", r#"["a"]"#).await;
    assert_eq!(cut.problem(), "400 unreadable_body");
}

/// Each record, or the code of its error, with `!` unless that is skippable. They have to be the same however the body is cut.
async fn items<T: DeserializeOwned + ToString>(content_type: &str, body: &str) -> String {
    let code = |error: JsonRejection| error.code() + if error.is_skippable() { "" } else { "!" };
    let mut outcomes = Vec::new();
    for len in 1..=body.len() {
        let chunks: Vec<_> =
            body.as_bytes().chunks(len).map(|chunk| Ok::<_, Infallible>(chunk.to_vec())).collect();
        let request = Request::post("/")
            .header("content-type", content_type)
            .extension(JsonConfig::new(|options| options.max_document_bytes(8).max_depth(3)))
            .body(Body::from_stream(stream::iter(chunks)));
        let records = JsonRecords::<T>::from_request(request.unwrap(), &()).await.unwrap();
        let shown = records.map(|record| record.map_or_else(code, |record| record.to_string()));
        outcomes.push(shown.collect::<Vec<_>>().await.join(" "));
    }
    outcomes.dedup();
    assert_eq!(outcomes.len(), 1, "{outcomes:?}");
    outcomes.remove(0)
}

#[tokio::test]
async fn each_record_is_measured_on_its_own() {
    let just_within =
        r#"          [12345678,"ééé",          [1,2,34],{"a":12}          ]          "#;
    assert_eq!(items::<Value>(JSON, just_within).await, r#"12345678 "ééé" [1,2,34] {"a":12}"#);
    for too_long in ["123456789", r#""éééx""#, r#""xéééé""#, "[1,2,345]"] {
        assert_eq!(items::<Value>(JSON, &format!("[1,{too_long},2]")).await, "1 size_limit!");
        assert_eq!(items::<Value>(LINES, &format!("1\n{too_long}\n2")).await, "1 size_limit 2");
    }
    assert_eq!(
        items::<u32>(JSON, "[[1,2,34],12345678,-1]").await,
        "wrong_type 12345678 out_of_range"
    );
    assert_eq!(items::<Value>(JSON, "[[[]],[[[]]],1]").await, "[[]] depth_limit!");
    assert_eq!(items::<Value>(JSON, " {} ").await, "wrong_type!");
    assert_eq!(items::<Value>(JSON, "[]").await, "");
    assert_eq!(items::<Value>(JSON, "[1,{x,2]").await, "1 unexpected_token!");
    assert_eq!(items::<u8>(LINES, "x\n1\n[").await, "unexpected_token 1 wrong_type");
    assert_eq!(items::<Value>(LINES, "1\n[").await, "1 unexpected_end");
}

async fn text_of(response: RecordsResponse, content_type: &str) -> String {
    let (head, body) = response.into_response().into_parts();
    assert_eq!(head.headers["content-type"], content_type);
    String::from_utf8(axum::body::to_bytes(body, MB).await.unwrap().into()).unwrap()
}

#[tokio::test]
async fn a_response_is_one_array_or_a_line_for_each_record() {
    for (count, array, lines) in [(0, "[]", ""), (2, "[[\n1],\"\\n\"]", "[ 1]\n\"\\n\"\n")] {
        let raw = ["[\n1]", "\"\\n\""].map(|text| RawValue::from_string(text.into()));
        assert_eq!(
            text_of(RecordsResponse::array(stream::iter(raw).take(count)), JSON).await,
            array
        );
        let raw = ["[\n1]", "\"\\n\""].map(|text| RawValue::from_string(text.into()));
        assert_eq!(
            text_of(RecordsResponse::lines(stream::iter(raw).take(count)), LINES).await,
            lines
        );
    }
}

#[tokio::test]
async fn an_error_breaks_a_response_off() {
    let address = serve().await;
    assert_eq!(post(address, "/echo", LINES, "1\n2\n").await.body, "5\r\n[1,2]\r\n0\r\n\r\n");
    let broken = post(address, "/echo", LINES, "1\n256\n").await;
    assert_eq!((broken.status, &*broken.body), (200, "2\r\n[1\r\n"));

    let numbers = stream::iter([1.0, f64::NAN, 2.0].map(Ok::<_, Infallible>));
    let chunks = RecordsResponse::array(numbers).into_response().into_body().into_data_stream();
    let chunks: Vec<_> = chunks.map(Result::ok).collect().await;
    assert_eq!(chunks, [Some("[1.0".into()), None]);
}
