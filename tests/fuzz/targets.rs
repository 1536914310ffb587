//! What is fuzzed, and from which examples. Each target panics if telltale does, or breaks a promise.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use serde_json::json;
use telltale::analysis::{Context, Progress, Strictness, check, infer_signatures};
use telltale::fuzzing;
use telltale::program::{Overlay, Program};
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
    /// `telltale.ron`.
    Settings,
    /// A line that decides the answers, and then what the recorder printed.
    Events,
    /// The language server's messages, one to a line. A line that starts with no brace is sent without a header.
    Server,
}

fn root() -> &'static Path {
    Path::new(crate::REPOSITORY)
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

fn settings_in_the_manual() -> Vec<String> {
    let page = std::fs::read_to_string(root().join("docs/programs.md")).expect("the manual is there");
    page.split("```ron\n").skip(1).filter_map(|rest| Some(rest.split_once("```")?.0.to_owned())).collect()
}

/// A session in an editor that uses every feature once.
fn editing(program: &str, spec: &str) -> String {
    let (uri, spec_uri) = ("file:///no such folder/p.pl", "file:///no such folder/p.spec.pl");
    let open =
        |uri, text| json!({"textDocument": {"uri": uri, "languageId": "prolog", "version": 1, "text": text}});
    let line = program.lines().position(|line| line.find(":-").is_some_and(|at| at > 0)).unwrap_or(0);
    let (start, end) = (json!({"line": line, "character": 0}), json!({"line": line, "character": 9}));
    let (document, range) = (json!({"uri": uri, "version": 2}), json!({"start": start, "end": end}));
    let context = json!({"includeDeclaration": true});
    let at = |position| json!({"textDocument": document, "position": position, "range": range, "context": context});
    let edit = json!({"textDocument": document, "contentChanges": [{"range": range, "text": "é("}]});
    let capabilities = json!({"general": {"positionEncodings": ["utf-8"]}});
    let messages = [
        json!({"id": 1, "method": "initialize", "params": {"capabilities": capabilities}}),
        json!({"method": "textDocument/didOpen", "params": open(uri, program)}),
        json!({"method": "textDocument/didOpen", "params": open(spec_uri, spec)}),
        json!({"id": 2, "method": "textDocument/hover", "params": at(&start)}),
        json!({"id": 3, "method": "textDocument/hover", "params": at(&end)}),
        json!({"id": 4, "method": "textDocument/definition", "params": at(&end)}),
        json!({"id": 5, "method": "textDocument/references", "params": at(&start)}),
        json!({"method": "textDocument/didChange", "params": edit}),
        json!({"id": 6, "method": "textDocument/documentSymbol", "params": {"textDocument": {"uri": spec_uri}}}),
        json!({"id": 7, "method": "workspace/symbol", "params": {"query": "a"}}),
        json!({"method": "$/cancelRequest", "params": {"id": 7}}),
        json!({"method": "textDocument/didClose", "params": at(&start)}),
        // A search for repairs checks many programs, so it gets a tiny one.
        json!({"method": "textDocument/didOpen", "params": open(uri, &("\n".repeat(line) + "p(X) :- q(Y)."))}),
        json!({"id": 8, "method": "textDocument/codeAction", "params": at(&start)}),
        json!({"id": 9, "method": "shutdown"}),
    ];
    messages.map(|message| format!("{message}\n")).concat()
        + "Content-Length: 18\r\n\r\n {\"method\":\"exit\"}"
}

impl Target {
    pub const ALL: [Self; 7] =
        [Self::Reader, Self::Spec, Self::Session, Self::Analysis, Self::Settings, Self::Events, Self::Server];

    pub fn name(self) -> &'static str {
        match self {
            Self::Reader => "reader",
            Self::Spec => "spec",
            Self::Session => "session",
            Self::Analysis => "analysis",
            Self::Settings => "settings",
            Self::Events => "events",
            Self::Server => "server",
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
            Self::Settings => settings_in_the_manual(),
            Self::Events => (examples(&["src/run/tests/events"], |name| name.ends_with(".txt")).iter())
                .flat_map(|(_, events)| (0..4).map(move |choices| format!("{choices}\n{events}")))
                .collect(),
            Self::Server => programs_with_specs().iter().map(|(text, spec)| editing(text, spec)).collect(),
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
            Self::Settings => load_with_settings(&text()),
            Self::Events => diagnose_events(&String::from_utf8_lossy(input)),
            Self::Server => serve(input),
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

fn load_with_settings(text: &str) {
    let program = ":- use_module(lib(a)).\n:- ensure_loaded(b).\np :- a, b.\n";
    // Every file that the settings name exists, so that they are not refused for that.
    let names = text.split('"').skip(1).step_by(2).filter(|name| name.ends_with(".pl"));
    let sources = names.fold(Overlay::empty(), |sources, name| sources.with(name, "a.\n"));
    let sources = sources.with("p.pl", program).with("telltale.ron", text);
    let _ = Project::open(Path::new("p.pl"), &LIBRARY, &sources, &SpecChoice::default())
        .map_err(|it| it.to_string());
}

fn diagnose_events(text: &str) {
    /// One changed digit can stand for millions of calls, which only takes long.
    const MAX_CALLS: u128 = 50_000;
    static FAULTS: LazyLock<Arc<Program>> = LazyLock::new(|| {
        open(include_str!("../../src/run/tests/faults.pl"), "").expect("it has no spec").program
    });
    let calls_in = |line: &str| match line.strip_prefix("end\t") {
        Some(fields) => fields.split('\t').nth(1)?.parse().ok(),
        // The low bits of a bare number count the calls.
        None => line.parse::<u128>().ok().map(|packed| packed % (1 << 25)),
    };
    let (choices, events) = text.split_once('\n').unwrap_or_default();
    if events.lines().filter_map(calls_in).all(|calls| calls <= MAX_CALLS) {
        let query = events.lines().find_map(|line| line.strip_prefix("call\t")?.rsplit('\t').next());
        fuzzing::diagnose_events(
            &FAULTS,
            query.unwrap_or("true").trim_matches(['[', ']']),
            events,
            choices.parse().unwrap_or(0),
        );
    }
}

fn serve(input: &[u8]) {
    let framed = |line: &[u8]| match line {
        [b'{', ..] => [format!("Content-Length: {}\r\n\r\n", line.len()).as_bytes(), line].concat(),
        _ => line.to_owned(),
    };
    fuzzing::serve(&input.split_inclusive(|byte| *byte == b'\n').flat_map(framed).collect::<Vec<_>>());
}
