use super::*;

const UTIL: (&str, &str) =
    ("lib/util.pl", ":- module(util, [a/0, b//0, absent/0, op(700, xfx, ~>)]).\na.\nb --> [].\nprivate.");

#[test]
fn import_lists_choose_and_rename() {
    for (imports, expected) in [
        ("", ["util:a/0", "util:b/2", "nothing"]),
        (", [a/0]", ["util:a/0", "nothing", "nothing"]),
        (", [a/0 as c, b//0]", ["nothing", "util:b/2", "util:a/0"]),
        (", except([b//0])", ["util:a/0", "nothing", "nothing"]),
        (", except([a/0 as c])", ["nothing", "util:b/2", "util:a/0"]),
        (", []", ["nothing"; 3]),
    ] {
        let program = load_files(&[("main.pl", &format!(":- use_module(lib/util{imports}).")), UTIL]);
        assert_eq!(
            [("a", 0), ("b", 2), ("c", 0)].map(|(name, arity)| callee(&program, name, arity)),
            expected
        );
        assert_eq!([callee(&program, "private", 0), callee(&program, "absent", 0)], ["nothing"; 2]);
        assert_eq!(names(&program), ["a/0", "b/2", "private/0"]);
        assert_eq!(traits(&program, "a/0"), Traits::EXPORTED);
    }
}

#[test]
fn operators_come_with_the_import_that_asks_for_them() {
    for (imports, faults) in
        [("", 0), (", [a/0]", 1), (", [op(_, _, ~>)]", 0), (", except([op(_, _, _)])", 1)]
    {
        let program =
            load_files(&[("main.pl", &format!(":- use_module(lib/util{imports}).\np(a ~> b).")), UTIL]);
        assert_eq!(program.problems.len(), faults, "{imports}");
    }
}

#[test]
fn only_swi_keeps_operators_in_their_module() {
    let files =
        [("a.pl", ":- use_module(b).\np(a ~> b)."), ("b.pl", ":- module(b, []).\n:- op(700, xfx, ~>).")];
    assert_eq!(load_as(Dialect::Swi, &files).problems.len(), 1);
    assert_eq!(load_as(Dialect::Sicstus, &files).problems.len(), 0);
}

#[test]
fn reexports_pass_predicates_and_operators_on() {
    let api = ":- module(api, []).\n:- reexport(util, [a/0 as c]).\n:- reexport(library(clpfd)).\n:- export(d/0).\nd.";
    let program =
        load_files(&[("main.pl", ":- autoload(lib/api).\np(X) :- X #= 1."), ("lib/api.pl", api), UTIL]);
    assert_eq!(problems(&program), []);
    assert_eq!([callee(&program, "c", 0), callee(&program, "d", 0)], ["util:a/0", "api:d/0"]);
    assert_eq!(callee(&program, "label", 1), "library(clpfd):label/1");
}

#[test]
fn a_definition_overrides_an_import_and_names_tell_them_apart() {
    let program = load_files(&[("main.pl", ":- use_module(lib/util).\na.\n'x y'.\n\\/(_, _)."), UTIL]);
    assert_eq!(callee(&program, "a", 0), "user:a/0");
    assert_eq!(names(&program), ["util:a/0", "b/2", "private/0", "a/0", "'x y'/0", "\\//2"]);
    for id in program.predicate_ids() {
        assert_eq!(program.find_predicate(&program.name_of(id)), Some(id));
    }
    assert_eq!(program.find_predicate("util:b//0"), Some(PredId(1)));
    assert_eq!(["a", "a/1", "m:a/0", "/"].map(|text| program.find_predicate(text)), [None; 4]);
}

#[test]
fn modules_may_import_each_other() {
    let program = load_files(&[
        ("a.pl", ":- module(a, [p/0]).\n:- reexport(b).\np :- q."),
        ("b.pl", ":- module(b, [q/0]).\n:- reexport(a).\nq :- p."),
    ]);
    assert_eq!((program.files.len(), callee(&program, "q", 0)), (2, "b:q/0".to_owned()));
    assert_eq!(
        program.resolve(program.files[1].module, Functor::new("p", 0)),
        Some(Target::Defined(PredId(1)))
    );
}

#[test]
fn a_plain_file_goes_to_the_module_that_loads_it_once() {
    for directive in
        ["consult(b)", "[b, b]", "ensure_loaded('b.pl')", "load_files([b], [])", "include(\"b\")"]
    {
        let root = format!(":- module(m, []).\n:- {directive}.");
        let program = load_files(&[("./src/a.pl", &root), ("src/b.pl", ":- ['../src/a'].\np.")]);
        assert_eq!((callee(&program, "p", 0), program.clauses.len()), ("m:p/0".to_owned(), 1), "{directive}");
        let paths: Vec<_> = program.files.iter().map(|file| file.path.to_str().unwrap()).collect();
        assert_eq!(paths, ["./src/a.pl", "src/b.pl"]);
    }
}

#[test]
fn a_qualifier_moves_the_head_or_the_whole_clause() {
    let program = load(":- module(m, []).\nother:p :- a.\nother:(q :- a).");
    let other = program.module_named(Symbol::new("other")).unwrap();
    assert_eq!([program.clauses[0].module, program.clauses[1].module], [program.root_module(), other]);
    assert!(program.predicates.iter().all(|it| it.module == other && it.traits.contains(Traits::OPEN)));
}

#[test]
fn asserting_an_import_changes_it_where_it_is_defined() {
    let program = load_files(&[("main.pl", "p :- assertz(a).\n:- use_module(lib/util)."), UTIL]);
    assert_eq!(callee(&program, "a", 0), "util:a/0");
    assert!(traits(&program, "a/0").contains(Traits::DYNAMIC));
}

#[test]
fn an_export_may_be_defined_out_of_view() {
    let foreign = ":- module(b, [p/0]).\n:- use_foreign_library(b).";
    let program = load_files(&[("a.pl", ":- use_module(b)."), ("b.pl", foreign)]);
    assert_eq!((callee(&program, "p", 0), is_doubted(&program)), ("expanded".to_owned(), false));
}

#[test]
fn missing_files_and_include_cycles_are_faults() {
    let program = load_files(&[("a.pl", ":- [absent].\n:- include(b)."), ("b.pl", ":- include(a).\np.")]);
    assert_eq!(problems(&program), [(ProblemKind::MissingFile, "absent"), (ProblemKind::MissingFile, "a")]);
    assert!(is_doubted(&program) && program.clauses.len() == 1);
}

#[test]
fn includes_that_multiply_meet_a_limit() {
    let part = |sources: Overlay<'static>, n| {
        sources.with(format!("f{n}.pl"), format!(":- include(f{0}), include(f{0}).", n + 1))
    };
    let sources = (0..40).fold(Overlay::empty(), part).with("f40.pl", "");
    let error = Loader::new(Dialect::Swi, &sources, &NoLibraries).load(Path::new("f0.pl")).unwrap_err();
    assert!(
        error.to_string().ends_with(".pl:1:1: the program loads more than the limit of 100000 files"),
        "{error}"
    );
}

#[test]
fn aliases_and_packs_lead_to_the_users_files() {
    let aliased = "user:file_search_path(app, lib).\n:- use_module(app(util)).";
    assert_eq!(callee(&load_files(&[("main.pl", aliased), UTIL]), "a", 0), "util:a/0");
    let pack = [("pack/test/t.pl", ":- use_module(library(util))."), ("pack/prolog/util.pl", UTIL.1)];
    assert_eq!(callee(&load_files(&pack), "a", 0), "util:a/0");
}

#[test]
fn a_library_has_one_name() {
    let program = load(":- use_module(library(clp/clpfd), [label/1 as search]), use_module(library(clpfd)).");
    assert_eq!(program.libraries, [Symbol::new("clpfd")]);
    assert_eq!(callee(&program, "search", 1), "library(clpfd):label/1");
    assert!(!is_doubted(&program) && is_doubted(&load(":- use_module(library(lists)).")));
}

#[test]
fn an_unknown_library_is_mentioned_once_and_may_have_operators() {
    let program =
        load(":- use_module(library(x)).\n:- use_module(library(x)).\np :- a <~ b.\nq :- f(1) g(2).");
    let kinds: Vec<_> = program.problems.iter().map(|problem| problem.kind).collect();
    assert_eq!(kinds, [ProblemKind::Remark, ProblemKind::Remark, ProblemKind::Syntax]);
    assert!(is_doubted(&program));
}

#[test]
fn an_installed_library_adds_to_its_spec() {
    let program = load_files(&[
        ("main.pl", ":- use_module(library(lists)).\np(a ~> b)."),
        (
            "/usr/lib/swipl/library/lists.pl",
            ":- encoding(utf8).\n:- module(lists, [last/2]).\n:- reexport(library(more)).",
        ),
        (
            "/usr/lib/swipl/library/clp/more.pl",
            ":- module(more, [extra/0, op(700, xfx, ~>)]).\n:- reexport('../lists').",
        ),
    ]);
    assert_eq!((problems(&program), is_doubted(&program)), (vec![], false));
    let callees =
        [("append", 3), ("last", 2), ("extra", 0)].map(|(name, arity)| callee(&program, name, arity));
    assert_eq!(callees, ["library(lists):append/3", "library(lists):last/2", "library(more):extra/0"]);
}

#[test]
fn an_expected_dialect_brings_its_own_libraries() {
    let program = load_files(&[
        ("main.pl", ":- expects_dialect(sicstus).\n:- use_module(library(lists))."),
        ("/usr/lib/swipl/library/lists.pl", ":- module(lists, [])."),
        ("/usr/lib/swipl/library/dialect/sicstus/lists.pl", ":- module(sicstus_lists, [nth/3])."),
    ]);
    assert_eq!(callee(&program, "nth", 3), "library(dialect/sicstus/lists):nth/3");
}

#[test]
fn autoload_is_taken_to_bring_operators() {
    let faults = |how| load(&format!(":- {how}(library(clpfd), [label/1]).\np(X) :- X #= 1.")).problems.len();
    assert_eq!(["autoload", "use_module"].map(faults), [0, 1]);
}

#[test]
fn a_long_chain_of_files_needs_no_stack() {
    let link = |sources: Overlay<'static>, n| sources.with(format!("f{n}.pl"), format!(":- [f{}].", n + 1));
    let sources = (0..5_000).fold(Overlay::empty(), link).with("f5000.pl", "p.");
    let program = Loader::new(Dialect::Swi, &sources, &NoLibraries).load(Path::new("f0.pl")).unwrap();
    assert_eq!((program.files.len(), program.clauses.len()), (5_001, 1));
}
