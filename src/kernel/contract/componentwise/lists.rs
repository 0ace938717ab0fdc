//! Which equation narrows which variable: Section 4.1 and Algorithm 5.2 of Herbort and Ratz.

use super::rows::Partials;
use crate::function::Function;
use crate::interval::Interval;

/// The pairs `(equation, variable)`, from 0, that a [`Componentwise`](super::Componentwise) step
/// goes through. They come from one Jacobian, over the box where the search starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexLists {
    ordinary: Vec<(usize, usize)>,
    extended: Vec<(usize, usize)>,
}

impl IndexLists {
    /// Gives each variable at most `max_f` equations in the first list. The paper tries 1 and the
    /// number of equations, and the second does better on most systems.
    ///
    /// # Panics
    ///
    /// If `start` has not one interval per variable.
    pub fn new<I: Interval, F: Function<I>>(function: &F, start: &[I], max_f: usize) -> Self {
        assert_eq!(start.len(), function.variables(), "a box needs one interval per variable");
        let mut rows = Partials::new(function);
        let mut columns = vec![Vec::new(); start.len()];
        for equation in 0..function.equations() {
            rows.gradient(start, equation, |variable, derivative| {
                // An equation with a pole or a jump may still serve on smaller boxes.
                let derivative = derivative.cloned().unwrap_or_else(I::entire);
                if !derivative.is_zero() {
                    columns[variable].push((equation, derivative));
                }
            });
        }
        let mut lists = Self { ordinary: Vec::new(), extended: Vec::new() };
        for (variable, mut column) in columns.into_iter().enumerate() {
            // From the diagonal downward, then on from the top.
            let above = column.partition_point(|&(equation, _)| equation < variable);
            column.rotate_left(above);
            let pair = |&(equation, _): &(usize, I)| (equation, variable);
            lists.ordinary.extend(column.iter().take(max_f).map(pair));
            let across_zero = column.iter().filter(|(_, derivative)| derivative.contains_zero());
            // Reversed, so that the first of equals wins.
            let widest =
                across_zero.rev().max_by(|a, b| a.1.width_f64().total_cmp(&b.1.width_f64()));
            lists.extended.extend(widest.map(pair));
        }
        lists
    }

    /// The paper's L₁: pairs that are used while the derivative is free of zero.
    pub fn ordinary(&self) -> &[(usize, usize)] {
        &self.ordinary
    }

    /// The paper's L₂: at most one pair per variable, used while the derivative holds zero, so that
    /// the division can leave a gap.
    pub fn extended(&self) -> &[(usize, usize)] {
        &self.extended
    }
}
