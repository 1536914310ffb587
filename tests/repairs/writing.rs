//! Applying a repair to a file, and undoing it.

use std::fs;
use std::path::{Path, PathBuf};

use telltale::program::{Disk, write_atomically};
use telltale::repair::{Limits, Repair, Target, WriteError, apply, repairs};
use telltale::spec::SpecChoice;
use tempfile::TempDir;

use crate::LIBRARY;

const FAULTY: &str = "% Café\r\nsize(_, 1).\r\np(T, N) :-\r\n\tN is size(T).  % kept";
const REPAIRED: &str = "% Café\r\nsize(_, 1).\r\np(T, N) :-\r\n\tsize(T, Size),\r\n\tN is Size.  % kept";

fn saved(bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p.pl");
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn best(path: &Path) -> Repair {
    repairs(path, &LIBRARY, &Disk, &SpecChoice::default(), Target::All, Limits::default()).unwrap().remove(0)
}

#[test]
fn encoding_and_line_ends_are_kept_and_undo_restores_every_byte() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|letter| letter as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let (folder, path) = saved(encode(FAULTY));
        let applied = apply(&best(&path)).unwrap();
        assert_eq!(fs::read(&path).unwrap(), encode(REPAIRED));
        applied.undo().unwrap();
        assert_eq!(fs::read(&path).unwrap(), encode(FAULTY));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_file_that_changed_meanwhile_is_left_alone() {
    let (_folder, path) = saved(FAULTY);
    let repair = best(&path);
    let applied = apply(&repair).unwrap();
    fs::write(&path, "edited.").unwrap();
    assert!(matches!(apply(&repair), Err(WriteError::Changed(_))));
    assert!(matches!(applied.undo(), Err(WriteError::Changed(_))));
    assert_eq!(fs::read_to_string(&path).unwrap(), "edited.");
    fs::remove_file(&path).unwrap();
    assert!(matches!(apply(&repair), Err(WriteError::Unreadable(_))) && !path.exists());
}

#[test]
fn a_read_only_file_is_refused() {
    let (_folder, path) = saved(FAULTY);
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(apply(&best(&path)).unwrap_err().to_string().ends_with("p.pl: the file is read-only"));
    assert_eq!(fs::read_to_string(&path).unwrap(), FAULTY);
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = saved(FAULTY);
    let link = folder.path().join("link.pl");
    symlink("p.pl", &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o751)).unwrap();
    apply(&best(&link)).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&path).unwrap(), REPAIRED);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o751);
}

#[test]
fn an_atomic_write_creates_a_file_and_refuses_a_folder() {
    let (folder, ordinary) = saved("");
    let path = folder.path().join("new.txt");
    write_atomically(&path, b"new").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert_eq!(fs::metadata(&path).unwrap().permissions(), fs::metadata(ordinary).unwrap().permissions());
    assert!(write_atomically(folder.path(), b"new").is_err());
}
