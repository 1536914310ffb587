//! From a run and the answers so far to the next question or the faulty clause. It runs nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::{Candidates, Cause, Evidence, Status};
use super::closeup;
use super::diagnosis::{Diagnosis, Place, Stage, Strategy, question};
use super::observe::{CloseupRequest, Obstacle, Run};
use super::ranking::{self, Ranking};
use super::recording::CallId;
use super::show::Shown;
use super::source::SourceMap;
use super::statement::{End, Judgement};
use super::tree::{Claim, Focus, Symptom, View};
use super::verdict::{self, Note, Suspect};
use crate::program::Program;

/// The questions that are listed, and the suspects.
const MAX_QUESTIONS: usize = 5;
pub(super) const MAX_SUSPECTS: usize = 5;
/// A question that has less than this share of the calls on one side is worth another run to improve on.
const MIN_SHARE: f64 = 0.2;
/// A closeup names what the one before it found missing, so a few are enough for one state of the search.
const MAX_CLOSEUPS: usize = 4;

impl Run {
    pub fn recording(&self, closeup: Option<usize>) -> &super::Recording {
        closeup.and_then(|index| self.closeups.get(index)).map_or(&self.first, |own| &own.recording)
    }

    /// What the query did.
    pub fn outcome(&self, program: &Program) -> Shown {
        self.outcome_at(program, Place { closeup: None, call: CallId::QUERY })
    }

    pub fn outcome_at(&self, program: &Program, place: Place) -> Shown {
        let source = SourceMap::new(program, &self.first, &self.query);
        let view = View::new(self, self.recording(place.closeup), &source);
        question(&view, place.closeup, Claim::outcome(place.call), String::new()).shown
    }

    pub fn diagnose(&self, program: &Program, evidence: &Evidence, strategy: Strategy) -> Diagnosis {
        let source = SourceMap::new(program, &self.first, &self.query);
        let view = View::new(self, &self.first, &source);
        let at_query = |stage| Diagnosis {
            stage,
            symptom: None,
            questions: Vec::new(),
            suspects: Vec::new(),
            place: Place { closeup: None, call: CallId::QUERY },
        };
        let statement = view.statement(Claim::QUERY);
        let said = evidence.judge(&view, Claim::QUERY).or_else(|| {
            let by_types = evidence.judge(&view, Claim::outcome(only_call(&view)?));
            by_types.filter(|said| said.is_symptom() && statement.admits(said))
        });
        let ends_badly = matches!(statement.end, End::Raised(_) | End::Endless);
        let symptom = match &said {
            Some(said) if said.is_symptom() => view.symptom(Claim::QUERY, said),
            None if ends_badly && statement.answers.is_empty() => {
                view.symptom(Claim::QUERY, &Judgement::ShouldEnd)
            }
            _ => None,
        };
        let search = Search { evidence, strategy };
        let start =
            symptom.map(|symptom| (Claim::outcome(only_call(&view).unwrap_or(CallId::QUERY)), symptom));
        let judged_below = || search.wrong_elsewhere(&view, CallId::QUERY).filter(|_| said.is_none());
        if let Some((claim, symptom)) = start.or_else(judged_below) {
            return Diagnosis { symptom: Some(symptom), ..search.descend(view, claim.call, symptom) };
        }
        match (said, self.first.ending.interruption()) {
            (None, interruption) if interruption.is_none() || !statement.answers.is_empty() => {
                let reason =
                    "This is what the query does. What is wrong with it decides where the search goes.";
                let question = question(&view, None, Claim::QUERY, reason.to_owned());
                Diagnosis { questions: vec![question], ..at_query(Stage::AsksSymptom) }
            }
            (_, Some(reason)) => at_query(Stage::Undecided(reason)),
            (Some(Judgement::Unknown), _) => at_query(Stage::Undecided(
                "nobody could say whether the query does what it should".to_owned(),
            )),
            _ => at_query(Stage::NoSymptom),
        }
    }
}

/// The call that is the whole query, if it is a single goal of the program.
fn only_call(view: &View) -> Option<CallId> {
    let query = &view.recording[CallId::QUERY];
    query
        .children
        .first()
        .copied()
        .filter(|id| view.recording[*id].goal == query.goal && view.can_be_judged(*id))
}

struct Search<'a> {
    evidence: &'a Evidence<'a>,
    strategy: Strategy,
}

impl Search<'_> {
    /// Follows what is known to be wrong as far down as it goes, from one recording into the next.
    fn descend(&self, mut view: View, call: CallId, mut symptom: Symptom) -> Diagnosis {
        let run = view.run;
        let mut place = Place { closeup: None, call };
        let mut cleared = FxHashMap::default();
        loop {
            let focus = Focus { call: view.recording[place.call].number, symptom };
            let later = run
                .closeups
                .iter()
                .rposition(|own| own.request.focus == focus)
                .filter(|at| Some(*at) > place.closeup);
            if let Some((closeup, call)) =
                later.and_then(|at| Some((at, run.recording(Some(at)).find(focus.call)?)))
            {
                place = Place { closeup: Some(closeup), call };
                view = View::new(run, run.recording(place.closeup), view.source);
            }
            let tree = Candidates::below(&view, self.evidence, place.call, symptom);
            for (cause, uses) in tree.cleared_uses(&view) {
                let known = cleared.entry(cause).or_insert(0);
                *known = uses.max(*known);
            }
            match tree.narrowest_wrong().or_else(|| self.wrong_elsewhere(&view, place.call)) {
                Some((claim, inner)) => (place.call, symptom) = (claim.call, inner),
                None => return self.conclude(&view, place, focus, &tree, &cleared),
            }
        }
    }

    /// The last call below this one that the user has called wrong, though the symptom does not rest on it.
    /// Any call can be judged in the call tree, and there is a fault below every wrong one.
    fn wrong_elsewhere(&self, view: &View, above: CallId) -> Option<(Claim, Symptom)> {
        let later = (above.0 + 1..view.recording.calls.len() as u32).rev().map(CallId);
        let mut judged = later.filter(|id| {
            view.can_be_judged(*id) && self.evidence.knowledge.knows_of(&view.recording[*id].goal)
        });
        judged.find_map(|id| {
            let claim = Claim::outcome(id);
            let symptom = view.symptom(claim, &self.evidence.knowledge.judge(&view.statement(claim))?)?;
            let is_below = view.recording.ancestors(id).any(|own| own == above) && !view.is_late_round(id);
            is_below.then_some((claim, symptom))
        })
    }

    fn conclude(
        &self,
        view: &View,
        place: Place,
        focus: Focus,
        tree: &Candidates,
        cleared: &FxHashMap<Cause, usize>,
    ) -> Diagnosis {
        let (trail, is_marked) = tree.trail(view, self.evidence).unwrap_or_default();
        let marked = trail.last().copied().filter(|_| is_marked);
        let mut leads = verdict::leads(view, self.evidence, place.call, focus.symptom);
        leads.splice(0..0, marked);
        let ranking = ranking::rank(view, self.evidence, tree, cleared, &leads, &trail);
        let order = self.order(view, tree, &ranking, marked);

        let has_doubt = tree.list.iter().any(|own| own.status == Status::Unknown || !own.is_whole);
        let is_located =
            tree.has_one_cause() && self.strategy == Strategy::Best || order.is_empty() && !has_doubt;
        let request = (!is_located).then(|| self.closeup(view, focus, tree, &ranking)).flatten();
        let mut suspects = self.suspects(view, focus.symptom, tree, &ranking, &leads, is_located);
        if let Some(tests) = self.evidence.tests.filter(|_| !is_located) {
            suspects = tests.rank_in_run(view, self.evidence, tree, suspects, !leads.is_empty());
        }
        if let Some(first) = suspects.first_mut().filter(|_| is_located && tree.list.len() > 1) {
            let text =
                "the calls below it were not asked about, and may be wrong too: they all use this clause";
            first.notes.push(Note { line: None, text: text.to_owned() });
        }
        let has_bad_call = tree.cleared.iter().any(|(claim, _)| view.is_endless(claim.call));
        let is_open_loop =
            focus.symptom == Symptom::Loop && !has_bad_call && view.hides_new_rounds(place.call);
        let stage = match (request, view.run.obstacle) {
            _ if is_located && suspects.is_empty() => {
                Stage::Undecided(verdict::blame_query(view, focus.symptom))
            }
            _ if is_located && (self.evidence.trusts(view, place.call) || is_open_loop) => Stage::Suspects,
            _ if is_located => Stage::Located,
            (Some(request), _) => Stage::NeedsCloseup(request),
            _ if !order.is_empty() => Stage::Asks,
            _ if !suspects.is_empty() => Stage::Suspects,
            (_, obstacle) => Stage::Undecided(obstacle.unwrap_or(Obstacle::TooLarge).remark().to_owned()),
        };
        let sizes = tree.sums(|own| 1 + own.hidden);
        let mut seen = FxHashSet::default();
        let distinct =
            order.iter().take(100).filter(|index| seen.insert(view.statement(tree.list[**index].claim)));
        let ask = |index: &usize| {
            let claim = tree.list[*index].claim;
            question(view, place.closeup, claim, reason(view, tree, *index, &sizes, Some(claim) == marked))
        };
        let questions =
            distinct.take(if stage == Stage::Asks { MAX_QUESTIONS } else { 0 }).map(ask).collect();
        Diagnosis { stage, symptom: None, questions, suspects, place }
    }

    fn order(&self, view: &View, tree: &Candidates, ranking: &Ranking, marked: Option<Claim>) -> Vec<usize> {
        let mut order = ranking.questions.clone();
        let has_passed =
            |claim| self.evidence.tests.is_some_and(|tests| tests.spectrum.has_seen(view, claim));
        match self.strategy {
            Strategy::TopDown => order.sort_unstable(),
            Strategy::Best => order.sort_by_cached_key(|index| {
                (Some(tree.list[*index].claim) != marked, has_passed(tree.list[*index].claim))
            }),
        }
        order
    }

    fn closeup(
        &self,
        view: &View,
        focus: Focus,
        tree: &Candidates,
        ranking: &Ranking,
    ) -> Option<CloseupRequest> {
        let is_stuck = ranking.questions.is_empty() && tree.list.iter().any(|own| !own.is_whole);
        let is_lopsided = tree.sums(|own| own.hidden)[0] > tree.list.len()
            && !(MIN_SHARE..=1.0 - MIN_SHARE).contains(&ranking.best_share);
        let needs_goals = self.strategy == Strategy::TopDown || focus.symptom == Symptom::Loop;
        let is_useful = if needs_goals { !tree.list[0].is_whole } else { is_lopsided };
        if view.run.obstacle.is_some() || !(is_stuck || is_useful) {
            return None;
        }
        let request = closeup::request(view, focus, tree);
        let is_alike = |old: &&CloseupRequest| old.focus == focus && old.cleared == request.cleared;
        let tried: Vec<_> = view.run.closeups.iter().map(|own| &own.request).filter(is_alike).collect();
        let allowed = if is_stuck { MAX_CLOSEUPS } else { 1 };
        (tried.len() < allowed && !tried.contains(&&request)).then_some(request)
    }

    fn suspects(
        &self,
        view: &View,
        symptom: Symptom,
        tree: &Candidates,
        ranking: &Ranking,
        leads: &[Claim],
        is_located: bool,
    ) -> Vec<Suspect> {
        let lead_rank = |index: usize| {
            leads.iter().position(|lead| lead.call == tree.list[index].claim.call).unwrap_or(usize::MAX)
        };
        let mut order: Vec<usize> = (0..if is_located { 1 } else { tree.list.len() }).collect();
        order.retain(|index| tree.list[*index].status != Status::Trusted);
        order.sort_by(|a, b| {
            lead_rank(*a).cmp(&lead_rank(*b)).then(ranking.suspicion[*b].total_cmp(&ranking.suspicion[*a]))
        });
        let mut seen = FxHashSet::default();
        order.retain(|index| seen.insert(&tree.list[*index].causes));
        let explain = |index: usize| {
            let claim = tree.list[index].claim;
            let own = if index == 0 { Some(symptom) } else { verdict::likely_symptom(view, claim) };
            let found =
                own.map(|own| verdict::explain(view, self.evidence, claim.call, own)).unwrap_or_default();
            found.into_iter().take(if is_located || index == 0 { MAX_SUSPECTS } else { 1 })
        };
        let mut places = FxHashSet::default();
        let all = order.into_iter().take(4 * MAX_SUSPECTS).flat_map(explain);
        all.filter(|own| places.insert((own.location.file, own.clause_span))).take(MAX_SUSPECTS).collect()
    }
}

fn reason(view: &View, tree: &Candidates, index: usize, sizes: &[usize], is_marked: bool) -> String {
    let name = |at: usize| match tree.list[at].claim.call {
        CallId::QUERY => "the query".to_owned(),
        id => view.source.predicate_name(view.recording, id),
    };
    let lead = if is_marked { "The part that you marked was made here. " } else { "" };
    let (below, all) = (sizes[index], sizes[0]);
    format!(
        "{lead}The fault is in {} or below it, in one of {all} calls. If this one is right, {below} of them {} cleared. \
         If it is wrong, the fault is in {} or below it.",
        name(0),
        if below == 1 { "is" } else { "are" },
        name(index),
    )
}
