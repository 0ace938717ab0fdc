//! Roots that interval constants blur.
//!
//! **Theorem.** Let `f` be smooth, and its Jacobian by the unknowns regular, at every root in a box `U`, for
//! every value of the constants, and let no root lie on the boundary of `U`. By the implicit function theorem
//! the roots then move continuously and never meet, so `U` holds equally many for all values.
//!
//! That is checked on cells which cover the roots in the space of the unknowns and the constants together.

use std::sync::Arc;

use super::claims::Claims;
use super::contract::{Contractor, Linearisation, Newton, Outcome, Relaxation, Shaving};
use super::linear::{Operator, Update};
use super::live::{Desk, Ended, Live};
use super::problem::Problem;
use super::prove::{Uniqueness, is_only_root};
use super::root::Root;
use crate::function::graph::{Constraints, Graph, Node, NodeId};
use crate::function::{Function, Regularity, SearchBox, Tape};
use crate::guess::cut::{Aim, smears};
use crate::interval::{Interval, boxes};

const MOST_CELLS: usize = 6000;
/// A cell of this share of the box that is not regular yet is at a fold.
const FINEST: f64 = 1e-7;
/// The relaxation is dense in the unknowns and the constants.
const MOST_VARIABLES: usize = 200;
/// The most constants that are tried at their ends, to see whether the number of roots changes.
const MOST_TRIED: usize = 16;
/// How often the slab at the end of a root's side is halved.
const SLABS: usize = 7;

/// Searches one box to its end, or gives up parts of it.
pub(crate) type PieceSearch<'s, I> =
    &'s dyn for<'b> Fn(Problem<'_, I, Tape<I>>, Live<'b, I, Tape<I>>) -> Ended<'b>;

/// The equations of a problem, with its interval constants as further variables.
pub(crate) struct Tolerances<'a, I, F> {
    problem: Problem<'a, I, F>,
    tape: Tape<I>,
    nodes: Vec<NodeId>,
    ranges: Vec<I>,
}

/// Every root that may be a solution, for all values of the interval constants.
pub(crate) struct Blurred<I> {
    source: Arc<Constraints>,
    roots: Vec<Root<I>>,
}

impl<'a, I: Interval, F: Function<I>> Tolerances<'a, I, F> {
    /// `None` if there are none, or too many.
    pub(crate) fn new(problem: Problem<'a, I, F>) -> Option<Self> {
        let (source, arithmetic) = (problem.source()?, problem.function.tape()?.code.arithmetic);
        let (graph, count) = (&source.graph, source.variables);
        graph.nodes().iter().any(|node| matches!(node, Node::Between { .. })).then_some(())?;
        let (users, values) = (
            graph.users(source.equations.iter().copied()),
            graph.enclose::<I>(graph.nodes().len(), &arithmetic, &[]),
        );
        let is_wide = |range: &I| range.is_bounded() && boxes::width_over(range, 0.0) > 1e-12;
        let is_wanted = |id: &NodeId| {
            matches!(graph.node(*id), Node::Between { .. })
                && users[id.index()] > 0
                && is_wide(&values[id.index()])
        };
        let nodes: Vec<NodeId> = graph.ids().filter(is_wanted).collect();
        // Otherwise a constant would be left whose range moves with the others.
        let inner = graph.users(
            graph
                .ids()
                .filter(|&id| matches!(graph.node(id), Node::Between { .. }))
                .flat_map(|id| graph.node(id).operands()),
        );
        (!nodes.is_empty()
            && count + nodes.len() <= MOST_VARIABLES
            && nodes.iter().all(|id| inner[id.index()] == 0))
        .then_some(())?;
        let replace =
            |graph: &mut Graph, id, _| Some(graph.variable(count + nodes.binary_search(&id).ok()?));
        let mut system = source.substituted(count + nodes.len(), replace).0;
        system.inequalities.clear();
        let ranges = nodes.iter().map(|id| values[id.index()].clone()).collect();
        Some(Self { problem, tape: Tape::build(&system.into(), arithmetic).ok()?, nodes, ranges })
    }

    /// For all of the search box at once. The error is a constant with which their number changes.
    pub(crate) fn all_roots(
        &self,
        search: PieceSearch<'_, I>,
    ) -> Result<Option<Blurred<I>>, NodeId> {
        let roots = self.roots_in(self.problem.search_box(), 0.01, search)?;
        Ok(roots
            .zip(self.problem.source().cloned())
            .map(|(roots, source)| Blurred { source, roots }))
    }

    /// Puts roots in the place of the undecided box at `place`, if it can. If it finds that their number
    /// changes, it notes with which constant.
    pub(crate) fn resolve(&self, claims: &mut Claims<I>, place: usize, search: PieceSearch<'_, I>) {
        match self.roots_in(claims.undecided[place].enclosure(), 0.05, search) {
            Ok(Some(roots)) => {
                claims.undecided.remove(place);
                claims.roots.extend(roots);
            }
            Ok(None) => {}
            Err(constant) => claims.undecided[place].blame(constant),
        }
    }

    /// The roots that may be solutions in `x`, from a box that is wider by a `share` each way. The error is a
    /// constant with which their number changes.
    fn roots_in(
        &self,
        x: &[I],
        share: f64,
        search: PieceSearch<'_, I>,
    ) -> Result<Option<Vec<Root<I>>>, NodeId> {
        let w: Vec<I> = x.iter().map(|side| widened(side, share)).collect();
        let Some(mut fixed) = self.tape.with_constants(x.len()).filter(|_| boxes::is_bounded(&w))
        else {
            return Ok(None);
        };
        let (domain, middle) =
            (SearchBox::exact(w.clone()), Vec::from_iter(self.ranges.iter().map(I::mid)));
        let mut roots_at = |constants: &[I]| {
            fixed.set(constants);
            listed_roots(Problem::new(&fixed, &domain), search)
        };
        let sample = roots_at(&middle);
        let Some(counted) =
            sample.as_ref().and_then(|sample| self.joined(&self.cells(&w)?, sample, [x, &w]))
        else {
            for (k, range) in self.ranges.iter().enumerate().take(MOST_TRIED) {
                let at_end = |end: I| roots_at(&[&middle[..k], &[end], &middle[k + 1..]].concat());
                let found = [range.lower(), range.upper()]
                    .map(at_end)
                    .into_iter()
                    .chain([sample.clone()])
                    .flatten();
                let counts: Vec<usize> = found
                    .map(|roots| roots.iter().filter(|it| boxes::overlap(it, x)).count())
                    .collect();
                if counts.iter().min() != counts.iter().max() {
                    return Err(self.nodes[k]);
                }
            }
            return Ok(None);
        };
        Ok(Some(counted))
    }

    /// Boxes of the unknowns that hold every root in `w`, each of which is regular.
    fn cells(&self, w: &[I]) -> Option<Vec<Vec<I>>> {
        let (mut fixed, whole) = (self.tape.with_constants(w.len())?, [w, &self.ranges].concat());
        let (mut open, mut cells, mut tools) =
            (vec![whole.clone()], Vec::new(), Narrower::new(&self.tape));
        for _ in 0..MOST_CELLS {
            let Some(mut cell) = open.pop() else { return Some(cells) };
            if !tools.narrow(&mut cell) {
                continue;
            }
            let (x, constants) = cell.split_at(w.len());
            // A cell may end right at a jump, so the theorem needs room around it.
            let mut around: Vec<I> = cell.iter().map(|side| widened(side, 1e-6)).collect();
            boxes::narrow(&mut around[w.len()..], &self.ranges);
            let has_room = x.iter().zip(&around).all(|(side, outer)| side.is_interior(outer));
            let is_smooth = has_room && self.tape.values(&around).1 == Regularity::Smooth;
            fixed.set(constants);
            // The slopes from all of a box to all of it hold its Jacobian.
            if is_smooth && Uniqueness::new(x.len()).holds(&mut Newton::new(&fixed), x, x) {
                cells.push(x.to_vec());
                continue;
            }
            let mut scores = vec![0.0; cell.len()];
            self.tape
                .jacobian(&cell)
                .iter()
                .for_each(|it| smears(it, w.len(), &cell, Aim::Nonlinearity, &mut scores));
            let share = |j: usize| cell[j].width_f64() / whole[j].width_f64();
            // A cut of a constant makes two cells with nearly the same unknowns, so those come first.
            let merit =
                |j: usize| (scores[j] + 1e-3 * share(j)) * if j < w.len() { 1.0 } else { 0.25 };
            let j = (0..cell.len())
                .filter(|&j| share(j) > FINEST)
                .max_by(|&a, &b| merit(a).total_cmp(&merit(b)))?;
            for end in [cell[j].lower(), cell[j].upper()] {
                open.push(cell.clone());
                open.last_mut()?[j] = end.hull(&cell[j].mid());
            }
        }
        None
    }

    /// A root for each cluster of the cells of `w` that meets `x`, unless the `sample` has none there. That
    /// lists the roots in `w` for one value of the constants.
    fn joined(
        &self,
        cells: &[Vec<I>],
        sample: &[Vec<I>],
        [x, w]: [&[I]; 2],
    ) -> Option<Vec<Root<I>>> {
        let region = |hull: &[I]| Vec::from_iter(hull.iter().map(|side| widened(side, 1e-6)));
        let (mut hulls, mut roots) = (Vec::<Vec<I>>::new(), Vec::new());
        for mut hull in cells.iter().cloned() {
            while let Some(place) =
                hulls.iter().position(|other| boxes::overlap(&region(other), &region(&hull)))
            {
                boxes::include(&mut hull, &hulls.swap_remove(place));
            }
            hulls.push(hull);
        }
        for hull in hulls.iter().filter(|hull| boxes::overlap(hull, x)) {
            let region = region(hull);
            let is_enclosed = hull.iter().zip(&region).all(|(side, outer)| side.is_interior(outer));
            (is_enclosed && boxes::is_subset(&region, w)).then_some(())?;
            match &sample.iter().filter(|root| boxes::overlap(root, hull)).collect::<Vec<_>>()[..] {
                [] => {}
                [root] if boxes::is_subset(root, &region) => {
                    roots.extend(Root::new(
                        hull,
                        &region,
                        self.problem.admits(hull, &mut F::Scratch::default()),
                    ));
                }
                _ => return None,
            }
        }
        Some(roots)
    }

    /// Cuts slabs off the ends of a root's sides that hold it for no value of the constants. Near an end the
    /// constants are nearly fixed, so a linear relaxation is sharp there.
    pub(crate) fn tighten(&self, root: &mut Root<I>) {
        let (mut x, mut tools) =
            ([root.enclosure(), &self.ranges].concat(), Narrower::new(&self.tape));
        let count = root.enclosure().len();
        for (j, is_upper) in (0..count).flat_map(|j| [(j, false), (j, true)]) {
            let mut depth = 0.25 * x[j].width_f64();
            for _ in (0..SLABS).filter(|_| boxes::relative_width(&root.enclosure()[j]) > 1e-9) {
                let [far, near] = if is_upper {
                    [x[j].lower(), x[j].upper()]
                } else {
                    [x[j].upper(), x[j].lower()]
                };
                let cut = near.plus(&I::from_f64(if is_upper { -depth } else { depth })).mid();
                let mut slab = x.clone();
                slab[j] = cut.hull(&near);
                if cut.is_interior(&x[j]) {
                    let left = if tools.narrow(&mut slab) { slab[j].hull(&cut) } else { cut };
                    x[j] = x[j].intersect(&far.hull(&left));
                }
                depth *= 0.55;
            }
        }
        let is_solution =
            root.is_solution().max(self.problem.admits(&x[..count], &mut F::Scratch::default()));
        *root = Root::new(&x[..count], root.unique_in(), is_solution).unwrap_or(root.clone());
    }
}

fn widened<I: Interval>(side: &I, share: f64) -> I {
    side.plus(&boxes::ball(share * (side.width_f64() + 1e-6 * side.mag_f64().max(1e-6))))
}

/// The contractors for the unknowns and the constants together.
struct Narrower<'t, I: Interval> {
    /// Only where the constants are few, since it slices each of them too.
    shaving: Option<Shaving<I>>,
    relaxation: Relaxation<'t, I>,
    newton: Newton<'t, I, Tape<I>>,
}

impl<'t, I: Interval> Narrower<'t, I> {
    fn new(tape: &'t Tape<I>) -> Self {
        let shaving = (tape.variables() <= 2 * tape.equations() + 2).then(|| Shaving::new(tape));
        Self { shaving, relaxation: Relaxation::new(tape), newton: Newton::new(tape) }
    }

    /// Goes on while that gains, and says whether `x` may hold a root.
    fn narrow(&mut self, x: &mut [I]) -> bool {
        for _ in 0..20 {
            let before: Vec<f64> = x.iter().map(I::width_f64).collect();
            let is_empty = self.relaxation.contract(x) == Outcome::Empty
                || self
                    .newton
                    .step(x, Linearisation::Slope, (Operator::GaussSeidel, Update::Intersect))
                    .is_empty
                || self.shaving.as_mut().is_some_and(|it| it.contract(x) == Outcome::Empty);
            if is_empty || x.iter().zip(before).all(|(side, width)| side.width_f64() >= 0.8 * width)
            {
                return !is_empty;
            }
        }
        true
    }
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Lists the roots that it may hold.
    pub(crate) fn list_blurred(self, blurred: &Blurred<I>) -> Ended<'b> {
        self.problem.check_source(&blurred.source);
        self.end(|x, claims| {
            claims.roots.extend(
                blurred.roots.iter().filter(|it| boxes::overlap(it.enclosure(), x)).cloned(),
            )
        })
    }
}

/// Enclosures of every root in the search box, each once, if `search` decides all of it.
fn listed_roots<I: Interval>(
    problem: Problem<'_, I, Tape<I>>,
    search: PieceSearch<'_, I>,
) -> Option<Vec<Vec<I>>> {
    let mut desk = Desk::default();
    desk.visit(problem, &mut problem.search_box().to_vec(), |live| search(problem, live));
    desk.claims.tidy(&|root, x| is_only_root(problem.function, root, x) == Ok(true), 0.0);
    let is_complete = desk.parts.is_empty()
        && desk.held.is_empty()
        && desk.claims.len() == desk.claims.roots.len();
    is_complete.then(|| desk.claims.roots.iter().map(|root| root.enclosure().to_vec()).collect())
}
