//! Opens a file and tells source from the ground formats by its first words.

use std::io::{self, Cursor, Read};
use std::path::Path;

const SNIFFED: usize = 256;

pub type Stream = Box<dyn Read + Send>;

pub enum Input {
    /// Source that the grounder can open again by its path.
    SourceFile,
    /// Source from a pipe.
    Source(Vec<u8>),
    /// Ground programs can be huge, so they are streamed.
    Aspif(Stream),
    Smodels(Stream),
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn open(path: &Path) -> io::Result<Input> {
    let (mut stream, regular): (Stream, _) = if is_standard_input(path) {
        (Box::new(founded_platform::stdin()), false)
    } else {
        founded_platform::open(path)?
    };
    let mut bytes = Vec::new();
    stream
        .by_ref()
        .take(SNIFFED as u64)
        .read_to_end(&mut bytes)?;
    // After a short read the input has ended, and a terminal would wait for a second end.
    if bytes.len() < SNIFFED {
        stream = Box::new(io::empty());
    }
    let start = founded_syntax::decode(bytes.clone())
        .map_or_else(|_| String::new(), |decoded| decoded.text);
    let Some(format) = ground_format(&start) else {
        if regular {
            return Ok(Input::SourceFile);
        }
        stream.read_to_end(&mut bytes)?;
        return Ok(Input::Source(bytes));
    };
    if bytes.contains(&0) {
        stream.read_to_end(&mut bytes)?;
        let decoded =
            founded_syntax::decode(bytes).map_err(|error| io::Error::other(error.to_string()))?;
        return Ok(format(Box::new(Cursor::new(decoded.text))));
    }
    let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    Ok(format(Box::new(
        Cursor::new(unmarked.to_vec()).chain(stream),
    )))
}

pub(crate) fn is_aspif(text: &str) -> bool {
    text.starts_with("asp ") && ground_format(text).is_some()
}

/// No source starts with two numbers, or with `asp` and a number.
fn ground_format(start: &str) -> Option<fn(Stream) -> Input> {
    let mut words = start.split_whitespace();
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let first = words.next()?;
    match words.next().is_some_and(is_number) {
        true if first == "asp" => Some(Input::Aspif),
        true if is_number(first) => Some(Input::Smodels),
        _ => None,
    }
}
