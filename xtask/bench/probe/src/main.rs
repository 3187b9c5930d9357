//! Times the clients at run time, and prints the raw rounds as JSON for the driver.

mod codecs;
mod paging;
mod sample;

fn main() -> anyhow::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["codecs"] => codecs::measure(),
        ["paging"] => paging::measure(),
        ["serve", devices] => paging::serve(devices.parse()?),
        ["serve-networks", networks] => paging::serve_networks(networks.parse()?),
        ["stream", url, devices] => paging::stream(url, devices.parse()?),
        _ => anyhow::bail!("the driver runs this program; use `cargo xtask bench`"),
    }
}
