//! Streams a reply to a file or to standard output.

use std::time::Duration;

use asm_generated::__private::{Call, block_on};
use asm_generated::Download;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::output::Sink;

/// Whoever asks for CSV counts on hidden secrets and harmless cells, which a download cannot give.
pub fn refuse_formatting(options: &Options) -> Result<()> {
    if options.asks_for_format() {
        return Err(Failure::usage(
            "a download is kept as it came, so it cannot go with --output or --columns",
        ));
    }
    Ok(())
}

pub fn run(options: &Options, call: Call, mut sink: Sink) -> Result<()> {
    let mut download = block_on(call.send::<Download>())?;
    // A bar would be torn up by traces, or by the download itself.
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

/// It is drawn only where standard error is a terminal.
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
