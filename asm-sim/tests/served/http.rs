//! Just enough HTTP for these tests.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use asm_sim::{Builder, Simulator};
use serde_json::{Value, json};

pub const JSON: (&str, &str) = ("content-type", "application/json");
pub const XML: [(&str, &str); 2] = [
    ("content-type", "application/xml"),
    ("accept", "application/xml"),
];

#[derive(Debug)]
pub struct Answer {
    /// 0 if the connection closed without a reply.
    pub status: u16,
    pub head: String,
    pub text: String,
}

impl Answer {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).expect(&self.text)
    }
}

/// `line` is a method and a whole path.
pub fn exchange(addr: SocketAddr, line: &str, headers: &[(&str, &str)], body: &str) -> Answer {
    let mut request = format!("{line} HTTP/1.1\r\nconnection: close\r\n");
    for (name, value) in headers {
        request += &format!("{name}: {value}\r\n");
    }
    request += &format!("content-length: {}\r\n\r\n{body}", body.len());
    let mut socket = TcpStream::connect(addr).unwrap();
    socket
        .set_read_timeout(Some(Duration::from_secs(30)))
        .unwrap();
    socket.write_all(request.as_bytes()).unwrap();
    let mut reply = String::new();
    socket.read_to_string(&mut reply).unwrap();
    let (head, text) = reply.split_once("\r\n\r\n").unwrap_or_default();
    Answer {
        status: head
            .split(' ')
            .nth(1)
            .map_or(0, |code| code.parse().unwrap()),
        head: head.to_owned(),
        text: text.to_owned(),
    }
}

pub fn bearer_login(addr: SocketAddr) -> Value {
    let login = json!({"username": "admin", "password": "admin"}).to_string();
    exchange(addr, "POST /rest/auth/login", &[JSON], &login).json()
}

/// The smallest deployment that is accepted. It takes no server.
pub fn deployment(name: &str) -> Value {
    json!({"deploymentName": name, "serviceTemplate": {"templateName": "Empty"}})
}

/// A simulator, and a bearer login to it.
pub struct Session {
    pub sim: Simulator,
    authorization: String,
}

impl Session {
    pub fn new() -> Self {
        Self::with(Simulator::builder())
    }

    pub fn with(builder: Builder) -> Self {
        Self::log_in(builder.start().unwrap())
    }

    pub fn log_in(sim: Simulator) -> Self {
        let token = bearer_login(sim.addr())["access_token"].take();
        let authorization = format!("Bearer {}", token.as_str().unwrap());
        sim.take_requests();
        Self { sim, authorization }
    }

    /// `route` is a method and a path under the base path.
    pub fn raw(&self, route: &str, headers: &[(&str, &str)], body: &str) -> Answer {
        self.at(&route.replacen(' ', " /Api/V1", 1), headers, body)
    }

    /// `line` is a method and a whole path.
    pub fn at(&self, line: &str, headers: &[(&str, &str)], body: &str) -> Answer {
        let headers = [headers, &[("authorization", &self.authorization)]].concat();
        exchange(self.sim.addr(), line, &headers, body)
    }

    pub fn call(&self, route: &str) -> Answer {
        self.raw(route, &[], "")
    }

    pub fn send(&self, route: &str, body: Value) -> Answer {
        self.raw(route, &[JSON], &body.to_string())
    }

    pub fn get(&self, path: &str) -> Value {
        let answer = self.call(&format!("GET {path}"));
        assert_eq!(answer.status, 200, "{answer:?}");
        answer.json()
    }

    /// Posts to a collection, and returns the path of the new item.
    pub fn create(&self, path: &str, body: Value) -> String {
        let answer = self.send(&format!("POST {path}"), body);
        assert_eq!(answer.status, 201, "{answer:?}");
        format!("{path}/{}", answer.json()["id"].as_str().unwrap())
    }

    /// One member of each item of a list.
    pub fn column(&self, path: &str, member: &str) -> Vec<Value> {
        let list = self.get(path);
        Vec::from_iter(list.as_array().unwrap().iter().map(|it| it[member].clone()))
    }
}
