use std::fs;

use super::*;
use crate::syntax::MAX_FILE_BYTES;

#[test]
fn the_disk_refuses_what_is_no_source_file() {
    let folder = tempfile::tempdir().unwrap();
    let huge = folder.path().join("huge.pl");
    fs::File::create(&huge).unwrap().set_len(MAX_FILE_BYTES as u64 + 1).unwrap();
    assert!(matches!(Disk.read(&huge).unwrap_err().failure, ReadFailure::TooLarge));
    assert!(matches!(Disk.read(folder.path()).unwrap_err().failure, ReadFailure::Folder));
    let missing = Disk.read(Path::new("absent.pl")).unwrap_err();
    assert!(missing.is_missing());
    assert_eq!(missing.to_string(), "cannot read absent.pl: there is no such file");
}

#[test]
fn an_overlay_hides_a_file_by_any_of_its_names() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.pl"), b":- [b].\np('caf\xe9').").unwrap();
    fs::write(folder.path().join("b.pl"), "old.").unwrap();
    let sources = Overlay::new(&Disk).with(folder.path().join("./b.pl"), "new.");
    let program =
        Loader::new(Dialect::Iso, &sources, &NoLibraries).load(&folder.path().join("a.pl")).unwrap();
    assert_eq!(names(&program), ["new/0", "p/1"]);
    assert_eq!(problems(&program), [(ProblemKind::Remark, "é")]);
}

#[cfg(unix)]
#[test]
fn links_hidden_folders_and_sockets_do_not_trap_the_walk() {
    use std::os::unix::fs::symlink;
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path(".git")).unwrap();
    fs::write(path(".git/hidden.pl"), "").unwrap();
    fs::write(path("a.pl"), ":- include(again/a).\n:- [knot].").unwrap();
    symlink(".", path("again")).unwrap();
    symlink("knot.pl", path("knot.pl")).unwrap();
    let _socket = std::os::unix::net::UnixListener::bind(path("socket.pl")).unwrap();
    assert!(matches!(Disk.read(&path("socket.pl")).unwrap_err().failure, ReadFailure::Special));

    let loader = Loader::new(Dialect::Iso, &Disk, &NoLibraries);
    let results = load_all(&loader, &[folder.path().to_owned()], |program| program.problems.len(), |_, _| {});
    assert_eq!(results.into_iter().map(Result::unwrap).collect::<Vec<_>>(), [2]);
}
