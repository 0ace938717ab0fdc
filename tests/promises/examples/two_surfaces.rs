//! Where a pipe cuts through a torus. It enters and leaves the ring twice, which makes four seams.
//!
//! ```sh
//! cargo run --example two_surfaces
//! ```

use boxwise::interval::Interval;
use boxwise::{Curves, Error, Real, System};

struct PipeAndTorus;

impl System<3, 2> for PipeAndTorus {
    fn eval<T: Real>(&self, [x, y, z]: [T; 3]) -> [T; 2] {
        let around = x.sqr() + y.sqr();
        let torus = (around + z.sqr() + 3).sqr() - around * 16;
        let pipe = (y - 0.3).sqr() + (z - 0.2).sqr() - 0.25;
        [torus, pipe]
    }
}

fn seams() -> Result<Curves, Error> {
    boxwise::curves(&PipeAndTorus, [[-4.0, 4.0]; 3])
}

fn main() -> Result<(), Error> {
    let found = seams()?;
    println!("{:?}: {} seams", found.status(), found.curves().len());
    for curve in found.curves() {
        let kind = if curve.is_closed() { "a loop" } else { "an arc" };
        let point: Vec<f64> = curve.steps()[0].point().iter().map(Interval::mid_f64).collect();
        println!("{kind} of {} steps through {point:.6?}", curve.steps().len());
    }
    Ok(())
}

#[test]
fn there_are_four_loops() {
    let found = seams().unwrap();
    assert_eq!((found.status(), found.curves().len()), (boxwise::Status::Complete, 4));
    assert!(found.curves().iter().all(|curve| curve.is_closed()));
}

// Added to run it as a test.
test_main!();
