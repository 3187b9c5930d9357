//! What only ASM needs: its logins, its signatures, its policy for replies, and its builder.
//!
//! The rest of the runtime reaches these only through the policies that [`setup`] chooses.

mod builder;
mod client;
mod credentials;
mod error_document;
mod login;
mod signature;

pub use self::builder::{ClientBuilder, builder, builder_from_env};
pub use self::builder::{build_with_login, with_login, with_warnings};
use self::credentials::Credentials;
use crate::builder::Setup;
use crate::transport::{Api, ApiKind, ReplyPolicy};
use crate::wire::Format;

const USER_AGENT: &str = concat!("asm-rust/", env!("CARGO_PKG_VERSION"));

const REPLIES: ReplyPolicy = ReplyPolicy {
    shares_web_server: true,
    never_sends_html: true,
    is_error_document: Some(|text, due, _| error_document::is_error_document(text, due)),
    requires_fit: true,
    total_members: &[
        "totalRecords",
        "totalCount",
        "unpagedSize",
        "total_matching_instances",
    ],
};

/// How ASM's client differs from that of a plain HTTP API.
fn setup(host: &str, api: Api, kinds: &'static [ApiKind]) -> Setup {
    let mut setup = Setup::new(host, api.base_path, Format::Json, USER_AGENT).with_kinds(kinds);
    setup.auth = Credentials::None.into();
    setup.settings.api = api;
    setup.settings.replies = REPLIES;
    setup.settings.follows_redirects = false;
    setup.settings.drops_masks = true;
    setup
}
