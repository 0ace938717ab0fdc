//! The paper's contractor on its own.

use boxwise::Model;
use boxwise::contract::{Center, Contractor, Homogeneous, Outcome};
use boxwise::interval::{F64, Interval};

fn contracted(constraints: &str, center: Center, sides: [[f64; 2]; 2]) -> Option<[[f64; 2]; 2]> {
    let model: Model = format!("Variables x; y; Constraints {constraints};").parse().unwrap();
    let function = model.compile::<F64>().unwrap();
    let mut x = sides.map(|[lo, hi]| F64::new(lo, hi));
    let outcome = Homogeneous::new(&function).unwrap().center(center).contract(&mut x);
    (outcome != Outcome::Empty).then(|| x.map(|side| side.to_f64s().into()))
}

#[test]
fn it_narrows_a_line_to_its_hull_from_either_center() {
    for center in [Center::Midpoint, Center::Corner] {
        let narrowed = contracted("2*x + y = 2", center, [[0.0, 4.0], [0.0, 4.0]]);
        assert_eq!(narrowed, Some([[0.0, 1.0], [0.0, 2.0]]));
    }
}

/// The slope of `x²` from 0 over [0, 4] is [0, 4], so only the Gamma operator can use it.
#[test]
fn it_divides_by_a_slope_that_holds_zero() {
    let narrowed = contracted("x^2 = 4", Center::Corner, [[0.0, 4.0], [0.0, 1.0]]);
    assert_eq!(narrowed, Some([[1.0, 4.0], [0.0, 1.0]]));
}

/// The case that ends the paper's section 3: the square part is singular.
#[test]
fn it_excludes_an_inconsistent_singular_system() {
    let wide = [[-100.0, 100.0]; 2];
    assert_eq!(contracted("x + 3*y = 1; 2*x + 6*y = 2.001", Center::Midpoint, wide), None);
    assert!(contracted("x + 3*y = 1; 2*x + 6*y = 2", Center::Midpoint, wide).is_some());
}

#[test]
fn it_takes_unbounded_boxes_and_leaves_jumps_alone() {
    let whole = [f64::NEG_INFINITY, f64::INFINITY];
    let narrowed = contracted("x + y = 1", Center::Corner, [whole, [0.0, 2.0]]);
    assert_eq!(narrowed, Some([[-1.0, 1.0], [0.0, 2.0]]));
    let unit = [[-1.0, 1.0]; 2];
    assert_eq!(contracted("sign(x) + y = 0.5", Center::Midpoint, unit), Some(unit));
}
