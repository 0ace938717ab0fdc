//! Roots on the edge of the search box or of an inequality, placed exactly.
//!
//! **Theorem.** Let `U` hold one root and no other. Give some variables exact values in `U`. If the equations
//! that do not follow from those values are as many as the other variables, and have a root in `U` at which
//! all are defined, that is the root. So it has those values.

use std::cmp::Ordering;

use super::claims::Claims;
use super::contract::Newton;
use super::problem::Problem;
use super::prove::Inflation;
use super::root::Root;
use super::undecided::{Reason, Undecided};
use crate::algebra::exact::ExactNumber;
use crate::algebra::expansion::Failure;
use crate::algebra::face::Face;
use crate::function::{Function, Tape, Truth};
use crate::halt::Alarm;
use crate::interval::{Interval, boxes};

/// Per variable, its exact value if it has one.
pub(super) type Values = Vec<Option<ExactNumber>>;

impl<I: Interval> Claims<I> {
    /// Places the roots that are on the boundary, until the `alarm` rings. One that is not proved to meet
    /// an equation beyond the square system becomes undecided.
    pub(crate) fn place_roots<F: Function<I>>(
        &mut self,
        problem: Problem<'_, I, F>,
        alarm: &Alarm,
    ) {
        let Some(tape) = problem.function.tape() else { return };
        let (has_surplus, mut is_late) = (tape.relations.iter().any(|it| it.is_equation()), false);
        self.roots.retain_mut(|root| {
            if root.on_boundary() && !is_late {
                match alarm.guard(|| problem.place(root, tape)) {
                    Ok(Some((_, Truth::Nowhere))) => return false,
                    Ok(Some((x, truth))) => {
                        *root = Root::new(&x, root.unique_in(), truth).unwrap_or(root.clone())
                    }
                    unplaced => is_late = unplaced.is_err(),
                }
            }
            let is_candidate = has_surplus && root.on_boundary();
            self.undecided.extend(
                is_candidate.then(|| Undecided::new(root.enclosure().to_vec(), Reason::Surplus)),
            );
            !is_candidate
        });
    }
}

impl<I: Interval, F: Function<I>> Problem<'_, I, F> {
    /// An enclosure of the root, and whether it is a solution, if that can be proved.
    fn place(&self, root: &Root<I>, tape: &Tape<I>) -> Option<(Vec<I>, Truth)> {
        let all = self.guess_values(root.enclosure(), tape);
        let is_edge = |j: usize, value: &ExactNumber| {
            value.is_zero() || !root.enclosure()[j].is_interior(&self.domain.inner[j])
        };
        let edges: Values =
            all.iter().enumerate().map(|(j, it)| it.clone().filter(|it| is_edge(j, it))).collect();
        let none = (!tape.relations.is_empty()).then(|| vec![None; all.len()]);
        let mut guesses = vec![all, edges];
        guesses.retain(|values| values.iter().any(Option::is_some));
        guesses.extend(none);
        guesses.dedup();
        guesses.into_iter().find_map(|values| {
            let face =
                Face::new(tape.source()?, &values).ok().filter(|face| !face.is_contradictory())?;
            let mut x = with_values(root.enclosure(), &values, tape);
            let free: Vec<u32> =
                (0..).zip(&values).filter(|it| it.1.is_none()).map(|it| it.0).collect();
            let equations =
                Some(face.independent_equations()).filter(|it| it.len() == free.len())?;
            if !free.is_empty() {
                let (part, variables) = tape.restricted(&equations, &free);
                let mut inflation = Inflation::new(variables.len());
                inflation.root = variables.iter().map(|&j| x[j as usize].clone()).collect();
                inflation.prove(&mut Newton::new(&part), &mut |_| true).then_some(())?;
                free.iter().zip(inflation.root).for_each(|(&j, side)| x[j as usize] = side);
            }
            (boxes::is_subset(&x, root.unique_in()) && boxes::narrow(&mut x, root.enclosure()))
                .then_some(())?;
            let truth = face.admits(&x, &tape.code.arithmetic)?.min(self.contains(&x, &values));
            (truth != Truth::Unknown).then_some((x, truth))
        })
    }

    /// For each side, a simple number in it, or else a bound of the search box that it may hold.
    pub(super) fn guess_values(&self, x: &[I], tape: &Tape<I>) -> Values {
        let guess = |(j, side): (usize, &I)| {
            let is_near =
                |value: &ExactNumber| value.enclosure(&tape.code.arithmetic).overlaps(side);
            let bound = || self.bounds(j).into_iter().flatten().find(is_near);
            let is_inside = side.is_interior(&self.domain.inner[j]);
            ExactNumber::simplest_in(side, &tape.code.arithmetic)
                .or_else(|| if is_inside { None } else { bound() })
        };
        x.iter().enumerate().map(guess).collect()
    }

    fn bounds(&self, variable: usize) -> [Option<ExactNumber>; 2] {
        let written = self.domain.written.get(variable);
        [0, 1].map(|end| ExactNumber::of_bound(written?[end].as_ref()?))
    }

    /// Whether the search box holds a point of `x` that has these `values`.
    pub(super) fn contains(&self, x: &[I], values: &Values) -> Truth {
        let truth = |j: usize| {
            let (side, inner) = (&x[j], &self.domain.inner[j]);
            if side.is_subset(inner) || !side.overlaps(&self.domain.outer[j]) {
                return if side.is_subset(inner) { Truth::Everywhere } else { Truth::Nowhere };
            }
            let is_clear = [side.lo() >= inner.lo(), side.hi() <= inner.hi()]
                .map(|it| it && !inner.is_empty());
            let ends =
                self.bounds(j).into_iter().zip([Ordering::Less, Ordering::Greater]).zip(is_clear);
            let end = |((bound, beyond), is_clear): ((Option<ExactNumber>, _), bool)| match values
                [j]
                .as_ref()
                .zip(bound)
                .and_then(|(value, bound)| value.compare(&bound))
            {
                Some(order) if order == beyond => Truth::Nowhere,
                None if !is_clear => Truth::Unknown,
                _ => Truth::Everywhere,
            };
            ends.map(end).fold(Truth::Everywhere, Truth::min)
        };
        (0..x.len()).map(truth).fold(Truth::Everywhere, Truth::min)
    }
}

/// `x`, with an enclosure of each exact value for its side.
pub(super) fn with_values<I: Interval>(x: &[I], values: &Values, tape: &Tape<I>) -> Vec<I> {
    let side = |(side, value): (&I, &Option<ExactNumber>)| {
        value.as_ref().map_or(side.clone(), |it| it.enclosure(&tape.code.arithmetic))
    };
    x.iter().zip(values).map(side).collect()
}

/// What exact arithmetic shows of a point.
pub(super) enum AtPoint {
    /// With where the inequalities hold.
    Root(Truth),
    NoRoot,
    Unknown,
}

/// For the point that has all these `values`.
pub(super) fn at_point<I: Interval>(tape: &Tape<I>, values: &Values) -> AtPoint {
    let Some(source) = tape.source().filter(|_| values.iter().all(Option::is_some)) else {
        return AtPoint::Unknown;
    };
    let x = with_values(&vec![I::zero(); values.len()], values, tape);
    match Face::new(source, values) {
        _ if !tape.values(&x).0.iter().all(I::contains_zero) => AtPoint::NoRoot,
        Ok(face) if face.is_contradictory() => AtPoint::NoRoot,
        Ok(face) if face.independent_equations().is_empty() => {
            face.admits(&x, &tape.code.arithmetic).map_or(AtPoint::Unknown, AtPoint::Root)
        }
        Err(Failure::Undefined) => AtPoint::NoRoot,
        _ => AtPoint::Unknown,
    }
}
