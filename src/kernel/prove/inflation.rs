//! Existence and uniqueness by epsilon-inflation (Rump, 1983; Herbort and Ratz, 1997).
//!
//! **Theorem** (Hansen and Sengupta, 1981; Neumaier, 1990, 5.1.8). Let `f` be continuous on a box
//! `X`, and `J` its Jacobian over that very `X`. If the Gauss-Seidel image of `X` lies strictly
//! inside `X`, then `f` has exactly one root in `X`, and it lies in the image.

use crate::error::Error;
use crate::function::Function;
use crate::interval::size::Size;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Linearisation, Newton};
use crate::kernel::linear::{Operator, Update};

/// The further rounds for a root with coordinates that may be zero.
const ROUNDS_AT_ZERO: u32 = 12;

/// Exactly one root, in a narrow box and in a slightly wider one.
#[derive(Clone, Debug)]
pub struct Isolated<I> {
    enclosure: Vec<I>,
    unique_in: Vec<I>,
}

impl<I> Isolated<I> {
    /// A box that holds the root.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// A box around that one which holds no other root.
    pub fn unique_in(&self) -> &[I] {
        &self.unique_in
    }
}

/// Looks for a root of a square system by Newton steps from the box `guess`, inflating a little
/// before each, until one step proves it. The root may lie outside `guess`. Inequalities play no
/// part.
pub fn isolate<I: Interval, F: Function<I>>(
    function: &F,
    guess: &[I],
) -> Result<Option<Isolated<I>>, Error> {
    Error::check_length("the guess", guess.len(), function.variables())?;
    let (mut newton, mut inflation) = (Newton::square(function)?, Inflation::new(guess.len()));
    inflation.root.clone_from_slice(guess);
    let is_proved = inflation.prove(&mut newton, &mut |_| true);
    Ok(is_proved.then_some(Isolated { enclosure: inflation.root, unique_in: inflation.inflated }))
}

pub(crate) struct Inflation<I> {
    /// The guess; after a proof, a box that holds the root.
    pub(crate) root: Vec<I>,
    /// After a proof, a box that holds no other root.
    pub(crate) inflated: Vec<I>,
    before: Vec<I>,
    /// Two units in the last place of 1.
    epsilon: I,
}

impl<I: Interval> Inflation<I> {
    pub(crate) fn new(variables: usize) -> Self {
        let (zeros, bits) = (vec![I::zero(); variables], I::PRECISION.clamp(3, 1 << 30) as i32);
        Self {
            root: zeros.clone(),
            inflated: zeros.clone(),
            before: zeros,
            epsilon: I::from_f64(0.5).powi(bits - 2),
        }
    }

    /// Takes the midpoint of `x` as the guess.
    pub(crate) fn at_midpoint(&mut self, x: &[I]) -> &mut Self {
        self.root.iter_mut().zip(x).for_each(|(guess, side)| *guess = side.mid());
        self
    }

    /// Tries to turn the guess into a proof, while `go_on` likes the iterates.
    pub(crate) fn prove<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        go_on: &mut dyn FnMut(&[I]) -> bool,
    ) -> bool {
        self.iterate(newton, Linearisation::Jacobian, go_on)
    }

    /// As [`prove`](Self::prove), but on slopes. That reaches wider roots, and proves only that one
    /// exists: `inflated` may hold others.
    pub(crate) fn prove_existence<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        go_on: &mut dyn FnMut(&[I]) -> bool,
    ) -> bool {
        self.iterate(newton, Linearisation::Slope, go_on)
    }

    fn iterate<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        expansion: Linearisation,
        go_on: &mut dyn FnMut(&[I]) -> bool,
    ) -> bool {
        let (unit, tiny) = (I::from_f64s(-1.0, 1.0), I::from_f64(1e-290));
        let plain_rounds = 16 + I::PRECISION / 16;
        for round in 0..plain_rounds + ROUNDS_AT_ZERO {
            let is_late = round >= plain_rounds;
            if !boxes::is_bounded(&self.root)
                || !go_on(&self.root)
                || (is_late && !self.root.iter().any(I::contains_zero))
            {
                return false;
            }
            // Rounding errors can move each image by its own width, and in a cycle.
            let share = if round % 4 == 3 { f64::from(round.min(15) + 1) / 8.0 } else { 0.125 };
            let share = I::from_f64(share);
            for (side, before) in self.root.iter_mut().zip(&self.inflated) {
                // Around a zero coordinate the image is all noise from the others, and never
                // settles. So such a side is centred on zero in the end, and only grows.
                if is_late && side.contains_zero() {
                    let radius = side.abs().upper() * I::from_f64(4.0) + tiny.clone();
                    *side = radius.hull(&before.abs()).times(&unit);
                    continue;
                }
                let margin = (side.upper() - side.lower()).times(&share)
                    + (side.abs() + tiny.clone()).times(&self.epsilon);
                *side = side.plus(&margin.times(&unit));
            }
            self.inflated.clone_from_slice(&self.root);
            let sweep =
                newton.step(&mut self.root, expansion, (Operator::GaussSeidel, Update::Replace));
            if sweep.is_interior {
                self.narrow(newton);
                return true;
            }
            if sweep.is_empty || sweep.growth == f64::INFINITY {
                return false;
            }
        }
        false
    }

    /// Contracts the proved box while that gains much. No step loses the root.
    fn narrow<F: Function<I>>(&mut self, newton: &mut Newton<'_, I, F>) {
        let floor = (Size::new(4.0) * Size::magnitude(&self.epsilon)).squeezed();
        let gained = |(side, old): (&I, &I)| {
            boxes::relative_width(side) > floor
                && Size::width(side) < Size::new(0.7) * Size::width(old)
        };
        self.before.clone_from_slice(&self.inflated);
        for _ in 0..12.max(I::PRECISION / 48) {
            if !self.root.iter().zip(&self.before).any(gained) {
                return;
            }
            self.before.clone_from_slice(&self.root);
            if newton
                .step(
                    &mut self.root,
                    Linearisation::Slope,
                    (Operator::GaussSeidel, Update::Intersect),
                )
                .is_empty
            {
                // Only a function that breaks its laws gets here.
                return self.root.clone_from_slice(&self.before);
            }
        }
    }
}
