//! Streams a reply to a file or to standard output.

use std::time::Duration;

use asm_generated::__private::{Call, block_on};
use asm_generated::Download;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::output::Sink;

/// `--output csv` promises hidden secrets and escaped formulas, but a download is saved unchanged.
pub fn refuse_formatting(options: &Options) -> Result<()> {
    if options.asks_for_format() {
        return Err(Failure::usage(
            "a download is saved unchanged, so --output and --columns cannot be used",
        ));
    }
    Ok(())
}

pub fn run(options: &Options, call: Call, mut sink: Sink) -> Result<()> {
    let mut download = block_on(call.send::<Download>())?;
    // Traces, or a download printed to the terminal, would garble the progress bar.
    let bar = if sink.is_terminal() || options.verbose > 0 {
        ProgressBar::hidden()
    } else {
        bar(download.content_length())
    };
    while let Some(piece) = download.chunk_blocking()? {
        sink.write(piece)?;
        bar.inc(piece.len() as u64);
    }
    sink.finish()
}

/// A progress bar, which is drawn only if standard error is a terminal.
fn bar(size: Option<u64>) -> ProgressBar {
    let template = match size {
        Some(_) => "{wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left",
        None => "{spinner} {bytes}, {bytes_per_sec}",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar = size.map_or_else(ProgressBar::no_length, ProgressBar::new);
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}
