//! Tight boxes around roots that move with interval constants.
//!
//! **Theorem.** Let a box hold one root for each value of the constants, and let `[A B]` be the Jacobian by the
//! unknowns and the constants over it. Two such roots differ by `-A⁻¹·B·Δc`. So where an entry of that matrix
//! keeps its sign, a variable is greatest with that constant at one of its ends.

use nalgebra::DMatrix;

use super::contract::{Expansion, Newton};
use super::linear::{Operator, Update, gauss};
use super::root::Root;
use super::tolerance::Tolerances;
use crate::function::Function;
use crate::function::matrix::IntervalMatrix;
use crate::guess::inverse::Inverse;
use crate::interval::{Interval, boxes};

/// The work grows with the fourth power of the unknowns.
const MOST_UNKNOWNS: usize = 32;
/// Each fixes more constants, which makes the signs of the others clearer.
const ROUNDS: usize = 5;

impl<I: Interval, F: Function<I>> Tolerances<'_, I, F> {
    /// For a root of the problem.
    pub(crate) fn tighten(&self, root: &mut Root<I>) {
        let (mut x, count) = (root.enclosure().to_vec(), root.enclosure().len());
        let mut newton = Newton::new(&self.tape);
        for (j, is_upper) in
            (0..count).flat_map(|j| [(j, false), (j, true)]).filter(|_| count <= MOST_UNKNOWNS)
        {
            let mut corner = [x.clone(), self.ranges()].concat();
            for _ in 0..ROUNDS {
                let (before, how) = (corner.clone(), (Operator::GaussSeidel, Update::Intersect));
                let Some(rates) = self.rates(&corner, j) else { break };
                for ((side, rate), (_, ends)) in
                    corner[count..].iter_mut().zip(rates).zip(&self.constants)
                {
                    let is_free = *side != ends[0] && *side != ends[1];
                    match [
                        rate.is_subset(&I::nonnegative()),
                        rate.negated().is_subset(&I::nonnegative()),
                    ] {
                        [is_rising, is_falling] if is_free && (is_rising || is_falling) => {
                            side.clone_from(&ends[usize::from(is_rising == is_upper)])
                        }
                        _ => {}
                    }
                }
                // Only a function that breaks its laws loses the root.
                if (0..3).any(|_| newton.step(&mut corner, Expansion::Slope, how).is_empty) {
                    return;
                }
                if corner[count..] == before[count..] {
                    break;
                }
            }
            let beyond = if is_upper {
                corner[j].minus(&I::nonnegative())
            } else {
                corner[j].plus(&I::nonnegative())
            };
            x[j] = x[j].intersect(&beyond);
        }
        let is_solution =
            root.is_solution().max(self.problem.admits(&x, &mut F::Scratch::default()));
        if let Some(tight) =
            Root::new(&x, root.unique_in(), is_solution).filter(|_| boxes::is_bounded(&x))
        {
            *root = tight;
        }
    }

    /// How one `variable` of a root in `x` changes with each constant.
    fn rates(&self, x: &[I], variable: usize) -> Option<Vec<I>> {
        let (jacobian, count) = (self.tape.jacobian(x)?, self.tape.equations());
        let places: Vec<_> =
            (0..x.len() as u32).map(|j| Some(j).filter(|&j| (j as usize) < count)).collect();
        // The preconditioned matrix, transposed.
        let mut product = DMatrix::from_element(x.len(), count, I::zero());
        for (i, weights) in Inverse::new(&jacobian, &places, count)?.rows().enumerate() {
            crate::halt::poll(x.len() * count);
            for (row, weight) in weights.iter().enumerate() {
                jacobian.row_entries(row).for_each(|(j, entry)| {
                    product[(j, i)] = product[(j, i)].plus(&weight.times(entry))
                });
            }
        }
        product.iter().all(I::is_bounded).then_some(())?;
        let unit: Vec<I> =
            (0..count).map(|j| if j == variable { -I::one() } else { I::zero() }).collect();
        let weights = gauss::solve(&product, &unit)?;
        let rate = |k: usize| {
            weights
                .iter()
                .enumerate()
                .fold(I::zero(), |sum, (i, it)| sum + it.times(&product[(k, i)]))
        };
        Some((count..x.len()).map(rate).collect())
    }
}
