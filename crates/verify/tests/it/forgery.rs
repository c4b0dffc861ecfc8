//! Steps have no checksum, so only their own checks can stop these.

use fastrand::Rng;
use founded_program::{Program, Rules};
use founded_reference::{cases, text};

use crate::{check, head, program, prove, truth};

/// The steps go under this line, so that no time is spent on unpacking a program.
const HEADER: &[u8] = b"founded proof 1\n";

/// The program with one rule dropped or one cost changed. Rules keep their numbers.
pub fn neighbour(program: &Program, random: &mut Rng) -> Program {
    let mut changed = program.clone();
    if !program.costs.is_empty() && random.u8(..3) == 0 {
        changed.costs[random.usize(..program.costs.len())].weight += random.i64(-3..4);
        return changed;
    }
    let dropped = random.usize(..program.rules.len().max(1));
    changed.rules = Rules::default();
    for (index, rule) in program.rules.iter().enumerate() {
        let kind = if index == dropped {
            founded_program::HeadKind::Choice
        } else {
            rule.kind
        };
        let head = if index == dropped && random.bool() {
            &[]
        } else {
            rule.head
        };
        changed.rules.push(kind, head, rule.body);
    }
    changed
}

fn mutate(proof: &mut Vec<u8>, random: &mut Rng) {
    let place = random.usize(HEADER.len()..proof.len());
    match random.u8(..5) {
        0 => proof[place] ^= 1 << random.u8(..3),
        1 => proof[place] = b"acwdpu=rislf+-gbkn<ome"[random.usize(..22)],
        2 if place > HEADER.len() => {
            _ = proof.drain(place..random.usize(place..=proof.len().min(place + 6)))
        }
        3 => _ = proof.splice(place..place, [b"u=ris"[random.usize(..5)], random.u8(..8)]),
        _ => {
            _ = proof.splice(
                place..place,
                [b"l+"[random.usize(..2)], 2, random.u8(..8), random.u8(..8)],
            )
        }
    }
}

#[test]
fn a_transplanted_or_mutated_proof_never_shows_what_is_false() {
    let (mut false_claims, mut survivors) = (0, 0);
    for seed in cases(700) {
        let (original, random) = (program(seed), &mut Rng::with_seed(seed));
        let Some(proof) = prove(&original, seed).0 else {
            continue;
        };
        let proof = [HEADER, &proof[head(&original).len()..]].concat();
        let claim = truth(&original);
        for _ in 0..4 {
            let target = neighbour(&original, random);
            let truth = truth(&target);
            false_claims += usize::from(truth != claim);
            for mutations in (0..40).map(|round| (round + 2) / 3 % 4) {
                let mut forged = proof.clone();
                (0..mutations).for_each(|_| mutate(&mut forged, random));
                if let Ok(verdict) = check(&target, &forged) {
                    survivors += usize::from(forged != proof);
                    assert_eq!(
                        Some(verdict),
                        truth,
                        "seed {seed}\n{}\n{forged:?}",
                        text(&target)
                    );
                }
            }
        }
    }
    assert!(
        false_claims > 150 && survivors > 150,
        "{false_claims} false claims, {survivors} harmless mutations"
    );
}

#[test]
fn a_truncated_proof_never_verifies() {
    for seed in cases(300) {
        let program = program(seed);
        for proof in prove(&program, seed).0.iter() {
            assert!(
                (0..proof.len()).all(|length| check(&program, &proof[..length]).is_err()),
                "seed {seed}"
            );
        }
    }
}
