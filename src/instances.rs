//! The solvers on models, compiled once in the library.
//!
//! Below optimisation level 2, a crate reuses the generic code that its dependencies have already
//! compiled. Without this, each test and example would compile the same solvers again.

use std::hint::black_box;

use crate::model::Model;
use crate::questions::cover::CoverOptions;
use crate::questions::jobs::{FindCurves, FindRegion, TraceCurve, Verify};
use crate::questions::pave::Pave;
use crate::questions::solve::Solve;
use crate::run::Run;

fn ask_everything(model: &Model) {
    _ = black_box(Run::new(model, Solve).finish());
    _ = black_box(Run::new(model, CoverOptions::new([1.0])).finish());
    _ = black_box(Run::new(model, Pave::new(&[0], 1.0)).finish());
    _ = black_box(Run::new(model, Verify::at(&[0])).finish());
    _ = black_box(Run::new(model, FindRegion::at(&[0], &[0])).finish());
    _ = black_box(Run::new(model, TraceCurve::through(&[0])).finish());
    _ = black_box(Run::new(model, FindCurves).finish());
}

#[used]
static EVERYTHING: fn(&Model) = ask_everything;
