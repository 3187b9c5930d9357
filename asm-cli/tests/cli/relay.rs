//! A relay in front of the simulator, which lets a test act just before each request arrives.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone, Debug)]
pub struct Seen {
    pub method: String,
    /// Without the query.
    pub path: String,
}

pub struct Relay {
    pub url: String,
    seen: Arc<Mutex<Vec<Seen>>>,
}

impl Relay {
    /// `before` gets the position of each request, from 0. Logins do not count.
    pub fn to(server: SocketAddr, before: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self::guarding(server, move |position| {
            before(position);
            true
        })
    }

    /// Like [`Self::to`], but a request for which `passes` is false never reaches the server.
    pub fn guarding(
        server: SocketAddr,
        passes: impl Fn(usize) -> bool + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let seen = Arc::new(Mutex::new(Vec::new()));
        let record = Arc::clone(&seen);
        let notice = Arc::new(move |request: Seen| {
            let mut seen = record.lock().unwrap();
            seen.push(request);
            passes(seen.len() - 1)
        });
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let notice = Arc::clone(&notice);
                thread::spawn(move || forward(client, server, &*notice));
            }
        });
        Self { url, seen }
    }

    pub fn seen(&self) -> Vec<Seen> {
        self.seen.lock().unwrap().clone()
    }
}

fn forward(client: TcpStream, server: SocketAddr, notice: &dyn Fn(Seen) -> bool) -> io::Result<()> {
    let mut server = TcpStream::connect(server)?;
    server.set_nodelay(true)?;
    client.set_nodelay(true)?;
    let (mut replies, mut back) = (server.try_clone()?, client.try_clone()?);
    thread::spawn(move || {
        let _ = io::copy(&mut replies, &mut back);
        back.shutdown(Shutdown::Both)
    });
    let mut client = BufReader::new(client);
    loop {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            if client.read_line(&mut head)? == 0 {
                return server.shutdown(Shutdown::Both);
            }
        }
        let lowercase = head.to_lowercase();
        let length = lowercase
            .lines()
            .find_map(|line| line.strip_prefix("content-length: "));
        let mut body = vec![0; length.map_or(0, |digits| digits.parse().unwrap())];
        client.read_exact(&mut body)?;
        let mut words = head.split([' ', '?']).map(str::to_owned);
        let (method, path) = (words.next().unwrap(), words.next().unwrap());
        if !path.to_lowercase().contains("/auth") && !notice(Seen { method, path }) {
            return server.shutdown(Shutdown::Both);
        }
        server.write_all(&[head.as_bytes(), &body].concat())?;
    }
}
