//! Multiple roots, poles, jumps, kinks and the edges of domains, by equations that lack them.
//!
//! **Theorem.** On a box `W`, each point takes one branch of each jump and kink, which is its *case*. A root
//! of the equations is a root of the [stand-in](crate::algebra::stand_in) of its case. So if each stand-in has
//! at most one root in `W`, those are the only candidates, and one that is an exact point is decided by exact
//! arithmetic. With only one case, a candidate is a root wherever the equations are defined.

use std::collections::HashMap;
use std::sync::Arc;

use super::contract::{Contractor, Hc4, Linearisation, Newton, Outcome, taylor};
use super::face::{AtPoint, Values, at_point, with_values};
use super::linear::{Operator, Update};
use super::live::{Live, Open};
use super::problem::Problem;
use super::prove::Uniqueness;
use super::root::{Root, RootProver, Thickness};
use crate::algebra::expansion::Expansion;
use crate::algebra::stand_in::{Likeness, around};
use crate::function::graph::{Constraints, Graph, Node, NodeId};
use crate::function::{Binary, Function, Regularity, Tape, Truth, Unary, rules};
use crate::interval::{Decimal, Interval, boxes};

const MOST_CASES: usize = 27;
/// A thread forgets its stand-ins once it has so many.
const MOST_KEPT: usize = 256;
const ROUNDS: usize = 4;
/// How far a root's region reaches beyond the box, relative to the box's magnitude, in floats.
const REACH: f64 = 1e-7;

/// What takes the place of a node in one case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Alternative {
    Whole(i64),
    /// By its place among the node's operands.
    Operand(usize),
    Negated,
}

/// A branch for each node that has several on a box, and the divisors and operands of logarithms that may
/// vanish there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Case {
    /// How like the equations its stand-in must be.
    least: Likeness,
    branches: Vec<(NodeId, Alternative)>,
    holes: Vec<NodeId>,
}

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scrutiny {
    /// Only contraction.
    Coarse,
    /// Taylor models and proofs too, unless the stand-in is the system itself.
    Fine,
    Last,
}

struct StandIn<I> {
    tape: Tape<I>,
    hc4: Hc4<I>,
    likeness: Likeness,
}

/// One thread's stand-ins for one problem.
pub(crate) struct Cases<I> {
    source: Arc<Constraints>,
    /// The nodes of the equations.
    nodes: Vec<NodeId>,
    known: HashMap<Case, Option<StandIn<I>>>,
}

/// What a stand-in has in a box.
enum Candidate<I> {
    None,
    Exact(Values),
    /// In this box.
    Inexact(Vec<I>),
}

impl<I: Interval> Cases<I> {
    pub(crate) fn new<F: Function<I>>(problem: Problem<'_, I, F>) -> Option<Self> {
        let source = problem.source()?.clone();
        let users = source.graph.users(source.equations.iter().copied());
        let nodes = source.graph.ids().filter(|id| users[id.index()] > 0).collect();
        Some(Self { source, nodes, known: HashMap::new() })
    }

    /// Narrows a root of the `problem` at which Newton's method stalls.
    pub(super) fn narrow<F: Function<I>>(
        &mut self,
        problem: Problem<'_, I, F>,
        root: &mut Root<I>,
    ) {
        let (Some(tape), graph, mut x) =
            (problem.function.tape(), &self.source.graph, root.enclosure().to_vec())
        else {
            return;
        };
        let all = self
            .on(&graph.enclose(graph.nodes().len(), &tape.code.arithmetic, &x), Likeness::SameRoots)
            .unwrap_or_default();
        for _ in 0..I::PRECISION / 32 {
            x = self.narrowed(&all, tape, &x, Scrutiny::Coarse).unwrap_or(x);
        }
        *root = Root::new(&x, root.unique_in(), root.is_solution()).unwrap_or(root.clone());
    }

    /// The hull of what the cases leave of `x`.
    fn narrowed(
        &mut self,
        cases: &[Case],
        whole: &Tape<I>,
        x: &[I],
        scrutiny: Scrutiny,
    ) -> Option<Vec<I>> {
        let part = |case| {
            self.stand_in(case, whole).map_or(Some(x.to_vec()), |it| it.narrowed(x, scrutiny))
        };
        cases.iter().filter_map(part).reduce(|mut hull, part| {
            boxes::include(&mut hull, &part);
            hull
        })
    }

    /// `None` if there are too many.
    fn on(&self, values: &[I], least: Likeness) -> Option<Vec<Case>> {
        let (mut cases, mut holes) = (vec![Vec::new()], Vec::new());
        for &id in &self.nodes {
            let (node, at) = (self.source.graph.node(id), |id: NodeId| &values[id.index()]);
            if let Node::Unary(Unary::Ln | Unary::Powi(..0), u) | Node::Binary(Binary::Div, _, u) =
                node
            {
                holes.extend(at(u).contains_zero().then_some(u));
            }
            let branches = match node {
                Node::Unary(Unary::Sign | Unary::Floor | Unary::Ceil, _)
                    if !at(id).is_point() && !at(id).is_empty() =>
                {
                    let (lo, hi) = Some(at(id).to_f64s())
                        .filter(|(lo, hi)| hi - lo <= 2.0 && hi.abs() < 1e15)?;
                    (lo.ceil() as i64..=hi.floor() as i64).map(Alternative::Whole).collect()
                }
                Node::Unary(Unary::Abs, u) if at(u).contains_zero() => {
                    vec![Alternative::Operand(0), Alternative::Negated]
                }
                Node::Binary(Binary::Min | Binary::Max, u, v) if at(u).overlaps(at(v)) => {
                    [0, 1].map(Alternative::Operand).into()
                }
                Node::Select(test, ..) if rules::choice(at(test)).is_none() => {
                    [1, 2].map(Alternative::Operand).into()
                }
                _ => continue,
            };
            let longer = |case: &Vec<_>| {
                branches
                    .iter()
                    .map(|&branch| [&case[..], &[(id, branch)]].concat())
                    .collect::<Vec<_>>()
            };
            cases = Some(cases.iter().flat_map(longer).collect::<Vec<_>>())
                .filter(|it| it.len() <= MOST_CASES)?;
        }
        Some(
            cases
                .into_iter()
                .map(|branches| Case { least, branches, holes: holes.clone() })
                .collect(),
        )
    }

    fn stand_in(&mut self, case: &Case, whole: &Tape<I>) -> Option<&mut StandIn<I>> {
        if self.known.len() > MOST_KEPT {
            self.known.clear();
        }
        let build = || {
            let replace = |graph: &mut Graph, id: NodeId, node: Node| match case
                .branches
                .iter()
                .find(|it| it.0 == id)?
                .1
            {
                Alternative::Whole(value) => Some(graph.number(Decimal::from(value))),
                Alternative::Operand(place) => node.operands().nth(place),
                Alternative::Negated => node.operands().next().map(|u| graph.unary(Unary::Neg, u)),
            };
            let (system, places) = self.source.substituted(self.source.variables, replace);
            let may_vanish =
                |node: NodeId| case.holes.iter().any(|hole| places[hole.index()] == node);
            let system = Arc::new(system);
            let (equations, likeness) = match Expansion::new(&system) {
                Some(expansion) => expansion.stand_in(case.least, may_vanish),
                None => (
                    Constraints { inequalities: Vec::new(), ..Constraints::clone(&system) },
                    Likeness::Same,
                ),
            };
            let tape = Tape::build(&equations.into(), whole.code.arithmetic).ok()?;
            Some(StandIn { hc4: Hc4::new(&tape), tape, likeness })
        };
        if !self.known.contains_key(case) {
            let stand_in = build();
            self.known.insert(case.clone(), stand_in);
        }
        self.known.get_mut(case)?.as_mut()
    }
}

impl<I: Interval> StandIn<I> {
    /// The part of `x` that may hold its roots.
    fn narrowed(&mut self, x: &[I], scrutiny: Scrutiny) -> Option<Vec<I>> {
        let (mut x, mut newton) = (x.to_vec(), Newton::new(&self.tape));
        for _ in 0..ROUNDS {
            let (before, how) = (boxes::size(&x), (Operator::GaussSeidel, Update::Intersect));
            (self.hc4.contract(&mut x) != Outcome::Empty
                && !newton.step(&mut x, Linearisation::Slope, how).is_empty)
                .then_some(())?;
            if boxes::size(&x) > 0.7 * before {
                let is_empty = scrutiny > Scrutiny::Coarse
                    && taylor::expand(&self.tape, &mut x, &mut 0) == taylor::TaylorOutcome::Empty;
                return (!is_empty).then_some(x);
            }
        }
        Some(x)
    }

    /// `None` unless it is proved to have at most one root in `w`.
    fn candidate<F: Function<I>>(
        &mut self,
        problem: Problem<'_, I, F>,
        w: &[I],
        prover: &mut RootProver<I>,
    ) -> Option<Candidate<I>> {
        let Some(mut x) = self.narrowed(w, Scrutiny::Coarse) else { return Some(Candidate::None) };
        let mut newton = Newton::new(&self.tape);
        let is_root = |values: &Values| matches!(at_point(&self.tape, values), AtPoint::Root(_));
        if prover.prove(&mut newton, &x, Thickness::Point) {
            let (root, region) = prover.proved();
            let values = problem.guess_values(root, &self.tape);
            let is_exact = is_root(&values)
                && boxes::is_subset(&with_values(root, &values, &self.tape), region);
            return Some(if is_exact {
                Candidate::Exact(values)
            } else {
                Candidate::Inexact(root.to_vec())
            });
        }
        // At the edge of a domain there is no room to inflate, but slopes from an exact root need none.
        let values = Some(problem.guess_values(&x, &self.tape)).filter(is_root)?;
        let point = with_values(&x, &values, &self.tape);
        if point.iter().all(I::is_point) {
            return is_alone(&self.tape, &point, x).then_some(Candidate::Exact(values));
        }
        // Rounding would carry the box over the edge, but not the box of the steps from the root.
        let around =
            Tape::build(&around(self.tape.source()?, &values)?.into(), self.tape.code.arithmetic)
                .ok()?;
        x.iter_mut().zip(&point).for_each(|(side, start)| *side = side.minus(start));
        let is_left = Hc4::new(&around).contract(&mut x) != Outcome::Empty;
        (!is_left || is_alone(&around, &vec![I::zero(); x.len()], x))
            .then_some(Candidate::Exact(values))
    }
}

/// Whether `x` holds no root but the one at `point`.
fn is_alone<I: Interval>(tape: &Tape<I>, point: &[I], mut x: Vec<I>) -> bool {
    boxes::include(&mut x, point);
    x.iter().all(I::is_point) || Uniqueness::new(x.len()).holds(&mut Newton::new(tape), point, &x)
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Contracts it case by case, and ends it if that leaves at most one root.
    pub(crate) fn split_into_cases(
        self,
        cases: &mut Cases<I>,
        scrutiny: Scrutiny,
        prover: &mut RootProver<I>,
    ) -> Open<'b, I, F> {
        let problem = self.problem;
        problem.check_source(&cases.source);
        let (Some(tape), graph) = (problem.function.tape(), &cases.source.graph) else {
            return Ok(self);
        };
        let reach = REACH.powf(f64::from(I::PRECISION.min(1000)) / 53.0);
        let margin =
            |side: &I| boxes::ball(side.width_f64() / 8.0 + reach * side.mag_f64().max(1.0));
        let w: Vec<I> = self.sides().iter().map(|side| side.plus(&margin(side))).collect();
        let Some(mut all) = cases.on(
            &graph.enclose(graph.nodes().len(), &tape.code.arithmetic, &w),
            Likeness::SameSolutions,
        ) else {
            return Ok(self);
        };
        let likeness = all.iter().try_fold(Likeness::Same, |most, case| {
            Some(most.max(cases.stand_in(case, tape)?.likeness))
        });
        let is_new = |likeness: &Likeness| {
            all.len() > 1 || *likeness != Likeness::Same || scrutiny == Scrutiny::Last
        };
        let Some(likeness) = likeness.filter(is_new) else { return Ok(self) };
        let live = self.narrow(|x, _| {
            cases.narrowed(&all, tape, x, scrutiny).is_some_and(|hull| boxes::narrow(x, &hull))
        })?;
        let may_prove = scrutiny > Scrutiny::Coarse && boxes::is_bounded(&w);
        // A region of uniqueness speaks of all roots, also of those that break an inequality.
        all.iter_mut()
            .filter(|_| likeness == Likeness::SameSolutions)
            .for_each(|case| case.least = Likeness::SameRoots);
        let mut candidates =
            all.iter().map(|case| cases.stand_in(case, tape)?.candidate(problem, &w, prover));
        let Some(found) =
            may_prove.then(|| only_root(problem, tape, &all, &mut candidates)).flatten()
        else {
            return Ok(live);
        };
        match found
            .filter(|(root, truth)| boxes::overlap(root, live.sides()) && *truth != Truth::Nowhere)
        {
            None => Err(live.end(|_, _| {})),
            Some((root, truth)) => match Root::new(&root, &w, truth) {
                Some(root) => Err(live.end(|_, claims| claims.roots.push(root))),
                None => Ok(live),
            },
        }
    }
}

/// The one candidate that is a root, if any is, with whether it is a solution. `None` if that is not decided.
fn only_root<I: Interval, F: Function<I>>(
    problem: Problem<'_, I, F>,
    tape: &Tape<I>,
    cases: &[Case],
    candidates: &mut dyn Iterator<Item = Option<Candidate<I>>>,
) -> Option<Option<(Vec<I>, Truth)>> {
    let mut found: Option<(Values, Truth)> = None;
    for candidate in candidates {
        match candidate? {
            Candidate::None => {}
            Candidate::Exact(values) => match at_point(tape, &values) {
                AtPoint::NoRoot => {}
                AtPoint::Root(truth) if found.as_ref().is_none_or(|it| it.0 == values) => {
                    found = Some((values, truth))
                }
                _ => return None,
            },
            Candidate::Inexact(x) => match tape.values(&x) {
                (values, _) if !values.iter().all(I::contains_zero) => {}
                (_, regularity)
                    if cases[0].branches.is_empty() && regularity >= Regularity::Defined =>
                {
                    let truth = problem.admits(&x, &mut F::Scratch::default());
                    return Some(Some((x, truth)));
                }
                _ => return None,
            },
        }
    }
    Some(found.map(|(values, truth)| {
        let x = with_values(problem.search_box(), &values, tape);
        let truth = truth.min(problem.contains(&x, &values));
        (x, truth)
    }))
}
