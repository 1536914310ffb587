//! Opens a file at a line in the user's editor. No shell is involved.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitStatus};

#[derive(Debug, thiserror::Error)]
pub(super) enum EditorError {
    #[error("Cannot read the editor's command `{0}`: check its quotes in VISUAL or EDITOR.")]
    Unreadable(String),
    #[error("Cannot start the editor `{0}`: {1}. Set VISUAL or EDITOR.")]
    NotStarted(String, std::io::Error),
    #[error("The editor `{0}` failed ({1}).")]
    Failed(String, ExitStatus),
}

pub(super) fn open(path: &Path, line: usize) -> Result<(), EditorError> {
    let setting = |name| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
    let setting = setting("VISUAL").or_else(|| setting("EDITOR")).unwrap_or_else(|| "vi".to_owned());
    match command(&setting, path, line)?.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(EditorError::Failed(setting, status)),
        Err(error) => Err(EditorError::NotStarted(setting, error)),
    }
}

fn command(setting: &str, path: &Path, line: usize) -> Result<Command, EditorError> {
    let words = shell_words::split(setting).unwrap_or_default();
    let (program, options) =
        words.split_first().ok_or_else(|| EditorError::Unreadable(setting.to_owned()))?;
    // With `./` in front, a name that starts with `-` or `+` is not taken for an option.
    let path = Path::new(".").join(path).into_os_string();
    let with_line = OsString::from_iter([path.clone(), format!(":{line}").into()]);
    let place = match Path::new(program).file_stem().and_then(|name| name.to_str()) {
        Some("code" | "code-insiders" | "codium") => vec!["--goto".into(), with_line],
        Some("subl" | "zed" | "hx") => vec![with_line],
        _ => vec![format!("+{line}").into(), path],
    };
    let mut command = Command::new(program);
    command.args(options).args(place);
    Ok(command)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arguments(setting: &str, path: &str) -> Vec<String> {
        let command = command(setting, Path::new(path), 7).unwrap();
        command.get_args().map(|argument| argument.to_string_lossy().into_owned()).collect()
    }

    #[test]
    fn each_editor_gets_the_line_in_its_own_way() {
        assert_eq!(arguments("vim", "/a/q.pl"), ["+7", "/a/q.pl"]);
        assert_eq!(arguments("'/opt/vs code/code' --wait", "/a/q.pl"), ["--wait", "--goto", "/a/q.pl:7"]);
    }

    #[test]
    fn a_file_name_stays_one_argument_and_is_no_option() {
        assert_eq!(arguments("vi", "-a $(b); c.pl"), ["+7", "./-a $(b); c.pl"]);
    }
}
