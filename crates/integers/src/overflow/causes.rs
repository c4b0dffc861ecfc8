//! Tells a bound that grows for ever, as under `x >= 2*y` and `y > x`, from one that is only large.
//! The first is a contradiction, and the second an overflow.

/// One end of a variable's range, as an upper bound on the variable or on its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bound {
    pub variable: usize,
    /// 0 for the lower end.
    pub end: usize,
}

/// A bound that a constraint has read.
#[derive(Clone, Copy)]
pub(super) struct Input {
    pub bound: Bound,
    pub value: i128,
    /// The constraint's slack falls by at least this with each unit by which the bound moves.
    pub weight: i128,
}

/// How a bound last moved: by a division of the slack, which depends on `input`.
#[derive(Clone, Copy)]
pub(super) struct Cause {
    pub input: Input,
    pub divisor: i128,
    pub remainder: i128,
}

pub(super) struct Causes {
    /// By variable and end, when the bound last moved, and why.
    moves: Vec<[(u64, Option<Box<Cause>>); 2]>,
    clock: u64,
}

impl Causes {
    pub fn new(variables: usize) -> Self {
        Self {
            moves: vec![[(0, None), (0, None)]; variables],
            clock: 0,
        }
    }

    pub fn record(&mut self, bound: Bound, cause: Option<Cause>) {
        self.clock += 1;
        self.moves[bound.variable][bound.end] = (self.clock, cause.map(Box::new));
    }

    pub fn time(&self, bound: Bound) -> u64 {
        self.moves[bound.variable][bound.end].0
    }

    fn of(&self, bound: Bound) -> Option<&Cause> {
        self.moves[bound.variable][bound.end].1.as_deref()
    }

    /// Whether some cycle of causes has no solution in integers of any size.
    pub fn are_contradictory(&self, value: impl Fn(Bound) -> Option<i128>) -> bool {
        let mut walks = vec![[None; 2]; self.moves.len()];
        let variables = 0..self.moves.len();
        for start in variables.flat_map(|variable| [0, 1].map(|end| Bound { variable, end })) {
            let mut at = start;
            while let (None, Some(cause)) = (walks[at.variable][at.end], self.of(at)) {
                walks[at.variable][at.end] = Some(start);
                at = cause.input.bound;
            }
            if walks[at.variable][at.end] == Some(start) && self.diverges(at, &value) == Some(true)
            {
                return true;
            }
        }
        false
    }

    /// Let `d` be a solution's distance from a bound, which is never negative. Each cause gives
    /// `divisor · d ≥ weight · (the input's d + how far the input has moved since) - remainder`.
    /// Round the cycle these make `scale · d ≥ gain · d + excess`. `None` if the numbers get too large.
    fn diverges(&self, start: Bound, value: impl Fn(Bound) -> Option<i128>) -> Option<bool> {
        let (mut scale, mut gain, mut excess, mut at) = (1i128, 1i128, 0i128, start);
        loop {
            let cause = self.of(at)?;
            let (input, moved) = (cause.input, cause.input.value - value(cause.input.bound)?);
            let step = input.weight.checked_mul(moved)? - cause.remainder;
            excess = (excess.checked_mul(cause.divisor)?).checked_add(gain.checked_mul(step)?)?;
            scale = scale.checked_mul(cause.divisor)?;
            gain = gain.checked_mul(input.weight)?;
            at = input.bound;
            if at == start {
                return Some(gain >= scale && excess > 0);
            }
        }
    }
}
