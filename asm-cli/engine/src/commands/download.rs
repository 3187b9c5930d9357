//! Streams a reply to a file or to standard output.

use std::time::Duration;

use asm_runtime::__private::wire::Body;
use asm_runtime::__private::{Call, block_on, hide_labelled};
use asm_runtime::Download;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Context;
use crate::output::{Secrets, Sink};
use crate::terminal::failure::{Exit, Failure, Result};

const MAX_SEARCHED_BYTES: usize = 64 << 20;

/// `--output csv` promises hidden secrets and escaped formulas, but a download is saved unchanged.
pub fn refuse_formatting(context: &Context) -> Result<()> {
    if context.options.asks_for_format() {
        return Err(Failure::usage(
            "a download is saved unchanged, so --output and --columns cannot be used",
        ));
    }
    Ok(())
}

pub fn run(context: &Context, call: Call, mut sink: Sink) -> Result<()> {
    let hides_secrets = !sink.is_file() && context.secrets()? == Secrets::Hidden;
    let mut download = block_on(call.send::<Download>())?;
    if hides_secrets {
        sink.write(&without_secrets(download)?)?;
        return sink.finish();
    }
    // Traces, or a download printed to the terminal, would garble the progress bar.
    let bar = if sink.is_terminal() || context.options.verbose > 0 {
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

/// The whole download, if it shows no secret. It is never altered, because it may be a backup.
fn without_secrets(mut download: Download) -> Result<Vec<u8>> {
    let refusal = |why| {
        let advice = "write it to a file with --save, or pass --hide-secrets=false";
        Failure::new(Exit::Other, format!("the download {why}; {advice}"))
    };
    let mut bytes = Vec::new();
    while let Some(piece) = download.chunk_blocking()? {
        bytes.extend_from_slice(piece);
        if bytes.len() > MAX_SEARCHED_BYTES {
            return Err(refusal("is too large to be searched for secrets"));
        }
    }
    let text = Body::new(&bytes)
        .content_type(download.content_type())
        .text();
    if text.is_ok_and(|text| hide_labelled(&text) != text) {
        return Err(refusal("holds a secret"));
    }
    Ok(bytes)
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
