//! A tile in the projection of a set of inequalities.
//!
//! **Theorem.** Let `x(s)` be an affine map from the parameters of a tile to points that have those parameters,
//! and whose other variables lie in the search box. If there are no equations, and the inequalities hold at each
//! `x(s)`, every parameter has a solution. With a slope `S` from `x(c)` over a box around those points,
//! `g(x(s)) ∈ g(x(c)) + (S·x')·(s - c)`, in which the map's own movement cancels.

use super::live::{Live, Open};
use super::margins::Margins;
use super::tile::{Evidence, Feasible};
use crate::function::{Function, Truth};
use crate::interval::{Interval, boxes};

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Ends the tile if the theorem applies to the map through `point`. `tangent` has, for each parameter, the
    /// rate of each variable; those that it lacks are zero.
    pub(crate) fn prove_in_shadow(
        self,
        (point, tangent): (&[I], &[Vec<f64>]),
        margins: Option<&mut Margins<'_, I>>,
    ) -> Open<'b, I, F> {
        let (problem, split, tile) = (self.problem, self.tile_split(), self.sides());
        assert!(problem.function.equations() == 0 && point.len() == tile.len());
        let middle: Vec<I> = split.parameters().iter().map(|&m| tile[m].mid()).collect();
        let point = split.with_parameters(&point.iter().map(I::mid).collect::<Vec<I>>(), &middle);
        let (mut y, mut moves) = (point.clone(), Vec::new());
        for (place, &m) in split.parameters().iter().enumerate() {
            let (step, mut direction) = (tile[m].minus(&point[m]), vec![I::zero(); tile.len()]);
            (y[m], direction[m]) = (tile[m].clone(), I::one());
            for &j in split.unknowns() {
                if let Some(&rate) = tangent.get(place).and_then(|it| it.get(j)) {
                    direction[j] = I::from_f64(rate).mid();
                    y[j] = y[j].plus(&direction[j].times(&step));
                }
            }
            moves.push((step, direction));
        }
        let is_proved = boxes::is_bounded(&y)
            && split.unknowns().iter().all(|&j| y[j].is_subset(&problem.domain.inner[j]))
            && match margins {
                Some(margins) => {
                    margins.check(problem);
                    margins.hold_along(&y, &point, &moves)
                }
                None => {
                    problem.function.inequalities_hold(&y, &mut F::Scratch::default())
                        == Truth::Everywhere
                }
            };
        if !is_proved {
            return Ok(self);
        }
        let tile = Feasible::new(split.parameters_of(&y), split.unknowns_of(&y), Evidence::Point);
        Err(self.end(|_, claims| claims.feasible.push(tile)))
    }
}
