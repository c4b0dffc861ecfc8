use std::process::Command;

use founded_ground::{Error, Grounder, Options, Part};
use founded_program::Program;

const CHILD: &str = "FOUNDED_TEST_IS_CHILD";
const LIMIT_KILOBYTES: usize = 200 << 10;

/// Runs the test of this name again, in a process with little address space.
fn with_little_memory(name: &str, test: impl FnOnce()) {
    if std::env::var_os(CHILD).is_some() {
        return test();
    }
    let output = Command::new("sh")
        .arg("-c")
        .arg(format!("ulimit -v {LIMIT_KILOBYTES} && exec \"$@\""))
        .arg("sh")
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", &format!("memory::{name}"), "--nocapture"])
        .env(CHILD, "1")
        .env_remove("RUST_BACKTRACE")
        .output()
        .unwrap();
    let [out, errors] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(out.contains("1 passed"), "{out}{errors}");
    assert_eq!(errors, "");
}

fn ground(text: &str, threads: usize) -> (Program, Result<(), Error>) {
    let (mut grounder, mut program) = (Grounder::new(Options::default()), Program::default());
    grounder.guard_memory();
    grounder.set_threads(threads);
    grounder.add(&mut program, "base", &[], text).unwrap();
    let result = grounder.ground(&mut program, &[Part::BASE]);
    (program, result)
}

/// The last line of the text runs out of memory. The program stays readable, and frees its memory.
fn check(text: &str) {
    let (program, result) = ground(text, 1);
    let error = result.expect_err(text);
    assert!(error.is_out_of_memory(), "{text}: {error}");
    let place = format!("<block>:{}:", text.lines().count());
    assert!(error.to_string().contains(&place), "{text}: {error}");
    if let Some(atom) = program.atoms().last() {
        assert_ne!(program.atom_text(atom), "");
    }
    drop(program);
    // The allocator may keep what small blocks took, so this asks for less than was used.
    let room = vec![1u8; 48 << 20];
    std::hint::black_box(room);
}

#[test]
fn rows_rules_and_terms_may_outgrow_the_memory() {
    with_little_memory("rows_rules_and_terms_may_outgrow_the_memory", || {
        check("p(X,X,X,X,X,X,X,X) :- X = 1..900000000.");
        check("{ a(1..9000) }.\n:- a(X), a(Y), a(Z), X+Y < 2*Z, X*Z != Y.");
        check("n(0).\nn(f(g(h(X,X,X)))) :- n(X).");
        check("{ a(1..500000000) }.");
    });
}

#[test]
fn many_rules_without_variables_take_little_memory() {
    with_little_memory("many_rules_without_variables_take_little_memory", || {
        let rules = (1..=60_000).map(|at| {
            let last = at - 1;
            format!(
                "{{ p({at}); q({at}) }} :- p({last}). :- 2 {{ p({at}); q({at}); q({last}) }}.\n"
            )
        });
        let (program, result) = ground(&format!("{{ p(0) }}. {}", String::from_iter(rules)), 1);
        result.unwrap();
        assert!(program.rules.len() > 120_000);
    });
}

#[test]
fn aggregates_may_outgrow_the_memory() {
    with_little_memory("aggregates_may_outgrow_the_memory", || {
        check("{ p(1..30) }.\ns(S) :- S = #sum { 2**X : p(X) }.");
        check("{ a }.\nb :- #count { X : a, X = 1..900000000 } > 2.");
        check("{ a(1..9000) }.\nb :- a(X) : a(Y), X = 1..9000, Z = 1..9000, X+Y != Z.");
    });
}

#[test]
fn small_blocks_may_outgrow_the_memory() {
    with_little_memory("small_blocks_may_outgrow_the_memory", || {
        check("{ a }.\n#edge (X,X+1) : a, X = 1..900000000.");
        check("{ a }.\n#heuristic a : not a, X = 1..900000000. [X,level]");
        let pool = Vec::from_iter((0..1000).map(|value| value.to_string())).join(";");
        check(&format!("a.\np(({pool}),({pool})) :- a."));
        check(&format!("a.\n{{ p(({pool}),({pool})) }}."));
    });
}

/// Each way to take one pool copies all the ways to take another.
#[test]
fn copies_of_pools_may_outgrow_the_memory() {
    with_little_memory("copies_of_pools_may_outgrow_the_memory", || {
        let pool = Vec::from_iter((0..50).map(|value| value.to_string())).join(";");
        for rule in [
            ":- p(POOLS) : q(POOLS).",
            ":- p(POOL) : q(POOLS); r(POOL).",
            ":- #count { 1 : q(POOLS) } > 0, r(POOLS).",
            ":- #count { 1 : q(POOLS) } > f(POOLS).",
            "r(POOLS) :- #count { 1 : q(POOLS) } > 0.",
            "r(POOLS); p : q(POOLS).",
        ] {
            let rule = rule.replace("POOLS", "(POOL),(POOL)");
            check(&format!("a.\n{}", rule.replace("POOL", &pool)));
        }
    });
}

#[test]
fn a_program_that_fits_is_ground() {
    with_little_memory("a_program_that_fits_is_ground", || {
        for threads in [1, 4] {
            let text = "d(1..1400). p(X,Y) :- d(X), d(Y). q(X) :- p(X,Y), X*Y = 1400.";
            let (program, result) = ground(text, threads);
            assert_eq!(result, Ok(()));
            assert_eq!(program.shown().count(), 1400 + 1400 * 1400 + 24);
        }
    });
}
