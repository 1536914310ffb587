//! Likely answers other than the inferred type.

use super::Session;
use crate::analysis::{Port, Question};
use crate::syntax::Functor;
use crate::types::{Kinds, Node, Tuple, TypeId};

impl Session {
    /// Other answers that are likely, best first, each with a few words on where it comes from.
    pub fn alternatives(&self, question: Question) -> Vec<(String, &'static str)> {
        let (types, functor) = (&self.spec.types, question.subject.functor(&self.program));
        let suggested = self
            .parse(functor, &self.suggestion(question).as_answer())
            .map(|parsed| parsed.rows)
            .unwrap_or_default();
        let partner = Question {
            port: if question.port == Port::Call { Port::Success } else { Port::Call },
            ..question
        };
        let mut candidates: Vec<(Tuple, &'static str)> =
            self.documented(question).into_iter().map(|row| (row, "from its %! comment")).collect();
        let united = suggested.iter().cloned().reduce(|a, b| types.union_all(&a, &b)).unwrap_or_default();
        candidates.extend(
            suggested.iter().filter(|_| suggested.len() > 1).map(|row| (row.clone(), "one of its uses")),
        );
        for (position, id) in united.iter().enumerate() {
            for part in self.plainer_types(*id) {
                let mut row = united.clone();
                row[position] = part;
                candidates.push((row, "a plainer type"));
            }
        }
        let plainest: Tuple =
            united.iter().map(|id| self.plainer_types(*id).first().copied().unwrap_or(*id)).collect();
        candidates.insert(
            candidates.iter().take_while(|(_, source)| source.contains('%')).count(),
            (plainest, "a plainer type"),
        );
        let source = if question.port == Port::Call { "as at success" } else { "as at the call" };
        let paired = self.given_rows(partner).into_iter().flat_map(|(rows, _)| rows).map(|row| (row, source));
        candidates.splice(1..1, paired);
        let mut seen = if suggested.len() == 1 { suggested } else { Vec::new() };
        candidates.retain(|(row, _)| {
            let is_new = !seen.contains(row);
            seen.push(row.clone());
            is_new && !row.contains(&TypeId::NONE)
        });
        candidates
            .into_iter()
            .take(6)
            .map(|(row, source)| (self.text_of(question, &[row]).as_answer(), source))
            .collect()
    }

    /// What a person may have meant where inference gives `id`: a whole list, a whole base type, one side of a mixture.
    fn plainer_types(&self, id: TypeId) -> Vec<TypeId> {
        let (types, node) = (&self.spec.types, self.spec.types.node(id));
        let whole = |id: TypeId| match types.node(id).touched_kinds() {
            kinds if kinds == Kinds::ATOM => types.of_kinds(Kinds::atoms(self.program.dialect)),
            kinds if !kinds.is_empty() && Kinds::INT.contains(kinds) => types.of_kinds(Kinds::INT),
            _ => id,
        };
        let is_list = node.kinds.contains(Kinds::NIL) || node.rule(Functor::cons()).is_some();
        let element =
            Some(types.list_parts(id).0).filter(|element| *element != TypeId::NONE).unwrap_or(TypeId::ANY);
        let rest = types.without_functor(
            types.intern(Node { kinds: node.kinds - Kinds::NIL, ..node.clone() }),
            Functor::cons(),
        );
        let parts = [is_list.then(|| types.list(whole(element))), Some(whole(rest))];
        parts
            .into_iter()
            .flatten()
            .filter(|part| !node.is_shapeless() && ![id, TypeId::NONE].contains(part))
            .collect()
    }
}
