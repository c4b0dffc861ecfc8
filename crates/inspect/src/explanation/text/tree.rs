//! A derivation as an indented tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{HEIGHT, Lines};
use crate::explanation::data::{Statement, Step, StepKind};
use crate::explanation::together;

/// Beyond this depth a tree is indented no further, which keeps a long chain's text linear.
const INDENT: usize = 30;
/// A longer run of steps by one rule is folded.
const RUN: usize = 3;

enum Node<'a> {
    Step(&'a Step),
    /// Literals on one line, after some words.
    List(String, Vec<&'a str>),
    Note(String),
}

struct Tree<'a> {
    steps: FxHashMap<&'a str, &'a Step>,
    is_whole: bool,
    /// Facts of different predicates share a line.
    is_dense: bool,
}

/// Writes as many levels as fit.
pub fn write_tree(lines: &mut Lines, steps: &[Step]) {
    let mut tree = Tree {
        steps: steps.iter().map(|step| (&*step.atom, step)).collect(),
        is_whole: lines.is_whole,
        is_dense: false,
    };
    lines.gap();
    let start = lines.clone();
    for depth in [usize::MAX].into_iter().chain((1..HEIGHT).rev()) {
        lines.clone_from(&start);
        tree.write(lines, &steps[0], depth);
        if lines.fits() {
            break;
        }
        tree.is_dense = true;
    }
}

fn source(step: &Step) -> Option<&Statement> {
    step.rule.as_ref()?.source.as_ref()
}

impl<'a> Tree<'a> {
    fn write(&self, lines: &mut Lines, root: &'a Step, deepest: usize) {
        let mut explained = FxHashSet::default();
        let mut waiting = vec![(Node::Step(root), 0)];
        while let Some((node, depth)) = waiting.pop().filter(|_| lines.fits()) {
            let indent = 2 * depth.min(INDENT);
            let step = match node {
                Node::Step(step) => step,
                Node::List(start, literals) => {
                    lines.list(indent, &start, &literals);
                    continue;
                }
                Node::Note(note) => {
                    lines.push(indent, &note);
                    continue;
                }
            };
            let is_leaf = step.premises.is_empty() && step.negations.is_empty();
            if !is_leaf && !explained.insert(&step.atom) {
                lines.push(indent, &format!("{} (see above)", step.atom));
                continue;
            }
            lines.push(indent, &describe(step, lines));
            if depth == deepest {
                lines.has_cut |= !is_leaf;
            } else {
                let below = self.below(step, lines).into_iter().rev();
                waiting.extend(below.map(|node| (node, depth + 1)));
            }
        }
    }

    fn premises(&self, step: &'a Step) -> impl Iterator<Item = &'a Step> {
        step.premises.iter().map(|atom| self.steps[&**atom])
    }

    fn below(&self, step: &'a Step, lines: &mut Lines) -> Vec<Node<'a>> {
        let negations = Vec::from_iter(step.negations.iter().map(String::as_str));
        if self.is_whole {
            let negations = negations
                .into_iter()
                .map(|text| Node::Note(text.to_owned()));
            return self
                .premises(step)
                .map(Node::Step)
                .chain(negations)
                .collect();
        }
        let groups = together(self.premises(step), |premise| match premise.kind {
            StepKind::Fact if self.is_dense => Some(Err("")),
            StepKind::Fact => premise.atom.split('(').next().map(Err),
            _ => source(premise).map(Ok),
        });
        let mut nodes = Vec::new();
        for group in groups {
            let atoms = Vec::from_iter(group.iter().map(|premise| &*premise.atom));
            match group[..] {
                [first, _, ..] if first.kind == StepKind::Fact => {
                    nodes.push(Node::List("facts:".to_owned(), atoms));
                }
                [first, _, _, ..] => {
                    lines.has_cut = true;
                    let others = Node::List("by the same rule:".to_owned(), atoms[1..].to_vec());
                    nodes.extend([Node::Step(first), others]);
                }
                [only] if source(only).is_some() && source(only) == source(step) => {
                    nodes.extend(self.skip_run(only, lines));
                }
                _ => nodes.extend(group.into_iter().map(Node::Step)),
            }
        }
        if !negations.is_empty() {
            nodes.push(Node::Note(negations.join(", ")));
        }
        nodes
    }

    /// A recursive rule may take thousands of steps, of which the last says enough.
    fn skip_run(&self, first: &'a Step, lines: &mut Lines) -> Vec<Node<'a>> {
        let next = |&step: &&'a Step| self.premises(step).find(|one| source(one) == source(first));
        let run = std::iter::successors(Some(first), next).enumerate();
        match run.last() {
            Some((skipped @ RUN.., last)) => {
                lines.has_cut = true;
                let note = format!(
                    "{} follows by {skipped} more steps of this rule from:",
                    first.atom
                );
                vec![Node::Note(note), Node::Step(last)]
            }
            _ => vec![Node::Step(first)],
        }
    }
}

fn describe(step: &Step, lines: &Lines) -> String {
    let verb = match step.kind {
        StepKind::Fact => "is a fact",
        StepKind::Choice => "is a choice",
        StepKind::Disjunction => "is the one true disjunct",
        StepKind::HeadCycle => "is a disjunct that no smaller model can spare",
        StepKind::External => "is external",
        StepKind::IntegerConstraint => "holds for the integer values",
        StepKind::Rule => "follows",
    };
    let instance = step.rule.as_ref().and_then(|rule| rule.instance.clone());
    match source(step).map(|source| lines.quote(source)).or(instance) {
        Some(rule) => format!("{} {verb}, by {rule}", step.atom),
        None => format!("{} {verb}", step.atom),
    }
}
