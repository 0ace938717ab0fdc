//! The contraction step of Neumaier's (1988) covering method.

use super::{Contractor, Outcome};
use crate::error::Error;
use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity};
use crate::interval::Interval;
use crate::kernel::linear::LinearForm;

/// The most entries of the dense preconditioned system and its preconditioner together.
const MOST_ENTRIES: usize = 1 << 20;
const SWEEPS: usize = 2;

/// The point of a box from which slopes are taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Center {
    /// The midpoint, which gives the narrowest slopes.
    #[default]
    Midpoint,
    /// The lower corner, from which every offset has one sign.
    Corner,
}

/// Two generalised Gauss-Seidel sweeps on the homogeneous system `(S | f(c))·(x - c, 1) = 0`, where
/// `S` is a slope, preconditioned from pivoted columns (Neumaier, 1988). It takes fewer, as many or
/// more equations than variables, and narrows every variable. It ignores inequalities.
///
/// ```
/// use boxwise::contract::{Contractor, Homogeneous, Outcome};
/// use boxwise::function::{Real, System};
/// use boxwise::interval::{F64, Interval};
///
/// struct ParallelPlanes;
///
/// impl System<3, 2> for ParallelPlanes {
///     fn eval<T: Real>(&self, [x, y, z]: [T; 3]) -> [T; 2] {
///         [x + y + z, x + y + z - 0.001]
///     }
/// }
///
/// let function = ParallelPlanes.compile::<F64>()?;
/// let mut x = [F64::new(-9.0, 9.0); 3];
/// assert_eq!(Homogeneous::new(&function)?.contract(&mut x), Outcome::Empty);
/// # Ok::<(), boxwise::Error>(())
/// ```
pub struct Homogeneous<'f, I: Interval, F: Function<I>> {
    pub(in crate::kernel) function: &'f F,
    scratch: F::Scratch,
    slope: F::Slope,
    from: Center,
    center: Vec<I>,
    at_center: Vec<I>,
    /// Per variable, the length that counts as one when pivots are chosen.
    units: Option<Vec<f64>>,
    scales: Vec<f64>,
    pub(in crate::kernel) form: LinearForm<I>,
    /// How many slopes it has taken.
    pub(crate) expansions: u64,
}

impl<'f, I: Interval, F: Function<I>> Homogeneous<'f, I, F> {
    /// Its matrices are dense, so it refuses a system of more than about 700 equations.
    pub fn new(function: &'f F) -> Result<Self, Error> {
        let (equations, variables) = (function.equations(), function.variables());
        if equations.saturating_mul(equations + variables + 1) > MOST_ENTRIES {
            return Err(Error::TooLarge { limit: MOST_ENTRIES });
        }
        Ok(Self {
            function,
            scratch: F::Scratch::default(),
            slope: function.new_slope(),
            from: Center::default(),
            center: vec![I::zero(); variables],
            at_center: vec![I::zero(); equations],
            units: None,
            scales: vec![0.0; variables + 1],
            form: LinearForm::new(equations, variables),
            expansions: 0,
        })
    }

    /// Sets where slopes are taken from.
    #[must_use]
    pub fn center(self, from: Center) -> Self {
        Self { from, ..self }
    }

    /// Compares columns as pivots in units of these widths, one per variable, and not of the box's.
    pub fn resolution(self, widths: &[f64]) -> Result<Self, Error> {
        Error::check_length("the resolution", widths.len(), self.center.len())?;
        Ok(Self { units: Some(widths.to_vec()), ..self })
    }

    /// The linear form of the last box that was expanded.
    pub(crate) fn form(&self) -> &LinearForm<I> {
        &self.form
    }

    /// Makes the linear form over `x`. False unless `f` is continuous there.
    pub(crate) fn expand(&mut self, x: &[I]) -> bool {
        let radii = x.iter().map(|side| (side.width_f64() / 2.0).min(1e100));
        match &self.units {
            None => self.scales.iter_mut().zip(radii).for_each(|(scale, radius)| *scale = radius),
            Some(units) => {
                // In proportion to the units, and no less than the radii, so that the constant
                // column is a pivot only where it outweighs each term.
                let reach =
                    radii.zip(units).map(|(radius, unit)| radius / unit).fold(0.0, f64::max);
                self.scales.iter_mut().zip(units).for_each(|(scale, unit)| *scale = reach * unit);
            }
        }
        self.scales[x.len()] = 1.0;
        self.expand_scaled(x, self.from)
    }

    /// As [`expand`](Self::expand), with only variables of nonzero `scale` as pivots.
    pub(crate) fn expand_for_unknowns(&mut self, x: &[I], scales: &[f64]) -> bool {
        self.scales[..x.len()].copy_from_slice(scales);
        self.scales[x.len()] = 0.0;
        self.expand_scaled(x, Center::Midpoint)
    }

    fn expand_scaled(&mut self, x: &[I], from: Center) -> bool {
        let Self { function, scratch, slope, center, at_center, .. } = self;
        for (center, side) in center.iter_mut().zip(x) {
            let is_corner = from == Center::Corner && side.is_bounded();
            *center = if is_corner { side.lower() } else { side.mid() };
        }
        self.expansions += 1;
        if function.slope_into(center, x, at_center, slope, scratch) < Regularity::Continuous {
            self.form.forget();
            return false;
        }
        self.form.load((slope, at_center), center, x, &self.scales)
    }

    /// Sweeps with the last form. False if `x` holds no root.
    pub(crate) fn narrow(&mut self, x: &mut [I]) -> bool {
        self.form.narrow(x, SWEEPS)
    }

    /// Cuts `values`, an enclosure of `f` over `x`, by the centred form of the last expansion.
    pub(crate) fn tighten(&self, x: &[I], values: &mut [I]) {
        if !self.form.is_valid_on(x) {
            return;
        }
        for (row, (value, at_center)) in values.iter_mut().zip(&self.at_center).enumerate() {
            let term = |(j, entry): (usize, &I)| entry.times(&x[j].minus(&self.center[j]));
            let terms = self.slope.row_entries(row).map(term);
            *value = value.intersect(&terms.fold(at_center.clone(), |sum, term| sum + term));
        }
    }
}

impl<I: Interval, F: Function<I>> Contractor<I> for Homogeneous<'_, I, F> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        assert_eq!(x.len(), self.center.len(), "a box needs one interval per variable");
        Outcome::empty_unless(!x.iter().any(I::is_empty) && (!self.expand(x) || self.narrow(x)))
    }
}
