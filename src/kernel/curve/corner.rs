//! Where a curve goes through the kink of a `min`, `max` or `abs`.
//!
//! **Theorem.** Let the operation switch where `σ` changes sign, so that the equations are `f₋` where
//! `σ ≤ 0` and `f₊` where `σ ≥ 0`. Add a variable `s` and the equation `σ = s` to each, and take a
//! [tube](super::tube) over `s` for each, on its side of zero. If the two hold every point of a box `W` with
//! its `σ`, then each root in `W` is on one of their arcs. If `W` holds a root with `σ = 0`, it is on both. So
//! they are one arc of the curve, along which `σ` rises, even if no variable moves one way through it.
//!
//! If the last variable rises all through one tube and falls all through the other, that root is the
//! arc's only fold.

use std::sync::Arc;

use super::fold::Turn;
use super::hopf::Part;
use super::{Point, Prover, Tube, estimate, sign_of};
use crate::function::graph::{Constraints, Graph, Node, NodeId};
use crate::function::local::Evaluator;
use crate::function::tape::Op;
use crate::function::{Arithmetic, Binary, SearchBox, Tape, Unary};
use crate::interval::{Interval, boxes};

/// Several may lie at one place, all but one of them in branches that are not taken.
const MOST_SWITCHES: usize = 6;

/// Equations that have a `min`, `max` or `abs`.
#[derive(Clone)]
pub(super) struct Kinked<I> {
    source: Arc<Constraints>,
    arithmetic: Arithmetic<I>,
}

/// `σ` is the first operand less the second, which is zero for `abs`.
#[derive(Clone, Copy)]
struct Switch {
    operands: (NodeId, Option<NodeId>),
    /// Whether the curve takes that difference from below zero to above. If not, `σ` is its negative.
    is_rising: bool,
}

/// The arc from one root to another, through a kink.
#[derive(Clone, Debug)]
pub(crate) struct Corner<I> {
    pub(super) from: Point<I>,
    pub(super) to: Point<I>,
    /// Every root in it is on the arc, or on what comes just before or after.
    pub(super) cleared: Vec<I>,
    /// Holds that box, and all of those arcs.
    pub(super) enclosure: Vec<I>,
    /// Holds the root on the kink.
    pub(super) apex: Vec<I>,
    /// Hold the chords before the kink and after it, per unit of `σ`.
    pub(super) chords: [Vec<I>; 2],
    pub(super) turns: Vec<Turn<I>>,
    pub(super) parts: Vec<Part<I>>,
    is_clear: bool,
}

impl<I> Corner<I> {
    pub(crate) fn end(&self) -> &Point<I> {
        &self.to
    }

    pub(crate) fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// Whether a smaller one would say no more about folds, exits and stability.
    pub(crate) fn is_clear(&self) -> bool {
        self.is_clear
    }
}

fn operands_of_kink(node: Node) -> Option<(NodeId, Option<NodeId>)> {
    match node {
        Node::Unary(Unary::Abs, u) => Some((u, None)),
        Node::Binary(Binary::Min | Binary::Max, u, v) => Some((u, Some(v))),
        _ => None,
    }
}

impl<I: Interval> Kinked<I> {
    pub(super) fn new(tape: &Tape<I>) -> Option<Self> {
        let is_kink = |op: &Op| {
            matches!(op, Op::Unary(Unary::Abs, _) | Op::Binary(Binary::Min | Binary::Max, ..))
        };
        tape.code.ops[..tape.equation_ops].iter().any(is_kink).then_some(())?;
        Some(Self { source: tape.source()?.clone(), arithmetic: tape.code.arithmetic })
    }

    /// Encloses the difference of the operands of any kink over `x`.
    fn differences(&self, x: &[I]) -> impl Fn((NodeId, Option<NodeId>)) -> I + use<I> {
        let graph = &self.source.graph;
        let values = graph.enclose(graph.nodes().len(), &self.arithmetic, x);
        move |(u, v)| values[u.index()].minus(v.map_or(&I::zero(), |v| &values[v.index()]))
    }

    fn sigma(&self, switch: Switch, x: &[I]) -> I {
        let difference = self.differences(x)(switch.operands);
        if switch.is_rising { difference } else { -difference }
    }

    /// The switches that are one way at `from` and the other at `to`, about in the order of the way.
    fn between(&self, from: &[I], to: &[I]) -> Vec<Switch> {
        let (graph, [before, after]) =
            (&self.source.graph, [from, to].map(|x| self.differences(x)));
        let users = graph.users(self.source.equations.iter().copied());
        let used = graph.ids().filter(|id| users[id.index()] > 0);
        let flipped = |operands| {
            let (before, after) = (before(operands), after(operands));
            let is_rising = sign_of(&after).filter(|&sign| sign_of(&before) == Some(!sign))?;
            Some(((before.mid_f64() / after.mid_f64()).abs(), Switch { operands, is_rising }))
        };
        let mut switches: Vec<(f64, Switch)> =
            used.filter_map(|id| flipped(operands_of_kink(graph.node(id))?)).collect();
        switches.sort_by(|a, b| a.0.total_cmp(&b.0));
        switches.into_iter().map(|(_, switch)| switch).collect()
    }

    /// The equations before the kink or after it, with `σ = s` for a new last variable. Every operation
    /// that compares the same two values takes its branch.
    fn lifted(&self, switch: Switch, is_after: bool) -> Option<Tape<I>> {
        let (old, variables) = (&self.source.graph, self.source.variables);
        let unless_zero = |id: &NodeId| !matches!(old.node(*id), Node::Number(at) if old.literal(at).digits().is_empty());
        let compared =
            |(u, v): (NodeId, Option<NodeId>)| [Some(u), v].map(|it| it.filter(unless_zero));
        let [first, second] = compared(switch.operands);
        let branch = |graph: &mut Graph, id: NodeId, node: Node| {
            let own = compared(operands_of_kink(old.node(id))?);
            (own == [first, second] || own == [second, first]).then_some(())?;
            let is_first_greater = (own[0] == first) == (switch.is_rising == is_after);
            match node {
                Node::Binary(name, u, v) => {
                    Some(if (name == Binary::Max) == is_first_greater { u } else { v })
                }
                Node::Unary(_, u) if is_first_greater => Some(u),
                Node::Unary(_, u) => Some(graph.unary(Unary::Neg, u)),
                _ => None,
            }
        };
        let (mut system, places) = self.source.substituted(variables + 1, branch);
        let (graph, (u, v)) = (&mut system.graph, switch.operands);
        let u = places[u.index()];
        let difference = v.map_or(u, |v| graph.binary(Binary::Sub, u, places[v.index()]));
        let (s, join) =
            (graph.variable(variables), if switch.is_rising { Binary::Sub } else { Binary::Add });
        system.equations.push(graph.binary(join, difference, s));
        system.inequalities.clear();
        Tape::build(&system.into(), self.arithmetic).ok()
    }
}

impl<I: Interval> Prover<'_, I> {
    pub(crate) fn has_kinks(&self) -> bool {
        self.kinked.is_some()
    }

    /// Whether some `min`, `max` or `abs` is proved to take other branches in the two boxes.
    pub(crate) fn switches_between(&self, from: &[I], to: &[I]) -> bool {
        self.kinked.as_ref().is_some_and(|kinked| !kinked.between(from, to).is_empty())
    }

    /// Proves the way through a kink between `from` and about `ahead`, and as far again. `scales`
    /// shape its box.
    pub(crate) fn corner(
        &mut self,
        from: &Point<I>,
        ahead: &[I],
        scales: &[f64],
    ) -> Option<Corner<I>> {
        let kinked = self.kinked.clone()?;
        let space = SearchBox::exact([&self.domain.outer[..], &[I::entire()]].concat());
        let switches = kinked.between(&from.enclosure, ahead);
        switches.into_iter().take(MOST_SWITCHES).find_map(|switch| {
            let prover = |is_after| {
                let function = Evaluator::<I, Tape<I>, _>::new(kinked.lifted(switch, is_after)?);
                Some(Prover::new(Box::new(function), &space))
            };
            let mut sides = [prover(false)?, prover(true)?];
            let corner = self.corner_with(&mut sides, &|x| kinked.sigma(switch, x), from, scales);
            self.attempts += sides.iter().map(Prover::attempts).sum::<u64>();
            corner
        })
    }

    /// `sides` have the lifted equations, and `sigma` is negative at `from`.
    fn corner_with(
        &mut self,
        sides: &mut [Prover<I>; 2],
        sigma: &dyn Fn(&[I]) -> I,
        from: &Point<I>,
        scales: &[f64],
    ) -> Option<Corner<I>> {
        let (s, last) = (scales.len(), scales.len() - 1);
        let arrival = sides[0].point([from.center(), vec![I::zero()]].concat(), s)?;
        let departure = sides[1].point(arrival.center(), s)?;
        let apex = &arrival.enclosure[..s];
        let mut cleared = from.enclosure.clone();
        boxes::include(&mut cleared, apex);
        let size = (0..s).map(|j| cleared[j].width_f64() / scales[j]).fold(0.0, f64::max);
        let to = self.point_after(&mut sides[1], &departure, size, scales)?;
        boxes::include(&mut cleared, &to.enclosure);
        for (j, side) in cleared.iter_mut().enumerate() {
            *side = side.plus(&boxes::ball(0.25 * size * scales[j] + self.resolution(j, side)));
        }

        let (mut enclosure, levels) = (cleared.clone(), sigma(&cleared));
        (levels.contains_zero() && sigma(&to.enclosure).is_positive()).then_some(())?;
        let mut arm = |side: &mut Prover<I>, near: &Point<I>, far: I| {
            let range = far.hull(&I::zero());
            let inside = [&cleared[..], std::slice::from_ref(&range)].concat();
            let line = Tube::line(s, range.clone(), near.center(), near.slope(s))?;
            let (tube, _) = side.parallelotope(line, &[&inside])?;
            boxes::include(&mut enclosure, &tube.enclosure(&range));
            tube.holds(&inside).then_some(tube)
        };
        let before = arm(&mut sides[0], &arrival, levels.lower())?;
        let after = arm(&mut sides[1], &departure, levels.upper())?;

        // Whether the point is travelled the way that `s` rises.
        let is_forward = |point: &Point<I>, tube: &Tube<I>| {
            (0..s).find_map(|j| Some(point.rises(j)? == sign_of(&tube.chords[j])?))
        };
        is_forward(from, &before)?.then_some(())?;
        let to = if is_forward(&to, &after)? { to } else { to.reversed() };
        // An exit before the kink is for ordinary steps to find.
        self.walls().all(|wall| !self.excludes(wall, apex)).then_some(())?;

        let rises = [&before, &after].map(|tube| sign_of(&tube.chords[last]));
        let critical = match rises {
            [Some(before), Some(after)] if before == after => None,
            [Some(_), convex @ Some(_)] => {
                Some(Turn::Critical { enclosure: apex.to_vec(), convex })
            }
            _ => Some(Turn::Critical { enclosure: enclosure.clone(), convex: None }),
        };
        let [first, second] = rises.map(|rises| rises.map(|rising| Turn::Steady { rising }));
        let turns = [first, critical, second].into_iter().flatten().collect();
        let is_known =
            |(rises, end): (&Option<bool>, &Point<I>)| rises.is_some() || end.rises(last).is_none();
        let parts = self.stability_of_corner(&enclosure, &to);
        let is_clear = parts.iter().all(|part| part.verdict.count().is_some())
            && rises.iter().zip([from, &to]).all(is_known)
            && self.walls().all(|wall| self.admits(wall, &enclosure));
        let (from, apex) = (from.clone(), apex.to_vec());
        let chords = [before, after].map(|tube| tube.chords[..s].to_vec());
        (self.hides_no_gap(&enclosure, &chords) && !self.runs_in_strict_edge(&to)).then_some(())?;
        Some(Corner { from, to, cleared, enclosure, apex, chords, turns, parts, is_clear })
    }

    /// A root about `size` across the picture from `apex`, a point of the lifted equations of `after`.
    fn point_after(
        &mut self,
        after: &mut Prover<I>,
        apex: &Point<I>,
        size: f64,
        scales: &[f64],
    ) -> Option<Point<I>> {
        let (s, slope) = (scales.len(), apex.slope(scales.len()));
        let speed = |j: usize| slope[j].mag_f64() / scales[j];
        let fastest = (0..s).max_by(|&a, &b| speed(a).total_cmp(&speed(b)))?;
        let shift = Some(size / speed(fastest)).filter(|shift| shift.is_finite())?;
        let mut guess = estimate::shifted(&apex.center(), &slope, &I::from_f64(shift));
        boxes::is_bounded(&guess).then_some(())?;
        after.correct(&mut guess, s)?;
        guess.pop();
        self.point(guess, fastest)
    }
}
