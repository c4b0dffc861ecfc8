//! Finds files and turns their bytes into sources, for the grounder and for readers of trees.

use std::io;
use std::path::{Path, PathBuf};

use founded_program::memory::OutOfMemory;
use founded_syntax::{Diagnostic, Source, Warning, decode};
use rustc_hash::FxHashSet;

use crate::error::out_of_memory;

type Read<T> = Result<T, Box<Diagnostic>>;

/// The files that have been read, so that none is read twice.
#[derive(Debug, Default)]
pub struct OpenedFiles(FxHashSet<PathBuf>);

impl OpenedFiles {
    /// Notes that the file is being read. Pipes have no path to go by, and are always new.
    pub fn is_new(&mut self, path: &Path) -> bool {
        let canonical = founded_platform::canonical_file(path);
        canonical.is_none_or(|path| self.0.insert(path))
    }
}

/// The warning for a file that is not new.
pub fn skipped(name: &str) -> Diagnostic {
    let message = format!("{name} has been read already, and is skipped");
    Diagnostic::warning(Warning::FileIncluded, message)
        .in_clingo(format!("warning: already included file:\n  {name}"))
}

pub fn unreadable(name: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {cause}"))
        .in_clingo(format!("error: file could not be opened:\n  {name}"))
}

/// Looks in the working folder, beside the including file, then along `CLINGOPATH`.
pub fn find_include(name: &str, from: &Source) -> PathBuf {
    let mut folders = vec![PathBuf::new()];
    folders.extend(Path::new(&*from.name).parent().map(Path::to_owned));
    let listed = std::env::var_os("CLINGOPATH");
    folders.extend(listed.iter().flat_map(std::env::split_paths));
    let mut paths = folders.iter().map(|folder| folder.join(name));
    let found = paths.find(|path| founded_platform::exists(path));
    found.unwrap_or_else(|| name.into())
}

pub fn read_bytes(path: &Path) -> Read<Vec<u8>> {
    founded_platform::read(path).map_err(|error| {
        let name = path.to_string_lossy();
        Box::new(match error.kind() {
            io::ErrorKind::OutOfMemory => out_of_memory(OutOfMemory),
            io::ErrorKind::NotFound => unreadable(&name, "there is no such file"),
            _ if path.is_dir() => unreadable(&name, "it is a folder"),
            _ => unreadable(&name, error),
        })
    })
}

/// Also tells whether the bytes were taken for Windows-1252, which deserves a warning.
pub fn decoded(name: &str, bytes: Vec<u8>) -> Read<(Source, bool)> {
    let decoded = decode(bytes).map_err(|error| unreadable(name, error))?;
    Ok((source(name, decoded.text)?, decoded.windows_1252))
}

pub fn source(name: &str, text: String) -> Read<Source> {
    Source::new(name, text).ok_or_else(|| {
        let error = Diagnostic::error(format!("{name} is larger than 4 GB"));
        error.hint("split it into several files").into()
    })
}
