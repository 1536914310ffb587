//! Hover, definitions, references and symbols.

use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::{Desk, LEN, LEN_SPEC, range};

impl Desk {
    fn hover(&mut self, name: &str, needle: &str) -> String {
        self.ask("hover", name, needle)["contents"]["value"].as_str().unwrap_or("none").to_owned()
    }

    /// Each as `file:line:text`.
    fn places(&mut self, method: &str, name: &str, needle: &str) -> Vec<String> {
        let locations = self.ask(method, name, needle);
        let place = |location: &Value| {
            let name = location["uri"].as_str().unwrap().replace(&self.uri(""), "");
            let number = |end: &str, field: &str| location["range"][end][field].as_u64().unwrap() as usize;
            let (text, line) = (self.sandbox.read(&name), number("start", "line"));
            let columns = number("start", "character")..number("end", "character");
            format!("{name}:{}:{}", line + 1, &text.lines().nth(line).unwrap()[columns])
        };
        locations.as_array().unwrap().iter().map(place).collect()
    }
}

#[test]
fn hover_gives_the_inferred_and_the_specified_types() {
    let mut desk = Desk::new(Sandbox::of(LEN, LEN_SPEC));
    desk.open("p.pl");
    desk.open("p.spec.pl");
    let predicate = desk.hover("p.pl", "len(T");
    assert_eq!(desk.hover("p.spec.pl", "len"), predicate);
    let others = [desk.hover("p.pl", "M)"), desk.hover("p.pl", "N)"), desk.hover("p.spec.pl", "list")];
    insta::assert_snapshot!(format!("{predicate}\n----\n{}", others.join("\n----\n")));
    assert_eq!(desk.ask("hover", "p.pl", "en(T")["range"], range([0, 17, 20]));
    assert_eq!(desk.hover("p.pl", "ero"), "none");
}

#[test]
fn a_variable_has_the_types_from_every_way_that_its_clause_is_called() {
    let program = ":- entry main.\nmain :- show(1), show([]), atom_length(a, _).\nshow(X) :- print(X).\nlost(Y) :- show(Y).\n";
    let markdown = json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}});
    let mut desk = Desk::able(Sandbox::of(program, ""), markdown);
    desk.open("p.pl");
    insta::assert_snapshot!(desk.hover("p.pl", "X).") + "\n----\n" + &desk.hover("p.pl", "atom_length"));
    assert!(["lost", "Y"].iter().all(|name| desk.hover("p.pl", name).contains("No entry leads here")));
}

#[test]
fn references_are_found_in_every_kind_of_goal() {
    let program = "\
:- dynamic seen/1.
:- op(700, xfx, likes).
:- meta_predicate twice(1, ?).
even(0).
a(L) :- maplist(even, L), include(even, L, _).
b(L) :- findall(X, (member(X, L), \\+ even(X)), _), catch(user:even(1), even(_), true).
c(L) :- twice(even, L), maplist([X]>>even(X), L), L = even(1), even(1, 2).
d --> word, { even(2) }.
word --> [].
e(X) :- phrase((word, d), X), assertz(seen(X)), (X) likes even.
twice(_, _).
_ likes _.
";
    let mut desk = Desk::new(Sandbox::of(program, "even(+int).\n"));
    desk.open("p.pl");
    let mut expected = Vec::from([4, 5, 5, 6, 6, 7, 7, 8].map(|line| format!("p.pl:{line}:even")));
    expected.push("p.spec.pl:1:even".to_owned());
    assert_eq!(desk.places("references", "p.pl", "even(0"), expected);
    assert_eq!(desk.places("references", "p.pl", "word -->"), ["p.pl:8:word", "p.pl:9:word", "p.pl:10:word"]);
    assert_eq!(desk.places("definition", "p.pl", "seen(X"), ["p.pl:1:seen"]);
    assert_eq!(desk.places("definition", "p.pl", "likes even"), ["p.pl:12:likes"]);
    assert_eq!(desk.places("references", "p.pl", "L, _)"), ["p.pl:5:L"; 3]);
    assert_eq!(desk.ask("definition", "p.pl", "L, _)")[0]["range"], range([4, 2, 3]));
}

fn project() -> Sandbox {
    Sandbox::new()
        .with("a.pl", ":- use_module(shapes).\na(X) :- area(dot, X).\n")
        .with("b.pl", ":- use_module(shapes, [area/2]).\nb(X) :- shapes:area(dot, X).\n")
        .with("c.pl", "area(_, _).\n")
        .with("shapes.pl", ":- module(shapes, [area/2]).\narea(dot, 0).\narea(box(W), W).\nunit(1).\n")
        .with("shapes.spec.pl", "typedef shape ---> dot ; box(int).\narea(+shape, -int).\n")
}

#[test]
fn names_are_followed_across_files_and_programs() {
    let mut desk = Desk::new(project());
    desk.open("a.pl");
    assert_eq!(desk.places("definition", "a.pl", "area"), ["shapes.pl:2:area"]);
    let expected =
        ["a.pl:2", "b.pl:1", "b.pl:2", "shapes.pl:1", "shapes.pl:2", "shapes.pl:3", "shapes.spec.pl:2"];
    assert_eq!(desk.places("references", "a.pl", "area"), expected.map(|place| format!("{place}:area")));
    desk.open("shapes.spec.pl");
    assert_eq!(desk.places("definition", "shapes.spec.pl", "area"), ["shapes.pl:2:area"]);
    assert_eq!(desk.places("definition", "shapes.spec.pl", "shape,"), ["shapes.spec.pl:1:shape"]);
}

#[test]
fn symbols_are_listed_for_a_document_and_searched_in_the_workspace() {
    let nested = json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut desk = Desk::able(project(), nested);
    let found = desk.editor.result("workspace/symbol", json!({"query": "AR2"}));
    let uris = found.as_array().unwrap().iter().map(|symbol| symbol["location"]["uri"].clone());
    assert_eq!(Vec::from_iter(uris), [desk.uri("c.pl"), desk.uri("shapes.pl")]);
    let mut outline = |name| {
        desk.open(name);
        let symbols = desk.ask("documentSymbol", name, "");
        let row = |it: &Value| json!([it["name"], it["range"]["end"]["line"], it["selectionRange"]]);
        Value::from_iter(symbols.as_array().unwrap().iter().map(row))
    };
    assert_eq!(
        outline("shapes.pl"),
        json!([["area/2", 2, range([1, 0, 4])], ["unit/1", 3, range([3, 0, 4])]])
    );
    assert_eq!(
        outline("shapes.spec.pl"),
        json!([["shape/0", 0, range([0, 8, 13])], ["area/2", 1, range([1, 0, 4])]])
    );
}
