//! The types of what the cursor is on, in the words of the Types pane.

use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind, TextDocumentPositionParams};

use super::analysed::Analysed;
use super::client::Client;
use super::mentions::{Named, Text};
use super::workspace::Workspace;
use crate::analysis::{Context, Port, Progress, variable_types};
use crate::program::ClauseId;
use crate::session::{TypeText, half_of};
use crate::spec::{Audience, Line, Namer, Provided, Subject};
use crate::syntax::{Functor, Span, VarId, printable};

const UNDER_SPEC: &str = "Specified: what follows from your spec";

/// A heading, and rows that each have a label.
struct Section {
    heading: &'static str,
    rows: Vec<(&'static str, String)>,
}

pub(super) fn at(
    workspace: &Workspace,
    place: &TextDocumentPositionParams,
    client: &Client,
    progress: &Progress,
) -> Option<Hover> {
    let (text, mention) = Text::at(workspace, place)?;
    let (analysed, cx) = (text.analysed, text.analysed.context());
    let (title, mut sections) = match mention.named {
        Named::Predicate(id) => {
            (cx.program.name_of(id), predicate(analysed, Subject::Defined(id), progress)?)
        }
        Named::Foreign(functor, library) => {
            let own = section(TypeText::SPECIFIED, cx, functor, cx.lines(Subject::Undefined(functor)));
            let sections = match cx.spec.provided(functor, library) {
                _ if !own.rows.is_empty() => vec![own],
                Provided::Specified(builtin) => {
                    vec![section("Built in, or from a library", cx, functor, &builtin.lines)]
                }
                Provided::Unspecified | Provided::Missing => return None,
            };
            (functor.to_string(), sections)
        }
        Named::Type(name) => (cx.spec.layers.definition(name)?.0, Vec::new()),
        Named::Variable(clause, var) => variable(analysed, clause, var, mention.term.span, progress)?,
    };
    sections.retain(|section| !section.rows.is_empty());
    let kind = if client.shows_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let value = page(&title, &sections, client);
    let contents = Contents::MarkupContent(MarkupContent { kind, value });
    Some(Hover { contents, range: Some(text.location(&mention).range) })
}

fn predicate(analysed: &Analysed, subject: Subject, progress: &Progress) -> Option<Vec<Section>> {
    let (cx, functor) = (analysed.context(), subject.functor(analysed.program()));
    let inferred = Context { contracts: analysed.inferred(progress)?, ..cx }.lines(subject);
    let mut specified = cx.lines(subject).to_vec();
    if half_of(&specified, Port::Call).is_none() {
        let entries = cx.spec.entries.iter().filter(|entry| Subject::Defined(entry.predicate) == subject);
        specified.extend(entries.map(|entry| Line { call: Some(entry.call.clone()), ..Line::default() }));
    }
    let first =
        if inferred.is_empty() { unreached() } else { section(TypeText::INFERRED, cx, functor, inferred) };
    Some(vec![first, section(TypeText::SPECIFIED, cx, functor, &specified)])
}

fn unreached() -> Section {
    let note = "No entry leads here, so nothing is inferred.";
    Section { heading: TypeText::INFERRED, rows: vec![("note", note.to_owned())] }
}

fn section(heading: &'static str, cx: Context, functor: Functor, lines: &[Line]) -> Section {
    let (mut namer, mut rows, mut definitions) =
        (Namer::new(cx.spec, Audience::SpecFile), Vec::new(), Vec::new());
    for (label, port) in [("call", Port::Call), ("success", Port::Success)] {
        let types = TypeText::of(&mut namer, functor, &half_of(lines, port).unwrap_or_default());
        rows.extend(types.signatures.into_iter().map(|signature| (label, signature)));
        for definition in
            types.definitions.into_iter().chain(cx.spec.layers.own_definitions(&types.named_types))
        {
            if !definitions.contains(&definition) {
                definitions.push(definition);
            }
        }
    }
    rows.extend(definitions.into_iter().map(|definition| ("where", definition)));
    Section { heading, rows }
}

fn variable(
    analysed: &Analysed,
    clause: ClauseId,
    var: VarId,
    occurrence: Span,
    progress: &Progress,
) -> Option<(String, Vec<Section>)> {
    let (cx, own) = (analysed.context(), &analysed.program()[clause]);
    let is_in_head = own.predicate.is_some() && own.head.span.contains(occurrence);
    let labels = if is_in_head { ["call", "success"] } else { ["before", "after"] };
    let mut title = own.written.var_names[var.index()].as_str().to_owned();
    let mut goal = None;
    let mut section = |heading, contracts| {
        let found = variable_types(Context { contracts, ..cx }, clause, var, occurrence)?;
        let mut namer = Namer::new(cx.spec, Audience::Message);
        let mut rows = Vec::new();
        for (label, types) in labels.into_iter().zip([found.before, found.after]) {
            let names: Vec<_> = types.into_iter().map(|id| namer.name(id)).collect();
            rows.push((
                label,
                if names.is_empty() { "no run gets here".to_owned() } else { names.join(" ; ") },
            ));
        }
        rows.extend(namer.take_definitions().into_iter().map(|definition| ("where", definition)));
        goal = Some(found.goal);
        Some(Section { heading, rows })
    };
    let inferred = analysed.inferred(progress)?;
    // What the spec leaves open is taken as inferred.
    let is_specified = own.predicate.is_some_and(|id| !cx.lines(Subject::Defined(id)).is_empty());
    let specified = is_specified.then(|| inferred.clone().into_iter().chain(cx.contracts.clone()).collect());
    let is_reached = own.predicate.is_none_or(|id| inferred.contains_key(&Subject::Defined(id)));
    let mut sections = vec![if is_reached { section(TypeText::INFERRED, inferred)? } else { unreached() }];
    sections.extend(specified.as_ref().and_then(|contracts| section(UNDER_SPEC, contracts)));
    title.extend(goal.map(|goal| format!(" in {goal}")));
    Some((title, sections))
}

fn page(title: &str, sections: &[Section], client: &Client) -> String {
    let block = |text: &str| {
        let text = printable(&text.replace("\r\n", "\n")).into_owned();
        let longest_run = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        if client.shows_markdown { format!("{fence}text\n{text}\n{fence}") } else { text }
    };
    let section = |Section { heading, rows }: &Section| {
        let rows: Vec<_> = rows.iter().map(|(label, text)| format!("{label:8} {text}")).collect();
        format!("\n\n{heading}\n{}", block(&rows.join("\n")))
    };
    block(title) + &sections.iter().map(section).collect::<String>()
}
