//! How the boundary and the cost of a paving of two parameters change with the resolution.
//!
//! ```sh
//! cargo bench --bench pave
//! ```

#[path = "support/heap.rs"]
mod heap;

use std::error::Error;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use boxwise::interval::F64;
use boxwise::{Model, Solver};

const FINER: f64 = 16.0;
const LEAST_GAIN: f64 = 12.0;
const MOST_COST: f64 = 25.0;

/// A name, a model whose last two variables are the parameters, and the coarser resolution.
const CASES: [(&str, &str, f64); 3] = [
    ("two-link arm", include_str!("../examples/models/regions/two-link-arm.mbx"), 0.08),
    (
        "two-link arm by angles",
        "Variables a in [-1, 2]; b in [-2.5, 2.5]; px in [-4, 4]; py in [-4, 4];
         Constraints 2*cos(a) + cos(a + b) = px; 2*sin(a) + sin(a + b) = py;",
        0.08,
    ),
    (
        "plane leaving the box",
        "Variables x in [0, 1]; p in [-1, 1]; q in [-1, 1]; Constraints x = p + q;",
        0.02,
    ),
];

/// This thread's CPU seconds where Linux tells them, and else those on the clock since `start`.
fn seconds(start: Instant) -> f64 {
    // The kernel brings the figure up to date when the thread is switched out.
    std::thread::sleep(Duration::from_millis(1));
    let text = std::fs::read_to_string("/proc/self/schedstat").unwrap_or_default();
    let nanoseconds = text.split_whitespace().next().and_then(|field| field.parse::<f64>().ok());
    nanoseconds.map_or_else(|| start.elapsed().as_secs_f64(), |count| count / 1e9)
}

/// The boundary's share, the least seconds of two runs, and the peak of the heap in bytes.
fn measure(model: &Model, width: f64) -> Result<[f64; 3], boxwise::Error> {
    let (last, solver) = (model.variables().len() - 1, Solver::<F64>::new().threads(1));
    let (mut figures, start) = ([f64::INFINITY; 3], Instant::now());
    for _ in 0..2 {
        let before = seconds(start);
        let (paving, bytes) =
            heap::peak(|| solver.pave(model, model.domain(), &[last - 1, last], width));
        let time = seconds(start) - before;
        figures = [paving?.boundary_share(), time.min(figures[1]), bytes];
    }
    Ok(figures)
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    println!(
        "| model | resolution | boundary | CPU s | MB | {FINER} times finer: boundary | time | memory |"
    );
    let mut is_met = true;
    for (name, text, width) in CASES {
        let model: Model = text.parse()?;
        let ([share, time, bytes], fine) =
            (measure(&model, width)?, measure(&model, width / FINER)?);
        let (gain, slower, larger) = (share / fine[0], fine[1] / time, fine[2] / bytes);
        let is_within = gain >= LEAST_GAIN && slower <= MOST_COST && larger <= MOST_COST;
        println!(
            "| {name} | {width} | {:.2}% | {time:.3} | {:.2} | 1/{gain:.1} | {slower:.1} | {larger:.1} |{}",
            100.0 * share,
            bytes / 1e6,
            if is_within { "" } else { " MISSED" }
        );
        is_met &= is_within;
    }
    Ok(if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
