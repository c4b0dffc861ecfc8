use founded_ground::{Error, Grounder, Mode, Part};
use founded_program::Program;
use founded_reference::{costs, stable_models};

use crate::{answer_sets, ground};

fn second_step(first: &str, second: &str) -> Result<(Grounder, Program), Error> {
    let (mut grounder, mut program) = ground(first, Mode::Simplify)?;
    grounder.end_step(&program);
    grounder.release_indexes();
    grounder.add(&mut program, "step", &["t"], second)?;
    let arguments = &[program.symbols.integer(1)];
    grounder.ground(
        &mut program,
        &[Part {
            name: "step",
            arguments,
        }],
    )?;
    Ok((grounder, program))
}

#[test]
fn a_later_step_reads_old_atoms_and_defines_externals() {
    let (_, program) = second_step("{a}. #external e. b :- e.", "e :- a. p(t). -a.").unwrap();
    assert_eq!(answer_sets(&program), ["-a p(1)"]);
    let (_, program) = second_step("{a}. #external e. b :- e.", "e :- a.").unwrap();
    assert_eq!(answer_sets(&program), ["", "a b e"]);
}

#[test]
fn redefinition_is_an_error() {
    let error = second_step("{p(1); b}.", "p(t) :- b.").unwrap_err();
    assert!(
        error
            .to_string()
            .contains("`p(1)` was defined in an earlier step")
    );
}

#[test]
fn a_tuple_is_paid_once_over_all_steps() {
    let (_, program) = second_step("{a;b}. :~ a. [1]", ":~ b. [t]").unwrap();
    let mut all: Vec<_> = stable_models(&program)
        .iter()
        .map(|model| costs(&program, model)[0])
        .collect();
    all.sort_unstable();
    assert_eq!(all, [0, 1, 1, 1]);
}
