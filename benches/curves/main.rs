//! `trace` and `curves`: their counts beside the papers', their speed, and how their cost grows.
//!
//! ```sh
//! cargo bench --bench curves            # or with `-- trace` or `-- search` for one half
//! ```

mod cost;
#[path = "../support/heap.rs"]
mod heap;
#[path = "../../examples/branch_jump/plain.rs"]
mod plain;
mod search;
mod trace;

use std::process::ExitCode;

fn main() -> cost::Result<ExitCode> {
    let is_named = |half: &str| std::env::args().any(|argument| argument == half);
    let is_met = (is_named("search") || trace::print()?) & (is_named("trace") || search::print()?);
    Ok(if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
