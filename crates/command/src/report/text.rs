//! clingo's default output, and its variant for the ASP Competitions.

use std::time::Duration;

use super::buffer::Buffer;
use super::gap::Gap;
use super::summary::{Statistic, Summary, Verdict, yes_or_unknown};
use super::{Style, Witness};

pub struct Text {
    pub competition: bool,
    /// Whether to print more than the answers and the result.
    pub verbose: bool,
    pub separator: String,
}

impl Text {
    fn comment<'a>(&self, out: &'a mut Buffer) -> &'a mut Buffer {
        out.text(if self.competition { "% " } else { "" })
    }

    fn entry<'a>(&self, out: &'a mut Buffer, label: &str) -> &'a mut Buffer {
        let width = if self.competition { 15 } else { 13 };
        self.comment(out).text(&format!("{label:width$}: "))
    }

    fn totals(&self, summary: &Summary, out: &mut Buffer) {
        let call = &summary.call;
        let more = if call.exhausted { "\n" } else { "+\n" };
        self.comment(out).text("\n");
        if let Some(heading) = summary.stop_heading() {
            self.entry(out, heading).text("1\n");
        }
        self.entry(out, "Models").number(summary.models).text(more);
        if let Some((kind, _)) = summary.consequences() {
            self.entry(out, &format!("  {kind}"))
                .text(yes_or_unknown(call.exhausted))
                .text("\n");
        }
        if !call.costs.is_empty() {
            self.entry(out, "  Optimum")
                .text(yes_or_unknown(summary.optimum_found()))
                .text("\n");
            if summary.optimal_models() > 1 {
                self.entry(out, "  Optimal")
                    .number(summary.optimal_models())
                    .text("\n");
            }
            if summary.minimising {
                self.entry(out, "Optimization")
                    .numbers(&call.costs, " ")
                    .text("\n");
            }
        }
        if let Some(lower) = summary.open_lower_bound() {
            let bounds =
                lower
                    .iter()
                    .enumerate()
                    .map(|(level, lower)| match call.costs.get(level) {
                        Some(upper) => format!("[{lower};{upper}]"),
                        None => format!("[{lower};*]"),
                    });
            self.entry(out, "Bounds")
                .text(&Vec::from_iter(bounds).join(" "))
                .text("\n");
            if let Some(gap) = Gap::between(&lower, &call.costs) {
                self.entry(out, "Gap").text(&format!("{gap}\n"));
            }
        }
        if let Some((_, (certain, _))) = summary.consequences() {
            self.entry(out, "Consequences").number(certain).text(more);
        }
        self.entry(out, "Calls")
            .number(summary.calls.max(1))
            .text("\n");
        self.entry(out, "Time")
            .seconds(summary.total)
            .text(&format!(
                "s (Solving: {:.2}s 1st Model: {:.2}s Unsat: {:.2}s)\n",
                summary.solving.as_secs_f64(),
                summary.to_first_model.as_secs_f64(),
                summary.after_last_model.as_secs_f64(),
            ));
        self.entry(out, "CPU Time")
            .seconds(summary.processor)
            .text("s\n");
        if call.threads > 1 {
            let line = format!("{:<8} (Winner: {})\n", call.threads, call.winner);
            self.entry(out, "Threads").text(&line);
        }
    }
}

impl Style for Text {
    fn start(&mut self, solver: &str, inputs: &[String], out: &mut Buffer) {
        if self.verbose {
            self.comment(out).text(solver).text("\n");
            self.comment(out).text("Reading from ").text(&inputs[0]);
            out.text(if inputs.len() > 1 { " ...\n" } else { "\n" });
        }
    }

    fn begin_call(&mut self, _start: Duration, out: &mut Buffer) {
        if self.verbose {
            self.comment(out).text("Solving...\n");
        }
    }

    fn witness(&mut self, witness: Witness<'_>, out: &mut Buffer) {
        if self.verbose {
            self.comment(out).text("Answer: ").number(witness.number);
            out.text(" (Time: ").seconds(witness.time).text("s)\n");
        }
        if let Some(atoms) = witness.atoms {
            out.text(if self.competition { "ANSWER\n" } else { "" });
            atoms(out);
            out.text("\n");
        }
        if let Some((certain, possible)) = witness.consequences {
            self.comment(out)
                .text("Consequences: [")
                .number(certain)
                .text(";");
            out.number(possible).text("]\n");
        }
        if !witness.costs.is_empty() {
            let label = if self.competition {
                "COST "
            } else {
                "Optimization: "
            };
            out.text(label);
            // As in clingo, each line of costs has its label.
            match self.separator.ends_with('\n') {
                true => out.numbers(witness.costs, &format!("{}{label}", self.separator)),
                false => out.numbers(witness.costs, &self.separator),
            };
            out.text("\n");
        }
    }

    fn end_call(&mut self, _stop: Duration, _out: &mut Buffer) {}

    fn finish(&mut self, summary: &Summary, out: &mut Buffer) {
        match (self.competition, summary.verdict()) {
            (true, Verdict::Satisfiable) => out.text(""),
            (true, Verdict::Unsatisfiable) => out.text("INCONSISTENT\n"),
            (true, Verdict::Optimum) => out.text("OPTIMUM\n"),
            (_, verdict) => out.text(verdict.text()).text("\n"),
        };
        if self.verbose || !summary.statistics.is_empty() {
            self.totals(summary, out);
        }
        if !summary.statistics.is_empty() {
            self.comment(out).text("\n");
        }
        for (label, _, value) in &summary.statistics {
            match *value {
                Statistic::Count(count) => self.entry(out, label).number(count),
                Statistic::Flag(flag) => {
                    self.entry(out, label).text(if flag { "Yes" } else { "No" })
                }
            };
            out.text("\n");
        }
    }
}
