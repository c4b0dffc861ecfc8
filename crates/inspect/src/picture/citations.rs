//! The statements behind a kind of component.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};

use founded_loops::Component;
use founded_session::one_line;

use super::Marks;
use super::labels::file_name;
use super::layout::escaped;
use crate::analysis::findings::{self, counted};
use crate::explanation::without_comments;

/// The most statements in one list.
const LISTED: usize = 12;

/// Lists the rules that close the components' loops, and those that support them from outside.
pub fn cite(marks: &Marks<'_>, components: &[&Component], out: &mut String) -> fmt::Result {
    let (program, implications) = (marks.program, marks.graph.implications());
    // By origin, with one instance. Without source, each ground rule stands for itself.
    let mut lists = [BTreeMap::new(), BTreeMap::new()];
    for &atom in components.iter().flat_map(|component| &component.atoms) {
        for index in implications.statements_for(atom) {
            let statement = implications.statements()[index];
            let is_outside = !marks.graph.leads_back_to(statement.body, atom);
            let key = statement.source.origin(program).ok_or(index);
            lists[usize::from(is_outside)].insert(key, index);
        }
    }
    out.push_str("<table>\n");
    for (list, title) in lists.iter().zip(["On the loop", "Support from outside"]) {
        let mut title = title;
        for &index in list.values().take(LISTED) {
            let [place, text] = quote(marks, index);
            let title = std::mem::take(&mut title);
            writeln!(
                out,
                "<tr><th>{title}<td class=\"place\">{place}<td><code>{text}</code>"
            )?;
        }
        if list.len() > LISTED {
            writeln!(
                out,
                "<tr><th><td><td>and {}",
                counted(list.len() - LISTED, "other rule")
            )?;
        }
    }
    writeln!(out, "</table>")
}

/// The place and the text of a ground statement's source, as HTML.
pub fn quote(marks: &Marks<'_>, index: usize) -> [String; 2] {
    let (program, implications) = (marks.program, marks.graph.implications());
    let Some(origin) = implications.statements()[index].source.origin(program) else {
        let text = findings::statement(program, implications, index).1;
        return [String::new(), escaped(&text.replace('`', ""))];
    };
    let files = BTreeSet::from_iter(program.sources.iter().map(|source| &*source.file));
    let source = &program.sources[origin.0 as usize];
    let place = format!("{}:{}", file_name(&source.file, &files), source.line);
    [place, one_line(&without_comments(&source.text), 300)].map(|text| escaped(&text))
}
