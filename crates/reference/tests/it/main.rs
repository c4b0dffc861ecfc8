//! The reference against values worked out by hand.

use founded_program::{Atom, Cost, Edge, ExternalValue, Program};
use founded_reference::{
    Kind, Model, Size, costs, generate, parse, stable_models, supported_models,
};

fn show(program: &Program, models: Vec<Model>) -> String {
    let names = |model: &Model| -> String { model.iter().map(|&a| program.atom_text(a)).collect() };
    let sets = models.iter().map(|model| format!("{{{}}}", names(model)));
    sets.collect()
}

#[test]
fn stable_and_supported_models() {
    for (source, stable, supported) in [
        ("p :- p.", "{}", "{}{p}"),
        ("p :- not p.", "", ""),
        ("p :- not q. q :- not p.", "{p}{q}", "{p}{q}"),
        ("p ; q. p :- q. q :- p.", "{pq}", "{pq}"),
        ("p ; q.", "{p}{q}", "{p}{q}"),
        ("{p} :- q. q :- p.", "{}", "{}{pq}"),
        ("{q}. p :- 2 {p, q, not r}.", "{}{qp}", "{}{qp}{p}"),
        ("#formula (p -> q) | r.", "{}", "{}"),
        ("#formula p <- not not p.", "{}{p}", "{}{p}"),
        ("#formula (p -> p) -> p.", "{p}", "{p}"),
    ] {
        let program = parse(source);
        assert_eq!(show(&program, stable_models(&program)), stable, "{source}");
        let found = show(&program, supported_models(&program));
        assert_eq!(found, supported, "{source}");
    }
}

#[test]
fn directives() {
    let mut program = parse("p :- q. {r}.");
    let [p, q, r] = [0, 1, 2].map(Atom::from_index);
    program
        .externals
        .extend([(p, ExternalValue::True), (q, ExternalValue::Free)]);
    for (from, to, atom) in [(0, 1, p), (1, 0, r)] {
        let condition = vec![atom.positive()];
        program.edges.push(Edge {
            from,
            to,
            condition,
        });
    }
    assert_eq!(show(&program, stable_models(&program)), "{}{pq}{r}");
    for (priority, weight, literal) in [(0, 2, None), (3, -1, Some(p.negative()))] {
        program.costs.push(Cost {
            priority,
            weight,
            literal,
        });
    }
    assert_eq!(costs(&program, &Model::new()), [-1, 2]);
}

#[test]
fn generated_programs_have_models_and_loops_that_matter() {
    for kind in Kind::RULES
        .into_iter()
        .chain([Kind::Nested, Kind::Formulas])
    {
        let size = Size {
            atoms: 6,
            rules: 10,
        };
        let (mut several, mut circular) = (0, 0);
        for seed in 0..200 {
            let program = generate(kind, size, seed);
            let stable = stable_models(&program);
            several += usize::from(stable.len() > 1);
            circular += usize::from(stable != supported_models(&program));
        }
        assert!(
            several >= 10 && circular >= 30,
            "{kind:?} {several} {circular}"
        );
    }
}
