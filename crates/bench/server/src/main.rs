//! Posts bodies to a route with our extractor and to one with axum's, in turns.
//!
//! The arguments are the length of a body and the number of rounds. For each round it prints the requests
//! a second of ours, and of axum's.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use axum::routing::post;
use axum::serve::ListenerExt;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const TURN: Duration = Duration::from_millis(20);
/// Requests are sent ahead of their replies, up to about this many bytes, so that the server is never idle.
const BATCH_BYTES: usize = 16 * 1024;

#[derive(serde::Deserialize)]
#[allow(dead_code, reason = "the fields are there only to be decoded")]
struct Order {
    id: u32,
    customer: String,
    item: String,
    price: f64,
    is_paid: bool,
    note: Option<String>,
}

fn sum_of_ids(orders: Vec<Order>) -> String {
    black_box(orders).iter().map(|order| u64::from(order.id)).sum::<u64>().to_string()
}

/// An array of orders that is about `len` bytes long, and the sum of their ids.
fn body_of(len: usize) -> (String, u64) {
    let (mut body, mut sum, mut state) = (String::new(), 0, 1_u64);
    while body.len() + 50 < len {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let (id, cents, is_paid) = (state >> 44, (state >> 24) % 100_000, state >> 23 & 1 == 1);
        let customer = ["Ada", "Émile Roux", "Grace H."][id as usize % 3];
        let item = ["lamp", "oak desk", "27\\\" screen", "reading chair"][cents as usize % 4];
        let (before, price) = (if body.is_empty() { '[' } else { ',' }, cents as f64 / 100.0);
        body += &format!(
            r#"{before}{{"id":{id},"customer":"{customer}","item":"{item}","price":{price},"is_paid":{is_paid},"note":null}}"#
        );
        sum += id;
    }
    (body + "]", sum)
}

/// Starts a server of one thread.
fn serve() -> Result<SocketAddr> {
    let app = axum::Router::new()
        .route("/ours", post(async |stackjson_axum::Json(orders)| sum_of_ids(orders)))
        .route("/axum", post(async |axum::Json(orders)| sum_of_ids(orders)));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    listener.set_nonblocking(true)?;
    let address = listener.local_addr()?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    std::thread::spawn(move || {
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener)?;
            axum::serve(listener.tap_io(|socket| drop(socket.set_nodelay(true))), app).await
        })
    });
    Ok(address)
}

/// Posts `body` for one turn, checks each reply, and gives the requests a second.
fn take_turn(
    socket: &mut BufReader<TcpStream>,
    path: &str,
    body: &str,
    expected: &str,
) -> Result<f64> {
    let len = body.len();
    let request = format!(
        "POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: {len}\r\n\r\n{body}"
    );
    let per_batch = BATCH_BYTES.div_ceil(request.len());
    let (batch, mut line, mut reply) =
        (request.repeat(per_batch), String::new(), vec![0; expected.len()]);
    let (start, mut count) = (Instant::now(), 0);
    while start.elapsed() < TURN {
        socket.get_mut().write_all(batch.as_bytes())?;
        for _ in 0..per_batch {
            while socket.read_line(&mut line)? > "\r\n".len() {}
            socket.read_exact(&mut reply)?;
            if reply != expected.as_bytes() {
                return Err(format!("{path} gave a wrong reply: {line}").into());
            }
            line.clear();
        }
        count += per_batch;
    }
    Ok(count as f64 / start.elapsed().as_secs_f64())
}

fn main() -> Result<()> {
    let numbers: Vec<usize> =
        std::env::args().skip(1).map(|it| it.parse()).collect::<std::result::Result<_, _>>()?;
    let &[len, rounds] = &numbers[..] else {
        return Err("give a length and a number of rounds".into());
    };
    let ((body, sum), socket) = (body_of(len), TcpStream::connect(serve()?)?);
    socket.set_nodelay(true)?;
    let (mut socket, sum) = (BufReader::new(socket), sum.to_string());
    for _ in 0..rounds {
        let ours = take_turn(&mut socket, "/ours", &body, &sum)?;
        println!("{ours} {}", take_turn(&mut socket, "/axum", &body, &sum)?);
    }
    Ok(())
}
