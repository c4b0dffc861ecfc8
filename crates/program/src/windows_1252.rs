//! The code page that is assumed for text that is not Unicode.

/// What Windows-1252 has in place of Latin-1's second block of control codes.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub fn from_windows_1252(bytes: &[u8]) -> impl Iterator<Item = char> {
    bytes.iter().map(|&byte| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    })
}

/// What the user is told of a file that is read in this code page.
pub fn windows_1252_warning(file: &str) -> String {
    format!("{file} is not UTF-8, and is read as Windows-1252")
}
