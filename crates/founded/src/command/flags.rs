//! Every flag of clingo 5.8, and what founded does with it.

use Support::{Ignored, Refused, Works};
use Value::{Negatable, Optional, Required, Switch};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Switch,
    /// A switch that also has a `--no-` form.
    Negatable,
    /// Only ever attached: `--quiet 1` is `--quiet` and one model.
    Optional,
    Required,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Works,
    /// It only tunes clingo's search.
    Ignored,
    /// It would change the answers or ask for output that founded does not make.
    Refused,
}

#[derive(Clone, Copy)]
pub struct Flag {
    pub name: &'static str,
    pub value: Value,
    pub support: Support,
}

const TABLE: &[(Support, Value, &str)] = &[
    (
        Works,
        Switch,
        "text version supp-models reify-sccs reify-steps",
    ),
    (Works, Optional, "help verbose quiet stats project pre"),
    (
        Works,
        Required,
        "const output warn show-preds time-limit outf out-atomf out-ifs mode models enum-mode \
         opt-mode opt-stop opt-strategy heuristic seed solve-limit parallel-mode loops",
    ),
    (
        Ignored,
        Switch,
        "learn-explicit no-gamma eq-dfs no-lookback update-act single-shot fast-exit out-hide-aux",
    ),
    (
        Ignored,
        Negatable,
        "backprop restart-on-model init-moms sign-fix berk-huang vsids-acids nant local-restarts",
    ),
    (
        Ignored,
        Optional,
        "sat-prepro lookahead save-progress acyc-prop partial-check otfs reverse-arcs del-estimate",
    ),
    (
        Ignored,
        Required,
        "configuration tester share trans-ext eq global-restarts distribute integrate \
         opt-usc-shrink opt-heuristic score-res score-other sign-def vsids-progress init-watches \
         update-mode sign-def-disj rand-freq rand-prob forget-on-step strengthen update-lbd \
         contraction restarts reset-restarts counter-restarts block-restarts shuffle \
         deletion del-grow del-cfl del-init del-max del-glue del-on-restart output-debug",
    ),
    (
        Refused,
        Switch,
        "parse-ext parse-maxsat no-ufs-check rewrite-minimize print-portfolio lemma-out-txt",
    ),
    (
        Refused,
        Required,
        "dom-mod preserve-facts lemma-in lemma-out lemma-out-lbd lemma-out-max lemma-out-dom \
         hcc-out compute",
    ),
];

/// The flags that clingo lacks and that take a value, which must not be read as a flag or a number.
pub const OWN_WITH_VALUE: [&str; 5] = ["assume", "engine", "memory-limit", "proof", "sat-solver"];

pub fn all() -> impl Iterator<Item = Flag> {
    TABLE.iter().flat_map(|&(support, value, names)| {
        let names = names.split_ascii_whitespace();
        names.map(move |name| Flag {
            name,
            value,
            support,
        })
    })
}

pub fn by_letter(letter: char) -> Option<Flag> {
    let name = match letter {
        'c' => "const",
        'd' => "deletion",
        'e' => "enum-mode",
        'h' => "help",
        'n' => "models",
        'o' => "output",
        'q' => "quiet",
        'r' => "restarts",
        's' => "stats",
        't' => "parallel-mode",
        'v' => "version",
        'V' => "verbose",
        'W' => "warn",
        _ => return None,
    };
    all().find(|flag| flag.name == name)
}

/// The flag of that name, or else all that it abbreviates.
pub fn matching(name: &str) -> Vec<Flag> {
    let negated = name.strip_prefix("no-");
    let exact =
        |flag: &Flag| flag.name == name || (flag.value == Negatable && Some(flag.name) == negated);
    match all().find(exact) {
        Some(flag) => vec![flag],
        None => all().filter(|flag| flag.name.starts_with(name)).collect(),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::command::CommandLine;

    #[test]
    fn the_manual_lists_each_flag_where_it_belongs() {
        let manual = include_str!("../../../../docs/command-line.md");
        let section = |title| {
            manual
                .split("\n#")
                .find(|section| section.lines().next().unwrap().ends_with(title))
                .unwrap()
        };
        let mut parser = CommandLine::command();
        parser.build();
        let parsed: Vec<_> = parser
            .get_arguments()
            .filter_map(clap::Arg::get_long)
            .collect();
        for Flag { name, support, .. } in all() {
            let title = match support {
                Works => "that work",
                Ignored => "that are ignored",
                Refused => "that are refused",
            };
            assert!(section(title).contains(&format!("`--{name}`")), "{name}");
            assert_eq!(parsed.contains(&name), support == Works, "{name}");
        }
        for name in parsed
            .into_iter()
            .filter(|name| all().all(|flag| flag.name != *name))
        {
            assert!(
                section("own flags").contains(&format!("`--{name}`")),
                "{name}"
            );
            let argument = parser
                .get_arguments()
                .find(|argument| argument.get_long() == Some(name));
            assert_eq!(
                argument.unwrap().get_action().takes_values(),
                OWN_WITH_VALUE.contains(&name),
                "{name}"
            );
            assert!(
                matching(name).is_empty(),
                "{name} abbreviates a flag of clingo"
            );
        }
    }
}
