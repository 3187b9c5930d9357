//! A file that a call sends.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bytes::Bytes;
use tokio::io::{AsyncRead, AsyncReadExt};
use tokio::task::spawn_blocking;

const CHUNK_SIZE: usize = 256 << 10;

type Reader = Pin<Box<dyn AsyncRead + Send>>;

/// A file to send, as a body or in a form. It is streamed, so its size does not affect memory.
///
/// An upload may take any time, and fails if it makes no progress within the call's timeout.
/// A path or a `Vec<u8>` converts into one.
///
/// ```
/// # use asm_runtime_core::Upload;
/// let photo = Upload::from_file("cat.png").media_type("image/png");
/// let note = Upload::from_bytes("Hello").file_name("note.txt");
/// ```
#[derive(Clone)]
#[must_use]
pub struct Upload {
    source: Source,
    file_name: Option<String>,
    media_type: Option<String>,
}

#[derive(Clone)]
enum Source {
    Bytes(Bytes),
    /// The flag is set once an attempt has opened it and found a pipe or a device.
    File(PathBuf, Arc<AtomicBool>),
    /// Empty once an attempt has begun to read it.
    Reader(Arc<Mutex<Option<Reader>>>, Option<u64>),
}

impl Upload {
    /// Sends bytes that are in memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(Source::Bytes(bytes.into().into()))
    }

    /// Sends a file under its own name. Each attempt opens it afresh, but a pipe is sent only once.
    pub fn from_file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self {
            file_name: path.file_name().map(|it| it.to_string_lossy().into_owned()),
            ..Self::new(Source::File(path, Arc::default()))
        }
    }

    /// Sends what a reader gives. It can be read only once, so the call is not retried after that.
    ///
    /// Without a `length` the body is chunked, which some servers refuse.
    pub fn from_reader(reader: impl AsyncRead + Send + 'static, length: Option<u64>) -> Self {
        Self::new(Source::Reader(
            Arc::new(Mutex::new(Some(Box::pin(reader)))),
            length,
        ))
    }

    /// The name that a form gives the file.
    pub fn file_name(mut self, name: impl Into<String>) -> Self {
        self.file_name = Some(name.into());
        self
    }

    /// Its `Content-Type`, in place of the call's own or `application/octet-stream`.
    pub fn media_type(mut self, media_type: impl Into<String>) -> Self {
        self.media_type = Some(media_type.into());
        self
    }

    fn new(source: Source) -> Self {
        Self {
            source,
            file_name: None,
            media_type: None,
        }
    }

    pub(crate) fn stated_file_name(&self) -> Option<&str> {
        self.file_name.as_deref()
    }

    pub(crate) fn stated_media_type(&self) -> Option<&str> {
        self.media_type.as_deref()
    }

    /// Whether it can be read only once, and an attempt has done so.
    pub(super) fn is_spent(&self) -> bool {
        match &self.source {
            Source::Bytes(_) => false,
            Source::File(_, was_piped) => was_piped.load(Ordering::Relaxed),
            Source::Reader(slot, _) => lock(slot).is_none(),
        }
    }

    /// Prepares it for one attempt.
    pub(super) async fn open(&self) -> io::Result<Opened> {
        let (content, length) = match self.source.clone() {
            Source::Bytes(bytes) => (Content::Bytes(bytes.clone()), Some(bytes.len() as u64)),
            _ if self.is_spent() => return Err(spent()),
            Source::Reader(slot, length) => (Content::UnreadReader(slot), length),
            Source::File(path, was_piped) => {
                let (content, length) = spawn_blocking(move || open_file(&path)).await??;
                was_piped.store(length.is_none(), Ordering::Relaxed);
                (content, length)
            }
        };
        Ok(Opened {
            content,
            length,
            upload: self.clone(),
        })
    }
}

fn open_file(path: &Path) -> io::Result<(Content, Option<u64>)> {
    let file = File::open(path)?;
    let facts = file.metadata()?;
    if facts.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    // A pipe or a device has no length.
    Ok((
        Content::File(Arc::new(file)),
        facts.is_file().then_some(facts.len()),
    ))
}

fn spent() -> io::Error {
    io::Error::other("a reader or a pipe can be sent only once")
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An upload that one attempt is reading.
pub(super) struct Opened {
    content: Content,
    /// How many bytes are still due, if that is known.
    pub length: Option<u64>,
    pub upload: Upload,
}

enum Content {
    Bytes(Bytes),
    File(Arc<File>),
    /// It is taken only when the connection is up, so that a failure to connect can be retried.
    UnreadReader(Arc<Mutex<Option<Reader>>>),
    Reader(Reader),
}

impl Opened {
    /// The next piece, which is empty at the end.
    pub async fn read(&mut self) -> io::Result<Bytes> {
        let chunk = self.content.read().await?;
        if let Some(due) = &mut self.length {
            let left = due.checked_sub(chunk.len() as u64);
            *due = left
                .filter(|left| *left == 0 || !chunk.is_empty())
                .ok_or_else(|| io::Error::other("it is not of the length that was announced"))?;
        }
        Ok(chunk)
    }
}

impl Content {
    async fn read(&mut self) -> io::Result<Bytes> {
        if let Self::UnreadReader(slot) = self {
            let reader = lock(slot).take();
            *self = Self::Reader(reader.ok_or_else(spent)?);
        }
        let mut chunk = Vec::new();
        match self {
            Self::Bytes(bytes) => return Ok(bytes.split_to(bytes.len().min(CHUNK_SIZE))),
            Self::UnreadReader(_) => return Err(spent()),
            Self::Reader(reader) => {
                chunk.reserve(CHUNK_SIZE);
                reader.read_buf(&mut chunk).await?;
            }
            Self::File(file) => {
                let file = Arc::clone(file);
                let read = move || {
                    file.take(CHUNK_SIZE as u64)
                        .read_to_end(&mut chunk)
                        .map(|_| chunk)
                };
                chunk = spawn_blocking(read).await??;
            }
        }
        Ok(chunk.into())
    }
}

impl From<Vec<u8>> for Upload {
    fn from(bytes: Vec<u8>) -> Self {
        Self::from_bytes(bytes)
    }
}

impl From<PathBuf> for Upload {
    fn from(path: PathBuf) -> Self {
        Self::from_file(path)
    }
}

impl From<&Path> for Upload {
    fn from(path: &Path) -> Self {
        Self::from_file(path)
    }
}

impl fmt::Debug for Upload {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Source::Bytes(bytes) => write!(formatter, "Upload({} bytes)", bytes.len()),
            Source::File(path, _) => write!(formatter, "Upload({path:?})"),
            Source::Reader(..) => formatter.write_str("Upload(a reader)"),
        }
    }
}
