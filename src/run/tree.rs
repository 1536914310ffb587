//! The tree that the search works on: below a call that went wrong, the claims that this rests on.
//!
//! A wrong answer rests on the answers in its proof. It also rests on the whole outcome of each call under a
//! negation, a condition or an all-solutions goal, and of each call before a cut, since an answer that is missing
//! there lets a later alternative run. A missing answer rests on the outcome of every call that was made.
//! This is the scheme of Naish, "A declarative debugging scheme" (1997), with cuts added.

use rustc_hash::{FxHashMap, FxHashSet};

use super::database::Changes;
use super::instance::Instance;
use super::observe::Run;
use super::recording::{
    Answer, AnswerRef, CallEnd, CallId, CallNumber, Detail, Ending, Marks, Moment, Ordinal, Recording,
};
use super::source::SourceMap;
use super::statement::{End, Judgement, Statement};
use super::unify::unifies;
use crate::program::ClauseId;

/// A call that is known to have gone wrong, and how.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Focus {
    pub call: CallNumber,
    pub symptom: Symptom,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symptom {
    WrongAnswer(Ordinal),
    MissingAnswer,
    /// The first time and the second.
    DuplicateAnswer(Ordinal, Ordinal),
    Error,
    Loop,
}

impl Symptom {
    pub fn words(self) -> &'static str {
        match self {
            Self::WrongAnswer(_) => "a wrong answer",
            Self::MissingAnswer => "a missing answer",
            Self::DuplicateAnswer(..) => "an answer that comes twice",
            Self::Error => "an error",
            Self::Loop => "no end",
        }
    }

    /// Scripts depend on these.
    pub fn name(self) -> &'static str {
        match self {
            Self::WrongAnswer(_) => "wrong-answer",
            Self::MissingAnswer => "missing-answer",
            Self::DuplicateAnswer(..) => "duplicate-answer",
            Self::Error => "error",
            Self::Loop => "loop",
        }
    }
}

/// One call, or one answer of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Claim {
    pub call: CallId,
    /// `None` for its whole outcome.
    pub answer: Option<Ordinal>,
}

impl Claim {
    pub const QUERY: Self = Self::outcome(CallId::QUERY);

    pub const fn outcome(call: CallId) -> Self {
        Self { call, answer: None }
    }
}

/// What something rests on, one level down.
#[derive(Debug, Default)]
pub(super) struct Grounds {
    pub claims: Vec<Claim>,
    /// Answers that it used and that were not recorded.
    pub gaps: Vec<AnswerRef>,
    /// Whether there may be calls that are in neither list.
    pub is_partial: bool,
}

/// A loop is asked about for this many rounds. Later ones would repeat the question with other values.
const LOOP_ROUNDS: usize = 2;

/// One recording of a run, with what is needed to put its calls into words.
pub struct View<'a> {
    pub run: &'a Run,
    pub recording: &'a Recording,
    pub source: &'a SourceMap<'a>,
    changes: Changes,
    /// The endless calls after this one only repeat goals that the loop has been through.
    last_early: CallNumber,
    suspended: FxHashSet<CallId>,
}

impl<'a> View<'a> {
    pub fn new(run: &'a Run, recording: &'a Recording, source: &'a SourceMap<'a>) -> Self {
        let mut rounds = FxHashMap::default();
        let is_early = |number: &&CallNumber| {
            let round = rounds.entry(run.first.skeleton.site(**number)).or_insert(0);
            *round += 1;
            *round <= LOOP_ROUNDS
        };
        let last_early = run.endless.iter().filter(is_early).max().copied().unwrap_or_default();
        let mut suspended = FxHashSet::default();
        let is_tabled = |id: &CallId| {
            let predicate = source.predicate(recording, *id);
            predicate.is_some_and(|own| source.program[own].traits.contains(crate::program::Traits::TABLED))
        };
        for id in (0..recording.calls.len() as u32).map(CallId) {
            if recording[id].marks.contains(Marks::SUSPENDED) {
                let around = std::iter::once(id).chain(recording.ancestors(id));
                suspended.extend(around.take_while(|above| *above != CallId::QUERY && !is_tabled(above)));
            }
        }
        Self { run, recording, source, changes: Changes::new(recording, source), last_early, suspended }
    }

    pub fn is_endless(&self, id: CallId) -> bool {
        let ending = &self.run.first.ending;
        self.run.endless.binary_search(&self.recording[id].number).is_ok()
            || id == CallId::QUERY && (ending.is_endless() || *ending == Ending::AnswerLimit)
    }

    pub(super) fn is_late_round(&self, id: CallId) -> bool {
        self.recording[id].number > self.last_early && self.is_endless(id)
    }

    /// Whether an endless call leads to rounds of the loop that are not asked about, and that differ from the
    /// earlier ones. A wrong answer in such a round could be what keeps the loop going.
    pub(super) fn hides_new_rounds(&self, id: CallId) -> bool {
        let Some(late) = self.run.endless.iter().find(|number| **number > self.last_early) else {
            return false;
        };
        let is_repeat = |late: CallId| {
            self.recording
                .ancestors(late)
                .any(|above| self.recording[above].goal == self.recording[late].goal)
        };
        let is_cut_off = |child: &CallId| self.is_endless(*child) && self.can_be_judged(*child);
        self.recording[id].children.iter().any(is_cut_off)
            && !self.recording.find(*late).is_some_and(is_repeat)
    }

    /// Whether it is a call of the program that can be judged on its own.
    pub fn can_be_judged(&self, id: CallId) -> bool {
        !self.recording[id].is_built_in() && !self.suspended.contains(&id)
    }

    pub(super) fn clause_of_answer(&self, id: CallId, answer: &Answer) -> Option<ClauseId> {
        let recorded = answer.clause.and_then(|number| self.source.clause(number));
        recorded.or_else(|| self.clause_by_head(id, &answer.instance))
    }

    /// For a predicate whose clauses are not recorded, such as a dynamic one: the first that could be meant.
    pub(super) fn clause_by_head(&self, id: CallId, instance: &Instance) -> Option<ClauseId> {
        let (program, goal) = (self.source.program, instance.parse());
        let clauses = &program[self.source.predicate(self.recording, id)?].clauses;
        clauses.iter().copied().find(|clause| unifies(&program[*clause].head, goal.plain_goal()))
    }

    pub fn statement(&self, claim: Claim) -> Statement {
        let call = &self.recording[claim.call];
        let (answers, end, until) = match claim.answer.and_then(|ordinal| call.answer(ordinal)) {
            Some(answer) => (vec![answer.instance.clone()], End::Open, Some(answer.moment)),
            None => {
                let end = match &call.end {
                    _ if self.is_endless(claim.call) => End::Endless,
                    CallEnd::Raised(ball) => End::Raised(ball.clone()),
                    CallEnd::Exhausted if !call.marks.contains(Marks::UNREPORTED) => End::Exhausted,
                    CallEnd::Exhausted | CallEnd::Open => End::Open,
                };
                (call.answers.iter().map(|answer| answer.instance.clone()).collect(), end, None)
            }
        };
        let database = self.changes.around(self.recording, claim.call, until);
        Statement { call: call.goal.clone(), answers, end, database }
    }

    /// The symptom that a judgement of the claim's statement names, if any.
    pub fn symptom(&self, claim: Claim, judgement: &Judgement) -> Option<Symptom> {
        let answers = &self.recording[claim.call].answers;
        Some(match judgement {
            Judgement::Wrong { answer, .. } => {
                Symptom::WrongAnswer(claim.answer.or_else(|| Some(answers.get(*answer)?.ordinal))?)
            }
            Judgement::Repeated(again) => {
                let again = answers.get(*again)?;
                let first = answers
                    .iter()
                    .rfind(|own| own.ordinal < again.ordinal && own.instance == again.instance)?;
                Symptom::DuplicateAnswer(first.ordinal, again.ordinal)
            }
            Judgement::Missing(_) => Symptom::MissingAnswer,
            Judgement::ShouldEnd if self.is_endless(claim.call) => Symptom::Loop,
            Judgement::ShouldEnd => Symptom::Error,
            Judgement::Right | Judgement::Inadmissible | Judgement::Unknown => return None,
        })
    }

    pub(super) fn grounds_of_symptom(&self, id: CallId, symptom: Symptom) -> Grounds {
        match symptom {
            Symptom::WrongAnswer(ordinal) => self.grounds(Claim { call: id, answer: Some(ordinal) }),
            Symptom::DuplicateAnswer(first, second) => {
                let mut both = self.grounds(Claim { call: id, answer: Some(first) });
                let other = self.grounds(Claim { call: id, answer: Some(second) });
                // A call with one answer in both proofs has no part in making two of them.
                let differs = |claim: &Claim| !(both.claims.contains(claim) && other.claims.contains(claim));
                let mut seen = FxHashSet::default();
                let calls = both
                    .claims
                    .iter()
                    .chain(&other.claims)
                    .filter(|claim| claim.answer.is_none() || differs(claim));
                both.claims = calls
                    .filter(|claim| seen.insert(claim.call))
                    .map(|claim| Claim::outcome(claim.call))
                    .collect();
                both.gaps.extend(other.gaps);
                both
            }
            Symptom::MissingAnswer | Symptom::Error | Symptom::Loop => self.grounds(Claim::outcome(id)),
        }
    }

    pub(super) fn grounds(&self, claim: Claim) -> Grounds {
        let mut grounds = Grounds::default();
        let call = &self.recording[claim.call];
        match (claim.answer.map(|ordinal| call.answer(ordinal)), self.raising_child(claim.call)) {
            (Some(Some(answer)), _) if self.follows_proofs(claim.call) => {
                self.add_proof(claim.call, &answer.proof, answer.moment, &mut grounds);
            }
            (None, Some(raising)) if call.answers.is_empty() && self.follows_proofs(claim.call) => {
                let goal = &self.recording[raising];
                self.add_proof(claim.call, &goal.before, goal.moment, &mut grounds);
                self.add_outcome(raising, &[], &mut grounds);
            }
            (None, _) if self.is_endless(claim.call) && call.detail > Detail::Ports => {
                // A goal after one that gives answers for ever is called for ever.
                let mut visits = FxHashMap::default();
                for child in &call.children {
                    let count = visits.entry(self.recording[*child].site).or_insert(0);
                    *count += 1;
                    if *count <= LOOP_ROUNDS || self.is_endless(*child) {
                        self.add_outcome(*child, &[], &mut grounds);
                    }
                }
                let next = self.run.endless.get(self.run.endless.partition_point(|own| *own <= call.number));
                grounds.is_partial = next.is_some_and(|next| self.recording.find(*next).is_none());
            }
            _ => {
                grounds.is_partial = call.marks.contains(Marks::PARTIAL);
                call.children.iter().for_each(|child| self.add_outcome(*child, &[], &mut grounds));
            }
        }
        grounds.is_partial |= call.detail == Detail::Ports;
        let mut seen = FxHashSet::default();
        grounds.claims.retain(|claim| seen.insert(claim.call));
        grounds.claims.sort_by_key(|claim| claim.call);
        grounds
    }

    fn raising_child(&self, id: CallId) -> Option<CallId> {
        let call = &self.recording[id];
        let last = call.children.last().copied().filter(|_| matches!(call.end, CallEnd::Raised(_)));
        last.filter(|child| self.recording[*child].end == call.end)
    }

    /// Tabling computes all the answers of a call before it gives the first.
    fn follows_proofs(&self, id: CallId) -> bool {
        let predicate = self.source.predicate(self.recording, id);
        predicate.is_none_or(|own| !self.source.program[own].traits.contains(crate::program::Traits::TABLED))
    }

    fn add_proof(&self, id: CallId, proof: &[AnswerRef], until: Moment, grounds: &mut Grounds) {
        let recording = self.recording;
        // The guard of a `=>` rule runs before its clause is entered.
        let is_guard = |child: CallId| {
            recording[id].entered.first().is_some_and(|(_, since)| recording[child].moment < *since)
        };
        let is_before_cut = |child: &CallId| {
            is_guard(*child) || recording.site_of(*child).is_some_and(|site| site.is_before_cut)
        };
        if recording[id].is_expanded() && !recording[id].is_built_in() {
            let earlier =
                recording[id].children.iter().copied().take_while(|child| recording[*child].moment < until);
            earlier.filter(is_before_cut).for_each(|child| self.add_outcome(child, proof, grounds));
        }
        for used in proof {
            match recording.answer(*used) {
                Some((child, answer)) if self.can_be_judged(child) => {
                    grounds.claims.push(Claim { call: child, answer: Some(answer.ordinal) });
                }
                Some((child, answer)) if self.only_passes_answers_on(child) => {
                    self.add_proof(child, &answer.proof, answer.moment, grounds);
                }
                Some((child, _)) => self.add_outcome(child, proof, grounds),
                None if used.call.0 > 0 => grounds.gaps.push(*used),
                None => {
                    grounds.is_partial |=
                        recording.find(used.call).is_some_and(|id| !recording[id].children.is_empty())
                }
            }
        }
    }

    /// Built-ins whose answers depend only on answers of the goals that they call, never on a failure.
    fn only_passes_answers_on(&self, id: CallId) -> bool {
        let name = self.recording[id].functor.name.as_str();
        !self.recording.is_condition(id)
            && matches!(name, "call" | "maplist" | "foldl" | "phrase" | ">>" | "apply" | "time" | ",")
    }

    /// A call whose only answer is in the proof is asked about by that answer, which is the easier question.
    fn add_outcome(&self, id: CallId, proof: &[AnswerRef], grounds: &mut Grounds) {
        let call = &self.recording[id];
        let used = match &call.answers[..] {
            [only] if proof.contains(&AnswerRef { call: call.number, ordinal: only.ordinal }) => Some(only),
            _ => None,
        };
        if self.is_late_round(id) {
            return;
        }
        if self.can_be_judged(id) {
            let says_something = !call.answers.is_empty() || call.end != CallEnd::Open || self.is_endless(id);
            grounds
                .claims
                .extend(says_something.then(|| Claim { call: id, answer: used.map(|own| own.ordinal) }));
        } else {
            grounds.is_partial |= call.marks.contains(Marks::PARTIAL);
            let inner = used.map_or(&[][..], |answer| &answer.proof);
            crate::syntax::with_stack(|| {
                call.children.iter().for_each(|child| self.add_outcome(*child, inner, grounds))
            });
        }
    }
}
