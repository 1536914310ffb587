//! Which question to ask next. Nothing here sees an answer before it is given.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Session;
use super::contracts::needs_call;
use crate::analysis::{Condition, Finding, Port, Question, Status};
use crate::spec::Subject;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Order {
    /// Follow what looks wrong, and ask only what a condition depends on
    #[default]
    Best,
    /// The thesis's order: types that occur in many short conditions first
    Tell,
}

/// What a lead is worth to the question that it points at first, and to the others on its way.
/// Both outweigh any oddity, as an oddity outweighs any count of conditions.
const FIRST_ON_LEAD: f64 = 200.0;
const ON_LEAD: f64 = 50.0;
/// With nothing else to go by, a wrong answer at the top gives a lead to follow.
const TOP_SUCCESS: f64 = 5.0;
/// Only the first few findings are followed: the rest are often their consequences.
const MAX_LEADS: usize = 8;

type Scores = FxHashMap<Question, f64>;

/// A finding of the analysis, and the open questions that would pin it on a clause, best first.
struct Lead<'s> {
    finding: &'s Finding,
    questions: Vec<Question>,
}

impl Session {
    pub(super) fn reorder(&mut self) {
        let cx = self.context();
        let both = |subject: &Subject| [Question::call(*subject), Question::success(*subject)];
        // A predicate with no arguments has nothing to say of them.
        let has_arguments = |subject: &&Subject| subject.functor(&self.program).arity > 0;
        let open = self
            .conditions
            .relevant
            .iter()
            .filter(has_arguments)
            .flat_map(both)
            .filter(|question| !cx.is_given(*question) && !self.typed.contains_key(question));
        let scores = if self.order == Order::Tell { self.tell_scores() } else { self.best_scores() };
        let skipped: FxHashMap<Question, usize> = self
            .notebook
            .skipped
            .iter()
            .zip(1..)
            .filter_map(|(key, turn)| Some((self.question(key)?, turn)))
            .collect();
        let rank = |question: Question| {
            let own = scores.get(&question).copied().unwrap_or_default();
            let success = Question::success(question.subject);
            let is_needed_first = || {
                let answered =
                    self.typed.get(&success).is_some_and(|rows| needs_call(&self.spec.types, rows));
                answered
                    || self
                        .analysis
                        .as_ref()
                        .is_some_and(|analysis| analysis.need_calls.contains(&question.subject))
            };
            let partner = scores
                .get(&success)
                .filter(|_| question.port == Port::Call && is_needed_first())
                .copied()
                .unwrap_or_default();
            (skipped.get(&question).copied().unwrap_or_default(), own.max(partner), question)
        };
        let mut ranked: Vec<_> = open.map(rank).collect();
        ranked.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        self.queue = ranked.into_iter().map(|(.., question)| question).collect();
    }

    /// A condition holds the clause's call type, the successes before it and its target, and weighs one over their number.
    fn tell_scores(&self) -> Scores {
        let mut scores = Scores::default();
        for (clause, verdict) in self.program.clauses.iter().zip(&self.conditions.verdicts) {
            let mut later = 0.0;
            let targets: Vec<Question> =
                verdict.conditions.iter().filter_map(|condition| condition.target).collect();
            for (position, target) in targets.iter().enumerate().rev() {
                let weight = 1.0 / (position + 2) as f64;
                *scores.entry(*target).or_default() += weight;
                if target.port == Port::Call {
                    *scores.entry(Question::success(target.subject)).or_default() += later;
                }
                later += weight;
            }
            if let Some(own) = clause.predicate.filter(|_| later > 0.0) {
                *scores.entry(Question::call(Subject::Defined(own))).or_default() += later;
            }
        }
        scores
    }

    fn best_scores(&self) -> Scores {
        let mut scores = Scores::default();
        for needed in self.waiting().map(|(_, needed)| needed) {
            needed
                .iter()
                .for_each(|question| *scores.entry(*question).or_default() += 1.0 / needed.len() as f64);
        }
        scores.values_mut().for_each(|score| *score = *score / (*score + 1.0));
        let mut add = |question: Question, worth: f64| *scores.entry(question).or_default() += worth;
        self.diagnosed().into_iter().for_each(|id| add(Question::success(Subject::Defined(id)), TOP_SUCCESS));
        let count = self.conditions.relevant.len() as f64;
        for (depth, subject) in self.conditions.relevant.iter().enumerate() {
            // An odd success spreads up to the callers, and an odd call down: the source is at the other end.
            let ends = [
                (Question::success(*subject), depth as f64 / count),
                (Question::call(*subject), 1.0 - depth as f64 / count),
            ];
            for (question, nearness) in ends {
                let oddity = self.analysis.as_ref().and_then(|analysis| analysis.oddities.get(&question));
                oddity.into_iter().for_each(|oddity| add(question, oddity.weight() + 4.0 * nearness));
            }
        }
        for (index, lead) in self.leads().iter().enumerate() {
            let share = 1.0 / ((index + 1) * (index + 1)) as f64;
            for (position, question) in lead.questions.iter().enumerate() {
                add(*question, share * if position == 0 { FIRST_ON_LEAD } else { ON_LEAD });
            }
        }
        scores
    }

    fn waiting(&self) -> impl Iterator<Item = (&Condition, &Vec<Question>)> {
        let conditions = self.conditions.verdicts.iter().flat_map(|verdict| &verdict.conditions);
        conditions.filter_map(|condition| match &condition.status {
            Status::Waiting(needed) => Some((condition, needed)),
            _ => None,
        })
    }

    /// Findings that contradict an answer come first: they are the nearest to a verdict.
    fn leads(&self) -> Vec<Lead<'_>> {
        let mut findings: Vec<&Finding> = self.relevant_analysis_findings().collect();
        findings.sort_by_key(|finding| (finding.broken.is_none(), finding.severity));
        let leads =
            findings.into_iter().map(|finding| Lead { finding, questions: self.questions_on(finding) });
        leads.filter(|lead| !lead.questions.is_empty()).take(MAX_LEADS).collect()
    }

    fn questions_on(&self, finding: &Finding) -> Vec<Question> {
        let cx = self.context();
        let is_open =
            |question: &Question| !cx.is_given(*question) && self.conditions.is_relevant(question.subject);
        let mut path: Vec<Question> = finding.relies_on.iter().copied().filter(is_open).collect();
        let is_odd = |question: &Question| {
            self.analysis.as_ref().is_some_and(|analysis| analysis.oddities.contains_key(question))
        };
        // Where the value first looks wrong; else where it is made; if that was meant, halfway from there.
        let is_source_meant = finding.relies_on.last().is_some_and(|source| !is_open(source));
        let plain = if is_source_meant { path.len() / 2 } else { path.len().saturating_sub(1) };
        let first = path.iter().rposition(is_odd).unwrap_or(plain);
        if first < path.len() {
            path[..=first].rotate_right(1);
        }
        let conditions = finding
            .clause
            .id
            .and_then(|id| self.conditions.verdicts.get(id.index()))
            .map(|verdict| &verdict.conditions);
        let mut seen: FxHashSet<Question> = path.iter().copied().collect();
        let in_clause = || conditions.into_iter().flatten().rev();
        let at_site = in_clause().filter(|condition| condition.site == finding.location.span);
        // A goal that is suspect whatever the answers are may still show in its clause's other conditions.
        for condition in at_site.chain(in_clause().filter(|_| finding.relies_on.is_empty())) {
            if let Status::Waiting(needed) = &condition.status {
                path.extend(needed.iter().copied().filter(|question| seen.insert(*question)));
            }
        }
        path
    }

    /// Why the question is asked, and why now: a sentence each.
    pub fn why(&self, question: Question) -> Vec<String> {
        let name = question.subject.name(&self.program);
        let mut sentences = vec![match question.port {
            Port::Call => format!(
                "Each goal that calls {name} is checked against this type, and its own clauses start from it."
            ),
            Port::Success => {
                format!("Each clause of {name} is checked against this type, and its callers go on from it.")
            }
        }];
        if let Some(lead) = self.leads().into_iter().find(|lead| lead.questions.contains(&question)) {
            let line = lead.finding.location.position().line;
            sentences.push(format!(
                "It lies on the way to a suspect goal, at line {line}: {}.",
                lead.finding.message
            ));
        }
        sentences.extend(
            self.analysis
                .as_ref()
                .and_then(|analysis| analysis.oddities.get(&question))
                .map(|oddity| oddity.sentence()),
        );
        sentences.push(match self.waiting().filter(|(_, needed)| needed.contains(&question)).count() {
            0 => "No condition waits for it yet.".to_owned(),
            1 => "One condition waits for it.".to_owned(),
            count => format!("{count} conditions wait for it."),
        });
        sentences
    }
}
