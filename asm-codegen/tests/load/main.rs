//! Reading and checking specs. To accept new snapshots, run with `INSTA_UPDATE=always` and read the diff.

#[macro_use]
mod support;

mod api;
mod folders;
mod kinds;
mod limits;
mod models;
mod operations;
mod recovery;
mod replies;
mod saved;
mod schema;
mod shapes;
mod site;
mod syntax;
mod types;
mod value_limits;
mod waiters;
