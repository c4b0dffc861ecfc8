//! The one table of the flags and configuration keys that concern grounding and solving.

use std::ffi::OsStr;
use std::sync::LazyLock;

use founded_solve::Optimisation;

use super::values::{self, Parsed, assign, boolean};
use super::{Effect, Flag, Form, PreservedFacts, Settings};

type Row = Flag<Settings>;

pub fn flags() -> &'static [Row] {
    static TABLE: LazyLock<Vec<Row>> = LazyLock::new(|| {
        let groups = [
            question(),
            search(),
            super::integers::flags(),
            grounding(),
            without_effect(),
        ];
        groups.into_iter().flatten().collect()
    });
    &TABLE
}

impl Settings {
    /// Gives a flag of [`flags`] a value.
    pub fn apply(&mut self, flag: &Row, value: &OsStr) -> Parsed<()> {
        flag.apply(self, value)?;
        let text = value.to_string_lossy().into_owned();
        self.given.insert(flag.spelling.name.to_owned(), text);
        Ok(())
    }
}

fn listed(first: &str, values: &[i64]) -> String {
    let values = values.iter().map(|value| format!(",{value}"));
    format!("{first}{}", String::from_iter(values))
}

fn limit_text(limit: Option<u64>) -> String {
    limit.map_or("umax".into(), |limit| limit.to_string())
}

/// What is to be found.
fn question() -> Vec<Row> {
    vec![
        Row::sets("models=N", |to, text| assign(&mut to.models, values::models(text)))
            .letter('n')
            .key("solve", "-1")
            .help("Find at most N answer sets, or all for 0; a bare number does the same"),
        Row::sets("enum-mode=MODE", |to, text| {
            (to.enumeration, to.records_domain) = values::enumeration(text)?;
            Ok(())
        })
        .letter('e')
        .key("solve", "auto")
        .help("brave: what holds in some answer set; cautious: in all; domRec: subset-minimal ones under --heuristic=Domain"),
        Row::sets("project[=ATOMS]", |to, text| assign(&mut to.project, values::project(text)))
            .implicit("auto")
            .negatable()
            .key("solve", "no")
            .help("Find one answer set for each projection: auto, show or project"),
        Row::sets("opt-mode=MODE[,BOUND...]", |to, text| {
            (to.optimisation, to.bound) = values::optimisation(text)?;
            Ok(())
        })
        .key("solve", "opt")
        .shown_by(|settings| {
            let mode = match settings.optimisation {
                Optimisation::Optimum => "opt",
                Optimisation::AllOptimal => "optN",
                Optimisation::Enumerate => "enum",
                Optimisation::Ignore => "ignore",
            };
            listed(mode, &settings.bound)
        })
        .help("opt: an optimum; optN: all optima; enum: all within the bound; ignore"),
        Row::sets("opt-stop=BOUND[,...]", |to, text| {
            assign(&mut to.stop_bound, values::stop_bound(text))
        })
        .key("solve", "no")
        .help("Stop at the first answer set that costs no more than this"),
        Row::sets("assume=LITERALS", |to, text| assign(&mut to.cube, Ok(Some(text.into()))))
            .own()
            .help("Only answer sets with these literals, such as `a, not b(1)`: a cube of `founded split`"),
        Row::sets("supp-models", |to, text| assign(&mut to.supported_models, boolean(text)))
            .key("asp", "0")
            .shown_by(|settings| u8::from(settings.supported_models).to_string())
            .help("Find supported models instead of stable ones"),
        Row::sets("solve-limit=CONFLICTS[,RESTARTS]", |to, text| {
            (to.conflict_limit, to.restart_limit) = values::solve_limit(text)?;
            Ok(())
        })
        .key("solve", "umax,umax")
        .shown_by(|settings| [settings.conflict_limit, settings.restart_limit].map(limit_text).join(","))
        .help("Give up after this many conflicts or restarts"),
        Row::sets("self-check", |to, text| assign(&mut to.self_check, boolean(text)))
            .own()
            .help("Confirm each answer set against the definition before printing it"),
        Row::new("proof=FILE", Effect::SetsPath(|to, path| to.proof = Some(path)))
            .own()
            .help("Write a proof of unsatisfiability or optimality, for `founded verify`"),
        Row::sets("stats[=N]", |to, text| assign(&mut to.statistics, values::statistics(text)))
            .letter('s')
            .key("", "0")
            .help("Add the program's size and the search's counts"),
    ]
}

/// How it is searched for.
fn search() -> Vec<Row> {
    vec![
        Row::sets("parallel-mode=N", |to, text| assign(&mut to.threads, values::threads(text)))
            .letter('t')
            .key("solve", "1,compete")
            .shown_by(|settings| {
                let given = settings.given.get("parallel-mode");
                let mode = given.and_then(|text| text.split_once(','));
                format!("{},{}", settings.threads, mode.map_or("compete", |parts| parts.1))
            })
            .help("Ground and search with N threads"),
        Row::sets("opt-strategy=STRATEGY", |to, text| assign(&mut to.strategy, values::strategy(text)))
            .key("solver", "auto")
            .help("bb: improve on each answer set; usc: raise the lower bound with cores; lns: search near the best one"),
        Row::sets("heuristic=NAME", |to, text| {
            assign(&mut to.domain_heuristic, values::is_domain_heuristic(text))
        })
        .key("solver", "vsids,92")
        .help("Domain: follow the #heuristic directives"),
        Row::sets("dom-mod=MODIFIER[,ATOMS]", |to, text| {
            assign(&mut to.domain_modifier, values::domain_modifier(text))
        })
        .key("solver", "no")
        .help("Under --heuristic=Domain, treat atoms as #heuristic would, such as `false,show`"),
        Row::sets("sign-def=SIGN", |to, text| assign(&mut to.signs, values::signs(text)))
            .key("solver", "asp")
            .help("The value that a decision tries first: asp, pos, neg or rnd"),
        Row::sets("sign-fix", |to, text| assign(&mut to.fixed_signs, boolean(text)))
            .negatable()
            .key("solver", "0")
            .shown_by(|settings| u8::from(settings.fixed_signs).to_string())
            .help("Decide by --sign-def alone, not by an atom's last value"),
        Row::sets("rand-freq=P", |to, text| assign(&mut to.random_frequency, values::probability(text)))
            .negatable()
            .key("solver", "0")
            .help("Choose this share of the decisions at random"),
        Row::sets("seed=N", |to, text| assign(&mut to.seed, values::seed(text)))
            .key("solver", "1")
            .help("Vary the order of the search"),
        Row::sets("engine=NAME", |to, text| assign(&mut to.engine, values::engine(text)))
            .own()
            .help("native; sat: CaDiCaL with loop formulas on demand; assat: a SAT call for each candidate"),
        Row::sets("sat-solver=COMMAND", |to, text| assign(&mut to.sat_solver, Ok(Some(text.into()))))
            .own()
            .help("For `--engine=assat`: a DIMACS solver and its arguments, run without a shell"),
        Row::sets("loops=SET", |to, text| assign(&mut to.loops, values::loops(text)))
            .negatable()
            .key("solver", "shared")
            .help("Which unfounded set's loop formula to use: elementary, maximal or auto"),
    ]
}

fn grounding() -> Vec<Row> {
    vec![
        Row::sets("const=NAME=TERM", |to, text| {
            to.constants.push(text.into());
            Ok(())
        })
        .letter('c')
        .help("Replace a constant, overriding #const"),
        Row::sets("warn=KIND", |to, text| values::warn(&mut to.silenced, text))
            .letter('W')
            .help("Turn a kind of warning on or off: none, all, KIND or no-KIND"),
        Row::sets("rewrite-minimize", |to, text| {
            assign(&mut to.rewrites_minimize, boolean(text))
        })
        .help(
            "Show the objective as atoms _criteria(PRIORITY,WEIGHT,TUPLE) instead of minimising it",
        ),
        Row::sets("preserve-facts=WHERE", |to, text| {
            assign(&mut to.preserved_facts, values::preserved_facts(text))
        })
        .help("Keep facts in a ground program that is written: none, body, symtab or all"),
        Row::sets("keep-facts", |to, text| {
            let in_bodies = boolean(text)?;
            to.preserved_facts = PreservedFacts {
                in_bodies,
                ..to.preserved_facts
            };
            Ok(())
        }),
    ]
}

/// By their group of keys, each with clingo's default. A `?` marks an optional value, and a `!` a
/// switch.
const TUNING: [(&str, &str); 4] = [
    (
        "",
        "configuration:auto share:auto learn-explicit!:0 sat-prepro?:no",
    ),
    (
        "solve",
        "global-restarts:no distribute:conflict,global,4,4194303 integrate:gp,1024,all",
    ),
    (
        "asp",
        "trans-ext:dynamic eq:3 backprop!:0 no-gamma!:0 eq-dfs!:0 dlp-old-map!:0",
    ),
    (
        "solver",
        "opt-usc-shrink:no opt-heuristic:no restart-on-model!:0 lookahead?:no init-moms!:1 \
         score-res:auto score-other:all berk-huang!:0 vsids-acids!:0 vsids-progress:no nant!:0 \
         save-progress?:160 init-watches:least update-mode:propagate acyc-prop?:1 \
         no-lookback!:false forget-on-step:no strengthen:recursive,all,yes otfs?:2 \
         update-lbd:less,0 update-act!:0 reverse-arcs?:0 contraction:no partial-check?:no \
         sign-def-disj:asp rand-prob:no restarts:l,60 reset-restarts:no local-restarts!:1 \
         counter-restarts:no block-restarts:no shuffle:no deletion:basic,50,activity del-grow:no \
         del-cfl:+,2000,100,20 del-init:3,10,4294967285 del-estimate?:1 del-max:2000000,0 \
         del-glue:2,0 del-on-restart:0",
    ),
];

fn without_effect() -> Vec<Row> {
    let mut rows = Vec::new();
    for (group, entries) in TUNING {
        for (usage, default) in entries
            .split_whitespace()
            .filter_map(|one| one.split_once(':'))
        {
            let mut row = Row::new(usage.trim_end_matches(['?', '!']), Effect::Tunes);
            row.spelling.form = match usage.chars().last() {
                Some('!') => Form::Switch,
                Some('?') => Form::Optional("1"),
                _ => Form::Required,
            };
            row.spelling.letter = match usage {
                "restarts" => Some('r'),
                "deletion" => Some('d'),
                _ => None,
            };
            rows.push(row.key(group, default));
        }
    }
    let tunes = ["tester=OPTIONS", "single-shot", "output-debug=KIND"];
    rows.extend(tunes.map(|usage| Row::new(usage, Effect::Tunes)));
    let refused = [
        ("parse-ext", "", "false"),
        ("parse-maxsat", "", "false"),
        ("no-ufs-check", "asp", "0"),
    ];
    rows.extend(refused.map(|(usage, group, default)| {
        Row::new(usage, Effect::Refused)
            .negatable()
            .key(group, default)
    }));
    rows
}
