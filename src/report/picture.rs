//! The call tree of a run as an SVG picture for slides. It refers to no other file and holds no script.

use unicode_width::UnicodeWidthStr;

use super::call_tree::{FAULT, folded, judgement, skipped};
use super::one_line;
use super::saved_run::conclusion;
use crate::run::{Judgement, Outline, OutlineRow};
use crate::session::RunRecord;

/// The tree is folded to this size, in pixels. On a full-screen slide its letters are then about 11 points or more.
const MAX_WIDTH: usize = 1200;
const MAX_HEIGHT: usize = 700;

const FONT_SIZE: usize = 15;
/// The usual monospaced fonts are 0.6 of their size wide, and a little is to spare.
const LETTER_WIDTH: f64 = 9.2;
const LINE_HEIGHT: usize = 19;
const PADDING: usize = 8;
const MARGIN: usize = 20;
const COLUMN_GAP: usize = 16;
const ROW_GAP: usize = 30;

/// A call, its answers and its judgement each take at most this much of a box.
const COLUMNS: usize = 36;
const MAX_LINES: usize = 3;
const HEADING_COLUMNS: usize = 100;

const INK: &str = "#1f2328";
const FAINT: &str = "#59636e";

/// A box's outline and filling. Colour is never the only sign: the box has the words too.
fn colours(row: &OutlineRow) -> (&'static str, &'static str) {
    match row.call.judgement.as_ref().map(|(judgement, _)| judgement) {
        Some(Judgement::Right) => ("#1a7f37", "#e9f7ec"),
        Some(Judgement::Inadmissible | Judgement::Unknown) => ("#8a5a00", "#fff6d9"),
        None if !row.call.is_fault => (FAINT, "#ffffff"),
        _ => ("#c4202b", "#fdeceb"),
    }
}

fn width_of(text: &str) -> usize {
    (text.width() as f64 * LETTER_WIDTH).ceil() as usize
}

struct TextLine {
    text: String,
    colour: &'static str,
    is_bold: bool,
}

impl TextLine {
    fn width(&self) -> usize {
        width_of(&self.text)
    }

    fn svg(&self, x: usize, top: usize) -> String {
        let (y, weight) = (top + FONT_SIZE - 1, if self.is_bold { " font-weight=\"bold\"" } else { "" });
        format!("<text x=\"{x}\" y=\"{y}\" fill=\"{}\"{weight}>{}</text>\n", self.colour, escaped(&self.text))
    }
}

fn wrapped(text: &str, columns: usize, colour: &'static str, is_bold: bool) -> Vec<TextLine> {
    let text = one_line(text).replace('\t', " ");
    let options = textwrap::Options::new(columns).word_splitter(textwrap::WordSplitter::NoHyphenation);
    let mut lines: Vec<String> = textwrap::wrap(&text, options).into_iter().map(Into::into).collect();
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines[MAX_LINES - 1].push('…');
    }
    lines.into_iter().map(|text| TextLine { text, colour, is_bold }).collect()
}

struct Node {
    lines: Vec<TextLine>,
    x: usize,
    y: usize,
    width: usize,
    height: usize,
}

impl Node {
    fn of(row: &OutlineRow) -> Self {
        let accent = colours(row).0;
        let parts = [
            (Some(row.call.call.clone()), INK, true),
            (Some(format!("→ {}", row.call.outcome)), INK, false),
            (judgement(row), accent, true),
            (row.call.is_fault.then(|| format!("► {FAULT}")), accent, true),
            (folded(row), FAINT, false),
        ];
        let part =
            |(text, colour, is_bold): (Option<String>, _, _)| Some(wrapped(&text?, COLUMNS, colour, is_bold));
        let lines: Vec<_> = parts.into_iter().filter_map(part).flatten().collect();
        let width = lines.iter().map(TextLine::width).max().unwrap_or(0) + 2 * PADDING;
        Self { x: 0, y: 0, width, height: lines.len() * LINE_HEIGHT + 2 * PADDING, lines }
    }

    fn middle(&self) -> usize {
        self.x + self.width / 2
    }
}

/// The boxes of the rows, from the corner (0, 0). Each subtree has a column of its own.
struct Layout {
    nodes: Vec<Node>,
    width: usize,
    height: usize,
}

impl Layout {
    fn of(rows: &[OutlineRow]) -> Self {
        let mut nodes: Vec<_> = rows.iter().map(Node::of).collect();
        // For each row, the width of the columns below it, and then of its own.
        let (mut below, mut columns) = (vec![0; rows.len()], vec![0; rows.len()]);
        for (index, row) in rows.iter().enumerate().rev() {
            // An edge's label starts at the middle of the column.
            let label = skipped(row).map_or(0, |text| 2 * (PADDING + width_of(&text)));
            columns[index] = below[index].max(label).max(nodes[index].width + COLUMN_GAP);
            row.parent.into_iter().for_each(|parent| below[parent] += columns[index]);
        }
        // For each row, where the next column below it starts.
        let mut next = vec![0; rows.len()];
        for (index, row) in rows.iter().enumerate() {
            let left = row.parent.map_or(0, |parent| next[parent]);
            if let Some(parent) = row.parent {
                next[parent] += columns[index];
                nodes[index].y = nodes[parent].y + nodes[parent].height + ROW_GAP;
            }
            next[index] = left + (columns[index] - below[index]) / 2;
            nodes[index].x = left + (columns[index] - nodes[index].width) / 2;
        }
        let height = nodes.iter().map(|node| node.y + node.height).max().unwrap_or(0);
        Self { nodes, width: columns[0], height }
    }
}

/// The heading says where the answers in `record` led.
pub fn picture(outline: &Outline, record: &RunRecord) -> String {
    let rows = outline.rows_that_fit(|rows| {
        let layout = Layout::of(rows);
        layout.width <= MAX_WIDTH && layout.height <= MAX_HEIGHT
    });
    let (layout, query) = (Layout::of(&rows), format!("?- {}.", outline.query));
    let mut heading = wrapped(&query, HEADING_COLUMNS, INK, true);
    heading.extend(wrapped(&conclusion(record), HEADING_COLUMNS, INK, false));
    let inner = heading.iter().map(TextLine::width).fold(layout.width, usize::max);
    let (left, top) = (MARGIN + (inner - layout.width) / 2, 2 * MARGIN + heading.len() * LINE_HEIGHT);
    let (width, height) = (inner + 2 * MARGIN, top + layout.height + MARGIN);

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"{FONT_SIZE}\">\n\
         <title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n",
        escaped(&one_line(&query))
    );
    svg.extend(heading.iter().zip(0..).map(|(line, index)| line.svg(MARGIN, MARGIN + index * LINE_HEIGHT)));
    svg += &format!("<g transform=\"translate({left} {top})\">\n");
    for (row, node) in rows.iter().zip(&layout.nodes) {
        svg.extend(row.parent.map(|parent| edge(&layout.nodes[parent], node, skipped(row))));
        let (Node { x, y, width, height, lines }, (stroke, fill)) = (node, colours(row));
        let thickness = if row.call.is_fault { 4 } else { 1 };
        svg += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"{fill}\" stroke=\"{stroke}\" \
             stroke-width=\"{thickness}\"/>\n"
        );
        svg.extend(
            lines
                .iter()
                .zip(0..)
                .map(|(line, index)| line.svg(x + PADDING, y + PADDING + index * LINE_HEIGHT)),
        );
    }
    svg + "</g>\n</svg>\n"
}

/// It is dashed, and has a label, if levels are left out.
fn edge(from: &Node, to: &Node, label: Option<String>) -> String {
    let (start, dashes) =
        (from.y + from.height, if label.is_some() { " stroke-dasharray=\"4 3\"" } else { "" });
    let path = format!("M{} {start}v{}H{}V{}", from.middle(), ROW_GAP / 3, to.middle(), to.y);
    let label = label.map(|text| {
        TextLine { text, colour: FAINT, is_bold: false }.svg(to.middle() + PADDING, to.y - LINE_HEIGHT)
    });
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"{FAINT}\"{dashes}/>\n{}", label.unwrap_or_default())
}

/// For a text with no control character. XML has no way to write the last two.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
