//! What the search for curves does with one box: contract it, take the known curves out of it, look
//! for a new one, or cut it.

use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::cuts::{cut, cutter, relative_size};
use super::narrowing::{Narrowing, Plan};
use super::tracing::Sighting;
use crate::function::Function;
use crate::function::local::Evaluator;
use crate::guess::cut::cut_point;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Hc4, Linearisation, Newton};
use crate::kernel::curve::{Components, Point, Prover};
use crate::kernel::live::{Empty, Ended, First, Live};
use crate::kernel::undecided::Reason;
use crate::questions::cancellation::swamps_slopes;
use crate::questions::curve::control::StepControl;
use crate::questions::curve::start::project;
use crate::questions::curve::walk::obvious_reason;
use crate::run::threads::lock;
use crate::run::{Strategy, Visit};

/// Where branches touch, boxes would multiply without end. So a box of this size starts a family,
/// which gets a budget of members per 53 bits; what is left then is undecided.
pub(super) const FAMILY_SIZE: f64 = 1e-4;
const BUDGET: u32 = 4000;
/// Each family that runs out of it is this much evidence that the singular points form a continuum.
const EVIDENCE: u32 = 10;
/// Beside a continuum, boxes of this size are set aside, so that other curves are still found.
const COARSE: f64 = 1.0 / 32.0;
/// Taylor models are tried on boxes below this size.
const SMALL: f64 = 1e-2;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Delay {
    /// The cuts before the next look for a start point.
    cuts: u8,
}

pub(super) struct CurveSearch<'a, I, F> {
    pub(super) function: &'a F,
    pub(super) plan: &'a Plan<'a, I>,
    pub(super) control: &'a StepControl<I>,
    pub(super) known: &'a Components<I>,
    pub(super) sightings: Mutex<&'a mut Vec<Sighting<I>>>,
}

pub(super) struct CurveTools<'a, I: Interval, F: Function<I>> {
    narrowing: Narrowing<'a, I, F>,
    prover: Prover<'a, I>,
    /// These two are seldom needed, and made when they first are.
    newton: Option<Newton<'a, I, F>>,
    probe: Option<Hc4<I>>,
}

impl<'a, I: Interval, F: Function<I>> Strategy<I, F> for CurveSearch<'a, I, F> {
    type State = Delay;
    type Worker = CurveTools<'a, I, F>;

    fn worker(&self) -> CurveTools<'a, I, F> {
        let evaluator = Box::new(Evaluator::<I, F, _>::new(self.function));
        CurveTools {
            narrowing: Narrowing::new(self.function, self.plan),
            prover: Prover::new(evaluator, &self.control.domain),
            newton: None,
            probe: None,
        }
    }

    fn advance<'b>(
        &self,
        tools: &mut CurveTools<'a, I, F>,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, Delay>,
    ) -> Ended<'b> {
        self.visit(tools, live, visit).unwrap_or_else(Ended::from)
    }
}

impl<'a, I: Interval, F: Function<I>> CurveSearch<'a, I, F> {
    fn visit<'b>(
        &self,
        tools: &mut CurveTools<'a, I, F>,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, Delay>,
    ) -> Result<Ended<'b>, Empty<'b>> {
        let size_of = |x: &[I]| relative_size(x, &self.control.domain.outer);
        let mut live = tools.narrowing.narrow(live, visit.stats, &size_of)?;
        let (x, size) = (live.sides(), size_of(live.sides()));
        let (is_spent, is_least) = (spend(x, size, visit), size < self.control.tolerance);
        let cutter = cutter(self.known, x);
        if let Some(cutter) = cutter.filter(|it| !is_spent || boxes::is_subset(x, it.sides())) {
            return Ok(live.remove(cutter));
        }
        // A box that only touches a new curve may contract to a point at once, and must look too.
        if (visit.state.cuts == 0 || is_least) && !is_spent && self.known.is_off_curves(x) {
            visit.state.cuts = 2;
            if let Some(point) = self.start_in(&mut tools.prover, x) {
                lock(&self.sightings).push(Sighting { place: x.to_vec(), point });
                // It is cut before it may wait again.
                visit.state.cuts = 1;
                return Ok(visit.wait(live));
            }
        }
        if size < COARSE && !is_spent && visit.continuum.is_met() {
            return Ok(visit.set_aside(live));
        }
        visit.state.cuts = visit.state.cuts.saturating_sub(1);
        if size < SMALL && !is_spent && self.terms_cancel(tools, x) {
            let mut is_noise = false;
            live = live.taylor_steps(&mut visit.stats.taylor_steps, &mut is_noise)?;
            // A side at its last digits is the end for a root, but a curve may run along the others.
            let is_thin =
                |(j, x): (usize, &I)| x.width_f64() <= 16.0 * tools.prover.resolution(j, x);
            if is_noise && !live.sides().iter().enumerate().any(is_thin) {
                return Ok(live.give_up(Reason::Precision));
            }
        }
        let CurveTools { prover, probe, .. } = tools;
        let x = live.sides();
        if !is_spent
            && !is_least
            && let Some((variable, point)) =
                cut(prover, (self.function.tape(), probe), self.control, x)
        {
            return Ok(live.split(variable, &point, First::Lower));
        }
        let reason = obvious_reason(prover, x).unwrap_or(Reason::Singular);
        Ok(live.give_up(reason))
    }

    /// A proved point near `x` on a curve that is not known yet. It is inside the search box and the
    /// inequalities, or on an edge along which its curve runs.
    fn start_in(&self, prover: &mut Prover<I>, x: &[I]) -> Option<Point<I>> {
        let (middle, domain): (Vec<I>, _) = (x.iter().map(I::mid).collect(), &self.control.domain);
        let scales = self.control.scales(&middle);
        let point = project(prover, middle, &scales, x, 10)?;
        let is_inside = |j: usize| {
            let side = &point.enclosure()[j];
            side.is_interior(&domain.inner[j])
                || (side.overlaps(&domain.outer[j]) && point.rises(j).is_none())
        };
        ((0..x.len()).all(is_inside)
            && prover.may_start_at(&point, false)
            && self.known.is_new(point.enclosure()))
        .then_some(point)
    }

    /// Near a singular point of an expanded polynomial, first-order forms exclude nothing.
    fn terms_cancel(&self, tools: &mut CurveTools<'a, I, F>, x: &[I]) -> bool {
        let newton = tools.newton.get_or_insert_with(|| Newton::new(self.function));
        newton.expand(x, Linearisation::Slope) && swamps_slopes(newton, x)
    }
}

/// Counts a small box against the budget of its family, and says whether that has run out.
fn spend<I: Interval>(x: &[I], size: f64, visit: &mut Visit<'_, Delay>) -> bool {
    // A side beyond the greatest number never shrinks, so the others would be cut without end.
    let overflows = |side: &I| !side.is_bounded() && cut_point(side).is_none();
    if size < FAMILY_SIZE || x.iter().any(overflows) {
        visit.start_family(FAMILY_SIZE);
    }
    let budget = BUDGET * I::PRECISION.div_ceil(53);
    let spent = visit.family().map_or(0, |family| family.spend());
    if spent == budget {
        visit.continuum.add(EVIDENCE);
    }
    spent >= budget
}
