//! One self-contained page: the whole graph, then the components, grouped by their predicates.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::path::PathBuf;

use founded_loops::{Cancelled, Class, Component};
use founded_program::{Atom, Cancel};

use super::Marks;
use super::citations::{cite, quote};
use super::labels::file_name;
use super::layout::{draw, escaped};
use super::view::{NODES, View, by_predicate};
use crate::analysis::findings::{self, counted, listing, set_text};
use founded_session::Error;
use founded_session::{display_name, one_line};

/// The most kinds of component that get a section.
const KINDS: usize = 30;
/// The most files that the title names.
const FILES: usize = 2;

pub fn page(marks: &Marks<'_>, inputs: &[PathBuf], cancel: &Cancel) -> Result<String, Error> {
    let paths = Vec::from_iter(inputs.iter().map(|input| display_name(input)));
    let all = BTreeSet::from_iter(paths.iter().map(String::as_str));
    let names = paths
        .iter()
        .take(FILES)
        .map(|path| one_line(file_name(path, &all), 40));
    let mut title = escaped(&Vec::from_iter(names).join(", "));
    if paths.len() > FILES {
        title += &format!(" and {}", counted(paths.len() - FILES, "other file"));
    }
    let mut page = String::new();
    render(marks, &title, &mut page).expect("a string takes any text");
    Cancelled::check(cancel)?;
    Ok(page)
}

fn render(marks: &Marks<'_>, title: &str, out: &mut String) -> fmt::Result {
    let implications = marks.graph.implications();
    let atoms: Vec<Atom> = implications.atoms().collect();
    writeln!(
        out,
        include_str!("head.html"),
        title = title,
        style = include_str!("page.css")
    )?;
    let head_cycles = marks
        .components
        .iter()
        .filter(|part| part.head_cycle.is_some())
        .count();
    let mut facts = vec![
        format!("class {}", implications.class().name()),
        match atoms.len() {
            0 => "grounding has settled every atom".to_owned(),
            count => counted(count, "atom") + " in the graph",
        },
    ];
    facts.push(match marks.components.len() {
        0 => "tight".to_owned(),
        count => format!("{} with a cycle", counted(count, "component")),
    });
    if implications.class() != Class::Formula {
        facts.push(if head_cycles == 0 {
            "head-cycle-free".to_owned()
        } else {
            format!("{head_cycles} with a head cycle")
        });
    }
    writeln!(out, "<p>{}</p>", facts.join(" · "))?;
    verdict(marks, out)?;
    if !atoms.is_empty() {
        writeln!(out, "<h2>Dependency graph</h2>")?;
        legend(marks, head_cycles > 0, out);
        figure(marks, &atoms, out)?;
    }
    if !marks.components.is_empty() {
        writeln!(out, "<h2>Components</h2>")?;
        components(marks, atoms.len() > NODES, out)?;
    }
    writeln!(out, "</body></html>")
}

fn legend(marks: &Marks<'_>, has_head_cycle: bool, out: &mut String) {
    out.push_str(r#"<p class="legend">An arrow goes from a head to a positive body atom."#);
    for (is_used, class, text) in [
        (
            marks
                .components
                .iter()
                .any(|part| part.head_cycle.is_none()),
            "loop",
            "loop",
        ),
        (
            has_head_cycle,
            "head-cycle",
            "head cycle, with a shared head dashed",
        ),
        (marks.outcome.is_some(), "true", "true"),
        (!marks.unfounded.is_empty(), "unfounded", "unfounded"),
    ] {
        out.extend(is_used.then(|| format!(r#" <span class="{class}">{text}</span>"#)));
    }
    out.push_str("</p>\n");
}

fn verdict(marks: &Marks<'_>, out: &mut String) -> fmt::Result {
    let Some(outcome) = marks.outcome else {
        return Ok(());
    };
    let sentence = match outcome.violated {
        Some(statement) => format!(
            "is not a model: it violates {}",
            findings::statement(marks.program, marks.graph.implications(), statement).1
        ),
        None if outcome.is_stable() => "is a stable model".to_owned(),
        None => "is a model, but is not stable".to_owned(),
    };
    write!(out, "<p>The candidate {}.", escaped(&sentence))?;
    if !marks.unfounded_sets().is_empty() {
        out.push_str(if outcome.limit_reached {
            " Some of its minimal unfounded sets:"
        } else {
            " Its minimal unfounded sets:"
        });
    }
    for set in marks.unfounded_sets() {
        write!(
            out,
            r#" <code class="unfounded">{}</code>"#,
            escaped(&set_text(marks.program, set))
        )?;
    }
    writeln!(out, "</p>")
}

fn figure(marks: &Marks<'_>, atoms: &[Atom], out: &mut String) -> fmt::Result {
    let view = View::new(marks, atoms);
    if view.omitted > 0 {
        writeln!(
            out,
            "<p>By predicate, without the {} that have least to do with loops.</p>",
            view.omitted
        )?;
    } else if view.is_grouped {
        writeln!(out, "<p>By predicate.</p>")?;
    }
    draw(&view, out)
}

/// A section for each kind of component, with one of them drawn if the whole graph is too large.
fn components(marks: &Marks<'_>, needs_drawings: bool, out: &mut String) -> fmt::Result {
    let (program, graph) = (marks.program, marks.graph);
    let mut kinds: BTreeMap<_, Vec<&Component>> = BTreeMap::new();
    for component in marks.components {
        let mut predicates: Vec<String> = by_predicate(program, &component.atoms)
            .into_iter()
            .map(|group| group.0)
            .collect();
        predicates.sort_unstable();
        let is_unfounded = component
            .atoms
            .iter()
            .any(|atom| marks.unfounded.contains(atom));
        kinds
            .entry((
                Reverse((is_unfounded, component.head_cycle.is_some())),
                predicates,
            ))
            .or_default()
            .push(component);
    }
    for (place, ((Reverse((is_unfounded, _)), predicates), members)) in
        kinds.iter().take(KINDS).enumerate()
    {
        let largest = members
            .iter()
            .min_by_key(|member| Reverse(member.atoms.len()))
            .expect("a kind has a member");
        let names = escaped(&listing(
            predicates.iter().take(8).cloned(),
            predicates.len(),
            ", ",
        ));
        let size = counted(largest.atoms.len(), "atom");
        let size = if members.len() == 1 {
            size
        } else {
            format!("{} components, the largest of {size}", members.len())
        };
        write!(
            out,
            "<details{}><summary><code>{names}</code>: {size}",
            if place < 3 { " open" } else { "" }
        )?;
        out.push_str(if largest.head_cycle.is_some() {
            r#" <span class="head-cycle">head cycle</span>"#
        } else {
            ""
        });
        out.push_str(if *is_unfounded {
            r#" <span class="unfounded">unfounded</span>"#
        } else {
            ""
        });
        out.push_str("</summary>\n");
        cite(marks, members, out)?;
        let unfounded = marks
            .unfounded_sets()
            .iter()
            .find(|set| largest.atoms.binary_search(&set[0]).is_ok());
        let mut example = (
            "A short loop in it",
            graph.loop_through([largest.atoms[0]; 2]),
        );
        if let Some(cycle) = largest.head_cycle {
            let [a, b] = cycle.atoms.map(|atom| escaped(&program.atom_text(atom)));
            let [place, rule] = quote(marks, cycle.statement);
            writeln!(
                out,
                "<p><code>{a}</code> and <code>{b}</code> share the head of <code>{rule}</code> <small class=\"place\">{place}</small></p>"
            )?;
            example = ("A short loop through both", graph.loop_through(cycle.atoms));
        }
        if let Some(set) = unfounded {
            example = ("An unfounded set in it", set.clone());
        }
        if needs_drawings {
            figure(marks, &largest.atoms, out)?;
        }
        if largest.atoms.len() > NODES {
            writeln!(
                out,
                "<p>{}: <code>{}</code></p>",
                example.0,
                escaped(&set_text(program, &example.1))
            )?;
            if example.1.len() <= NODES {
                figure(marks, &example.1, out)?;
            }
        }
        out.push_str("</details>\n");
    }
    if kinds.len() > KINDS {
        writeln!(
            out,
            "<p>There are {} more kinds of component, which <code>--json</code> lists.</p>",
            kinds.len() - KINDS
        )?;
    }
    Ok(())
}
