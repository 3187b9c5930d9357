//! The flags that all paged, waiting or downloading operations share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use crate::connection::settings::Time;

pub(super) const BODY: &str = "body";
pub(super) const FILTER: &str = "filter";
pub(super) const SETTLING_TIME: &str = "settling-time";
pub(super) const SORT: &str = "sort";
pub(super) const WAIT: &str = "wait";

#[derive(Args, Clone, Copy, Default)]
pub(super) struct Slicing {
    /// Stop after this many items [default: all]
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// Skip this many items
    #[arg(long, value_name = "N")]
    pub offset: Option<usize>,
}

impl Slicing {
    pub fn is_whole(self) -> bool {
        self.limit.is_none() && self.offset.is_none()
    }
}

#[derive(Args)]
pub(super) struct Paging {
    /// How many items to ask for at a time
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub page_size: Option<NonZeroUsize>,
    /// How many pages to request in advance
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub prefetch: Option<usize>,
}

#[derive(Args)]
pub(super) struct Waiting {
    /// How long to wait in total, such as 30m or 2h
    #[arg(long, value_name = "TIME")]
    pub deadline: Option<Time>,
    /// The pause between polls [default: 5s]
    #[arg(long, value_name = "TIME")]
    pub interval: Option<Time>,
}

#[derive(Args)]
#[expect(
    missing_docs,
    reason = "clap would print the docs as the command's own"
)]
pub struct Times {
    #[command(flatten)]
    pub(super) waiting: Waiting,
    /// How long the job may show no sign of running, before the outcome is unknown
    #[arg(long, value_name = "TIME")]
    pub settling_time: Option<Time>,
}

#[derive(Args)]
#[command(
    mut_arg("deadline", |arg| arg.requires(WAIT)),
    mut_arg("interval", |arg| arg.requires(WAIT)),
    mut_arg("settling_time", |arg| arg.requires(WAIT))
)]
#[expect(
    missing_docs,
    reason = "clap would print the docs as the command's own"
)]
pub struct Following {
    /// Wait for the job to end, and show its progress
    #[arg(long)]
    pub wait: bool,
    #[command(flatten)]
    pub times: Times,
}

#[derive(Args)]
pub(super) struct Saving {
    /// Write to this file, which is created only when the download is complete
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
}
