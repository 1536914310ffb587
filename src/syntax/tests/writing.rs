//! Terms are written as people write them, and read back the same.

use fastrand::Rng;

use super::*;

#[test]
fn style() {
    let syntax = with_operators(Dialect::Swi, "op(1130, xfy, --->)");
    for text in [
        "safe(<?>, [<?>|T], <?>) :- <?>, safe(T, <?>, <?>)",
        "f(a, B, _, [K-V, 'A b'], \"s\", {a, b}, g())",
        "X is (Y+1)*2 mod Z, A = B, \\+ (a, b), \\+ c",
        "t ---> a ; b",
        "p(x) => q -> m:r",
        ":- dynamic p/1",
        "f(-, (-)/2, -a, -1, -(1), -(a+b), 1- -1, X + <?>, (a :- b))",
        "X = point{x: 1, y: Y}.put(a).x",
        "f(1.0e100, 1.5e-7, '\\x1b\\[0m\\x202e\\', '')",
    ] {
        let read = read(text, &syntax);
        assert_eq!(Writer::new(&syntax.operators).with_var_names(&read.var_names).write(&read.term), text);
    }
    assert_eq!(Writer::new(&syntax.operators).write_at(&read("X, Y", &syntax).term, 999), "(_G0, _G1)");
    assert_eq!(format!("{} {}", Functor::new("=", 2), Functor::new("a b", 0)), "=/2 'a b'/0");
}

const NAMES: &[&str] = &[
    "a", "f", "-", "+", "\\", "\\+", "=", ":-", ",", ";", "^", "**", "*", "mod", "dynamic", "{}", "!", "@",
    "$", "~", "++", "o p", "", "A", "é", "→", "/*", "<?>", "<?>>", "\n'\\", "e", "r", "..",
];

fn random_term(random: &mut Rng, depth: u32, dialect: Dialect) -> Term {
    let span = Span::default();
    let name = Symbol::new(random.choice(NAMES).unwrap());
    let is_swi = dialect == Dialect::Swi;
    let choice = if depth == 0 { random.u8(..7) } else { random.u8(..24) };
    let leaf = match choice {
        0 => return Term::var(VarId(0), span),
        1 => Some(Constant::Int(random.i64(-2..3))),
        2 => Some(Constant::Float(((random.f64() - 0.5) * 10f64.powi(random.i32(-30..30))).to_bits())),
        3 => Some(Constant::Nil),
        4 if is_swi => Some(Constant::Str(name)),
        4..7 => Some(Constant::Atom(name)),
        _ => None,
    };
    let mut args = |count| (0..count).map(|_| random_term(random, depth - 1, dialect)).collect::<Vec<_>>();
    let opaque = |opaque, args| Term { kind: TermKind::Opaque(opaque, Terms::from_iter(args)), span };
    match (leaf, choice) {
        (Some(constant), _) => Term::constant(constant, span),
        (_, 7) => Term::compound(Symbol::cons(), args(2), span),
        (_, 8) if is_swi => opaque(Opaque::DictCall, args(2)),
        (_, 9) if is_swi => {
            opaque(Opaque::Dict, [vec![Term::var(VarId(0), span), Term::atom("k", span)], args(1)].concat())
        }
        (_, 10) => Term::compound(name, args(3), span),
        (_, ..17) => Term::compound(name, args(1), span),
        _ => Term::compound(name, args(2), span),
    }
}

#[test]
fn a_written_term_reads_back_the_same() {
    let declared = "op(200,xf,!), op(200,yfx,@), op(500,fy,~), op(500,yf,++), op(700,xfx,'o p'), \
                    op(9,fx,e), op(400,xf,r), op(400,xfy,r), op(500,xfy,..)";
    let mut random = Rng::with_seed(2);
    for dialect in [Dialect::Swi, Dialect::Sicstus, Dialect::Gnu, Dialect::Iso] {
        let syntax = with_operators(dialect, declared);
        for _ in 0..10_000 {
            let term = random_term(&mut random, 4, dialect);
            let text = Writer::new(&syntax.operators).write(&term);
            assert!(read(&text, &syntax).term.same_as(&term), "{dialect:?}: {text}");
        }
    }
}
