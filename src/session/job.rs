//! The analysis behind a session's suggestions and warnings. It can run on another thread.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::anomaly::{Anomaly, anomaly};
use super::baseline::Baseline;
use super::lines::{needs_call, rows};
use super::needs::assumed_entries;
use super::notation::{TextWriter, TypeText};
use crate::analysis::{Context, Finding, Port, Progress, Question, Signatures};
use crate::findings::{self, Checker};
use crate::program::Program;
use crate::spec::{Audience, Contracts, Namer, Spec, Subject};
use crate::types::Tuple;

/// Owns a copy of all that it needs, so the session stays usable while it runs.
pub struct AnalysisJob {
    pub(super) generation: u64,
    pub(super) program: Arc<Program>,
    pub(super) spec: Spec,
    /// The spec file's lines and the answers. Entries are not among them.
    pub(super) contracts: Contracts,
    /// The findings that the answers alone decide.
    pub(super) decided: Vec<Finding>,
    /// From the previous analysis, if there was one.
    pub(super) baseline: Option<Arc<Baseline>>,
    pub(super) checkers: Arc<Checkers>,
}

/// What each of a job's threads keeps for the next job. A job waits for the one before it, which was cancelled.
#[derive(Default)]
pub(super) struct Checkers {
    for_findings: Mutex<Checker>,
    for_suggestions: Mutex<Checker>,
}

fn lock(checker: &Mutex<Checker>) -> MutexGuard<'_, Checker> {
    checker.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct AnalysisResult(pub(super) Analysis);

pub(super) struct Analysis {
    pub generation: u64,
    pub baseline: Arc<Baseline>,
    /// What the program does, whatever the answers say.
    pub inferred: FxHashMap<Question, TypeText>,
    /// What it does if the answers so far hold and, with no entry, if it is called as its clauses need.
    /// Accepting one of these then agrees with those answers.
    pub suggested: FxHashMap<Question, TypeText>,
    /// The predicates whose suggested success type means little without their call type.
    pub need_calls: FxHashSet<Subject>,
    pub anomalies: FxHashMap<Question, Anomaly>,
    /// What `check` finds with the answers so far, and inferred types for the rest.
    pub findings: Vec<Finding>,
    pub hints: Vec<Finding>,
    /// The decided findings after the exact check; `None` if none of them breaks an answer.
    pub reviewed: Option<Vec<Finding>>,
    pub notes: Vec<String>,
    /// The predicates that have an entry, and that the program also calls with types outside it.
    pub outgrown_entries: FxHashSet<Subject>,
}

impl AnalysisJob {
    /// `None` if it was cancelled.
    pub fn run(self, progress: &Progress) -> Option<AnalysisResult> {
        // A store of types serves one thread, so the check has its own.
        let (program, contracts, spec) = (&self.program, &self.contracts, self.spec.clone());
        let checker = &self.checkers.for_findings;
        let (mut analysis, checked) = std::thread::scope(|scope| {
            let checking =
                scope.spawn(move || lock(checker).check_while_asking(program, &spec, contracts, progress));
            (
                self.inferences(progress),
                checking.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            )
        });
        (analysis.findings, analysis.hints) = (checked.findings, checked.hints);
        for note in checked.notes {
            let on_findings = analysis.reviewed.iter().flatten().flat_map(|finding| &finding.notes);
            if !on_findings.chain(&analysis.notes).any(|said| *said == note) {
                analysis.notes.push(note);
            }
        }
        (!progress.is_cancelled()).then_some(AnalysisResult(analysis))
    }

    /// Everything in the analysis except the findings of `check`, which another thread makes.
    fn inferences(&self, progress: &Progress) -> Analysis {
        let (spec, none) = (&self.spec, Contracts::default());
        let cx = Context { program: &self.program, spec, contracts: &self.contracts };
        let kept = self.baseline.clone().filter(|baseline| baseline.holds_for(&self.program, spec));
        let baseline = kept.unwrap_or_else(|| Arc::new(Baseline::infer(&self.program, spec, progress)));
        let without_answers = baseline.signatures_in(spec);
        let breaks_answer = self.decided.iter().any(|finding| finding.broken.is_some());
        let reviewed = breaks_answer.then(|| findings::review(cx, self.decided.clone()));
        let assumed = assumed_entries(cx, &without_answers);
        let with_assumed = (!assumed.is_empty()).then(|| spec.with_entries(assumed));
        let entries = &spec.entries;
        // The copy's store has all the types so far, and gets those that follow.
        let spec = with_assumed.as_ref().unwrap_or(spec);
        let (cx, bare) = (Context { spec, ..cx }, Context { spec, contracts: &none, ..cx });
        let differs = !self.contracts.is_empty() || with_assumed.is_some();
        let with_answers = differs.then(|| {
            lock(&self.checkers.for_suggestions).infer_signatures(&self.program, spec, cx.contracts, progress)
        });
        let with_answers = with_answers.as_ref().unwrap_or(&without_answers);
        let mut namer = Namer::new(spec, Audience::SpecFile);
        let (suggested, inferred) =
            (texts(cx, with_answers, &mut namer), texts(bare, &without_answers, &mut namer));
        let is_outgrown = |subject: &Subject| {
            let entries = || entries.iter().filter(|entry| Subject::Defined(entry.predicate) == *subject);
            let calls =
                without_answers.lines.get(subject).map(|lines| rows(lines, Port::Call)).unwrap_or_default();
            !calls.iter().all(|call| entries().any(|entry| spec.types.includes_all(&entry.call, call)))
        };
        let entered = entries.iter().map(|entry| Subject::Defined(entry.predicate));
        let anomalous = |question: &Question| Some((*question, anomaly(cx, with_answers, *question)?));
        Analysis {
            generation: self.generation,
            anomalies: suggested.keys().filter_map(anomalous).collect(),
            need_calls: with_answers
                .lines
                .iter()
                .filter(|(_, lines)| needs_call(&spec.types, &rows(lines, Port::Success)))
                .map(|(subject, _)| *subject)
                .collect(),
            outgrown_entries: entered.filter(is_outgrown).collect(),
            notes: spec.layers.clashes().into_iter().chain(without_answers.notes.iter().cloned()).collect(),
            findings: Vec::new(),
            hints: Vec::new(),
            reviewed,
            baseline,
            inferred,
            suggested,
        }
    }
}

/// The inferred call and success type of each predicate, as a question shows them.
pub(super) fn texts(
    cx: Context,
    signatures: &Signatures,
    namer: &mut Namer,
) -> FxHashMap<Question, TypeText> {
    let types = cx.types();
    let mut subjects: Vec<Subject> = signatures.lines.keys().copied().collect();
    subjects.sort_unstable();
    let mut texts = FxHashMap::with_capacity_and_hasher(2 * subjects.len(), Default::default());
    let mut writer = TextWriter::new(namer);
    for subject in subjects {
        let (lines, functor) = (&signatures.lines[&subject], subject.functor(cx.program));
        // If call types were given, there is one success type for each of them, in the same order.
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
        texts.insert(Question::call(subject), writer.text(functor, rows(lines, Port::Call)));
        texts.insert(Question::success(subject), writer.text(functor, successes));
    }
    texts
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::path::Path;

    use fastrand::Rng;

    use super::*;
    use crate::findings::tests::without_type_ids;
    use crate::session::{Session, Setup};
    use crate::spec::Library;

    fn describe(AnalysisResult(analysis): &AnalysisResult) -> String {
        let Analysis { suggested, inferred, anomalies, findings, hints, reviewed, notes, .. } = analysis;
        let texts = [suggested, inferred].map(BTreeMap::from_iter);
        without_type_ids(&(texts, BTreeMap::from_iter(anomalies), findings, hints, reviewed, notes))
    }

    /// Accepts a suggestion, gives another type, or takes an answer back.
    fn act(session: &mut Session, rng: &mut Rng) {
        let Some(question) = rng.choice(session.queue()).copied() else {
            session.undo();
            return;
        };
        let functor = question.subject.functor(session.program());
        let types = (0..functor.arity).filter_map(|_| rng.choice(["any", "any", "int", "list(any)", "atom"]));
        let guess = format!("{}({})", functor.name.as_str(), types.collect::<Vec<_>>().join(", "));
        match rng.usize(..6) {
            0 => _ = session.undo(),
            1 | 2 => session.answer(question, &guess).unwrap(),
            _ => session.accept(question).unwrap(),
        }
    }

    #[test]
    fn what_earlier_jobs_kept_does_not_change_the_analysis() {
        let (library, mut compared) = (Library::embedded(Default::default()), 0);
        let cases = walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"));
        let files = cases.sort_by_file_name().into_iter().flatten();
        for (seed, file) in (0..).zip(files.filter(|file| file.file_name() == "buggy.pl")) {
            let setup = Setup { program: file.into_path(), ..Setup::default() };
            let (mut session, mut rng) = (Session::start(setup, &library).unwrap(), Rng::with_seed(seed));
            session.diagnose(session.project.top_predicate().unwrap());
            for _ in 0..8 {
                if let Some((job, fresh)) = session.analysis_job().zip(session.analysis_job()) {
                    let fresh = AnalysisJob { checkers: Arc::default(), ..fresh };
                    let [result, fresh] = [job, fresh].map(|job| job.run(&Progress::default()).unwrap());
                    assert_eq!(describe(&result), describe(&fresh), "{:?}", session.setup().program);
                    session.install(result);
                    compared += 1;
                }
                act(&mut session, &mut rng);
            }
        }
        assert!(compared > 100);
    }
}
