//! Files that are sent as a body or in a form.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::task::{Context, Poll};
use std::time::Duration;

use asm_generated::models::IpRange;
use asm_generated::{ErrorKind, Upload, signed};
use tokio::io::{AsyncRead, AsyncReadExt, ReadBuf};

use crate::raw_server::{RawServer, ok};
use crate::support::builder;

#[signed(PUT, "/image", repeatable, body_media_type = "image/*")]
struct Put {
    #[body]
    body: Upload,
}

#[signed(POST, "/album")]
struct Album {
    #[form]
    title: String,
    #[form(style = json)]
    range: Option<IpRange>,
    #[form]
    photos: Vec<Upload>,
}

fn busy_at_first() -> RawServer {
    let count = AtomicUsize::new(0);
    RawServer::start(move |_| match count.fetch_add(1, SeqCst) {
        0 => ok("").replace("200 OK", "503 Service Unavailable"),
        _ => ok(""),
    })
}

#[tokio::test]
async fn a_file_is_sent_whole_in_each_attempt() {
    let content = Vec::from_iter((0..700_000).map(|it: u32| (it % 251) as u8));
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&content).unwrap();
    let server = busy_at_first();
    let asm = server.builder().build().unwrap();
    Put::new(&asm, file.path()).await.unwrap();
    Put::new(&asm, Upload::from_bytes("").media_type("image/png"))
        .await
        .unwrap();

    let heads = server.heads();
    assert!(heads[0].body == content && heads[1].body == content);
    assert!(
        heads[0]
            .text
            .contains("content-type: application/octet-stream\r\n")
    );
    assert!(heads[2].text.contains("content-type: image/png\r\n") && heads[2].body.is_empty());
}

#[tokio::test]
async fn a_reader_is_never_sent_twice() {
    let server = busy_at_first();
    let asm = server.builder().build().unwrap();
    let call = Put::new(&asm, Upload::from_reader(&b"tulip"[..], Some(5)));
    assert_eq!(call.clone().await.unwrap_err().status(), Some(503));
    let error = call.await.unwrap_err();
    assert!(error.to_string().contains("only once"), "{error}");
    assert_eq!(server.heads().len(), 1);
}

#[tokio::test]
async fn an_unreadable_file_or_a_wrong_length_is_never_a_success() {
    let server = RawServer::start(|_| ok(""));
    let asm = server.builder().build().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let longer = AsyncReadExt::chain(&b"tul"[..], &b"ip"[..]);
    for (upload, says) in [
        (
            Upload::from_file(folder.path().join("absent.iso")),
            "absent.iso",
        ),
        (Upload::from_file(folder.path()), "directory"),
        (Upload::from_reader(&b"tulip"[..], Some(9)), "length"),
        (Upload::from_reader(longer, Some(3)), "length"),
    ] {
        let error = Put::new(&asm, upload).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io, "{error}");
        assert!(error.to_string().contains(says), "{error}");
    }
    assert!(server.heads().is_empty());
}

#[tokio::test]
async fn a_form_with_files_is_multipart() {
    let server = RawServer::start(|_| ok(""));
    let asm = server.builder().build().unwrap();
    let photos = [
        Upload::from_bytes("one")
            .file_name("a\"\r\n.png")
            .media_type("image/png"),
        Upload::from_bytes("two"),
    ];
    let call = Album::new(&asm, "Día", photos).range(IpRange::new().with_id("7"));
    call.await.unwrap();

    let head = server.heads().remove(0);
    let header = "content-type: multipart/form-data; boundary=";
    let boundary = head.text.lines().find_map(|it| it.strip_prefix(header));
    let body = String::from_utf8(head.body)
        .unwrap()
        .replace(boundary.unwrap(), "B");
    let expected = "--B\nContent-Disposition: form-data; name=\"title\"\n\nDía\n\
        --B\nContent-Disposition: form-data; name=\"range\"\nContent-Type: application/json\n\n{\"id\":\"7\"}\n\
        --B\nContent-Disposition: form-data; name=\"photos\"; filename=\"a%22%0D%0A.png\"\nContent-Type: image/png\n\none\n\
        --B\nContent-Disposition: form-data; name=\"photos\"; filename=\"photos\"\nContent-Type: application/octet-stream\n\ntwo\n\
        --B--\n";
    assert_eq!(body, expected.replace('\n', "\r\n"));
}

/// Zeros without end, counted.
struct Endless(Arc<AtomicU64>);

impl AsyncRead for Endless {
    fn poll_read(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<std::io::Result<()>> {
        let length = buffer.initialize_unfilled().len();
        buffer.advance(length);
        self.0.fetch_add(length as u64, SeqCst);
        Poll::Ready(Ok(()))
    }
}

#[tokio::test]
async fn an_upload_reads_no_faster_than_the_server_and_times_out_when_it_stalls() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let (mut socket, mut start) = (listener.accept().unwrap().0, vec![0; 4096]);
        socket.read_exact(&mut start).unwrap();
        (socket, String::from_utf8(start).unwrap())
    });
    let asm = builder(&url).api_key("key", "secret").build().unwrap();
    let read = Arc::<AtomicU64>::default();
    let call = Put::new(&asm, Upload::from_reader(Endless(Arc::clone(&read)), None));
    let error = call.timeout(Duration::from_secs(1)).await.unwrap_err();

    assert_eq!(error.kind(), ErrorKind::Timeout, "{error}");
    assert!(
        server
            .join()
            .unwrap()
            .1
            .contains("transfer-encoding: chunked")
    );
    assert!(read.load(SeqCst) < 64 << 20, "{read:?}");
}

#[cfg(unix)]
#[tokio::test]
async fn a_pipe_or_a_device_is_never_sent_twice() {
    let server = busy_at_first();
    let asm = server.builder().build().unwrap();
    let outcome = Put::new(&asm, Upload::from_file("/dev/null")).await;
    assert_eq!(outcome.unwrap_err().status(), Some(503));
}
