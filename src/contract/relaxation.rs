//! A polytope around the solutions, from an affine form of each operation.
//!
//! Each nonlinear operation is `w = p₀·u + p₁·v + e` at every solution, with `e` in a known
//! interval. An `e` that several rows share is a column of its own, so it cancels between them.

use super::{Contractor, Hc4, Outcome};
use crate::function::tape::{Code, Op, Slot};
use crate::function::{Binary, Regularity, Tape, TapeScratch, Unary, rules};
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
        Self { hc4: Hc4::new(tape), planes: Planes::new(tape) }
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
    polytope: Polytope<I>,
}

impl<'t, I: Interval> Planes<'t, I> {
    pub(crate) fn new(tape: &'t Tape<I>) -> Self {
        let (code, rows) = (&tape.code, tape.rows.len());
        let mut users = vec![0usize; code.ops.len()];
        (0..rows).flat_map(|row| tape.sweeps.get(row)).for_each(|&op| users[op as usize] += 1);
        let (mut width, mut entries) = (code.variables, tape.pattern.total());
        let columns = code.ops.iter().zip(users).map(|(op, users)| {
            let has_room = (width + 1) * rows <= TABLEAU_LIMIT && width < usize::from(u16::MAX);
            (users > 1 && has_room && !matches!(op, Op::Sum { .. } | Op::Constant(_))).then(|| {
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
            polytope: Polytope::new(entries),
        }
    }

    /// Whether the system is small enough for a dense tableau.
    pub(crate) fn fits(&self) -> bool {
        self.sides.len() * self.tape.rows.len() <= TABLEAU_LIMIT
            && self.sides.len() <= usize::from(u16::MAX)
    }

    /// How many entries of the tableau the simplex steps so far have updated.
    pub(crate) fn work(&self) -> u64 {
        self.polytope.pivots() * (self.sides.len() * self.tape.rows.len()) as u64
    }

    /// Sets `x` to a part of the box that `hc4` holds. False if that holds no solution.
    pub(crate) fn contract(&mut self, hc4: &Hc4<I>, x: &mut [I]) -> bool {
        hc4.store(x);
        if !self.fits() {
            return true;
        }
        if !self.linearise(hc4) {
            return false;
        }
        let Self { tape, scratch, errors, columns, sides, shared_entries, polytope } = self;
        sides[..x.len()].clone_from_slice(x);
        polytope.clear();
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
        let remains = polytope.contract(sides, x.len());
        x.clone_from_slice(&sides[..x.len()]);
        remains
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

/// The `p` and `e` of an operation.
type Affine<I> = ([I; 2], I);

/// `image` encloses the operation on the `ranges` of its operands, and `range` at the solutions.
fn affine<I: Interval>(
    code: &Code<I>,
    op: Op,
    ranges: &[I],
    [image, range]: [&I; 2],
) -> Option<Affine<I>> {
    let at = |slot: Slot| &ranges[slot as usize];
    // uv = d·u + c·v + (u - c)·(v - d) - cd
    let product = |u: &I, v: &I| {
        let (c, d) = (u.mid(), v.mid());
        let error = u.minus(&c) * v.minus(&d) - c.times(&d);
        ([d, c], error)
    };
    match op {
        Op::Mul(u, v) => Some(product(at(u), at(v))),
        Op::Sqr(u) => {
            let c = at(u).mid();
            Some(([c.plus(&c), I::zero()], at(u).minus(&c).sqr() - c.sqr()))
        }
        // The form of `u = w·v`, solved for `w`.
        Op::Binary(Binary::Div, _, v) => {
            let ([d, c], error) = product(range, at(v));
            (!d.contains_zero()).then(|| ([I::one().over(&d), -c.over(&d)], -error.over(&d)))
        }
        Op::Unary(operation, u) => affine_unary(code, operation, at(u), image),
        // The mean value theorem.
        Op::Binary(operation, u, v)
            if rules::binary_regularity(operation, at(u), at(v), image)
                >= Regularity::Continuous =>
        {
            let (sides, centers) = ([at(u), at(v)], [at(u).mid(), at(v).mid()]);
            let partials = code.arithmetic.partials(operation, at(u), at(v), image);
            let slopes = partials.each_ref().map(I::mid);
            let rest = |k: usize| {
                partials[k].minus(&slopes[k]) * sides[k].minus(&centers[k])
                    - slopes[k].times(&centers[k])
            };
            let error =
                code.arithmetic.binary(operation, &centers[0], &centers[1]) + rest(0) + rest(1);
            Some((slopes, error))
        }
        _ => None,
    }
}

fn affine_unary<I: Interval>(code: &Code<I>, operation: Unary, u: &I, w: &I) -> Option<Affine<I>> {
    let regularity = rules::unary_regularity(operation, u, w);
    if regularity < Regularity::Continuous || !u.is_bounded() || u.is_point() {
        return None;
    }
    let arithmetic = &code.arithmetic;
    let g = |x: &I| arithmetic.unary(operation, x);
    let (lo, hi) = (u.lower(), u.upper());
    let (at_lo, at_hi) = (g(&lo), g(&hi));
    let secant = at_hi.minus(&at_lo).over(&hi.minus(&lo)).mid();
    let ends = (at_lo - secant.times(&lo)).hull(&(at_hi - secant.times(&hi)));
    let t = tangent_point(operation, u, secant.mid_f64());
    let (at_t, offset) = (g(&t), u.minus(&t));
    let tangent = at_t.minus(&secant.times(&t))
        + (arithmetic.derivative(operation, &t, &at_t) - secant.clone()).times(&offset);
    let (below_chord, above_tangent) = match operation {
        // A convex function lies below its chord and above its tangents.
        Unary::Abs => (I::nonnegative(), I::nonnegative()),
        Unary::Sqrt => (-I::nonnegative(), -I::nonnegative()),
        // By g''(ξ)·(u - lo)·(hi - u) / 2, and by g''(ξ)·(u - t)² / 2.
        _ if regularity == Regularity::Smooth => {
            let bend = arithmetic.second_derivative(
                operation,
                u,
                w,
                &arithmetic.derivative(operation, u, w),
            );
            let sag = I::zero().hull(&(hi.minus(&lo).sqr() * I::from_f64(0.125)));
            (bend.times(&sag), bend * offset.sqr() * I::from_f64(0.5))
        }
        _ => return None,
    };
    Some(([secant, I::zero()], (ends - below_chord).intersect(&(tangent + above_tangent))))
}

/// A point of `u`, near where the derivative is `slope` if that is simple to find.
fn tangent_point<I: Interval>(operation: Unary, u: &I, slope: f64) -> I {
    let guess = match operation {
        Unary::Abs => 0.0,
        Unary::Exp => slope.ln(),
        Unary::Ln => 1.0 / slope,
        Unary::Sqrt => 0.25 / (slope * slope),
        Unary::Powi(n) => {
            (slope / f64::from(n)).abs().powf(1.0 / (f64::from(n) - 1.0)).copysign(u.mid_f64())
        }
        _ => f64::NAN,
    };
    let point = I::from_f64(guess);
    if point.is_point() && point.is_interior(u) { point } else { u.mid() }
}
