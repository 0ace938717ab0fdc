//! Each command's findings as the library's types.

use super::sides::Reader;
use super::{ReadError, Saved, damaged};
use crate::interval::Interval;
use crate::linalg::boxes;
use crate::questions::region::Split;
use crate::report::bounds::DecimalBox;
use crate::report::pave::Test;
use crate::{Cell, Cover, Feasible, Paving, Reason, Root, Solutions, Tile, Undecided};

pub(super) fn required<'a, T>(field: &'a Option<T>, name: &str) -> Result<&'a T, ReadError> {
    field.as_ref().ok_or_else(|| damaged(format!("missing field `{name}`")))
}

impl Saved {
    /// The result of `solve`.
    pub fn solutions<I: Interval>(&self) -> Result<Solutions<I>, ReadError> {
        let reader = self.reader::<I>("solve")?;
        let (mut roots, mut undecided) = (Vec::new(), self.undecided(reader)?);
        for root in required(&self.0.roots, "roots")?.iter() {
            let enclosure = reader.outer(&root.enclosure)?;
            let unique_in = reader.inner(&root.unique_in)?;
            // A wider enclosure holds just one root only if it is still inside the region.
            if boxes::is_subset(&enclosure, &unique_in) {
                roots.push(Root { enclosure, unique_in, on_boundary: root.on_boundary });
            } else {
                undecided.push(Undecided { enclosure, reason: Reason::Precision });
            }
        }
        let (pending, stats) = (self.pending(reader)?, self.stats().clone());
        Ok(Solutions { roots, undecided, pending, stop: self.stop(), stats })
    }

    /// The result of `cover`.
    pub fn cover<I: Interval>(&self) -> Result<Cover<I>, ReadError> {
        let (reader, mut cells) = (self.reader::<I>("cover")?, Vec::new());
        for cell in required(&self.0.boxes, "boxes")?.iter() {
            let enclosure = reader.outer(&cell.enclosure)?;
            let is_inner = cell.inner && reader.inner::<I>(&cell.enclosure)? == enclosure;
            cells.push(Cell::from_parts(enclosure, (cell.proved, is_inner), cell.small_residual));
        }
        let (undecided, pending) = (self.undecided(reader)?, self.pending(reader)?);
        Ok(Cover::from_parts(cells, undecided, pending, self.stop(), self.stats().clone()))
    }

    /// The result of `pave`.
    pub fn paving<I: Interval>(&self) -> Result<Paving<I>, ReadError> {
        let (reader, split) = (self.reader::<I>("pave")?, self.split()?);
        let of_parameters = Reader { sides: split.parameters.len(), ..reader };
        let of_unknowns = Reader { sides: split.unknowns.len(), ..reader };
        let search_box = reader.outer(required(&self.0.search_box, "search_box")?)?;
        let mut paving = Paving::all_pending(&split, &search_box);
        let throughout = |x: &DecimalBox| {
            let x: Vec<I> = of_parameters.inner(x)?;
            let too_thin = || ReadError::Mismatch("a tile is too thin for this number type".into());
            if x.iter().any(I::is_empty) { Err(too_thin()) } else { Ok(x) }
        };
        for tile in required(&self.0.feasible, "feasible")?.iter() {
            paving.feasible.push(Feasible {
                parameters: throughout(&tile.parameters)?,
                solution: of_unknowns.outer(&tile.solution)?,
                is_by_region: tile.by == Test::Region,
            });
        }
        for tile in required(&self.0.infeasible, "infeasible")?.iter() {
            paving.infeasible.push(Tile {
                parameters: throughout(&tile.enclosure)?,
                unknowns: None,
                is_blurred: false,
            });
        }
        for tile in required(&self.0.boundary, "boundary")?.iter() {
            let unknowns = Some(of_unknowns.outer(&tile.unknowns)?);
            paving.boundary.push(Tile {
                parameters: of_parameters.outer(&tile.parameters)?,
                unknowns,
                is_blurred: tile.blurred,
            });
        }
        (paving.pending, paving.stop) = (self.pending(reader)?, self.stop());
        paving.stats = self.stats().clone();
        Ok(paving)
    }

    fn split(&self) -> Result<Split, ReadError> {
        let (variables, names) = (self.variables(), &self.0.parameter_names);
        let place = |name| variables.iter().position(|it| it == name).unwrap_or(usize::MAX);
        let places: Vec<usize> = required(names, "parameter_names")?.iter().map(place).collect();
        let equations = variables.len().saturating_sub(places.len());
        Split::new(&places, equations, variables.len()).map_err(damaged)
    }
}
