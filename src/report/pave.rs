//! The report of `pave`: the share of each kind for people, and every tile for programs.

use std::collections::BTreeMap;
use std::{fmt, io};

use serde::{Deserialize, Serialize};

use super::bounds::{DecimalBox, Side};
use super::csv::{Remarks, Sheet};
use super::packed::{Compress, Compressed, pack_fields};
use super::region::Names;
use super::text::{Text, counted, percent, write_box};
use super::{Axes, Body, PlainBox, Plot, Report, Style, check_names};
use crate::interval::{Interval, boxes};
use crate::kernel::split::Split;
use crate::kernel::tile::{Evidence, Feasible, Tile};
use crate::questions::pave::Paving;
use crate::run::Status;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Tiles {
    #[serde(flatten)]
    pub names: Names,
    pub search_box: DecimalBox,
    shares: Shares,
    pub feasible: Compressed<FeasibleTile>,
    pub infeasible: Compressed<PlainBox>,
    pub boundary: Compressed<BoundaryTile>,
    /// The universal variables. The checksum's order puts them among the last fields of the report.
    #[serde(skip)]
    pub for_all: Vec<String>,
    /// Each count that was proved, with its share and the number of its tiles.
    #[serde(skip)]
    counts: Vec<(usize, f64, usize)>,
    #[serde(skip)]
    split: Split,
    /// The unknowns' sides of the search box.
    #[serde(skip)]
    unknowns: DecimalBox,
    /// The hull of the feasible and boundary tiles.
    #[serde(skip)]
    extent: Option<DecimalBox>,
}

#[derive(Clone, Debug, Serialize)]
struct Shares {
    feasible: f64,
    infeasible: f64,
    boundary: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct FeasibleTile {
    pub parameters: DecimalBox,
    pub solution: DecimalBox,
    pub by: Evidence,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
}

impl Compress for Evidence {
    fn pack(&self, bytes: &mut Vec<u8>) {
        (*self as u64).pack(bytes);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        let (code, others) = (
            u64::unpack(bytes),
            [Self::Region, Self::Degree, Self::Count, Self::Point, Self::Patches],
        );
        others.into_iter().find(|&it| it as u64 == code).unwrap_or(Self::Newton)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct BoundaryTile {
    #[serde(rename = "box")]
    pub parameters: DecimalBox,
    pub unknowns: DecimalBox,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub blurred: bool,
}

pack_fields!(FeasibleTile: parameters, solution, by, count);
pack_fields!(BoundaryTile: parameters, unknowns, blurred);

/// In full, since tiles that were rounded inward would leave a gap between them, which no list holds.
fn proved<I: Interval>(parameters: &[I]) -> DecimalBox {
    DecimalBox::in_full(parameters, Side::inner)
}

impl FeasibleTile {
    pub fn new<I: Interval>(tile: &Feasible<I>) -> Self {
        Self {
            parameters: proved(tile.parameters()),
            solution: DecimalBox::outer(tile.solution()),
            by: tile.evidence(),
            count: tile.count(),
        }
    }
}

pub(super) fn infeasible<I: Interval>(tile: &Tile<I>) -> PlainBox {
    PlainBox { enclosure: proved(tile.parameters()) }
}

impl BoundaryTile {
    pub fn new<I: Interval>(tile: &Tile<I>) -> Self {
        Self {
            parameters: DecimalBox::in_full(tile.parameters(), Side::outer),
            unknowns: DecimalBox::outer(tile.unknowns().unwrap_or_default()),
            blurred: tile.is_blurred(),
        }
    }
}

impl Report {
    /// The report of a paving, with the variables' names in order.
    ///
    /// # Panics
    ///
    /// Unless there is one name for each variable.
    pub fn of_paving<I: Interval>(variables: &[impl AsRef<str>], paving: &Paving<I>) -> Self {
        check_names(variables, [&paving.tiling().search_box[..]]);
        let tiling = Tiles {
            names: Names::new(variables, &paving.tiling().split),
            search_box: DecimalBox::in_full(&paving.tiling().search_box, Side::outer),
            shares: Shares {
                feasible: paving.feasible_share(),
                infeasible: paving.infeasible_share(),
                boundary: paving.boundary_share(),
            },
            feasible: paving.feasible().iter().map(FeasibleTile::new).collect(),
            infeasible: paving.infeasible().iter().map(infeasible).collect(),
            boundary: paving.boundary().iter().map(BoundaryTile::new).collect(),
            for_all: (paving.tiling().split.universal().iter())
                .map(|&q| variables[q].as_ref().to_owned())
                .collect(),
            counts: counts(paving),
            split: paving.tiling().split.clone(),
            unknowns: DecimalBox::outer(
                &paving.tiling().split.unknowns_of(&paving.tiling().search_box),
            ),
            extent: extent(paving),
        };
        let report = Self::new::<I>(variables, Body::Pave(tiling), paving.stats());
        // In full, or a higher precision would read wider boxes, whose tiles overlap.
        let in_full = |x: &Vec<I>| PlainBox { enclosure: DecimalBox::in_full(x, Side::outer) };
        report.with_pending(paving.pending().iter().map(in_full).collect(), paving.stop())
    }
}

fn counts<I: Interval>(paving: &Paving<I>) -> Vec<(usize, f64, usize)> {
    let mut tiles = BTreeMap::new();
    for count in paving.feasible().iter().filter_map(Feasible::count) {
        *tiles.entry(count).or_insert(0) += 1;
    }
    tiles.into_iter().map(|(count, tiles)| (count, paving.share_with_count(count), tiles)).collect()
}

fn extent<I: Interval>(paving: &Paving<I>) -> Option<DecimalBox> {
    let feasible = paving.feasible().iter().map(|tile| tile.parameters());
    let mut tiles = feasible.chain(paving.boundary().iter().map(|tile| tile.parameters()));
    let is_whole = paving.pending().is_empty() && paving.stats().bookmark.portion.is_none();
    let mut hull = tiles.next().filter(|_| is_whole)?.to_vec();
    tiles.for_each(|tile| boxes::include(&mut hull, tile));
    (hull != paving.tiling().split.parameters_of(&paving.tiling().search_box))
        .then(|| DecimalBox::outer(&hull))
}

impl Tiles {
    /// The name, share and number of the tiles of each kind.
    fn kinds(&self) -> [(&str, String, usize); 3] {
        let all = self.feasible.len() + self.infeasible.len() + self.boundary.len();
        let kind = |name, share: f64, count: usize, round| {
            // A lower bound may be 0 for tiles that do take some room.
            let share = if count > 0 { share.max(f64::MIN_POSITIVE) } else { 0.0 };
            // And an upper bound 1 for tiles that leave some.
            let share = if count < all { share.min(1f64.next_down()) } else { share };
            (name, percent(share, round), count)
        };
        [
            kind("feasible", self.shares.feasible, self.feasible.len(), f64::floor as fn(_) -> _),
            kind("infeasible", self.shares.infeasible, self.infeasible.len(), f64::floor),
            kind("boundary", self.shares.boundary, self.boundary.len(), f64::ceil),
        ]
    }
}

impl Text for Tiles {
    fn verdict(&self, status: Status) -> String {
        let found = match &self.for_all[..] {
            [] if self.counts.is_empty() => "a solution".to_owned(),
            [] => "a known number of solutions".to_owned(),
            names => format!("a solution at every {}", names.join(", ")),
        };
        match (status, self.kinds()) {
            (Status::Complete, [(.., 0), _, (.., 0)]) => {
                format!("there is {found} for no parameter in the box.")
            }
            (Status::Complete, [_, (.., 0), (.., 0)]) => {
                format!("there is {found} for every parameter in the box.")
            }
            (_, [(_, feasible, _), (_, infeasible, _), _]) if !self.counts.is_empty() => format!(
                "the solutions are counted for {feasible} of the parameter box, and ruled out for {infeasible}."
            ),
            (_, [(_, feasible, _), (_, infeasible, _), _]) => format!(
                "{found} is proved for {feasible} of the parameter box, and ruled out for {infeasible}."
            ),
        }
    }

    fn details(&self, f: &mut fmt::Formatter<'_>, _: &[String]) -> fmt::Result {
        writeln!(f)?;
        for (kind, share, count) in self.kinds() {
            writeln!(f, "  {kind:10} {share:>7} in {}", counted(count, "box", "boxes"))?;
        }
        for (place, &(count, share, tiles)) in self.counts.iter().enumerate() {
            let (gap, count) =
                (if place == 0 { "\n" } else { "" }, counted(count, "solution", "solutions"));
            let share = percent(share.max(f64::MIN_POSITIVE), f64::floor);
            writeln!(f, "{gap}  {count:12} {share:>7} in {}", counted(tiles, "box", "boxes"))?;
        }
        let Some(extent) = &self.extent else { return Ok(()) };
        match self.for_all[..] {
            [] => writeln!(f, "\nThe search box has no solution outside")?,
            _ => writeln!(f, "\nNo parameter is feasible outside")?,
        }
        write_box(f, &self.names.parameter_names, extent, Side::range)
    }

    fn remarks(&self) -> &'static [&'static str] {
        &["count"]
    }

    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()> {
        let mut add = |kind, unknowns: &[Side], parameters: &DecimalBox, remarks: &Remarks| {
            sheet.add_tile(kind, &self.split, unknowns, &parameters.0, remarks)
        };
        for tile in self.feasible.iter() {
            let count = tile.count.map(|it| it.to_string()).unwrap_or_default();
            add("feasible", &tile.solution.0, &tile.parameters, &[("count", &count)])?;
        }
        self.infeasible.iter().try_for_each(|it| add("infeasible", &[], &it.enclosure, &[]))?;
        self.boundary.iter().try_for_each(|it| add("boundary", &it.unknowns.0, &it.parameters, &[]))
    }

    fn draw(&self, plot: &mut Plot, axes: &Axes) {
        let project = |unknowns: &DecimalBox, parameters: &DecimalBox| {
            axes.project(&self.split.join(&unknowns.to_f64s(), &parameters.to_f64s()))
        };
        let infeasible =
            self.infeasible.iter().map(|tile| project(&self.unknowns, &tile.enclosure));
        plot.boxes("infeasible", Style::Excluded, infeasible);
        let boundary = self.boundary.iter().map(|tile| project(&tile.unknowns, &tile.parameters));
        plot.boxes("boundary", Style::Possible, boundary);
        let mut by_count = BTreeMap::<_, Vec<_>>::new();
        for tile in self.feasible.iter() {
            by_count.entry(tile.count).or_default().push(project(&tile.solution, &tile.parameters));
        }
        for (count, tiles) in by_count {
            match count {
                Some(n) => plot.boxes(&counted(n, "solution", "solutions"), Style::Count(n), tiles),
                None => plot.boxes("feasible", Style::Proved, tiles),
            };
        }
    }
}
