//! The HTTP side: the socket, TLS, and requests and replies as tests see them.

mod reply;
mod request;
mod server;
mod tls;

pub use reply::Reply;
pub use request::Request;
pub(crate) use server::Server;
pub use tls::Certificate;
pub(crate) use tls::self_signed;
