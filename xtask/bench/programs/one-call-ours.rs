//! Reads the user who is logged in. It is built and weighed, never run.

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let client = client::Client::builder(std::env::var("HOST")?).build()?;
    println!("{}", client.hidden().session_me().await?.display_name);
    Ok(())
}
