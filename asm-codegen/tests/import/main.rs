//! Importing OpenAPI documents. To accept new snapshots, run with `INSTA_UPDATE=always` and read the diff.

mod examples;
mod files;
mod media;
mod names;
mod operations;
mod paging;
mod paging_forms;
mod references;
mod saving;
mod schemas;
mod support;
mod unread;
mod whole;
