//! What a box is projected on: variables, or temporaries of a model.

use std::borrow::Borrow;

use super::{Plot, Rectangle};
use crate::error::Error;
use crate::function::graph::{Constraints, NodeId};
use crate::function::matrix::IntervalMatrix;
use crate::function::{Arithmetic, Domain, Function, Tape};
use crate::interval::{F64, Interval};
use crate::model::Model;
use crate::report::bounds::DecimalBox;

/// The most names that a refusal lists.
const LISTED: usize = 12;

/// The two quantities that a [`Plot`] of a report shows.
#[derive(Clone, Debug)]
pub struct Axes {
    names: [String; 2],
    quantities: [Quantity; 2],
    frame: Option<Rectangle>,
    is_logarithmic: [bool; 2],
}

#[derive(Clone, Debug)]
enum Quantity {
    Variable(usize),
    /// The tape's one row.
    Temporary(Box<Tape<F64>>),
    /// The second axis of a picture of one quantity.
    Blank,
}

/// Why names do not make [`Axes`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AxisError {
    /// There are not one or two.
    #[error("a plot takes one or two axes, not {0}")]
    Count(usize),
    /// One is neither a variable nor a temporary.
    #[error("`{name}` is no variable or temporary; there are {known}")]
    #[non_exhaustive]
    Unknown {
        /// The name asked for.
        name: String,
        /// Some of the names that exist, in words.
        known: String,
    },
    /// The one that is to be logarithmic is not among them.
    #[error("`{name}` is no axis of the plot, which has {known}")]
    #[non_exhaustive]
    NoAxis {
        /// The name asked for.
        name: String,
        /// The names of the axes, in words.
        known: String,
    },
    /// The one that is to be logarithmic has no positive value.
    #[error("`{0}` is never positive, so its axis cannot be logarithmic")]
    NotPositive(String),
    /// A temporary cannot be evaluated.
    #[error(transparent)]
    Model(#[from] Error),
}

impl Axes {
    /// One or two of `variables`, by name, the horizontal first.
    pub fn new(variables: &[impl AsRef<str>], names: &[&str]) -> Result<Self, AxisError> {
        let variables: Vec<&str> = variables.iter().map(AsRef::as_ref).collect();
        Self::choose(&variables, names, |index| Ok(Quantity::Variable(index)))
    }

    /// One or two variables or temporaries of `model`. A temporary is enclosed over each box.
    pub fn of_model(model: &Model, names: &[&str]) -> Result<Self, AxisError> {
        let (variables, temporaries) = (model.variables(), model.temporaries());
        let known = variables.iter().chain(temporaries.iter().map(|(name, _)| name));
        let known: Vec<&str> = known.map(String::as_str).collect();
        let mut axes = Self::choose(&known, names, |index| {
            index.checked_sub(variables.len()).map_or(Ok(Quantity::Variable(index)), |index| {
                Quantity::temporary(model, temporaries[index].1)
            })
        })?;
        let domain = model.domain().search_box(Arithmetic::<F64>::elementary())?.outer;
        let domain: Vec<[f64; 2]> = domain.iter().map(|side| side.to_f64s().into()).collect();
        axes.frame = Some(axes.quantities.each_ref().map(|quantity| match *quantity {
            Quantity::Variable(index) => domain[index],
            _ => [f64::NEG_INFINITY, f64::INFINITY],
        }));
        Ok(axes)
    }

    fn choose(
        known: &[&str],
        names: &[&str],
        quantity: impl Fn(usize) -> Result<Quantity, Error>,
    ) -> Result<Self, AxisError> {
        if !(1..=2).contains(&names.len()) {
            return Err(AxisError::Count(names.len()));
        }
        let quantities = [Quantity::Blank, Quantity::Blank];
        let mut axes =
            Self { names: Default::default(), quantities, frame: None, is_logarithmic: [false; 2] };
        for (axis, &name) in names.iter().enumerate() {
            let index = known.iter().position(|&known| known == name).ok_or_else(|| {
                let more = if known.len() > LISTED { ", and more" } else { "" };
                let known = known[..known.len().min(LISTED)].join(", ") + more;
                AxisError::Unknown { name: name.to_owned(), known }
            })?;
            (axes.names[axis], axes.quantities[axis]) = (name.to_owned(), quantity(index)?);
        }
        Ok(axes)
    }

    /// Makes the axis of this name logarithmic. What is not positive on it is left out.
    pub fn logarithmic(mut self, name: &str) -> Result<Self, AxisError> {
        let named = || self.names.iter().filter(|it| !it.is_empty()).map(String::as_str);
        let axis = named().position(|it| it == name).ok_or_else(|| AxisError::NoAxis {
            name: name.to_owned(),
            known: named().collect::<Vec<_>>().join(" and "),
        })?;
        if self.frame.is_some_and(|frame| frame[axis][1] <= 0.0) {
            return Err(AxisError::NotPositive(name.to_owned()));
        }
        self.is_logarithmic[axis] = true;
        Ok(self)
    }

    /// The places of the variables that are logarithmic axes.
    pub(in crate::report) fn logarithmic_variables(&self) -> impl Iterator<Item = usize> {
        self.quantities.iter().zip(self.is_logarithmic).filter_map(|axis| match axis {
            (&Quantity::Variable(index), true) => Some(index),
            _ => None,
        })
    }

    /// A plot with these names, and the search box if it is known.
    pub fn empty_plot(&self) -> Plot {
        let mut plot = Plot::new(&self.names[0], &self.names[1]);
        (plot.frame, plot.is_logarithmic) = (self.frame, self.is_logarithmic);
        plot
    }

    /// The image of a box with one `[lo, hi]` per variable, as [`Plot::boxes`] takes it. A
    /// temporary that is undefined on all of the box gives NaN, which is not drawn.
    ///
    /// # Panics
    ///
    /// If the box has too few sides.
    pub fn project(&self, sides: &[[f64; 2]]) -> [[f64; 2]; 2] {
        self.quantities.each_ref().map(|quantity| match quantity {
            Quantity::Variable(index) => sides[*index],
            Quantity::Temporary(tape) => enclose(tape, sides),
            Quantity::Blank => [0.0; 2],
        })
    }

    pub(in crate::report) fn rectangles<'a>(
        &'a self,
        boxes: impl IntoIterator<Item: Borrow<DecimalBox>, IntoIter: 'a> + 'a,
    ) -> impl Iterator<Item = Rectangle> + 'a {
        boxes.into_iter().map(|enclosure| self.project(&enclosure.borrow().to_f64s()))
    }

    /// The middle of each box's image, for lines and marks.
    pub(in crate::report) fn centers<'a>(
        &'a self,
        boxes: impl IntoIterator<Item: Borrow<DecimalBox>, IntoIter: 'a> + 'a,
    ) -> impl Iterator<Item = [f64; 2]> + 'a {
        self.rectangles(boxes).map(|sides| sides.map(|[lo, hi]| lo.midpoint(hi)))
    }
}

impl Quantity {
    fn temporary(model: &Model, node: NodeId) -> Result<Self, Error> {
        let alone = Constraints {
            equations: vec![node],
            inequalities: Vec::new(),
            ..Constraints::clone(model.constraints())
        };
        Tape::build(&alone.into(), Arithmetic::elementary())
            .map(|tape| Self::Temporary(Box::new(tape)))
    }
}

/// The natural enclosure, cut by the centred form, which is far tighter on a small box.
fn enclose(tape: &Tape<F64>, sides: &[[f64; 2]]) -> [f64; 2] {
    let x: Vec<F64> = sides.iter().map(|&[lo, hi]| F64::new(lo, hi)).collect();
    if x.iter().any(F64::is_empty) {
        return [f64::NAN; 2];
    }
    let center: Vec<F64> = x.iter().map(F64::mid).collect();
    let mut range = tape.values(&x).0[0];
    if let Some(slope) = tape.slope(&center, &x) {
        let terms = slope.row_entries(0).map(|(j, &entry)| entry * (x[j] - center[j]));
        range = range.intersect(&terms.fold(tape.values(&center).0[0], |sum, term| sum + term));
    }
    if range.is_empty() { [f64::NAN; 2] } else { range.to_f64s().into() }
}
