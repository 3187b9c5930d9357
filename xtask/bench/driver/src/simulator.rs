//! Our simulator against Prism, each as a process that serves someone else's document.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};

use crate::apis::Imported;
use crate::generators::{Generator, build_our_programs, our_program};
use crate::report::{Report, Target, medians};
use crate::{documents, installed, scratch};

const ROUNDS: usize = 5;
const CONNECTIONS: usize = 4;
const LOAD_TIME: Duration = Duration::from_secs(2);
const MAX_START_TIME: Duration = Duration::from_secs(120);
const ORGANIZATION: &str = r#"{"name": "lab", "description": "For the benchmark"}"#;

pub fn measure(report: &mut Report) -> anyhow::Result<()> {
    let (Some(mut oxide), Some(mut github), true) = (
        Imported::named("oxide"),
        Imported::named("github"),
        installed::has_prism(),
    ) else {
        return Ok(());
    };
    ["asm-codegen", "asm-sim"]
        .into_iter()
        .try_for_each(build_our_programs)?;
    for api in [&mut oxide, &mut github] {
        api.document = documents::offline(&api.document, api.name)?;
        Generator::Ours.write_crate(
            &api.document,
            &scratch().join(format!("simulated-{}", api.name)),
        )?;
    }
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let start = |is_ours| {
            Server::start(&github, is_ours, "GET /emojis").map(|server| server.start_time * 1e3)
        };
        rounds.push([start(true)?, start(false)?]);
    }
    report.ratio("sim_start", medians(&rounds), "ms", Target::AtMost(0.05));

    let start = |is_ours| Server::start(&oxide, is_ours, "GET /organizations");
    let servers = [start(true)?, start(false)?];
    for server in &servers {
        let mut connection = server.connect()?;
        ensure!(call(&mut connection, "POST /organizations", ORGANIZATION)? == 201);
        let status = call(
            &mut connection,
            "PUT /organizations/lab",
            r#"{"description": []}"#,
        )?;
        ensure!(
            (400..500).contains(&status),
            "a body that is not valid got the status {status}"
        );
    }
    let rounds = (0..ROUNDS).map(|_| Ok([servers[0].throughput()?, servers[1].throughput()?]));
    let rounds = rounds.collect::<anyhow::Result<Vec<_>>>()?;
    report.ratio(
        "sim_throughput",
        medians(&rounds),
        "requests/s",
        Target::AtLeast(20.0),
    );
    Ok(())
}

struct Server {
    process: Child,
    port: u16,
    /// The seconds from the start of the process to its first reply.
    start_time: f64,
}

impl Server {
    fn start(api: &Imported, is_ours: bool, first_request: &str) -> anyhow::Result<Self> {
        let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port();
        let mut command = Command::new(if is_ours {
            our_program("asm-sim")
        } else {
            installed::program("prism")
        });
        if is_ours {
            command
                .arg("--api")
                .arg(scratch().join(format!("simulated-{}/api.json", api.name)));
        } else {
            command
                .args(["mock", "--host", "127.0.0.1", "--verboseLevel", "silent"])
                .arg(&api.document);
        }
        command
            .args(["--port", &port.to_string()])
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let started = Instant::now();
        let mut server = Self {
            process: command.spawn()?,
            port,
            start_time: 0.0,
        };
        let mut connection = loop {
            if let Ok(connection) = server.connect() {
                break connection;
            }
            ensure!(
                server.process.try_wait()?.is_none() && started.elapsed() < MAX_START_TIME,
                "{command:?} does not listen"
            );
            thread::sleep(Duration::from_millis(1));
        };
        ensure!(
            call(&mut connection, first_request, "")? == 200,
            "{command:?} refuses {first_request}"
        );
        server.start_time = started.elapsed().as_secs_f64();
        Ok(server)
    }

    fn connect(&self) -> anyhow::Result<BufReader<TcpStream>> {
        Ok(BufReader::new(TcpStream::connect((
            "127.0.0.1",
            self.port,
        ))?))
    }

    /// Updates a second, over several connections that each send one after another.
    fn throughput(&self) -> anyhow::Result<f64> {
        let started = Instant::now();
        let load = || {
            let (mut connection, mut count) = (self.connect()?, 0.0);
            while started.elapsed() < LOAD_TIME {
                ensure!(call(&mut connection, "PUT /organizations/lab", ORGANIZATION)? == 200);
                count += 1.0;
            }
            Ok(count)
        };
        let counts = thread::scope(|scope| {
            [(); CONNECTIONS]
                .map(|()| scope.spawn(load))
                .map(|load| load.join())
        });
        let counts = counts
            .into_iter()
            .map(|count| count.ok().context("a connection's thread panicked")?);
        Ok(counts.sum::<anyhow::Result<f64>>()? / started.elapsed().as_secs_f64())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

/// Returns the status. An HTTP library would take more of the machine than the faster server does.
fn call(connection: &mut BufReader<TcpStream>, request: &str, body: &str) -> anyhow::Result<u16> {
    let length = body.len();
    let head = format!(
        "{request} HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: {length}"
    );
    connection
        .get_mut()
        .write_all(format!("{head}\r\n\r\n{body}").as_bytes())?;
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        ensure!(
            connection.read_line(&mut head)? > 0,
            "the server closed the connection"
        );
    }
    head.make_ascii_lowercase();
    let length = head
        .lines()
        .find_map(|line| line.strip_prefix("content-length: "));
    connection.read_exact(&mut vec![
        0;
        length
            .context("the reply has no length")?
            .parse()?
    ])?;
    Ok(head
        .split(' ')
        .nth(1)
        .context("the reply has no status")?
        .parse()?)
}
