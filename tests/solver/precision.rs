//! One system, solved with two number types.

use boxwise::interval::Interval;
use boxwise::{Solver, Status};

use crate::support::{Oracle, exact, holds, model, on_every_kernel, solved, solver};

#[test]
fn f64_and_mpfr_prove_the_same_roots() {
    let model = model("x in [-2, 2]; y in [-2, 2]", "x^2 + y^2 = 1; y = x^2");
    let deep = Solver::<Oracle>::new().solve(&model, model.domain()).unwrap();
    assert_eq!((deep.status(), deep.roots().len()), (Status::Complete, 2));
    let golden = (exact("5").root(2) - exact("1")) / exact("2");
    for root in deep.roots() {
        assert!(root.enclosure()[1].overlaps(&golden));
        assert!(root.enclosure().iter().all(|side| side.width_f64() < 1e-74), "{root:?}");
    }
    on_every_kernel(|_| {
        let found = solved(&solver(1000), &model);
        assert_eq!((found.status(), found.roots().len()), (Status::Complete, 2));
        for (root, deep) in found.roots().iter().zip(deep.roots()) {
            assert!(holds(root.enclosure(), deep.enclosure()), "{root:?}");
        }
    });
}

#[test]
fn more_bits_part_roots_that_f64_cannot() {
    let model = model("x in [0, 2]", "(x - 1)*(x - 1 - 1e-30) = 0");
    on_every_kernel(|_| {
        let found = solved(&solver(1000), &model);
        assert_eq!((found.roots().len(), found.undecided().len()), (0, 1));
    });
    let deep = Solver::<Oracle>::new().solve(&model, model.domain()).unwrap();
    assert_eq!((deep.status(), deep.roots().len()), (Status::Complete, 2));
}
