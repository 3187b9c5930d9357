//! Uses a client that `build.rs` has generated.

mod library {
    include!(concat!(env!("OUT_DIR"), "/library.rs"));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let server = std::env::args().nth(1).ok_or("give the server's URL")?;
    let client = library::Client::builder(server).build()?;
    let book = client.books().get("emma.json").send_blocking()?;
    println!("{}", book.title().unwrap_or("untitled"));
    Ok(())
}
