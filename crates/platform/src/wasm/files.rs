//! The files that the host was given with the job. It has standard input under the name `-`.

use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};

use super::host;

/// Without `.`, and without `..` where it has a folder to leave. There are no links.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            other => normal.push(other),
        }
    }
    normal
}

fn size(name: &str) -> Option<usize> {
    // SAFETY: the pointer and the length are those of one string.
    let size = unsafe { host::file_size(name.as_ptr(), name.len()) };
    size.try_into().ok()
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let path = normal(path);
    let name = path.to_string_lossy();
    let missing = || io::Error::new(io::ErrorKind::NotFound, "there is no such file");
    let mut contents = vec![0; size(&name).ok_or_else(missing)?];
    // SAFETY: as in `size`, and the contents have the length that the host gave.
    unsafe { host::read_file(name.as_ptr(), name.len(), contents.as_mut_ptr()) };
    Ok(contents)
}

pub fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, bool)> {
    Ok((Box::new(Cursor::new(read(path)?)), true))
}

pub fn stdin() -> impl Read + Send {
    Cursor::new(read(Path::new("-")).unwrap_or_default())
}

pub fn exists(path: &Path) -> bool {
    canonical_file(path).is_some()
}

pub fn canonical_file(path: &Path) -> Option<PathBuf> {
    Some(normal(path)).filter(|path| size(&path.to_string_lossy()).is_some())
}
