//! Buffered text output that formats numbers without `fmt`, which would dominate the time.

use std::io::{self, Write};

const BUFFER: usize = 1 << 16;

pub struct Sink<W> {
    out: W,
    buffer: Vec<u8>,
}

impl<W: Write> Sink<W> {
    pub fn new(out: W) -> Self {
        Self {
            out,
            buffer: Vec::new(),
        }
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.buffer.extend_from_slice(text.as_bytes());
        self
    }

    #[inline]
    pub fn number(&mut self, value: i64) -> &mut Self {
        self.text(itoa::Buffer::new().format(value))
    }

    /// A space and a number.
    #[inline]
    pub fn field(&mut self, value: i64) -> &mut Self {
        self.text(" ").number(value)
    }

    /// The length, then the values, as fields.
    #[inline]
    pub fn list(&mut self, values: impl ExactSizeIterator<Item = i64>) -> &mut Self {
        self.field(values.len() as i64);
        values.fold(self, Self::field)
    }

    #[inline]
    pub fn end_line(&mut self) -> io::Result<()> {
        self.buffer.push(b'\n');
        if self.buffer.len() >= BUFFER {
            self.flush()?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        self.out.flush()
    }
}
