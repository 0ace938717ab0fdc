//! The flags that name parameters or give a point.

use boxwise::Model;
use boxwise::interval::Decimal;
use clap::Args;

use crate::failure::Failure;
use crate::picture::split_names;

/// The most variables that a refusal lists.
const LISTED: usize = 12;

#[derive(Args)]
pub struct Parameters {
    /// The variables or interval constants that are parameters; each other variable needs an equation
    #[arg(long = "parameters", value_name = "P,Q")]
    names: String,
}

impl Parameters {
    /// Makes a variable of each that is an interval constant.
    pub fn adapt(&self, model: Model) -> Model {
        with_variables(model, &self.names)
    }

    /// Their places among the variables.
    pub fn places(&self, model: &Model) -> Result<Vec<usize>, Failure> {
        Ok(self.places_beside(None, model)?.0)
    }

    /// Also those of the variables that `--for-all` names.
    pub fn places_beside(
        &self,
        for_all: Option<&str>,
        model: &Model,
    ) -> Result<(Vec<usize>, Vec<usize>), Failure> {
        let places = named("--parameters", &self.names, model)?;
        let universal = for_all.map_or(Ok(Vec::new()), |it| named("--for-all", it, model))?;
        if let Some(&both) = universal.iter().find(|place| places.contains(place)) {
            let name = &model.variables()[both];
            return Err(Failure::Refused(format!("--for-all: `{name}` is a parameter too")));
        }
        let (spare, count) = (
            model.variables().len().saturating_sub(model.equations()),
            places.len() + universal.len(),
        );
        if spare != count && spare > 0 && model.equations() > 0 {
            return Err(Failure::Refused(format!(
                "--parameters {} {count} variable(s), but {} equation(s) in {} variables leave {spare} \
                 free\n  help: name {spare}, or enclose the solutions with `boxwise cover`",
                if for_all.is_some() { "and --for-all name" } else { "names" },
                model.equations(),
                model.variables().len(),
            )));
        }
        Ok((places, universal))
    }

    /// Two parameters, or the one and then an unknown. Wrong names are refused later.
    pub fn axes(&self, model: &Model) -> Vec<usize> {
        let mut places = named("", &self.names, model).unwrap_or_default();
        places.extend((0..model.variables().len()).find(|place| !places.contains(place)));
        places
    }
}

/// Makes a variable of each of the `names` that is an interval constant.
pub fn with_variables(model: Model, names: &str) -> Model {
    split_names(names)
        .into_iter()
        .fold(model, |model, name| model.with_variable(name).unwrap_or(model))
}

/// The name of a vector stands for all its entries, and that of a complex variable for both its parts.
fn named(flag: &str, names: &str, model: &Model) -> Result<Vec<usize>, Failure> {
    let mut places = Vec::new();
    for name in split_names(names) {
        let named: Vec<usize> = (0..model.variables().len())
            .filter(|&place| is_named(&model.variables()[place], name))
            .collect();
        if named.is_empty() {
            let known = listed(model);
            return Err(Failure::Refused(format!(
                "{flag}: `{name}` is no variable; there are {known}\n  \
                 help: give a parameter a range, as in `a in [1, 2]`, that no other range depends on"
            )));
        }
        if named.iter().any(|place| places.contains(place)) {
            return Err(Failure::Refused(format!("{flag}: `{name}` is listed twice")));
        }
        places.extend(named);
    }
    Ok(places)
}

fn is_named(variable: &str, name: &str) -> bool {
    let part =
        ["re(", "im("].iter().find_map(|part| variable.strip_prefix(part)?.strip_suffix(')'));
    // `re(1)` is an entry of a real vector.
    let whole =
        part.filter(|it| !it.starts_with(|it: char| it.is_ascii_digit())).unwrap_or(variable);
    variable == name || whole == name || whole.split('(').next() == Some(name)
}

pub fn coordinate(text: &str) -> Result<Decimal, &'static str> {
    text.trim().parse().or(Err("expected a number, such as -1.5 or 2e-3"))
}

/// Refuses a list, given with `flag`, that has not one number per variable.
pub fn check_per_variable(flag: &str, count: usize, model: &Model) -> Result<(), Failure> {
    let variables = model.variables().len();
    if count == variables {
        return Ok(());
    }
    Err(Failure::Refused(format!(
        "{flag} has {count} number(s), but the model has {variables} variable(s)\n  \
         help: give one for each, in this order: {}",
        listed(model)
    )))
}

fn listed(model: &Model) -> String {
    let variables = model.variables();
    let more = if variables.len() > LISTED { ", and more" } else { "" };
    variables[..variables.len().min(LISTED)].join(", ") + more
}
