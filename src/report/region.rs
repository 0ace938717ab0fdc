//! The report of `region`: a box of parameters, and where its solutions lie.

use std::{fmt, io};

use serde::Serialize;

use super::bounds::{Bound, DecimalBox, Side};
use super::csv::Sheet;
use super::text::{Text, write_box};
use super::verify::{DecimalRadii, write_reached};
use super::{Axes, Body, Mark, Plot, Report, Style, check_names};
use crate::interval::{Direction, Interval};
use crate::kernel::region::Region;
use crate::kernel::split::Split;
use crate::questions::attempt::Attempt;
use crate::run::Status;

/// Into how many slices a picture cuts the first parameter.
const SLICES: u32 = 200;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Surroundings {
    region: Option<DecimalRegion>,
    reached: DecimalBox,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct DecimalRegion {
    #[serde(flatten)]
    names: Names,
    mu: Bound,
    parameters: DecimalBox,
    solution: DecimalBox,
    center: DecimalBox,
    scaling: DecimalBox,
    predictor: Vec<DecimalBox>,
    #[serde(flatten)]
    radii: DecimalRadii,
    bounded_on: DecimalBox,
    #[serde(skip)]
    split: Split,
    /// For the picture: the enclosure and the exclusion box over each slice.
    #[serde(skip)]
    slices: Vec<[Vec<[f64; 2]>; 2]>,
}

/// What the sides of boxes of parameters and of unknowns stand for.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Names {
    pub parameter_names: Vec<String>,
    pub unknown_names: Vec<String>,
}

impl Names {
    pub fn new(variables: &[impl AsRef<str>], split: &Split) -> Self {
        let names: Vec<String> = variables.iter().map(|name| name.as_ref().to_owned()).collect();
        Self {
            parameter_names: split.parameters_of(&names),
            unknown_names: split.unknowns_of(&names),
        }
    }
}

impl DecimalBox {
    /// Rounded inward, for a claim about every point.
    pub(super) fn inner<I: Interval>(x: &[I]) -> Self {
        Self(x.iter().map(Side::inner).collect())
    }
}

impl DecimalRegion {
    pub fn new<I: Interval>(variables: &[impl AsRef<str>], region: &Region<I>) -> Self {
        Self {
            names: Names::new(variables, region.split()),
            mu: Side::outer(&I::from_f64(region.mu())).0,
            parameters: DecimalBox::inner(&region.parameters()),
            solution: DecimalBox::outer(&region.solution()),
            center: DecimalBox::outer(region.center()),
            scaling: DecimalBox::outer(region.scaling()),
            predictor: region.predictor().iter().map(|column| DecimalBox::outer(column)).collect(),
            radii: DecimalRadii::new(region.whole().radii()),
            bounded_on: DecimalBox::inner(&region.bounded_on()),
            split: region.split().clone(),
            slices: slices(region),
        }
    }
}

impl Report {
    /// The report of a parameter region, with the variables' names in order.
    ///
    /// # Panics
    ///
    /// Unless there is one name for each variable.
    pub fn of_region<I: Interval>(
        variables: &[impl AsRef<str>],
        attempt: &Attempt<Region<I>, I>,
    ) -> Self {
        check_names(variables, [attempt.reached()]);
        let region = attempt.proof().ok().map(|region| DecimalRegion::new(variables, region));
        let surroundings = Surroundings { region, reached: DecimalBox::outer(attempt.reached()) };
        Self::of_attempt(variables, Body::Region(Box::new(surroundings)), attempt)
    }
}

fn slices<I: Interval>(region: &Region<I>) -> Vec<[Vec<[f64; 2]>; 2]> {
    let floats = |side: &I| if side.is_empty() { [f64::NAN; 2] } else { side.to_f64s().into() };
    let slice = |index: u32| {
        let mut s = region.parameters();
        let shares = I::from_f64s(index.into(), (index + 1).into()) / I::from_f64(SLICES.into());
        s[0] = (s[0].lower() + (s[0].upper() - s[0].lower()) * shares).intersect(&s[0]);
        let inclusion = region.inclusion(&s)?;
        Some([inclusion.enclosure(), inclusion.exclusion()].map(|x| x.iter().map(floats).collect()))
    };
    (0..SLICES).filter_map(slice).collect()
}

impl Text for Surroundings {
    fn verdict(&self, _: Status) -> String {
        match &self.region {
            Some(region) => format!(
                "a solution is proved for every parameter in a box of radius mu = {}.",
                region.mu.shortened(6, Direction::Down)
            ),
            None => "no region is proved.".to_owned(),
        }
    }

    fn details(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result {
        let Some(region) = &self.region else { return write_reached(f, variables, &self.reached) };
        let Names { parameter_names, unknown_names } = &region.names;
        writeln!(f, "\nfor every")?;
        write_box(f, parameter_names, &region.parameters, Side::inner_range)?;
        writeln!(f, "there is a solution with")?;
        write_box(f, unknown_names, &region.solution, Side::range)?;
        writeln!(f, "\ncentre")?;
        write_box(f, variables, &region.center, Side::value)?;
        for (name, column) in parameter_names.iter().zip(&region.predictor) {
            writeln!(f, "\nslope of the predictor in {name}")?;
            write_box(f, unknown_names, column, Side::value)?;
        }
        writeln!(f, "\naround the predictor: {}", region.radii)
    }

    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()> {
        self.region.iter().try_for_each(|region| {
            sheet.add_tile("region", &region.split, &region.solution.0, &region.parameters.0, &[])
        })
    }

    fn draw(&self, plot: &mut Plot, axes: &Axes) {
        let slices = self.region.iter().flat_map(|region| &region.slices);
        // With more parameters, a slice is too wide for its exclusion box to say much.
        let excluded = slices.clone().map(|[_, exclusion]| exclusion);
        let excluded = excluded.filter(|x| !x.iter().any(|side| side[0].is_nan()));
        if self.region.as_ref().is_some_and(|region| region.predictor.len() == 1) {
            plot.boxes("exclusion region", Style::Inner, excluded.map(|x| axes.project(x)));
        }
        plot.boxes("holds a solution", Style::Proved, slices.map(|[x, _]| axes.project(x)));
        plot.marks("centre", Style::Ink, Mark::Dot, axes.centers([&self.reached]));
    }
}
