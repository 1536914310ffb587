//! Holds the specifications under `specs/` against the Prolog systems that they describe.

use std::process::{Command, Stdio};

#[test]
#[ignore = "needs swipl and gprolog"]
fn specifications_agree_with_real_runs() {
    let output = Command::new("swipl")
        .args(["-f", "none", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/library_specs/check.pl")])
        .stdin(Stdio::null())
        .output()
        .expect("swipl should be installed");
    assert!(
        output.status.success(),
        "{}{}",
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr)
    );
}
