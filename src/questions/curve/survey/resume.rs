//! Going on with a search for curves that was stopped.

use super::growth::Survey;
use super::{Curves, explore};
use crate::error::Error;
use crate::function::{Domain, Equations};
use crate::interval::Interval;
use crate::kernel::arc::Sleeve;
use crate::questions::curve::chain::Chain;
use crate::questions::curve::course::Course;
use crate::questions::curve::record::{self, Record};
use crate::questions::curve::walk::Walker;
use crate::run::{Solver, Stats, Stop, Undecided};

impl<I: Interval> Solver<I> {
    /// Goes on with a stopped [`curves`](Self::curves) of the same equations and domain, as
    /// [`resume_solve`](Self::resume_solve) does. Each curve is still listed once.
    ///
    /// ```
    /// use boxwise::{Model, Solver, interval::F64};
    ///
    /// let model: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints y^2 = x^3 - x;".parse()?;
    /// let begun = Solver::<F64>::new().max_boxes(10).curves(&model, model.domain())?;
    /// assert_eq!(Solver::new().resume_curves(&model, model.domain(), begun)?.curves().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_curves<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: Curves<I>,
    ) -> Result<Curves<I>, Error> {
        let Curves { curves, undecided, pending, stats, mut survey, .. } = earlier;
        let limits = self.limits().resuming(&stats, curves.len());
        self.pose(equations, domain, |function, domain| {
            let points = survey.chains().map(|chain| &chain.tips[0].point.enclosure);
            domain.check_earlier(points.chain(undecided.iter().map(|part| &part.enclosure)))?;
            // As zones they stay listed, and are not searched again.
            undecided.into_iter().for_each(|part| survey.atlas.add_zone(part));
            let (course, open) =
                (Course::new(self, function, domain.clone())?, domain.clip(pending)?);
            let mut found = explore(function, course, limits, survey, open);
            found.stats.go_on_from(&stats);
            Ok(found)
        })
    }
}

impl<I: Interval> Survey<I> {
    pub(super) fn chains(&self) -> impl Iterator<Item = &Chain<I>> {
        self.whole.iter().chain(&self.loose)
    }

    /// Follows the tips that were stopped, and wraps the pieces that a stop left bare.
    pub(super) fn go_on(&mut self, walker: &mut Walker<I>) {
        let is_stopped = |chain: &Chain<I>| {
            chain.links.iter().any(|link| !link.is_entered)
                || (!chain.is_closed && chain.tips.iter().any(|tip| tip.is_stopped()))
        };
        self.stop = None;
        // Each chain goes to the back of its list, and has one turn even if a piece stays bare.
        let mut turns = 0..self.chains().count();
        while self.stop.is_none() && turns.next().is_some() {
            let take = |list: &mut Vec<_>| Some(list.remove(list.iter().position(is_stopped)?));
            let Some(mut chain) = take(&mut self.whole).or_else(|| take(&mut self.loose)) else {
                break;
            };
            // The walk may join another chain, and then goes on from that one's far tip.
            let others = self.loose.iter_mut().flat_map(|other| &mut other.tips);
            let tips = others.chain(&mut chain.tips);
            tips.filter(|tip| tip.is_stopped()).for_each(|tip| tip.halt = None);
            self.grow(walker, chain);
        }
    }
}

/// The whole chains and the loose ones, and the sleeves.
type State<I> = ([Vec<Chain<I>>; 2], Vec<Sleeve<I>>);

impl<I: Interval> Curves<I> {
    /// What a report needs to be resumed, if it was stopped.
    pub(crate) fn state(&self) -> Option<String> {
        let Survey { whole, loose, atlas, .. } = self.stop.map(|_| &self.survey)?;
        record::write(&|text| {
            whole.put(text).and(loose.put(text)).and(atlas.sleeves.items.put(text))
        })
    }

    pub(crate) fn from_state(
        (state, variables): (&str, usize),
        (undecided, pending): (Vec<Undecided<I>>, Vec<Vec<I>>),
        (stop, stats): (Option<Stop>, Stats),
    ) -> Option<Self> {
        let ([whole, loose], sleeves): State<I> = record::read(state, variables)?;
        let mut survey = Survey::new();
        for link in whole.iter().chain(&loose).flat_map(|chain| &chain.links) {
            survey.atlas.add_piece(link.piece.clone()?);
        }
        sleeves.into_iter().for_each(|sleeve| survey.atlas.add_sleeve(sleeve));
        (survey.whole, survey.loose, survey.stop) = (whole, loose, stop);
        let curves = survey.chains().map(|chain| chain.unclipped(&undecided)).collect();
        Some(Self { curves, undecided, pending, stats, stop, survey })
    }
}
