//! The program that a proof of version 2 carries.

use fastrand::Rng;
use founded_program::{ExternalValue, Program};
use founded_reference::{cases, parse, text};
use founded_verify::{Proof, Verdict};
use miniz_oxide::deflate::compress_to_vec_zlib;

use crate::forgery::neighbour;
use crate::{check_alone, head, program, prove, truth};

#[test]
fn a_proof_alone_says_what_the_definition_says_of_its_program() {
    for seed in cases(1500) {
        let program = program(seed);
        let proof = prove(&program, seed).0;
        let verdict = proof.map(|proof| check_alone(&proof).unwrap().0);
        assert_eq!(verdict, truth(&program), "seed {seed}\n{}", text(&program));
    }
}

#[test]
fn a_program_that_means_something_else_is_not_the_subject() {
    let mut differences = 0;
    for seed in cases(500) {
        let (original, random) = (program(seed), &mut Rng::with_seed(seed));
        let subject = Proof::open(&head(&original)[..]).unwrap().subject.unwrap();
        assert!(subject.is(&mut original.clone()).unwrap());
        let mut other = neighbour(&original, random);
        if random.bool() {
            other = original.clone();
            let atom = other.atoms().nth(random.usize(..other.atom_count()));
            other.externals.push((atom.unwrap(), ExternalValue::True));
        }
        if truth(&other) != truth(&original) {
            differences += 1;
            assert!(!subject.is(&mut other).unwrap(), "seed {seed}");
        }
    }
    assert!(differences > 30, "{differences}");
}

fn proof(encoded: &[u8], steps: &[u8]) -> Vec<u8> {
    let compressed = compress_to_vec_zlib(encoded, 6);
    let length = [compressed.len() as u8];
    [&b"founded proof 2\n\0"[..], &length, &compressed, steps].concat()
}

/// `{p}. q :- 2 {p=2}. :- not q.` with a cost of 3 at priority 1 for `p`.
const ENCODED: [u8; 25] = [
    2, 0, 0, 3, 1, 1, 0, 0, 2, 1, 4, 1, 3, 4, 4, 0, 0, 1, 6, 1, 2, 6, 1, 3, 0,
];

#[test]
fn the_encoding_is_the_documented_one() {
    let decoded = |bytes: &[u8]| -> Result<Program, String> {
        let subject = Proof::open(&proof(bytes, b"")[..]).unwrap().subject;
        subject
            .unwrap()
            .program()
            .map_err(|error| error.to_string())
    };
    let (whole, expected) = (&ENCODED[..24], parse("{p}. q :- 2 {p=2}. :- not q."));
    let program = decoded(whole).unwrap();
    assert!(program.rules.iter().eq(expected.rules.iter()));
    let costs = program.costs.iter();
    let costs = Vec::from_iter(costs.map(|cost| (cost.priority, cost.weight, cost.literal)));
    assert_eq!(
        costs,
        [(1, 3, program.atoms().next().map(|p| p.positive()))]
    );

    assert!((0..whole.len()).all(|length| decoded(&whole[..length]).is_err()));
    assert!(decoded(&ENCODED).unwrap_err().contains("more follows"));
    for (place, byte, fault) in [
        (1, 3, "no external value 3"),
        (4, 4, "no kind of rule 4"),
        (6, 2, "a head has a negation"),
        (6, 3, "an atom that it does not have"),
        (10, 8, "an atom that it does not have"),
        (14, 1, "a negative weight"),
    ] {
        let mut damaged = whole.to_vec();
        damaged[place] = byte;
        let error = decoded(&damaged).unwrap_err();
        assert!(error.contains(fault), "{place}: {error}");
    }
}

#[test]
fn a_changed_copy_is_judged_as_what_it_has_become() {
    // `{p}. q :- p. :- not q. :- p.`
    let encoded = [
        2, 0, 0, 4, 1, 1, 0, 0, 0, 1, 4, 1, 3, 0, 0, 1, 6, 0, 0, 1, 3, 0,
    ];
    let steps = b"s\x01r\x02r\x03e";
    let verdict = check_alone(&proof(&encoded, steps)).unwrap().0;
    assert_eq!(verdict, Verdict::Unsatisfiable);
    for place in 0..encoded.len() {
        for byte in 0..9 {
            let mut changed = encoded;
            changed[place] = byte;
            if let Ok((verdict, program)) = check_alone(&proof(&changed, steps)) {
                assert_eq!(Some(verdict), truth(&program), "{changed:?}");
            }
        }
    }
}
