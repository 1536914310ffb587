use super::*;

#[test]
fn a_comment_silences_its_line_or_the_next() {
    let program = load(
        "a. % telltale: ignore\nb.\n  % telltale: ignore[one, two]\nc.\nd('% telltale: ignore').\ne. % telltale: ignored",
    );
    let silenced =
        |code| (1..=6).filter(|line| program.is_silenced(FileId(0), *line, code)).collect::<Vec<_>>();
    assert_eq!(silenced("two"), [1, 3, 4]);
    assert_eq!(silenced("three"), [1]);
}

#[test]
fn mode_lines_are_read_from_comments() {
    let program = load(
        "%!  p(+List:list(integer),\r\n%!    -N:integer) is det.\r\n%!  p(?A, @B) is semidet\n%\n%   p(not, this).\n\
         p(_, _).\n%% Some prose (really\n\n%% m:word(-W)// is nondet.\nword(_) --> [].\n\
         /** q(:Goal)\n\nq(prose).\n*/\nq(_).\n%! absent(+X).",
    );
    let lines = program.mode_lines(FileId(0));
    let texts: Vec<_> = lines.iter().map(|line| written(&program, &line.term)).collect();
    assert_eq!(texts, ["p(+(A:list(integer)),-(B:integer))", "p(?(A),@(B))", "//(word(-A))", "q(:(A))"]);
    assert_eq!(program.files[0].text.slice(lines[0].term.args()[1].span), "-N:integer");
    assert_eq!(lines[0].var_names, ["List", "N"]);
}
