//! Rewrites a clingo command line into the one spelling that the parser knows: `--name=value`.

use std::ffi::OsString;

use super::flags::{self, Flag, Support, Value};

#[derive(Debug, Default)]
pub struct Respelt {
    pub arguments: Vec<OsString>,
    /// The tuning flags that were dropped.
    pub ignored: Vec<String>,
}

/// Flags that clingo lacks pass through. They take no abbreviations, so that adding one never
/// makes an abbreviation in someone's script ambiguous.
pub fn respell(mut arguments: impl Iterator<Item = OsString>) -> Result<Respelt, String> {
    let mut out = Respelt::default();
    while let Some(argument) = arguments.next() {
        if argument == "--" {
            out.arguments.push(argument);
            out.arguments.extend(arguments);
            break;
        }
        let text = argument.to_str().unwrap_or_default();
        let Some((flag, attached)) = recognise(text)? else {
            if text.parse::<u64>().is_ok() {
                out.arguments.push(format!("--models={text}").into());
            } else {
                let takes_value = text
                    .strip_prefix("--")
                    .is_some_and(|name| flags::OWN_WITH_VALUE.contains(&name));
                out.arguments.push(argument);
                out.arguments
                    .extend(takes_value.then(|| arguments.next()).flatten());
            }
            continue;
        };
        let name = flag.name;
        if flag.support == Support::Refused {
            return Err(format!(
                "`--{name}` is not supported, and ignoring it would change the result"
            ));
        }
        let value = match (attached, flag.value) {
            (None, Value::Required) => Some(
                arguments
                    .next()
                    .ok_or(format!("`--{name}` needs a value"))?,
            ),
            _ => attached.map(OsString::from),
        };
        if flag.support == Support::Ignored {
            out.ignored.push(format!("--{name}"));
            continue;
        }
        let mut spelt = OsString::from(format!("--{name}"));
        if let Some(value) = value.filter(|_| name != "help") {
            spelt.push("=");
            spelt.push(value);
        }
        out.arguments.push(spelt);
    }
    Ok(out)
}

/// clingo's flag that the argument names, and the value attached to it.
fn recognise(argument: &str) -> Result<Option<(Flag, Option<&str>)>, String> {
    if let Some(long) = argument.strip_prefix("--") {
        let (name, value) = long
            .split_once('=')
            .map_or((long, None), |(name, value)| (name, Some(value)));
        return match flags::matching(name)[..] {
            [] => Ok(None),
            [flag] => Ok(Some((flag, value))),
            ref several => {
                let names: Vec<_> = several.iter().map(|flag| flag.name).collect();
                Err(format!(
                    "`--{name}` is ambiguous: it could be --{}",
                    names.join(", --")
                ))
            }
        };
    }
    let mut letters = argument.strip_prefix('-').unwrap_or_default().chars();
    let flag = letters.next().and_then(flags::by_letter);
    let value = letters.as_str();
    let value = value.strip_prefix('=').unwrap_or(value);
    Ok(flag.map(|flag| (flag, Some(value).filter(|value| !value.is_empty()))))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(line: &str) -> Result<String, String> {
        let respelt = respell(line.split(' ').map(OsString::from))?;
        let arguments = respelt.arguments.join(" ".as_ref());
        Ok(format!(
            "{} | {}",
            arguments.display(),
            respelt.ignored.join(" ")
        ))
    }

    #[test]
    fn spellings_become_one() {
        for (line, expected) in [
            (
                "a.lp 0 -q1,0 -V0 -",
                "a.lp --models=0 --quiet=1,0 --verbose=0 - | ",
            ),
            (
                "--quiet 1 -n -1 -cn=3 -c m=4",
                "--quiet --models=1 --models=-1 --const=n=3 --const=m=4 | ",
            ),
            (
                "--time 5 --enum=brave --pro --profile",
                "--time-limit=5 --enum-mode=brave --project --profile | ",
            ),
            (
                "--sat-p 2 -r L,60 --no-init-moms --conf trendy",
                "--models=2 | --sat-prepro --restarts --init-moms --configuration",
            ),
            (
                "--assume -n(1) --memory-limit 500 2",
                "--assume -n(1) --memory-limit 500 --models=2 | ",
            ),
            ("--mode clasp -- 1 -q", "--mode=clasp -- 1 -q | "),
        ] {
            assert_eq!(check(line).unwrap(), expected);
        }
    }

    #[test]
    fn faults_are_named() {
        assert_eq!(
            check("--mod=1").unwrap_err(),
            "`--mod` is ambiguous: it could be --mode, --models"
        );
        assert_eq!(check("-n").unwrap_err(), "`--models` needs a value");
        assert!(
            check("--compute=1")
                .unwrap_err()
                .starts_with("`--compute` is not supported")
        );
    }
}
