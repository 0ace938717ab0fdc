//! The solvers on models, compiled once in the library.
//!
//! Below optimisation level 2, a crate reuses the generic code that its dependencies have already
//! compiled. Without this, each test and example would compile the same solvers again.

use std::hint::black_box;

use crate::interval::{Elementary, F64};
use crate::{Model, Solver};

fn ask_everything<I: Elementary>(model: &Model) {
    let (solver, domain, numbers) = (Solver::<I>::new(), model.domain(), &[0.0][..]);
    _ = black_box(solver.solve(model, domain));
    _ = black_box(solver.verify(model, domain, numbers));
    _ = black_box(solver.cover(model, domain, 1.0));
    _ = black_box(solver.trace(model, domain, numbers));
    _ = black_box(solver.region(model, domain, &[0][..], numbers));
    _ = black_box(solver.pave(model, domain, &[0], numbers));
}

#[used]
static DOUBLE: fn(&Model) = ask_everything::<F64>;

#[cfg(feature = "mpfr")]
#[used]
static MULTIPLE: fn(&Model) = ask_everything::<crate::interval::Mp<typenum::U256>>;
