//! Sentences on where inference lost precision, each with its cause and place.

use super::Inference;
use crate::analysis::describe::quote;
use crate::program::{ClauseId, Program};
use crate::syntax::Span;

/// A goal or a hook gets a note if it costs the types of at least this many predicates, and of a quarter of all.
const MIN_PREDICATES: usize = 5;

impl Inference<'_> {
    /// `budget_hits` is the store's count from before this inference.
    pub(in crate::analysis) fn notes(&self, budget_hits: usize) -> Vec<String> {
        let mut notes = self.lost_parameters();
        if self.cx.types().budget_hits() > budget_hits {
            notes.push(
                "some inferred types grew past the size budget, and parts of them were widened to `any`"
                    .to_owned(),
            );
        }
        notes.extend(self.far_reaching_goals().chain(far_reaching_hooks(self.cx.program)));
        notes
    }

    fn lost_parameters(&self) -> Vec<String> {
        let (program, types) = (self.cx.program, self.cx.types());
        let mut notes = Vec::new();
        for (id, argument, parameters) in &self.lost_parameters {
            let names: Vec<&str> =
                types.parameter_names(*parameters).iter().map(|name| name.as_str()).collect();
            let note = format!(
                "{}: the parameter {} was lost to `any` in argument {} of {}: this clause and another give different types there",
                place(program, *id, program[*id].head.span),
                names.join(", "),
                argument + 1,
                program[*id].predicate.map(|own| program.name_of(own)).unwrap_or_default(),
            );
            notes.extend((!notes.contains(&note)).then_some(note));
        }
        notes
    }

    fn far_reaching_goals(&self) -> impl Iterator<Item = String> {
        let program = self.cx.program;
        self.escapes.causes().filter_map(move |(clause, site, count)| {
            let (place, goal) = (place(program, clause, site), quote(program, clause, site));
            Some(format!(
                "{place}: {goal} may run a goal that cannot be seen, so {} are taken to be called with `any`",
                share(program, count)?
            ))
        })
    }
}

fn far_reaching_hooks(program: &Program) -> impl Iterator<Item = String> {
    program.modules.iter().filter_map(|module| {
        let (hook, share) = (module.rewritten_by?, share(program, module.rewritten.len())?);
        Some(format!(
            "{}: this term_expansion hook may rewrite {share}, so nothing is assumed of their answers",
            place(program, hook, program[hook].head.span)
        ))
    })
}

/// `None` if they are too few to mention.
fn share(program: &Program, count: usize) -> Option<String> {
    let all = program.predicates.len();
    (count >= MIN_PREDICATES.max(all / 4)).then(|| format!("{count} of the {all} predicates"))
}

fn place(program: &Program, clause: ClauseId, span: Span) -> String {
    let file = &program[program[clause].file];
    format!("{}:{}", file.path.display(), file.text.position(span.start).line)
}
