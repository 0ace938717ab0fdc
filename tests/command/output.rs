//! `--output`: the whole new report, or the whole old file.

use std::fs;
use std::path::Path;

use crate::run::{Outcome, SQUARE_ROOTS, run, scratch};

fn solve_into(path: &Path) -> Outcome {
    run(&["solve", "-", "--json", "--output", path.to_str().unwrap()], SQUARE_ROOTS)
}

#[test]
fn the_saved_report_is_the_printed_one_and_no_draft_stays() {
    let folder = scratch("saved");
    let path = folder.join("report.json");
    fs::write(&path, "old").unwrap();
    let outcome = solve_into(&path);
    assert_eq!(outcome.report(0)["status"], "complete");
    assert_eq!(fs::read_to_string(path).unwrap(), outcome.stdout);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
}

#[test]
fn a_path_that_cannot_be_written_is_refused_before_the_search() {
    let folder = scratch("unwritable");
    solve_into(&folder.join("absent/report.json")).assert_refused("report.json: cannot write");
    solve_into(&folder).assert_refused("folder");
    solve_into(&folder.join("absent/")).assert_refused("folder");
}

#[test]
fn the_model_is_never_overwritten() {
    let path = scratch("model").join("model.mbx");
    fs::write(&path, SQUARE_ROOTS).unwrap();
    let name = path.to_str().unwrap();
    run(&["solve", name, "--output", name], "").assert_refused("the model itself");
    assert_eq!(fs::read_to_string(path).unwrap(), SQUARE_ROOTS);
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_of_its_file_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = scratch("link");
    let (file, link) = (folder.join("file.json"), folder.join("link.json"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&file, &link).unwrap();
    let outcome = solve_into(&link);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&file).unwrap(), outcome.stdout);
    assert_eq!(fs::metadata(file).unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn a_failed_save_keeps_the_old_file_and_still_prints_the_result() {
    use std::process::{Command, Stdio};

    let folder = scratch("full");
    let path = folder.join("report.json");
    fs::write(&path, "old").unwrap();
    // A size limit of zero fails each write to a file, as a full disk would.
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"trap '' XFSZ; ulimit -f 0; exec "$0" solve - --output "$1""#]);
    shell.arg(env!("CARGO_BIN_EXE_boxwise")).arg(&path);
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let outcome = crate::run::finish(&mut shell, SQUARE_ROOTS);
    assert_eq!(outcome.code, Some(1), "{outcome:?}");
    assert!(outcome.stdout.starts_with("Complete: 2 roots"), "{outcome:?}");
    assert!(outcome.stderr.contains("report.json: cannot write"), "{outcome:?}");
    assert_eq!(fs::read_to_string(path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_redirected_stream_is_added_to() {
    let path = scratch("stream").join("log");
    fs::write(&path, "earlier\n").unwrap();
    let mut command = crate::run::command(&["solve", "-", "--json", "--output", "/dev/stderr"]);
    command.stderr(fs::File::options().append(true).open(&path).unwrap());
    let outcome = crate::run::finish(&mut command, SQUARE_ROOTS);
    assert_eq!(outcome.report(0)["status"], "complete");
    assert_eq!(fs::read_to_string(path).unwrap(), format!("earlier\n{}", outcome.stdout));
}
