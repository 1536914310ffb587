//! The diagnosis of one program with no screen, from a query or from tests.

use anyhow::Result;

use super::inputs;
use crate::analysis::{Context, Finding, Progress, Severity, Strictness};
use crate::findings;
use crate::program::{ClauseId, Disk, Program};
use crate::report::Debugging;
use crate::run::{Batch, Run, RunError, Settings, Solver, Suspect, TestVerdict};
use crate::spec::{Project, SpecChoice, entries_of_query};

pub(super) struct Debugger<'a> {
    pub settings: Settings,
    pub reference: Option<Program>,
    /// `None` for the tests that the settings name.
    pub goal: Option<&'a str>,
    pub choice: SpecChoice,
}

impl Debugger<'_> {
    pub fn debug(&self, project: &Project) -> Result<Debugging> {
        let mut solver = self.reference.as_ref().map(|program| self.settings.solver(program));
        let solver = solver.as_mut().map(|solver| solver as &mut dyn Solver);
        match self.goal {
            Some(goal) => self.debug_goal(project, goal, solver),
            None => self.debug_tests(project, solver),
        }
    }

    fn batch<'p>(&self, project: &'p Project, found: &[Finding]) -> Batch<'p> {
        Batch {
            context: Context::new(&project.program, &project.spec),
            findings: weighed(found),
            strategy: self.settings.strategy,
            tests: None,
        }
    }

    fn debug_goal(
        &self,
        project: &Project,
        goal: &str,
        solver: Option<&mut dyn Solver>,
    ) -> Result<Debugging> {
        let (found, runner) = (findings_and_hints(project), self.settings.runner(&project.program));
        let run = Run::observe(&runner, goal, self.settings.time_limit, &Progress::default());
        match run.and_then(|run| self.batch(project, &found).debug(&runner, run, None, solver)) {
            Ok(outcome) => Ok(Debugging::of_run(&project.program, outcome)),
            Err(error @ (RunError::NoProlog | RunError::OtherDialect { .. })) => {
                let entries = entries_of_query(&project.program, &project.spec, goal).into_iter().collect();
                let (choice, library) =
                    (SpecChoice { entries, ..self.choice.clone() }, &project.spec.layers.library);
                let program = inputs::load(&project.program.files[0].path, library)?;
                let found = Project::of(program, library, &Disk, &choice)
                    .map_or(found, |own| findings_and_hints(&own));
                Ok(Debugging::of_types(goal, error.to_string(), found.iter().map(Suspect::from).collect()))
            }
            Err(error) => Err(error.into()),
        }
    }

    fn debug_tests(&self, project: &Project, mut solver: Option<&mut dyn Solver>) -> Result<Debugging> {
        let (program, progress) = (&project.program, Progress::default());
        let tests = self.settings.tests(program, None);
        let tested = tests.run(program, self.reference.as_ref(), &progress)?;
        if tested.failing().len() == 0 || tested.doubt().is_some() {
            return Ok(Debugging::of_tests(program, &tested, Vec::new()));
        }
        let batch = Batch { tests: Some(&tested), ..self.batch(project, &findings_and_hints(project)) };
        match tests.first_symptom(program, tested.failing(), solver.as_deref_mut(), &progress)? {
            Some((run, TestVerdict { case, statement, judgement })) => {
                let outcome = batch.debug(&tests.runner(&case), run, Some((statement, judgement)), solver)?;
                Ok(Debugging::of_run(program, outcome).with_tests(program, &tested, Some(&case)))
            }
            None => Ok(Debugging::of_tests(program, &tested, tested.suspects(program, &batch.findings))),
        }
    }
}

/// The gravest first, and hints last.
pub(super) fn findings_and_hints(project: &Project) -> Vec<Finding> {
    let cx = Context::new(&project.program, &project.spec);
    let checked = findings::check(cx, Strictness::Lenient, &Progress::default());
    let mut found = [checked.findings, checked.hints].concat();
    found.sort_by_key(|finding| finding.severity);
    found
}

/// What the ranking of clauses needs of findings.
pub(super) fn weighed(found: &[Finding]) -> Vec<(ClauseId, Severity)> {
    found.iter().filter_map(|finding| Some((finding.clause.id?, finding.severity))).collect()
}
