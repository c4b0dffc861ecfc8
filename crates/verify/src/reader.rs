//! The bytes of a proof: a first line, then tags and LEB128 numbers.

use std::io::{self, BufRead, BufReader, Read};

use crate::Fault;

pub(crate) struct Reader<Source> {
    source: BufReader<Source>,
    offset: u64,
    /// Set if the last fault was not the proof's.
    pub failure: Option<io::Error>,
}

impl<Source: Read> Reader<Source> {
    pub fn new(source: Source) -> Self {
        Self {
            source: BufReader::with_capacity(1 << 16, source),
            offset: 0,
            failure: None,
        }
    }

    /// With its line break. A long one is cut short.
    pub fn first_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.source.by_ref().take(32).read_until(b'\n', &mut line)?;
        self.offset = line.len() as u64;
        Ok(line)
    }

    pub fn offset(&self) -> u64 {
        self.offset
    }

    pub fn is_at_end(&mut self) -> Result<bool, Fault> {
        Ok(self
            .source
            .fill_buf()
            .map_err(|error| self.failure.insert(error).to_string())?
            .is_empty())
    }

    #[inline]
    pub fn byte(&mut self) -> Result<u8, Fault> {
        if self.source.buffer().is_empty() && self.is_at_end()? {
            return Err("the proof stops before its conclusion".to_owned());
        }
        let byte = self.source.buffer()[0];
        self.source.consume(1);
        self.offset += 1;
        Ok(byte)
    }

    #[inline]
    pub fn number(&mut self) -> Result<u64, Fault> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            if shift == 63 && byte > 1 {
                break;
            }
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err("a number is too long".to_owned())
    }

    /// A number below `count`, which counts things called `name`.
    #[inline]
    pub fn index(&mut self, count: usize, name: &str) -> Result<usize, Fault> {
        let number = self.number()?;
        if number < count as u64 {
            Ok(number as usize)
        } else {
            Err(format!("there is no {name} {number}"))
        }
    }

    pub fn weight(&mut self) -> Result<i128, Fault> {
        let number = self.number()?;
        Ok(i128::from((number >> 1) as i64 ^ -((number & 1) as i64)))
    }

    /// A length and then that many items. A false length runs into the end of the file.
    #[inline]
    pub fn list<Item>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<Item, Fault>,
    ) -> Result<Vec<Item>, Fault> {
        let length = self.number()?;
        let mut items = Vec::with_capacity(length.min(1024) as usize);
        for _ in 0..length {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
