//! Asks the library about a worked example. Atoms are single letters, and a set is a word.

use founded_loops::elementary::{Subgraph, is_elementary};
use founded_loops::support::{Style, loop_formula};
use founded_loops::{Candidate, Circuit, Dependencies, Hidden, Implications, Loops, Signal, hef};
use founded_program::{Atom, Cancel, Program};
use founded_reference::{is_model, parse};

use crate::definitions::{atoms, everything, holds, model};

pub struct Example {
    pub program: Program,
    pub implications: Implications,
}

impl Example {
    pub fn new(source: &str) -> Self {
        let program = parse(source);
        let implications = Implications::new(&program, Hidden::Atoms);
        Self {
            program,
            implications,
        }
    }

    pub fn set(&self, word: &str) -> Vec<Atom> {
        let set = self
            .program
            .atoms()
            .filter(|&atom| word.contains(&self.program.atom_text(atom)));
        set.collect()
    }

    pub fn word(&self, set: &[Atom]) -> String {
        let mut letters: Vec<String> = set
            .iter()
            .map(|&atom| self.program.atom_text(atom))
            .collect();
        letters.sort();
        if letters.is_empty() {
            "{}".to_owned()
        } else {
            letters.concat()
        }
    }

    pub fn words(&self, sets: impl IntoIterator<Item = Vec<Atom>>) -> String {
        let mut words: Vec<String> = sets.into_iter().map(|set| self.word(&set)).collect();
        words.sort_by_key(|word| (word.len(), word.clone()));
        words.join(" ")
    }

    pub fn graph(&self) -> Dependencies<'_> {
        Dependencies::new(&self.implications)
    }

    /// Each edge as its two ends.
    pub fn edges(&self, edges: impl IntoIterator<Item = [Atom; 2]>) -> String {
        let mut edges: Vec<String> = edges
            .into_iter()
            .map(|edge| edge.map(|end| self.word(&[end])).concat())
            .collect();
        edges.sort();
        edges.join(" ")
    }

    pub fn dependencies(&self) -> String {
        let graph = self.graph();
        self.edges(self.program.atoms().flat_map(|from| {
            graph
                .successors(&[from])
                .into_iter()
                .map(move |to| [from, to])
        }))
    }

    fn all_loops(&self) -> Vec<Vec<Atom>> {
        Loops::new(&self.graph(), &Cancel::default())
            .map(Result::unwrap)
            .collect()
    }

    pub fn loops(&self) -> String {
        self.words(self.all_loops())
    }

    pub fn elementary_loops(&self) -> String {
        let loops = self.all_loops().into_iter();
        self.words(
            loops.filter(|set| is_elementary(&self.implications, set, &Cancel::default()).unwrap()),
        )
    }

    /// The edges of the elementary subgraph, and a subset that is not outbound.
    pub fn subgraph(&self, word: &str) -> (String, Option<String>) {
        let (set, cancel) = (self.set(word), Cancel::default());
        let subgraph = Subgraph::new(&self.implications, &set, &cancel).unwrap();
        let subset = subgraph.non_outbound_subset(&cancel).unwrap();
        (
            self.edges(subgraph.edges()),
            subset.map(|subset| self.word(&subset)),
        )
    }

    pub fn is_hcf(&self) -> bool {
        self.graph()
            .components()
            .iter()
            .all(|part| part.head_cycle.is_none())
    }

    pub fn is_hef(&self) -> bool {
        let mut components = self.graph().components().into_iter();
        components.all(|part| {
            hef::witness(&self.implications, &part, &Cancel::default())
                .unwrap()
                .is_none()
        })
    }

    pub fn on(&self, word: &str) -> Candidate<'_> {
        Candidate::new(&self.implications, self.set(word))
    }

    pub fn remainder(&self, word: &str) -> String {
        self.word(&self.on(word).derive().remainder)
    }

    pub fn bounding_loops(&self, word: &str) -> String {
        let candidate = self.on(word);
        self.words(
            candidate
                .bounding_loops(&candidate.derive().remainder, &Cancel::default())
                .unwrap(),
        )
    }

    pub fn unfounded(&self, word: &str) -> String {
        let candidate = self.on(word);
        self.words(
            candidate
                .minimal_unfounded(&candidate.derive().remainder, 99, &Cancel::default())
                .unwrap(),
        )
    }

    fn models_where(&self, accept: impl Fn(&str) -> bool) -> String {
        self.words((0..=everything(&self.program)).map(atoms).filter(|set| {
            let word = self.word(set);
            self.on(&word).violated().next().is_none() && accept(&word)
        }))
    }

    pub fn models(&self) -> String {
        self.models_where(|_| true)
    }

    pub fn stable_models(&self) -> String {
        self.models_where(|word| self.unfounded(word).is_empty())
    }

    /// Asserts that what `build` makes is classically equivalent to the expected formula.
    pub fn assert_equivalent(&self, expected: &str, build: impl FnOnce(&mut Circuit) -> Signal) {
        let names = self
            .program
            .atoms()
            .map(|atom| format!("{{{}}}.", self.program.atom_text(atom)));
        let formula = parse(&format!(
            "{} #formula {expected}.",
            names.collect::<String>()
        ));
        let mut circuit = self.implications.circuit().clone();
        let signal = build(&mut circuit);
        for x in 0..=everything(&self.program) {
            assert_eq!(
                holds(&circuit, signal, x),
                is_model(&formula, &model(x)),
                "{expected} in {x:b}"
            );
        }
    }

    pub fn assert_loop_formulas(&self, style: Style, formulas: &[(&str, &str)]) {
        for (word, expected) in formulas {
            self.assert_equivalent(expected, |circuit| {
                let [antecedent, consequent] =
                    loop_formula(&self.implications, &self.set(word), style, circuit);
                circuit.implies(antecedent, consequent)
            });
        }
    }
}
