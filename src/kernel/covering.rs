//! How many solutions each parameter of a tile has, from those of one parameter.
//!
//! Call a box *clear* if, on a slightly larger one within the tile, the equations are continuous, the
//! inequalities hold and the unknowns stay in the search box. No solution can then enter or leave there.
//!
//! **Theorem** (continuation; Leray and Schauder, 1934). Let some of a tile's candidates be clear, and meet none
//! of the others. The degree of the equations around them is the same for every parameter. At a parameter
//! whose roots there are regular, it is the sum of the signs of their Jacobians. If that is not zero, they hold a
//! solution for every parameter, across any folds.
//!
//! **Theorem** (covering). Let all candidates be clear, and the Jacobian in the unknowns be regular on each of
//! the larger boxes. Then every parameter has the same number of solutions.
//!
//! **Proof.** The solutions form a compact set. Around each, the equations are one to one in the unknowns, so
//! by the invariance of domain each parameter nearby has exactly one solution there. So the number is locally
//! constant, and the tile is connected. ∎

use super::contract::{Contractor, Hc4, Linearisation, Newton, Outcome};
use super::linear::{Operator, Update, gauss};
use super::live::{Live, Open};
use super::margins::{Margins, Pieces};
use super::problem::Problem;
use super::split::Split;
use super::tile::{Candidates, Evidence, Feasible, Tile, inflate};
use crate::function::Function;
use crate::function::matrix::IntervalMatrix;
use crate::guess::cut::cut_point;
use crate::interval::{Interval, boxes};

/// The most bisections in the search for the roots at one parameter.
const MOST_CUTS: usize = 200;
const ROUNDS: usize = 10;
const SHRINK: (Operator, Update) = (Operator::GaussSeidel, Update::Intersect);
const IMAGE: (Operator, Update) = (Operator::GaussSeidel, Update::Replace);

pub(crate) struct Counter<'a, I: Interval, F: Function<I>> {
    problem: Problem<'a, I, F>,
    split: &'a Split,
    newton: Newton<'a, I, F>,
    propagation: Option<Hc4<I>>,
    margins: Option<Margins<'a, I>>,
    zeros: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Counter<'a, I, F> {
    pub(crate) fn new(
        problem: Problem<'a, I, F>,
        split: &'a Split,
        pieces: Option<&'a Pieces<'a, I>>,
    ) -> Self {
        Self {
            problem,
            split,
            newton: split.newton(problem.function),
            propagation: problem.function.tape().map(Hc4::new),
            margins: pieces.map(Margins::new),
            zeros: vec![I::zero(); problem.function.variables()],
        }
    }

    /// Whether `part` of `tile` is clear, with a regular Jacobian.
    pub(crate) fn is_simple(&mut self, part: &[I], tile: &[I]) -> bool {
        self.cleared(part, tile).is_some_and(|larger| self.is_regular(&larger))
    }

    /// The larger box, if `part` of `tile` is clear. The Jacobian over it is left in `newton`.
    fn cleared(&mut self, part: &[I], tile: &[I]) -> Option<Vec<I>> {
        let mut larger: Vec<I> = part.iter().map(|side| inflate(side, 0.0)).collect();
        part.iter().zip(&larger).all(|(side, larger)| side.is_interior(larger)).then_some(())?;
        self.split.parameters().iter().for_each(|&m| larger[m] = larger[m].intersect(&tile[m]));
        (self.admits(&larger) && self.newton.expand(&larger, Linearisation::Jacobian))
            .then_some(larger)
    }

    /// Whether each root in `x` is a solution, for parameters that are in the search box.
    fn admits(&mut self, x: &[I]) -> bool {
        let Self { problem, split, newton, margins, .. } = self;
        split.unknowns().iter().all(|&j| x[j].is_subset(&problem.domain.inner[j]))
            && problem.inequalities_hold_on(x, margins.as_mut(), &mut newton.scratch)
    }

    /// Whether the Jacobian that was just taken over `x` is regular in the unknowns: a sweep for `J·d = 0` maps
    /// some box around zero strictly into itself (Neumaier, 1990, 4.4).
    fn is_regular(&mut self, x: &[I]) -> bool {
        let (Newton { sweeper, jacobian, .. }, unknowns) =
            (&mut self.newton, self.split.unknowns());
        let mut radii: Vec<f64> = x.iter().map(|it| it.width_f64().clamp(1e-200, 1e20)).collect();
        let (mut offsets, system) =
            (self.zeros.clone(), (&*jacobian, &self.zeros[..unknowns.len()]));
        // Each sweep is a step of the power method toward the box that works if any does.
        for _ in 0..if sweeper.precondition(system.0) { 4 } else { 0 } {
            unknowns.iter().for_each(|&j| offsets[j] = boxes::ball(radii[j]));
            let sweep = sweeper.sweep(system, &self.zeros, &mut offsets, IMAGE);
            if sweep.is_interior || sweep.is_empty || sweep.growth == f64::INFINITY {
                return sweep.is_interior;
            }
            unknowns.iter().for_each(|&j| radii[j] = offsets[j].mag_f64() + 0.01 * radii[j]);
        }
        false
    }

    /// Whether the two boxes, of one parameter, have at most one root between them.
    fn are_one(&mut self, x: &[I], y: &[I]) -> bool {
        let mut hull = x.to_vec();
        boxes::include(&mut hull, y);
        self.newton.expand(&hull, Linearisation::Jacobian) && self.is_regular(&hull)
    }

    /// A box with exactly one root, a regular one, by Newton steps from the middle of `part`.
    fn isolate(&mut self, part: &[I]) -> Option<Vec<I>> {
        let mut y: Vec<I> = part.iter().map(I::mid).collect();
        for _ in 0..ROUNDS {
            self.split.unknowns().iter().for_each(|&j| y[j] = inflate(&y[j], 0.1));
            let sweep = self.newton.step(&mut y, Linearisation::Jacobian, IMAGE);
            if sweep.is_interior {
                let is_lost = |_| self.newton.step(&mut y, Linearisation::Slope, SHRINK).is_empty;
                return (!(0..3).any(is_lost)).then_some(y);
            } else if sweep.is_empty || sweep.growth == f64::INFINITY || !boxes::is_bounded(&y) {
                break;
            }
        }
        None
    }

    /// Disjoint boxes of one regular root each, among which is every solution in `parts` at one parameter of
    /// the tile. That is off its centre, where a singular root is likeliest.
    fn roots(&mut self, parts: &[&[I]], tile: &[I]) -> Option<Vec<Vec<I>>> {
        let mut at = vec![I::entire(); tile.len()];
        for (&m, k) in self.split.parameters().iter().zip(1..) {
            let share = I::from_f64(0.3 + 0.4 * (0.618_034 * f64::from(k)).fract());
            let point = tile[m].lower() + (tile[m].upper() - tile[m].lower()) * share;
            at[m] = Some(point.intersect(&tile[m]).mid()).filter(I::is_point)?;
        }
        let mut parts: Vec<Vec<I>> = parts.iter().map(|part| part.to_vec()).collect();
        parts.retain_mut(|part| boxes::narrow(part, &at));
        let (mut roots, mut room) = (Vec::<Vec<I>>::new(), MOST_CUTS);
        while let Some(mut part) = parts.pop() {
            let before = part.clone();
            if self.propagation.as_mut().is_some_and(|it| it.contract(&mut part) == Outcome::Empty)
                || self.newton.excludes(&part)
                || self.newton.step(&mut part, Linearisation::Slope, SHRINK).is_empty
                || roots.iter().any(|it| boxes::overlap(it, &part) && self.are_one(it, &part))
            {
                continue;
            }
            let root = self.are_one(&part, &part).then(|| self.isolate(&part)).flatten();
            if let Some(root) = root.filter(|root| self.are_one(root, &part)) {
                match roots.iter().find(|known| boxes::overlap(known, &root)) {
                    Some(known) => self.are_one(known, &root).then_some(())?,
                    None => roots.push(root),
                }
                continue;
            }
            room = room.checked_sub(1)?;
            let share = |j: usize| part[j].width_f64() / tile[j].width_f64().max(1e-300);
            let unknowns = self.split.unknowns().iter().copied();
            let j = unknowns.max_by(|&a, &b| share(a).total_cmp(&share(b)))?;
            if part[j].width_f64() < 0.5 * before[j].width_f64() {
                parts.push(part);
                continue;
            }
            let cut = cut_point(&part[j]).filter(|it| it.is_point() && it.is_interior(&part[j]))?;
            for half in [I::new(part[j].lo(), cut.hi()), I::new(cut.lo(), part[j].hi())] {
                parts.push(part.clone());
                parts.last_mut()?[j] = half;
            }
        }
        Some(roots)
    }

    /// The solutions in `own` at one parameter of the tile, given that `others` hold the rest.
    fn solutions(&mut self, [own, others]: [&[&[I]]; 2], tile: &[I]) -> Option<Vec<Vec<I>>> {
        let meets = |parts: &[&[I]], root: &[I]| parts.iter().any(|it| boxes::overlap(it, root));
        let mut roots = self.roots(own, tile)?;
        roots.retain(|root| meets(own, root));
        roots.iter().all(|root| !meets(others, root) && self.admits(root)).then_some(roots)
    }

    /// Whether the signs of the Jacobian at these regular roots are proved not to cancel.
    fn has_degree(&mut self, roots: &[Vec<I>]) -> bool {
        let unknowns = self.split.unknowns();
        let sign = |root: &Vec<I>| {
            self.newton.expand(root, Linearisation::Jacobian).then_some(())?;
            let row = |i| unknowns.iter().map(|&j| self.newton.jacobian.entry(i, j)).collect();
            let is_negative =
                gauss::has_negative_determinant((0..unknowns.len()).map(row).collect());
            Some(if is_negative? { -1 } else { 1 })
        };
        roots.len() % 2 == 1
            || roots.iter().map(sign).sum::<Option<i32>>().is_some_and(|it| it != 0)
    }
}

/// Takes from `rest` its last box, and all that a chain of overlaps joins to it.
fn take_cluster<'c, I: Interval>(rest: &mut Vec<&'c [I]>) -> Vec<&'c [I]> {
    let (mut cluster, mut next) = (Vec::from_iter(rest.pop()), 0);
    while let Some(&member) = cluster.get(next) {
        cluster.extend(rest.extract_if(.., |part| boxes::overlap(part, member)));
        next += 1;
    }
    cluster
}

fn hull<I: Interval>(parts: &[&[I]], variables: usize) -> Vec<I> {
    let mut hull = vec![I::empty(); variables];
    parts.iter().for_each(|part| boxes::include(&mut hull, part));
    hull
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Ends the tile if the number of its solutions is proved.
    pub(crate) fn prove_count(
        self,
        candidates: &Candidates<I>,
        counter: &mut Counter<'_, I, F>,
    ) -> Open<'b, I, F> {
        let (tile, split, parts) = (self.sides(), counter.split, self.parts(candidates, counter));
        let is_covering = parts.iter().all(|part| counter.is_simple(part, tile));
        let Some(roots) = is_covering.then(|| counter.solutions([&parts, &[]], tile)).flatten()
        else {
            return Ok(self);
        };
        let parameters = split.parameters_of(tile);
        let solution = split.unknowns_of(&hull(&parts, tile.len()));
        Err(self.end(|_, claims| match roots.len() {
            0 => claims.infeasible.push(Tile::new(parameters, None, false)),
            count => claims
                .feasible
                .push(Feasible::new(parameters, solution, Evidence::Count).counting(Some(count))),
        }))
    }

    /// Ends the tile if some of its candidates have a degree other than zero.
    pub(crate) fn prove_by_degree(
        self,
        candidates: &Candidates<I>,
        counter: &mut Counter<'_, I, F>,
    ) -> Open<'b, I, F> {
        let (tile, split, mut rest) =
            (self.sides(), counter.split, self.parts(candidates, counter));
        let (parameters, mut done) = (split.parameters_of(tile), Vec::new());
        while !rest.is_empty() {
            let cluster = take_cluster(&mut rest);
            let (hull, others) = (hull(&cluster, tile.len()), [&done[..], &rest].concat());
            if split.parameters_of(&hull) == parameters
                && cluster.iter().all(|part| counter.cleared(part, tile).is_some())
                && let Some(roots) = counter.solutions([&cluster, &others], tile)
                && counter.has_degree(&roots)
            {
                let tile = Feasible::new(parameters, split.unknowns_of(&hull), Evidence::Degree);
                return Err(self.end(|_, claims| claims.feasible.push(tile)));
            }
            done.extend(cluster);
        }
        Ok(self)
    }

    #[track_caller]
    fn parts<'c>(
        &self,
        candidates: &'c Candidates<I>,
        counter: &Counter<'_, I, F>,
    ) -> Vec<&'c [I]> {
        self.problem.check(counter.problem.function);
        assert!(std::ptr::eq(self.problem.domain, counter.problem.domain));
        assert!(self.tile_split() == counter.split);
        assert!(
            candidates.are_of(self.sides(), counter.split),
            "the candidates are of another tile"
        );
        candidates.boxes().collect()
    }
}
