//! Opens files and standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use crate::spool::temporary_file;

/// Bytes to be read once, in whatever encoding they were saved.
pub struct Input {
    pub bytes: Box<dyn Read + Send>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A regular file of this length.
    File(u64),
    /// Something that may keep a reader waiting, such as a pipe.
    Stream,
    Keyboard,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Input {
    pub fn open(path: &Path) -> io::Result<Self> {
        if is_stdin(path) {
            let origin = if io::stdin().is_terminal() { Origin::Keyboard } else { Origin::Stream };
            return Ok(Self { bytes: Box::new(io::stdin()), origin });
        }
        // Systems differ on whether a folder fails to open or to read, and in their words for it.
        if path.is_dir() {
            return Err(io::Error::new(
                io::ErrorKind::IsADirectory,
                "this is a folder, not a file",
            ));
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let origin = if metadata.is_file() { Origin::File(metadata.len()) } else { Origin::Stream };
        Ok(Self { bytes: Box::new(file), origin })
    }
}

/// Bytes that can be read many times over: each clone has a position of its own.
#[derive(Clone)]
pub struct RereadableInput {
    file: Arc<Mutex<File>>,
    len: u64,
    position: u64,
}

impl RereadableInput {
    /// Anything but a regular file is first copied to a temporary one.
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = if !is_stdin(path) && path.is_file() {
            File::open(path)?
        } else {
            let (mut input, mut copy) = (Input::open(path)?, temporary_file()?);
            io::copy(&mut input.bytes, &mut copy)?;
            copy
        };
        Ok(Self { len: file.metadata()?.len(), file: Arc::new(Mutex::new(file)), position: 0 })
    }

    pub fn input(&self) -> Input {
        Input { bytes: Box::new(self.clone()), origin: Origin::File(self.len) }
    }
}

impl Read for RereadableInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.position))?;
        let len = file.read(buffer)?;
        self.position += len as u64;
        Ok(len)
    }
}
