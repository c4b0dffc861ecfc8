//! Reads each step and checks it.

use std::io::Read;

use founded_program::{Atom, Cost, ExternalValue, Program, Weight};

use crate::database::{FALSE, Literal, TRUE};
use crate::definitions::Definitions;
use crate::diagram::{Diagram, Nodes};
use crate::objective::{Level, priorities};
use crate::pigeonhole::fill_holes;
use crate::reader::Reader;
use crate::rules::Rules;
use crate::witness::smaller_models;
use crate::{Fault, Verdict, require};

pub(crate) struct Checker<'a> {
    rules: Rules<'a>,
    definitions: Definitions,
    /// The literal that each variable of the proof stands for.
    names: Vec<Literal>,
    nodes: Nodes,
    priorities: Vec<Vec<Cost>>,
    level: Option<Level>,
    optima: Vec<Weight>,
    /// The database is now about the witness's reduct, of which the program's formulas are not true.
    has_witness: bool,
}

fn kind_of(tag: u8) -> &'static str {
    match tag {
        b'a' => "atom",
        b'c' => "conjunction",
        b'w' => "sum",
        b'd' => "diagram",
        b'p' => "pigeonhole",
        b'+' => "derive",
        b'-' => "delete",
        b'e' => "end",
        b'u' => "unit",
        b'=' => "define",
        b'r' => "rule",
        b'i' => "implication",
        b's' => "support",
        b'l' => "loop",
        b'f' => "forget",
        b'g' => "guard",
        b'b' => "bound",
        b'k' => "core",
        b'n' => "count",
        b'<' => "residue",
        b'o' => "optimum",
        b'm' => "witness",
        _ => "unknown",
    }
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (rules, mut definitions) =
            (Rules::new(program), Definitions::new(program.atom_count()));
        for atom in program
            .atoms()
            .filter(|atom| rules.externals[atom.index()] == ExternalValue::True)
        {
            definitions
                .replace(definitions.atom(atom), TRUE)
                .expect("no atom has been replaced yet");
        }
        Self {
            rules,
            definitions,
            names: vec![TRUE],
            nodes: Nodes::default(),
            priorities: priorities(program),
            level: None,
            optima: Vec::new(),
            has_witness: false,
        }
    }

    fn literal(&self, reader: &mut Reader<impl Read>) -> Result<Literal, Fault> {
        let index = reader.index(2 * self.names.len(), "literal")?;
        Ok(self.names[index / 2].negated_if(index % 2 == 1))
    }

    fn literals(&self, reader: &mut Reader<impl Read>) -> Result<Vec<Literal>, Fault> {
        reader.list(|reader| self.literal(reader))
    }

    fn atom(&self, reader: &mut Reader<impl Read>) -> Result<Atom, Fault> {
        reader
            .index(self.rules.program.atom_count(), "atom")
            .map(Atom::from_index)
    }

    /// Returns the verdict if this was the last step.
    pub fn step(
        &mut self,
        reader: &mut Reader<impl Read>,
        kind: &mut &'static str,
    ) -> Result<Option<Verdict>, Fault> {
        let tag = reader.byte()?;
        *kind = kind_of(tag);
        if !matches!(tag, b'+' | b'-') {
            self.definitions.database.return_to_root();
        }
        match tag {
            b'a' => self.names.push(self.definitions.atom(self.atom(reader)?)),
            b'c' => {
                let literals = self.literals(reader)?;
                self.names.push(self.definitions.conjunction(literals));
            }
            b'w' => {
                let bound = reader.weight()?;
                let terms = reader.list(|reader| Ok((self.literal(reader)?, reader.weight()?)))?;
                self.names.push(self.definitions.sum(terms, bound));
            }
            b'd' => self.diagram_step(reader)?,
            b'p' => {
                let holes = reader.list(|reader| {
                    reader.list(|reader| {
                        Ok((self.literal(reader)?, reader.index(usize::MAX, "pigeon")?))
                    })
                })?;
                fill_holes(&mut self.definitions.database, &holes)?;
            }
            b'+' => {
                let clause = self.literals(reader)?;
                require(
                    self.definitions.database.derive(clause),
                    "the clause does not follow by unit propagation",
                )?;
            }
            b'-' => {
                let clause = self.literals(reader)?;
                self.definitions.database.delete_clause(clause);
            }
            b'e' => return self.conclude(reader).map(Some),
            _ if self.has_witness => return Err("it may not follow the witness".to_owned()),
            b'u' | b'=' | b'r' | b'i' | b's' | b'l' | b'f' => self.program_step(tag, reader)?,
            b'g' | b'b' | b'k' | b'n' | b'<' | b'o' => self.objective_step(tag, reader)?,
            b'm' => {
                require(!self.optima.is_empty(), "no optimum has been proven")?;
                self.definitions = smaller_models(
                    &self.rules,
                    &reader.list(|reader| self.atom(reader))?,
                    &self.optima,
                )?;
                (self.names, self.has_witness) = (vec![TRUE], true);
                self.nodes.clear();
            }
            _ => return Err(format!("no step has the tag {tag}")),
        }
        Ok(None)
    }

    fn diagram_step(&mut self, reader: &mut Reader<impl Read>) -> Result<(), Fault> {
        let slack = reader.weight()?;
        let terms = reader.list(|reader| {
            let index = reader.index(2 * self.names.len(), "literal")?;
            let index = u32::try_from(index).map_err(|error| error.to_string())?;
            Ok((Literal(index), reader.weight()?))
        })?;
        let mut diagram = Diagram {
            database: &mut self.definitions.database,
            names: &mut self.names,
            nodes: &mut self.nodes,
        };
        diagram.add(&terms, slack)
    }

    fn program_step(&mut self, tag: u8, reader: &mut Reader<impl Read>) -> Result<(), Fault> {
        match tag {
            b'r' | b'i' | b'u' => {
                let mut clause = self.rules.clause(
                    &mut self.definitions,
                    reader.index(self.rules.program.rules.len(), "rule")?,
                    tag == b'i',
                )?;
                if tag != b'u' {
                    self.definitions.database.add_clause(clause);
                    return Ok(());
                }
                clause.retain(|&literal| literal != FALSE);
                require(clause.len() == 1, "the rule is not a unit clause")?;
                self.definitions.replace(clause[0], TRUE)
            }
            b's' | b'=' => {
                let atom = self.atom(reader)?;
                let (mut supports, is_exact) = self.rules.supports(&mut self.definitions, atom)?;
                let literal = self.definitions.atom(atom);
                if tag == b's' {
                    supports.push(!literal);
                    self.definitions.database.add_clause(supports);
                    return Ok(());
                }
                require(is_exact, "a choice rule does not define its head")?;
                let unsupported = self
                    .definitions
                    .conjunction(supports.iter().map(|&support| !support).collect());
                self.definitions.replace(literal, !unsupported)
            }
            b'l' => {
                let atoms = reader.list(|reader| self.atom(reader))?;
                self.rules.add_loop_formula(&mut self.definitions, &atoms)
            }
            _ => self.rules.forget_loop_formula(&mut self.definitions),
        }
    }

    fn objective_step(&mut self, tag: u8, reader: &mut Reader<impl Read>) -> Result<(), Fault> {
        let mut level = match (tag, self.level.take()) {
            (b'g', None) => Level::new(
                &mut self.definitions,
                self.priorities
                    .get(self.optima.len())
                    .ok_or("no priority is left")?,
            ),
            (b'g', Some(_)) => return Err("the priority has a guard already".to_owned()),
            (_, level) => level.ok_or("no guard comes before it")?,
        };
        match tag {
            b'g' => self.names.push(level.guard),
            b'b' => level.set_bound(&mut self.definitions, reader.weight()?)?,
            b'k' => {
                let (weight, literals) = (reader.weight()?, self.literals(reader)?);
                level.add_core(&mut self.definitions, weight, literals)?;
            }
            b'n' => self.names.push(!level.count(
                &mut self.definitions,
                reader.index(level.core_count(), "core")?,
            )),
            b'<' => level.bound_residue(&mut self.definitions)?,
            _ => {
                let optimum = reader.weight()?;
                self.optima.push(optimum as Weight);
                return level.close(&mut self.definitions, optimum);
            }
        }
        self.level = Some(level);
        Ok(())
    }

    fn conclude(&mut self, reader: &mut Reader<impl Read>) -> Result<Verdict, Fault> {
        require(reader.is_at_end()?, "more follows the conclusion")?;
        let is_refuted = self.definitions.database.implies(&[]);
        if self.optima.is_empty() {
            require(is_refuted, "the empty clause has not been derived")?;
            return Ok(Verdict::Unsatisfiable);
        }
        require(self.has_witness, "no answer set attains the optimum")?;
        require(is_refuted, "the witness has not been shown to be stable")?;
        Ok(Verdict::Optimum(self.optima.clone()))
    }
}
