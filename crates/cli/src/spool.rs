//! Holds output back until it is known to be wanted, in bounded memory.

use std::fs::File;
use std::io::{self, Seek, Write};

pub const MEMORY_BYTES: usize = 1 << 20;

/// Text in memory, after whatever has overflowed to a temporary file.
#[derive(Debug, Default)]
pub struct Spool {
    overflow: Option<File>,
    memory: Vec<u8>,
    len: u64,
}

impl Spool {
    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn copy_to(self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(mut file) = self.overflow {
            file.rewind()?;
            io::copy(&mut io::BufReader::with_capacity(64 * 1024, file), out)?;
        }
        out.write_all(&self.memory)
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.memory.len() + bytes.len() > MEMORY_BYTES {
            let file = match &mut self.overflow {
                Some(file) => file,
                none => none.insert(temporary_file()?),
            };
            file.write_all(&self.memory)
                .and_then(|()| file.write_all(bytes))
                .map_err(name_temporary_folder)?;
            self.memory.clear();
        } else {
            self.memory.extend_from_slice(bytes);
        }
        self.len += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A file that the system removes however the process ends.
pub fn temporary_file() -> io::Result<File> {
    tempfile::tempfile().map_err(name_temporary_folder)
}

/// Names the temporary folder in the error, since the user never chose this file.
fn name_temporary_folder(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::other(format!("cannot use a temporary file in {}: {error}", folder.display()))
}
