//! `RecordStream` on the body of a request to an axum server.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::RequestExt;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::routing::post;
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use stackjson::{Options, PushDeserializer, PushRecords, RecordStream, ValueBuilder};
use tokio::io::{AsyncWriteExt, Result};
use tokio::net::TcpStream;
use tokio::sync::{Semaphore, mpsc};

use crate::support::{HEAP, MB, listen};

const ROW_BYTES: usize = 250;
const ROWS: usize = 100 * MB / ROW_BYTES;

#[derive(Deserialize)]
struct Row {
    id: usize,
    text: String,
}

struct Server {
    options: Options,
    /// The handler takes a permit for each row.
    permits: Semaphore,
    /// How many rows the handler has read, and the error that stopped it.
    outcomes: mpsc::Sender<(usize, Option<stackjson::Error>)>,
}

async fn read_rows(State(server): State<Arc<Server>>, request: Request) {
    let body = request.into_limited_body();
    let elements = PushRecords::document((), &server.options).select_children("").unwrap();
    let mut rows =
        RecordStream::new(body.into_data_stream(), PushDeserializer::<Row>::new(elements));
    let (mut count, mut failure) = (0, None);
    while let Some(row) = rows.next().await {
        server.permits.acquire().await.unwrap().forget();
        match row {
            Ok(row) => assert_eq!((row.id, row.text.is_empty()), (count, false)),
            Err(error) => failure = Some(error),
        }
        count += usize::from(failure.is_none());
    }
    server.outcomes.send((count, failure)).await.unwrap();
}

type Outcomes = mpsc::Receiver<(usize, Option<stackjson::Error>)>;

async fn serve(
    options: Options,
    permits: usize,
    body_limit: usize,
) -> (SocketAddr, Arc<Server>, Outcomes) {
    let (outcomes, receiver) = mpsc::channel(1);
    let server = Arc::new(Server { options, permits: Semaphore::new(permits), outcomes });
    let app = axum::Router::new()
        .route("/", post(read_rows).layer(DefaultBodyLimit::max(body_limit)))
        .with_state(Arc::clone(&server));
    (listen(app).await, server, receiver)
}

/// Posts an array of `ROWS` rows, in chunks that are cut in the middle of them. `sent` counts the
/// bytes that the socket has taken.
async fn post_rows(address: SocketAddr, sent: &std::cell::Cell<usize>) -> Result<TcpStream> {
    let mut socket = TcpStream::connect(address).await?;
    socket
        .write_all(b"POST / HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n")
        .await?;
    let (mut pending, text) = (String::from("["), "x".repeat(ROW_BYTES - 24));
    for id in 0..ROWS {
        let is_last = id + 1 == ROWS;
        pending +=
            &format!(r#"{{"id":{id:7},"text":"{text}"}}{}"#, if is_last { ']' } else { ',' });
        if is_last || pending.len() > 30_000 {
            let rest = pending.split_off(if is_last { pending.len() } else { 30_000 });
            socket.write_all(format!("{:x}\r\n{pending}\r\n", pending.len()).as_bytes()).await?;
            sent.set(sent.get() + pending.len());
            pending = rest;
        }
    }
    socket.write_all(b"0\r\n\r\n").await?;
    Ok(socket)
}

#[tokio::test]
async fn an_array_of_100_mb_is_decoded_in_bounded_memory() {
    let ((address, _, mut outcomes), sent) =
        (serve(Options::new(), ROWS, 200 * MB).await, std::cell::Cell::new(0));
    let _socket = post_rows(address, &sent).await.unwrap();
    assert_eq!(outcomes.recv().await, Some((ROWS, None)));
    assert!(sent.get() >= 100 * MB);
    // This counts the whole process: the clients, the servers and the other tests.
    assert!(HEAP.peak_usage() < 8 * MB, "{}", HEAP.peak_usage());
}

#[tokio::test]
async fn a_body_past_its_limit_is_refused_early() {
    let options = Options::untrusted().max_document_bytes(MB as u64);
    let ((address, _, mut outcomes), sent) =
        (serve(options, ROWS, 200 * MB).await, std::cell::Cell::new(0));
    assert!(post_rows(address, &sent).await.is_err(), "the server has closed the connection");
    let (count, error) = outcomes.recv().await.unwrap();
    assert!(error.is_some_and(|error| error.is_limit() && error.offset() == MB as u64));
    assert!(count <= MB / ROW_BYTES && sent.get() < 50 * MB, "{count} {}", sent.get());
}

#[tokio::test]
async fn a_body_past_axums_limit_is_refused_too() {
    let ((address, _, mut outcomes), sent) =
        (serve(Options::new(), ROWS, MB).await, std::cell::Cell::new(0));
    assert!(post_rows(address, &sent).await.is_err(), "the server has closed the connection");
    let (count, error) = outcomes.recv().await.unwrap();
    assert!(count <= MB / ROW_BYTES && error.is_some_and(|error| error.is_io()));
}

#[tokio::test]
async fn a_slow_consumer_slows_the_sender() {
    let ((address, server, mut outcomes), sent) =
        (serve(Options::new(), 10, 200 * MB).await, std::cell::Cell::new(0));
    let resume_once_stalled = async {
        // The sender stops when the buffers of the sockets are full.
        let mut before = usize::MAX;
        while sent.get() == 0 || std::mem::replace(&mut before, sent.get()) != sent.get() {
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
        assert!(sent.get() < 50 * MB, "{}", sent.get());
        server.permits.add_permits(ROWS);
    };
    let (socket, ()) = tokio::join!(post_rows(address, &sent), resume_once_stalled);
    assert_eq!((socket.is_ok(), outcomes.recv().await), (true, Some((ROWS, None))));
}

#[tokio::test]
async fn a_failed_or_cut_body_is_the_last_item() {
    let timeout = || Err(std::io::ErrorKind::TimedOut.into());
    for (chunks, is_io) in
        [(vec![Ok("1\n[2"), timeout(), Ok("]\n")], true), (vec![Ok("1\n[2")], false)]
    {
        let lines = PushRecords::lines(ValueBuilder::new(), &Options::new());
        let items: Vec<_> =
            RecordStream::new(stream::iter::<Vec<Result<_>>>(chunks), lines).collect().await;
        let [Ok(first), Err(error)] = &items[..] else { panic!("{items:?}") };
        assert_eq!((error.offset(), error.line()), (4, 2));
        let expected = is_io.then_some(std::io::ErrorKind::TimedOut);
        assert_eq!(
            (first.as_u64(), error.io_error_kind(), error.is_eof()),
            (Some(1), expected, !is_io)
        );
    }
}
