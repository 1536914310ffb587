//! What is fuzzed, and from which examples. Each target panics if telltale does, or breaks a promise.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use telltale::analysis::{Context, Progress, Strictness, check, infer_signatures};
use telltale::program::Overlay;
use telltale::session::{Order, SessionFile, diagnose};
use telltale::spec::{Library, Project, SpecChoice, export_lines};
use telltale::syntax::{Dialect, Reader, Syntax, Writer, decode, read_term};

static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library::embedded(Dialect::Swi));

/// Parts a program from its spec within one input.
const DIVIDER: &str = "\n%%%%\n";

#[derive(Debug, Clone, Copy)]
pub enum Target {
    Reader,
    Spec,
    Session,
    Analysis,
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Inputs that once failed. Each is named after its target.
pub fn found() -> PathBuf {
    root().join("tests/fuzz/found")
}

fn examples(folders: &[&str], is_wanted: impl Fn(&str) -> bool) -> Vec<(PathBuf, String)> {
    let entries =
        folders.iter().flat_map(|folder| walkdir::WalkDir::new(root().join(folder)).sort_by_file_name());
    let paths =
        entries.flatten().map(walkdir::DirEntry::into_path).filter(|path| is_wanted(&path.to_string_lossy()));
    paths.filter_map(|path| Some((path.clone(), std::fs::read_to_string(path).ok()?))).collect()
}

fn programs_with_specs() -> Vec<(String, String)> {
    let programs = examples(&["assets", "tests/cases", "tests/repairs"], |name| {
        name.ends_with(".pl")
            && name.matches(".pl").count() == 1
            && !name.contains(".spec.")
            && !name.contains(".answers.")
    });
    let with_spec = |(path, text): (PathBuf, String)| {
        let specs = [
            path.with_extension("answers.pl"),
            path.with_extension("spec.pl"),
            path.with_file_name("intended.spec.pl"),
        ];
        (text, specs.iter().find_map(|spec| std::fs::read_to_string(spec).ok()).unwrap_or_default())
    };
    programs.into_iter().map(with_spec).collect()
}

impl Target {
    pub const ALL: [Self; 4] = [Self::Reader, Self::Spec, Self::Session, Self::Analysis];

    pub fn name(self) -> &'static str {
        match self {
            Self::Reader => "reader",
            Self::Spec => "spec",
            Self::Session => "session",
            Self::Analysis => "analysis",
        }
    }

    pub fn corpus(self) -> Vec<String> {
        let texts = |found: Vec<(PathBuf, String)>| found.into_iter().map(|(_, text)| text).collect();
        match self {
            Self::Reader => texts(examples(&["assets", "tests", "specs"], |name| name.ends_with(".pl"))),
            Self::Spec => texts(examples(&["assets", "tests", "specs"], |name| name.ends_with(".spec.pl"))),
            Self::Session => texts(examples(&["sessions"], |name| name.ends_with(".ron"))),
            Self::Analysis => programs_with_specs()
                .into_iter()
                .flat_map(|(text, spec)| [format!("{text}{DIVIDER}{spec}"), text])
                .collect(),
        }
    }

    pub fn run(self, input: &[u8]) {
        let text = || decode(input).map(|decoded| decoded.text).unwrap_or_default();
        match self {
            Self::Reader => {
                [Dialect::Swi, Dialect::Gnu].into_iter().for_each(|dialect| read(&text(), dialect))
            }
            Self::Spec => read_spec(&text()),
            Self::Session => resume(input),
            Self::Analysis => analyse(&text()),
        }
    }
}

fn read(text: &str, dialect: Dialect) {
    let (syntax, mut reader) = (Syntax::new(dialect), Reader::new(text));
    while let Some(next) = reader.next_term(&syntax) {
        let Ok(read) = next.map_err(|error| error.to_string()) else { continue };
        let printed = Writer::new(&syntax.operators).with_var_names(&read.var_names).write(&read.term);
        assert!(
            read_term(&printed, &syntax).is_ok_and(|again| again.term.same_as(&read.term)),
            "{printed} reads back"
        );
    }
}

fn open(program: &str, spec: &str) -> Result<Project, String> {
    let sources = Overlay::empty().with("p.pl", program).with("p.spec.pl", spec);
    Project::open(Path::new("p.pl"), &LIBRARY, &sources, &SpecChoice::default())
        .map_err(|error| error.to_string())
}

fn read_spec(text: &str) {
    // An entry needs its predicate, unless the program has text that could not be read.
    let Ok(Project { program, spec }) = open(":- use_module(library(clpfd)).\n)(.", text) else { return };
    spec.layers.unusable_typedefs(&spec.types);
    let lines =
        spec.contracts.iter().flat_map(|(subject, lines)| lines.iter().map(|line| (*subject, line.clone())));
    export_lines(&program, &spec, &spec.entries, &lines.collect::<Vec<_>>());
}

fn resume(input: &[u8]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("session.ron");
    let assets = format!("{}/assets/", root().display());
    std::fs::write(&path, String::from_utf8_lossy(input).replace("../assets/", &assets))
        .expect("the session is written");
    let Ok((mut session, _, _)) =
        SessionFile::resume(&path, |_| Ok(LIBRARY.clone())).map_err(|error| error.to_string())
    else {
        return;
    };
    session.analyse();
    session.history();
    session.spec_text();
}

fn analyse(text: &str) {
    let (program, spec) = text.split_once(DIVIDER).unwrap_or((text, ""));
    let Ok(project) = open(program, spec) else { return };
    let cx = Context::new(&project.program, &project.spec);
    check(cx, Strictness::Strict, &Progress::default());
    let inferred =
        export_lines(cx.program, cx.spec, &[], &infer_signatures(cx, &Progress::default()).in_order());
    assert_eq!(open(program, &inferred).err(), None, "the inferred spec reads back:\n{inferred}");
    if let Some(first) =
        project.program.predicate_ids().next().filter(|_| project.program.predicates.len() < 8)
    {
        diagnose(project, first, Order::Best).expect("the spec was valid with its lines");
    }
}
