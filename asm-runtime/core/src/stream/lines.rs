//! Splits a stream into lines, each of which holds one JSON value.

use bytes::{Buf, Bytes};

use super::framing::{Frame, Framing, Step};
use crate::wire::parse_json;

/// `application/json-seq` puts this before each value.
const RECORD_SEPARATOR: &[u8] = b"\x1E";

#[derive(Default)]
pub(super) struct Lines {
    line: Vec<u8>,
}

impl Lines {
    /// Takes the line that has been collected. A blank one only keeps the connection alive.
    fn frame(&mut self) -> Option<Frame> {
        let line = self
            .line
            .strip_prefix(RECORD_SEPARATOR)
            .unwrap_or(&self.line);
        let data = line.trim_ascii().to_vec();
        self.line.clear();
        (!data.is_empty()).then(|| Frame {
            data,
            ..Frame::default()
        })
    }
}

impl Framing for Lines {
    fn take(&mut self, input: &mut Bytes, limit: usize) -> Step {
        loop {
            let end = memchr::memchr(b'\n', input);
            let piece = input.split_to(end.unwrap_or(input.len()));
            if self.line.len() + piece.len() > limit {
                return Step::TooLarge;
            }
            self.line.extend_from_slice(&piece);
            if end.is_none() {
                return Step::NeedsMore;
            }
            input.advance(1);
            if let Some(frame) = self.frame() {
                return Step::Frame(frame);
            }
        }
    }

    /// The last line need not have a line end, if it is a whole value.
    fn finish(&mut self) -> Result<Option<Frame>, String> {
        match self.frame() {
            Some(frame) if parse_json(&String::from_utf8_lossy(&frame.data)).is_err() => {
                Err("it ends in the middle of a line".to_owned())
            }
            last => Ok(last),
        }
    }
}
