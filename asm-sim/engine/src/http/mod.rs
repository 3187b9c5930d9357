//! The HTTP side: TLS, and requests and replies as tests see them.

mod reply;
mod request;
mod tls;

pub use reply::Reply;
pub use request::Request;
pub(crate) use request::pairs;
pub use tls::Certificate;
pub(crate) use tls::self_signed;
