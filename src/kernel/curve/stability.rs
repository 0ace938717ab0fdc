//! The number of unstable directions along a piece, whose last variable is the parameter.
//!
//! **Theorem.** Let `A(s)` be the Jacobian on the arc, without its last column. It lies in the Jacobian
//! over the piece's box. If the equations are smooth there, `A'(s)` lies in their Hessians times the
//! chords, and `A(s)` in `A(m) + (s - m)·A'` for any point `m` of the piece, in every basis.
//!
//! If only one eigenvalue or pair may be on the imaginary axis, and its real part is strictly monotone,
//! the count has one value before it crosses and another after. So a point with the first value gives
//! that to all the piece before it, and likewise a point with the second.

use super::hopf::{Part, Verdict};
use super::{Piece, Point, Prover, estimate};
use crate::interval::convert::outward;
use crate::interval::{Interval, boxes};
use crate::kernel::stability::{Critical, Frame, Similar, neighbourhood};

/// The most halvings of one step, in depth and in all.
const DEPTH: u32 = 32;
const HALVINGS: u32 = 1000;
/// Where no Hopf point can be, it takes only so many to keep a stretch without a count short.
const REAL_DEPTH: u32 = 20;
/// From this depth on, a piece with no count at either end is taken to have none.
const LEVEL_DEPTH: u32 = 4;

/// The parts of a step so far, in order.
struct Survey<I> {
    parts: Vec<Part<I>>,
    halvings: u32,
}

/// What a half inherits.
#[derive(Clone, Copy, Default)]
struct Lineage {
    depth: u32,
    /// Whether it is proved that no two eigenvalues are on the axis at once.
    is_real: bool,
    /// Whether one of its ends seems to have a count.
    has_count: bool,
}

impl<I: Interval> Survey<I> {
    fn add(&mut self, verdict: Verdict, enclosure: Vec<I>, end: &Point<I>) {
        let mut part = Part { verdict, enclosure, point: end.enclosure.clone() };
        if let Some(before) = self.parts.pop_if(|before| before.verdict == verdict) {
            boxes::include(&mut part.enclosure, &before.enclosure);
        }
        self.parts.push(part);
    }
}

impl<I: Interval> Prover<'_, I> {
    /// The parts of `piece` in order, cut where the verdict changes. None unless stability is asked for.
    pub(super) fn stability(&mut self, piece: &Piece<I>) -> Vec<Part<I>> {
        let mut survey = Survey { parts: Vec::new(), halvings: HALVINGS };
        if self.asks_stability {
            let is_real = self.values.len() == 1;
            self.examine(piece, Lineage { is_real, ..Lineage::default() }, &mut survey);
            survey.parts.shrink_to_fit();
        }
        survey.parts
    }

    /// The one part of a corner that lies in `x`, likewise. A count holds for both its arms.
    pub(super) fn stability_of_corner(&mut self, x: &[I], end: &Point<I>) -> Vec<Part<I>> {
        if !self.asks_stability {
            return Vec::new();
        }
        let size = self.values.len();
        let count = self.function.jacobian(&neighbourhood(x), &mut self.matrix).then(|| {
            let plain = Similar::plain(&self.matrix, size)?.unstable();
            plain.or_else(|| Frame::near(&self.matrix, size)?.express(&self.matrix)?.unstable())
        });
        let open = Verdict::Open { is_real: size == 1, is_level: false };
        let verdict = count.flatten().map_or(open, Verdict::Unstable);
        vec![Part { verdict, enclosure: x.to_vec(), point: end.enclosure.clone() }]
    }

    fn examine(&mut self, piece: &Piece<I>, lineage: Lineage, survey: &mut Survey<I>) {
        let (x, size) = (piece.enclosure(), self.values.len());
        let around = neighbourhood(&x);
        let is_continuous = self.function.jacobian(&around, &mut self.matrix);
        let plain = is_continuous.then(|| Similar::plain(&self.matrix, size)).flatten();
        if let Some(count) = plain.as_ref().and_then(Similar::unstable) {
            return survey.add(Verdict::Unstable(count), x, &piece.to);
        }
        let (center, _) = estimate::between([&piece.from, &piece.to], piece.parameter());
        let wide = std::mem::take(&mut self.matrix);
        let frame = plain.and_then(|_| self.frame_at(&center));
        let mut matrix = frame.as_ref().and_then(|frame| frame.express(&wide));
        self.matrix = wide;
        if let Some(count) = matrix.as_ref().and_then(Similar::unstable) {
            return survey.add(Verdict::Unstable(count), x, &piece.to);
        }

        let (halves, mut rate, mut has_count) = (self.halve(piece), None, false);
        if let Some((frame, [first, _])) = frame.as_ref().zip(halves.as_ref()) {
            let middle = self.matrix_at(&first.to, Some(frame));
            has_count = middle.as_ref().and_then(Similar::unstable).is_some();
            let is_smooth =
                self.function.jacobian_rate(&around, &piece.tube.chords, &mut self.matrix);
            rate = is_smooth.then(|| frame.express(&self.matrix)).flatten();
            if let Some((middle, rate)) = middle.as_ref().zip(rate.as_ref()) {
                let span = outward(&piece.range().minus(&first.to.enclosure[piece.parameter()]));
                matrix = matrix.and_then(|matrix| matrix.narrowed(middle, span, rate));
                if let Some(count) = matrix.as_ref().and_then(Similar::unstable) {
                    return survey.add(Verdict::Unstable(count), x, &piece.to);
                }
            }
        }
        let critical = matrix.as_ref().and_then(Similar::critical);
        if let Some((critical, rate)) = critical.as_ref().zip(rate.as_ref())
            && let Some(speed) = critical.speed(rate)
        {
            return self.cross(piece, critical, speed, survey);
        }
        let is_real = lineage.is_real || critical.is_some_and(|it| !it.is_pair());
        // The halves need the memory.
        drop((frame, matrix, rate));

        let Lineage { depth, .. } = lineage;
        let is_level = (is_real || depth >= LEVEL_DEPTH)
            && !(has_count || lineage.has_count)
            && [&piece.from, &piece.to].iter().all(|end| self.count_at(end).is_none());
        let is_worth_halving = !is_level
            && depth < if is_real { REAL_DEPTH } else { DEPTH }
            && survey.halvings > 0
            && boxes::size(&x) > 4.0 * boxes::size(&piece.to.enclosure);
        if let Some(halves) = halves.filter(|_| is_worth_halving) {
            survey.halvings -= 1;
            let lineage = Lineage { depth: depth + 1, is_real, has_count };
            return halves.iter().for_each(|half| self.examine(half, lineage, survey));
        }
        survey.add(Verdict::Open { is_real, is_level }, x, &piece.to);
    }

    /// For a piece on which the real part of `critical` is monotone, at about this `speed`.
    fn cross(&mut self, piece: &Piece<I>, critical: &Critical, speed: f64, survey: &mut Survey<I>) {
        let (gains, [fewer, more]) = ((speed > 0.0) == piece.rising, critical.counts());
        let [before, after] = if gains { [fewer, more] } else { [more, fewer] };
        for (end, count) in [(&piece.to, before), (&piece.from, after)] {
            if self.count_at(end) == Some(count) {
                return survey.add(Verdict::Unstable(count), piece.enclosure(), &piece.to);
            }
        }
        let (near, doubt) = self.locate(piece, critical, speed);
        let ahead = if piece.rising { doubt } else { -doubt };
        let [first, last] = [(-ahead, before), (ahead, after)]
            .map(|(shift, count)| self.beside(piece, &near, shift, count));
        let [from, to] =
            [first.as_ref().unwrap_or(&piece.from), last.as_ref().unwrap_or(&piece.to)];
        let crossing = match critical.is_pair() {
            true => Verdict::Crossing { gains },
            false => Verdict::Open { is_real: true, is_level: false },
        };
        let parts = [
            first.is_some().then_some((Verdict::Unstable(before), [&piece.from, from])),
            Some((crossing, [from, to])),
            last.is_some().then_some((Verdict::Unstable(after), [to, &piece.to])),
        ];
        for (verdict, ends) in parts.into_iter().flatten() {
            survey.add(verdict, self.part(piece, ends).enclosure(), ends[1]);
        }
    }

    /// Guesses by the secant method where `critical` crosses, and how far off in the parameter that is.
    fn locate(&mut self, piece: &Piece<I>, critical: &Critical, mut speed: f64) -> (Point<I>, f64) {
        let (parameter, range) = (piece.parameter(), piece.range());
        let (mut near, mut target) = (piece.from.clone(), range.mid());
        let (mut last, mut doubt) = (None::<f64>, 0.0);
        for _ in 0..10 + I::PRECISION / 16 {
            let Some(point) = self.point_from(piece, &near, target.clone()) else { break };
            let Some(matrix) = self.matrix_at(&point, None) else { break };
            let real = critical.real_part_in(&matrix);
            let (value, noise) = (real.mid_f64(), real.width_f64());
            let run = target.minus(&near.enclosure[parameter]).mid_f64();
            let secant = last.map(|last| (value - last) / run);
            speed = secant.filter(|it| it * speed > 0.0 && it.is_finite()).unwrap_or(speed);
            doubt = (noise / speed).abs().max(64.0 * self.resolution(parameter, &target));
            let next = target.minus(&I::from_f64(value / speed)).mid();
            let next = next.max(&range.lower()).min(&range.upper());
            let step = next.minus(&target).mag_f64();
            (near, target, last) = (point, next, Some(value));
            if step <= 0.25 * doubt {
                break;
            }
            doubt = step;
        }
        (near, if doubt > 0.0 { doubt } else { range.width_f64() })
    }

    /// A point strictly between the ends that has this `count`, at a growing multiple of `shift` from
    /// `near`.
    fn beside(
        &mut self,
        piece: &Piece<I>,
        near: &Point<I>,
        shift: f64,
        count: u16,
    ) -> Option<Point<I>> {
        let (parameter, range) = (piece.parameter(), piece.range());
        let ends = [&piece.from, &piece.to].map(|end| &end.enclosure[parameter]);
        for power in 0..8 {
            let shift = I::from_f64(shift * 2f64.powi(power * (power + 1) / 2));
            let target = near.enclosure[parameter].plus(&shift).mid();
            (target.is_interior(&range) && !ends.iter().any(|end| end.overlaps(&target)))
                .then_some(())?;
            let point = self.point_from(piece, near, target)?;
            if self.count_at(&point) == Some(count) {
                return Some(point);
            }
        }
        None
    }

    /// The root of the arc at which the parameter is `target`.
    fn point_from(&mut self, piece: &Piece<I>, near: &Point<I>, target: I) -> Option<Point<I>> {
        let (parameter, center) = (piece.parameter(), near.center());
        let shift = target.minus(&center[parameter]);
        let mut guess = estimate::shifted(&center, &near.slope(parameter), &shift);
        guess[parameter] = target;
        boxes::is_bounded(&guess).then(|| self.point_on(piece, guess, parameter))?
    }

    fn frame_at(&mut self, x: &[I]) -> Option<Frame<I>> {
        (boxes::is_bounded(x) && self.function.jacobian(x, &mut self.matrix)).then_some(())?;
        Frame::near(&self.matrix, self.values.len())
    }

    /// The Jacobian at `point`, in `frame` or else in one of its own.
    fn matrix_at(&mut self, point: &Point<I>, frame: Option<&Frame<I>>) -> Option<Similar> {
        self.function.jacobian(&neighbourhood(&point.enclosure), &mut self.matrix).then_some(())?;
        match frame {
            Some(frame) => frame.express(&self.matrix),
            None => Frame::near(&self.matrix, self.values.len())?.express(&self.matrix),
        }
    }

    pub(crate) fn count_at(&mut self, point: &Point<I>) -> Option<u16> {
        self.matrix_at(point, None)?.unstable()
    }
}
