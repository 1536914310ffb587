//! The call tree in an export.

use super::running::with_runner;
use super::*;
use crate::run::tests::FAULTS;

/// The call tree in the Markdown, and the picture.
fn exported(keys: &str) -> (String, String) {
    let folder = Folder::with(FAULTS, "");
    with_runner(folder.open()).0.play(keys).play("m").shows("Wrote");
    let markdown = folder.read("prog.diagnosis.md");
    let tree =
        markdown.split("## The call tree\n\n```text\n").nth(1).and_then(|rest| rest.split("```").next());
    (tree.unwrap().to_owned(), folder.read("prog.diagnosis.svg"))
}

#[test]
fn the_tree_has_the_answers_the_judgements_and_the_fault() {
    let (tree, picture) = exported(":isort([3,1,2], L)\nffa");
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("call_tree", tree);
    });
    for text in [">insert(3, [], Zs)<", ">✓ right<", ">✗ wrong<", "the fault is here", "insert/3, line 5"]
    {
        assert!(picture.contains(text), "{text}\n{picture}");
    }
}

#[test]
fn a_large_tree_is_folded_and_every_call_is_counted() {
    let (tree, picture) = exported(":reaches(a, c)\n");
    let folded = |line: &str| line.split_once("… ")?.1.split(' ').next()?.parse::<usize>().ok();
    assert!(tree.lines().count() < 50, "{tree}");
    assert_eq!(tree.lines().map(|line| folded(line).unwrap_or(1)).sum::<usize>(), 599, "{tree}");
    assert!(picture.matches("<rect").count() < 20 && picture.contains("calls not shown"), "{picture}");
}

#[test]
fn text_in_the_picture_stays_text() {
    use crate::run::{Evidence, StoredRun};
    let goal = "[p('</text><script>&\\e\u{ffff}')]";
    let events = format!("call\t0\t0\t0\tdeep\t[]\t1\tp\t{goal}\nexhausted\t0\nend\tdone\t0\t0\t\"\"\n");
    let run = StoredRun { events, output: String::new() }.replay("p('<b>\x1b')").unwrap();
    let folder = Folder::with("p(a).\n", "");
    let setup = Setup { program: folder.path("prog.pl"), ..Setup::default() };
    let session =
        crate::session::Session::start(setup, &crate::spec::Library::embedded(Default::default())).unwrap();
    let outline = run.outline(session.program(), &Evidence::default(), None);
    let picture = crate::report::picture(&outline, &Default::default());
    assert!(
        picture.contains("&lt;/text&gt;&lt;script&gt;&amp;") && picture.contains("&lt;b&gt;"),
        "{picture}"
    );
    assert!(!picture.contains(['\x1b', '\u{ffff}']) && !crate::report::call_tree(&outline).contains('\x1b'));
}
