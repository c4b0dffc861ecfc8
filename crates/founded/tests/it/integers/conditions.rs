//! Integer constraints as text, and what they mean.

/// A coefficient times any number of variables.
pub type Term = (i64, Vec<usize>);

pub fn term_text((coefficient, factors): &Term) -> String {
    let factors = String::from_iter(factors.iter().map(|factor| format!("*x({factor})")));
    format!("({coefficient}){factors}")
}

pub fn value(terms: &[Term], values: &[i64]) -> i64 {
    let product = |term: &Term| term.1.iter().map(|&factor| values[factor]).product::<i64>();
    terms.iter().map(|term| term.0 * product(term)).sum()
}

pub fn joined<T>(items: &[T], separator: &str, text: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(text)).join(separator)
}

pub enum Condition {
    Compare(&'static str, Vec<Term>, &'static str, i64),
    Domain(usize, Vec<(i64, i64)>),
    Distinct(Vec<Vec<Term>>),
    Disjoint(Vec<(usize, i64)>),
}

impl Condition {
    pub fn text(&self) -> String {
        match self {
            Self::Compare(name, terms, relation, bound) => {
                let separator = if *name == "diff" { "+" } else { "; " };
                format!(
                    "&{name}{{ {} }} {relation} {bound}",
                    joined(terms, separator, term_text)
                )
            }
            Self::Domain(variable, ranges) => {
                let ranges = joined(ranges, "; ", |range| format!("{} .. {}", range.0, range.1));
                format!("&dom{{ {ranges} }} = x({variable})")
            }
            Self::Distinct(sums) => {
                format!(
                    "&distinct{{ {} }}",
                    joined(sums, "; ", |sum| joined(sum, "+", term_text))
                )
            }
            Self::Disjoint(tasks) => {
                let tasks = joined(tasks, "; ", |task| format!("x({})@{}", task.0, task.1));
                format!("&disjoint{{ {tasks} }}")
            }
        }
    }

    pub fn holds(&self, values: &[i64]) -> bool {
        let all_pairs = |count: usize, holds: &dyn Fn(usize, usize) -> bool| {
            (0..count).all(|first| (0..first).all(|second| holds(first, second)))
        };
        match self {
            Self::Compare(_, terms, relation, bound) => {
                let sign = ["<", "=", ">"][(value(terms, values).cmp(bound) as i8 + 1) as usize];
                if *relation == "!=" {
                    sign != "="
                } else {
                    relation.contains(sign)
                }
            }
            Self::Domain(variable, ranges) => {
                (ranges.iter()).any(|range| (range.0..=range.1).contains(&values[*variable]))
            }
            Self::Distinct(sums) => all_pairs(sums.len(), &|first, second| {
                value(&sums[first], values) != value(&sums[second], values)
            }),
            Self::Disjoint(tasks) => all_pairs(tasks.len(), &|first, second| {
                let [first, second] =
                    [tasks[first], tasks[second]].map(|task| (values[task.0], task.1));
                let end = (first.0 + first.1).min(second.0 + second.1);
                end <= first.0.max(second.0)
            }),
        }
    }

    /// What clingo-dl tells apart: whether it holds, and for `=` and `!=` on which side the value is.
    pub fn side(&self, values: &[i64]) -> i64 {
        match self {
            Self::Compare(_, terms, "=" | "!=", bound) => (value(terms, values) - bound).signum(),
            _ => self.holds(values).into(),
        }
    }
}
