//! The ground program inside a proof of version 2.
//!
//! It has one encoding, of just what the checker reads, so equal bytes mean equal programs.

use founded_program::{
    Atom, AtomName, Body, Cost, ExternalValue, HeadKind, Literal, Program, Weight,
};

use crate::reader::Reader;
use crate::{Fault, require};

/// An atom that is not external is written as a false one.
const EXTERNAL_VALUES: [ExternalValue; 3] = [
    ExternalValue::False,
    ExternalValue::True,
    ExternalValue::Free,
];
const CHOICE: usize = 1;
const SUM: usize = 2;

#[derive(Default)]
pub(crate) struct Encoder {
    pub bytes: Vec<u8>,
    /// Each atom is written as its distance from the one before, which makes rules repeat.
    last_atom: i64,
}

impl Encoder {
    pub fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn count(&mut self, count: usize) {
        self.number(count as u64);
    }

    fn weight(&mut self, weight: i64) {
        self.number((weight << 1 ^ weight >> 63) as u64);
    }

    fn literal(&mut self, literal: Literal) {
        let atom = literal.atom().index() as i64;
        let distance = atom - std::mem::replace(&mut self.last_atom, atom);
        self.weight(2 * distance + i64::from(!literal.is_positive()));
    }

    fn literals(&mut self, literals: impl ExactSizeIterator<Item = Literal>) {
        self.count(literals.len());
        literals.for_each(|literal| self.literal(literal));
    }
}

/// The program's formulas must have been expanded.
pub(crate) fn encode(program: &Program) -> Vec<u8> {
    let mut out = Encoder::default();
    let mut values = vec![0; program.atom_count()];
    for (atom, value) in &program.externals {
        let code = EXTERNAL_VALUES.iter().position(|listed| listed == value);
        values[atom.index()] = code.unwrap_or(0) as u8;
    }
    out.count(values.len());
    out.bytes.extend(values);
    out.count(program.rules.len());
    for rule in program.rules.iter() {
        let is_sum = matches!(rule.body, Body::Sum { .. });
        out.count(usize::from(rule.kind == HeadKind::Choice) * CHOICE + usize::from(is_sum) * SUM);
        out.literals(rule.head.iter().map(|atom| atom.positive()));
        out.literals(rule.body.literals().iter().copied());
        if let Body::Sum { bound, weights, .. } = rule.body {
            out.weight(bound);
            weights.iter().for_each(|&weight| out.weight(weight));
        }
    }
    out.count(program.costs.len());
    for cost in &program.costs {
        out.weight(cost.priority);
        out.weight(cost.weight);
        out.literals(cost.literal.into_iter());
    }
    out.bytes
}

struct Decoder<'a> {
    reader: Reader<&'a [u8]>,
    program: Program,
    last_atom: i128,
}

impl Decoder<'_> {
    fn weight(&mut self) -> Result<Weight, Fault> {
        Ok(self.reader.weight()? as Weight)
    }

    fn literals(&mut self) -> Result<Vec<Literal>, Fault> {
        self.reader.list(|reader| {
            let code = reader.weight()?;
            self.last_atom += code >> 1;
            let exists = (0..self.program.atom_count() as i128).contains(&self.last_atom);
            require(exists, "it uses an atom that it does not have")?;
            let atom = Atom::from_index(self.last_atom as usize);
            Ok([atom.positive(), atom.negative()][(code & 1) as usize])
        })
    }

    fn atom(&mut self) -> Result<(), Fault> {
        let code = self.reader.index(EXTERNAL_VALUES.len(), "external value")?;
        let has_room = self.program.atom_count() < Atom::LIMIT;
        require(has_room, "it has too many atoms")?;
        let atom = self.program.add_atom(AtomName::Hidden);
        if code > 0 {
            self.program.externals.push((atom, EXTERNAL_VALUES[code]));
        }
        Ok(())
    }

    fn rule(&mut self) -> Result<(), Fault> {
        let form = self.reader.index(CHOICE + SUM + 1, "kind of rule")?;
        let (head, literals) = (self.literals()?, self.literals()?);
        let is_positive = head.iter().all(|literal| literal.is_positive());
        require(is_positive, "a head has a negation")?;
        let mut weights = Vec::new();
        let mut body = Body::Conjunction(&literals);
        if form & SUM != 0 {
            let bound = self.weight()?;
            let mut total: Weight = 0;
            for _ in &literals {
                let weight = self.weight()?;
                require(weight >= 0, "a body has a negative weight")?;
                total = total.checked_add(weight).ok_or("a body is too heavy")?;
                weights.push(weight);
            }
            body = Body::Sum {
                bound,
                literals: &literals,
                weights: &weights,
            };
        }
        let rules = &mut self.program.rules;
        let is_short = head.len().max(literals.len()) < Atom::LIMIT;
        require(is_short && !rules.is_full(), "it has too many rules")?;
        let kind = [HeadKind::Disjunction, HeadKind::Choice][form & CHOICE];
        let head = Vec::from_iter(head.iter().map(|literal| literal.atom()));
        rules.push(kind, &head, body);
        Ok(())
    }

    fn cost(&mut self) -> Result<(), Fault> {
        let (priority, weight, literals) = (self.weight()?, self.weight()?, self.literals()?);
        require(literals.len() < 2, "a cost has several literals")?;
        self.program.costs.push(Cost {
            priority,
            weight,
            literal: literals.first().copied(),
        });
        Ok(())
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Program, Fault> {
    let mut decoder = Decoder {
        reader: Reader::new(bytes),
        program: Program::default(),
        last_atom: 0,
    };
    for item in [Decoder::atom, Decoder::rule, Decoder::cost] {
        for _ in 0..decoder.reader.number()? {
            item(&mut decoder)?;
        }
    }
    require(decoder.reader.is_at_end()?, "more follows its costs")?;
    Ok(decoder.program)
}
