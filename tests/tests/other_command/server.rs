//! The zoo's server, on loopback. It shares no code with the command.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

pub struct Server {
    pub url: String,
    animals: Arc<Mutex<Vec<Value>>>,
}

impl Server {
    pub fn start(animals: Vec<Value>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let animals = Arc::new(Mutex::new(animals));
        let shared = Arc::clone(&animals);
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                // The command may have left a request for a further page unfinished.
                let _ = serve(&stream.unwrap(), &shared);
            }
        });
        Self { url, animals }
    }

    pub fn animals(&self) -> Vec<Value> {
        self.animals.lock().unwrap().clone()
    }
}

fn serve(mut stream: &TcpStream, animals: &Mutex<Vec<Value>>) -> Option<()> {
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
    let length = head
        .iter()
        .find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body).ok()?;
    let mut words = head.first()?.split(' ');
    let body = serde_json::from_slice(&body).unwrap_or_default();
    let reply = answer(
        words.next()?,
        words.next()?,
        body,
        &mut animals.lock().unwrap(),
    );
    let (status, text) = reply.map_or((404, "{}".to_owned()), |reply| (200, reply.to_string()));
    let headers = "content-type: application/json\r\nconnection: close";
    write!(
        stream,
        "HTTP/1.1 {status} \r\n{headers}\r\ncontent-length: {}\r\n\r\n{text}",
        text.len()
    )
    .ok()
}

fn answer(method: &str, target: &str, mut body: Value, animals: &mut Vec<Value>) -> Option<Value> {
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let number = |name| {
        query
            .split('&')
            .find_map(|pair| pair.strip_prefix(name)?.parse().ok())
    };
    let id = path.strip_prefix("/v1/animals")?.trim_start_matches('/');
    let position = animals.iter().position(|animal| animal["id"] == id);
    Some(match (method, id) {
        ("GET", "") => {
            let rest = animals.iter().skip(number("skip=").unwrap_or(0));
            rest.take(number("take=").unwrap_or(2)).cloned().collect()
        }
        ("POST", "") => {
            body["id"] = json!("new");
            animals.push(body.clone());
            body
        }
        ("GET", _) => animals[position?].clone(),
        ("PUT", _) => {
            animals[position?] = body.clone();
            body
        }
        ("DELETE", _) => animals.remove(position?),
        _ => return None,
    })
}
