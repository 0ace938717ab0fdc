//! Roots that interval constants blur, proved piece by piece.
//!
//! **Theorem.** Let pieces cover the ranges of the constants, and let all roots in a box `W` be listed for each.
//! If a box `U` in `W` holds exactly one root of each piece, and meets no other, then for every value of the
//! constants `U` holds exactly one root, which lies in the hull of those.

use std::collections::VecDeque;

use super::claims::Claims;
use super::live::{Desk, Ended, Live};
use super::problem::Problem;
use super::root::Root;
use super::undecided::Undecided;
use crate::function::graph::{Graph, Node, NodeId};
use crate::function::{Function, Regularity, SearchBox, Tape};
use crate::guess::cut::{Aim, smears};
use crate::interval::{Interval, boxes};

const MOST_PIECES: usize = 400;
const MOST_CONSTANTS: usize = 500;

/// Searches one box to its end, or gives up parts of it.
pub(crate) type PieceSearch<'s, I> =
    &'s dyn for<'b> Fn(Problem<'_, I, Tape<I>>, Live<'b, I, Tape<I>>) -> Ended<'b>;

/// The equations of a problem, with its interval constants as further variables.
pub(crate) struct Tolerances<'a, I, F> {
    pub(super) problem: Problem<'a, I, F>,
    pub(super) tape: Tape<I>,
    /// Per constant, its node, and enclosures of its two ends.
    pub(super) constants: Vec<(NodeId, [I; 2])>,
}

/// The roots in a box, for some of the constants' values.
struct Piece<I> {
    constants: Vec<I>,
    roots: Vec<Vec<I>>,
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
        let (mut is_exact, mut constants) = (Vec::<bool>::new(), Vec::new());
        for (id, &node) in graph.ids().zip(graph.nodes()) {
            let has_exact_operands = node.operands().all(|it| is_exact[it.index()]);
            is_exact.push(has_exact_operands && !matches!(node, Node::Between { .. }));
            let is_wanted =
                has_exact_operands && users[id.index()] > 0 && values[id.index()].is_bounded();
            if let (Node::Between { lo: Some(lo), hi: Some(hi), .. }, true) = (node, is_wanted) {
                constants.push((id, [lo, hi].map(|end| values[end.index()].clone())));
            }
        }
        constants.retain(|(id, _)| boxes::width_over(&values[id.index()], 0.0) > 1e-12);
        (1..=MOST_CONSTANTS).contains(&constants.len()).then_some(())?;
        let replace = |graph: &mut Graph, id, _| {
            Some(graph.variable(count + constants.binary_search_by_key(&id, |it| it.0).ok()?))
        };
        let mut system = source.substituted(count + constants.len(), replace).0;
        system.inequalities.clear();
        Some(Self { problem, tape: Tape::build(&system.into(), arithmetic).ok()?, constants })
    }

    pub(super) fn ranges(&self) -> Vec<I> {
        self.constants.iter().map(|(_, [lo, hi])| lo.hull(hi)).collect()
    }

    /// Puts roots in the place of the undecided box at `place`, if it can. If it finds that their number
    /// changes, it notes with which constant.
    pub(crate) fn resolve(&self, claims: &mut Claims<I>, place: usize, search: PieceSearch<'_, I>) {
        let x = claims.undecided[place].enclosure();
        let w: Vec<I> = x
            .iter()
            .map(|side| {
                side.plus(&boxes::ball(0.5 * side.width_f64() + 1e-6 * side.mag_f64().max(1e-6)))
            })
            .collect();
        match self
            .pieces(x, &w, search)
            .map(|pieces| pieces.and_then(|pieces| self.joined(&pieces, x, &w)))
        {
            Ok(Some(roots)) => {
                claims.undecided.remove(place);
                claims.roots.extend(roots);
            }
            Ok(None) => {}
            Err(constant) => {
                Undecided::blame(&mut claims.undecided[place], self.constants[constant].0)
            }
        }
    }

    /// The error is a constant along which the number of roots in `x` changes.
    fn pieces(
        &self,
        x: &[I],
        w: &[I],
        search: PieceSearch<'_, I>,
    ) -> Result<Option<Vec<Piece<I>>>, usize> {
        let Some(mut tape) = self.tape.with_constants(w.len()).filter(|_| boxes::is_bounded(w))
        else {
            return Ok(None);
        };
        let (ranges, domain) = (self.ranges(), SearchBox::exact(w.to_vec()));
        let (mut open, mut pieces) = (VecDeque::from([ranges.clone()]), Vec::<Piece<I>>::new());
        let count =
            |piece: &Piece<I>| piece.roots.iter().filter(|root| boxes::overlap(root, x)).count();
        for _ in 0..MOST_PIECES {
            let Some(constants) = open.pop_front() else { return Ok(Some(pieces)) };
            tape.set(&constants);
            let Some(roots) = all_roots(Problem::new(&tape, &domain), search) else {
                let constant = self.most_telling(w, &constants);
                for end in [constants[constant].lower(), constants[constant].upper()] {
                    let mut half = constants.clone();
                    half[constant] = end.hull(&constants[constant].mid());
                    open.push_back(half);
                }
                continue;
            };
            let piece = Piece { constants, roots };
            if let Some(other) = pieces.first().filter(|other| count(other) != count(&piece)) {
                let apart = |k: &usize| {
                    (piece.constants[*k].mid_f64() - other.constants[*k].mid_f64()).abs()
                        / ranges[*k].width_f64()
                };
                return Err((0..ranges.len())
                    .max_by(|a, b| apart(a).total_cmp(&apart(b)))
                    .unwrap_or(0));
            }
            pieces.push(piece);
        }
        Ok(None)
    }

    /// The constant that has the greatest share in the spread of the equations. A guess.
    fn most_telling(&self, w: &[I], constants: &[I]) -> usize {
        let x: Vec<I> = w.iter().map(I::mid).chain(constants.iter().cloned()).collect();
        let (mut scores, mut jacobian) = (vec![0.0; x.len()], self.tape.new_jacobian());
        if self.tape.jacobian_into(&x, &mut jacobian, &mut Default::default())
            >= Regularity::Continuous
        {
            smears(&jacobian, w.len(), &x, Aim::Spread, &mut scores);
        }
        let merit = |k: &usize| {
            (scores[w.len() + k] + 0.1) * constants[*k].width_f64()
                / self.constants[*k].1[0].hull(&self.constants[*k].1[1]).width_f64()
        };
        (0..constants.len()).max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(0)
    }

    /// A root for each chain of boxes that overlap, if those account for all of `x`.
    fn joined(&self, pieces: &[Piece<I>], x: &[I], w: &[I]) -> Option<Vec<Root<I>>> {
        let mut hulls: Vec<Vec<I>> = Vec::new();
        for root in
            pieces.iter().flat_map(|piece| &piece.roots).filter(|root| boxes::overlap(root, x))
        {
            let mut hull = root.clone();
            while let Some(place) = hulls.iter().position(|other| boxes::overlap(other, &hull)) {
                boxes::include(&mut hull, &hulls.swap_remove(place));
            }
            hulls.push(hull);
        }
        let mut roots = Vec::new();
        for hull in hulls {
            let margin =
                |side: &I| boxes::ball(1e-6 * side.width_f64() + 1e-12 * side.mag_f64() + 1e-300);
            let region: Vec<I> = hull.iter().map(|side| side.plus(&margin(side))).collect();
            let is_alone = |piece: &Piece<I>| {
                let mut near = piece.roots.iter().filter(|root| boxes::overlap(root, &region));
                near.next().is_some_and(|root| boxes::is_subset(root, &hull))
                    && near.next().is_none()
            };
            (boxes::is_subset(&region, w) && pieces.iter().all(is_alone)).then_some(())?;
            roots.extend(Root::new(
                &hull,
                &region,
                self.problem.admits(&hull, &mut F::Scratch::default()),
            ));
        }
        Some(roots)
    }
}

/// Enclosures of every root in the search box, each once, if `search` decides all of it.
fn all_roots<I: Interval>(
    problem: Problem<'_, I, Tape<I>>,
    search: PieceSearch<'_, I>,
) -> Option<Vec<Vec<I>>> {
    let mut desk = Desk::default();
    desk.visit(problem, &mut problem.search_box().to_vec(), |live| search(problem, live));
    desk.claims
        .tidy(&|root, x| super::prove::is_only_root(problem.function, root, x) == Ok(true), 0.0);
    let is_complete = desk.parts.is_empty()
        && desk.held.is_empty()
        && desk.claims.len() == desk.claims.roots.len();
    is_complete.then(|| desk.claims.roots.iter().map(|root| root.enclosure().to_vec()).collect())
}
