//! Odd corners of the syntax, each with the term that it stands for.

use super::*;

/// The term without operators or list notation.
fn plain(term: &Term) -> String {
    let args = || term.args().iter().map(plain).collect::<Vec<_>>().join(",");
    match &term.kind {
        TermKind::Var(id) => format!("_{}", id.0),
        TermKind::Const(constant) => constant.to_string(),
        TermKind::Compound(name, _) if *name == Symbol::cons() => format!("cons({})", args()),
        TermKind::Compound(name, _) => format!("{}({})", Constant::Atom(*name), args()),
        TermKind::Opaque(opaque, _) => format!("{opaque:?}({})", args()),
    }
}

/// Each line is a text, ` ~> `, and its plain term or `error`.
fn check(syntax: &Syntax, table: &str) {
    for (text, expected) in table.trim().lines().map(|line| line.trim().split_once(" ~> ").unwrap()) {
        let found = read_term(text, syntax).map_or("error".into(), |read| plain(&read.term));
        assert_eq!(found, expected, "{:?}: {text}", syntax.dialect);
    }
}

#[test]
fn all_dialects() {
    let table = r"
        a :- b, c ; d -> e ~> :-(a,;(','(b,c),->(d,e)))
        1 - 2 - 3 ~> -(-(1,2),3)
        a ^ b ^ c ~> ^(a,^(b,c))
        a = b = c ~> error
        a = \+ b ~> error
        :- :- a ~> error
        2 ** - a ~> error
        2 ** -1 ~> **(2,-1)
        a -1 ~> -(a,1)
        -(1) ~> -(1)
        - (1) ~> -(1)
        +1 ~> +(1)
        -1^2 ~> ^(-1,2)
        - - a ~> -(-(a))
        -(a) + b ~> +(-(a),b)
        \+ (a,b) ~> \+(','(a,b))
        \+(a,b) ~> \+(a,b)
        a=(b) ~> =(a,b)
        - = a ~> =(-,a)
        * = * ~> =(*,*)
        \+ , a ~> ','(\+,a)
        [- | -] ~> cons(-,-)
        f(;, :-, (:-)) ~> f(;,:-,:-)
        f(|) ~> error
        f(a,) ~> error
        () ~> error
        [a|b,c] ~> error
        [ ] ~> []
        {a,b} ~> {}(','(a,b))
        {}(a) ~> {}(a)
        f(X,_,Y,X,_) ~> f(_0,_1,_2,_0,_3)
        X(a) ~> error
        f(0'a,0''',0' ,0'\n,0'%,0'é) ~> f(97,39,32,10,37,233)
        f(0xfF,0o17,0b101,36'z,007) ~> f(255,15,5,35,7)
        f(1.5e3,1.0E-2,-0.0) ~> f(1500.0,0.01,-0.0)
        1.0e ~> error
        1.0e400 ~> error
        f(9223372036854775808,-9223372036854775808) ~> f(9223372036854775808,-9223372036854775808)
        0x10000000000000000 ~> 18446744073709551616
        'it''s' ~> 'it\'s'
        'a\x41\\101\b' ~> aAAb
        '\0\\e' ~> '\x0\\x1b\'
        '\q' ~> error
        '\x110000\' ~> error
        a /* b */ + /***/ c % d ~> +(a,c)
        X =.. L. ~> =..(_0,_1)
        f(été,Été,中文,→) ~> f(été,_0,中文,→)
        p(X=<?>,<?>-<?>,[<?>|<?>]):- \+<?>. ~> :-(p(=(_0,<?>),-(<?>,<?>),cons(<?>,<?>)),\+(<?>))
    ";
    for dialect in [Dialect::Swi, Dialect::Sicstus, Dialect::Gnu, Dialect::Iso] {
        check(&Syntax::new(dialect), table);
    }
    assert_eq!(read("-9223372036854775808", &swi()).term.as_int(), Some(i64::MIN));
}

#[test]
fn swi_prolog() {
    let table = r#"
        - 1 ~> -(1)
        (a|b) ~> '|'(a,b)
        f(a:-b,c) ~> f(:-(a,b),c)
        f(dynamic a,b) ~> f(dynamic(a),b)
        dynamic mod/2, b ~> dynamic(','(/(mod,2),b))
        [dynamic/1] ~> cons(/(dynamic,1),[])
        'dynamic' a ~> error
        $a + b ~> +($(a),b)
        f('[]',[],'.'(a,b),[](a),g()) ~> f('[]',[],'.'(a,b),'[]'(a),g())
        f("a\u00e9\s",`ab`,"") ~> f("aé ",cons(97,cons(98,[])),"")
        'a\c   b' ~> ab
        f(1 000 000,1_000,1_ 000,0xff_ff,0'') ~> f(1000000,1000,1000,65535,39)
        f(1e10,1.0Inf,-1.0Inf,1.5NaN) ~> f(10000000000.0,1.0Inf,-1.0Inf,1.5NaN)
        f(2r4,4r2,-1r3,0r5) ~> f(1r2,2,-1r3,0)
        1r0 ~> error
        f(0b10 01,0xf div 2,١٢,١r٢,१.५) ~> f(9,div(15,2),12,1r2,1.5)
        /* /* a */ b */ c ~> c
        _{a:1,2:X,'k k':b:-c} ~> Dict(_0,a,1,2,_1,'k k',:-(b,c))
        point{} ~> Dict(point)
        point{x} ~> error
        X = D.a.put(1) ~> =(_0,DictCall(DictCall(_1,a),put(1)))
        a-->{b},\+{c} ~> -->(a,','({}(b),\+({}(c))))
        {|html(X)||<b>'.|} ~> QuasiQuotation(html(_0),"<b>'.")
    "#;
    check(&swi(), table);
}

#[test]
fn other_dialects() {
    let standard = r#"
        - 1 ~> -1
        '-' a ~> -(a)
        (a|b) ~> '|'(a,b)
        f('[]','.'(a,b),"a") ~> f([],cons(a,b),cons(97,[]))
        f(a:-b) ~> error
        f() ~> error
        1e10 ~> error
        1 000 ~> error
        a{b:1} ~> error
        /* /* a */ b ~> b
    "#;
    check(&Syntax::new(Dialect::Iso), standard);
    check(&Syntax::new(Dialect::Gnu), standard);
    check(&Syntax::new(Dialect::Gnu), r"X #= 1 #<=> `\n` ~> #<=>(#=(_0,1),'\\n')");
    check(&Syntax::new(Dialect::Sicstus), "block p(-) do a | b ~> block(do(p(-),;(a,b)))");
}

#[test]
fn declared_operators() {
    let goals =
        "op(200,xf,!), op(100,yf,[[],{}]), op(300,xf,m:(%\n@)), op(300,xfx,user:[@,'a b']), op(0,xfx,is)";
    let table = "
        3! + 1 ~> +(!(3),1)
        3! ! ~> error
        f(a@, a@b, a@ = b) ~> f(@(a),@(a,b),=(@(a),b))
        x 'a b' y ~> 'a b'(x,y)
        a[1][] ~> '[]'([],'[]'(cons(1,[]),a))
        f(x) {y} ~> {}({}(y),f(x))
        X is 1 ~> error
    ";
    check(&with_operators(Dialect::Swi, goals), table);
    for malformed in ["op(1201,fx,a)", "op(1,yfy,a)", "op(1,fx,[a|_])", "op(1,fx,[a,1])", "op(P,fx,a)", "op"]
    {
        assert_eq!(Operator::declared_by(&read(malformed, &swi()).term), [], "{malformed}");
    }
}

#[test]
fn flags() {
    for (flag, value, line) in [
        ("double_quotes", "chars", r#""ab" ~> cons(a,cons(b,[]))"#),
        ("double_quotes", "atom", r#""ab" ~> ab"#),
        ("double_quotes", "nonsense", r#""ab" ~> "ab""#),
        ("back_quotes", "string", r#"`ab` ~> "ab""#),
        ("character_escapes", "false", r"f('\',0'\) ~> f(\,92)"),
        ("var_prefix", "true", "f(X,_x) ~> f('X',_0)"),
        ("rational_syntax", "natural", "2/6 ~> 1r3"),
        ("allow_variable_name_as_functor", "true", "F(X) ~> 'F'(_0)"),
        ("allow_dot_in_atom", "true", "a.b. ~> 'a.b'"),
    ] {
        let mut syntax = swi();
        syntax.set_flag(flag, &Term::atom(value, Span::default()));
        check(&syntax, line);
    }
}

#[test]
fn spans() {
    let text = " ((a) + f([(b), -1], \"s\")) . ";
    let read = read(text, &swi());
    let pieces: Vec<_> = read.term.subterms().map(|term| &text[term.span.range()]).collect();
    let call = "f([(b), -1], \"s\")";
    assert_eq!(pieces, [&format!("(a) + {call}"), "a", call, "[(b), -1]", "b", "-1]", "-1", "", "\"s\""]);
    assert_eq!(&text[read.span.range()], text.trim());
    let nil = read.term.subterms().find(|term| term.is_nil()).unwrap();
    assert_eq!(Some(nil.span.start as usize), text.find(']'));
}

#[test]
fn a_file_from_its_first_line_to_end_of_file() {
    let text = "#!/bin/swipl\r\na('x\\\r\ny\r\nz').% one\rb. /* two */ end_of_file.\n'junk";
    let mut reader = Reader::new(text);
    let terms: Vec<_> =
        std::iter::from_fn(|| reader.next_term(&swi())).map(|r| plain(&r.unwrap().term)).collect();
    assert_eq!(terms, [r"a('xy\nz')", "b"]);
    let comments: Vec<_> = reader.comments().iter().map(|span| &text[span.range()]).collect();
    assert_eq!(comments, ["#!/bin/swipl", "% one", "/* two */"]);
    assert!(reader.next_term(&swi()).is_none());
}

#[test]
fn token_classes() {
    let text = "p(X) :- 'q', \"s\" % c\n 1.5 \x07 'open.";
    let tokens = classify(text, Dialect::Swi).into_iter();
    let found: Vec<_> = tokens.map(|(span, class)| format!("{class:?} {}", &text[span.range()])).collect();
    let expected = "Atom p|Punctuation (|Variable X|Punctuation )|Symbolic :-|QuotedAtom 'q'|Punctuation ,|\
                    Text \"s\"|Comment % c|Number 1.5|Invalid \x07|Invalid 'open|End .";
    assert_eq!(found.join("|"), expected);
}
