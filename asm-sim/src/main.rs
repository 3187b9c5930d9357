//! The `asm-sim` command: a simulated appliance, or another API, until it is interrupted.

mod fault_flag;

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use asm_sim::{ApplianceKind, Certificate, Fault, Simulator};
use asm_sim_engine::inferred;
use clap::{Parser, ValueEnum};

/// A simulated ASM appliance on loopback. Log in as admin with the password admin.
///
/// With --api it serves another API. The first line printed is its URL. It follows the spec and is no evidence about a real appliance.
#[derive(Parser)]
#[command(version)]
struct Options {
    /// Which appliance to imitate
    #[arg(long, visible_alias = "kind", value_enum, value_name = "KIND", default_value_t = Appliance::Asm)]
    appliance: Appliance,
    /// Serve the API under this path [default: that of the kind, else /Api/V1]
    #[arg(long, value_name = "PATH")]
    base_path: Option<String>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, default_value_t = 0)]
    port: u16,
    /// How many devices the inventory starts with
    #[arg(long, default_value_t = 24)]
    devices: usize,
    /// The random seed, which decides the devices and the ids
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Serve HTTPS with a new self-signed certificate, whose fingerprint is the second line printed
    #[arg(long)]
    tls: bool,
    /// Write that certificate to a PEM file
    #[arg(long, value_name = "FILE", requires = "tls")]
    write_certificate: Option<PathBuf>,
    /// The login domain [default: that of the kind, else ASMLOCAL]
    #[arg(long)]
    domain: Option<String>,
    /// How many reads show a job as running before it ends
    #[arg(long, value_name = "POLLS", default_value_t = 2)]
    job_polls: u32,
    /// Delay every reply, except to logins
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 0)]
    latency_ms: u64,
    /// Return at most this many items per page
    #[arg(long, value_name = "ITEMS")]
    page_cap: Option<usize>,
    /// Inject a fault, as in 'status=503;on=GET /pets;times=2'
    #[arg(long, value_parser = fault_flag::parse, long_help = fault_flag::HELP)]
    fault: Vec<Fault>,
    /// Serve the API that this file describes: the api.json of a generated crate
    #[arg(long, value_name = "FILE", conflicts_with_all = ["appliance", "devices", "domain"], help_heading = OTHER)]
    api: Option<PathBuf>,
    /// Start with the items in this JSON file
    #[arg(long, value_name = "FILE", requires = "api", help_heading = OTHER)]
    items: Vec<PathBuf>,
    /// Accept only this token, key or password [default: any]
    #[arg(long, value_name = "SECRET", requires = "api", help_heading = OTHER)]
    credential: Vec<String>,
    /// The name of a caller whose credential has none [default: user]
    #[arg(long, value_name = "NAME", requires = "api", help_heading = OTHER)]
    user: Option<String>,
    /// Print which operations have state and which are canned, and exit
    #[arg(long, requires = "api", help_heading = OTHER)]
    list_operations: bool,
}

const OTHER: &str = "Another API";

/// A copy of `ApplianceKind`, which keeps clap out of the library's interface.
#[derive(Clone, Copy, ValueEnum)]
enum Appliance {
    /// Every route of the spec, and both logins
    Asm,
    /// PowerFlex Manager 4.x, as Dell's own clients expect it, with every route and both logins
    Powerflex,
    /// ASM 8.3, with only its own routes and login
    #[value(name = "asm-8.3")]
    Asm83,
    /// PowerFlex Manager 3, with only its own routes and login
    #[value(name = "powerflex-3")]
    Powerflex3,
    /// PowerFlex Manager 4, with only its own routes and login
    #[value(name = "powerflex-4")]
    Powerflex4,
    /// PowerFlex Manager 5, with only its own routes and login
    #[value(name = "powerflex-5")]
    Powerflex5,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let outcome = match &options.api {
        Some(path) => serve_api(path, &options),
        None => serve_appliance(&options),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn serve_api(path: &Path, options: &Options) -> Result<(), Box<dyn Error>> {
    let mut builder = inferred::Builder::new(read(path)?.leak());
    for path in &options.items {
        builder = builder.items(read(path)?);
    }
    builder = options
        .credential
        .iter()
        .fold(builder, inferred::Builder::credential);
    builder = options.user.iter().fold(builder, inferred::Builder::user);
    builder = options
        .base_path
        .iter()
        .fold(builder, inferred::Builder::base_path);
    let simulator = builder
        .port(options.port)
        .seed(options.seed)
        .tls(options.tls)
        .job_polls(options.job_polls)
        .record(false)
        .start()?;
    if options.list_operations {
        let lines = simulator
            .operations()
            .into_iter()
            .map(|(route, does)| format!("{route}\t{does}\n"));
        return Ok(std::io::stdout().write_all(String::from_iter(lines).as_bytes())?);
    }
    faults(options).try_for_each(|fault| simulator.inject(fault))?;
    announce_and_wait(simulator.url(), simulator.certificate(), options)
}

/// A file's text, from UTF-8 or UTF-16.
fn read(path: &Path) -> Result<String, String> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(&bytes);
    (!is_damaged)
        .then(|| text.into_owned())
        .ok_or_else(|| format!("{name} is neither UTF-8 nor UTF-16"))
}

fn serve_appliance(options: &Options) -> Result<(), Box<dyn Error>> {
    let mut builder = Simulator::builder().appliance(match options.appliance {
        Appliance::Asm => ApplianceKind::Asm,
        Appliance::Powerflex => ApplianceKind::PowerFlex,
        Appliance::Asm83 => ApplianceKind::Asm83,
        Appliance::Powerflex3 => ApplianceKind::PowerFlex3,
        Appliance::Powerflex4 => ApplianceKind::PowerFlex4,
        Appliance::Powerflex5 => ApplianceKind::PowerFlex5,
    });
    if let Some(domain) = &options.domain {
        builder = builder.domain(domain);
    }
    if let Some(path) = &options.base_path {
        builder = builder.base_path(path);
    }
    let simulator = builder
        .port(options.port)
        .devices(options.devices)
        .seed(options.seed)
        .tls(options.tls)
        .job_polls(options.job_polls)
        .record(false)
        .start()?;
    faults(options).try_for_each(|fault| simulator.inject(fault))?;
    announce_and_wait(simulator.url(), simulator.certificate(), options)
}

fn faults(options: &Options) -> impl Iterator<Item = Fault> {
    let latency = Fault::latency(Duration::from_millis(options.latency_ms));
    [latency]
        .into_iter()
        .chain(options.page_cap.map(Fault::page_cap))
        .chain(options.fault.clone())
}

/// Prints where the simulator listens. It returns only if that fails.
fn announce_and_wait(
    url: &str,
    certificate: Option<&Certificate>,
    options: &Options,
) -> Result<(), Box<dyn Error>> {
    let mut announcement = format!("{url}\n");
    if let Some(certificate) = certificate {
        if let Some(path) = &options.write_certificate {
            std::fs::write(path, certificate.pem())
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        announcement += &format!("{}\n", certificate.fingerprint());
    }
    // A single write, because the reader may close the pipe after the first line.
    std::io::stdout().write_all(announcement.as_bytes())?;
    loop {
        std::thread::park();
    }
}
