//! Users' text inside a message.

/// Source text on one line of at most `width` characters, with nothing a terminal would act on.
pub fn one_line(text: &str, width: usize) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    let words = words.filter(|word| !word.is_empty());
    let mut characters = words
        .flat_map(|word| [' '].into_iter().chain(word.chars()))
        .skip(1);
    let mut line: String = characters.by_ref().take(width).collect();
    if characters.next().is_some() {
        line.pop();
        line.push('…');
    }
    line
}
