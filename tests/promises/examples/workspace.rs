//! The workspace of a planar parallel manipulator: where can its platform be, at a fixed angle?
//!
//! Three telescopic legs join three points on the ground to the corners of a triangular platform.
//!
//! ```sh
//! cargo run --release --example workspace -- workspace.svg
//! ```

use std::error::Error;

use boxwise::report::{Axes, Report};
use boxwise::{Real, System};

const GROUND: [[f64; 2]; 3] = [[0.0, 0.0], [10.0, 0.0], [5.0, 9.0]];
/// The corners of the platform, from its centre.
const CORNERS: [[f64; 2]; 3] = [[-1.0, -0.6], [1.0, -0.6], [0.0, 1.2]];
const NAMES: [&str; 5] = ["x", "y", "leg1", "leg2", "leg3"];

struct Manipulator {
    degrees: i32,
}

impl System<5, 3> for Manipulator {
    fn eval<T: Real>(&self, [x, y, legs @ ..]: [T; 5]) -> [T; 3] {
        let angle = T::pi() * self.degrees / 180;
        let (cos, sin) = (angle.cos(), angle.sin());
        std::array::from_fn(|leg| {
            let ([u, v], [a, b]) = (CORNERS[leg], GROUND[leg]);
            let (across, up) = (x + cos * u - sin * v - a, y + sin * u + cos * v - b);
            across.sqr() + up.sqr() - legs[leg].sqr()
        })
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    // The limits of the legs are the ranges of the unknowns.
    let domain = [-1.0..=11.0, -2.0..=8.0, 3.0..=8.5, 3.0..=8.5, 3.0..=8.5];
    let paving = boxwise::pave(&Manipulator { degrees: 20 }, domain, &[0, 1], 0.1)?;

    let report = Report::of_paving(&NAMES, &paving);
    print!("{report}");
    if let Some(path) = std::env::args().nth(1) {
        let mut plot = report.plot(&Axes::new(&NAMES, &["x", "y"])?);
        std::fs::write(path, plot.title("Workspace at 20°, with legs from 3 to 8.5").to_string())?;
    }
    Ok(())
}

// Added to run it as a test.
use super::std_with_an_argument as std;
test_main!();
