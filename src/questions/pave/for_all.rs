//! The tiles of a paving with universal variables, whose range is cut into patches as finely as the tile is.

use std::sync::Arc;

use super::strategy::{Examined, Examiner, Inheritance, Note, Paver};
use crate::function::Function;
use crate::guess::inward::within;
use crate::interval::Interval;
use crate::kernel::live::{Ended, First, Live};
use crate::kernel::patchwork::Patchwork;
use crate::run::Stats;

/// The most cuts in one pass over a tile, and the most patches that it leaves open.
const MOST_PATCHES: usize = 2048;
/// How much finer than a tile that cannot be halved its patches may get.
const LAST: f64 = 1.0 / 32.0;
/// The most patches of such a tile that are probed for a value without a solution.
const MOST_PROBES: usize = 64;

type Patched<'b, I, F> = Result<(Live<'b, I, F>, Patchwork<I, Note<I>>), Ended<'b>>;

pub(super) struct Quantifier<'q, 'a, I: Interval, F: Function<I>> {
    pub(super) paver: &'a Paver<'a, I, F>,
    pub(super) examiner: &'q mut Examiner<'a, I, F>,
    pub(super) stats: &'q mut Stats,
    pub(super) is_blurred: bool,
}

impl<I: Interval, F: Function<I>> Quantifier<'_, '_, I, F> {
    pub(super) fn examine<'b>(
        mut self,
        tile: Live<'b, I, F>,
        inherited: Option<&Inheritance<I>>,
        is_last: bool,
    ) -> Examined<'b, I, F> {
        let shares =
            self.paver.split.parameters().iter().filter_map(|&m| self.share(tile.sides(), m));
        let own = shares.reduce(f64::max).unwrap_or(1.0);
        let earlier = inherited.and_then(|it| it.patchwork.as_ref());
        let (mut tile, mut left) = self.pass(tile, earlier, own, false)?;
        if is_last {
            tile = self.probe(tile, &left)?;
            (tile, left) = self.pass(tile, Some(&left), LAST * own.min(0.25), true)?;
            tile = self.probe(tile, &left)?;
        }
        Ok((tile, Inheritance::of_patches(left), self.is_blurred))
    }

    /// The share of its range that a side takes, unless that range is one number.
    fn share(&self, x: &[I], variable: usize) -> Option<f64> {
        let whole = self.paver.problem.search_box()[variable].width_f64();
        (whole > 0.0).then(|| x[variable].width_f64() / whole)
    }

    /// Cuts the patches down to a share of `finest`. The last pass ends at the first that stays open.
    fn pass<'b>(
        &mut self,
        tile: Live<'b, I, F>,
        earlier: Option<&Patchwork<I, Note<I>>>,
        finest: f64,
        is_last: bool,
    ) -> Patched<'b, I, F> {
        let (paver, variables) = (self.paver, tile.sides().len());
        let (mut cuts, mut is_over) = (0, false);
        let mut open = earlier.map_or(1, |it| it.open(variables).count());
        tile.patch(&paver.patches, earlier, &mut |patch, note: &mut Note<I>| {
            if is_over {
                return patch.postpone();
            }
            let x = patch.sides();
            let shares =
                paver.split.universal().iter().filter_map(|&q| Some((q, self.share(x, q)?)));
            let wide =
                shares.filter(|&(q, it)| it > 1.01 * finest && x[q].mid().is_interior(&x[q]));
            let has_room = cuts < MOST_PATCHES && open < MOST_PATCHES;
            let cut = wide.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| has_room);
            is_over = is_last && cut.is_none();
            let (patch, kept, is_blurred) =
                match self.examiner.examine(patch, note.as_deref(), is_last, self.stats) {
                    Ok(examined) => examined,
                    Err(ended) => {
                        (open, is_over) = (open.saturating_sub(1), false);
                        return ended;
                    }
                };
            *note = Some(Arc::new(kept));
            let Some((q, _)) = cut else {
                self.is_blurred |= is_blurred;
                return patch.postpone();
            };
            (cuts, open) = (cuts + 1, open + 1);
            let middle = patch.sides()[q].mid();
            patch.split(q, &middle, First::Lower)
        })
    }

    /// Tries the middle of open patches, and the ends of the range, where the worst case often is.
    fn probe<'b>(
        &mut self,
        mut tile: Live<'b, I, F>,
        left: &Patchwork<I, Note<I>>,
    ) -> Result<Live<'b, I, F>, Ended<'b>> {
        let (Self { paver, examiner, stats, .. }, variables) = (self, tile.sides().len());
        let (inside, universal) = (&paver.problem.domain().inner, paver.split.universal());
        let stride = left.open(variables).count().div_ceil(MOST_PROBES).max(1);
        for (x, note) in left.open(variables).step_by(stride) {
            let end = |&q: &usize| match &x[q] {
                side if side.lo() <= inside[q].lo() => within(&side.lower(), &inside[q]),
                side if side.hi() >= inside[q].hi() => within(&side.upper(), &inside[q]),
                side => side.mid(),
            };
            let mut points: Vec<Vec<I>> = vec![
                universal.iter().map(end).collect(),
                universal.iter().map(|&q| x[q].mid()).collect(),
            ];
            points.dedup();
            for point in points {
                let at = (&point[..], &mut note.clone());
                tile = tile.refute_at(&paver.patches, at, &mut |patch, note: &mut Note<I>| {
                    examiner.refute(patch, note.as_deref(), stats)
                })?;
            }
        }
        Ok(tile)
    }
}
