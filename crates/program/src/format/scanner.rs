//! Numbers and words from a stream of lines, in constant memory.

use std::io::{ErrorKind, Read};
use std::ops::RangeInclusive;

use super::ReadError;
use crate::{Cancel, from_windows_1252};

const BUFFER: usize = 1 << 16;

pub struct Scanner<R> {
    input: R,
    buffer: Vec<u8>,
    position: usize,
    line: u64,
    cancel: Cancel,
    /// Some text was not UTF-8.
    pub met_windows_1252: bool,
}

impl<R: Read> Scanner<R> {
    pub fn new(input: R, cancel: Cancel) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            position: 0,
            line: 1,
            cancel,
            met_windows_1252: false,
        }
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    #[cold]
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::Malformed {
            line: self.line,
            cause: cause.into(),
        }
    }

    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>, ReadError> {
        match self.buffer.get(self.position) {
            Some(&byte) => Ok(Some(byte)),
            None => self.refill(),
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<Option<u8>, ReadError> {
        self.buffer.resize(BUFFER, 0);
        self.position = 0;
        loop {
            if self.cancel.is_raised() {
                return Err(ReadError::Cancelled);
            }
            match self.input.read(&mut self.buffer) {
                Ok(length) => {
                    self.buffer.truncate(length);
                    return Ok(self.buffer.first().copied());
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// The next byte that is not a space or a tab.
    #[inline]
    fn skip_blanks(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            match self.peek()? {
                Some(b' ' | b'\t') => self.position += 1,
                Some(0xc2) => self.skip_non_breaking_space()?,
                other => return Ok(other),
            }
        }
    }

    #[cold]
    fn skip_non_breaking_space(&mut self) -> Result<(), ReadError> {
        self.position += 1;
        if self.peek()? != Some(0xa0) {
            return Err(self.unexpected("a space", Some(0xc2)));
        }
        self.position += 1;
        Ok(())
    }

    #[cold]
    fn unexpected(&self, wanted: &str, found: Option<u8>) -> ReadError {
        let found = match found {
            None => "the end of the input; is it cut short?".to_owned(),
            Some(b'\n' | b'\r') => "the end of the line".to_owned(),
            Some(byte) => format!("`{}`", byte.escape_ascii()),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    #[inline(always)]
    pub fn integer(&mut self, what: &str) -> Result<i64, ReadError> {
        match self.short_integer() {
            Some(value) => Ok(value),
            None => self.any_integer(what),
        }
    }

    /// Up to seven digits after one space at most. They are read as one word, as a loop over them
    /// would end at a mispredicted branch.
    #[inline(always)]
    fn short_integer(&mut self) -> Option<i64> {
        const BYTES: u64 = u64::MAX / 0xff;
        let window: &[u8; 10] = self
            .buffer
            .as_slice()
            .split_at_checked(self.position)?
            .1
            .first_chunk()?;
        let blanks = usize::from(window[0] == b' ');
        let is_negative = window[blanks] == b'-';
        let start = blanks + usize::from(is_negative);
        let word = u64::from_le_bytes(*window.split_at(start).1.first_chunk()?) ^ (0x30 * BYTES);
        // The top bit of each byte above 9.
        let others = (word | word.wrapping_add(0x76 * BYTES)) & (0x80 * BYTES);
        let digits = others.trailing_zeros() as usize / 8;
        if digits == 0 || digits == 8 {
            return None;
        }
        self.position += start + digits;
        // Neighbours merge into numbers of two, four and eight digits.
        let mut value = word << (64 - 8 * digits);
        value = (value * 10 + (value >> 8)) & 0x00ff_00ff_00ff_00ff;
        value = (value * 100 + (value >> 16)) & 0x0000_ffff_0000_ffff;
        let value = ((value * 10_000 + (value >> 32)) & 0xffff_ffff) as i64;
        Some(if is_negative { -value } else { value })
    }

    #[inline(never)]
    fn any_integer(&mut self, what: &str) -> Result<i64, ReadError> {
        let negative = self.skip_blanks()? == Some(b'-');
        self.position += usize::from(negative);
        let mut next = self.peek()?;
        if !matches!(next, Some(b'0'..=b'9')) {
            return Err(self.unexpected(what, next));
        }
        let mut value: i64 = 0;
        while let Some(digit @ b'0'..=b'9') = next {
            let digit = i64::from(digit - b'0');
            let shifted = value.checked_mul(10);
            value = shifted
                .and_then(|value| value.checked_add(if negative { -digit } else { digit }))
                .ok_or_else(|| self.error(format!("{what} does not fit in 64 bits")))?;
            self.position += 1;
            next = self.peek()?;
        }
        Ok(value)
    }

    #[inline(always)]
    pub fn within(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64, ReadError> {
        let value = self.integer(what)?;
        if !range.contains(&value) {
            return Err(self.out_of_range(what, value));
        }
        Ok(value)
    }

    #[cold]
    fn out_of_range(&self, what: &str, value: i64) -> ReadError {
        self.error(format!("expected {what}, found {value}"))
    }

    /// A length. It is only a claim, so nothing may be allocated for it in advance.
    #[inline(always)]
    pub fn count(&mut self, what: &str) -> Result<usize, ReadError> {
        Ok(self.within(what, 0..=1 << 30)? as usize)
    }

    /// One space, then `length` bytes. If an editor has saved the file as Windows-1252, the length
    /// still counts those of UTF-8.
    pub fn text(&mut self, length: usize) -> Result<String, ReadError> {
        let mut bytes = Vec::new();
        match self.peek()? {
            Some(b' ' | b'\t') => self.position += 1,
            Some(0xc2) => self.skip_non_breaking_space()?,
            other => return Err(self.unexpected("a space and the name", other)),
        }
        if let Some(name) = self.buffer[self.position..].get(..length)
            && name.is_ascii()
            && !name.contains(&b'\n')
        {
            self.position += length;
            return Ok(self.decode(name.to_vec()));
        }
        let mut recoded_length = 0;
        while bytes.len() < length {
            let Some(byte) = self.peek()? else {
                return Err(self.unexpected("the rest of the name", None));
            };
            if recoded_length == length && byte == b' ' && is_whole_recoded_name(&bytes) {
                break;
            }
            recoded_length += from_windows_1252(&[byte])
                .map(char::len_utf8)
                .sum::<usize>();
            self.position += 1;
            self.line += u64::from(byte == b'\n');
            bytes.push(byte);
        }
        Ok(self.decode(bytes))
    }

    /// What is left of the line, without the blanks around it.
    pub fn line_bytes(&mut self) -> Result<Vec<u8>, ReadError> {
        let mut bytes = Vec::new();
        while let Some(byte) = self.peek()?.filter(|byte| !b"\r\n".contains(byte)) {
            bytes.push(byte);
            self.position += 1;
            // Not `skip_blanks`: other characters start with a non-breaking space's first byte.
            if matches!(bytes[..], [b' ' | b'\t'] | [0xc2, 0xa0]) {
                bytes.clear();
            }
        }
        bytes.truncate(bytes.trim_ascii_end().len());
        Ok(bytes)
    }

    pub fn rest_of_line(&mut self) -> Result<String, ReadError> {
        let bytes = self.line_bytes()?;
        Ok(self.decode(bytes))
    }

    fn decode(&mut self, bytes: Vec<u8>) -> String {
        String::from_utf8(bytes).unwrap_or_else(|error| {
            self.met_windows_1252 = true;
            from_windows_1252(error.as_bytes()).collect()
        })
    }

    /// Ends a line and skips any empty ones after it.
    #[inline]
    pub fn end_line(&mut self) -> Result<(), ReadError> {
        if let [b'\n', b'0'..=b'9', ..] = self.buffer[self.position..] {
            self.position += 1;
            self.line += 1;
            return Ok(());
        }
        self.expect_line_end()?;
        self.at_end().map(drop)
    }

    /// Reads no further than the line break, for which a live producer may still be waiting.
    #[inline]
    pub fn expect_line_end(&mut self) -> Result<(), ReadError> {
        match self.skip_blanks()? {
            None | Some(b'\n' | b'\r') => Ok(()),
            other => Err(self.unexpected("the end of the line", other)),
        }
    }

    /// Skips white space, and tells whether the input ends there.
    #[inline]
    pub fn at_end(&mut self) -> Result<bool, ReadError> {
        loop {
            match self.skip_blanks()? {
                Some(b'\n') => self.position += 1,
                Some(b'\r') => {
                    self.position += 1;
                    self.position += usize::from(self.peek()? == Some(b'\n'));
                }
                other => return Ok(other.is_none()),
            }
            self.line += 1;
        }
    }
}

/// A name has blanks only inside its strings.
fn is_whole_recoded_name(bytes: &[u8]) -> bool {
    let quotes = bytes.iter().filter(|&&byte| byte == b'"').count();
    str::from_utf8(bytes).is_err() && quotes % 2 == 0
}
