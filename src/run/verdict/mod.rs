//! The clause to blame for a call that went wrong though its goals did not, and why, with the run's values.

mod answers;
mod error;
mod looping;
mod missing;

use super::candidates::Evidence;
use super::instance::Instance;
use super::pen::{Length, Pen};
use super::recording::{AnswerRef, CallEnd, CallId, MessageKind};
use super::show::{Shown, goal_in_clause, named_values};
use super::tree::{Claim, Symptom, View};
use super::unify::unifies;
use crate::analysis::{Finding, Location};
use crate::program::{ClauseId, Program};
use crate::syntax::{ReadTerm, Span, Symbol, Term, printable};

#[derive(Debug, Clone)]
pub struct Suspect {
    /// As in `insert/3`.
    pub predicate: String,
    /// `None` for text that is no clause.
    pub clause: Option<ClauseId>,
    pub clause_span: Span,
    /// The goal to look at, or the head.
    pub location: Location,
    /// A sentence that can stand alone.
    pub reason: String,
    pub notes: Vec<Note>,
    /// The clause with this run's values; for a loop, the part of the program that still loops.
    pub slice: String,
}

/// What happened at one line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    pub line: Option<usize>,
    pub text: String,
}

impl std::fmt::Display for Note {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "line {line}: {}", self.text),
            None => formatter.write_str(&self.text),
        }
    }
}

impl From<&Finding> for Suspect {
    fn from(finding: &Finding) -> Self {
        Self {
            predicate: finding.clause.predicate.clone().unwrap_or_default(),
            clause: finding.clause.id,
            clause_span: finding.clause.span,
            location: finding.location.clone(),
            reason: finding.message.clone(),
            notes: Vec::new(),
            slice: finding.slice.as_ref().map(|slice| slice.text.clone()).unwrap_or_default(),
        }
    }
}

impl Suspect {
    /// With no `goal`, it points at the head.
    pub(super) fn of_clause(program: &Program, clause: ClauseId, goal: Option<Span>, reason: String) -> Self {
        let own = &program[clause];
        let head = Some(own.head.span).filter(|span| !span.is_empty()).unwrap_or(own.written.span);
        Self {
            predicate: own.predicate.map(|predicate| program.name_of(predicate)).unwrap_or_default(),
            clause: Some(clause),
            clause_span: own.written.span,
            location: Location::new(program, own.file, goal.unwrap_or(head)),
            reason,
            notes: Vec::new(),
            slice: printable(program[own.file].text.slice(own.written.span)).into_owned(),
        }
    }

    pub fn clause_line(&self) -> usize {
        self.location.text.position(self.clause_span.start).line
    }
}

/// The clauses that may be to blame if the fault is at this very call, the likeliest first.
pub(super) fn explain(view: &View, evidence: &Evidence, id: CallId, symptom: Symptom) -> Vec<Suspect> {
    let call = Subject { view, evidence, id };
    let refused =
        matches!(symptom, Symptom::Error | Symptom::MissingAnswer).then(|| call.refused_text()).flatten();
    let own = match symptom {
        Symptom::WrongAnswer(ordinal) => answers::wrong(&call, ordinal),
        Symptom::DuplicateAnswer(first, second) => answers::duplicate(&call, first, second),
        Symptom::MissingAnswer => missing::explain(&call),
        Symptom::Error => error::explain(&call),
        Symptom::Loop => looping::explain(&call),
    };
    refused.into_iter().chain(own).collect()
}

/// Where the run itself points, with no question answered, the likeliest first.
pub(super) fn leads(view: &View, evidence: &Evidence, id: CallId, symptom: Symptom) -> Vec<Claim> {
    let call = Subject { view, evidence, id };
    match symptom {
        Symptom::WrongAnswer(_) | Symptom::DuplicateAnswer(..) => Vec::new(),
        Symptom::MissingAnswer => missing::leads(&call),
        Symptom::Error => error::leads(&call),
        Symptom::Loop => looping::leads(&call),
    }
}

/// What would be wrong with a claim that has not been judged.
pub(super) fn likely_symptom(view: &View, claim: Claim) -> Option<Symptom> {
    let call = &view.recording[claim.call];
    Some(match (claim.answer, &call.end, call.answers.first()) {
        (Some(ordinal), ..) => Symptom::WrongAnswer(ordinal),
        _ if view.is_endless(claim.call) => Symptom::Loop,
        (_, CallEnd::Raised(_), _) => Symptom::Error,
        (_, _, Some(answer)) => Symptom::WrongAnswer(answer.ordinal),
        (_, CallEnd::Exhausted, None) => Symptom::MissingAnswer,
        (_, CallEnd::Open, None) => return None,
    })
}

/// For when no clause is to blame.
pub(super) fn blame_query(view: &View, symptom: Symptom) -> String {
    let recording = view.recording;
    let failed = recording[CallId::QUERY].children.iter().copied().rfind(|id| recording[*id].has_failed());
    let is_unknown = |goal: &CallId| {
        let (CallEnd::Raised(ball), name) = (&recording[*goal].end, recording[*goal].functor.name) else {
            return false;
        };
        ball.is_unknown_procedure() && ball.parse().goal.subterms().any(|own| own.as_atom() == Some(name))
    };
    if let Some(goal) = recording.raising_goal(CallId::QUERY).filter(is_unknown) {
        return format!(
            "the query calls {}, which the program does not define or does not export",
            recording[goal].functor
        );
    }
    let detail = match (recording.raising_goal(CallId::QUERY), failed) {
        (Some(goal), _) => format!(": {}", error::goal_and_error(view, goal)),
        (_, Some(goal)) if symptom == Symptom::MissingAnswer => format!(": {} fails", goal_text(view, goal)),
        _ => String::new(),
    };
    format!("the fault is in the query itself, not in a clause{detail}")
}

/// A goal as it was called.
fn goal_text(view: &View, id: CallId) -> String {
    goal_in_clause(view.recording, view.source, id, &view.recording[id].goal)
}

/// The call that is being explained.
#[derive(Clone, Copy)]
struct Subject<'a> {
    view: &'a View<'a>,
    evidence: &'a Evidence<'a>,
    id: CallId,
}

impl<'a> Subject<'a> {
    fn call(&self) -> &'a super::recording::Call {
        &self.view.recording[self.id]
    }

    fn text(&self) -> String {
        self.shown(Claim::outcome(self.id)).call(Length::Folded)
    }

    fn shown(&self, claim: Claim) -> Shown {
        Shown::new(self.view.recording, self.view.source, claim.call, self.view.statement(claim))
    }

    fn clauses(&self) -> &'a [ClauseId] {
        let predicate = self.view.source.predicate(self.view.recording, self.id);
        predicate.map_or(&[], |own| &self.view.source.program[own].clauses)
    }

    fn has_cut(&self, clause: ClauseId) -> bool {
        self.view.source.program[clause].has_cut()
    }

    fn head_fits(&self, clause: ClauseId, instance: &Instance) -> bool {
        unifies(&self.view.source.program[clause].head, instance.parse().plain_goal())
    }

    /// The clause that holds one of this call's goals.
    fn clause_of_goal(&self, goal: CallId) -> Option<ClauseId> {
        let goal = &self.view.recording[goal];
        let by_time = || self.view.source.clause(self.call().clause_at(goal.moment)?);
        self.view
            .source
            .site_clause(goal.site)
            .filter(|clause| self.clauses().contains(clause))
            .or_else(by_time)
    }

    fn clause_by_head(&self, instance: &Instance) -> Option<ClauseId> {
        self.view.clause_by_head(self.id, instance)
    }

    fn span_of_goal(&self, clause: ClauseId, goal: CallId) -> Option<Span> {
        let span = self.view.source.goal(self.view.recording[goal].site)?.0.span;
        let is_inside = self.view.source.site_clause(self.view.recording[goal].site) == Some(clause);
        is_inside.then_some(span)
    }

    fn line(&self, clause: ClauseId, goal: Option<CallId>) -> usize {
        let (program, own) = (self.view.source.program, &self.view.source.program[clause]);
        let span = goal.and_then(|goal| self.span_of_goal(clause, goal)).unwrap_or(own.written.span);
        program[own.file].text.position(span.start).line
    }

    fn suspect(&self, clause: ClauseId, goal: Option<CallId>, reason: String) -> Suspect {
        let span = goal.and_then(|goal| self.span_of_goal(clause, goal));
        Suspect::of_clause(self.view.source.program, clause, span, reason)
    }

    /// Adds the values that the clause's variables had, and what each of the goals in `used` answered.
    fn with_values(
        &self,
        mut suspect: Suspect,
        head: &Instance,
        used: &[AnswerRef],
        last: Option<CallId>,
    ) -> Suspect {
        let (recording, source) = (self.view.recording, self.view.source);
        let Some(clause) = suspect.clause else { return suspect };
        let own = &source.program[clause];
        let answered =
            used.iter().filter_map(|used| recording.answer(*used)).map(|(id, answer)| (id, &answer.instance));
        let goals: Vec<(CallId, &Instance)> =
            answered.chain(last.map(|id| (id, &recording[id].goal))).collect();

        let mut values: Vec<(Symbol, String)> = Vec::new();
        let written =
            goals.iter().filter_map(|(id, instance)| Some((source.goal(recording[*id].site)?, *instance)));
        for ((term, holder), instance) in std::iter::once(((&own.head, &own.written), head)).chain(written) {
            add_values(self.view, term, holder, instance, &mut values);
        }
        let values: Vec<_> =
            values.iter().map(|(name, value)| format!("{} = {value}", name.as_str())).collect();
        suspect.notes.extend(
            (!values.is_empty()).then(|| Note { line: None, text: format!("here {}", values.join(", ")) }),
        );

        let text = |(id, instance): &(CallId, &Instance)| goal_in_clause(recording, source, *id, instance);
        let calls = goals.iter().filter(|(id, _)| !recording[*id].is_built_in() && Some(*id) != last);
        suspect.notes.extend(
            calls.take(8).map(|goal| Note { line: Some(self.line(clause, Some(goal.0))), text: text(goal) }),
        );
        let body: Vec<_> =
            goals.iter().filter(|(id, _)| !recording.is_condition(*id)).take(20).map(text).collect();
        let head = goal_in_clause(recording, source, self.id, head);
        suspect.slice =
            if body.is_empty() { format!("{head}.") } else { format!("{head} :- {}.", body.join(", ")) };
        suspect
    }

    /// Text that swipl would not load, and that names the predicate which is unknown or lacks an answer.
    fn refused_text(&self) -> Option<Suspect> {
        let (recording, program) = (self.view.recording, self.view.source.program);
        let wanted = recording[recording.raising_goal(self.id).unwrap_or(self.id)].functor;
        let mut errors =
            self.view.run.first.messages.iter().filter(|message| message.kind == MessageKind::Error);
        errors.find_map(|message| {
            let text = &program.files.get(message.file.index())?.text;
            let starts_here = |span: Span| text.position(span.start).line == message.line;
            let clause = program
                .clause_ids()
                .find(|id| program[*id].file == message.file && starts_here(program[*id].written.span));
            let problem =
                program.problems.iter().find(|own| own.file == message.file && starts_here(own.clause));
            let span = clause
                .map(|id| program[id].written.span)
                .or(problem.map(|own| own.clause))
                .unwrap_or(text.line_span(message.line));
            let mut words = text.slice(span).split(|letter: char| !letter.is_alphanumeric() && letter != '_');
            words.any(|word| wanted.name == word).then(|| Suspect {
                predicate: clause
                    .and_then(|id| program[id].predicate)
                    .map_or(wanted.to_string(), |own| program.name_of(own)),
                clause,
                clause_span: span,
                location: Location::new(program, message.file, span),
                reason: format!(
                    "swipl did not load this, and {wanted} needs it: {}",
                    printable(message.text.lines().next().unwrap_or_default())
                ),
                notes: Vec::new(),
                slice: printable(text.slice(span)).into_owned(),
            })
        })
    }
}

fn add_values(
    view: &View,
    written: &Term,
    holder: &ReadTerm,
    instance: &Instance,
    values: &mut Vec<(Symbol, String)>,
) {
    let parsed = instance.parse();
    let mut pen = Pen::new(&view.source.program.files[0].syntax.operators, &parsed, &[], Length::Folded);
    for (name, value) in named_values(written, holder, parsed.plain_goal()) {
        if value.as_var().is_none() && values.iter().all(|(known, _)| *known != name) {
            values.push((name, pen.value(value)));
        }
    }
}
