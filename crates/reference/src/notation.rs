//! A small notation for ground programs, to state tests and to print the cases that fail.

use founded_program::{Atom, Body, Formula, FormulaNode, HeadKind, Literal, Program};

/// Reads rules such as `p ; q :- r, not s.`, `{p ; q}.` and `p :- 2 {q = 1, not r = 2}.`, and
/// `#formula F.` with `not`, `&`, `|`, `->` and `<-`. Atoms are numbered as they appear.
pub fn parse(source: &str) -> Program {
    let mut spaced = source.to_owned();
    for mark in ":- -> <- . , ; { } ( ) = & |".split(' ') {
        spaced = spaced.replace(mark, &format!(" {mark} "));
    }
    let mut parser = Parser {
        words: spaced.split_whitespace().rev().collect(),
        program: Program::default(),
    };
    while !parser.words.is_empty() {
        parser.statement();
        assert!(parser.take("."), "a full stop is missing in {source}");
    }
    parser.program
}

struct Parser<'a> {
    /// In reverse.
    words: Vec<&'a str>,
    program: Program,
}

impl Parser<'_> {
    fn take(&mut self, word: &str) -> bool {
        self.words.pop_if(|next| *next == word).is_some()
    }

    fn number(&mut self) -> Option<i64> {
        let number = self.words.last()?.parse().ok()?;
        self.words.pop();
        Some(number)
    }

    fn atom(&mut self) -> Atom {
        let name = self.words.pop().expect("an atom is missing");
        assert!(name.starts_with(char::is_lowercase), "{name} is no atom");
        let program = &mut self.program;
        let known = program.atoms().find(|&a| program.atom_text(a) == name);
        known.unwrap_or_else(|| program.add_shown_atom(name))
    }

    fn statement(&mut self) {
        if self.take("#formula") {
            let formula = self.formula(0);
            return self.program.formulas.asserted.push(formula);
        }
        let kind = match self.take("{") {
            true => HeadKind::Choice,
            false => HeadKind::Disjunction,
        };
        let (mut head, mut literals, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        while !self.take("}") && !matches!(self.words.last(), Some(&":-" | &".")) {
            head.push(self.atom());
            self.take(";");
        }
        self.take(":-");
        let bound = self.number();
        self.take("{");
        while !self.take("}") && self.words.last() != Some(&".") {
            literals.push(match self.take("not") {
                true => self.atom().negative(),
                false => self.atom().positive(),
            });
            self.take("=");
            weights.push(self.number().unwrap_or(1));
            self.take(",");
        }
        let body = bound.map_or(Body::Conjunction(&literals), |bound| Body::Sum {
            bound,
            literals: &literals,
            weights: &weights,
        });
        self.program.rules.push(kind, &head, body);
    }

    fn formula(&mut self, level: usize) -> Formula {
        let Some(&operator) = ["<-", "->", "|", "&"].get(level) else {
            return self.operand();
        };
        let f = self.formula(level + 1);
        if !self.take(operator) {
            return f;
        }
        let g = self.formula(level);
        self.program.formulas.add(match operator {
            "<-" => FormulaNode::Implies(g, f),
            "->" => FormulaNode::Implies(f, g),
            "|" => FormulaNode::Or(f, g),
            _ => FormulaNode::And(f, g),
        })
    }

    fn operand(&mut self) -> Formula {
        let node = if self.take("not") {
            let operand = self.operand();
            return self.program.formulas.negate(operand);
        } else if self.take("(") {
            let inner = self.formula(0);
            assert!(self.take(")"), "a parenthesis is missing");
            return inner;
        } else if self.take("#true") {
            FormulaNode::True
        } else if self.take("#false") {
            FormulaNode::False
        } else {
            FormulaNode::Atom(self.atom())
        };
        self.program.formulas.add(node)
    }
}

fn formula_text(program: &Program, formula: Formula) -> String {
    let text = |operand| formula_text(program, operand);
    match program.formulas.node(formula) {
        FormulaNode::False => "#false".to_owned(),
        FormulaNode::True => "#true".to_owned(),
        FormulaNode::Atom(atom) => program.atom_text(atom),
        FormulaNode::And(f, g) => format!("({} & {})", text(f), text(g)),
        FormulaNode::Or(f, g) => format!("({} | {})", text(f), text(g)),
        FormulaNode::Implies(f, g) if text(g) == "#false" => format!("not {}", text(f)),
        FormulaNode::Implies(f, g) => format!("({} -> {})", text(f), text(g)),
    }
}

/// The program in the notation of [`parse`], with its directives in comments.
pub fn text(program: &Program) -> String {
    let literal = |literal: &Literal| {
        let sign = if literal.is_positive() { "" } else { "not " };
        format!("{sign}{}", program.atom_text(literal.atom()))
    };
    let mut out = String::new();
    for rule in program.rules.iter() {
        let head: Vec<_> = rule.head.iter().map(|&a| program.atom_text(a)).collect();
        let head = match rule.kind {
            HeadKind::Choice => format!("{{{}}}", head.join("; ")),
            HeadKind::Disjunction => head.join("; "),
        };
        let literals = rule.body.literals().iter().map(literal);
        let body = match rule.body {
            Body::Conjunction(_) => literals.collect::<Vec<_>>().join(", "),
            Body::Sum { bound, weights, .. } => {
                let terms = literals.zip(weights).map(|(l, w)| format!("{l} = {w}"));
                format!("{bound} {{{}}}", terms.collect::<Vec<_>>().join(", "))
            }
        };
        out += &format!("{head} :- {body}.\n");
    }
    for &formula in &program.formulas.asserted {
        out += &format!("#formula {}.\n", formula_text(program, formula));
    }
    let (externals, edges, costs) = (&program.externals, &program.edges, &program.costs);
    if externals.len() + edges.len() + costs.len() > 0 {
        out += &format!("% x1 is the first atom\n% {externals:?}\n% {edges:?}\n% {costs:?}\n");
    }
    out
}
