//! What a generated client runs on: transport, authentication, paging and JSON.
//!
//! ASM's login, XML and legacy encodings are the features `asm`, `xml` and `legacy-encodings`.
//! `asm-runtime` is this crate with all three. Depend on a generated crate, which re-exports
//! everything here.

#[cfg(feature = "asm")]
mod asm;
mod auth;
#[cfg(feature = "blocking")]
mod blocking;
mod builder;
mod by_name;
mod call;
mod change;
mod error;
mod item_macros;
mod macros;
mod message;
mod model;
mod model_file;
mod nearest;
mod output_file;
mod paging;
mod redact;
mod sort;
#[cfg(feature = "streams")]
mod stream;
mod task;
mod transport;
mod untyped_body;
mod wait;
// A few methods and fields serve only XML or ASM. A build with those parts finds any real dead code.
#[cfg_attr(not(feature = "asm"), expect(dead_code))]
mod wire;

pub use asm_macros::paginated;
/// Declares a call that the client lacks.
///
/// ```no_run
/// # extern crate asm_runtime_core as asm_generated;
/// # pub struct Client(asm_generated::__private::Handle);
/// # impl AsRef<asm_generated::__private::Handle> for Client {
/// #     fn as_ref(&self) -> &asm_generated::__private::Handle { &self.0 }
/// # }
/// # use asm_generated as my_client;
/// use my_client::{Value, signed};
///
/// #[signed(GET, "/Rack/{id}", returns = Value, repeatable, crate = my_client)]
/// struct GetRack {
///     #[path] id: String,
///     #[query] full: Option<bool>,
/// }
///
/// # async fn example(client: Client) -> Result<(), my_client::Error> {
/// let rack = GetRack::new(&client, "7").full(true).send().await?;
/// # Ok(())
/// # }
/// # fn main() {}
/// ```
///
pub use asm_macros::signed;

#[cfg(feature = "asm")]
pub use crate::asm::ClientBuilder;
pub use crate::call::{CallFuture, Download, Filter, ReplyHead, Sort};
pub use crate::error::{Error, ErrorKind, FailedPart};
pub use crate::message::Message;
pub use crate::model::Model;
#[cfg(feature = "chained-pages")]
pub use crate::paging::ChainedPage;
#[cfg(feature = "blocking")]
pub use crate::paging::ItemIter;
pub use crate::paging::{ItemStream, Page};
pub use crate::transport::Attempt;
#[cfg(feature = "uploads")]
pub use crate::transport::Upload;
pub use crate::wait::{Progress, Waiter};
pub use crate::wire::{DateTime, Format, Mismatch, Secret, Unlisted, Value};
/// The date and time library that [`DateTime`] converts to and from.
pub use jiff;

/// What hooks see, and the types of a transport of your own.
pub mod hooks {
    pub use crate::error::BoxError;
    pub use crate::transport::Exchange;
    #[doc(no_inline)]
    pub use http::{Request, Response};
    #[doc(no_inline)]
    pub use reqwest::Body;
}

/// Ways to get a bearer token that expires.
pub mod logins {
    #[cfg(feature = "oauth")]
    pub use crate::auth::oauth::OAuth;
    pub use crate::auth::token_source::Token;
}

/// Replies that arrive piece by piece: server-sent events, and JSON lines.
#[cfg(feature = "streams")]
pub mod streaming {
    pub use crate::stream::{Event, ReplyStream};
}

/// The types of fields and parameters that the standard library lacks.
pub mod values {
    #[cfg(feature = "decimal")]
    pub use crate::wire::DecimalString;
    pub use crate::wire::{Base64, Patch};
    #[doc(no_inline)]
    pub use jiff::civil::Date;
    #[cfg(feature = "decimal")]
    #[doc(no_inline)]
    pub use rust_decimal::Decimal;
    #[cfg(feature = "uuid")]
    #[doc(no_inline)]
    pub use uuid::Uuid;
}

/// For generated code, the macros and the `asm` command. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::__wire_wrapper as wrapper;
    pub use crate::auth::KeyPlace;
    #[cfg(feature = "oauth")]
    pub use crate::auth::oauth::TokenUrls;
    pub use crate::builder::{Environment, Setup};
    pub use crate::by_name::{Fetch, NameRule, erased, listed_id, listed_item};
    pub use crate::call::{Call, Handle, Location, ParameterStyle, Preview, Reply, Returned};
    pub use crate::change::{Observer, Original, make_editable};
    pub use crate::error::{invalid_input, not_found};
    pub use crate::macros::gates::*;
    pub use crate::model::documented_body;
    pub use crate::nearest::nearest;
    pub use crate::output_file::OutputFile;
    #[cfg(feature = "chained-pages")]
    pub use crate::paging::Chain;
    pub use crate::paging::collect;
    pub use crate::redact::hide_labelled;
    pub use crate::redact::printable;
    pub use crate::transport::{Api, ApiKind, Expected, Hook, Login, Route, env_variable};
    pub use crate::transport::{OwnTransport, ReplyHook};
    pub use crate::wait::refuse_interruption;
    pub use crate::wait::{AcceptedRule, AnyWaitRule, FollowUp, PartsRule, ReasonRule, WaitRule};
    pub use crate::wait::{CustomJob, Observation, Verdict, wait_for};
    pub use crate::wait::{
        finished_item, item_if_kept, send_and_wait, wait_in_turns, wait_on, waiter_name,
        without_result,
    };
    pub use crate::wire::{EnumTable, EnumValue, Evidence, Property, Table, UnionTable};
    pub use crate::wire::{Extras, OneOfKind, OneOfTable, Record, boxed};
    pub use crate::{__builder_options as builder_options, __login_methods as login_methods};
    pub use crate::{
        __change as change, __client_and_builder as client_and_builder,
        __find_by_name as find_by_name, __setter as setter,
    };
    #[cfg(feature = "asm")]
    pub use crate::{
        __client as client,
        asm::{build_with_login, builder, builder_from_env, with_login, with_warnings},
    };
    pub use crate::{
        __columns as columns, __paging_methods as paging_methods, __send_methods as send_methods,
    };
    pub use crate::{__wire_integer_enum as integer_enum, __wire_one_of as one_of};
    pub use crate::{__wire_model as model, __wire_open_enum as open_enum, __wire_union as union};
    #[cfg(feature = "blocking")]
    pub use crate::{blocking::block_on, paging::iterate};
    pub use bytes::Bytes;
    pub use fastrand::u128 as random_u128;
    pub use http_body::Body as HttpBody;
    pub use reqwest;
    pub use tower_service::Service;

    /// Makes an empty value of a compiled model. A reference to it is a [`wire::Factory`].
    pub type Factory = fn() -> Box<dyn Record>;

    /// The codecs, and access to a model by its table.
    pub mod wire {
        pub use crate::wire::*;
    }

    /// Ends a message about an unknown name. It is empty if no known name is similar.
    pub fn nearest_hint<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
        nearest(name, known).map_or(String::new(), |it| format!("; the nearest is {it:?}"))
    }

    /// The payload of an enum value or a column that is not listed.
    pub fn unlisted(word: &str) -> crate::Unlisted {
        crate::Unlisted::new(word)
    }
}
