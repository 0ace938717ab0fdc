//! One preconditioned sweep over the interval system `b + A·(x - c) = 0`.
//!
//! The preconditioned matrix is formed a few rows at a time, in lanes, and never stored.

use crate::function::matrix::IntervalMatrix;
use crate::guess::preconditioner::Preconditioner;
use crate::halt;
use crate::interval::lanes::{LaneBuffer, LaneTask, Pack};
use crate::interval::size::Size;
use crate::interval::{Interval, boxes};

/// How row `i` of `r + M·(x - c) = 0` is solved for `x_i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    /// By dividing by `M_ii` (Hansen and Sengupta, 1981).
    GaussSeidel,
    /// By moving `(M_ii - 1)·(x_i - c_i)` to the other side (Krawczyk, 1969).
    Krawczyk,
}

/// What becomes of a side once its image is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Update {
    /// It shrinks to its part in the image, so that no solution in the box is lost.
    Intersect,
    /// It becomes the image. That proves something only if the sweep is `is_interior`.
    Replace,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep {
    /// With `Update::Intersect`, the box holds no solution. It is left in no useful state.
    pub(crate) is_empty: bool,
    /// Every image lies strictly inside its side, and those sides and the rows were bounded. Then
    /// each matrix in `A` is regular in the unknowns, and a continuous `f` with `f(x) ∈ b + A·(x - c)`
    /// has a root in the box for each value of the other variables (Neumaier, 1990, chapter 5).
    pub(crate) is_interior: bool,
    /// The greatest width of an image over that of its side. For guesses only.
    pub(crate) growth: f64,
}

impl Sweep {
    /// A sweep that did nothing.
    pub(crate) const NONE: Self =
        Self { is_empty: false, is_interior: false, growth: f64::INFINITY };
}

/// Solves for some of the variables, as many as there are equations.
pub(crate) struct Sweeper<I> {
    unknowns: Vec<usize>,
    /// Per variable, its place among the unknowns.
    places: Vec<Option<u32>>,
    preconditioner: Preconditioner<I>,
    offsets: Vec<I>,
    lanes: LaneBuffer,
}

impl<I: Interval> Sweeper<I> {
    /// At first the unknowns are the leading variables.
    pub(crate) fn new(equations: usize, variables: usize) -> Self {
        assert!(equations <= variables, "a sweep needs a variable per equation");
        let mut sweeper = Self {
            unknowns: Vec::new(),
            places: vec![None; variables],
            preconditioner: Preconditioner::new(equations),
            offsets: vec![I::zero(); variables],
            lanes: LaneBuffer::default(),
        };
        sweeper.set_unknowns(0..equations);
        sweeper
    }

    /// Distinct variables, one per equation. Call [`precondition`](Self::precondition) next.
    pub(crate) fn set_unknowns(&mut self, unknowns: impl IntoIterator<Item = usize>) {
        self.unknowns.clear();
        self.unknowns.extend(unknowns);
        self.places.fill(None);
        for (&variable, place) in self.unknowns.iter().zip(0..) {
            assert!(self.places[variable].replace(place).is_none(), "the unknowns must differ");
        }
    }

    /// Inverts the midpoint of `matrix`. Sweep only after a call that returned true.
    pub(crate) fn precondition(&mut self, matrix: &impl IntervalMatrix<I>) -> bool {
        // An empty weight would make every image empty.
        self.preconditioner.invert(matrix, &self.places)
            && boxes::is_bounded(self.preconditioner.precise())
    }

    /// Updates the unknowns of `x` in turn, from `at_center + matrix·(x - center) = 0`.
    pub(crate) fn sweep(
        &mut self,
        (matrix, at_center): (&impl IntervalMatrix<I>, &[I]),
        center: &[I],
        x: &mut [I],
        (operator, update): (Operator, Update),
    ) -> Sweep {
        assert_eq!(self.unknowns.len(), at_center.len(), "a sweep needs an unknown per equation");
        for ((offset, x), center) in self.offsets.iter_mut().zip(&*x).zip(center) {
            *offset = x.minus(center);
        }
        let entries =
            || (0..at_center.len()).flat_map(|row| matrix.row_entries(row)).map(|(_, entry)| entry);
        let is_bounded = boxes::is_bounded(at_center) && entries().all(I::is_bounded);
        if !is_bounded && entries().chain(at_center).any(I::is_empty) {
            return Sweep::NONE;
        }
        let is_compact = self.unknowns.iter().all(|&unknown| x[unknown].is_bounded());
        let sweep = I::with_lanes(PreconditionedRows {
            sweeper: self,
            matrix,
            at_center,
            center,
            x,
            operator,
            update,
        });
        Sweep { is_interior: sweep.is_interior && is_bounded && is_compact, ..sweep }
    }
}

struct PreconditionedRows<'a, I, M> {
    sweeper: &'a mut Sweeper<I>,
    matrix: &'a M,
    at_center: &'a [I],
    center: &'a [I],
    x: &'a mut [I],
    operator: Operator,
    update: Update,
}

impl<I: Interval, M: IntervalMatrix<I>> LaneTask<I> for PreconditionedRows<'_, I, M> {
    type Output = Sweep;

    #[inline(always)]
    fn run<P: Pack<I>>(self) -> Sweep {
        let Sweeper { unknowns, places, preconditioner, offsets, lanes } = self.sweeper;
        let (columns, zero) = (lanes.packs::<I, P>(offsets.len()), P::splat(&I::zero()));
        columns.fill(zero.clone());
        let mut sweep = Sweep { is_empty: false, is_interior: true, growth: 0.0 };
        for (group, first) in unknowns.chunks(P::LANES).zip((0..).step_by(P::LANES)) {
            preconditioner.select_rows(first);
            // Only the columns `start..end` of these rows can differ from zero.
            let (mut known, mut start, mut end) = (zero.clone(), usize::MAX, 0);
            for &equation in preconditioner.support() {
                let Some(weights) = preconditioner.weights::<P>(first, equation) else { continue };
                known = known.plus(&weights.times(&P::splat(&self.at_center[equation])));
                for (column, entry) in self.matrix.row_entries(equation) {
                    columns[column] = columns[column].plus(&weights.times(&P::splat(entry)));
                    (start, end) = (start.min(column), end.max(column + 1));
                }
                // Beyond floats, one dense row can take a second.
                if I::PRECISION > f64::MANTISSA_DIGITS {
                    halt::poll(end.saturating_sub(start));
                }
            }
            let used = start.min(end)..end;
            halt::poll(used.len() * preconditioner.support().len());
            for (column, place) in used.clone().zip(&places[used.clone()]) {
                if !place.is_some_and(|place| (first..first + P::LANES).contains(&(place as usize)))
                {
                    known = known.plus(&columns[column].times(&P::splat(&offsets[column])));
                }
            }
            // Within the group, each row waits for the update of the one before.
            for (lane, &unknown) in group.iter().enumerate() {
                let mut rest = known.clone();
                for &later in &group[lane + 1..] {
                    rest = rest.plus(&columns[later].times(&P::splat(&offsets[later])));
                }
                let (right, diagonal) = (-rest.lane(lane), columns[unknown].lane(lane));
                let (side, center, offset) =
                    (&mut self.x[unknown], &self.center[unknown], &offsets[unknown]);
                let is_regular = self.operator == Operator::Krawczyk || !diagonal.contains_zero();
                let image = center.plus(&match self.operator {
                    Operator::Krawczyk => right + (I::one() - diagonal).times(offset),
                    Operator::GaussSeidel if is_regular => right / diagonal,
                    Operator::GaussSeidel => right.mul_rev(&diagonal, offset),
                });
                sweep.is_interior &= is_regular && image.is_interior(side);
                let growth = if is_regular {
                    (Size::width(&image) / Size::width(side)).get()
                } else {
                    f64::INFINITY
                };
                sweep.growth = sweep.growth.max(growth);
                *side = if self.update == Update::Replace { image } else { image.intersect(side) };
                if side.is_empty() {
                    return Sweep { is_empty: true, ..Sweep::NONE };
                }
                offsets[unknown] = side.minus(center);
                known = known.plus(&columns[unknown].times(&P::splat(&offsets[unknown])));
            }
            columns[used].fill(zero.clone());
        }
        sweep
    }
}
