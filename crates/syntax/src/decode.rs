//! Bytes as editors and shells save them, to text with `\n` line ends.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// The bytes were not Unicode. The guess deserves a warning.
    pub windows_1252: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is a binary file, not text")]
    Binary,
    #[error("it starts as UTF-16 but is damaged or cut short")]
    BrokenUtf16,
}

pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, DecodeError> {
    let mut windows_1252 = false;
    let mut text = match bytes[..] {
        [0xff, 0xfe, ..] => utf16(&bytes[2..], u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => utf16(&bytes[2..], u16::from_be_bytes)?,
        [9..=126, 0, 9..=126, 0, ..] => {
            utf16(&bytes, u16::from_le_bytes).map_err(|_| DecodeError::Binary)?
        }
        [0, 9..=126, 0, 9..=126, ..] => {
            utf16(&bytes, u16::from_be_bytes).map_err(|_| DecodeError::Binary)?
        }
        _ => {
            if bytes.starts_with(&[0xef, 0xbb, 0xbf]) {
                bytes.drain(..3);
            }
            String::from_utf8(bytes).unwrap_or_else(|error| {
                windows_1252 = true;
                founded_program::from_windows_1252(error.as_bytes()).collect()
            })
        }
    };
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(Decoded { text, windows_1252 })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(DecodeError::BrokenUtf16);
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .map_err(|_| DecodeError::BrokenUtf16)
}
