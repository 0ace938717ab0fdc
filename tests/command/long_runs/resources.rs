//! Runs with little memory.

#[cfg(target_os = "linux")]
use std::process::{Command, Stdio};

use super::*;

/// With an address space of so many MiB.
#[cfg(target_os = "linux")]
fn confined(job: &Job, mebibytes: u32, threads: &str) -> Outcome {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit -v {}; exec \"$@\"", mebibytes * 1024), "sh"]);
    shell.arg(env!("CARGO_BIN_EXE_boxwise")).args(job.with(&["--json"]));
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    crate::run::finish(shell.env("RAYON_NUM_THREADS", threads), "")
}

#[cfg(target_os = "linux")]
#[test]
fn threads_that_cannot_start_are_done_without() {
    let job = Job::new("few-threads", "solve", WAVES);
    assert_same_roots(&confined(&job, 150, "128").report(0), &job.plain());
}

#[cfg(target_os = "linux")]
#[test]
fn the_default_limit_follows_the_process() {
    let job = Job::new("endless-default", "solve", "Variables x; Constraints sin(x) = 0;");
    let outcome = confined(&job, 100, "1");
    assert_eq!(outcome.code, Some(4), "{}", outcome.stderr);
    assert!(outcome.stdout[..200].contains("\"stop\": \"max-memory\""));
}

#[test]
fn a_run_stopped_for_memory_goes_on_with_more() {
    let job = Job::new("memory", "solve", WAVES);
    let file = job.file("report.json");
    let outcome = job.run(&["--json", "--max-memory", "10K", "--output", &file]);
    assert_eq!(outcome.report(4)["stop"], "max-memory");
    assert!(outcome.stderr.contains("raise --max-memory"), "{}", outcome.stderr);
    let rest = job.run(&["--json", "--max-memory", "1.5GiB", "--resume", &file]);
    assert_same_roots(&rest.report(0), &job.plain());
    job.run(&["--max-memory", "lots"]).assert_refused("such as 500M");
}
