//! A real client.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox};
use crate::{LEN, LEN_SPEC};

#[test]
#[ignore = "needs neovim"]
fn neovim_shows_findings_as_it_edits_and_applies_a_repair() {
    let sandbox = Sandbox::of(LEN, LEN_SPEC).with("session.lua", include_str!("neovim.lua"));
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "--clean", "-n", "-c", "luafile session.lua", "-c", "cquit"]);
    neovim.current_dir(sandbox.path("")).env("TELLTALE", env!("CARGO_BIN_EXE_telltale"));
    for name in ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"] {
        neovim.env(name, sandbox.path(".home"));
    }
    Run::of(&mut neovim).exits(0);
    let seen: Value = serde_json::from_str(&sandbox.read("seen.json")).unwrap();
    assert_eq!(seen["error"], Value::Null, "{seen}");
    assert_eq!(seen["opened"], json!([[1, 0, "incorrect-success"]]));
    // Neovim counts bytes.
    assert_eq!(seen["typed"], json!([[2, 25, "unknown-predicate"]]));
    assert_eq!(seen["repaired"], "go(N) :- atom('é😀'), len([], N).");
    assert!(seen["hover"].as_str().unwrap().contains("success  len(list(any), int)"), "{seen}");
    assert_eq!([&seen["definition"], &seen["status"]], [&json!([1, 0]), &json!(0)]);
}
