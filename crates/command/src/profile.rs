//! The table of `--profile`.

use std::cmp::Reverse;
use std::fmt::Write;

use founded_program::Program;
use founded_session::{RuleProfile, one_line};

/// The `rows` source rules with the most instances, and those that took longest.
pub fn table(program: &Program, mut rules: Vec<RuleProfile>, rows: usize) -> String {
    let all = rules.len();
    let mut times: Vec<_> = rules.iter().map(|rule| rule.time).collect();
    times.sort_unstable_by_key(|&time| Reverse(time));
    let slow = times
        .get(rows / 2)
        .copied()
        .unwrap_or_default()
        .max(std::time::Duration::from_millis(10));
    rules.sort_by_key(|rule| (Reverse(rule.instances), rule.origin));
    let mut table = format!("{:>12} {:>9}  Rule", "Instances", "Time");
    let mut listed = 0;
    for (_, rule) in rules
        .iter()
        .enumerate()
        .filter(|(rank, rule)| *rank < rows || rule.time > slow)
    {
        let source = &program.sources[rule.origin.0 as usize];
        let (seconds, text) = (rule.time.as_secs_f64(), one_line(&source.text, 100));
        _ = write!(
            table,
            "\n{:>12} {seconds:>8.3}s  {}:{}: {text}",
            rule.instances, source.file, source.line
        );
        listed += 1;
    }
    if listed < all {
        _ = write!(table, "\n{:24}and {} more", "", all - listed);
    }
    table
}
