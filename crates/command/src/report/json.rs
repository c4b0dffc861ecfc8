//! clingo's JSON output, streamed, and with its line breaks.

use std::time::Duration;

use super::buffer::Buffer;
use super::gap::Gap;
use super::summary::{Statistic, Summary, yes_or_unknown};
use super::{Style, Witness};

const INDENT: &str = "\n                ";

#[derive(Default)]
pub struct Json {
    /// The closing bracket of each open array or object.
    open: Vec<&'static str>,
    /// Whether the innermost of them has a member yet.
    filled: bool,
    in_witnesses: bool,
}

impl Json {
    fn member<'a>(&mut self, key: &str, out: &'a mut Buffer) -> &'a mut Buffer {
        if std::mem::replace(&mut self.filled, true) {
            out.text(",");
        }
        out.text(&INDENT[..=2 * self.open.len()]);
        if key.is_empty() {
            out
        } else {
            out.text("\"").text(key).text("\": ")
        }
    }

    fn string(&mut self, key: &str, value: &str, out: &mut Buffer) {
        self.member(key, out)
            .text(&serde_json::Value::from(value).to_string());
    }

    fn object(&mut self, key: &str, out: &mut Buffer) {
        self.member(key, out).text("{");
        self.enter("}");
    }

    fn array(&mut self, key: &str, out: &mut Buffer) {
        self.member(key, out).text("[");
        self.enter("]");
    }

    fn enter(&mut self, closing: &'static str) {
        self.open.push(closing);
        self.filled = false;
    }

    fn close(&mut self, out: &mut Buffer) {
        let closing = self.open.pop().unwrap_or_default();
        out.text(&INDENT[..=2 * self.open.len()]).text(closing);
        self.filled = true;
    }

    fn costs(&mut self, key: &str, costs: &[i64], out: &mut Buffer) {
        self.array(key, out);
        self.member("", out).numbers(costs, ", ");
        self.close(out);
    }

    fn consequences(&mut self, (certain, possible): (usize, usize), out: &mut Buffer) {
        self.object("Consequences", out);
        self.member("True", out).number(certain);
        self.member("Open", out)
            .number(possible.saturating_sub(certain));
        self.close(out);
    }

    fn models(&mut self, summary: &Summary, out: &mut Buffer) {
        let call = &summary.call;
        self.object("Models", out);
        self.member("Number", out).number(summary.models);
        self.string("More", if call.exhausted { "no" } else { "yes" }, out);
        if let Some((kind, bounds)) = summary.consequences() {
            self.string(kind, yes_or_unknown(call.exhausted), out);
            self.consequences(bounds, out);
        }
        if !call.costs.is_empty() {
            self.string("Optimum", yes_or_unknown(summary.optimum_found()), out);
            self.member("Optimal", out).number(summary.optimal_models());
            if summary.minimising {
                self.costs("Costs", &call.costs, out);
            }
        }
        self.close(out);
    }

    /// Lines whose paths start alike are next to each other.
    fn statistics(&mut self, summary: &Summary, out: &mut Buffer) {
        self.object("Stats", out);
        let mut inside: &[&str] = &[];
        for (_, path, value) in &summary.statistics {
            let Some((key, parents)) = path.split_last() else {
                continue;
            };
            let shared = inside
                .iter()
                .zip(parents)
                .take_while(|(old, new)| old == new)
                .count();
            inside[shared..].iter().for_each(|_| self.close(out));
            parents[shared..]
                .iter()
                .for_each(|parent| self.object(parent, out));
            inside = parents;
            match *value {
                Statistic::Count(count) => _ = self.member(key, out).number(count),
                Statistic::Flag(flag) => self.string(key, if flag { "yes" } else { "no" }, out),
            }
        }
        (0..=inside.len()).for_each(|_| self.close(out));
    }
}

impl Style for Json {
    fn start(&mut self, solver: &str, inputs: &[String], out: &mut Buffer) {
        out.text("{");
        self.enter("}");
        self.string("Solver", solver, out);
        self.array("Input", out);
        inputs.iter().for_each(|input| self.string("", input, out));
        self.close(out);
        self.array("Call", out);
    }

    fn begin_call(&mut self, start: Duration, out: &mut Buffer) {
        self.object("", out);
        self.member("Start", out).seconds(start);
    }

    fn witness(&mut self, witness: Witness<'_>, out: &mut Buffer) {
        if !std::mem::replace(&mut self.in_witnesses, true) {
            self.array("Witnesses", out);
        }
        self.object("", out);
        self.member("Time", out).seconds(witness.time);
        if let Some(atoms) = witness.atoms {
            self.array("Value", out);
            atoms(self.member("", out));
            self.close(out);
        }
        if let Some(bounds) = witness.consequences {
            self.consequences(bounds, out);
        }
        if !witness.costs.is_empty() {
            self.costs("Costs", witness.costs, out);
        }
        self.close(out);
    }

    fn end_call(&mut self, stop: Duration, out: &mut Buffer) {
        if std::mem::take(&mut self.in_witnesses) {
            self.close(out);
        }
        self.member("Stop", out).seconds(stop);
        self.close(out);
    }

    fn finish(&mut self, summary: &Summary, out: &mut Buffer) {
        if summary.calls == 0 {
            self.begin_call(Duration::ZERO, out);
            self.end_call(summary.total, out);
        }
        self.close(out);
        self.string("Result", summary.verdict().text(), out);
        if let Some(heading) = summary.stop_heading() {
            self.member(heading, out).text("1");
        }
        self.models(summary, out);
        if let Some(lower) = summary.open_lower_bound() {
            self.object("Bounds", out);
            self.costs("Lower", &lower, out);
            self.costs("Upper", &summary.call.costs, out);
            if let Some(gap) = Gap::between(&lower, &summary.call.costs) {
                self.member("Gap", out).number(gap.size);
            }
            self.close(out);
        }
        self.member("Calls", out).number(summary.calls.max(1));
        self.object("Time", out);
        self.member("Total", out).seconds(summary.total);
        self.member("Solve", out).seconds(summary.solving);
        self.member("Model", out).seconds(summary.to_first_model);
        self.member("Unsat", out).seconds(summary.after_last_model);
        self.member("CPU", out).seconds(summary.processor);
        self.close(out);
        if summary.call.threads > 1 {
            self.member("Threads", out).number(summary.call.threads);
            self.member("Winner", out).number(summary.call.winner);
        }
        if !summary.statistics.is_empty() {
            self.statistics(summary, out);
        }
        self.close(out);
        out.text("\n");
    }
}
