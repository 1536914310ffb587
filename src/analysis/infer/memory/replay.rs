//! Records a walk, and replays it in place of the same walk.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::Walks;
use super::given::{Overview, Stamp};
use super::renaming::{Renaming, Shift};
use crate::analysis::context::{Escape, Input, Reply, SuccessTypes, VariantId};
use crate::analysis::infer::{Inference, Purpose, Summary};
use crate::analysis::instantiation::Effects;
use crate::analysis::walk::{Record, walk_clause};
use crate::program::{ClauseId, PredId};
use crate::spec::Lookup;
use crate::syntax::Span;
use crate::types::{Archive, Tuple, TypeId, Types};

/// Its types are archived, and a variant is named by the number of the call that returned it.
#[derive(Clone)]
pub(super) struct KeptWalk {
    start: Start,
    /// Where the clause stood when it was walked.
    place: Span,
    inputs: Box<[Input]>,
    /// The given types of `inputs`.
    stamps: SmallVec<[Stamp; 1]>,
    steps: Box<[Step]>,
    summary: Summary,
}

#[derive(Clone, PartialEq, Eq)]
struct Start {
    call: Tuple,
    promised: Tuple,
    overview: Overview,
    purpose: Purpose,
}

/// Something that a walk did outside itself.
#[derive(Clone)]
enum Step {
    /// The first look-up of a built-in keeps its types from being widened, so its moment matters.
    LooksUp(Lookup),
    Escapes(Escape, Span),
    Calls {
        predicate: PredId,
        call: Tuple,
        success: Option<Tuple>,
        effects: Option<Effects>,
    },
}

type Replies = SmallVec<[Reply; 4]>;

impl Start {
    fn hash(&self) -> u32 {
        FxBuildHasher.hash_one(&self.call) as u32
    }
}

impl KeptWalk {
    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    pub fn call_hash(&self) -> u32 {
        self.start.hash()
    }

    /// Each with its position among the steps.
    fn calls(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.steps.iter().enumerate().filter(|(_, step)| matches!(step, Step::Calls { .. }))
    }

    pub fn rename(&mut self, renaming: &mut impl Renaming) {
        for step in &mut self.steps {
            match step {
                Step::LooksUp(_) | Step::Escapes(..) => {}
                Step::Calls { predicate, call, success, effects: _ } => {
                    *predicate = renaming.predicate(*predicate);
                    success.iter_mut().chain([call]).for_each(|tuple| renaming.types(tuple));
                }
            }
        }
        renaming.summary(&mut self.summary);
    }
}

impl Step {
    /// `None` unless it is a call.
    fn had_reply(&self, reply: &Reply, archive: &mut Archive, types: &Types) -> Option<bool> {
        let Self::Calls { success, effects, .. } = self else { return None };
        let is_same = match (success, &reply.success) {
            (Some(kept), Some(new)) => {
                kept.iter().zip(new).all(|(kept, new)| *kept == archive.put(types, *new))
            }
            (kept, new) => kept.is_none() && new.is_none(),
        };
        Some(is_same && *effects == reply.effects)
    }
}

impl Walks {
    /// A walk from this start that has had these replies so far.
    fn find(
        &mut self,
        clause: ClauseId,
        start: &Start,
        replies: &[Reply],
        types: &Types,
    ) -> Option<Arc<KeptWalk>> {
        let hash = start.hash();
        let slot =
            self.by_clause[clause.index()].iter_mut().filter(|slot| slot.call == hash).find(|slot| {
                let walk = &*slot.walk;
                walk.start == *start
                    && self.given.stamps(&walk.inputs).eq(walk.stamps.iter().copied())
                    && (replies.iter().zip(walk.calls()))
                        .all(|(reply, (_, step))| step.had_reply(reply, &mut self.types, types) == Some(true))
            })?;
        slot.last_used = self.now;
        Some(slot.walk.clone())
    }
}

impl Inference<'_> {
    /// Has the effects and the result of walking the clause, and walks it only if no kept walk applies.
    pub(in crate::analysis::infer) fn walk_or_replay(
        &mut self,
        clause: ClauseId,
        call: &Tuple,
        promised: &Tuple,
    ) -> Summary {
        let (cx, purpose) = (self.cx, self.purpose);
        let Some(walks) = &mut self.walks else {
            return Summary::of(
                walk_clause(cx, self, &cx.program[clause], call, promised, Record::Faults),
                purpose,
            );
        };
        let mut archived = |tuple: &Tuple| tuple.iter().map(|id| walks.types.put(cx.types(), *id)).collect();
        let start = Start {
            call: archived(call),
            promised: archived(promised),
            overview: walks.given.overview,
            purpose,
        };
        let mut replies = Replies::new();
        let replayed = self.replay_kept(clause, &start, &mut replies);
        let mut summary =
            replayed.unwrap_or_else(|| self.record(clause, (call, promised), start, &mut replies));
        Numbered(&replies).summary(&mut summary);
        summary
    }

    /// If no kept walk gets to the end, the calls in `replies` have been made all the same.
    fn replay_kept(&mut self, clause: ClauseId, start: &Start, replies: &mut Replies) -> Option<Summary> {
        let (spec, types, place) = (self.cx.spec, self.cx.types(), self.cx.program[clause].written.span);
        let mut walk = self.walks.as_mut()?.find(clause, start, &[], types)?;
        let mut next = 0;
        while let Some(step) = walk.steps.get(next) {
            next += 1;
            match step {
                Step::LooksUp((functor, library)) => drop(spec.provided(*functor, *library)),
                Step::Escapes(escape, site) => {
                    self.escape(*escape, Shift::between(walk.place, place).span(*site))
                }
                Step::Calls { predicate, call, .. } => {
                    let archive = &mut self.walks.as_mut()?.types;
                    let call = call.iter().map(|id| archive.get(types, *id)).collect();
                    replies.push(self.success(*predicate, call));
                    let walks = self.walks.as_mut()?;
                    if !step.had_reply(replies.last()?, &mut walks.types, types)? {
                        // Two walks that have had the same replies have taken the same steps.
                        walk = walks.find(clause, start, replies, types)?;
                        next = walk.calls().nth(replies.len() - 1)?.0 + 1;
                    }
                }
            }
        }
        let mut summary = walk.summary.clone();
        Shift::between(walk.place, place).summary(&mut summary);
        FromArchive(&mut self.walks.as_mut()?.types, types).summary(&mut summary);
        Some(summary)
    }

    fn record(
        &mut self,
        id: ClauseId,
        (call, promised): (&Tuple, &Tuple),
        start: Start,
        replies: &mut Replies,
    ) -> Summary {
        let (cx, clause) = (self.cx, &self.cx.program[id]);
        let own = clause.predicate.map(|own| Input::Name(cx.program[own].functor.name));
        let mut recorder = Recorder {
            inference: self,
            replies,
            calls: 0,
            inputs: Vec::from_iter(own),
            steps: Vec::new(),
            widenings: 0,
        };
        recorder.resume();
        let walked = walk_clause(cx, &mut recorder, clause, call, promised, Record::Faults);
        let summary = Summary::of(walked, start.purpose);
        recorder.pause();
        let Recorder { mut inputs, steps, widenings, .. } = recorder;
        // What widening gives depends on all that the store has seen, so such a walk is not kept.
        let Some(walks) = self.walks.as_mut().filter(|_| widenings == 0) else { return summary };
        let aliased = walks.aliases.iter().filter(|(alias, _)| inputs.contains(&Input::Name(*alias)));
        inputs.extend(aliased.map(|(_, own)| Input::Name(*own)).collect::<Vec<_>>());
        inputs.sort_unstable();
        inputs.dedup();
        let stamps = walks.given.stamps(&inputs).collect();
        let mut walk = KeptWalk {
            start,
            place: clause.written.span,
            inputs: inputs.into(),
            stamps,
            steps: steps.into(),
            summary: summary.clone(),
        };
        walk.rename(&mut IntoArchive(&mut walks.types, cx.types()));
        if !walks.types.has_lost_types() {
            walks.add(id, walk);
        }
        summary
    }
}

/// Stands between a walk and the solver.
struct Recorder<'r, 'a> {
    inference: &'r mut Inference<'a>,
    /// A replay that gave up has made the first calls already. The solver must not see them twice.
    replies: &'r mut Replies,
    calls: usize,
    inputs: Vec<Input>,
    steps: Vec<Step>,
    /// How often the walk itself has widened a type. It is only up to date during a pause.
    widenings: usize,
}

impl Recorder<'_, '_> {
    fn resume(&mut self) {
        self.inference.cx.spec.start_noting_lookups();
        self.widenings = self.widenings.wrapping_sub(self.inference.cx.types().widenings());
    }

    fn pause(&mut self) {
        self.widenings = self.widenings.wrapping_add(self.inference.cx.types().widenings());
        self.steps.extend(self.inference.cx.spec.take_lookups().into_iter().map(Step::LooksUp));
    }
}

impl SuccessTypes for Recorder<'_, '_> {
    fn success(&mut self, predicate: PredId, call: Tuple) -> Reply {
        self.pause();
        if self.calls == self.replies.len() {
            self.replies.push(self.inference.success(predicate, call.clone()));
        }
        let Reply { success, effects, .. } = self.replies[self.calls].clone();
        self.steps.push(Step::Calls { predicate, call, success: success.clone(), effects: effects.clone() });
        let variant = Some(VariantId(self.calls as u32));
        self.calls += 1;
        self.resume();
        Reply { success, variant, effects }
    }

    fn escape(&mut self, escape: Escape, site: Span) {
        if let Escape::Named(name) = escape {
            self.reads(Input::Name(name));
        }
        self.steps.push(Step::Escapes(escape, site));
        self.inference.escape(escape, site);
    }

    fn reads(&mut self, input: Input) {
        self.inputs.push(input);
    }
}

struct IntoArchive<'r>(&'r mut Archive, &'r Types);

impl Renaming for IntoArchive<'_> {
    fn type_id(&mut self, id: TypeId) -> TypeId {
        self.0.put(self.1, id)
    }
}

struct FromArchive<'r>(&'r mut Archive, &'r Types);

impl Renaming for FromArchive<'_> {
    fn type_id(&mut self, id: TypeId) -> TypeId {
        self.0.get(self.1, id)
    }
}

/// From the number of a call to the variant that it returned.
struct Numbered<'r>(&'r [Reply]);

impl Renaming for Numbered<'_> {
    fn variant(&mut self, number: VariantId) -> VariantId {
        self.0[number.index()].variant.expect("the solver names the variant in each reply")
    }
}
