//! Replies that are streamed.

use asm_generated::ErrorKind;
use asm_sim::{Fault, Reply};

use crate::raw_server::RawServer;
use crate::support::*;

const EXPORT: &str = "GET /ManagedDevice/export/csv";

fn file(bytes: Vec<u8>) -> Reply {
    Reply::new(200).body("application/octet-stream", bytes)
}

#[tokio::test]
async fn an_export_goes_to_any_writer_whatever_the_reply_limit() {
    let (sim, _) = start();
    let asm = builder(sim.url()).max_reply_size(500).build().unwrap();
    let export = async || asm.managed_device().export_csv().send().await.unwrap();
    let (mut plain, mut asynchronous) = (Vec::new(), Vec::new());
    let length = export().await.write_to(&mut plain).await.unwrap();
    sim.inject(Fault::status(503).times(1)).unwrap();
    export()
        .await
        .write_to_async(&mut asynchronous)
        .await
        .unwrap();

    assert!(length > 500 && length == plain.len() as u64);
    assert_eq!(plain, asynchronous);
    assert_eq!(String::from_utf8(plain).unwrap().lines().count(), 25);
}

#[tokio::test]
async fn a_download_cut_short_is_an_error_and_stays_one() {
    let (sim, asm) = start();
    script(&sim, EXPORT, [file(vec![7; 100_000]).cut_after(60_000)]);
    let mut download = asm.managed_device().export_csv().send().await.unwrap();
    while let Ok(chunk) = download.chunk().await {
        assert!(chunk.is_some(), "it ended as if it were whole");
    }
    failure(
        download.write_to(Vec::new()).await,
        ErrorKind::Connection,
        "cut short",
    );
}

#[tokio::test]
async fn a_download_that_stalls_times_out() {
    let server = RawServer::start(|_| "HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\na,b".into());
    let asm = server.builder().timeout(MOMENT * 300).build().unwrap();
    let download = asm.managed_device().export_csv().send().await.unwrap();
    assert_eq!(download.content_length(), Some(9));
    failure(
        download.write_to(Vec::new()).await,
        ErrorKind::Timeout,
        "export/csv",
    );
}

#[tokio::test]
async fn a_writer_that_fails_is_an_error() {
    let (_sim, asm) = start();
    let download = asm.managed_device().export_csv().send().await.unwrap();
    let outcome = download.write_to(&mut [0; 10][..]).await;
    failure(outcome, ErrorKind::Io, "could not write");
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn two_gibibytes_that_look_like_gzip_pass_as_bytes_in_flat_memory() {
    const START: [u8; 3] = [0x1F, 0x8B, 0xFF];
    if !is_alone() {
        let (sim, _) = start();
        let mut mebibyte = START.to_vec();
        mebibyte.resize(1 << 20, 0);
        script(&sim, EXPORT, [file(mebibyte).repeat(2048)]);
        let name = "downloads::two_gibibytes_that_look_like_gzip_pass_as_bytes_in_flat_memory";
        run_alone(name, &variables(sim.url()));
        return;
    }
    let asm = asm_generated::Client::from_env().unwrap();
    let mut download = asm.managed_device().export_csv().send().await.unwrap();
    let first = download.chunk().await.unwrap().unwrap().to_vec();
    let rest = download.write_to(std::io::sink()).await.unwrap();
    assert!(first.starts_with(&START));
    assert_eq!(first.len() as u64 + rest, 2 << 30);
    assert!(peak_memory() < 60, "{} MiB", peak_memory());
}
