//! Reads a command line as clingo does.

use std::ffi::OsString;

use super::{Form, Spelling};

#[derive(Debug, PartialEq, Eq)]
pub enum Argument {
    /// The flag's place among the spellings, and its value.
    Flag(usize, OsString),
    /// A bare number of models.
    Number(String),
    File(OsString),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Misspelling {
    Unknown(String),
    Other(String),
}

pub fn read_arguments(
    spellings: &[Spelling<'_>],
    arguments: impl IntoIterator<Item = OsString>,
) -> Result<Vec<Argument>, Misspelling> {
    let (mut arguments, mut read) = (arguments.into_iter(), Vec::new());
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy();
        if text == "--" {
            read.extend(arguments.by_ref().map(Argument::File));
        } else if text.parse::<u64>().is_ok() {
            read.push(Argument::Number(text.into_owned()));
        } else if text == "-" || !text.starts_with('-') {
            read.push(Argument::File(argument));
        } else if argument.to_str().is_none() {
            return Err(Misspelling::Other(format!(
                "`{text}` is not UTF-8; give such a value as an argument of its own"
            )));
        } else {
            let (place, attached) = recognise(spellings, &text)?;
            let Spelling { name, form, .. } = spellings[place];
            let value = match (attached, form) {
                (Some(value), _) | (None, Form::Optional(value)) => Some(value.into()),
                (None, Form::Switch) => Some("1".into()),
                (None, Form::Required) => arguments.next(),
            };
            let missing = || Misspelling::Other(format!("`--{name}` needs a value"));
            read.push(Argument::Flag(place, value.ok_or_else(missing)?));
        }
    }
    Ok(read)
}

/// The flag that the argument names, and the value attached to it.
fn recognise<'a>(
    spellings: &[Spelling<'_>],
    argument: &'a str,
) -> Result<(usize, Option<&'a str>), Misspelling> {
    let unknown = || Misspelling::Unknown(argument.to_owned());
    let find = |is_it: &dyn Fn(&Spelling<'_>) -> bool| spellings.iter().position(is_it);
    let Some(long) = argument.strip_prefix("--") else {
        let mut letters = argument[1..].chars();
        let letter = letters.next();
        let place = find(&|flag| flag.letter == letter).ok_or_else(unknown)?;
        let value = letters.as_str();
        let value = value.strip_prefix('=').unwrap_or(value);
        return Ok((place, Some(value).filter(|value| !value.is_empty())));
    };
    let (name, value) = long
        .split_once('=')
        .map_or((long, None), |(name, value)| (name, Some(value)));
    if let Some(place) = find(&|flag| flag.name == name) {
        return Ok((place, value));
    }
    let negated = name.strip_prefix("no-");
    if let Some(place) = find(&|flag| flag.is_negatable && Some(flag.name) == negated) {
        return Ok((place, Some("no")));
    }
    let places = (0..spellings.len())
        .filter(|&place| !spellings[place].is_own && spellings[place].name.starts_with(name));
    match Vec::from_iter(places)[..] {
        [] => Err(unknown()),
        [place] => Ok((place, value)),
        ref several => {
            let mut names = Vec::from_iter(several.iter().map(|&place| spellings[place].name));
            names.sort_unstable();
            Err(Misspelling::Other(format!(
                "`--{name}` is ambiguous: it could be --{}",
                names.join(", --")
            )))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(line: &str) -> Result<String, Misspelling> {
        let spellings = Vec::from_iter(crate::settings::flags().iter().map(|flag| flag.spelling));
        let read = read_arguments(&spellings, line.split(' ').map(OsString::from))?;
        let texts = read.into_iter().map(|argument| match argument {
            Argument::Flag(place, value) => {
                format!("{}={}", spellings[place].name, value.display())
            }
            Argument::Number(number) => format!("#{number}"),
            Argument::File(file) => format!("<{}>", file.display()),
        });
        Ok(Vec::from_iter(texts).join(" "))
    }

    #[test]
    fn spellings_become_one() {
        for (line, expected) in [
            ("a.lp 0 -s2 -", "<a.lp> #0 stats=2 <->"),
            (
                "--stats 1 -n -1 -cn=3 -c m=4",
                "stats=1 #1 models=-1 const=n=3 const=m=4",
            ),
            ("--enum=brave --pro", "enum-mode=brave project=auto"),
            (
                "--sat-p 2 -r L,60 --no-init-moms --no-project --no-gamma",
                "sat-prepro=1 #2 restarts=L,60 init-moms=no project=no no-gamma=1",
            ),
            ("--assume -n(1) -- 1 -s", "assume=-n(1) <1> <-s>"),
        ] {
            assert_eq!(check(line).unwrap(), expected);
        }
    }

    #[test]
    fn faults_are_named() {
        let other = |text: &str| Err(Misspelling::Other(text.into()));
        assert_eq!(
            check("--opt-st=1"),
            other("`--opt-st` is ambiguous: it could be --opt-stop, --opt-strategy")
        );
        assert_eq!(check("-n"), other("`--models` needs a value"));
        assert_eq!(check("--self"), Err(Misspelling::Unknown("--self".into())));
    }
}
