//! What comes before a proof's steps: the version and, from version 2, what the proof is about.

use std::io::{self, Read, Write};

use founded_program::Program;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib;

use crate::carried::{Encoder, decode, encode};
use crate::reader::Reader;
use crate::{Error, Fault, check_provable, expand_formulas, require};

/// Higher levels take several times as long, and gain little.
const COMPRESSION_LEVEL: u8 = 2;

/// Of the source files and constants. The checker only carries it.
pub type Digest = [u8; 32];

/// What a proof says that it is about. Only the steps are checked, so anyone can claim any digest.
pub struct Subject {
    /// `None` if the program came as a ground file.
    pub digest: Option<Digest>,
    encoded: Vec<u8>,
}

impl Subject {
    pub fn program(&self) -> Result<Program, Error> {
        decode(&self.encoded).map_err(Error::Program)
    }

    /// Whether it has just this program's rules, externals and costs, in the same order.
    pub fn is(&self, program: &mut Program) -> Result<bool, Error> {
        check_provable(program)?;
        expand_formulas(program);
        Ok(encode(program) == self.encoded)
    }

    fn read(reader: &mut Reader<impl Read>) -> Result<Self, Fault> {
        let digest = reader.list(Reader::byte)?;
        let is_whole = [0, size_of::<Digest>()].contains(&digest.len());
        require(is_whole, "its digest has the wrong length")?;
        let compressed = reader.list(Reader::byte)?;
        Ok(Self {
            digest: digest.try_into().ok(),
            encoded: decompress_to_vec_zlib(&compressed).map_err(|_| "it cannot be unpacked")?,
        })
    }
}

/// Reads up to the first step. A proof of version 1 has no subject.
pub(crate) fn read_head(reader: &mut Reader<impl Read>) -> Result<Option<Subject>, Error> {
    let line = reader.first_line()?;
    let version = line.strip_prefix(b"founded proof ");
    match version.and_then(|rest| rest.strip_suffix(b"\n")) {
        Some(b"1") => Ok(None),
        Some(b"2") => Subject::read(reader)
            .map(Some)
            .map_err(|fault| (reader.failure.take()).map_or(Error::Program(fault), Error::Read)),
        Some(version) => Err(Error::Version(version.escape_ascii().to_string())),
        None => Err(Error::NotAProof),
    }
}

/// Writes all that comes before the steps. The program's formulas must have been expanded.
pub fn write_head(
    program: &Program,
    digest: Option<&Digest>,
    mut out: impl Write,
) -> io::Result<()> {
    let compressed = compress_to_vec_zlib(&encode(program), COMPRESSION_LEVEL);
    out.write_all(b"founded proof 2\n")?;
    for field in [digest.map_or(&[][..], |digest| digest), &compressed] {
        let mut length = Encoder::default();
        length.number(field.len() as u64);
        out.write_all(&length.bytes)?;
        out.write_all(field)?;
    }
    Ok(())
}
