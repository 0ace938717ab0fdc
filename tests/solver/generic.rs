//! Systems written in Rust obey the soundness rules, as models do.

use boxwise::interval::{F64, Interval};
use boxwise::{Real, Solutions, Status, System};

use crate::support::{METHODS, exact, holds, listed, on_every_kernel, solver};

/// An equation in `x`, beside `y = x`.
#[derive(Clone, Copy, Debug)]
enum Trap {
    Decimal,
    ZeroTimesUndefined,
    InverseFunctions,
    RemovableHole,
    Pole,
    Jump,
    Kink,
    TwoKinkRoots,
    Underflow,
    IntervalConstant,
    Inequalities,
}

impl System<2, 2> for Trap {
    fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
        let equation = match self {
            Self::Decimal => x + 1 - 1.1,
            Self::ZeroTimesUndefined => x + (x - 1e-30).sqrt() * T::from(0),
            Self::InverseFunctions => x.ln().exp() + 1,
            Self::RemovableHole => x.sqr() / x.abs(),
            Self::Pole => T::from(1) / (x - 0.5) - 1,
            Self::Jump => x + (x - 1).sign() - 1.5,
            Self::Kink => x.abs() + x * 2,
            Self::TwoKinkRoots => x.abs() - 0.5,
            Self::Underflow => x - T::from(1e-200) * 1e-200,
            Self::IntervalConstant => x.powi(3) - T::between(1.0, 1.331),
            Self::Inequalities => x.powi(3) - x,
        };
        [equation, y - x]
    }

    fn inequalities<T: Real>(&self, [x, _]: [T; 2]) -> Vec<T> {
        match self {
            Self::Inequalities => vec![-x - 0.5, x * 0.1 - 0.1],
            _ => Vec::new(),
        }
    }
}

/// Runs `check` on the answer of each method with each set of kernels.
fn for_each_answer(trap: Trap, check: impl Fn(&Solutions) -> bool) {
    on_every_kernel(|_| {
        for method in METHODS {
            let found = solver(10_000).method(method).solve(&trap, [[-2.0, 2.0]; 2]).unwrap();
            let is_right = found.status() != Status::Stopped && check(&found);
            assert!(is_right, "{trap:?} by {method:?}: {found:?}");
        }
    });
}

fn proves(found: &Solutions, roots: &[&str]) -> bool {
    let mut pairs = found.roots().iter().zip(roots);
    found.roots().len() == roots.len()
        && pairs.all(|(root, x)| holds(root.enclosure(), &[exact(x); 2]))
}

#[test]
fn a_float_literal_is_the_decimal_written() {
    for_each_answer(Trap::Decimal, |found| proves(found, &["0.1"]));
    on_every_kernel(|_| {
        let found = solver(100).solve(&Trap::Decimal, [[0.0, 0.1]; 2]).unwrap();
        assert!(proves(&found, &["0.1"]) && !found.roots()[0].on_boundary(), "{found:?}");
    });
}

#[test]
fn no_root_is_proved_in_a_hole_or_at_a_jump() {
    for trap in [Trap::ZeroTimesUndefined, Trap::InverseFunctions, Trap::RemovableHole, Trap::Jump]
    {
        for_each_answer(trap, |found| found.roots().is_empty() && found.undecided().len() <= 1);
    }
}

#[test]
fn roots_beside_poles_and_at_kinks_are_proved() {
    for_each_answer(Trap::Pole, |found| proves(found, &["1.5"]));
    for_each_answer(Trap::Kink, |found| proves(found, &["0"]));
    for_each_answer(Trap::TwoKinkRoots, |found| proves(found, &["-0.5", "0.5"]));
}

#[test]
fn underflow_loses_no_root() {
    for_each_answer(Trap::Underflow, |found| {
        listed(found).any(|x| holds(x, &[exact("1e-400"); 2]))
    });
}

#[test]
fn a_root_holds_for_every_value_of_a_constant() {
    for_each_answer(Trap::IntervalConstant, |found| {
        proves(found, &["1"]) && proves(found, &["1.1"])
    });
}

#[test]
fn inequalities_drop_roots_or_put_them_on_the_boundary() {
    for_each_answer(Trap::Inequalities, |found| {
        proves(found, &["0", "1"])
            && !found.roots()[0].on_boundary()
            && (found.roots()[1].on_boundary()
                || found.roots()[1].enclosure()[0] == F64::from_f64(1.0))
    });
}

/// Its one root is `(-8, 6)`.
struct NewerFunctions;

impl System<2, 2> for NewerFunctions {
    fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
        [x.cbrt() + y - 4, x.hypot(y).log10() - 1]
    }
}

#[test]
fn cbrt_log10_and_hypot_serve_in_a_system() {
    let found = boxwise::solve(&NewerFunctions, [[-20.0, 5.0], [-20.0, 20.0]]).unwrap();
    assert_eq!((found.status(), found.roots().len()), (Status::Complete, 1));
    let sides = found.roots()[0].enclosure().iter().zip([-8.0, 6.0]);
    assert!(sides.into_iter().all(|(side, x)| F64::from_f64(x).is_subset(side)));
}
