//! What a passing test has to say, such as what it skipped.

use std::io::{Write, stderr};

/// Prints past the test harness, which hides what `println!` writes.
pub fn notice(text: &str) {
    stderr().write_all(format!("{text}\n").as_bytes()).unwrap();
}
