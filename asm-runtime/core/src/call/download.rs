//! A reply that is too large, or not meant, to be held in memory.

use std::{fmt, io};

use bytes::Bytes;
use tokio::io::{AsyncWrite, AsyncWriteExt};
use tokio::time::timeout;

use super::{CallFuture, Reply};
use crate::error::{Error, ErrorKind, root_cause};
use crate::transport::{Failure, Response, check_length};

/// A file that is arriving from the server, byte for byte.
///
/// It takes the same memory whatever its size. One that is cut short or stalls is an error, and
/// what was written before that is only a part of the file.
#[must_use = "the file is not read until it is written somewhere"]
pub struct Download {
    reply: Response,
    received: u64,
    chunk: Bytes,
    /// Kept, so that asking again is not answered as if the file had ended.
    failure: Option<Error>,
    /// The client's `max_reply_size`.
    limit: usize,
}

impl Download {
    pub(crate) fn new(reply: Reply) -> Self {
        Self {
            limit: reply.call.settings().max_reply_size,
            reply: reply.response,
            received: 0,
            chunk: Bytes::new(),
            failure: None,
        }
    }

    /// The size of the whole file in bytes, if the server announced it.
    pub fn content_length(&self) -> Option<u64> {
        self.reply.content_length
    }

    /// The media type, if the server named one.
    pub fn content_type(&self) -> Option<&str> {
        self.reply.content_type()
    }

    /// The next piece of the file, or `None` at its end.
    pub async fn chunk(&mut self) -> Result<Option<&[u8]>, Error> {
        let Some(chunk) = self.next_chunk().await? else {
            return Ok(None);
        };
        self.chunk = chunk;
        Ok(Some(&self.chunk))
    }

    pub(crate) async fn next_chunk(&mut self) -> Result<Option<Bytes>, Error> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        // The start of the file was read to judge the reply.
        if !self.reply.body.is_empty() {
            self.received += self.reply.body.len() as u64;
            return Ok(Some(std::mem::take(&mut self.reply.body)));
        }
        let Some(response) = &mut self.reply.arriving else {
            return Ok(None);
        };
        let patience = self.reply.request.timeout;
        let failure = match timeout(patience, response.chunk()).await {
            Ok(Ok(chunk)) => {
                self.received += chunk.as_ref().map_or(0, Bytes::len) as u64;
                return Ok(chunk);
            }
            Ok(Err(error)) => Failure::cut_short(error, self.received),
            Err(_) => Failure::timed_out(patience),
        };
        let error = self.in_call(failure.error);
        Err(self.failure.insert(error).clone())
    }

    /// Reads the rest of the file into memory. It fails if that is more than the client's `max_reply_size`.
    pub fn bytes(mut self) -> CallFuture<Vec<u8>> {
        CallFuture::new(async move {
            let mut bytes = Vec::new();
            while let Some(chunk) = self.next_chunk().await? {
                let length = (bytes.len() + chunk.len()) as u64;
                check_length(length, self.limit).map_err(|failure| self.in_call(failure.error))?;
                bytes.extend_from_slice(&chunk);
            }
            Ok(bytes)
        })
    }

    /// Writes the rest of the file and flushes, and says how many bytes that was.
    ///
    /// The writer is used from the calling task. For one that may stall, such as a socket, use
    /// [`write_to_async`](Self::write_to_async).
    pub async fn write_to(mut self, mut writer: impl io::Write) -> Result<u64, Error> {
        let start = self.received;
        while let Some(chunk) = self.chunk().await? {
            let written = writer.write_all(chunk);
            written.map_err(|error| self.unwritable(error))?;
        }
        writer.flush().map_err(|error| self.unwritable(error))?;
        Ok(self.received - start)
    }

    /// Like [`write_to`](Self::write_to), for one of Tokio's writers.
    pub async fn write_to_async(
        mut self,
        mut writer: impl AsyncWrite + Unpin,
    ) -> Result<u64, Error> {
        let start = self.received;
        while let Some(chunk) = self.chunk().await? {
            let written = writer.write_all(chunk).await;
            written.map_err(|error| self.unwritable(error))?;
        }
        let flushed = writer.flush().await;
        flushed.map_err(|error| self.unwritable(error))?;
        Ok(self.received - start)
    }

    /// Like [`chunk`](Self::chunk), without `await`.
    #[cfg(feature = "blocking")]
    pub fn chunk_blocking(&mut self) -> Result<Option<&[u8]>, Error> {
        crate::blocking::block_on(self.chunk())
    }

    /// Like [`write_to`](Self::write_to), without `await`.
    #[cfg(feature = "blocking")]
    pub fn write_to_blocking(self, writer: impl io::Write) -> Result<u64, Error> {
        crate::blocking::block_on(self.write_to(writer))
    }

    fn unwritable(&self, error: io::Error) -> Error {
        let reason = format!("could not write the download: {}", root_cause(&error));
        self.in_call(Error::new(ErrorKind::Io, reason).with_source(error))
    }

    pub(crate) fn in_call(&self, error: Error) -> Error {
        let call = &self.reply.request;
        error
            .with_reply(self.reply.status.as_u16(), &self.reply.headers)
            .with_outcome_unknown(!call.only_reads())
            .in_call(call.name.clone())
    }
}

impl CallFuture<Download> {
    /// Gives the whole file, as [`Download::bytes`] does: `call.send().bytes().await?`.
    pub fn bytes(self) -> CallFuture<Vec<u8>> {
        CallFuture::new(async move { self.await?.bytes().await })
    }
}

impl fmt::Debug for Download {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Download")
            .field("call", &format_args!("{}", self.reply.request.name))
            .field("content_length", &self.reply.content_length)
            .field("received", &self.received)
            .finish_non_exhaustive()
    }
}
