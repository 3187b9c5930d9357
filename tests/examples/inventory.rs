//! Prints the devices of the appliance that `ASM_HOST` names, or else of a simulated one.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use asm_generated::api::managed_device::SortColumn;
use asm_generated::{Client, Sort};
use asm_sim::Simulator;

pub(crate) async fn run(asm: &Client, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let list = asm.managed_device().list();
    let list = list.sort(Sort::asc(SortColumn::DeviceType));
    let devices = list.sort(Sort::asc(SortColumn::ServiceTag)).all().await?;

    row(
        out,
        ["SERVICE TAG", "TYPE", "MODEL", "ADDRESS", "STATE"].map(Some),
    )?;
    for device in &devices {
        let cells = [
            device.service_tag.as_deref(),
            device.device_type.as_ref().map(AsRef::as_ref),
            device.model.as_deref(),
            device.ip_address.as_deref(),
            device.state.as_ref().map(AsRef::as_ref),
        ];
        row(out, cells)?;
    }
    Ok(())
}

fn row(out: &mut impl Write, cells: [Option<&str>; 5]) -> io::Result<()> {
    let [tag, kind, model, address, state] = cells.map(|cell| cell.unwrap_or("-"));
    writeln!(
        out,
        "{tag:<12} {kind:<13} {model:<18} {address:<15} {state}"
    )
}

/// A client of the appliance that `ASM_HOST` names, or else of a simulator, which runs until dropped.
fn connect() -> Result<(Client, Option<Simulator>), Box<dyn Error>> {
    if std::env::var_os("ASM_HOST").is_some_and(|host| !host.is_empty()) {
        return Ok((Client::from_env()?, None));
    }
    let sim = Simulator::start()?;
    eprintln!("ASM_HOST is not set, so this runs against a simulator.");
    let asm = Client::builder(sim.url()).login("admin", "admin").build()?;
    Ok((asm, Some(sim)))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let printed = async {
        let (asm, _simulator) = connect()?;
        run(&asm, &mut io::stdout()).await
    };
    if let Err(error) = printed.await {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
