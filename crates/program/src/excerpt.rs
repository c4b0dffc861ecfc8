//! A part of a shared text. Statements quote their source this way, as there may be millions.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

#[derive(Clone)]
pub struct Excerpt {
    whole: Arc<String>,
    bytes: Range<u32>,
}

impl Excerpt {
    pub fn new(whole: Arc<String>, bytes: Range<u32>) -> Self {
        Self { whole, bytes }
    }
}

impl From<&str> for Excerpt {
    fn from(text: &str) -> Self {
        let length = text.len().try_into().expect("a source has at most 4 GB");
        Self::new(Arc::new(text.to_owned()), 0..length)
    }
}

impl Deref for Excerpt {
    type Target = str;

    fn deref(&self) -> &str {
        &self.whole[self.bytes.start as usize..self.bytes.end as usize]
    }
}

impl PartialEq for Excerpt {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Excerpt {}

impl fmt::Debug for Excerpt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, out)
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&**self, out)
    }
}
