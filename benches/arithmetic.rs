//! `F64` beside inari, operation by operation. The ratios come first; `--bench` filters and the
//! other options of criterion apply to the timings after them.
//!
//! `RUSTFLAGS=-Ctarget-cpu=haswell cargo bench --no-default-features --features inari --bench arithmetic`

mod support;

use std::hint::black_box;
use std::time::Duration;

use boxwise::interval::{Elementary, F64, Inari, Kernels};
use criterion::Criterion;
use support::least_seconds;

const OPERANDS: usize = 512;

/// Intervals within [-5, 5] of mixed signs and widths, and divisors that are free of zero.
fn operands<I: Elementary>() -> Vec<(I, I)> {
    // Multiples of an irrational number spread evenly, and are the same in every run.
    let spread = |k: usize, step: f64| (k as f64 * step.sqrt()).fract();
    let pair = |k| {
        let (centre, radius) = (8.0 * spread(k, 2.0) - 4.0, spread(k, 3.0).powi(3));
        let size = I::from_f64s(0.5 + spread(k, 5.0), 1.5 + spread(k, 7.0));
        let divisor = if spread(k, 11.0) < 0.5 { -size } else { size };
        (I::from_f64s(centre - radius, centre + radius), divisor)
    };
    (0..OPERANDS).map(pair).collect()
}

/// One pass of an operation over all operands.
type Pass = Box<dyn FnMut()>;

fn pass<I: Elementary + Copy>(operation: impl Fn(I, I) -> I + 'static) -> Pass {
    let (operands, mut results) = (operands::<I>(), vec![I::zero(); OPERANDS]);
    Box::new(move || {
        for (result, &(x, y)) in results.iter_mut().zip(black_box(&operands)) {
            *result = operation(x, y);
        }
        black_box(&mut results);
    })
}

fn passes<I: Elementary + Copy>() -> [(&'static str, Pass); 5] {
    [
        ("add", pass::<I>(|x, y| x + y)),
        ("mul", pass::<I>(|x, y| x * y)),
        ("div", pass::<I>(|x, y| x / y)),
        ("exp", pass::<I>(|x, _| x.exp())),
        ("sin", pass::<I>(|x, _| x.sin())),
    ]
}

/// Nanoseconds per operation.
fn least_times(rivals: [Pass; 2]) -> [f64; 2] {
    let [mut ours, mut theirs] = rivals.map(|mut pass| move || (0..4).for_each(|_| pass()));
    least_seconds(100, [&mut ours, &mut theirs])
        .map(|seconds| seconds * 1e9 / (4 * OPERANDS) as f64)
}

fn print_ratios() {
    let chosen = Kernels::active();
    println!("kernels   operation  F64 ns  inari ns  inari / F64");
    for kernels in Kernels::available() {
        kernels.activate();
        for ((name, ours), (_, theirs)) in passes::<F64>().into_iter().zip(passes::<Inari>()) {
            let [ours, theirs] = least_times([ours, theirs]);
            let (kernels, ratio) = (kernels.to_string(), theirs / ours);
            println!("{kernels:9} {name:9} {ours:7.2} {theirs:9.2} {ratio:12.2}");
        }
    }
    chosen.activate();
}

fn main() {
    print_ratios();
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(500))
        .sample_size(20)
        .configure_from_args();
    for (type_name, passes) in [("F64", passes::<F64>()), ("inari", passes::<Inari>())] {
        for (name, mut pass) in passes {
            criterion.bench_function(&format!("{name}/{type_name}"), |timer| timer.iter(&mut pass));
        }
    }
    criterion.final_summary();
}
