//! The socket, and the thread that serves it.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::State;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Router};
use hyper::server::conn::http1;
use hyper::service::{Service as _, service_fn};
use hyper_util::rt::TokioIo;
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::{self, Runtime};
use tokio::sync::oneshot;
use tokio_rustls::TlsAcceptor;

use crate::api_error::ApiError;
use crate::error::{Cause, Error};
use crate::http::{Reply, Request};
use crate::layer::Layer;
use crate::service::Service;

const MAX_BODY_BYTES: usize = 256 << 20;

/// A listening socket and the thread that serves it, until dropped.
pub(crate) struct Server {
    addr: SocketAddr,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

/// Marks a response that is never sent: the connection closes instead.
#[derive(Clone)]
struct HangUp;

impl Server {
    pub fn start<L: Layer>(
        port: u16,
        tls: Option<TlsAcceptor>,
        service: Arc<Service<L>>,
    ) -> Result<Self, Error> {
        let (listener, addr) =
            listen(port).map_err(|reason| Error::new(Cause::Listen { port, reason }))?;
        let router = Router::new().fallback(respond::<L>).with_state(service);
        let running =
            spawn(listener, tls, router).map_err(|error| Error::new(Cause::Thread(error)))?;
        let running = Some(running);
        Ok(Self { addr, running })
    }

    pub fn addr(&self) -> SocketAddr {
        self.addr
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            // Joining ensures that the port is closed. If the thread panicked, that was already printed.
            let _ = thread.join();
        }
    }
}

fn listen(port: u16) -> io::Result<(std::net::TcpListener, SocketAddr)> {
    let listener = std::net::TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    listener.set_nonblocking(true)?;
    let addr = listener.local_addr()?;
    Ok((listener, addr))
}

fn spawn(
    listener: std::net::TcpListener,
    tls: Option<TlsAcceptor>,
    router: Router,
) -> io::Result<(oneshot::Sender<()>, JoinHandle<()>)> {
    let (stop, stopped) = oneshot::channel();
    let (report, failure) = std::sync::mpsc::channel();
    // The thread creates and drops the runtime, because dropping one inside an async test panics.
    let run = move || match start_runtime(listener, tls, router) {
        Ok(runtime) => {
            drop(report);
            let _ = runtime.block_on(stopped);
        }
        Err(error) => drop(report.send(error)),
    };
    let thread = thread::Builder::new()
        .name("simulator".to_owned())
        .spawn(run)?;
    failure.recv().map_or(Ok((stop, thread)), Err)
}

fn start_runtime(
    listener: std::net::TcpListener,
    tls: Option<TlsAcceptor>,
    router: Router,
) -> io::Result<Runtime> {
    let runtime = runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let listener = runtime.block_on(async { TcpListener::from_std(listener) })?;
    runtime.spawn(accept(listener, tls, router));
    Ok(runtime)
}

async fn accept(listener: TcpListener, tls: Option<TlsAcceptor>, router: Router) {
    loop {
        match listener.accept().await {
            Ok((socket, _)) => drop(tokio::spawn(connect(socket, tls.clone(), router.clone()))),
            // Out of file descriptors, most likely: wait for some to close.
            Err(_) => tokio::time::sleep(Duration::from_millis(50)).await,
        }
    }
}

async fn connect(socket: TcpStream, tls: Option<TlsAcceptor>, router: Router) -> io::Result<()> {
    socket.set_nodelay(true)?;
    match tls {
        Some(tls) => serve_http(tls.accept(socket).await?, router).await,
        None => serve_http(socket, router).await,
    }
}

/// Serves one connection. `axum::serve` would do, but gives a handler no way to hang up.
async fn serve_http(socket: impl AsyncRead + AsyncWrite + Unpin, router: Router) -> io::Result<()> {
    let router = TowerToHyperService::new(router);
    let service = service_fn(move |request| {
        let response = router.call(request);
        async move {
            let Ok(response) = response.await;
            match response.extensions().get::<HangUp>() {
                Some(HangUp) => Err(io::Error::from(io::ErrorKind::ConnectionAborted)),
                None => Ok(response),
            }
        }
    });
    let connection = http1::Builder::new().serve_connection(TokioIo::new(socket), service);
    connection.await.map_err(io::Error::other)
}

async fn respond<L: Layer>(
    State(service): State<Arc<Service<L>>>,
    sent: axum::extract::Request,
) -> Response {
    let (head, body) = sent.into_parts();
    let reply = match axum::body::to_bytes(body, MAX_BODY_BYTES).await {
        Ok(body) => {
            let (request, service) = (Request::new(&head, body), Arc::clone(&service));
            // A separate task keeps running if the client disconnects, as a real server would.
            let task = tokio::spawn(async move { service.answer(request).await });
            let crashed = |error| Some(Reply::new(500).body("text/plain", format!("{error}")));
            task.await.unwrap_or_else(crashed)
        }
        Err(error) => {
            let error = ApiError::violates_spec(400, format!("The body cannot be read: {error}"));
            let request = Request::new(&head, Bytes::new());
            Some(service.with_error_body(Reply::from_error(error), &request))
        }
    };
    match reply {
        Some(reply) => reply.into_response(service.now()),
        None => Extension(HangUp).into_response(),
    }
}
