//! A server on loopback that gives prepared replies, and keeps the requests.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

pub struct Server {
    pub url: String,
    requests: Receiver<Request>,
}

pub struct Request {
    /// The request line, then each header, with line ends between them.
    pub head: String,
    pub body: String,
}

impl Server {
    /// Answers one request for each body, with 200 and JSON.
    pub fn json(bodies: &[&str]) -> Self {
        Self::new(
            bodies
                .iter()
                .map(|body| (200, "content-type: application/json", *body)),
        )
    }

    /// Answers one request for each status, headers and body.
    pub fn new<'a>(replies: impl IntoIterator<Item = (u16, &'a str, &'a str)>) -> Self {
        let replies = Vec::from_iter(replies.into_iter().map(|(status, headers, body)| {
            let framing = format!("connection: close\r\ncontent-length: {}", body.len());
            format!("HTTP/1.1 {status} \r\n{headers}\r\n{framing}\r\n\r\n{body}")
        }));
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let (sender, requests) = channel();
        std::thread::spawn(move || {
            for reply in replies {
                let (mut stream, _) = listener.accept().unwrap();
                sender.send(read(&stream)).unwrap();
                stream.write_all(reply.as_bytes()).unwrap();
            }
        });
        Self { url, requests }
    }

    /// The oldest request that has not been taken yet.
    pub fn request(&self) -> Request {
        self.requests.recv_timeout(Duration::from_secs(5)).unwrap()
    }
}

fn read(stream: &TcpStream) -> Request {
    let (mut reader, mut head) = (BufReader::new(stream), String::new());
    while reader.read_line(&mut head).unwrap() > "\r\n".len() {}
    let length = head
        .lines()
        .find_map(|line| line.strip_prefix("content-length: "));
    let mut body = String::new();
    let length = length.map_or(0, |digits| digits.parse().unwrap());
    reader.take(length).read_to_string(&mut body).unwrap();
    Request { head, body }
}

/// A client of a generated crate for a server: `client!(pets_2::Client, server)`.
#[macro_export]
macro_rules! client {
    ($client:ty, $server:expr) => {
        <$client>::builder($server.url.as_str()).build().unwrap()
    };
}
