//! The hyperbola `x² - (t - ½)² = p²` has a branch with `x > 0` and one with `x < 0`, which pass within
//! `2p` of each other. Plain continuation jumps from one to the other, and `trace` does not.

mod plain;

use boxwise::interval::Interval;
use boxwise::{Error, Real, System};

const P: f64 = 1e-5;

struct Hyperbola;

impl System<2, 1> for Hyperbola {
    fn eval<T: Real>(&self, [x, t]: [T; 2]) -> [T; 1] {
        [x.sqr() - (t - 0.5).sqr() - 1e-10]
    }
}

/// The last `x` of the plain continuation, which has passed `t = 1`.
fn plain_end() -> f64 {
    let points = plain::follow(
        &|x, value, jacobian| {
            value[0] = x[0] * x[0] - (x[1] - 0.5).powi(2) - P * P;
            (jacobian[(0, 0)], jacobian[(0, 1)]) = (2.0 * x[0], -2.0 * (x[1] - 0.5));
        },
        &[0.5, 0.0],
        0.02,
        &|x| x[1] < 1.0,
    );
    points.last().map_or(f64::NAN, |x| x[0])
}

/// Bounds on `x` where the proved curve reaches `t = 1`.
fn proved_end() -> Result<(f64, f64), Error> {
    let trace = boxwise::trace(&Hyperbola, [[-1.0, 1.0], [0.0, 1.0]], &[0.5, 0.0])?;
    Ok(trace.curve().ends()[1].enclosure()[0].to_f64s())
}

fn main() -> Result<(), Error> {
    println!("Both start at x = 0.5, t = 0, on the branch where x > 0, and go on to t = 1.");
    println!("plain continuation ends at x = {:.3}", plain_end());
    let (lo, hi) = proved_end()?;
    println!("the proved curve ends at x in [{lo}, {hi}]");
    Ok(())
}

#[test]
fn only_the_plain_continuation_jumps() {
    assert!(plain_end() < -0.49);
    assert!(proved_end().unwrap().0 > 0.5);
}

// Added to run it as a test.
test_main!();
