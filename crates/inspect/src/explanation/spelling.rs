//! Source text as words, and words that are nearly alike.

use founded_program::Program;
use founded_session::name_text;
use rustc_hash::FxHashSet;

/// The most atoms of a ground program whose names are searched for words.
const ATOMS: usize = 100_000;

/// The number of letters added, lost, changed or swapped, if that is few for such a word. A change
/// of case, quotes or underscores alone counts as one, and an abbreviation as two.
pub fn distance(written: &str, meant: &str) -> Option<usize> {
    fn bare(word: &str) -> impl Iterator<Item = u8> {
        let letters = word.bytes().filter(|byte| !matches!(byte, b'"' | b'_'));
        letters.map(|byte| byte.to_ascii_lowercase())
    }
    let (short, long) = if written.len() <= meant.len() {
        (written, meant)
    } else {
        (meant, written)
    };
    let tolerance = (1 + long.len() / 6).min(3);
    if written == meant || long.len() > 100 {
        return None;
    }
    if bare(written).eq(bare(meant)) {
        return Some(1);
    }
    let is_close = long.len() - short.len() <= tolerance;
    let counted = is_close.then(|| strsim::osa_distance(written, meant));
    let is_abbreviation = short.len() >= 3 && long.starts_with(short);
    counted
        .filter(|&found| found <= tolerance)
        .or(is_abbreviation.then_some(2))
}

/// For each letter, those that often follow it in English.
const FOLLOWERS: [&str; 26] = [
    "bcdfgiklmnprstuvwxy",
    "aeijlorsuy",
    "acehiklortuy",
    "adegijlorsuvy",
    "abcdefgilmnopqrstvwxy",
    "aefilorstu",
    "aeghilnorsuy",
    "aeimortuy",
    "abcdefgklmnopqrstvxz",
    "aeou",
    "aeins",
    "adefiklmopstuvy",
    "abeimopsuy",
    "acdefgijklnopstuvy",
    "abcdefgiklmnoprstuvwxy",
    "aehiloprstuy",
    "u",
    "abcdefgiklmnoprstuvy",
    "acehiklmopqstuwy",
    "acehilorstuwy",
    "abcdefgilmnprst",
    "aeio",
    "aehinors",
    "aceipt",
    "cemopst",
    "aeio",
];

/// How many of its pairs of letters are rare. Of two spellings that each occur once, this tells
/// which is the slip.
pub fn strangeness(word: &str) -> usize {
    let pairs = word.as_bytes().windows(2);
    let pairs = pairs.filter(|pair| pair.iter().all(u8::is_ascii_lowercase));
    pairs
        .filter(|pair| !FOLLOWERS[usize::from(pair[0] - b'a')].contains(char::from(pair[1])))
        .count()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stretch {
    Code,
    String,
    Comment,
}

/// The stretches of a valid statement, each with its offset.
fn stretches(text: &str) -> impl Iterator<Item = (usize, Stretch, &str)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let line_end = |from: usize| text[from..].find('\n').map_or(text.len(), |end| from + end);
    std::iter::from_fn(move || {
        let start = at;
        let stretch = match bytes.get(at..)? {
            [] => return None,
            [b'"', ..] => {
                at += 1;
                while at < bytes.len() && bytes[at] != b'"' {
                    at += 1 + usize::from(bytes[at] == b'\\');
                }
                at = bytes.len().min(at + 1);
                Stretch::String
            }
            [b'%', b'*', ..] => {
                let mut depth = 0;
                while at == start || depth > 0 && at < bytes.len() {
                    (at, depth) = match bytes[at..] {
                        [b'%', b'*', ..] => (at + 2, depth + 1),
                        [b'*', b'%', ..] => (at + 2, depth - 1),
                        [b'%', ..] => (line_end(at), depth),
                        _ => (at + 1, depth),
                    };
                }
                Stretch::Comment
            }
            [b'%', ..] => {
                at = line_end(at);
                Stretch::Comment
            }
            _ => {
                at = text[at..]
                    .find(['"', '%'])
                    .map_or(text.len(), |end| at + end);
                Stretch::Code
            }
        };
        Some((start, stretch, &text[start..at]))
    })
}

/// The bytes outside strings and comments, with their offsets.
pub fn code(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let code = stretches(text).filter(|stretch| stretch.1 == Stretch::Code);
    code.flat_map(|(start, _, code)| (start..).zip(code.bytes()))
}

pub fn without_comments(text: &str) -> String {
    let kept = stretches(text).map(|(_, stretch, text)| match stretch {
        Stretch::Comment => " ",
        _ => text,
    });
    kept.collect()
}

/// The names and strings of the text, each with its offset.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_inside = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
    stretches(text).flat_map(move |(mut start, stretch, text)| match stretch {
        Stretch::Comment => Vec::new(),
        Stretch::String => vec![(start, text)],
        Stretch::Code => {
            let pieces = text.split_inclusive(|c| !is_inside(c)).map(|piece| {
                start += piece.len();
                (
                    start - piece.len(),
                    piece.trim_end_matches(|c| !is_inside(c)),
                )
            });
            let is_name = |word: &str| word.trim_start_matches('_').starts_with(char::is_lowercase);
            pieces
                .filter(|piece| is_name(piece.1) && piece.1 != "not")
                .collect()
        }
    })
}

/// What may have been meant by an atom that the program does not have: the atom with the nearest
/// known words in place of its unknown ones.
pub fn near_atom(program: &Program, atom: &str) -> Option<String> {
    let shown = program
        .shown()
        .take(if program.sources.is_empty() { ATOMS } else { 0 });
    let shown = Vec::from_iter(shown.map(|shown| name_text(program, shown.name)));
    let texts = program.sources.iter().map(|source| &*source.text);
    let texts = texts.chain(shown.iter().map(String::as_str));
    let known = FxHashSet::from_iter(texts.flat_map(words).map(|word| word.1));
    let (mut near, mut copied) = (String::new(), 0);
    for (start, word) in words(atom).filter(|word| !known.contains(word.1)) {
        let others = known.iter();
        let (_, other) = others
            .filter_map(|&other| Some((distance(word, other)?, other)))
            .min()?;
        near.extend([&atom[copied..start], other]);
        copied = start + word.len();
    }
    (copied > 0).then(|| near + &atom[copied..])
}
