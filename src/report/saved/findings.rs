//! The findings of a search as the library's types. This is where claims are restored.

use super::sides::Reader;
use super::{ReadError, Saved, damaged};
use crate::function::Truth;
use crate::interval::Interval;
use crate::kernel::cell::{CellSize, Content};
use crate::kernel::claims::Claims;
use crate::kernel::restore;
use crate::kernel::split::Split;
use crate::kernel::tiling::Tiling;
use crate::kernel::undecided::{Reason, Undecided};
use crate::questions::cover::Cover;
use crate::questions::pave::Paving;
use crate::questions::solve::Solutions;
use crate::report::bounds::DecimalBox;
use crate::run::Findings;

pub(super) fn required<'a, T>(field: &'a Option<T>, name: &str) -> Result<&'a T, ReadError> {
    field.as_ref().ok_or_else(|| damaged(format!("missing field `{name}`")))
}

impl Saved {
    /// The result of `solve`.
    pub fn solutions<I: Interval>(&self) -> Result<Solutions<I>, ReadError> {
        self.findings("solve").map(Solutions)
    }

    /// The result of `cover`.
    pub fn cover<I: Interval>(&self) -> Result<Cover<I>, ReadError> {
        self.findings("cover").map(Cover)
    }

    /// The result of `pave`.
    pub fn paving<I: Interval>(&self) -> Result<Paving<I>, ReadError> {
        self.findings("pave").map(Paving)
    }

    pub(in crate::report) fn findings<I: Interval>(
        &self,
        command: &str,
    ) -> Result<Findings<I>, ReadError> {
        let reader = self.reader::<I>(command)?;
        let (mut claims, mut tiling) = (Claims::default(), None);
        claims.undecided = self.undecided(reader)?;
        match command {
            "cover" => self.read_cells(reader, &mut claims)?,
            "pave" => tiling = Some(self.read_tiles(reader, &mut claims)?),
            "trace" | "curves" => {}
            _ => self.read_roots(reader, &mut claims)?,
        }
        let ending = (self.stop(), self.stats().clone());
        Ok(Findings::restore(claims, self.pending(reader)?, ending, tiling))
    }

    fn read_roots<I: Interval>(
        &self,
        reader: Reader,
        claims: &mut Claims<I>,
    ) -> Result<(), ReadError> {
        for root in required(&self.0.roots, "roots")?.iter() {
            let (enclosure, unique_in) =
                (reader.outer(&root.enclosure)?, reader.inner(&root.unique_in)?);
            let is_solution = if root.on_boundary { Truth::Unknown } else { Truth::Everywhere };
            match restore::root(&enclosure, &unique_in, is_solution, root.unstable.0) {
                Some(root) => claims.roots.push(root),
                None => claims.undecided.push(Undecided::new(enclosure, Reason::Precision)),
            }
        }
        Ok(())
    }

    fn read_cells<I: Interval>(
        &self,
        reader: Reader,
        claims: &mut Claims<I>,
    ) -> Result<(), ReadError> {
        for cell in required(&self.0.boxes, "boxes")?.iter() {
            let enclosure = reader.outer(&cell.enclosure)?;
            let content = match cell.proved {
                _ if cell.inner && reader.inner::<I>(&cell.enclosure)? == enclosure => {
                    Content::AllSolutions
                }
                true => Content::SomeSolution,
                false => Content::Unknown,
            };
            let size =
                if cell.small_residual { CellSize::SmallResidual } else { CellSize::Resolved };
            claims.cells.push(restore::cell(enclosure, content, size));
        }
        Ok(())
    }

    fn read_tiles<I: Interval>(
        &self,
        reader: Reader,
        claims: &mut Claims<I>,
    ) -> Result<Tiling<I>, ReadError> {
        let split = self.split()?;
        let of_parameters = Reader { sides: split.parameters().len(), ..reader };
        let of_unknowns = Reader { sides: split.unknowns().len(), ..reader };
        let throughout = |x: &DecimalBox| {
            let x: Vec<I> = of_parameters.inner(x)?;
            let too_thin = || ReadError::Mismatch("a tile is too thin for this number type".into());
            if x.iter().any(I::is_empty) { Err(too_thin()) } else { Ok(x) }
        };
        for tile in required(&self.0.feasible, "feasible")?.iter() {
            let solution = of_unknowns.outer(&tile.solution)?;
            claims.feasible.push(restore::feasible(
                throughout(&tile.parameters)?,
                solution,
                tile.by,
                tile.count,
            ));
        }
        for tile in required(&self.0.infeasible, "infeasible")?.iter() {
            claims.infeasible.push(restore::tile(throughout(&tile.enclosure)?, None, false));
        }
        for tile in required(&self.0.boundary, "boundary")?.iter() {
            let (parameters, unknowns) =
                (of_parameters.outer(&tile.parameters)?, of_unknowns.outer(&tile.unknowns)?);
            claims.boundary.push(restore::tile(parameters, Some(unknowns), tile.blurred));
        }
        Ok(Tiling { split, search_box: reader.outer(required(&self.0.search_box, "search_box")?)? })
    }

    fn split(&self) -> Result<Split, ReadError> {
        let (variables, names) = (self.variables(), &self.0.parameter_names);
        let place = |name| variables.iter().position(|it| it == name).unwrap_or(usize::MAX);
        let places: Vec<usize> = required(names, "parameter_names")?.iter().map(place).collect();
        let universal: Vec<usize> = self.0.for_all.iter().map(place).collect();
        Split::of(&places, &universal, variables.len()).map_err(damaged)
    }
}
