//! Writes a file so that it is either as it was or whole.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// A link is followed. A device or a pipe, which renaming would replace, is written in place.
pub fn replace(path: &Path, mut contents: impl Read) -> io::Result<()> {
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return io::copy(&mut contents, &mut File::create(path)?).map(drop);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut draft =
        tempfile::Builder::new().make_in(folder(&target), |path| File::create_new(path))?;
    io::copy(&mut contents, draft.as_file_mut())?;
    draft.persist(target)?;
    Ok(())
}
