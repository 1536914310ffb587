//! What a syntax error blames, and where reading goes on.

use super::*;
use SyntaxErrorKind::*;

#[test]
fn each_error_names_its_cause_and_costs_one_clause() {
    let name = Symbol::new;
    for (clause, blamed, kind) in [
        ("p(a b).", "b", MissingComma),
        ("p :- q(X)\n  r(X).", "r", MissingComma),
        ("p :- nl r(X).", "r", MissingComma),
        ("p(a)\np(b).", ")", MissingFullStop),
        ("p (a).", " (", SpaceBeforeArguments),
        ("Parent(a).", "Parent", VariableAsFunctor),
        ("p(a, ).", ")", ExpectedTerm(')')),
        ("p :- q, .", ".", EarlyFullStop),
        ("p(a) :- q([a.", "[", UnclosedBracket(Bracket::Square)),
        ("p(a)).", ")", UnopenedBracket(Bracket::Round)),
        ("p([a).", ")", MismatchedBracket { open: Bracket::Square, found: Bracket::Round }),
        ("p([a|b, c]).", ",", AfterListTail),
        ("p :- X #= 1.", "#=", UnknownOperator(name("#="))),
        ("p :- X <= 1.", "<=", UnknownOperator(name("<="))),
        ("p :- X in L.", "in", UnknownOperator(name("in"))),
        (":- chr_constraint p/1.", "chr_constraint", UnknownOperator(name("chr_constraint"))),
        ("p :- 1 < X < 3.", "<", PriorityClash(name("<"))),
        ("p :- X = \\+ q.", "\\+ q", PriorityClash(name("\\+"))),
        ("p :- write('oops).", "'oops)", UnclosedQuote('\'')),
        ("p :- write('oops). % why", "'oops)", UnclosedQuote('\'')),
        ("p :- write(\"oops),\n  nl.", "\"oops),", UnclosedQuote('"')),
        ("p('say (it)\\\n', a b).", "b", MissingComma),
        ("p(it's, a).", "'s, a)", UnclosedQuote('\'')),
        ("p('c:\\my. dir').", "\\m", BadEscape),
        ("p(\x1b).", "\x1b", IllegalCharacter('\x1b')),
    ] {
        for dialect in [Dialect::Swi, Dialect::Iso] {
            let text = format!("before.\n{clause}\nafter('x', \"y\").\n");
            let terms = read_all(&text, &Syntax::new(dialect));
            let [Ok(_), Err(error), Ok(after)] = &terms[..] else { panic!("{clause}: {terms:?}") };
            assert_eq!((error.kind, &text[error.span.range()]), (kind, blamed), "{clause}");
            assert_eq!(&text[error.clause.range()], clause.trim_end_matches(" % why"));
            assert_eq!(after.term.functor(), Some(Functor::new("after", 2)));
        }
    }
}

#[test]
fn errors_at_the_end_of_the_text() {
    for (text, kind) in [
        ("p :- q", MissingFullStop),
        ("p :- ", EarlyEnd),
        ("/* p.", UnclosedComment),
        ("/* lib/*.pl */ p.", UnclosedNestedComment),
        ("p({|q||text.", UnclosedQuotation),
        ("X = 0'", ExpectedCharacter),
    ] {
        let terms = read_all(text, &swi());
        assert!(matches!(&terms[..], [Err(error)] if error.kind == kind), "{text}: {terms:?}");
    }
}

#[test]
fn read_term_wants_exactly_one() {
    assert_eq!(read_term(" ", &swi()).unwrap_err().kind, EarlyEnd);
    assert_eq!(read_term("a. b", &swi()).unwrap_err().kind, TextAfterTerm);
}

#[test]
fn random_text_is_read_to_its_end_with_spans_in_order() {
    let pieces: Vec<_> =
        "a X _ 0 1 ' \" ` \\ ( ) [ ] { } | || {| |} , . .\n - = :- : @ ! /* */ % \n \r \t é → \0 \
                          e r x 0' <?> dynamic f( _{ \\x"
            .split(' ')
            .chain([" "; 4])
            .collect();
    let syntaxes = [Dialect::Swi, Dialect::Gnu]
        .map(|dialect| with_operators(dialect, "op(200,xf,[!,@,[],{}]), op(700,xfx,@), op(200,fy,@)"));
    let mut random = fastrand::Rng::with_seed(1);
    for syntax in syntaxes.iter().cycle().take(60_000) {
        let text: String = (0..random.usize(..14)).map(|_| *random.choice(&pieces).unwrap()).collect();
        let mut reached = 0;
        for term in read_all(&text, syntax) {
            let (clause, part) = term.map_or_else(|e| (e.clause, e.span), |read| (read.span, read.term.span));
            assert!(reached <= clause.start && clause.contains(part), "{text:?}");
            assert!(text.get(part.range()).is_some(), "{text:?}");
            reached = clause.end;
        }
        let tokens = classify(&text, syntax.dialect);
        assert!(tokens.is_sorted_by(|a, b| a.0.end <= b.0.start), "{text:?}");
    }
}
