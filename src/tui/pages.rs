//! The texts of the Types pane.

use ratatui::text::Span;

use crate::analysis::{Finding, Port, Question};
use crate::program::{PredId, Traits};
use crate::report::counted;
use crate::session::{ArgumentView, Blame, Relation, RunObstacle, Session, TypeText, Verdict, is_fault};
use crate::spec::Subject;
use crate::tui::theme;
use crate::tui::widgets::Page;
use crate::types::TypeId;

/// The page of the verdict lists only this many; Findings has them all.
const MAX_DOUBTS: usize = 50;
/// The examples of an argument take one row of the pane at 80x24, if the first one allows.
const EXAMPLE_COLUMNS: usize = 54;

/// What is left to try when types show no fault.
fn next_step(session: &Session) -> &'static str {
    match session.run_obstacle() {
        _ if !session.setup().texts.is_empty() => "In a program of your own, : would now run a query.",
        None => "Next, press : to run the query that goes wrong. That needs swipl.",
        Some(RunObstacle::NoProlog) => "Next, install SWI-Prolog, and then press ! to run your query.",
        Some(RunObstacle::OtherDialect) => "A run could show more, but swipl cannot run this program.",
    }
}

/// As in `(C) safe/3`.
pub(super) fn tagged(session: &Session, question: Question) -> String {
    format!("({}) {}", question.port.tag(), question.subject.name(session.program()))
}

/// As in `call type of safe/3`.
pub(super) fn named(session: &Session, question: Question) -> String {
    let port = if question.port == Port::Call { "call" } else { "success" };
    format!("{port} type of {}", question.subject.name(session.program()))
}

pub(super) fn title(session: &Session, question: Question) -> String {
    format!("Types: {}", named(session, question))
}

/// As in `line 25`; in a program of several files, `util.pl:25`.
pub(super) fn place(session: &Session, finding: &Finding) -> String {
    let line = finding.location.position().line;
    match finding.location.path.file_name().filter(|_| session.program().files.len() > 1) {
        Some(file) => format!("{}:{line}", file.display()),
        None => format!("line {line}"),
    }
}

/// The names, joined by commas; `None` if there are none.
fn listed(session: &Session, subjects: &[Subject]) -> Option<String> {
    let names: Vec<String> = subjects.iter().map(|subject| subject.name(session.program())).collect();
    (!names.is_empty()).then(|| names.join(", "))
}

pub(super) fn text(text: &str) -> Page {
    let mut page = Page::default();
    page.say(text);
    page
}

pub(super) fn predicate(session: &Session, id: PredId, is_analysing: bool) -> Page {
    let mut page = Page::default();
    let ports = [
        ("call", Question::call(Subject::Defined(id))),
        ("success", Question::success(Subject::Defined(id))),
    ];
    let mut section = |heading: &str, find: &dyn Fn(Question) -> Option<TypeText>| {
        let found: Vec<_> =
            ports.iter().filter_map(|(name, question)| Some((name, find(*question)?))).collect();
        let mut definitions: Vec<&String> = Vec::new();
        for (index, (name, types)) in found.iter().enumerate() {
            if index == 0 {
                page.styled(heading, theme::STRONG);
            }
            page.fields(name, &types.signatures);
            let new: Vec<_> = types.definitions.iter().filter(|own| !definitions.contains(own)).collect();
            definitions.extend(new);
        }
        page.fields("where", definitions);
        !found.is_empty()
    };
    let is_inferred = section(TypeText::INFERRED, &|question| session.inferred(question).cloned());
    section(TypeText::SPECIFIED, &|question| session.given(question));
    match (is_inferred, is_analysing, session.is_analysed()) {
        (false, true, _) => page.say("Inferring its types…"),
        (false, false, true) => page.say("No entry leads here, so nothing is inferred. E types one."),
        (false, false, false) => page.say("The program is not analysed. A analyses it."),
        (true, ..) => &mut page,
    };
    page.fields("note", session.notes());
    page
}

pub(super) fn question(session: &Session, question: Question, shows_why: bool) -> Page {
    let name = question.subject.name(session.program());
    let asked = match question.port {
        Port::Call => format!("Is this how {name} is meant to be called?"),
        Port::Success => format!("Is this what {name} should give when it succeeds?"),
    };
    let mut page = Page::default();
    page.say(asked);
    if let Some(suspicion) = session.suspicion(question).filter(|_| !shows_why) {
        page.styled(suspicion, theme::DOUBTFUL);
    }
    explained(&mut page, session, question, &session.suggestion(question), shows_why);
    if session.inferred(question).is_none() {
        page.styled("Nothing was inferred for it. e makes the type precise.", theme::FAINT);
    }
    if let Some(finding) = session.finding_behind(question).filter(|own| !shows_why && own.broken.is_none()) {
        page.styled(
            format!("Your answer helps to trace the finding at {}.", place(session, finding)),
            theme::FAINT,
        );
    }
    match session.queue().len() - session.listed_questions().len() {
        0 => {}
        more => {
            _ = page.styled(format!("Ask shows the best questions; {more} more are held back."), theme::FAINT)
        }
    }
    page
}

pub(super) fn answer(session: &Session, question: Question, shows_why: bool) -> Page {
    let mut page = Page::default();
    let given = session.given(question).unwrap_or_default();
    page.say("Specified as:");
    explained(&mut page, session, question, &given, shows_why);
    if let Some(inferred) = session.inferred(question).filter(|inferred| **inferred != given) {
        page.fields("inferred", &inferred.signatures).fields("where", &inferred.definitions);
    }
    page
}

/// The signatures, and the definitions of the names in them.
pub(super) fn type_text(page: &mut Page, session: &Session, types: &TypeText) {
    for signature in &types.signatures {
        page.hanging("  ".into(), signature, theme::ACCENT);
    }
    for definition in types.definitions.iter().chain(&session.own_definitions(&types.named_types)) {
        page.hanging(Span::styled("  where ", theme::FAINT), definition, theme::PLAIN);
    }
}

/// The type, then why it is asked for or else example values.
fn explained(page: &mut Page, session: &Session, question: Question, types: &TypeText, shows_why: bool) {
    type_text(page, session, types);
    if shows_why {
        page.hanging(Span::styled("Why: ", theme::ACCENT), session.why(question).join(" "), theme::PLAIN);
        return;
    }
    if let Ok(draft) = session.draft(question, &types.as_answer()) {
        arguments(page, &session.argument_labels(question.subject), &draft.arguments);
        let has_examples = |own: &&ArgumentView| {
            ![TypeId::ANY, TypeId::UNBOUND].contains(&own.id) && !own.examples.is_empty()
        };
        let mut shown = draft.arguments.iter().filter(has_examples);
        if shown.next().is_some_and(|first| shown.any(|other| other.id != first.id)) {
            page.styled("Each row is separate: these are not input and output.", theme::FAINT);
        }
    }
    for hint in reading_hints(session, question.subject, types) {
        page.styled(hint, theme::FAINT);
    }
}

/// A few words on each piece of notation that is shown.
fn reading_hints(session: &Session, subject: Subject, types: &TypeText) -> Vec<String> {
    let included = types.included.or_else(|| session.spec().layers.included_by(&types.named_types));
    let is_nonterminal =
        matches!(subject, Subject::Defined(id) if session.program()[id].traits.contains(Traits::NONTERMINAL));
    let hints = [
        (types.signatures.len() > 1).then(|| "Each line is one way in which it is used.".to_owned()),
        included.map(|name| format!("@{0} means every value of the type {0}.", name.as_str())),
        is_nonterminal
            .then(|| "The last two arguments are the input list and what is left of it.".to_owned()),
    ];
    hints.into_iter().flatten().collect()
}

/// Example values of each argument, and where it differs from the inferred type. Arguments of one type share a row.
pub(super) fn arguments(page: &mut Page, labels: &[String], arguments: &[ArgumentView]) {
    for (position, argument) in arguments.iter().enumerate() {
        let is_alike = |other: &ArgumentView| other.id == argument.id && other.relation == argument.relation;
        if arguments[..position].iter().any(is_alike) {
            continue;
        }
        let alike = labels.iter().zip(arguments).filter(|(_, other)| is_alike(other));
        let label = alike.map(|(label, _)| label.as_str()).collect::<Vec<_>>().join(", ") + ": ";
        let examples = match argument.id {
            TypeId::ANY => "anything, or unbound".to_owned(),
            TypeId::UNBOUND => "unbound".to_owned(),
            _ if argument.examples.is_empty() => "no value at all".to_owned(),
            _ => {
                // The last example is the one that shows most of the type.
                let rows = (0..argument.examples.len())
                    .map(|first| format!("e.g. {}", argument.examples[first..].join(" or ")));
                let overhang = |row: &String| {
                    (label.chars().count() + row.chars().count()).saturating_sub(EXAMPLE_COLUMNS)
                };
                rows.min_by_key(overhang).unwrap_or_default()
            }
        };
        let indent = Span::raw("  ");
        page.hanging(Span::styled(label, theme::STRONG), examples, theme::PLAIN);
        match &argument.relation {
            Some(Relation::Excludes(value)) => {
                page.hanging(indent, format!("rules out {value}, which was inferred"), theme::DOUBTFUL)
            }
            Some(Relation::Wider(value)) => {
                page.hanging(indent, format!("wider than inferred: also allows {value}"), theme::FAINT)
            }
            Some(Relation::Same) | None => page,
        };
    }
}

pub(super) fn finding(session: &Session, finding: &Finding) -> Page {
    let mut page = Page::default();
    if let Blame::Disagreement { wide, narrow } = session.blame(finding) {
        let (wide, narrow) = (named(session, wide), named(session, narrow));
        page.styled(
            format!("Either this clause is wrong, or the {wide} allows too much for the {narrow}."),
            theme::DOUBTFUL,
        );
    }
    page.styled(&finding.message, theme::severity(finding.severity));
    let trusted = session.trusted_behind(finding);
    if let Some(names) = listed(session, &trusted) {
        let which = if trusted.len() > 1 { " in the first" } else { "" };
        page.field("rests on", format!("trusted {names}; t ends the trust{which}"), theme::DOUBTFUL);
    }
    match (&finding.mismatch, &finding.label) {
        (Some(mismatch), _) => {
            page.field("expected", &mismatch.expected, theme::STRONG).field(
                "found",
                &mismatch.found,
                theme::STRONG,
            );
            page.fields(
                "where",
                session.own_definitions(&mismatch.named_types).iter().chain(&finding.definitions),
            );
            page.fields(
                "example",
                mismatch.witness.iter().map(|value| format!("{value} is possible, and does not fit")),
            );
        }
        (None, label) => {
            page.fields("here", label.iter().map(|(_, words)| words)).fields("where", &finding.definitions);
        }
    }
    let variables: Vec<String> =
        finding.variables.iter().map(|(name, type_name)| format!("{name}: {type_name}")).collect();
    let related = finding.related.iter().map(|related| {
        let (location, is_near) = (&related.location, related.location.file == finding.location.file);
        let file = if is_near { String::new() } else { format!("{}, ", location.path.display()) };
        format!("{file}line {}: {}", location.position().line, related.message)
    });
    let answers: Vec<String> =
        session.answers_behind(finding).into_iter().map(|own| tagged(session, own)).collect();
    let rests_on = session.answer_to_revise(finding).map(|revised| {
        let which = if answers.len() == 1 { "it".to_owned() } else { tagged(session, revised) };
        format!("{} (e edits {which})", answers.join(", "))
    });
    let origin = finding.mismatch.iter().flat_map(|mismatch| &mismatch.expected_by);
    let origin =
        origin.filter(|_| rests_on.is_none()).map(|source| format!("The expected type comes from {source}."));
    page.fields("note", finding.notes.iter().cloned().chain(origin))
        .fields("rests on", rests_on.as_ref())
        .fields("see", related)
        .fields("slice", finding.slice.iter().map(|slice| &slice.text))
        .fields("types", Some(variables.join(",  ")).filter(|text| !text.is_empty()));
    page
}

/// The verdict, which Ask shows when no question is left.
pub(super) fn ending(session: &Session) -> Page {
    let mut page = Page::default();
    let name = session.diagnosed().map(|id| session.program().name_of(id)).unwrap_or_default();
    match session.verdict() {
        Verdict::NotStarted | Verdict::Asking => page.say("Select a predicate and press d. Its questions appear in Ask."),
        Verdict::Incorrect => page.say("No question is left. n shows the finding."),
        Verdict::Correct => page
            .styled(format!("Types show no fault in {name}."), theme::GOOD)
            .say(
                "Every call and every success in it, and in what it calls, fits the types in User. Types cannot \
                 see a wrong value, a missing answer or a loop.",
            )
            .say(next_step(session)),
        Verdict::Unproved => {
            let count = session.doubts().count();
            let heading = match session.doubts().filter(|doubt| is_fault(doubt)).count() {
                0 => format!("Types show no fault, but leave {} unproved. {}", counted(count, "condition"), next_step(session)),
                faults => format!("No clause contradicts your answers, but there is still {}:", if faults == 1 { "a finding" } else { "more than one finding" }),
            };
            page.styled(heading, theme::DOUBTFUL);
            for doubt in session.doubts().take(MAX_DOUBTS) {
                page.field(&place(session, doubt), &doubt.message, theme::PLAIN).fields("note", &doubt.notes);
            }
            &mut page
        }
    };
    if let Some(names) = listed(session, &session.trusted_in_diagnosis()) {
        page.styled(format!("Trusted, and so not checked: {names}."), theme::DOUBTFUL);
    }
    page
}
