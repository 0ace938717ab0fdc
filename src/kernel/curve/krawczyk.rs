//! A parallelotope that holds exactly one arc (Martin, Goldsztejn, Granvilliers and Jermann, 2013).
//!
//! **Theorem.** Let `g` enclose `f` on a line, and `J` be the Jacobian over the line plus `E`, without
//! the column of the parameter. If `K = -Y·g + (I - Y·J)·E` lies strictly inside `E`, then Krawczyk's
//! theorem holds for each point of the line: exactly one root differs from it by an `e` in `E`, and
//! that `e` lies in `K`. The roots form the closed graph of a bounded function, so they move
//! continuously.

use super::{Prover, Tube, epsilon, negated};
use crate::interval::{Interval, boxes};
use crate::kernel::linear::magnitudes;

impl<I: Interval> Prover<'_, I> {
    /// Proves a tube around a `line` that is wide enough for `inside`. The number is how near the
    /// proof came to failing, from 0 to 1, and is a guess.
    pub(super) fn parallelotope(
        &mut self,
        line: Tube<I>,
        inside: &[&[I]],
    ) -> Option<(Tube<I>, f64)> {
        self.count_attempt();
        let Self { function, combined, values, matrix, section, .. } = self;
        let (mut tube, equations) = (line, combined.or(function));
        equations
            .on_line((&tube.center, &tube.slope, &tube.span()), values, matrix)
            .then_some(())?;
        section.factorise(matrix, tube.parameter).then_some(())?;
        section.invert();
        let image = negated(&section.image(values));

        let mut least = magnitudes(&image);
        for (j, offset) in inside.iter().flat_map(|x| tube.offsets_of(x)) {
            least[j] = least[j].max(offset.mag_f64());
        }
        // Room for the rounding errors of points that are found on the arc later.
        for j in (0..least.len()).filter(|&j| j != tube.parameter) {
            let size = tube.center[j].mag_f64() + tube.slope[j].mag_f64() * tube.range.mag_f64();
            least[j] += 4.0 * epsilon::<I>() * size;
        }
        let mut radii: Vec<f64> = least.iter().map(|least| 2.0 * least).collect();
        for _ in 0..3 {
            tube.unique = section.around_zero(&radii);
            equations.around_line(&tube.unique, matrix).then_some(())?;
            section.bound(matrix);
            let offsets = section.krawczyk(&image, &tube.unique);
            if section.is_interior(&offsets, &tube.unique) {
                // Each root is a fixed point of the operator, so a second round loses none.
                tube.offsets = section.krawczyk(&image, &offsets);
                boxes::narrow(&mut tube.offsets, &offsets);
                let strain = section.contraction(&radii);
                self.differentiate(&mut tube);
                return Some((tube, strain));
            }
            radii = section.room_for(&least)?.iter().map(|radius| 1.2 * radius).collect();
        }
        None
    }
}
