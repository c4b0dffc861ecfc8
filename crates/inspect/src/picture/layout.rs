//! Draws a view as SVG: each loop's nodes on an ellipse, and a head's row above its bodies' rows.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use founded_program::graph::{Components, Lists};

use super::labels::labels;
use super::view::View;

const ROW_WIDTH: f64 = 980.0;
const GAP: f64 = 36.0;
/// A loop of more nodes would be too wide with all of them at equal angles.
const ROUND: usize = 6;

type Point = [f64; 2];

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Nodes that are placed together.
struct Cluster {
    nodes: Vec<usize>,
    size: Point,
    corner: Point,
}

fn components(view: &View, only_loops: bool) -> Components {
    let edges = view.edges.iter().filter(|edge| edge.2 || !only_loops);
    Components::new(&Lists::group(
        view.nodes.len(),
        edges.map(|edge| (edge.0, edge.1 as u32)),
    ))
}

/// The nodes of each component in depth-first order, which puts a cycle's nodes side by side.
fn clusters(view: &View, parts: &Components) -> Vec<Vec<usize>> {
    let mut clusters = vec![Vec::new(); parts.sizes.len()];
    let mut seen = vec![false; view.nodes.len()];
    let mut waiting: Vec<usize> = (0..view.nodes.len()).rev().collect();
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            clusters[parts.of[node] as usize].push(node);
            let inside = view
                .edges
                .iter()
                .filter(|edge| edge.0 == node && parts.of[edge.1] == parts.of[node]);
            waiting.extend(inside.rev().map(|edge| edge.1));
        }
    }
    clusters
}

/// A place on an ellipse with two nodes in each row: down its right side, then up its left.
fn in_rows(place: usize, count: usize, half: Point) -> Point {
    let rows = count.div_ceil(2);
    let (row, side) = if place < rows {
        (place, 1.0)
    } else {
        (2 * rows - 1 - place, -1.0)
    };
    let height = (2 * row + 1) as f64 / rows as f64 - 1.0;
    let bulge = (30.0 * rows as f64).min(ROW_WIDTH / 2.0 - 2.0 * half[0] - 40.0);
    let curve = (1.0 - height * height).sqrt() - (2.0 / rows as f64).sqrt() / 2.0;
    [
        side * (half[0] + 10.0 + bulge * curve),
        height * rows as f64 * (half[1] + 6.0),
    ]
}

/// Places the nodes relative to the cluster's corner.
fn arrange(view: &View, nodes: Vec<usize>, halves: &[Point], centres: &mut [Point]) -> Cluster {
    let half = [0, 1].map(|axis| {
        nodes
            .iter()
            .map(|&node| halves[node][axis])
            .fold(0.0, f64::max)
    });
    let count = nodes.len() as f64;
    let radius = match nodes.len() {
        1 => [0.0, 0.0],
        2 => [half[0] + 30.0, 0.0],
        _ => [half[0] + 22.0, half[1] + 6.0 * count].map(|half| 1.15 * half / (PI / count).sin()),
    };
    let has_own_edge = view
        .edges
        .iter()
        .any(|edge| edge.0 == edge.1 && nodes.contains(&edge.0));
    let margin = if has_own_edge {
        28.0
    } else if view.nodes[nodes[0]].is_on_cycle {
        16.0
    } else {
        0.0
    };
    for (place, &node) in nodes.iter().enumerate() {
        let angle = TAU * place as f64 / count + if nodes.len() == 2 { PI } else { -PI / 2.0 };
        centres[node] = match nodes.len() {
            ..=ROUND => [radius[0] * angle.cos(), radius[1] * angle.sin()],
            count => in_rows(place, count, [half[0], half[1] + margin / 2.0]),
        };
    }
    let extreme = |axis: usize, sign: f64| {
        nodes
            .iter()
            .map(|&node| sign * centres[node][axis] + halves[node][axis] + margin)
            .fold(0.0, f64::max)
    };
    let before = [0, 1].map(|axis| extreme(axis, -1.0));
    let size = [0, 1].map(|axis| before[axis] + extreme(axis, 1.0));
    nodes
        .iter()
        .for_each(|&node| centres[node] = [0, 1].map(|axis| centres[node][axis] + before[axis]));
    Cluster {
        nodes,
        size,
        corner: [0.0; 2],
    }
}

/// Puts the clusters in rows, and returns the size of the drawing.
fn stack(view: &View, clusters: &mut [Cluster], cluster_of: &[u32]) -> Point {
    let parts = components(view, false);
    let mut depths = vec![0; parts.sizes.len()];
    let mut edges: Vec<_> = view
        .edges
        .iter()
        .map(|edge| [edge.0, edge.1].map(|end| parts.of[end] as usize))
        .collect();
    edges.sort_unstable();
    for [from, to] in edges.into_iter().rev().filter(|edge| edge[0] != edge[1]) {
        depths[to] = depths[to].max(depths[from] + 1);
    }
    let width = clusters
        .iter()
        .map(|cluster| cluster.size[0])
        .fold(ROW_WIDTH, f64::max);
    let (mut top, mut used) = (GAP / 2.0, 0.0f64);
    for depth in 0..=depths.iter().copied().max().unwrap_or(0) {
        let in_layer = (0..clusters.len())
            .filter(|&at| depths[parts.of[clusters[at].nodes[0]] as usize] == depth);
        let below_heads = in_layer.map(|at| {
            let heads = view.edges.iter().filter(|edge| {
                cluster_of[edge.1] as usize == at && cluster_of[edge.0] as usize != at
            });
            let places: Vec<f64> = heads
                .map(|edge| &clusters[cluster_of[edge.0] as usize])
                .map(|head| head.corner[0] + head.size[0] / 2.0)
                .collect();
            (places.iter().sum::<f64>() / places.len().max(1) as f64, at)
        });
        let mut layer: Vec<(f64, usize)> = below_heads.collect();
        layer.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut rest = &layer[..];
        while !rest.is_empty() {
            let (mut count, mut length, mut height) = (0, -GAP, 0.0f64);
            while let Some(next) = rest
                .get(count)
                .map(|next| clusters[next.1].size)
                .filter(|size| length + GAP + size[0] <= width)
            {
                (count, length, height) = (count + 1, length + GAP + next[0], height.max(next[1]));
            }
            // Rows alternate a little, so that an edge past a row seldom hides behind a node.
            let mut left = -length / 2.0 + [0.0, 40.0, -40.0][depth % 3];
            for &(_, at) in &rest[..count] {
                clusters[at].corner = [left, top + (height - clusters[at].size[1]) / 2.0];
                left += clusters[at].size[0] + GAP;
            }
            (top, used, rest) = (top + height + 1.3 * GAP, used.max(length), &rest[count..]);
        }
    }
    let width = used + 80.0 + GAP;
    clusters
        .iter_mut()
        .for_each(|cluster| cluster.corner[0] += width / 2.0);
    [width, top - 0.8 * GAP]
}

/// Where the ray from a node's centre towards a point leaves its box.
fn border(centre: Point, half: Point, towards: Point) -> Point {
    let offset = [0, 1].map(|axis| towards[axis] - centre[axis]);
    let scale = [0, 1].map(|axis| (half[axis] + 2.0) / offset[axis].abs().max(1e-6));
    [0, 1].map(|axis| centre[axis] + offset[axis] * scale[0].min(scale[1]))
}

fn curve(from: usize, to: usize, bend: f64, centres: &[Point], halves: &[Point]) -> String {
    let ([x, y], end) = (centres[from], centres[to]);
    if from == to {
        let y = y - halves[from][1] - 1.0;
        return format!("M{:.0} {y:.0}c-14 -28 34 -28 20 0", x - 10.0);
    }
    let control = [
        (x + end[0]) / 2.0 + bend * (end[1] - y),
        (y + end[1]) / 2.0 - bend * (end[0] - x),
    ];
    let [start, end] = [from, to].map(|node| border(centres[node], halves[node], control));
    format!(
        "M{:.0} {:.0}Q{:.0} {:.0} {:.0} {:.0}",
        start[0], start[1], control[0], control[1], end[0], end[1]
    )
}

pub fn draw(view: &View, out: &mut String) -> std::fmt::Result {
    let labels = labels(view.nodes.iter().map(|node| &*node.label));
    let halves = view.nodes.iter().zip(&labels).map(|(node, label)| {
        let width = (label.chars().count() as f64 * 8.5).max(node.note.len() as f64 * 6.7);
        [
            width / 2.0 + 11.0,
            if node.note.is_empty() { 14.0 } else { 21.0 },
        ]
    });
    let halves: Vec<Point> = halves.collect();
    let mut centres = vec![[0.0; 2]; view.nodes.len()];
    let parts = components(view, true);
    let arranged = clusters(view, &parts)
        .into_iter()
        .map(|nodes| arrange(view, nodes, &halves, &mut centres));
    let mut clusters: Vec<Cluster> = arranged.collect();
    let [width, height] = stack(view, &mut clusters, &parts.of);
    writeln!(
        out,
        r#"<div class="drawing"><svg role="img" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">"#
    )?;
    for Cluster {
        nodes,
        size: [width, height],
        corner: [x, y],
    } in &clusters
    {
        nodes
            .iter()
            .for_each(|&node| centres[node] = [centres[node][0] + x, centres[node][1] + y]);
        if view.nodes[nodes[0]].is_on_cycle {
            let class = if view.pairs.iter().any(|pair| nodes.contains(&pair[0])) {
                "head-cycle"
            } else {
                "loop"
            };
            writeln!(
                out,
                r#"<rect class="{class}" x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" rx="14"/>"#
            )?;
        }
    }
    for &(from, to, is_on_loop) in &view.edges {
        let bend = if view.edges.iter().any(|edge| (edge.1, edge.0) == (from, to)) {
            0.16
        } else {
            0.06
        };
        let class = if is_on_loop { "edge cyclic" } else { "edge" };
        writeln!(
            out,
            r#"<path class="{class}" d="{}"/>"#,
            curve(from, to, bend, &centres, &halves)
        )?;
    }
    for &[a, b] in &view.pairs {
        writeln!(
            out,
            r#"<path class="shared" d="{}"/>"#,
            curve(a, b, 0.0, &centres, &halves)
        )?;
    }
    let nodes = view.nodes.iter().zip(labels).zip(centres).zip(halves);
    for (((node, label), [x, y]), [half_x, half_y]) in nodes {
        let class = if node.is_unfounded {
            "node unfounded"
        } else if node.is_true {
            "node true"
        } else {
            "node"
        };
        let (label, lift) = (
            escaped(&label),
            if node.note.is_empty() { 0.0 } else { 7.0 },
        );
        write!(
            out,
            r#"<g class="{class}" transform="translate({x:.0} {y:.0})"><title>{}</title>"#,
            escaped(&node.label)
        )?;
        write!(
            out,
            r#"<rect x="-{half_x:.0}" y="-{half_y}" width="{:.0}" height="{}" rx="7"/>"#,
            2.0 * half_x,
            2.0 * half_y
        )?;
        writeln!(
            out,
            r#"<text y="{}">{label}</text><text class="note" y="14">{}</text></g>"#,
            5.0 - lift,
            node.note
        )?;
    }
    writeln!(out, "</svg></div>")
}
