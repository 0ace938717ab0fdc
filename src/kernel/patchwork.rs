//! A tile that is decided in patches.
//!
//! A *patch* is a tile of the problem in which the universal variables count as parameters too.
//!
//! **Theorem.** If feasible patches cover a tile times the whole range of the universal variables, then each of
//! its parameters has a solution for every value of those. If one infeasible patch spans the tile, and has such
//! a value in the search box, then no parameter has. With no universal variables, this joins several branches.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::live::{Desk, Ended, Live, Open};
use super::split::Split;
use super::tile::{Evidence, Feasible, Tile};
use crate::function::Function;
use crate::interval::{Interval, boxes, exact};

/// What is left to prove of a tile. Deserialising trusts its input, as [`restore`](super::restore) does.
#[derive(Serialize, Deserialize)]
#[serde(bound = "I: Interval, Note: Serialize + DeserializeOwned")]
pub(crate) struct Patchwork<I, Note> {
    #[serde(with = "exact::sides")]
    parameters: Vec<I>,
    /// The patches that are not proved feasible, end to end.
    #[serde(with = "exact::sides")]
    open: Vec<I>,
    /// What the question keeps with each of those.
    notes: Vec<Note>,
    /// Over all variables, the hull of the solutions of the other patches. No sides if there are none.
    #[serde(with = "exact::sides")]
    solved: Vec<I>,
}

impl<I, Note> Patchwork<I, Note> {
    pub(crate) fn open(&self, variables: usize) -> impl Iterator<Item = (&[I], &Note)> {
        self.open.chunks_exact(variables).zip(&self.notes)
    }
}

/// Decides, cuts or postpones one patch. Its parts get the note as it is left.
pub(crate) type Mend<'m, I, F, Note> =
    &'m mut dyn for<'patch> FnMut(Live<'patch, I, F>, &mut Note) -> Ended<'patch>;

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Gives `mend` each patch that is left of the `inherited` and then its parts, depth first, as tiles of
    /// the split of the `patches`.
    pub(crate) fn patch<Note: Clone + Default>(
        self,
        patches: &Split,
        inherited: Option<&Patchwork<I, Note>>,
        mend: Mend<'_, I, F, Note>,
    ) -> Result<(Self, Patchwork<I, Note>), Ended<'b>> {
        let (split, whole) = self.whole_patch(patches);
        let parameters = split.parameters_of(&whole);
        let serves = |it: &&Patchwork<I, Note>| {
            it.parameters.len() == parameters.len()
                && boxes::is_subset(&parameters, &it.parameters)
                && it.open.len() == it.notes.len() * whole.len()
        };
        let (mut waiting, mut solved): (Vec<(Vec<I>, Note)>, _) = match inherited.filter(serves) {
            Some(it) => {
                let open = it.open(whole.len()).map(|(x, note)| (x.to_vec(), note.clone()));
                (open.collect(), it.solved.clone())
            }
            None => (vec![(whole.clone(), Note::default())], Vec::new()),
        };
        let (mut desk, mut open, mut notes) = (Desk::default(), Vec::new(), Vec::new());
        while let Some((mut x, mut note)) = waiting.pop() {
            let within = split.with_parameters(&x, &parameters);
            if !boxes::narrow(&mut x, &within) {
                continue;
            }
            let _ =
                mend(Live::new(self.problem.tiled(Some(patches)), &mut x, &mut desk), &mut note);
            for patch in desk.claims.feasible.drain(..) {
                let found = patches.join(patch.solution(), patch.parameters());
                solved.resize(found.len(), I::empty());
                boxes::include(&mut solved, &found);
            }
            let mut left = desk.take_postponed();
            for patch in desk.claims.infeasible.drain(..) {
                if self.is_refuted_by(&patch) {
                    return Err(self.end_as_infeasible());
                }
                left.extend(patches.with_parameters(&whole, patch.parameters()));
            }
            assert!(desk.claims.len() + desk.held.len() == 0, "a patch is never given up");
            notes.resize(notes.len() + left.len() / x.len(), note.clone());
            open.append(&mut left);
            waiting.extend(desk.parts.chunks(x.len()).map(|part| (part.to_vec(), note.clone())));
            desk.parts.clear();
        }
        if !open.is_empty() || solved.is_empty() {
            return Ok((self, Patchwork { parameters, open, notes, solved }));
        }
        let tile = Feasible::new(parameters, split.unknowns_of(&solved), Evidence::Patches);
        Err(self.end(|_, claims| claims.feasible.push(tile)))
    }

    /// Ends the tile if `mend` proves its patch at these `values` of the universal variables infeasible.
    pub(crate) fn refute_at<Note>(
        self,
        patches: &Split,
        (values, note): (&[I], &mut Note),
        mend: Mend<'_, I, F, Note>,
    ) -> Open<'b, I, F> {
        let ((split, mut x), mut desk) = (self.whole_patch(patches), Desk::default());
        split.universal().iter().zip(values).for_each(|(&q, it)| x[q] = x[q].intersect(it));
        if !x.iter().any(I::is_empty) {
            let _ = mend(Live::new(self.problem.tiled(Some(patches)), &mut x, &mut desk), note);
        }
        let is_refuted = desk.claims.infeasible.iter().any(|patch| self.is_refuted_by(patch));
        if is_refuted { Err(self.end_as_infeasible()) } else { Ok(self) }
    }

    /// The tile's own split, and its one patch.
    #[track_caller]
    fn whole_patch(&self, patches: &Split) -> (&'b Split, Vec<I>) {
        let split = self.problem.split.expect("only the boxes of a paving are tiles");
        assert!(split.has_patches(patches), "the patches are of another paving");
        let others =
            if split.universal().is_empty() { self.sides() } else { self.problem.search_box() };
        (split, split.with_parameters(others, &split.parameters_of(self.sides())))
    }

    fn is_refuted_by(&self, patch: &Tile<I>) -> bool {
        self.problem.split.is_some_and(|split| {
            let (own, values) = patch.parameters().split_at(split.parameters().len());
            own == split.parameters_of(self.sides())
                && (split.universal().iter().zip(values))
                    .all(|(&q, side)| side.overlaps(&self.problem.domain.inner[q]))
        })
    }

    fn end_as_infeasible(self) -> Ended<'b> {
        let split = self.problem.split.expect("only the boxes of a paving are tiles");
        self.end(|x, claims| claims.infeasible.push(Tile::new(split.parameters_of(x), None, false)))
    }
}
