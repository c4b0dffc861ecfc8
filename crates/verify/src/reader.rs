//! The bytes of a proof: a header line, then steps made of a tag and LEB128 numbers.

use std::io::{self, BufRead, BufReader, Read};

use crate::{Error, Fault};

pub(crate) struct Reader<Source> {
    source: BufReader<Source>,
    offset: u64,
    /// Set if the last fault was not the proof's.
    pub failure: Option<io::Error>,
}

impl<Source: Read> Reader<Source> {
    pub fn new(source: Source) -> Result<Self, Error> {
        let mut source = BufReader::with_capacity(1 << 16, source);
        let mut header = Vec::new();
        source.by_ref().take(32).read_until(b'\n', &mut header)?;
        match header
            .strip_prefix(b"founded proof ")
            .and_then(|rest| rest.strip_suffix(b"\n"))
        {
            Some(b"1") => Ok(Self {
                source,
                offset: header.len() as u64,
                failure: None,
            }),
            Some(version) => Err(Error::Version(version.escape_ascii().to_string())),
            None => Err(Error::NotAProof),
        }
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
    fn number(&mut self) -> Result<u64, Fault> {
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
