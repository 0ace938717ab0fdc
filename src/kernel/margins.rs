//! Where inequalities hold, by their centred forms.
//!
//! **Theorem** (Krawczyk and Neumaier, 1985). Let `g` be continuous on a box `X`, with a slope `S` from a point
//! `c` of it. Then `g(x) ∈ g(c) + S·(x - c)` throughout `X`. So `g ≤ 0` holds on each part of `X` on which it
//! holds for the form, and only at points where it may hold for the form.
//!
//! Terms that cancel in `g` cancel in `S` too, so the form's error falls with the square of the box's width.

use super::live::{First, Live, Narrowed};
use super::problem::Problem;
use crate::function::graph::Relation;
use crate::function::rows::Rows;
use crate::function::{Function, Regularity, Tape, TapeScratch, Truth};
use crate::interval::{Interval, boxes};

/// The inequalities of a tape, compiled once for all threads.
pub(crate) struct Pieces<'t, I> {
    whole: &'t Tape<I>,
    tape: Tape<I>,
    relations: Vec<Relation>,
}

impl<'t, I: Interval> Pieces<'t, I> {
    /// `None` without a tape, or without inequalities.
    pub(crate) fn new(function: &'t impl Function<I>) -> Option<Self> {
        let whole = function.tape()?;
        whole.inequality_pieces().map(|(tape, relations)| Self { whole, tape, relations })
    }

    /// Its equations' sides are at most zero at a solution.
    pub(crate) fn tape(&self) -> &Tape<I> {
        &self.tape
    }
}

/// The forms, on the last box that was expanded, of the rows that are not proved on all of it.
pub(crate) struct Margins<'t, I> {
    pieces: &'t Pieces<'t, I>,
    valid_on: Vec<I>,
    center: Vec<I>,
    /// Each with its value at the centre.
    open: Vec<(Relation, I)>,
    slopes: Rows<I>,
    /// Whether a further row is open, which has no form.
    has_formless: bool,
    scratch: TapeScratch<I>,
    rows: Vec<usize>,
    is_needed: Vec<bool>,
    entries: Vec<(usize, I)>,
    tails: Vec<I>,
    doubts: [Vec<I>; 2],
}

impl<'t, I: Interval> Margins<'t, I> {
    pub(crate) fn new(pieces: &'t Pieces<'t, I>) -> Self {
        let nowhere = vec![I::empty(); pieces.tape.variables()];
        let (open, slopes, scratch, rows, is_needed, entries, tails, doubts) = Default::default();
        Self {
            pieces,
            valid_on: nowhere.clone(),
            center: nowhere,
            open,
            slopes,
            has_formless: true,
            scratch,
            rows,
            is_needed,
            entries,
            tails,
            doubts,
        }
    }

    /// Makes the forms over `x`, from its midpoint. False if the inequalities hold nowhere in it.
    pub(super) fn expand(&mut self, x: &[I]) -> bool {
        self.center.iter_mut().zip(x).for_each(|(center, side)| *center = side.mid());
        self.expand_from_center(x)
    }

    fn expand_from_center(&mut self, x: &[I]) -> bool {
        let Self { pieces, center, open, slopes, scratch, rows, entries, .. } = self;
        let Pieces { tape, relations, .. } = pieces;
        self.valid_on[0] = I::empty();
        let overall = tape.code.eval(x, tape.code.ops.len(), &mut scratch.values);
        self.has_formless = false;
        rows.clear();
        for (row, relation) in relations.iter().enumerate() {
            let regularity = match overall {
                Regularity::Continuous | Regularity::Smooth => overall,
                _ => tape.row_regularity(row, &scratch.values),
            };
            match relation.truth(&scratch.values[tape.rows[row] as usize]) {
                Truth::Nowhere => return false,
                Truth::Everywhere if regularity >= Regularity::Defined => {}
                _ if regularity >= Regularity::Continuous => rows.push(row),
                _ => self.has_formless = true,
            }
        }
        tape.prepare_slopes(rows, center, scratch, &mut self.is_needed);
        open.clear();
        slopes.clear();
        for &row in &*rows {
            entries.clear();
            tape.sweep(row, scratch, |_, _| {}, |_, column, entry| entries.push((column, entry)));
            let at_center = &scratch.centers[tape.rows[row] as usize];
            // An empty entry, as of a slope that is infinite throughout, would exclude every point.
            let value = form(at_center, entries, center, x);
            match relations[row].truth(&value) {
                _ if value.is_empty() => self.has_formless = true,
                Truth::Nowhere => return false,
                Truth::Everywhere => {}
                Truth::Unknown => {
                    open.push((relations[row], at_center.clone()));
                    entries.drain(..).for_each(|(column, entry)| slopes.push(column, entry));
                    slopes.end_row();
                }
            }
        }
        self.valid_on.clone_from_slice(x);
        true
    }

    /// Whether the inequalities are proved to hold on all of `y`, a box with no empty side.
    pub(crate) fn hold_on(&self, y: &[I]) -> bool {
        let holds = |((relation, at_center), slope): (&(Relation, I), _)| {
            relation.truth(&form(at_center, slope, &self.center, y)) == Truth::Everywhere
        };
        !self.has_formless
            && boxes::is_subset(y, &self.valid_on)
            && self.open.iter().zip(self.slopes.rows()).all(holds)
    }

    /// Whether they hold at each point of `y` that is `point + Σ step·direction`, for real steps within these.
    pub(super) fn hold_along(&mut self, y: &[I], point: &[I], moves: &[(I, Vec<I>)]) -> bool {
        if !boxes::is_subset(point, y) {
            return false;
        }
        self.center.clone_from_slice(point);
        if !self.expand_from_center(y) || self.has_formless {
            return false;
        }
        self.open.iter().zip(self.slopes.rows()).all(|((relation, at_center), slope)| {
            let change = |(step, direction): &(I, Vec<I>)| {
                let terms = slope.iter().map(|(j, entry)| entry.times(&direction[*j]));
                terms.fold(I::zero(), I::add).times(step)
            };
            relation.truth(&moves.iter().map(change).fold(at_center.clone(), I::add))
                == Truth::Everywhere
        })
    }

    /// Loses no solution in `x`, and gives false if there is none.
    fn narrow(&mut self, x: &mut [I]) -> bool {
        let allowed = -I::nonnegative();
        !boxes::is_subset(x, &self.valid_on)
            || (0..self.open.len()).all(|place| self.confine(place, &allowed, x))
    }

    /// Shrinks `x` to where an open row's form may be `allowed`. False if that is nowhere.
    fn confine(&mut self, place: usize, allowed: &I, x: &mut [I]) -> bool {
        let Self { center, tails, slopes, open, .. } = self;
        let (slope, mut sum) = (slopes.row(place), open[place].1.clone());
        tails.clear();
        for (j, entry) in slope.iter().rev() {
            let next = sum.plus(&entry.times(&x[*j].minus(&center[*j])));
            tails.push(std::mem::replace(&mut sum, next));
        }
        if sum.is_subset(allowed) || !sum.overlaps(allowed) {
            return sum.overlaps(allowed);
        }
        let mut room = allowed.clone();
        slope.iter().zip(tails.iter().rev()).all(|((j, entry), tail)| {
            let offset = room.minus(tail).mul_rev(entry, &x[*j].minus(&center[*j]));
            room = room.minus(&entry.times(&offset));
            x[*j] = x[*j].intersect(&center[*j].plus(&offset));
            !x[*j].is_empty()
        })
    }

    /// A cut of `x` that leaves a slab on which the inequalities hold, with the side that it is on. Of those
    /// that take at least this `share` of a side, it is the thickest. A guess.
    pub(crate) fn slab(&mut self, x: &[I], share: f64) -> Option<(usize, I, First)> {
        if self.has_formless {
            return None;
        }
        let [mut doubt, mut part] = std::mem::take(&mut self.doubts);
        doubt.clear();
        doubt.resize(x.len(), I::empty());
        for place in 0..self.open.len() {
            x.clone_into(&mut part);
            if self.confine(place, &I::nonnegative(), &mut part) {
                boxes::include(&mut doubt, &part);
            }
        }
        let (mut best, mut greatest) = (None, share);
        for (j, (side, doubt)) in x.iter().zip(&doubt).enumerate().filter(|it| !it.1.1.is_empty()) {
            let width = side.width_f64();
            for (slab, first) in [
                (I::new(side.lo(), doubt.lo()), First::Lower),
                (I::new(doubt.hi(), side.hi()), First::Upper),
            ] {
                let own = if slab.is_bounded() { slab.width_f64() / width } else { 1.0 };
                if own > greatest && !slab.is_empty() {
                    (best, greatest) = (Some((j, slab, first)), own);
                }
            }
        }
        let cut = best.and_then(|(j, slab, first)| {
            // The face itself must hold, also for a strict inequality and after rounding.
            let is_lower = first == First::Lower;
            let end = if is_lower { slab.upper() } else { slab.lower() };
            let step = 1e-6 * slab.width_f64().min(end.mag_f64().max(1.0));
            let point = end.plus(&I::from_f64(if is_lower { -step } else { step })).mid();
            x.clone_into(&mut part);
            part[j] = match first {
                First::Lower => I::new(slab.lo(), point.hi()),
                First::Upper => I::new(point.lo(), slab.hi()),
            };
            (point.is_interior(&x[j]) && self.hold_on(&part)).then_some((j, point, first))
        });
        self.doubts = [doubt, part];
        cut
    }

    /// The value at the centre and the slope of each open row, for guesses.
    pub(crate) fn forms(&self) -> impl Iterator<Item = (&I, &[(usize, I)])> {
        self.open.iter().map(|(_, at_center)| at_center).zip(self.slopes.rows())
    }

    /// How many of the forms may fail in `x`.
    pub(crate) fn count_open(&self, x: &[I]) -> usize {
        self.forms().filter(|(at, slope)| !form(*at, slope, &self.center, x).is_negative()).count()
    }

    /// Whether each row that is open has a form.
    pub(crate) fn are_all_formed(&self) -> bool {
        !self.has_formless
    }

    /// Adds to each variable's score its shares in the spread of the open rows over `x`.
    pub(crate) fn add_smears(&self, x: &[I], scores: &mut [f64]) {
        let smear =
            |(j, entry): &(usize, I)| entry.mag_f64().min(1e150) * x[*j].width_f64().min(1e150);
        for slope in self.slopes.rows() {
            let spread = slope.iter().map(smear).sum::<f64>().max(1e-300);
            slope.iter().for_each(|entry| scores[entry.0] += smear(entry) / spread);
        }
    }

    /// Adds to each variable's score how the rows that may fail in `x` rise with it, the likelier the more.
    pub(crate) fn add_rises(&self, x: &[I], scores: &mut [f64]) {
        for (at_center, slope) in self.forms() {
            let value = form(at_center, slope, &self.center, x);
            let weight = value.to_f64s().1.max(0.0) / value.width_f64().powi(2);
            slope.iter().for_each(|(j, entry)| scores[*j] += weight * entry.mid_f64());
        }
    }

    #[track_caller]
    pub(super) fn check<F: Function<I>>(&self, problem: Problem<'_, I, F>) {
        let is_own = problem.function.tape().is_some_and(|it| std::ptr::eq(it, self.pieces.whole));
        assert!(is_own, "the step is for other inequalities");
    }
}

fn form<I: Interval>(at_center: &I, slope: &[(usize, I)], center: &[I], x: &[I]) -> I {
    let term = |(j, entry): &(usize, I)| entry.times(&x[*j].minus(&center[*j]));
    slope.iter().map(term).fold(at_center.clone(), I::add)
}

impl<I: Interval, F: Function<I>> Problem<'_, I, F> {
    /// Whether the inequalities are proved to hold on all of `y`, a box with no empty side.
    pub(super) fn inequalities_hold_on(
        &self,
        y: &[I],
        margins: Option<&mut Margins<'_, I>>,
        scratch: &mut F::Scratch,
    ) -> bool {
        let Some(margins) = margins else {
            return self.function.inequalities_hold(y, scratch) == Truth::Everywhere;
        };
        margins.check(*self);
        margins.expand(y) && margins.hold_on(y)
    }
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Makes the forms of `margins` over the box, and narrows by them.
    pub(crate) fn narrow_by_margins(self, margins: &mut Margins<'_, I>) -> Narrowed<'b, I, F> {
        margins.check(self.problem);
        self.narrow(|x, _| margins.expand(x) && margins.narrow(x))
    }

    /// Narrows by the last forms of `margins`, if those are valid on the box.
    pub(crate) fn narrow_by_last_margins(self, margins: &mut Margins<'_, I>) -> Narrowed<'b, I, F> {
        margins.check(self.problem);
        self.narrow(|x, _| margins.narrow(x))
    }
}
