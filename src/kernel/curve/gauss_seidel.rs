//! A box that holds exactly one arc (Kearfott and Xing, 1994, theorem 3.1).
//!
//! **Theorem.** Let `g` enclose `f` where the parameter runs over its range and the other variables
//! are those of `c`, and let `J` be the Jacobian over all of the box `c + E`. If a Gauss-Seidel sweep
//! over `Y·g + Y·J·e = 0` maps each side of `E` strictly into itself, then for each value of the
//! parameter the box holds exactly one root, and it lies in the image (Neumaier, 1990, chapter 5).

use super::{Prover, Tube, axis};
use crate::halt::poll;
use crate::interval::Interval;
use crate::kernel::linear::magnitudes;

/// Why a box was not proved, which steers the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoxFailure {
    /// No preconditioner keeps zero out of this variable's diagonal entry.
    NoPreconditioner(usize),
    /// This variable's image sticks out.
    NoInclusion(usize),
    /// The equations are not continuous on the box.
    Irregular,
}

impl<I: Interval> Prover<'_, I> {
    /// Tests the box with this `range` of the `parameter`, and the sides `center + offsets` for the
    /// other variables. `offsets` is zero at the parameter.
    pub(crate) fn gauss_seidel_box(
        &mut self,
        (parameter, range): (usize, &I),
        center: &[I],
        offsets: &[I],
    ) -> Result<Tube<I>, BoxFailure> {
        let mut tube =
            self.box_in_hand((parameter, range), center, offsets).ok_or(BoxFailure::Irregular)?;
        let Self { values, matrix, optimal_row, .. } = self;
        optimal_row.load(matrix, values, parameter);
        let radii = magnitudes(offsets);
        for i in (0..offsets.len()).filter(|&i| i != parameter) {
            let weights = optimal_row.weights(i, &radii);
            let weights = weights.ok_or(BoxFailure::NoPreconditioner(i))?;
            let (mut rest, mut sums) = (I::zero(), vec![I::zero(); offsets.len()]);
            for (equation, &weight) in weights.iter().enumerate().filter(|(_, y)| **y != 0.0) {
                poll(matrix.row(equation).len());
                let weight = I::from_f64(weight);
                rest = rest + weight.times(&values[equation]);
                for (j, entry) in matrix.row(equation) {
                    sums[*j] = sums[*j].plus(&weight.times(entry));
                }
            }
            for j in (0..offsets.len()).filter(|&j| j != i && j != parameter) {
                rest = rest + sums[j].times(&tube.offsets[j]);
            }
            if sums[i].contains_zero() || !sums[i].is_bounded() {
                return Err(BoxFailure::NoPreconditioner(i));
            }
            tube.offsets[i] = -rest / sums[i].clone();
            if !tube.offsets[i].is_interior(&offsets[i]) {
                return Err(BoxFailure::NoInclusion(i));
            }
        }
        if self.bound_jacobian(parameter) {
            self.differentiate(&mut tube);
        }
        Ok(tube)
    }

    /// Evaluates `g` and `J` for a box, and gives it as a tube that is not proved yet.
    pub(super) fn box_in_hand(
        &mut self,
        (parameter, range): (usize, &I),
        center: &[I],
        offsets: &[I],
    ) -> Option<Tube<I>> {
        self.count_attempt();
        let mut center = center.to_vec();
        center[parameter] = range.mid();
        let line = Tube::line(parameter, range.clone(), center, axis(offsets.len(), parameter))?;
        let Self { function, combined, values, matrix, .. } = self;
        let equations = combined.or(function);
        (offsets.iter().all(I::contains_zero)
            && equations.on_line((&line.center, &line.slope, &line.span()), values, matrix)
            && equations.around_line(offsets, matrix))
        .then(|| Tube { unique: offsets.to_vec(), offsets: offsets.to_vec(), ..line })
    }

    /// Readies the section for the matrix in hand. False if its midpoint looks singular.
    pub(super) fn bound_jacobian(&mut self, parameter: usize) -> bool {
        self.section.factorise(&self.matrix, parameter) && {
            self.section.invert();
            self.section.bound(&self.matrix);
            true
        }
    }
}
