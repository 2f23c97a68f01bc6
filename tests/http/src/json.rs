//! `Json`, as an extractor and a response.

use std::net::SocketAddr;

use axum::extract::DefaultBodyLimit;
use axum::{Extension, Router, routing};
use serde::{Deserialize, Serialize};
use stackjson::Value;
use stackjson_axum::{Json, JsonConfig};
use tokio::io::AsyncWriteExt;

use crate::support::{JSON, MB, Reply, begin, listen, post, post_and_stop, send_repeated};

const GRANT: &str = r#"{"user":"ada","level":1}"#;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Grant {
    user: String,
    level: u8,
}

async fn serve() -> SocketAddr {
    let echo = || routing::post(async |grant: Json<Grant>| grant);
    let own = JsonConfig::new(|options| options.allow_comments(true).max_document_bytes(100));
    let app = Router::new()
        .route("/", echo())
        .route("/short", echo().layer(DefaultBodyLimit::max(GRANT.len())))
        .route("/own", echo().layer((Extension(own), DefaultBodyLimit::disable())))
        .route("/value", routing::post(async |value: Json<Value>| value))
        .route("/optional", routing::post(async |grant: Option<Json<Grant>>| Json(grant.is_some())))
        .route("/nan", routing::post(async || Json(f64::NAN)));
    listen(app).await
}

#[tokio::test]
async fn a_good_body_is_decoded_and_encoded() {
    let address = serve().await;
    for content_type in [JSON, "Application/JSON; charset=utf-8", "application/merge-patch+json"] {
        let reply = post(address, "/", content_type, GRANT).await;
        assert_eq!((reply.status, reply.has_type(JSON), &*reply.body), (200, true, GRANT));
    }
    let many_chunks = format!("[{}0]", "\"é\",".repeat(5000));
    assert_eq!(post(address, "/value", JSON, &many_chunks).await.body, many_chunks);
    assert_eq!(post(address, "/nan", JSON, "").await.problem(), "500 unwritable_response");
}

#[tokio::test]
async fn another_content_type_is_415() {
    let address = serve().await;
    for content_type in
        ["text/plain", "text/json", "application/jsonl", "application/jsonp", "é", ""]
    {
        for path in ["/", "/optional"] {
            assert_eq!(
                post(address, path, content_type, GRANT).await.problem(),
                "415 unsupported_media_type"
            );
        }
    }
    assert_eq!(
        Reply::read(begin(address, "/", "").await).await.problem(),
        "415 unsupported_media_type"
    );
    assert_eq!(Reply::read(begin(address, "/optional", "").await).await.body, "false");
    assert_eq!(post(address, "/optional", JSON, GRANT).await.body, "true");
}

#[tokio::test]
async fn a_body_past_axums_limit_is_413() {
    let address = serve().await;
    assert_eq!(post(address, "/short", JSON, GRANT).await.status, 200);
    assert_eq!(
        post(address, "/short", JSON, format!("{GRANT} ")).await.problem(),
        "413 body_too_large"
    );
}

#[tokio::test]
async fn bad_json_is_400_and_json_that_does_not_fit_is_422() {
    let (address, deep) = (serve().await, "[".repeat(200_000));
    for (body, problem) in [
        (&b""[..], "400 unexpected_end"),
        (b"{'user': 1}", "400 unexpected_token"),
        (b"{\"user\": \"\xFF\"}", "400 invalid_utf8"),
        (br#"{"user": "a", "level": 1} 2"#, "400 trailing_content"),
        (br#"{"user": "a", "us\u0065r": "b"}"#, "400 duplicate_key"),
        (br#"{"user": 1, "#, "400 unexpected_end"),
        (deep.as_bytes(), "400 depth_limit"),
        (br#"["eve", 9]"#, "422 wrong_type"),
        (br#"{"user": "a"}"#, "422 missing_field"),
        (br#"{"user": "a", "level": 256}"#, "422 out_of_range"),
    ] {
        assert_eq!(post(address, "/", JSON, body).await.problem(), problem);
    }
    assert_eq!(post(address, "/value", JSON, &deep).await.problem(), "400 depth_limit");
}

#[tokio::test]
async fn a_problem_says_where_and_keeps_text_as_text() {
    let reply = post(serve().await, "/", JSON, "{\n \"a/\\\"\\n\": 1}").await;
    let expected = stackjson::json!({
        "title": "Unprocessable Entity",
        "status": 422,
        "detail": "unknown field `a/\"\\n`, expected `user` or `level`",
        "code": "unknown_field",
        "pointer": "/a~1\"\n",
        "line": 2,
        "column": 2,
        "field": "a/\"\n",
    });
    assert_eq!(reply.body.parse::<Value>().unwrap(), expected);
}

#[tokio::test]
async fn a_body_that_lies_about_its_length_or_is_cut_off_is_400() {
    let address = serve().await;
    let cut_chunks = format!("{:x}\r\n{GRANT}\r\n", GRANT.len());
    for (header, body) in [
        ("Content-Length: 25", GRANT),
        ("Content-Length: 1000000000000", GRANT),
        ("Transfer-Encoding: chunked", &cut_chunks),
    ] {
        assert_eq!(
            post_and_stop(address, "/", header, body).await.problem(),
            "400 unreadable_body"
        );
    }
    let mut socket =
        begin(address, "/", &format!("Content-Type: {JSON}\r\nContent-Length: 9\r\n")).await;
    socket.write_all(GRANT.as_bytes()).await.unwrap();
    assert_eq!(Reply::read(socket).await.problem(), "400 unexpected_end");
}

#[tokio::test]
async fn an_application_sets_its_own_options() {
    let (address, commented) = (serve().await, format!("{GRANT} // for now"));
    assert_eq!(post(address, "/own", JSON, &commented).await.body, GRANT);
    assert_eq!(post(address, "/", JSON, &commented).await.status, 400);
    assert_eq!(post(address, "/own", JSON, r#"["eve", 9]"#).await.status, 422);
}

#[tokio::test]
async fn a_body_without_end_is_read_only_as_far_as_a_limit() {
    let address = serve().await;
    for (path, problem) in [("/", "413 body_too_large"), ("/own", "400 size_limit")] {
        let headers = format!("Content-Type: {JSON}\r\nTransfer-Encoding: chunked\r\n");
        let (reader, mut writer) = begin(address, path, &headers).await.into_split();
        let spaces = " ".repeat(4096);
        let (reply, sent) =
            tokio::join!(Reply::read(reader), send_repeated(&mut writer, &spaces, 100 * MB));
        assert_eq!((&*reply.problem(), sent < 50 * MB), (problem, true));
    }
}
