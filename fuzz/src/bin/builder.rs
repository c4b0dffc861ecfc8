//! The builder on trees that no parser makes. What follows the first zero byte edits the nodes of
//! the source before it, three bytes to an edit.

#![no_main]

use founded_ast::{FieldMut, Node, Parsed, Parser, spell};
use founded_fuzz::{limited, run_checked, text_without_includes};

const MOST_EDITS: usize = 6;

fn edit(node: &Node, choice: u8, other: Node) {
    let mut form = node.form_mut();
    let mut fields = form.fields_mut();
    let count = fields.len().max(1);
    let (place, value) = (usize::from(choice) % count, usize::from(choice) / count);
    match fields.get_mut(place) {
        Some(FieldMut::Number(number)) => **number = value as i32 - 1,
        Some(FieldMut::Text(text)) => **text = ["", "X", "a b", "\"", "_", "é."][value % 6].into(),
        Some(FieldMut::Texts(texts)) => texts.clear(),
        Some(FieldMut::Node(child)) => **child = other,
        Some(FieldMut::MaybeNode(child)) => **child = (value % 2 == 0).then_some(other),
        Some(FieldMut::Nodes(children)) if value % 2 == 0 => children.push(other),
        Some(FieldMut::Nodes(children)) => children.clear(),
        Some(FieldMut::Location(_) | FieldMut::Symbol(_)) | None => {}
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut pieces = bytes.splitn(2, |&byte| byte == 0);
    let Some(text) = pieces.next().and_then(text_without_includes) else {
        return;
    };
    let statements = Parser::of_text(text).filter_map(|parsed| match parsed {
        Parsed::Node(node) => Some(node),
        _ => None,
    });
    let statements = Vec::from_iter(statements.take(1000));
    let (mut nodes, mut waiting) = (Vec::new(), statements.clone());
    while let Some(node) = waiting.pop() {
        for field in node.form().fields() {
            waiting.extend_from_slice(field.children().unwrap_or_default());
        }
        nodes.push(node);
    }
    let edits = pieces.next().unwrap_or_default().chunks_exact(3);
    for bytes in edits.take(MOST_EDITS.min(nodes.len())) {
        let [node, other] = [0, 1].map(|at| &nodes[usize::from(bytes[at]) % nodes.len()]);
        // A copy makes no cycle, which would never be freed.
        if let Ok(other) = other.deep_copy() {
            edit(node, bytes[2], other);
        }
    }
    limited(|cancel| {
        run_checked(cancel, |session| {
            for statement in &statements {
                _ = statement.to_text();
                for source in spell(statement).unwrap_or_default() {
                    session.add_built(source)?;
                }
            }
            Ok(())
        })
    });
});
