//! The commands, through the binary.

#[path = "support/mutants.rs"]
mod mutants;
mod support;

#[path = "cli/agreement.rs"]
mod agreement;
#[path = "cli/cases.rs"]
mod cases;
#[path = "cli/check.rs"]
mod check;
#[path = "cli/diagnose.rs"]
mod diagnose;
#[path = "cli/dialects.rs"]
mod dialects;
#[path = "cli/files.rs"]
mod files;
#[path = "cli/fix.rs"]
mod fix;
#[path = "cli/infer.rs"]
mod infer;
#[path = "cli/messages.rs"]
mod messages;
#[path = "cli/projects.rs"]
mod projects;
#[path = "cli/prove.rs"]
mod prove;
#[path = "cli/sarif.rs"]
mod sarif;
#[path = "cli/slips.rs"]
mod slips;
#[path = "cli/usage.rs"]
mod usage;

/// A program with one fault, in line 2, that only its spec shows.
const LEN: &str = "len([_|T], N) :- len(T, M), succ_of(M, N).\nlen([], zero).\nsucc_of(M, N) :- N = M.\n";
const LEN_SPEC: &str = "len(list(any), any) => len(list(any), int).\n";
/// A program with one fault that needs no spec.
const TOO_EARLY: &str = "double(Y) :- Y is X * 2, X = 1.\n";

const TWICE: &str = "\
twice(N, R) :- add(N, z, A), add(N, A, R).
add(z, A, A).
add(s(N), A, R) :- add(N, s(A), R).
";
const TWICE_SPEC: &str = "\
typedef numeral ---> z ; s(numeral).
typedef even ---> z ; s(odd).
typedef odd ---> s(even).
twice(numeral, any) => twice(numeral, even).
";
