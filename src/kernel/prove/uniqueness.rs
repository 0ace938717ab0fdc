//! Clearing a large region around a root that is already proved.
//!
//! **Theorem.** Let `R` hold a root `z`, let `f` be continuous on a box `H ⊇ R`, and let `S` be a
//! slope from *every* point of `R` over `H`. Another root `x` in `H` would give `0 = A·(x - z)` for
//! some `A` in `S`, so there is none if each matrix in `S` is regular. That holds if a Gauss-Seidel
//! sweep for `S·d = 0` maps some box around zero strictly into itself (Neumaier, 1990, 4.4).
//!
//! The centre is the whole of `R`, so `S` also holds the Jacobian on `R`. A slope from one point
//! that is not the root would prove nothing of the kind.

use crate::error::Error;
use crate::function::Function;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Linearisation, Newton};
use crate::kernel::linear::{Operator, Update};

/// Given that the box `root` holds a root of a square system, whether it is proved to be the only
/// one in `region`, a box around it.
pub fn is_only_root<I: Interval, F: Function<I>>(
    function: &F,
    root: &[I],
    region: &[I],
) -> Result<bool, Error> {
    Error::check_length("the root's box", root.len(), function.variables())?;
    Error::check_length("the region", region.len(), function.variables())?;
    Ok(Uniqueness::new(root.len()).holds(&mut Newton::square(function)?, root, region))
}

pub(crate) struct Uniqueness<I> {
    zeros: Vec<I>,
    radii: Vec<f64>,
    offsets: Vec<I>,
}

impl<I: Interval> Uniqueness<I> {
    pub(crate) fn new(variables: usize) -> Self {
        Self {
            zeros: vec![I::zero(); variables],
            radii: vec![0.0; variables],
            offsets: vec![I::zero(); variables],
        }
    }

    /// As [`is_only_root`].
    pub(crate) fn holds<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        root: &[I],
        region: &[I],
    ) -> bool {
        if root.iter().any(I::is_empty) || !boxes::is_subset(root, region) {
            return false;
        }
        newton.center.clone_from_slice(root);
        if !(newton.expand_from_center(region, Linearisation::Slope)
            && newton.sweeper.precondition(&newton.slope))
        {
            return false;
        }
        let Self { zeros, radii, offsets } = self;
        radii
            .iter_mut()
            .zip(region)
            .for_each(|(radius, side)| *radius = side.width_f64().clamp(1e-200, 1e20));
        // Each sweep is a step of the power method toward the box that works if any does.
        for _ in 0..4 {
            offsets
                .iter_mut()
                .zip(&*radii)
                .for_each(|(offset, &radius)| *offset = boxes::ball(radius));
            let sweep = newton.sweeper.sweep(
                (&newton.slope, zeros),
                zeros,
                offsets,
                (Operator::GaussSeidel, Update::Replace),
            );
            if sweep.is_interior || sweep.is_empty || sweep.growth == f64::INFINITY {
                return sweep.is_interior;
            }
            radii
                .iter_mut()
                .zip(&*offsets)
                .for_each(|(radius, image)| *radius = image.mag_f64() + 0.01 * *radius);
        }
        false
    }
}
