//! The corrections that the type editor offers.

use telltale::repair::corrections;
use telltale::spec::{Layer, Layers, SpecFile};
use telltale::syntax::{Dialect, Functor, Syntax, read_term};

use crate::LIBRARY;

fn corrected(text: &str, arity: usize) -> Vec<String> {
    let (layers, syntax) = (Layers::of_library(&LIBRARY), Syntax::new(Dialect::Swi));
    let predicate = Functor::new("safe", arity);
    let is_valid = |text: &str| {
        let (signatures, typedefs) = text.split_once(". ").unwrap_or((text, ""));
        let is_own = |read: telltale::syntax::ReadTerm| {
            read.term.chain(";").all(|one| one.functor() == Some(predicate))
        };
        let entries: String = signatures.split(';').map(|one| format!("entry {one}.\n")).collect();
        let file = SpecFile::parse("answer", entries + typedefs, &syntax);
        read_term(signatures, &telltale::program::spec_syntax(&syntax)).is_ok_and(is_own)
            && file.is_ok_and(|file| layers.validate(&file, Layer::Program).is_ok())
    };
    corrections(text, predicate, &layers, &syntax, is_valid)
}

#[test]
fn common_slips_are_corrected_first() {
    let slips = [
        ("safe(lsit(int", 1, "safe(list(int))"),
        ("lsit(int", 1, "safe(list(int))"),
        ("list int", 1, "safe(list(int))"),
        ("integer", 1, "safe(int)"),
        ("[int]", 1, "safe(list(int))"),
        ("safe(lsit(int, int", 2, "safe(list(int), int)"),
        ("list int, integer", 2, "safe(list(int), int)"),
        ("safe([int])", 2, "safe(list(int), any)"),
        ("safe(list int, int)", 2, "safe(list(int), int)"),
        ("safe(list of list of int, atom)", 2, "safe(list(list(int)), atom)"),
        ("safe(list(int, int)", 2, "safe(list(int), int)"),
        ("safe(list(int)), int)", 2, "safe(list(int), int)"),
        ("safe(int list)", 1, "safe(list(int))"),
        ("safe(List<Integer>, int[])", 2, "safe(list(int), list(int))"),
        ("safe([[intger]], [])", 2, "safe(list(list(int)), list(any))"),
        ("safe([atom-int|_])", 1, "safe(list(pair(atom, int)))"),
        ("safe(list, int)", 2, "safe(list(any), int)"),
        ("safe(list(int, atom))", 1, "safe(list(int))"),
        ("safe(pair(int))", 1, "safe(pair(int, any))"),
        ("safe(int)", 3, "safe(int, any, any)"),
        ("safe(int, atom, int)", 2, "safe(int, atom)"),
        ("anyfd, list(anyfd), int", 3, "safe(anyfd, list(anyfd), int)"),
        ("(int, atom)", 2, "safe(int, atom)"),
        ("sfae(int, _)", 2, "safe(int, any)"),
        ("safe (int atom).", 2, "safe(int, atom)"),
        ("safe(+Items:list, -N:integer)", 2, "safe(list(any), int)"),
        ("safe(ints, list(a))", 2, "safe(list(int), list(A))"),
        ("safe([A], integer) ; safe(atom, nta)", 2, "safe(list(A), int) ; safe(atom, nat)"),
        (
            "safe(tre). typedef tree --> nil ; t(tree, integer, tree",
            1,
            "safe(tree). typedef tree ---> nil ; t(tree, int, tree).",
        ),
        ("safe(t) typedef t = [] ; [integer|t] ; @atm", 1, "safe(t). typedef t ---> [] ; [int|t] ; @atom."),
    ];
    let best = |text, arity| corrected(text, arity).into_iter().next();
    let wrong = slips.iter().filter(|(text, arity, meant)| best(text, *arity).as_deref() != Some(meant));
    let wrong: Vec<_> = wrong.map(|(text, arity, _)| (text, corrected(text, *arity))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_valid_or_empty_text_needs_none() {
    assert_eq!(corrected("safe(list(int))", 1), [""; 0]);
    assert_eq!(corrected(" ", 1), [""; 0]);
}

#[test]
fn whatever_is_typed_its_correction_is_valid() {
    let pieces = [
        "safe",
        "list",
        "int",
        "A",
        "(",
        ")",
        "[",
        "]",
        "|",
        ",",
        ";",
        ". ",
        " typedef ",
        "--->",
        "-",
        "@",
        "?",
        "'",
        "é",
        " ",
        ":",
    ];
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let text: String = (0..random.usize(..12)).map(|_| *random.choice(&pieces).unwrap()).collect();
        let arity = random.usize(..3);
        assert!(
            corrected(&text, arity).iter().all(|correction| corrected(correction, arity).is_empty()),
            "{text}"
        );
    }
}
