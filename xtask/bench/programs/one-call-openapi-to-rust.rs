//! Reads the user who is logged in. It is built and weighed, never run.

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    #[expect(deprecated, reason = "the same provider as ours")]
    let provider = rustls::crypto::ring::default_provider();
    provider
        .install_default()
        .map_err(|_| "a TLS provider is already installed")?;
    let client = client::HttpClient::new().with_base_url(std::env::var("HOST")?);
    println!("{}", client.session_me().await?.display_name);
    Ok(())
}
