use founded_program::format::{ReifyOptions, ReifyWriter, write_text};

#[test]
fn names_that_are_not_distinct_atoms_are_only_shown() {
    let program = crate::read(
        "asp 1 0 0\n1 1 4 1 2 3 4 0 0\n4 8 __aux(2) 1 1\n4 1 7 1 2\n4 1 p 1 3\n4 2 -p 1 4\n0",
    );
    let mut out = Vec::new();
    write_text(&program, &mut out).unwrap();
    assert_eq!(
        String::from_utf8(out).unwrap(),
        "{__aux(2);___aux(2);p;___aux(4)}.\n#show.\n#show __aux(2): __aux(2).\n\
         #show 7: ___aux(2).\n#show p: p.\n#show -p: ___aux(4).\n"
    );
}

#[test]
fn reification_shares_tuples_and_merges_repeated_literals() {
    let program = crate::read("asp 1 0 0\n1 1 1 1 0 1 1\n1 0 1 1 1 4 2 -2 2 -2 2\n4 1 a 1 1\n0");
    let mut out = Vec::new();
    let options = ReifyOptions {
        components: true,
        ..ReifyOptions::default()
    };
    ReifyWriter::new(&mut out, options)
        .write_step(&program)
        .unwrap();
    assert_eq!(
        String::from_utf8(out).unwrap().replace('\n', " "),
        "atom_tuple(0). atom_tuple(0,1). literal_tuple(0). literal_tuple(0,1). \
         rule(choice(0),normal(0)). weighted_literal_tuple(0). weighted_literal_tuple(0,-2,4). \
         rule(disjunction(0),sum(0,4)). output(a,0). scc(0,1). "
    );
}
