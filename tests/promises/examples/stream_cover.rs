//! Covers a sphere without keeping a box, and then stops at the first proved point of its cap.

use std::ops::ControlFlow;

use boxwise::interval::F64;
use boxwise::{Real, Solver, System};

struct Sphere;

impl System<3, 1> for Sphere {
    fn eval<T: Real>(&self, [x, y, z]: [T; 3]) -> [T; 1] {
        [x.sqr() + y.sqr() + z.sqr() - 1]
    }
}

fn main() -> Result<(), boxwise::Error> {
    let solver = Solver::<F64>::new();

    let (mut kept, mut proved) = (0, 0);
    solver.cover_each(&Sphere, [[-2.0, 2.0]; 3], 0.01, |cell| {
        kept += 1;
        proved += usize::from(cell.is_proved());
        ControlFlow::Continue(())
    })?;
    println!("{kept} boxes hold the sphere, and {proved} of them are proved to meet it");

    let cap = [[-2.0, 2.0], [-2.0, 2.0], [0.9, 2.0]];
    let rest = solver.cover_each(&Sphere, cap, 1e-9, |cell| {
        if !cell.is_proved() {
            return ControlFlow::Continue(());
        }
        println!("a point of the cap lies in {:?}", cell.enclosure());
        ControlFlow::Break(())
    })?;
    println!("that took {} boxes", rest.stats().boxes);
    Ok(())
}

// Added to run it as a test.
test_main!();
