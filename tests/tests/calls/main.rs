//! Calls over real sockets, judged by what the server received.

mod appliances;
mod base_path;
mod basics;
mod blocking;
mod conveniences;
mod downloads;
mod end_to_end;
mod environment;
mod errors;
mod false_success;
mod inputs;
mod jobs;
mod kinds;
mod login;
#[path = "../wire/meaning.rs"]
mod meaning;
mod other_apis;
mod own_calls;
mod paging;
mod raw_server;
mod request_shapes;
mod retries;
mod secrets;
mod storm;
mod support;
mod tls;
mod uploads;
mod waiters;
mod whole_lists;
