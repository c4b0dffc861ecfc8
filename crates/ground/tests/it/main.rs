mod atoms;
mod factoring;
mod ground_rules;
mod joins;
mod language;
#[cfg(target_os = "linux")]
mod memory;
mod messages;
mod modes;
mod scaling;
mod steps;
mod theory;

use founded_ground::{Error, Grounder, Mode, Options, Part};
use founded_program::Program;
use founded_reference::{Model, stable_models};

fn load(text: &str, mode: Mode) -> Result<(Grounder, Program), Error> {
    let mut program = Program::default();
    let mut grounder = Grounder::new(Options {
        mode,
        ..Options::default()
    });
    grounder.add_bytes(&mut program, "test.lp", text.into())?;
    Ok((grounder, program))
}

fn ground(text: &str, mode: Mode) -> Result<(Grounder, Program), Error> {
    let (mut grounder, mut program) = load(text, mode)?;
    grounder.ground(&mut program, &[Part::BASE])?;
    Ok((grounder, program))
}

/// What the model prints, sorted.
fn shown(program: &Program, model: &Model) -> String {
    let holds = |literal: founded_program::Literal| {
        model.contains(&literal.atom()) == literal.is_positive()
    };
    let shown = program
        .shown()
        .filter(|shown| shown.condition.is_none_or(holds));
    let mut names: Vec<String> = shown
        .map(|shown| {
            let mut name = String::new();
            program.write_name(shown.name, &mut name);
            name
        })
        .collect();
    names.sort();
    names.join(" ")
}

fn answer_sets(program: &Program) -> Vec<String> {
    let mut sets: Vec<_> = stable_models(program)
        .iter()
        .map(|model| shown(program, model))
        .collect();
    sets.sort();
    sets
}

/// The program has exactly these answer sets, with and without simplification.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    for mode in [Mode::Simplify, Mode::Verbatim] {
        let (_, program) = ground(text, mode).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(answer_sets(&program), expected, "{mode:?}");
    }
}
