//! The table as clingo's tree of configuration keys. A path has dots, as in `solver.0.seed`.
//!
//! `solver` is also an array, with an entry for each thread, and `tester` repeats a part of the
//! tree. Only the first solver's keys have an effect. The rest is kept and read back.

use std::ffi::OsStr;

use super::{Effect, Flag, Settings, flags};
use crate::Error;

const TESTER_KEYS: [&str; 4] = ["configuration", "share", "learn_explicit", "sat_prepro"];
const MOST_SOLVERS: usize = 64;

/// A place in the tree.
#[derive(Clone, Copy)]
struct Place {
    in_tester: bool,
    group: &'static str,
    solver: Option<usize>,
    flag: Option<&'static Flag<Settings>>,
}

impl Place {
    fn of(path: &str) -> Result<Self, Error> {
        let root = Self {
            in_tester: false,
            group: "",
            solver: None,
            flag: None,
        };
        let mut parts = path.split('.').filter(|part| !part.is_empty());
        let place = parts.try_fold(root, Self::enter);
        place.ok_or_else(|| Error::message(format!("the configuration has no key `{path}`")))
    }

    fn groups(self) -> &'static [&'static str] {
        match (self.group, self.in_tester) {
            ("", false) => &["tester", "solve", "asp", "solver"],
            ("", true) => &["solver"],
            _ => &[],
        }
    }

    fn flags(self) -> impl Iterator<Item = (String, &'static Flag<Settings>)> {
        let own = flags().iter();
        own.filter(move |flag| flag.key.as_ref().is_some_and(|key| key.group == self.group))
            .map(|flag| (flag.spelling.name.replace('-', "_"), flag))
            .filter(move |(key, _)| {
                !self.in_tester || !self.group.is_empty() || TESTER_KEYS.contains(&&**key)
            })
    }

    fn is_array(self) -> bool {
        self.group == "solver" && self.solver.is_none() && self.flag.is_none()
    }

    fn enter(mut self, part: &str) -> Option<Self> {
        match (
            self.groups().iter().find(|&&group| group == part),
            part.parse(),
        ) {
            _ if self.flag.is_some() => return None,
            (Some(&"tester"), _) => self.in_tester = true,
            (Some(group), _) => self.group = group,
            (None, Ok(index @ ..MOST_SOLVERS)) if self.is_array() => self.solver = Some(index),
            (None, _) => self.flag = Some(self.flags().find(|(key, _)| key == part)?.1),
        }
        Some(self)
    }

    /// Where a value without effect is kept. `None` for one that has an effect.
    fn shelf(self, flag: &Flag<Settings>) -> Option<String> {
        let (solver, name) = (self.solver.unwrap_or(0), flag.spelling.name);
        let owner = if self.in_tester { "tester" } else { "solver" };
        (self.in_tester || solver > 0).then(|| format!("{owner}.{solver}.{name}"))
    }

    fn leaf(path: &str) -> Result<(Self, &'static Flag<Settings>), Error> {
        let place = Self::of(path)?;
        let flag = place.flag.map(|flag| (place, flag));
        flag.ok_or_else(|| Error::message(format!("`{path}` is a group of keys, and has no value")))
    }
}

impl Settings {
    /// The keys under the path. `None` if it has a value instead.
    pub fn keys(path: &str) -> Result<Option<Vec<String>>, Error> {
        let place = Place::of(path)?;
        let groups = place.groups().iter().map(|&group| group.to_owned());
        let keys = groups.chain(place.flags().map(|(key, _)| key));
        Ok(place.flag.is_none().then(|| keys.collect()))
    }

    /// How many entries the path has, if it is an array.
    pub fn array_size(&self, path: &str) -> Result<Option<usize>, Error> {
        let place = Place::of(path)?;
        let owner = if place.in_tester {
            "tester."
        } else {
            "solver."
        };
        let shelves = self.given.keys();
        let used = shelves.filter_map(|shelf| shelf.strip_prefix(owner)?.split('.').next());
        let sizes = used.filter_map(|index| Some(index.parse::<usize>().ok()? + 1));
        let size = sizes
            .max()
            .unwrap_or(0)
            .max(if place.in_tester { 0 } else { self.threads });
        Ok(place.is_array().then_some(size))
    }

    pub fn describe(path: &str) -> Result<&'static str, Error> {
        Ok(match Place::of(path)?.flag {
            None => "A group of options",
            Some(flag) => match flag.effect {
                Effect::Tunes => "Tunes clingo's search, and has no effect in founded",
                Effect::Refused => "Not supported by founded",
                _ => flag.help,
            },
        })
    }

    /// `None` for a key of the tester that has not been set.
    pub fn get(&self, path: &str) -> Result<Option<String>, Error> {
        let (place, flag) = Place::leaf(path)?;
        let kept = place.shelf(flag).and_then(|shelf| self.given.get(&shelf));
        if kept.is_some() || place.in_tester {
            return Ok(kept.cloned());
        }
        Ok(flag.key.as_ref().map(|key| match key.show {
            Some(show) => show(self),
            None => {
                let given = self.given.get(flag.spelling.name);
                given.map_or(key.default, String::as_str).to_owned()
            }
        }))
    }

    pub fn set(&mut self, path: &str, value: &str) -> Result<(), Error> {
        let (place, flag) = Place::leaf(path)?;
        match place.shelf(flag) {
            None => self.apply(flag, OsStr::new(value)),
            Some(shelf) => flag
                .apply(&mut self.clone(), OsStr::new(value))
                .map(|()| _ = self.given.insert(shelf, value.to_owned())),
        }
        .map_err(Error::message)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_takes_what_it_reads_back() {
        let (mut paths, mut leaves) = (vec![String::new()], 0);
        while let Some(path) = paths.pop() {
            if let Some(keys) = Settings::keys(&path).unwrap() {
                paths.extend(keys.iter().map(|key| format!("{path}.{key}")));
            } else if let Some(value) = Settings::default().get(&path).unwrap() {
                let mut settings = Settings::default();
                settings.set(&path, &value).unwrap();
                assert_eq!(settings.get(&path).unwrap(), Some(value), "{path}");
                leaves += 1;
            }
        }
        assert_eq!(leaves, 73);
    }

    #[test]
    fn only_the_first_solver_has_an_effect() {
        let mut settings = Settings::default();
        settings.set("solver.2.heuristic", "Domain").unwrap();
        settings.set("tester.solver.heuristic", "Domain").unwrap();
        assert!(!settings.domain_heuristic);
        assert_eq!(settings.array_size("solver").unwrap(), Some(3));
        assert!(settings.set("solver.2.heuristic", "none such").is_err());
        settings.set("solver.0.heuristic", "Domain").unwrap();
        assert!(settings.domain_heuristic);
    }
}
