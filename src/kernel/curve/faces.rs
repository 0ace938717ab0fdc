//! A box that holds exactly one arc, from a root on one face (Kearfott and Xing, 1994, corollary 3.1).
//!
//! **Theorem.** Let the Jacobian over a box be regular without the column of the parameter, and let
//! `D` enclose the solutions of `J·d = 0` with `d = 1` at the parameter. Take a root `a` in the box.
//! If `a + D·(s - a[parameter])` lies strictly inside the other sides for every `s` of the
//! parameter's side, then the box holds exactly one root for each `s`, and it lies there.
//!
//! Regularity allows at most one root per `s`, and continues the arc through `a` for as long as it
//! is inside. Its chords lie in `D`, so it can reach no face but the parameter's two.

use super::{Point, Prover, Tube};
use crate::interval::Interval;

impl<I: Interval> Prover<'_, I> {
    /// As [`gauss_seidel_box`](Self::gauss_seidel_box), from the root `from`.
    pub(crate) fn box_from_face(
        &mut self,
        from: &Point<I>,
        (parameter, range): (usize, &I),
        center: &[I],
        offsets: &[I],
    ) -> Option<Tube<I>> {
        let mut tube = self.box_in_hand((parameter, range), center, offsets)?;
        self.bound_jacobian(parameter).then_some(())?;
        self.differentiate(&mut tube);
        let start = &from.enclosure;
        let span = range.minus(&start[parameter]);
        for j in (0..start.len()).filter(|&j| j != parameter) {
            tube.offsets[j] = start[j].minus(&tube.center[j]) + tube.chords[j].times(&span);
        }
        // Chords are bounded only once the Jacobian is proved regular.
        (start[parameter].is_subset(range) && self.section.is_interior(&tube.offsets, offsets))
            .then_some(tube)
    }
}
