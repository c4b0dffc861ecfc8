//! `#heuristic`: while its condition holds, a directive steers decisions (Gebser et al. 2013).

use founded_cdcl::{Conflict, Literal, Propagator, Solver};
use founded_program::{Heuristic, Modifier};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Aspect {
    Level,
    Sign,
    Factor,
    Init,
}

#[derive(Clone, Copy, Debug)]
struct Setting {
    atom: Literal,
    aspect: Aspect,
    bias: i64,
    priority: u64,
}

impl Setting {
    fn apply(self, solver: &mut Solver) {
        let variable = self.atom.variable();
        match self.aspect {
            Aspect::Level => solver.set_priority(
                variable,
                self.bias.clamp(i16::MIN.into(), i16::MAX.into()) as i16,
            ),
            Aspect::Sign => solver.force_phase(
                variable,
                (self.bias != 0).then_some((self.bias > 0) == self.atom.is_positive()),
            ),
            Aspect::Factor => solver.set_factor(variable, self.bias as f64),
            Aspect::Init => solver.add_activity(variable, self.bias as f64),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Domain {
    by_condition: FxHashMap<Literal, Vec<Setting>>,
    in_force: FxHashMap<(Literal, Aspect), Setting>,
    /// The place on the trail of a condition, and a setting that it displaced.
    displaced: Vec<(usize, Setting)>,
    /// How much of the trail has been read.
    read: usize,
}

impl Domain {
    pub fn add(&mut self, heuristic: &Heuristic, atom: Literal, condition: Literal) {
        let bias = heuristic.bias;
        let aspects: &[(Aspect, i64)] = match heuristic.modifier {
            Modifier::Level => &[(Aspect::Level, bias)],
            Modifier::Sign => &[(Aspect::Sign, bias)],
            Modifier::Factor => &[(Aspect::Factor, bias)],
            Modifier::Init => &[(Aspect::Init, bias)],
            Modifier::True => &[(Aspect::Level, bias), (Aspect::Sign, 1)],
            Modifier::False => &[(Aspect::Level, bias), (Aspect::Sign, -1)],
        };
        let settings = aspects.iter().map(|&(aspect, bias)| Setting {
            atom,
            aspect,
            bias,
            priority: heuristic.priority,
        });
        self.by_condition
            .entry(condition)
            .or_default()
            .extend(settings);
        self.read = 0;
    }

    fn literals(&self) -> impl Iterator<Item = Literal> {
        self.by_condition.iter().flat_map(|(&condition, settings)| {
            settings
                .iter()
                .map(|setting| setting.atom)
                .chain([condition])
        })
    }

    fn update(&mut self, solver: &mut Solver, unchanged: usize) {
        if self.by_condition.is_empty() {
            return;
        }
        self.read = self.read.min(unchanged);
        while let Some((_, setting)) = self.displaced.pop_if(|entry| entry.0 >= self.read) {
            self.in_force
                .insert((setting.atom, setting.aspect), setting);
            setting.apply(solver);
        }
        while let Some(&literal) = solver.trail().get(self.read) {
            for &setting in self.by_condition.get(&literal).into_iter().flatten() {
                let neutral = Setting {
                    bias: i64::from(setting.aspect == Aspect::Factor),
                    priority: 0,
                    ..setting
                };
                let current = self
                    .in_force
                    .entry((setting.atom, setting.aspect))
                    .or_insert(neutral);
                let is_too_late = setting.aspect == Aspect::Init && solver.level_of(literal) > 0;
                if setting.priority >= current.priority && !is_too_late {
                    self.displaced
                        .push((self.read, std::mem::replace(current, setting)));
                    setting.apply(solver);
                }
            }
            self.read += 1;
        }
    }
}

impl Propagator for Domain {
    #[inline]
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        self.update(solver, unchanged);
        Ok(())
    }

    fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        self.literals().for_each(visit);
    }
}
