//! A row of a table of flags.

use std::ffi::OsStr;
use std::path::PathBuf;

use super::values::Parsed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It stands for the value `1`.
    Switch,
    /// The value is only ever attached, and else is this: `--quiet 1` is `--quiet` and one model.
    Optional(&'static str),
    Required,
}

/// How a flag is written on a command line.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'a> {
    pub name: &'a str,
    pub letter: Option<char>,
    pub form: Form,
    /// `--no-NAME` gives it the value `no`.
    pub is_negatable: bool,
    /// clingo lacks it. It takes no abbreviations, so that adding it makes none ambiguous.
    pub is_own: bool,
}

pub enum Effect<T> {
    Sets(fn(&mut T, &str) -> Parsed<()>),
    SetsPath(fn(&mut T, PathBuf)),
    /// It only tunes clingo's search.
    Tunes,
    /// It would change the answers, or ask for output that founded does not make.
    Refused,
}

/// A flag's place in clingo's configuration, where `-` in its name is `_`.
pub(super) struct Key<T> {
    pub group: &'static str,
    pub default: &'static str,
    /// The value in clingo's spelling, where that is not the text as it was given.
    pub show: Option<fn(&T) -> String>,
}

/// A flag that sets something in a `T`.
pub struct Flag<T> {
    pub spelling: Spelling<'static>,
    pub effect: Effect<T>,
    pub value_name: &'static str,
    /// Empty for a flag that the help leaves out.
    pub help: &'static str,
    pub(super) key: Option<Key<T>>,
}

impl<T> Flag<T> {
    /// `usage` is `name`, `name=VALUE`, or `name[=VALUE]` with a call of [`Self::implicit`].
    pub fn new(usage: &'static str, effect: Effect<T>) -> Self {
        let (name, value_name) = usage.split_once('=').unwrap_or((usage, ""));
        let (name, form, value_name) = match name.strip_suffix('[') {
            Some(name) => (
                name,
                Form::Optional("1"),
                &value_name[..value_name.len() - 1],
            ),
            None if usage.contains('=') => (name, Form::Required, value_name),
            None => (name, Form::Switch, value_name),
        };
        Self {
            spelling: Spelling {
                name,
                letter: None,
                form,
                is_negatable: matches!(effect, Effect::Tunes),
                is_own: false,
            },
            effect,
            value_name,
            help: "",
            key: None,
        }
    }

    pub fn sets(usage: &'static str, set: fn(&mut T, &str) -> Parsed<()>) -> Self {
        Self::new(usage, Effect::Sets(set))
    }

    pub fn help(mut self, help: &'static str) -> Self {
        self.help = help;
        self
    }

    pub fn letter(mut self, letter: char) -> Self {
        self.spelling.letter = Some(letter);
        self
    }

    pub fn implicit(mut self, value: &'static str) -> Self {
        self.spelling.form = Form::Optional(value);
        self
    }

    pub fn negatable(mut self) -> Self {
        self.spelling.is_negatable = true;
        self
    }

    pub fn own(mut self) -> Self {
        self.spelling.is_own = true;
        self
    }

    pub(super) fn key(mut self, group: &'static str, default: &'static str) -> Self {
        let show = None;
        self.key = Some(Key {
            group,
            default,
            show,
        });
        self
    }

    pub(super) fn shown_by(mut self, show: fn(&T) -> String) -> Self {
        self.key.iter_mut().for_each(|key| key.show = Some(show));
        self
    }

    pub fn apply(&self, target: &mut T, value: &OsStr) -> Parsed<()> {
        let name = self.spelling.name;
        let is_off = || super::values::boolean(&value.to_string_lossy()) == Ok(false);
        match self.effect {
            Effect::Sets(set) => {
                let text = value.to_str().ok_or_else(|| "it is not UTF-8".to_owned());
                text.and_then(|text| set(target, text)).map_err(|cause| {
                    format!(
                        "invalid value '{}' for `--{name}`: {cause}",
                        value.display()
                    )
                })
            }
            Effect::SetsPath(set) => {
                set(target, value.into());
                Ok(())
            }
            Effect::Refused if self.spelling.form != Form::Switch || !is_off() => Err(format!(
                "`--{name}` is not supported, and ignoring it would change the result"
            )),
            Effect::Tunes | Effect::Refused => Ok(()),
        }
    }
}
