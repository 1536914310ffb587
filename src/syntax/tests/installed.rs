//! Real code from installed packages, read in place.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::*;

fn swipl(command: &mut Command) -> String {
    let output = command.output().expect("swipl is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn swipl_home() -> PathBuf {
    swipl(Command::new("swipl").arg("--home")).trim().into()
}

fn prolog_files(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "pl")).collect()
}

fn text_of(path: &Path) -> String {
    decode(&std::fs::read(path).unwrap()).unwrap().text
}

fn obey(goal: &Term, syntax: &mut Syntax) {
    if let Some(("set_prolog_flag", [flag, value])) = goal.parts() {
        syntax.set_flag(flag.as_atom().unwrap().as_str(), value);
    }
    for operator in Operator::declared_by(goal) {
        syntax.operators.define(operator);
    }
}

/// In the format of `dump_terms.pl`.
fn dump(term: &Term, names: &[Symbol], out: &mut String) {
    let mut node = |tag: &dyn std::fmt::Display, name: &str| {
        let codes: Vec<_> = name.chars().map(|c| u32::from(c).to_string()).collect();
        write!(out, " {tag}[{}]", codes.join(",")).unwrap();
    };
    let mut args: Vec<_> = term.args().iter().collect();
    match &term.kind {
        TermKind::Var(id) => node(&"v", names[id.index()].as_str()),
        TermKind::Const(Constant::Nil) => out.push_str(" nil"),
        TermKind::Const(Constant::Atom(name)) => node(&"a", name.as_str()),
        TermKind::Const(Constant::Str(text)) => node(&"s", text.as_str()),
        TermKind::Const(Constant::Float(bits)) => write!(out, " f{}", f64::from_bits(*bits)).unwrap(),
        TermKind::Const(number) => write!(out, " n{number}").unwrap(),
        TermKind::Compound(name, _) => node(&args.len(), name.as_str()),
        TermKind::Opaque(Opaque::DictCall, _) => node(&2, "."),
        TermKind::Opaque(Opaque::QuasiQuotation, _) => return node(&"v", "quotation"),
        TermKind::Opaque(Opaque::Dict, parts) => {
            out.push_str(" dict");
            let mut entries: Vec<_> = parts[1..].chunks(2).collect();
            entries.sort_by_key(|entry| (entry[0].as_atom(), entry[0].as_int()));
            args.splice(1.., entries.into_iter().flatten());
        }
    }
    for arg in args {
        with_stack(|| dump(arg, names, out));
    }
}

/// Whether two dumps are alike but for the notation of floats.
fn same_nodes(ours: &str, theirs: &str) -> bool {
    let float = |node: &str| {
        let digits = node.strip_prefix('f')?.replace("1.0Inf", "inf").replace("1.5NaN", "NaN");
        digits.parse::<f64>().ok().map(|value| value.to_string())
    };
    let nodes =
        |dump: &str| dump.split_whitespace().map(|n| float(n).unwrap_or(n.into())).collect::<Vec<_>>();
    ours.trim_start() == theirs || nodes(ours) == nodes(theirs)
}

#[derive(Default)]
struct Comparison {
    same: usize,
    /// Places of clauses that swipl reads, and we refuse or read as another term.
    different: Vec<String>,
    refused_by_swipl: Vec<String>,
}

impl Comparison {
    fn of(folder: &Path) -> Self {
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/syntax/tests/dump_terms.pl");
        let records = swipl(Command::new("swipl").arg(script).arg("--").args(prolog_files(folder)));
        let mut comparison = Self::default();
        for file in format!("\n{records}").split("\nfile ").skip(1) {
            comparison.add_file(file.lines());
        }
        println!("{} terms are the same; swipl refuses {:#?}", comparison.same, comparison.refused_by_swipl);
        comparison
    }

    fn add_file<'r>(&mut self, mut records: impl Iterator<Item = &'r str>) {
        let path = records.next().unwrap();
        let source = SourceText::new(text_of(path.as_ref()));
        let place = |span: Span| format!("{path}:{}", source.position(span.start).line);
        let (mut reader, mut syntax) = (Reader::new(source.as_str()), swi());
        for record in records {
            let (kind, theirs) = record.split_once(' ').unwrap_or((record, ""));
            if kind == "declare" {
                obey(&read(theirs, &swi()).term, &mut syntax);
                continue;
            }
            match (kind, reader.next_term(&syntax).unwrap_or_else(|| panic!("{path} ends early"))) {
                ("error", Ok(read)) => self.refused_by_swipl.push(place(read.span)),
                ("error", Err(error)) => {
                    self.refused_by_swipl.push(format!("{}: {error}", place(error.span)))
                }
                (_, Err(error)) => self.different.push(format!("{}: {error}", place(error.span))),
                (_, Ok(read)) => {
                    let mut ours = String::new();
                    dump(&read.term, &read.var_names, &mut ours);
                    if same_nodes(&ours, theirs) {
                        self.same += 1;
                    } else {
                        self.different.push(place(read.span));
                    }
                }
            }
        }
        assert!(reader.next_term(&syntax).is_none(), "{path} goes on");
    }
}

#[test]
#[ignore = "needs swipl"]
fn the_library_of_swi_prolog_reads_as_it_does_there() {
    let comparison = Comparison::of(&swipl_home().join("library"));
    assert_eq!(comparison.different, [""; 0]);
    assert_eq!(comparison.refused_by_swipl, [""; 0]);
    assert!(comparison.same > 10_000);
}

#[test]
#[ignore = "needs swi-prolog-test"]
fn the_tests_of_swi_prolog_read_as_they_do_there() {
    let comparison = Comparison::of(&swipl_home().join("test"));
    assert_eq!(comparison.different, [""; 0]);
    assert!(comparison.same > 5_000);
}

#[test]
#[ignore = "needs gprolog-doc"]
fn the_examples_of_gnu_prolog_read() {
    let files = prolog_files("/usr/share/doc/gprolog-doc/examples".as_ref());
    assert!(files.len() > 30);
    for path in files {
        let text = text_of(&path);
        let (mut reader, mut syntax) = (Reader::new(&text), Syntax::new(Dialect::Gnu));
        while let Some(read) = reader.next_term(&syntax) {
            let read = read.unwrap_or_else(|error| panic!("{}: {error:?}", path.display()));
            if let Some((":-", [goal])) = read.term.parts() {
                obey(goal, &mut syntax);
            }
        }
    }
}
