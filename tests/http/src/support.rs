//! A server, and a client that can break the rules of HTTP.

use std::net::{Ipv4Addr, SocketAddr};

use stackjson::Value;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

#[global_allocator]
pub static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

pub const MB: usize = 1_000_000;
pub const JSON: &str = "application/json";

pub async fn listen(app: axum::Router) -> SocketAddr {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(async { axum::serve(listener, app).await });
    address
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub head: String,
    /// As it was sent, so with the lengths of any chunks.
    pub body: String,
}

impl Reply {
    /// Reads until the server closes the connection.
    pub async fn read(mut socket: impl AsyncReadExt + Unpin) -> Self {
        let mut bytes = Vec::new();
        // A server that has left input unread resets the connection after its reply.
        let _ = socket.read_to_end(&mut bytes).await;
        let text = String::from_utf8(bytes).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Self { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }

    pub fn has_type(&self, content_type: &str) -> bool {
        self.head.lines().any(|line| line.strip_prefix("content-type: ") == Some(content_type))
    }

    /// Checks that this is a problem document, and gives its status and code.
    pub fn problem(&self) -> String {
        assert!(self.has_type("application/problem+json"), "{self:?}");
        let problem: Value = self.body.parse().unwrap();
        assert_eq!(problem["status"], self.status);
        let detail = problem["detail"].as_str().unwrap();
        assert!(
            !detail.contains("max_") && !detail.contains("allow_") && !detail.contains("::"),
            "{detail}"
        );
        format!("{} {}", self.status, problem["code"].as_str().unwrap())
    }
}

/// Connects and sends the head of a request. Each of `headers` ends with a line break.
pub async fn begin(address: SocketAddr, path: &str, headers: &str) -> TcpStream {
    let mut socket = TcpStream::connect(address).await.unwrap();
    let head =
        format!("POST {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n{headers}\r\n");
    socket.write_all(head.as_bytes()).await.unwrap();
    socket
}

pub async fn post(
    address: SocketAddr,
    path: &str,
    content_type: &str,
    body: impl AsRef<[u8]>,
) -> Reply {
    let headers =
        format!("Content-Type: {content_type}\r\nContent-Length: {}\r\n", body.as_ref().len());
    let (reader, mut writer) = begin(address, path, &headers).await.into_split();
    tokio::join!(Reply::read(reader), writer.write_all(body.as_ref())).0
}

/// Sends `body` whatever `length_header` says of it, and then no more.
pub async fn post_and_stop(
    address: SocketAddr,
    path: &str,
    length_header: &str,
    body: &str,
) -> Reply {
    let mut socket =
        begin(address, path, &format!("Content-Type: {JSON}\r\n{length_header}\r\n")).await;
    socket.write_all(body.as_bytes()).await.unwrap();
    socket.shutdown().await.unwrap();
    Reply::read(socket).await
}

/// Sends `piece` again and again in a chunked body, until `most` bytes have gone or the server has stopped
/// reading. Gives how many bytes that was.
pub async fn send_repeated(
    socket: &mut (impl AsyncWriteExt + Unpin),
    piece: &str,
    most: usize,
) -> usize {
    let (chunk, mut sent) = (format!("{:x}\r\n{piece}\r\n", piece.len()), 0);
    while sent < most && socket.write_all(chunk.as_bytes()).await.is_ok() {
        sent += piece.len();
    }
    sent
}
