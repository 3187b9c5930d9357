//! Uses a client crate that the `asm-codegen` command has generated.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let server = std::env::args().nth(1).ok_or("give the server's URL")?;
    let client = library_client::Client::builder(server).build()?;
    let book = client.books().get("emma.json").send_blocking()?;
    println!("{}", book.title().unwrap_or("untitled"));
    Ok(())
}
