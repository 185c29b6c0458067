//! A diagram as SVG and as TikZ, from one layout.

use super::layout::{LINE_HEIGHT, Layout, Point};
use crate::walnut::files::Diagram;

const MARGIN: f64 = 10.0;
const CENTIMETRES_PER_PIXEL: f64 = 0.025;

pub fn svg(diagram: &Diagram, title: &str) -> String {
    let layout = Layout::of(diagram);
    let (corner, size) = bounds(&layout);
    let title: String = title.chars().filter(|character| !character.is_control()).collect();
    let title = title.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let mut shapes = String::new();
    let mut texts = String::new();
    let mut write =
        |at: Point, text: &str| texts += &format!("<text x=\"{:.1}\" y=\"{:.1}\">{text}</text>\n", at.x, at.y + 4.5);
    for arrow in &layout.arrows {
        let [a, b, c, d] = arrow.curve.map(|point| format!("{:.1},{:.1}", point.x, point.y));
        shapes += &format!("<path d=\"M{a} C{b} {c} {d}\" fill=\"none\" marker-end=\"url(#tip)\"/>\n");
        for (line, text) in arrow.label.iter().enumerate() {
            write(arrow.label_at + Point { x: 0.0, y: (line as f64 + 0.5) * LINE_HEIGHT - arrow.half_size().y }, text);
        }
    }
    for (node, &centre) in diagram.nodes.iter().zip(&layout.centres) {
        for radius in [layout.radius, layout.radius - 3.5].into_iter().take(1 + usize::from(node.accepting)) {
            shapes += &format!("<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius:.1}\"/>\n", centre.x, centre.y);
        }
        write(centre, &node.label);
    }
    let (x, y, width, height) = (corner.x.floor(), corner.y.floor(), size.x.ceil(), size.y.ceil());
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x} {y} {width} {height}" width="{width}" height="{height}" role="img">
<title>{title}</title>
<defs><marker id="tip" viewBox="0 0 10 8" refX="10" refY="4" markerWidth="9" markerHeight="7" orient="auto"><path d="M0,0 L10,4 L0,8 z" fill="#333"/></marker></defs>
<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#fff"/>
<g stroke="#333" stroke-width="1.1" fill="#f4f6fa">
{shapes}</g>
<g font-family="sans-serif" font-size="13" text-anchor="middle" fill="#111">
{texts}</g>
</svg>
"##
    )
}

/// The upper left corner and the size of a box around everything.
fn bounds(layout: &Layout) -> (Point, Point) {
    let body = Point { x: layout.radius, y: layout.radius };
    let mut points: Vec<Point> = layout.centres.iter().flat_map(|&centre| [centre - body, centre + body]).collect();
    for arrow in &layout.arrows {
        points.extend((0..=8).map(|step| arrow.at(f64::from(step) / 8.0)));
        points.extend([arrow.label_at - arrow.half_size(), arrow.label_at + arrow.half_size()]);
    }
    let extreme = |pick: fn(f64, f64) -> f64| {
        points
            .iter()
            .fold(Point::default(), |so_far, point| Point { x: pick(so_far.x, point.x), y: pick(so_far.y, point.y) })
    };
    let margin = Point { x: MARGIN, y: MARGIN };
    (extreme(f64::min) - margin, extreme(f64::max) - extreme(f64::min) + margin * 2.0)
}

/// A picture that needs only `\usepackage{tikz}`.
pub fn tikz(diagram: &Diagram) -> String {
    let layout = Layout::of(diagram);
    let place =
        |point: Point| format!("({:.2},{:.2})", point.x * CENTIMETRES_PER_PIXEL, -point.y * CENTIMETRES_PER_PIXEL);
    let diameter = 2.0 * layout.radius * CENTIMETRES_PER_PIXEL;
    let mut text = format!(
        "\\begin{{tikzpicture}}[>=stealth, font=\\small,\n  \
         state/.style={{draw, circle, inner sep=0pt, minimum size={diameter:.2}cm}}]\n"
    );
    for (number, (node, &centre)) in diagram.nodes.iter().zip(&layout.centres).enumerate() {
        let style = if node.accepting { "state, double" } else { "state" };
        text += &format!("  \\node[{style}] (q{number}) at {} {{${}$}};\n", place(centre), node.label);
    }
    for arrow in &layout.arrows {
        let [a, b, c, d] = arrow.curve.map(place);
        text += &format!("  \\draw[->] {a} .. controls {b} and {c} .. {d};\n");
        if !arrow.label.is_empty() {
            let lines: Vec<String> = arrow.label.iter().map(|line| format!("${line}$")).collect();
            text += &format!("  \\node[align=center] at {} {{{}}};\n", place(arrow.label_at), lines.join("\\\\"));
        }
    }
    text + "\\end{tikzpicture}\n"
}
