//! Starts the command, and reads its report as exact numbers.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use boxwise::interval::Decimal;
use serde_json::Value;

pub const SQUARE_ROOTS: &str = "Variables x in [-2, 2]; Constraints x^2 = 2;";
pub const ROBOT: &str = "examples/models/roots/robot.mbx";

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The command, to be run from the project's folder, with all three streams piped.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_boxwise"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(arguments: &[&str], input: &str) -> Outcome {
    finish(&mut command(arguments), input)
}

pub fn finish(command: &mut Command, input: &str) -> Outcome {
    let mut child = command.spawn().unwrap();
    // A command that refuses its flags exits without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

impl Outcome {
    /// The JSON report of a run that must have ended with this exit code.
    #[track_caller]
    pub fn report(&self, code: i32) -> Value {
        assert_eq!(self.code, Some(code), "{self:?}");
        serde_json::from_str(&self.stdout).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert_eq!((self.code, self.stdout.as_str()), (Some(2), ""), "{self:?}");
        assert!(self.stderr.contains(cause), "no {cause:?} in {:?}", self.stderr);
    }
}

/// An empty folder of this test's own.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Whether a side `[lo, hi]` of a box holds the number, all read exactly.
pub fn holds(side: &Value, number: &str) -> bool {
    let exact = |text: &str| text.parse::<Decimal>().unwrap();
    let [lo, hi] = [0, 1].map(|end| side[end].as_str().unwrap());
    (lo == "-inf" || exact(lo) <= exact(number)) && (hi == "inf" || exact(number) <= exact(hi))
}
