//! A server that answers with whatever bytes a test likes, for what the simulator cannot do.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

use asm_generated::{Client, ClientBuilder};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

/// A request: its line and headers as text, and its body.
#[derive(Clone, Debug)]
pub struct Head {
    /// Counts from 0, in the order of connecting.
    pub connection: usize,
    pub text: String,
    pub body: Vec<u8>,
}

pub struct RawServer {
    pub port: u16,
    pub url: String,
    heads: Arc<Mutex<Vec<Head>>>,
}

impl RawServer {
    /// Writes `answer` to each request, and keeps the connection open unless the answer says `connection: close`.
    pub fn start(answer: impl Fn(&Head) -> String + Send + Sync + 'static) -> Self {
        Self::start_binary(move |head| answer(head).into())
    }

    pub fn start_binary(answer: impl Fn(&Head) -> Vec<u8> + Send + Sync + 'static) -> Self {
        Self::listen(None, answer)
    }

    pub fn start_tls(config: ServerConfig) -> Self {
        Self::listen(Some(Arc::new(config)), |_| ok("{}").into())
    }

    fn listen(
        tls: Option<Arc<ServerConfig>>,
        answer: impl Fn(&Head) -> Vec<u8> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let scheme = if tls.is_some() { "https" } else { "http" };
        let heads = Arc::<Mutex<Vec<Head>>>::default();
        let log = Arc::clone(&heads);
        let answer = Arc::new(move |head: Head| {
            log.lock().unwrap().push(head.clone());
            answer(&head)
        });
        thread::spawn(move || {
            for (connection, socket) in listener.incoming().flatten().enumerate() {
                let (tls, answer) = (tls.clone(), Arc::clone(&answer));
                thread::spawn(move || match tls.map(ServerConnection::new) {
                    Some(tls) => {
                        serve(StreamOwned::new(tls.unwrap(), socket), connection, &*answer)
                    }
                    None => serve(socket, connection, &*answer),
                });
            }
        });
        let url = format!("{scheme}://127.0.0.1:{port}");
        Self { port, url, heads }
    }

    pub fn heads(&self) -> Vec<Head> {
        self.heads.lock().unwrap().clone()
    }

    /// A builder that needs no login.
    pub fn builder(&self) -> ClientBuilder<Client> {
        crate::support::builder(&self.url).api_key("some-key", "some-secret")
    }
}

fn serve(
    socket: impl Read + Write,
    connection: usize,
    answer: &dyn Fn(Head) -> Vec<u8>,
) -> io::Result<()> {
    let mut socket = BufReader::new(socket);
    loop {
        let mut text = String::new();
        while !text.ends_with("\r\n\r\n") {
            if socket.read_line(&mut text)? == 0 {
                return Ok(());
            }
        }
        let length = text
            .lines()
            .find_map(|it| it.strip_prefix("content-length: "));
        let mut body = vec![0; length.map_or(0, |it| it.parse().unwrap())];
        socket.read_exact(&mut body)?;
        let reply = answer(Head {
            connection,
            text,
            body,
        });
        socket.get_mut().write_all(&reply)?;
        socket.get_mut().flush()?;
        if String::from_utf8_lossy(&reply).contains("\r\nconnection: close\r\n") {
            return Ok(());
        }
    }
}

#[allow(deprecated, reason = "the client uses ring too")]
pub fn cryptography() -> rustls::crypto::CryptoProvider {
    rustls::crypto::ring::default_provider()
}

pub fn ok(body: &str) -> String {
    let length = body.len();
    format!("HTTP/1.1 200 OK\r\ncontent-length: {length}\r\n\r\n{body}")
}

/// What a web server answers while the application behind it is not loaded.
pub fn web_server_404() -> String {
    let page = "<html><title>Error report</title><h1>HTTP Status 404</h1></html>";
    ok(page).replace("200 OK", "404 Not Found\r\ncontent-type: text/html")
}
