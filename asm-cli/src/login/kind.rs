//! Finds out which kind of appliance a host is.
//!
//! Failed logins lock accounts, so the password goes to one login only. Requests without credentials
//! choose that login, and reads after it choose among the kinds that have it.

use asm_cli_engine::connection::settings::{Auth, Settings};
use asm_cli_engine::described::Described;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_description::{Method, Operation};
use asm_generated::__private::{ApiKind, Call, Expected, Handle, Login, block_on};
use asm_generated::{Client, Error, ErrorKind};

use super::client;

/// Every kind has this list.
const COMMON_READ: &str = "/ManagedDevice?limit=1";

/// `Bearer` if the host shows more sign of that login than of the signed one, which is the default.
pub fn likely_login(settings: &Settings) -> Result<Option<Auth>> {
    let client = client::builder(settings)?.build()?;
    let handle: &Handle = client.as_ref();
    let sign = |login| match send(handle.login_probe(login)).map_err(|error| error.status()) {
        // The route exists, and takes only a POST.
        Err(Some(405)) => 2,
        Err(Some(404)) => 0,
        _ => 1,
    };
    Ok((sign(Login::Bearer) > sign(Login::Signed)).then_some(Auth::Bearer))
}

/// Adds advice to a login that was refused while the kind was not known.
pub fn explain_refusal(kinds: &[ApiKind], error: Error) -> Failure {
    if error.kind() != ErrorKind::Authentication {
        return error.into();
    }
    let names = Vec::from_iter(kinds.iter().map(|kind| kind.name)).join(", ");
    Failure::from(error).advise(format!(
        "no other login or domain was tried, since failed logins can lock the account; \
         if the password is right, pass --kind with one of {names}"
    ))
}

/// The kind that has the login, the domain and the base path that work for `client`, if there is one.
pub fn identify(
    described: &'static Described,
    client: &Client,
    settings: &Settings,
) -> Option<&'static ApiKind> {
    let login = settings.login(described.kinds());
    let handle: &Handle = client.as_ref();
    let has_domain =
        |kind: &&ApiKind| (kind.domain).is_none_or(|own| own.eq_ignore_ascii_case(handle.domain()));
    let kinds = described.kinds().iter().filter(|kind| kind.login == login);
    kinds.filter(has_domain).find(|kind| {
        let call = Call::typed(handle, "GET", COMMON_READ);
        match kind.base_path {
            Some(_) if settings.base_path.is_some() => false,
            Some(own) => answers(call.map(|call| call.under(own))),
            // A signed login is under the base path, so it has shown that already.
            None => {
                (login == Login::Signed || answers(call))
                    && !has_lacked_reads(described, client, kind)
            }
        }
    })
}

/// Whether the host answers every plain read that the kind is not known to have. The kind's warnings
/// would then be wrong, so it is better left unset.
fn has_lacked_reads(described: &'static Described, client: &Client, kind: &ApiKind) -> bool {
    let is_plain_read = |operation: &&Operation| {
        let needs_input = operation.inputs.iter().any(|input| input.required);
        operation.read_only && operation.route.method == Method::Get && !needs_input
    };
    let operations = described.api.calls().map(|(_, operation)| operation);
    let lacked = operations.filter(|operation| kind.lacks(&described.route(operation)));
    let mut reads = lacked.filter(is_plain_read).peekable();
    reads.peek().is_some()
        && reads.all(|read| {
            let path = match read.paging {
                Some(_) => format!(
                    "{}?{}=1",
                    read.route.path(),
                    described.api.conventions.limit
                ),
                None => read.route.path(),
            };
            Call::typed(client.as_ref(), "GET", &path)
                .and_then(send)
                .is_ok()
        })
}

/// A bearer login is outside the base path, so it succeeds even if that is wrong.
pub fn check_base_path(client: &Client) -> Result<()> {
    // Any other error, such as a 403, shows that the API is there.
    match Call::typed(client.as_ref(), "GET", COMMON_READ).and_then(send) {
        Err(error) if error.status() == Some(404) => {
            let advice =
                "the login worked but the API was not found, so check --base-path and --kind";
            Err(Failure::from(error).advise(advice))
        }
        _ => Ok(()),
    }
}

/// A user may be allowed to log in, and not to read this list.
fn answers(call: Result<Call, Error>) -> bool {
    (call.and_then(send)).map_or_else(|error| error.kind() == ErrorKind::Forbidden, |()| true)
}

fn send(call: Call) -> Result<(), Error> {
    block_on(call.fetch_as(Expected::Nothing)).map(drop)
}
