//! Judged calls as a file of plunit tests. It is text made from text: nothing is run.

mod case;
mod setting;
mod terms;
#[cfg(test)]
mod tests;

use std::path::Path;

use case::Case;
use setting::{Helper, Setting};

use super::knowledge::Knowledge;
use super::statement::{Judgement, Statement};
use crate::program::Program;
use crate::syntax::{Constant, Dialect, Quotes, Symbol, printable};

/// A statement and its judgement, with the words in which the user saw them.
#[derive(Debug, Clone, Copy)]
pub struct JudgedCall<'a> {
    pub statement: &'a Statement,
    pub judgement: &'a Judgement,
    /// The tests take the names of their variables from it.
    pub call: &'a str,
    pub outcome: &'a str,
    pub said: &'a str,
}

/// The tests of a program, before they have a file.
pub struct RegressionTests<'a> {
    program: &'a Program,
    /// For each judged call, its comment and its test.
    blocks: Vec<String>,
    helpers: Vec<Helper>,
    /// The tests of calls that went wrong, which fail until the program is mended.
    pub failing: usize,
    pub passing: usize,
}

impl<'a> RegressionTests<'a> {
    pub fn new(program: &'a Program, judged: &[JudgedCall]) -> Self {
        let setting = Setting::of(program);
        let knowledge: Knowledge = judged.iter().map(|own| (own.statement, own.judgement)).collect();
        let mut tests = Self { program, blocks: Vec::new(), helpers: Vec::new(), failing: 0, passing: 0 };
        for (own, number) in judged.iter().zip(1..) {
            let is_in_force =
                knowledge.judge(own.statement).is_some_and(|now| now.name() == own.judgement.name());
            let case = Case::new(&setting, own, number)
                .and_then(|case| if is_in_force { Ok(case) } else { Err("a later answer overrules it") });
            let mut block = comment(&format!("{} gives {}", own.call, own.outcome)) + &comment(own.said);
            match case {
                Ok(case) => {
                    *(if own.judgement.is_symptom() { &mut tests.failing } else { &mut tests.passing }) += 1;
                    tests.helpers.extend(case.helpers);
                    block += &case.clause;
                }
                Err(why) => block += &comment(&format!("No test: {why}.")),
            }
            tests.blocks.push(block);
        }
        tests.helpers.sort();
        tests.helpers.dedup();
        tests
    }

    pub fn count(&self) -> usize {
        self.failing + self.passing
    }

    /// A file with one unit. It loads the program from `path`, which may be relative to the file's folder.
    pub fn text(&self, unit: &str, path: &Path) -> String {
        let (unit, setting) = (atom(unit), Setting::of(self.program));
        let mut blocks = vec![format!(":- begin_tests({unit}).\n")];
        blocks.extend(self.helpers.iter().map(|helper| helper.text(&setting)));
        blocks.extend(self.blocks.iter().cloned().chain([format!(":- end_tests({unit}).\n")]));
        let tests = blocks.join("\n");
        let header = comment(
            "Written by telltale from answers about calls. Run it with: swipl -g run_tests -t halt FILE",
        ) + &comment("The test of a call that went wrong fails until the program is mended.");
        [header, self.loading(&atom(&path.to_string_lossy()), tests.is_ascii()), tests].join("\n")
    }

    /// Loads the program as a run does, so that its text means the same.
    fn loading(&self, file: &str, is_ascii: bool) -> String {
        let mut directives = Vec::new();
        let is_ascii = is_ascii && file.is_ascii();
        directives.extend((!is_ascii).then(|| "encoding(utf8)".to_owned()));
        let flag = |quotes: Quotes| format!("set_prolog_flag(double_quotes, {})", quotes.name());
        let (theirs, ours) =
            (self.program.dialect.facts().double_quotes, Dialect::OF_RUNS.facts().double_quotes);
        directives.extend((theirs != ours).then(|| flag(theirs)));
        directives.push(if is_ascii {
            format!("ensure_loaded({file})")
        } else {
            format!(
                "load_files({file}, [if(not_loaded), encoding({})])",
                super::swipl::encoding_of(self.program)
            )
        });
        directives.extend((theirs != ours).then(|| flag(ours)));
        directives.iter().map(|directive| format!(":- {directive}.\n")).collect()
    }
}

fn atom(name: &str) -> String {
    Constant::Atom(Symbol::new(name)).to_string()
}

/// A saved session may hold any text, and none of it may leave the comment.
fn comment(text: &str) -> String {
    format!("% {}\n", printable(&text.split_whitespace().collect::<Vec<_>>().join(" ")))
}
