//! Short names for nodes and files that still tell them apart.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use founded_session::one_line;

/// The most characters in a label, but for a number that may follow.
const LENGTH: usize = 26;
const START: usize = 9;

/// The start of the text, and then as much as fits from the character `from` on.
fn window(text: &[char], from: usize) -> String {
    let room = LENGTH - START - 1;
    let from = from.min(text.len() - room);
    let rest = match text.len() - from > room {
        true => [&text[from..from + room - 1], &['…']].concat(),
        false => text[from..].to_vec(),
    };
    String::from_iter([&text[..START], &['…'], &rest].concat())
}

/// A long text loses its middle. If that makes it like others, it keeps the part where they differ.
pub fn labels<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let texts =
        Vec::from_iter(texts.map(|text| Vec::from_iter(one_line(text, usize::MAX).chars())));
    let mut alike: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (index, text) in texts.iter().enumerate() {
        let label = match text.len() {
            ..=LENGTH => String::from_iter(text),
            length => window(text, length),
        };
        alike.entry(label).or_default().push(index);
    }
    let (mut labels, mut used) = (vec![String::new(); texts.len()], BTreeSet::new());
    for (label, members) in alike {
        for &index in &members {
            let (text, others) = (
                &texts[index],
                members.iter().filter(|&&other| other != index),
            );
            let shared = |&other: &usize| {
                text.iter()
                    .zip(&texts[other])
                    .take_while(|pair| pair.0 == pair.1)
                    .count()
            };
            let own = match others.map(shared).max() {
                Some(shared) if text.len() > LENGTH => {
                    window(text, shared.saturating_sub(8).max(START))
                }
                _ => label.clone(),
            };
            let mut numbered = [own.clone()]
                .into_iter()
                .chain((2..).map(|n| format!("{own} ({n})")));
            labels[index] = numbered
                .find(|label| used.insert(label.clone()))
                .unwrap_or(own);
        }
    }
    labels
}

/// The path without its folders, unless another of `all` has the same name.
pub fn file_name<'a>(path: &'a str, all: &BTreeSet<&str>) -> &'a str {
    fn name(path: &str) -> &str {
        let name = Path::new(path).file_name().and_then(|name| name.to_str());
        name.unwrap_or(path)
    }
    let namesakes = all.iter().filter(|other| name(other) == name(path));
    if namesakes.count() > 1 {
        path
    } else {
        name(path)
    }
}
