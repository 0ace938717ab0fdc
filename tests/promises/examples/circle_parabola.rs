//! Finds where a circle meets a parabola: `cargo run --example circle_parabola`.

use boxwise::function::{Real, System};

struct CircleParabola;

impl System<2, 2> for CircleParabola {
    fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
        [x.sqr() + y.sqr() - 1, x.sqr() - y]
    }
}

fn main() -> Result<(), boxwise::Error> {
    let found = boxwise::solve(&CircleParabola, [[-2.0, 2.0]; 2])?;
    println!("{:?}: {} roots", found.status(), found.roots().len());
    for root in found.roots() {
        println!("exactly one root in {:?}", root.enclosure());
    }
    Ok(())
}

// Added to run it as a test.
test_main!();
