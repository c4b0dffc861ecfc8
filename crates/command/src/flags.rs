//! The flags that only the command has: input, output and limits. The session's table has the rest.

use founded_session::settings::values::{Parsed, assign, boolean, keyword, number};
use founded_session::settings::{Effect, Flag};

use crate::invocation::{Format, Invocation, Layout, Mode, Purpose};
use crate::values;

type Row = Flag<Invocation>;

pub fn table() -> Vec<Row> {
    let refused = [
        "print-portfolio",
        "lemma-out-txt",
        "lemma-in=FILE",
        "lemma-out=FILE",
        "lemma-out-lbd=N",
        "lemma-out-max=N",
        "lemma-out-dom=DOMAIN",
        "hcc-out=FILE",
        "compute=LITERAL",
    ];
    let mut rows = Vec::from_iter([printing(), grounding(), process()].into_iter().flatten());
    rows.push(Row::new("fast-exit", Effect::Tunes));
    rows.extend(refused.map(|usage| Row::new(usage, Effect::Refused)));
    rows
}

fn printing() -> Vec<Row> {
    vec![
        Row::sets("outf=N", |to, text| {
            use Layout::{Competition, Json, Nothing, Text};
            let layouts = [("0", Text), ("1", Competition), ("2", Json), ("3", Nothing)];
            assign(&mut to.printing.layout, keyword(text, &layouts))
        })
        .help("0: text; 1: competition format; 2: JSON; 3: nothing"),
        Row::sets("quiet[=MODELS[,COSTS]]", |to, text| {
            assign(&mut to.printing.quiet, values::quiet(text).map(Some))
        })
        .implicit("2")
        .letter('q')
        .help("Print all (0), the last (1) or none (2) of the answer sets and of the costs"),
        Row::sets("verbose[=N]", |to, text| {
            assign(&mut to.printing.verbose, number(text))
        })
        .letter('V')
        .help("0 leaves only the answer sets and the result"),
        Row::sets("out-atomf=FORMAT", |to, text| {
            assign(
                &mut to.printing.atom_format,
                values::atom_format(text).map(Some),
            )
        })
        .help("Print each atom in this format, such as `%s.`"),
        Row::sets("out-ifs=TEXT", |to, text| {
            assign(&mut to.printing.separator, values::separator(text))
        })
        .help("Put this between atoms, such as `\\n`"),
        Row::sets("out-hide-aux", |to, text| {
            assign(&mut to.printing.hides_auxiliary, boolean(text))
        })
        .help("Leave out the atoms whose names start with `_`"),
    ]
}

fn format(text: &str) -> Parsed<Option<Format>> {
    use Format::{Intermediate, Reify, Smodels, Text};
    let formats = [
        ("intermediate", Intermediate),
        ("aspif", Intermediate),
        ("text", Text),
        ("reify", Reify),
        ("smodels", Smodels),
    ];
    keyword(text, &formats).map(Some)
}

fn grounding() -> Vec<Row> {
    vec![
        Row::sets("mode=MODE", |to, text| {
            use Mode::{Clasp, Clingo, Gringo};
            let modes = [("clingo", Clingo), ("gringo", Gringo), ("clasp", Clasp)];
            assign(&mut to.mode, keyword(text, &modes))
        })
        .help("gringo: only ground, and write aspif; clasp: only solve ground input"),
        Row::sets("output=FORMAT", |to, text| {
            assign(&mut to.format, format(text))
        })
        .letter('o')
        .help("Only ground, and write intermediate (aspif), text, reify or smodels"),
        Row::sets("pre[=FORMAT]", |to, text| {
            assign(&mut to.format, format(text))
        })
        .implicit("aspif"),
        Row::sets("text", |to, text| {
            assign(
                &mut to.format,
                boolean(text).map(|is_on| is_on.then_some(Format::Text)),
            )
        })
        .help("Only ground, and write source text"),
        Row::sets("reify-sccs", |to, text| {
            assign(&mut to.reifies_components, boolean(text))
        })
        .help("Add the positive loops' components to reified output"),
        Row::sets("reify-steps", |to, text| {
            assign(&mut to.reifies_steps, boolean(text))
        })
        .help("Add step numbers to reified output"),
        Row::sets("show-preds=NAME/ARITY[,...]", |to, text| {
            to.shown_predicates
                .extend(text.split(',').map(String::from));
            Ok(())
        })
        .help("Show these predicates, as `#show NAME/ARITY.` would"),
        Row::sets("profile", |to, text| {
            assign(&mut to.profiles, boolean(text))
        })
        .own()
        .help("Rank the source rules by ground instances and time, on standard error"),
    ]
}

fn process() -> Vec<Row> {
    vec![
        Row::new(
            "file=FILE",
            Effect::SetsPath(|to, path| to.files.push(path)),
        )
        .letter('f'),
        Row::sets("time-limit=SECONDS", |to, text| {
            assign(&mut to.limits.time, values::seconds(text).map(Some))
        })
        .help("Stop after this many seconds with the best result so far; 0 is no limit"),
        Row::sets("memory-limit=SIZE", |to, text| {
            assign(&mut to.limits.memory, values::memory(text).map(Some))
        })
        .own()
        .help("Stop once the process holds this much memory, such as 500M or 2G; 0 is no limit"),
        Row::sets("help[=N]", |to, _| {
            assign(&mut to.purpose, Ok(Purpose::Help))
        })
        .letter('h')
        .help("Print this help"),
        Row::sets("version", |to, _| {
            assign(&mut to.purpose, Ok(Purpose::Version))
        })
        .letter('v')
        .help("Print the version"),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<T>(flags: &[Flag<T>]) {
        let manual = include_str!("../../../docs/command-line.md");
        for Flag {
            spelling, effect, ..
        } in flags
        {
            let title = match effect {
                _ if spelling.is_own => "own flags",
                Effect::Sets(_) | Effect::SetsPath(_) => "that work",
                Effect::Tunes => "that are ignored",
                Effect::Refused => "that are refused",
            };
            let mut sections = manual.split("\n#");
            let section = sections.find(|section| section.lines().next().unwrap().ends_with(title));
            let name = spelling.name;
            assert!(section.unwrap().contains(&format!("`--{name}`")), "{name}");
        }
    }

    #[test]
    fn the_manual_lists_each_flag_where_it_belongs() {
        check(founded_session::settings::flags());
        check(&table());
    }
}
