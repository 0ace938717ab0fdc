//! A polytope around the solutions, from affine forms and from slopes at corners.
//!
//! The error term of an operation that several rows share is a column of its own, so that it
//! cancels between them.

mod affine;
mod corners;

use affine::{Affine, affine};
use corners::Corners;

use super::{Contractor, Hc4, Outcome};
use crate::function::tape::Op;
use crate::function::{Tape, TapeScratch};
use crate::interval::Interval;
use crate::linalg::Polytope;

/// The most entries of the dense simplex tableau.
const TABLEAU_LIMIT: usize = 100_000;

/// A linear relaxation: after [`Hc4`], encloses the constraints between planes and shrinks the box
/// to the hull of that polytope, with bounds that are checked in intervals (Neumaier and
/// Shcherbina, 2004). It sees what the constraints say together, also far from a root. Beyond about
/// 300 equations it is `Hc4` alone.
pub struct Relaxation<'t, I> {
    hc4: Hc4<I>,
    planes: Planes<'t, I>,
}

impl<'t, I: Interval> Relaxation<'t, I> {
    /// For the equations and inequalities of `tape`.
    pub fn new(tape: &'t Tape<I>) -> Self {
        Self { hc4: Hc4::new(tape), planes: Planes::new(tape, true, true) }
    }
}

impl<I: Interval> Contractor<I> for Relaxation<'_, I> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        Outcome::empty_unless(self.hc4.load(x) && self.planes.contract(&self.hc4, x))
    }
}

/// The relaxation, for a caller that has propagated already.
pub(crate) struct Planes<'t, I> {
    tape: &'t Tape<I>,
    scratch: TapeScratch<I>,
    /// Per operation, its `e`.
    errors: Vec<I>,
    /// Per operation, the column of its `e`, if it has one.
    columns: Vec<Option<usize>>,
    /// The variables, then the shared errors.
    sides: Vec<I>,
    shared_entries: Vec<(usize, I)>,
    corners: Option<Corners<I>>,
    is_affine: bool,
    polytope: Polytope<I>,
}

impl<'t, I: Interval> Planes<'t, I> {
    /// With planes from affine forms, from slopes at corners, or both.
    pub(crate) fn new(tape: &'t Tape<I>, is_affine: bool, has_corners: bool) -> Self {
        let (code, rows) = (&tape.code, tape.rows.len());
        let mut users = vec![0usize; code.ops.len()];
        (0..rows).flat_map(|row| tape.sweeps.get(row)).for_each(|&op| users[op as usize] += 1);
        let (mut width, mut entries) = (code.variables, tape.pattern.total());
        let columns = code.ops.iter().zip(users).map(|(op, users)| {
            let has_room = (width + 1) * rows <= TABLEAU_LIMIT && width < usize::from(u16::MAX);
            (is_affine && users > 1 && has_room && !matches!(op, Op::Sum { .. } | Op::Constant(_)))
                .then(|| {
                    (width, entries) = (width + 1, entries + users);
                    width - 1
                })
        });
        let columns = columns.collect();
        let mut scratch = TapeScratch::default();
        tape.prepare_sweeps(&mut scratch);
        scratch.values.resize(code.slots(), I::zero());
        Self {
            tape,
            scratch,
            errors: vec![I::zero(); code.ops.len()],
            columns,
            sides: vec![I::zero(); width],
            shared_entries: Vec::with_capacity(width),
            corners: has_corners.then(|| Corners::new(tape)),
            is_affine,
            polytope: Polytope::new(entries + 4 * tape.pattern.total()),
        }
    }

    /// Whether the system is small enough for a dense tableau.
    pub(crate) fn fits(&self) -> bool {
        self.sides.len() * self.tape.rows.len() <= TABLEAU_LIMIT
            && self.sides.len() <= usize::from(u16::MAX)
    }

    /// What a contraction may cost, in about nanoseconds.
    pub(crate) fn expected_work(&self) -> f64 {
        let (variables, rows) = (self.tape.code.variables as f64, self.tape.rows.len() as f64);
        self.setup_work() + 10.0 * variables * rows * self.sides.len() as f64
    }

    /// What the last contraction cost, in about nanoseconds.
    pub(crate) fn work(&self) -> f64 {
        self.setup_work() + self.polytope.work() as f64
    }

    fn setup_work(&self) -> f64 {
        100.0 * (self.tape.sweeps.total() + self.tape.pattern.total()) as f64
    }

    /// Sets `x` to a part of the box that `hc4` holds. False if that holds no solution.
    pub(crate) fn contract(&mut self, hc4: &Hc4<I>, x: &mut [I]) -> bool {
        hc4.store(x);
        if !self.fits() {
            return true;
        }
        self.polytope.clear();
        if self.is_affine {
            if !self.linearise(hc4) {
                return false;
            }
            self.push_affine_rows();
        }
        if let Some(corners) = &mut self.corners {
            corners.push_rows(self.tape, x, &mut self.scratch, &mut self.polytope);
        }
        self.sides[..x.len()].clone_from_slice(x);
        let remains = self.polytope.contract(&mut self.sides, x.len());
        x.clone_from_slice(&self.sides[..x.len()]);
        remains
    }

    fn push_affine_rows(&mut self) {
        let Self { tape, scratch, errors, columns, shared_entries, polytope, .. } = self;
        for row in 0..tape.rows.len() {
            let mut constant = -tape.target(row);
            let on_op = |op: usize, weight: &I| match columns[op] {
                Some(column) => shared_entries.push((column, weight.clone())),
                None => constant = constant.plus(&weight.times(&errors[op])),
            };
            tape.sweep(row, scratch, on_op, |_, column, entry| polytope.push_entry(column, entry));
            shared_entries
                .drain(..)
                .for_each(|(column, weight)| polytope.push_entry(column, weight));
            polytope.finish_row(constant);
        }
    }

    /// Finds the affine form of every operation. False if one has no value at any solution.
    fn linearise(&mut self, hc4: &Hc4<I>) -> bool {
        let (code, ranges) = (&self.tape.code, self.scratch.values.as_mut_slice());
        hc4.store(&mut ranges[..code.variables]);
        for (index, &op) in code.ops.iter().enumerate() {
            let slot = code.variables + index;
            let image = code.value(op, ranges);
            let range = image.intersect(hc4.range(slot));
            if range.is_empty() {
                return false;
            }
            self.errors[index] = if let Op::Sum { constant, .. } = op {
                code.constants[constant as usize].clone()
            } else {
                let is_better = |(_, error): &Affine<I>| {
                    error.is_bounded() && error.width_f64() <= range.width_f64()
                };
                let form = affine(code, op, ranges, [&image, &range]).filter(is_better);
                let (partials, error) =
                    form.unwrap_or_else(|| ([I::zero(), I::zero()], range.clone()));
                self.scratch.partials[index] = partials;
                error
            };
            if let Some(column) = self.columns[index] {
                self.sides[column].clone_from(&self.errors[index]);
            }
            ranges[slot] = range;
        }
        true
    }
}
