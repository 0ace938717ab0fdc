//! The progress bar: one line of a terminal, drawn over and over.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use boxwise::Progress;

/// A run shorter than this shows no bar.
pub const PERIOD: Duration = Duration::from_millis(200);
const BAR: usize = 20;

/// How many columns the line takes.
static DRAWN: AtomicUsize = AtomicUsize::new(0);

pub fn is_wanted() -> bool {
    io::stderr().is_terminal()
}

pub fn draw(progress: &Progress) {
    let line = line(progress);
    let width = DRAWN.fetch_max(line.len(), Ordering::Relaxed);
    write(&format!("\r{line:width$}"));
}

/// Makes room for other output.
pub fn erase() {
    let width = DRAWN.swap(0, Ordering::Relaxed);
    if width > 0 {
        // The terminal may have echoed a `^C` after the line.
        write(&format!("\r{:width$}  \r", ""));
    }
}

fn write(text: &str) {
    // A terminal that has gone away is no reason to end the search.
    let _ = io::stderr().write_all(text.as_bytes());
}

fn line(progress: &Progress) -> String {
    let (boxes, rate) = (short(progress.boxes as f64), short(progress.boxes_per_second));
    let Some(share) = progress.decided else { return format!("{boxes} steps, {rate}/s") };
    let (bar, percent) = ("#".repeat((share * BAR as f64) as usize), (share * 1e3).floor() / 10.0);
    let results = short(progress.results as f64);
    format!("[{bar:BAR$}] {percent:.1}% decided, {results} found, {boxes} boxes, {rate}/s")
}

/// In at most five characters, up to 10¹³.
fn short(count: f64) -> String {
    match count {
        ..1e4 => format!("{count:.0}"),
        ..1e7 => format!("{:.0}k", (count / 1e3).floor()),
        ..1e10 => format!("{:.0}M", (count / 1e6).floor()),
        _ => format!("{:.0}G", (count / 1e9).floor()),
    }
}
