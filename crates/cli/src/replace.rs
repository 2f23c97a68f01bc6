//! Replaces a file in one step, or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file as it was before it was read.
pub struct Original {
    /// With links resolved, since a rename would replace the link and not its target.
    path: PathBuf,
    metadata: Metadata,
}

/// The new text, in a file beside the original that is removed unless it is committed.
pub struct Replacement {
    original: Original,
    file: BufWriter<NamedTempFile>,
}

impl Original {
    pub fn find(path: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other("only a regular file can be replaced"));
        }
        Ok(Self { path: fs::canonicalize(path)?, metadata })
    }

    pub fn start_replacement(self) -> io::Result<Replacement> {
        if self.metadata.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        if has_hard_links(&self.metadata) {
            return Err(io::Error::other("replacing the file would part it from its hard links"));
        }
        // A rename needs only permission to write to the folder, so check the file's own here.
        File::options().write(true).open(&self.path)?;
        let folder = self.path.parent().unwrap_or(&self.path);
        let file = tempfile::Builder::new().prefix(".stackjson-").tempfile_in(folder)?;
        Ok(Replacement { original: self, file: BufWriter::new(file) })
    }

    fn has_changed(&self) -> io::Result<bool> {
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        Ok(stamp(&fs::metadata(&self.path)?) != stamp(&self.metadata))
    }
}

impl Replacement {
    pub fn out(&mut self) -> &mut dyn Write {
        &mut self.file
    }

    pub fn commit(self) -> io::Result<()> {
        let Self { original, file } = self;
        let file = file.into_inner().map_err(io::IntoInnerError::into_error)?;
        // In this order, since a change of owner clears the set-user-ID bit.
        copy_owner(&original.metadata, file.as_file())?;
        file.as_file().set_permissions(original.metadata.permissions())?;
        // Otherwise a crash could leave the name on a file whose text never reached the disk.
        file.as_file().sync_all()?;
        if original.has_changed()? {
            return Err(io::Error::other("the file changed while it was being formatted"));
        }
        file.persist(&original.path)?;
        Ok(())
    }
}

#[cfg(unix)]
fn has_hard_links(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn has_hard_links(_: &Metadata) -> bool {
    false
}

#[cfg(unix)]
fn copy_owner(from: &Metadata, to: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let present = to.metadata()?;
    if (present.uid(), present.gid()) == (from.uid(), from.gid()) {
        return Ok(());
    }
    fchown(to, Some(from.uid()), Some(from.gid()))
        .map_err(|error| io::Error::other(format!("cannot keep the file's owner: {error}")))
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}
