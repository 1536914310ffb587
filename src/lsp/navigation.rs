//! Definitions and references.

use std::path::PathBuf;

use gen_lsp_types::{Location, ReferenceParams, TextDocumentPositionParams};

use super::analysed::Analysed;
use super::files::Files;
use super::mentions::{Mention, Named, Role, Text};
use super::workspace::Workspace;
use crate::analysis::Progress;
use crate::program::{ClauseId, PredId, Program, Sources};
use crate::syntax::{Functor, Symbol};

/// The first definition in each file. For a predicate with no clause, its declarations stand in.
pub(super) fn definitions(workspace: &Workspace, place: &TextDocumentPositionParams) -> Vec<Location> {
    let Some((text, Mention { named, .. })) = Text::at(workspace, place) else { return Vec::new() };
    let mut found = mentions_of(text.analysed, &workspace.files, named);
    let has_definition = found.iter().any(|(role, _)| *role == Role::Definition);
    found.retain(|(role, _)| *role == if has_definition { Role::Definition } else { Role::Declaration });
    found.dedup_by(|(_, later), (_, first)| later.uri == first.uri);
    found.into_iter().map(|(_, location)| location).collect()
}

/// A predicate is looked for in every program of the workspace that loads its file.
pub(super) fn references(
    workspace: &mut Workspace,
    params: &ReferenceParams,
    progress: &Progress,
) -> Vec<Location> {
    let place = &params.text_document_position_params;
    let Some((text, Mention { named, .. })) = Text::at(workspace, place) else { return Vec::new() };
    let found: Vec<_> = match named {
        Named::Predicate(id) => {
            let program = text.analysed.program();
            let home =
                program[id].clauses.first().map_or(text.path(), |first| &program[program[*first].file].path);
            let (home, key) = (home.to_owned(), Key::of(program, &workspace.files, id));
            workspace.refresh(Some(&home), progress);
            let in_program = |analysed: &Analysed| {
                let id = key.find(analysed.program(), &workspace.files)?;
                Some(mentions_of(analysed, &workspace.files, Named::Predicate(id)))
            };
            workspace.holding(&home).flatten().filter_map(in_program).flatten().collect()
        }
        Named::Foreign(..) | Named::Type(_) => (workspace.programs_of(&place.text_document.uri))
            .flat_map(|analysed| mentions_of(analysed, &workspace.files, named))
            .collect(),
        Named::Variable(..) => mentions_of(text.analysed, &workspace.files, named),
    };
    let wanted =
        found.into_iter().filter(|(role, _)| params.context.include_declaration || *role != Role::Definition);
    let mut locations: Vec<_> = wanted.map(|(_, location)| location).collect();
    locations.sort_by(|a, b| (&a.uri.0, a.range).cmp(&(&b.uri.0, b.range)));
    locations.dedup();
    locations
}

fn mentions_of(analysed: &Analysed, files: &Files, named: Named) -> Vec<(Role, Location)> {
    let in_text = |text: Text| {
        let mentions = match named {
            Named::Variable(clause, _) => {
                text.variables(|span| span == analysed.program()[clause].written.span)
            }
            _ => text.mentions(),
        };
        let own = mentions.iter().filter(|mention| mention.named == named);
        own.map(|mention| (mention.role, text.location(mention))).collect::<Vec<_>>()
    };
    Text::all(analysed, files).flat_map(in_text).collect()
}

/// Tells a predicate from all others in any program, which its id does only in one.
struct Key {
    functor: Functor,
    module: Symbol,
    /// The file of its first clause.
    home: Option<PathBuf>,
}

impl Key {
    fn of(program: &Program, files: &Files, id: PredId) -> Self {
        let predicate = &program[id];
        let home =
            predicate.clauses.first().and_then(|first| files.identity(&program[program[*first].file].path));
        Self { functor: predicate.functor, module: program[predicate.module].name, home }
    }

    fn find(&self, program: &Program, files: &Files) -> Option<PredId> {
        let is_at_home =
            |clause: &ClauseId| files.identity(&program[program[*clause].file].path) == self.home;
        program.predicate_ids().find(|id| {
            let predicate = &program[*id];
            (predicate.functor, program[predicate.module].name) == (self.functor, self.module)
                && (self.home.is_none() || predicate.clauses.iter().any(is_at_home))
        })
    }
}
