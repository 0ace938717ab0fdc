//! The progress bar.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::time::Duration;

use boxwise::Progress;
use indicatif::{HumanCount, ProgressBar, ProgressStyle};

/// A run shorter than this shows no bar.
pub const PERIOD: Duration = Duration::from_millis(200);
const STEPS: u64 = 1000;

static BAR: OnceLock<ProgressBar> = OnceLock::new();

pub fn is_wanted() -> bool {
    io::stderr().is_terminal()
}

pub fn draw(progress: &Progress) {
    let bar = BAR.get_or_init(|| {
        let template = if progress.decided.is_some() { "[{bar:20}] {wide_msg}" } else { "{msg}" };
        let style = ProgressStyle::with_template(template).expect("a valid template");
        ProgressBar::new(STEPS).with_style(style.progress_chars("# "))
    });
    let [results, boxes, rate] =
        [progress.results, progress.boxes, progress.boxes_per_second as u64].map(HumanCount);
    let Some(share) = progress.decided else {
        return bar.set_message(format!("{boxes} steps, {rate}/s"));
    };
    let done = (share * STEPS as f64) as u64;
    let percent = done as f64 / 10.0;
    bar.set_message(format!("{percent:.1}% decided, {results} found, {boxes} boxes, {rate}/s"));
    bar.set_position(done);
}

/// Writes other output, with the bar out of its way.
pub fn hidden<T>(write: impl FnOnce() -> T) -> T {
    match BAR.get() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

pub fn erase() {
    BAR.get().inspect(|bar| bar.finish_and_clear());
}
