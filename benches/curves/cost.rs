//! Time and memory, measured so that other work on the machine disturbs them little.

use std::error::Error;
use std::fs;
use std::time::Instant;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub fn example(name: &str) -> Result<boxwise::Model> {
    let path = format!("{}/examples/models/curves/{name}.mbx", env!("CARGO_MANIFEST_DIR"));
    Ok(fs::read_to_string(path)?.parse()?)
}

/// The CPU seconds of this thread on Linux, and elsewhere the seconds on the clock.
fn now(start: Instant) -> f64 {
    // The kernel brings its figure up to date when the thread is switched out.
    std::thread::sleep(std::time::Duration::from_micros(50));
    let text = fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    let nanoseconds = text.split_whitespace().next().and_then(|field| field.parse::<f64>().ok());
    nanoseconds.map_or_else(|| start.elapsed().as_secs_f64(), |nanoseconds| nanoseconds / 1e9)
}

/// The result of `work`, and the mean seconds of as many runs as fill a twentieth of a second.
pub fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let (start, mut runs) = (Instant::now(), 1);
    loop {
        let before = now(start);
        (1..runs).for_each(|_| drop(std::hint::black_box(work())));
        let (result, seconds) = (work(), now(start) - before);
        if seconds > 0.05 {
            return (result, seconds / f64::from(runs));
        }
        runs *= 4;
    }
}

/// The seconds of one run, and the peak heap in bytes.
pub fn measured<T>(mut work: impl FnMut() -> T) -> (T, [f64; 2]) {
    let (_, bytes) = crate::heap::peak(&mut work);
    let (result, seconds) = timed(work);
    (result, [seconds, bytes])
}
