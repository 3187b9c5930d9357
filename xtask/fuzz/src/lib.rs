//! A mock appliance on loopback, for the targets that go through a whole call.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{LazyLock, Mutex};
use std::thread;

use asm_generated::Client;

static REPLY: Mutex<Vec<u8>> = Mutex::new(Vec::new());

static CLIENT: LazyLock<Client> = LazyLock::new(|| {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            thread::spawn(move || serve(&stream));
        }
    });
    let builder = Client::builder(url).api_key("fuzz-key", "fuzz-secret");
    builder.max_attempts(1).build().unwrap()
});

/// A client whose calls all get this reply, until the next one is set.
pub fn client_that_receives(status: u16, content_type: &str, body: &[u8]) -> &'static Client {
    let head = format!(
        "HTTP/1.1 {status} Mock\r\ncontent-type: {content_type}\r\ncontent-length: {}\r\n\r\n",
        body.len()
    );
    *REPLY.lock().unwrap() = [head.as_bytes(), body].concat();
    &CLIENT
}

/// Answers the requests on one connection until the client closes it.
fn serve(mut stream: &TcpStream) -> io::Result<()> {
    let (mut reader, mut line, mut length) = (BufReader::new(stream), String::new(), 0);
    while reader.read_line(&mut line)? > 0 {
        if let Some(value) = line.strip_prefix("content-length:") {
            length = value.trim().parse().map_err(io::Error::other)?;
        } else if line == "\r\n" {
            io::copy(&mut reader.by_ref().take(length), &mut io::sink())?;
            stream.write_all(&REPLY.lock().unwrap())?;
            length = 0;
        }
        line.clear();
    }
    Ok(())
}
