//! The faces of the search box and the edges of the inequalities, and which side of them an arc is on.
//!
//! **Theorem.** Let an inequality's `g` be continuous on a box that holds an arc. Between two points of
//! the arc, `g` changes by `g'·d` per unit of the parameter, for a gradient `g'` over the box and a chord
//! `d`. If that *rate* keeps one sign, `g` is monotone along the arc and stays between its values at
//! the ends. A face is the edge of an inequality whose `g` is linear in one variable.

use serde::{Deserialize, Serialize};

use super::{Piece, Point, Prover, saved, sign_of};
use crate::function::graph::Relation;
use crate::function::{Function, Regularity, SearchBox, Tape, TapeScratch, Truth};
use crate::interval::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Wall {
    Face(Face),
    /// By its place among the inequalities.
    Edge {
        inequality: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Face {
    #[serde(deserialize_with = "saved::place")]
    pub(super) variable: usize,
    is_upper: bool,
}

impl Face {
    fn truth<I: Interval>(self, x: &[I], domain: &SearchBox<I>) -> Truth {
        let (x, inner) = (&x[self.variable], &domain.inner[self.variable]);
        let outer = &domain.outer[self.variable];
        let (is_within, is_beyond) = match self.is_upper {
            true => (x.hi() <= inner.hi(), outer.hi() < x.lo()),
            false => (inner.lo() <= x.lo(), x.hi() < outer.lo()),
        };
        match (is_within && !inner.is_empty(), is_beyond) {
            (true, _) => Truth::Everywhere,
            (_, true) => Truth::Nowhere,
            _ => Truth::Unknown,
        }
    }

    /// A change of its variable, as a change outward.
    fn outward<I: Interval>(self, change: I) -> I {
        if self.is_upper { change } else { -change }
    }

    /// Encloses its bound.
    pub(super) fn bound<I: Interval>(self, domain: &SearchBox<I>) -> I {
        let (outer, inner) = (&domain.outer[self.variable], &domain.inner[self.variable]);
        match (inner.is_empty(), self.is_upper) {
            (true, _) => outer.clone(),
            (_, true) => outer.upper().hull(&inner.upper()),
            _ => outer.lower().hull(&inner.lower()),
        }
    }
}

/// One inequality, whose `g` is the only equation of a tape.
pub(super) struct Edge<I> {
    tape: Tape<I>,
    relation: Relation,
    scratch: TapeScratch<I>,
}

impl<I: Interval> Edge<I> {
    pub(super) fn all(tape: &Tape<I>) -> Vec<Self> {
        let edge = |(&row, &relation)| Self {
            tape: Tape::assemble(&tape.code, &[row], Vec::new()).expect("the whole tape fits"),
            relation,
            scratch: TapeScratch::default(),
        };
        tape.rows[tape.equations()..].iter().zip(&tape.relations).map(edge).collect()
    }

    /// Encloses `g` where it is defined, and says whether that is all of `x`.
    fn value(&mut self, x: &[I]) -> (I, bool) {
        let mut values = [I::zero()];
        let regularity = self.tape.eval_into(x, &mut values, &mut self.scratch);
        let [value] = values;
        (value, regularity >= Regularity::Defined)
    }

    fn rate(&mut self, x: &[I], chords: &[I]) -> I {
        let mut rate = I::zero();
        let regularity = self.tape.jacobian_with(x, &mut self.scratch, |_, (_, j), entry| {
            rate = rate.plus(&entry.times(&chords[j]));
        });
        if regularity >= Regularity::Continuous && !rate.is_empty() { rate } else { I::entire() }
    }

    /// As [`value`](Self::value), on a piece that lies in `enclosure`.
    fn value_along(&mut self, piece: &Piece<I>, enclosure: &[I]) -> (I, bool) {
        let (natural, is_defined) = self.value(enclosure);
        if !is_defined || natural.is_negative() {
            return (natural, is_defined);
        }
        let (rate, range) = (self.rate(enclosure, &piece.tube.chords), piece.range());
        let ends = [&piece.from, &piece.to].map(|end| (self.value(&end.enclosure).0, end));
        if !rate.contains_zero() {
            return (ends[0].0.hull(&ends[1].0), true);
        }
        let from_end = |(value, end): &(I, &Point<I>)| {
            value.plus(&rate.times(&range.minus(&end.enclosure[piece.tube.parameter])))
        };
        let forms = ends.iter().filter(|_| rate.is_bounded()).map(from_end);
        (forms.fold(natural, |all, form| all.intersect(&form)), true)
    }

    fn truth(&self, (value, is_defined): (I, bool)) -> Truth {
        let truth = self.relation.truth(&value);
        if is_defined { truth } else { truth.min(Truth::Unknown) }
    }
}

impl<I: Interval> Prover<'_, I> {
    pub(super) fn walls(&self) -> impl Iterator<Item = Wall> + use<I> {
        let faces = (0..self.domain.outer.len())
            .flat_map(|variable| [false, true].map(|is_upper| Face { variable, is_upper }));
        faces.map(Wall::Face).chain(self.edge_walls())
    }

    pub(super) fn edge_walls(&self) -> impl Iterator<Item = Wall> + use<I> {
        (0..self.edges.len()).map(|inequality| Wall::Edge { inequality })
    }

    fn truth(&mut self, wall: Wall, x: &[I]) -> Truth {
        match wall {
            Wall::Face(face) => face.truth(x, &self.domain),
            Wall::Edge { inequality } => {
                let value = self.edges[inequality].value(x);
                self.edges[inequality].truth(value)
            }
        }
    }

    /// Whether all of `x` is proved to be on the inner side.
    pub(super) fn admits(&mut self, wall: Wall, x: &[I]) -> bool {
        self.truth(wall, x) == Truth::Everywhere
    }

    /// Whether all of `x` is proved to be beyond the wall.
    pub(super) fn excludes(&mut self, wall: Wall, x: &[I]) -> bool {
        self.truth(wall, x) == Truth::Nowhere
    }

    /// Whether all of a piece, which lies in `enclosure`, is proved to be on the inner side.
    pub(super) fn admits_piece(&mut self, wall: Wall, piece: &Piece<I>, enclosure: &[I]) -> bool {
        let Wall::Edge { inequality } = wall else { return self.admits(wall, enclosure) };
        let value = self.edges[inequality].value_along(piece, enclosure);
        self.edges[inequality].truth(value) == Truth::Everywhere
    }

    /// Encloses how far the points of `x` are beyond the wall, which is negative inside.
    pub(super) fn overshoot(&mut self, wall: Wall, x: &[I]) -> I {
        match wall {
            Wall::Face(face) => face.outward(x[face.variable].minus(&face.bound(&self.domain))),
            Wall::Edge { inequality } => match self.edges[inequality].value(x) {
                (value, true) => value,
                _ => I::entire(),
            },
        }
    }

    /// About the most by which `piece` may be beyond the wall.
    pub(super) fn most_overshoot(&mut self, wall: Wall, piece: &Piece<I>) -> f64 {
        let overshoot = match wall {
            Wall::Face(_) => self.overshoot(wall, &piece.enclosure()),
            Wall::Edge { inequality } => {
                self.edges[inequality].value_along(piece, &piece.enclosure()).0
            }
        };
        overshoot.to_f64s().1
    }

    /// Encloses the change of the overshoot along `chords` within `x`.
    pub(super) fn rate(&mut self, wall: Wall, x: &[I], chords: &[I]) -> I {
        match wall {
            Wall::Face(face) => face.outward(chords[face.variable].clone()),
            Wall::Edge { inequality } => self.edges[inequality].rate(x, chords),
        }
    }

    /// As [`rate`](Self::rate), all through the tube of `piece` and per unit of its parameter.
    pub(super) fn rate_through(&mut self, wall: Wall, piece: &Piece<I>) -> I {
        let tube = &piece.tube;
        let x = if let Wall::Face(_) = wall { Vec::new() } else { tube.enclosure(&tube.range) };
        self.rate(wall, &x, &tube.chords)
    }

    /// Whether the curve moves outward at `point`, if that is proved either way.
    pub(super) fn heads_out(&mut self, wall: Wall, point: &Point<I>) -> Option<bool> {
        sign_of(&self.rate(wall, &point.enclosure, &point.tangent))
    }

    /// Whether `point` may be on the edge of a strict inequality, which the curve is not proved to cross.
    pub(super) fn runs_in_strict_edge(&mut self, point: &Point<I>) -> bool {
        self.edge_walls().zip(0..).any(|(wall, place)| {
            self.edges[place].relation == Relation::BelowZero
                && self.truth(wall, &point.enclosure) == Truth::Unknown
                && self.heads_out(wall, point).is_none()
        })
    }

    /// Whether a curve may start at `point`, as far as the inequalities go: none is proved to fail. On the
    /// edge of one, the curve must cross it if it is strict, and run along it unless `may_cross`.
    pub(crate) fn may_start_at(&mut self, point: &Point<I>, may_cross: bool) -> bool {
        self.edge_walls().zip(0..).all(|(wall, place)| match self.truth(wall, &point.enclosure) {
            Truth::Unknown if self.heads_out(wall, point).is_some() => may_cross,
            Truth::Unknown => self.edges[place].relation != Relation::BelowZero,
            truth => truth == Truth::Everywhere,
        })
    }
}
