//! Rewrites the ids and places in the result of a walk, which mean something else in each inference.

use crate::analysis::context::VariantId;
use crate::analysis::infer::Summary;
use crate::program::PredId;
use crate::syntax::Span;
use crate::types::TypeId;

/// What is not overridden stays as it is.
pub(super) trait Renaming {
    fn type_id(&mut self, id: TypeId) -> TypeId {
        id
    }

    fn variant(&mut self, id: VariantId) -> VariantId {
        id
    }

    fn predicate(&mut self, id: PredId) -> PredId {
        id
    }

    fn span(&mut self, span: Span) -> Span {
        span
    }

    fn types(&mut self, ids: &mut [TypeId]) {
        ids.iter_mut().for_each(|id| *id = self.type_id(*id));
    }

    fn summary(&mut self, summary: &mut Summary) {
        let Summary { success, details, end: _, effects: _, skipped_goals: _, goal_counts: _ } = summary;
        success.iter_mut().for_each(|success| self.types(success));
        let Some(details) = details else { return };
        details.callees.iter_mut().for_each(|id| *id = self.variant(*id));
        for observed in &mut details.observations {
            observed.site = self.span(observed.site);
            if let Some(id) = observed.gist.variant_mut() {
                *id = self.variant(*id);
            }
        }
    }
}

/// Takes the places in a clause along when the clause moves. The number is added to each offset, with wrapping.
pub(super) struct Shift(u32);

impl Shift {
    pub fn between(old: Span, new: Span) -> Self {
        Self(new.start.wrapping_sub(old.start))
    }
}

impl Renaming for Shift {
    fn span(&mut self, span: Span) -> Span {
        let shifted = Span { start: span.start.wrapping_add(self.0), end: span.end.wrapping_add(self.0) };
        if span == Span::default() { span } else { shifted }
    }
}
