//! The analysis behind a session's suggestions and warnings. It can run on another thread.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::contracts::needs_call;
use super::oddity::{Oddity, oddity};
use super::{Provenance, Session, TypeText};
use crate::analysis::{
    Context, Finding, Port, Progress, Question, Severity, Signatures, Strictness, check, infer_signatures,
};
use crate::exact::reconsider;
use crate::program::Program;
use crate::spec::{Audience, Contracts, Line, Namer, Spec, SpecFile, Subject, export_lines};
use crate::types::Tuple;

/// Has a copy of all that it needs, so the session stays usable meanwhile.
pub struct AnalysisJob {
    generation: u64,
    program: Arc<Program>,
    spec: Spec,
    /// What the user has said, entries apart.
    contracts: Contracts,
    /// The findings that the answers alone decide.
    decided: Vec<Finding>,
}

pub struct AnalysisResult(Analysis);

pub(super) struct Analysis {
    generation: u64,
    /// What the program does, whatever the answers say.
    pub inferred: FxHashMap<Question, TypeText>,
    /// What it does if the answers so far hold, so that accepting one never contradicts them needlessly.
    pub suggested: FxHashMap<Question, TypeText>,
    /// The predicates whose suggested success type means little without their call type.
    pub need_calls: FxHashSet<Subject>,
    pub oddities: FxHashMap<Question, Oddity>,
    /// What `check` finds with the answers so far, and inferred types for the rest.
    pub findings: Vec<Finding>,
    /// The decided findings after an exact check, if any is about an answer.
    reconsidered: Option<Vec<Finding>>,
    pub notes: Vec<String>,
    /// The predicates with an entry that the program calls in other ways too.
    pub outgrown_entries: FxHashSet<Subject>,
}

impl AnalysisJob {
    /// `None` if it was cancelled.
    pub fn run(self, progress: &Progress) -> Option<AnalysisResult> {
        // A store of types serves one thread, so the check has its own.
        let (program, contracts, spec) = (&*self.program, &self.contracts, self.spec.clone());
        let (mut analysis, checked) = std::thread::scope(|scope| {
            let checking = scope.spawn(move || {
                check(Context { program, spec: &spec, contracts }, Strictness::Lenient, progress)
            });
            (
                self.inferences(progress),
                checking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            )
        });
        analysis.findings = checked.findings;
        for note in checked.notes {
            analysis.notes.extend((!analysis.notes.contains(&note)).then_some(note));
        }
        (!progress.is_cancelled()).then_some(AnalysisResult(analysis))
    }

    /// All of the analysis but what `check` finds.
    fn inferences(&self, progress: &Progress) -> Analysis {
        let (spec, none) = (&self.spec, Contracts::default());
        let cx = Context { program: &self.program, spec, contracts: &self.contracts };
        let bare = Context { contracts: &none, ..cx };
        let unaided = infer_signatures(bare, progress);
        let aided = (!self.contracts.is_empty()).then(|| infer_signatures(cx, progress));
        let aided = aided.as_ref().unwrap_or(&unaided);
        let mut namer = Namer::new(spec, Audience::SpecFile);
        let (suggested, inferred) = (texts(cx, aided, &mut namer), texts(bare, &unaided, &mut namer));
        let is_outgrown = |subject: &Subject| {
            let entries =
                || spec.entries.iter().filter(|entry| Subject::Defined(entry.predicate) == *subject);
            let calls = unaided.lines.get(subject).map(|lines| rows(lines, Port::Call)).unwrap_or_default();
            !calls.iter().all(|call| entries().any(|entry| spec.types.includes_all(&entry.call, call)))
        };
        let entered = spec.entries.iter().map(|entry| Subject::Defined(entry.predicate));
        let odd = |question: &Question| Some((*question, oddity(cx, aided, *question)?));
        Analysis {
            generation: self.generation,
            oddities: suggested.keys().filter_map(odd).collect(),
            need_calls: aided
                .lines
                .iter()
                .filter(|(_, lines)| needs_call(&spec.types, &rows(lines, Port::Success)))
                .map(|(subject, _)| *subject)
                .collect(),
            outgrown_entries: entered.filter(is_outgrown).collect(),
            notes: spec.layers.clashes().into_iter().chain(unaided.notes.iter().cloned()).collect(),
            findings: Vec::new(),
            reconsidered: self.reconsidered(),
            inferred,
            suggested,
        }
    }

    /// A condition may fail only because a helper's type is too weak; an exact check can tell.
    fn reconsidered(&self) -> Option<Vec<Finding>> {
        self.decided.iter().find(|finding| finding.broken.is_some())?;
        let lines = self
            .contracts
            .iter()
            .flat_map(|(subject, lines)| lines.iter().map(|line| (*subject, line.clone())));
        let text = export_lines(&self.program, &self.spec, &self.spec.entries, &lines.collect::<Vec<_>>());
        let file = SpecFile::parse("this session", text, &self.program.files[0].syntax).ok()?;
        let layers = self.spec.layers.without_lines().with_file(Arc::new(file), self.program.root_module());
        let mut findings = self.decided.clone();
        reconsider(&self.program, &layers, &mut findings);
        findings.sort_by_key(|finding| finding.severity == Severity::Unproved);
        Some(findings)
    }
}

pub(super) fn rows(lines: &[Line], port: Port) -> Vec<Tuple> {
    lines
        .iter()
        .filter_map(|line| if port == Port::Call { line.call.clone() } else { line.success.clone() })
        .collect()
}

pub(super) fn texts(
    cx: Context,
    signatures: &Signatures,
    namer: &mut Namer,
) -> FxHashMap<Question, TypeText> {
    let types = cx.types();
    let mut subjects: Vec<Subject> = signatures.lines.keys().copied().collect();
    subjects.sort_unstable();
    let mut texts = FxHashMap::default();
    for subject in subjects {
        let (lines, functor) = (&signatures.lines[&subject], subject.functor(cx.program));
        // Successes go with the calls that were given, one for one.
        let success_of = |call: &Tuple| {
            let closed: Tuple = call.iter().map(|id| types.closed(*id)).collect();
            let covering = lines
                .iter()
                .filter(|line| line.call.as_ref().is_some_and(|own| types.includes_all(own, call)));
            covering
                .filter_map(|line| types.intersection_all(line.success.as_ref()?, &closed))
                .reduce(|a, b| types.intersection_all(&a, &b).unwrap_or(a))
        };
        let given: Option<Vec<Tuple>> = rows(cx.lines(subject), Port::Call).iter().map(success_of).collect();
        let successes = given.filter(|given| !given.is_empty()).unwrap_or_else(|| rows(lines, Port::Success));
        texts.insert(Question::call(subject), TypeText::of(namer, functor, &rows(lines, Port::Call)));
        texts.insert(Question::success(subject), TypeText::of(namer, functor, &successes));
    }
    texts
}

impl Session {
    /// Whether the suggestions, the warnings and the order take every answer into account.
    pub fn is_analysed(&self) -> bool {
        self.analysis.as_ref().is_some_and(|analysis| analysis.generation == self.generation)
    }

    /// `None` if there is nothing to do.
    pub fn analysis_job(&self) -> Option<AnalysisJob> {
        (!self.is_analysed()).then(|| {
            let stated = |subject: &Subject| {
                (*subject, self.stated_lines(*subject, |source| source != Provenance::Entry))
            };
            let contracts =
                self.contracts.keys().map(stated).filter(|(_, lines)| !lines.is_empty()).collect();
            AnalysisJob {
                generation: self.generation,
                program: self.program.clone(),
                spec: self.spec.clone(),
                contracts,
                decided: self.conditions.decided(),
            }
        })
    }

    /// Does nothing if the session has changed since the job was made.
    pub fn install(&mut self, AnalysisResult(mut analysis): AnalysisResult) {
        if analysis.generation != self.generation {
            return;
        }
        if let Some(findings) = analysis.reconsidered.take() {
            self.conditions.findings = findings;
        }
        self.analysis = Some(analysis);
        let entered = self.spec.entries.iter().map(|entry| Subject::Defined(entry.predicate));
        for subject in entered.chain(self.conditions.trusted.iter().copied()).collect::<Vec<_>>() {
            self.refresh_contract(subject);
        }
        self.reorder();
    }

    /// Runs the analysis on this thread.
    pub fn analyse(&mut self) {
        if let Some(result) = self.analysis_job().and_then(|job| job.run(&Progress::default())) {
            self.install(result);
        }
    }
}
