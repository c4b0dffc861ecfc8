//! The whole graph for Graphviz. An edge goes from a head atom to a positive body atom.

use std::io::{BufWriter, Write};

use founded_loops::Cancelled;
use founded_program::Cancel;

use super::Marks;
use crate::analysis::findings::set_text;
use founded_session::Error;

/// Graphviz reads entities and backslash sequences in a label.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    )
}

pub fn write_dot(marks: &Marks<'_>, out: &mut dyn Write, cancel: &Cancel) -> Result<(), Error> {
    let (program, graph) = (marks.program, marks.graph);
    let mut out = BufWriter::new(out);
    writeln!(
        out,
        "digraph dependencies {{\n  node [shape=box, style=\"rounded,filled\", fillcolor=white];"
    )?;
    if !marks.unfounded_sets().is_empty() {
        let sets: Vec<String> = marks
            .unfounded_sets()
            .iter()
            .map(|set| set_text(program, set))
            .collect();
        writeln!(
            out,
            "  label={};",
            quoted(&format!("unfounded: {}", sets.join(" ")))
        )?;
    }
    for atom in graph.implications().atoms() {
        let style = match (marks.unfounded.contains(&atom), marks.is_true(atom)) {
            (true, _) => ", class=unfounded, fillcolor=mistyrose, color=red3, penwidth=2",
            (false, true) => ", class=true, fillcolor=palegreen",
            (false, false) => "",
        };
        writeln!(
            out,
            "  a{} [label={}{style}];",
            atom.index(),
            quoted(&program.atom_text(atom))
        )?;
    }
    for (place, component) in marks.components.iter().enumerate() {
        let (label, colour) = if component.head_cycle.is_some() {
            ("head cycle", "darkorange")
        } else {
            ("loop", "steelblue")
        };
        write!(
            out,
            "  subgraph cluster_{place} {{ label=\"{label}\"; color={colour};"
        )?;
        component
            .atoms
            .iter()
            .try_for_each(|atom| write!(out, " a{};", atom.index()))?;
        writeln!(out, " }}")?;
        if let Some([a, b]) = component
            .head_cycle
            .map(|cycle| cycle.atoms.map(|atom| atom.index()))
        {
            writeln!(
                out,
                "  a{a} -> a{b} [dir=none, style=dashed, color=darkorange, constraint=false];"
            )?;
        }
    }
    for from in graph.implications().atoms() {
        Cancelled::check(cancel)?;
        for to in graph.successors(&[from]) {
            let style = if graph.component_of(from) == graph.component_of(to) {
                " [color=steelblue]"
            } else {
                ""
            };
            writeln!(out, "  a{} -> a{}{style};", from.index(), to.index())?;
        }
    }
    writeln!(out, "}}")?;
    Ok(out.flush()?)
}
