use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::refine::CLOSE;

/// The exit code, the report and the messages.
fn solve(model: &str, flags: &str) -> (i32, Value, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_boxwise"));
    command.args(["solve", "-", "--json"]).args(flags.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A refused flag ends the command before it reads the model.
    let _ = child.stdin.take().unwrap().write_all(model.as_bytes());
    let output = child.wait_with_output().unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code().unwrap(), report, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_precision_rises_only_as_far_as_needed_and_allowed() {
    let [close, closer] = ["1e-80", "1e-200"].map(|square| CLOSE.replace("1e-40", square));
    for (model, flags, code, precision, roots) in [
        ("Variables x; Constraints x^2 = 2;", "--max-precision 1024", 0, 53, 2),
        (CLOSE, "--max-precision 53", 3, 53, 1),
        (CLOSE, "--max-precision 1024", 0, 106, 3),
        (&close, "--max-precision 1024", 0, 256, 3),
        (&closer, "--max-precision 256", 3, 256, 1),
        (&closer, "--max-precision 1024", 0, 1024, 3),
        (&closer, "--precision 256 --max-precision 1024", 0, 1024, 3),
    ] {
        let (exit, report, _) = solve(model, flags);
        let found = (exit, report["precision"].clone(), report["roots"].as_array().unwrap().len());
        assert_eq!(found, (code, precision.into(), roots), "{flags}: {model}");
    }
}

#[test]
fn an_impossible_ceiling_is_refused() {
    for (flags, cause) in [
        ("--max-precision 5000", "the most is 4096"),
        ("--precision 256 --max-precision 100", "below the starting precision"),
    ] {
        let (exit, _, messages) = solve(CLOSE, flags);
        assert!(exit == 2 && messages.contains(cause), "{messages}");
    }
}
