//! What to tell people about the boxes that a search for roots left open. It claims nothing.

use crate::guess::descent::Descent;
use crate::interval::{F64, Interval};
use crate::kernel::undecided::{Reason, Undecided};
use crate::model::Model;
use crate::run::Findings;

/// The most names, or boxes, that are spoken of.
const LISTED: usize = 5;
/// Newton's method is run on dense matrices.
const MOST_VARIABLES: usize = 100;

pub(super) fn advice<I: Interval>(model: &Model, found: &Findings<I>) -> Vec<String> {
    let far = found
        .undecided()
        .iter()
        .map(Undecided::enclosure)
        .chain(found.pending().iter().map(Vec::as_slice));
    let is_open = |j: &usize| far.clone().any(|x| !x[*j].is_bounded());
    let names: Vec<&str> = (0..model.variables().len())
        .filter(is_open)
        .take(LISTED)
        .map(|j| &*model.variables()[j])
        .collect();
    let unbounded = (!names.is_empty()).then(|| {
        format!("the search does not reach to infinity; give a range to `{}`", names.join("`, `"))
    });

    let mut blamed: Vec<&str> = found
        .undecided()
        .iter()
        .filter_map(|part| model.name_of_constant(part.blamed()?))
        .collect();
    blamed.sort_unstable();
    blamed.dedup();
    let change = |name: &&str| {
        format!(
            "the number of roots changes within the range of `{name}`; narrow it, or see where with `boxwise pave --parameters {name}`"
        )
    };
    unbounded
        .into_iter()
        .chain(blamed.iter().map(change))
        .chain(multiplicities(model, found))
        .collect()
}

fn multiplicities<I: Interval>(model: &Model, found: &Findings<I>) -> Vec<String> {
    let is_multiple =
        |part: &Undecided<I>| matches!(part.reason(), Reason::Singular | Reason::Precision);
    let is_fit =
        model.equations() == model.variables().len() && model.equations() <= MOST_VARIABLES;
    let parts =
        found.undecided().iter().zip(1..).take(LISTED).filter(|it| is_fit && is_multiple(it.0));
    let Some(tape) = parts.clone().next().and_then(|_| model.compile::<F64>().ok()) else {
        return Vec::new();
    };
    let sentence = |(part, number): (&Undecided<I>, u32)| {
        let order = Descent::new(&tape)
            .order(&part.enclosure().iter().map(I::mid_f64).collect::<Vec<_>>())?;
        Some(format!("undecided box {number} looks like a root of multiplicity {order}"))
    };
    parts.filter_map(sentence).collect()
}
