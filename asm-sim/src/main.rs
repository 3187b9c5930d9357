//! The `asm-sim` command: a simulated appliance that runs until it is interrupted.

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use asm_sim::{ApplianceKind, Fault, Simulator};
use clap::{Parser, ValueEnum};

/// A simulated ASM appliance on loopback. Log in as admin with the password admin.
///
/// The first line printed is its URL. It follows the spec and is no evidence about a real appliance.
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
}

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
    match start(Options::parse()) {
        Ok(_simulator) => loop {
            std::thread::park();
        },
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn start(options: Options) -> Result<Simulator, Box<dyn Error>> {
    let mut builder = Simulator::builder().appliance(match options.appliance {
        Appliance::Asm => ApplianceKind::Asm,
        Appliance::Powerflex => ApplianceKind::PowerFlex,
        Appliance::Asm83 => ApplianceKind::Asm83,
        Appliance::Powerflex3 => ApplianceKind::PowerFlex3,
        Appliance::Powerflex4 => ApplianceKind::PowerFlex4,
        Appliance::Powerflex5 => ApplianceKind::PowerFlex5,
    });
    if let Some(domain) = options.domain {
        builder = builder.domain(domain);
    }
    if let Some(path) = options.base_path {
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
    simulator.inject(Fault::latency(Duration::from_millis(options.latency_ms)))?;
    if let Some(items) = options.page_cap {
        simulator.inject(Fault::page_cap(items))?;
    }
    let mut announcement = format!("{}\n", simulator.url());
    if let Some(certificate) = simulator.certificate() {
        if let Some(path) = &options.write_certificate {
            std::fs::write(path, certificate.pem())
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        announcement += &format!("{}\n", certificate.fingerprint());
    }
    // A single write, because the reader may close the pipe after the first line.
    std::io::stdout().write_all(announcement.as_bytes())?;
    Ok(simulator)
}
