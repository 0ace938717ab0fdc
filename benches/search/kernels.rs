//! Shaving on each set of kernels, and the tape beside monomorphised code, on the robot model.

use std::hint::black_box;
use std::time::Duration;

use boxwise::Model;
use boxwise::contract::{Contractor, Shaving};
use boxwise::function::{Function, TapeScratch};
use boxwise::interval::{F64, Interval, Kernels};
use criterion::Criterion;

use crate::Result;
use crate::support::least_seconds;

const COEFFICIENTS: [&str; 13] = [
    "4.731e-3", "0.3578", "0.1238", "1.637e-3", "0.9338", "0.3571", "0.2238", "0.7623", "0.2638",
    "0.07745", "0.6734", "0.6022", "0.3461",
];

/// The robot's equations by hand, with the products shared as the tape shares them.
fn robot(c: &[F64; 13], &[x1, x2, x3, x4, x5, x6, x7, x8]: &[F64; 8]) -> [F64; 8] {
    let (x13, x23, one) = (x1 * x3, x2 * x3, F64::from_f64(1.0));
    [
        c[0] * x13 - c[1] * x23 - c[2] * x1 - c[3] * x2 - c[4] * x4 + x7 - c[5],
        c[6] * x13 + c[7] * x23 + c[8] * x1 - c[9] * x2 - c[10] * x4 - c[11],
        x6 * x8 + c[1] * x1 + c[0] * x2,
        c[6] * x2 - c[7] * x1 + c[12],
        x1.sqr() + x2.sqr() - one,
        x3.sqr() + x4.sqr() - one,
        x5.sqr() + x6.sqr() - one,
        x7.sqr() + x8.sqr() - one,
    ]
}

pub fn run() -> Result<()> {
    let model: Model = include_str!("../../examples/models/roots/robot.mbx").parse()?;
    let tape = model.compile::<F64>()?;
    let x = [F64::new(-1.0, 1.0); 8];
    let coefficients =
        COEFFICIENTS.map(|text| F64::from_decimal(&text.parse().expect("a decimal")));
    let (mut values, mut scratch) = (x, TapeScratch::default());
    let mut by_tape = || _ = tape.eval_into(black_box(&x), black_box(&mut values), &mut scratch);
    let mut by_hand = || _ = black_box(robot(black_box(&coefficients), black_box(&x)));
    let shave = |kernels: Kernels| {
        let mut shaving = Shaving::new(&tape);
        move || {
            kernels.activate();
            _ = black_box(shaving.contract(&mut black_box(x)));
        }
    };

    let chosen = Kernels::active();
    for kernels in Kernels::available().skip(1) {
        let [portable, vector] =
            least_seconds(2000, [&mut shave(Kernels::Portable), &mut shave(kernels)]);
        println!("shaving: {kernels} is {:.1} times as fast as portable", portable / vector);
    }
    chosen.activate();
    let [taped, direct] = least_seconds(
        2000,
        [&mut || (0..50).for_each(|_| by_tape()), &mut || (0..50).for_each(|_| by_hand())],
    );
    println!(
        "evaluation: the tape takes {:.2} times as long as monomorphised code",
        taped / direct
    );

    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(500));
    criterion.bench_function("evaluate/tape", |timer| timer.iter(&mut by_tape));
    criterion.bench_function("evaluate/monomorphised", |timer| timer.iter(&mut by_hand));
    for kernels in Kernels::available() {
        criterion.bench_function(&format!("shave/{kernels}"), |timer| timer.iter(shave(kernels)));
    }
    Ok(())
}
