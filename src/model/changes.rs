//! Settings and shown expressions. The text is read again with them, so all that depends on a
//! constant follows it.

use std::ops::Range;

use super::error::{ErrorKind, Fault, quoted};
use super::{Model, ModelError, decode, expand, parse};
use crate::function::graph::{Constraints, NodeId};

/// What was asked of a model after it was read.
#[derive(Clone, Debug, Default)]
pub(super) struct Changes {
    settings: Vec<(String, String)>,
    shown: Vec<String>,
    /// The interval constants that were made variables.
    pub(super) freed: Vec<String>,
}

/// Where the changes stand in a text that holds them after the model, so that one offset tells any
/// place.
#[derive(Default)]
pub(super) struct Arguments {
    /// The name and the value, with a `=` between them.
    pub(super) settings: Vec<[Range<usize>; 2]>,
    pub(super) shown: Vec<Range<usize>>,
}

impl Arguments {
    pub(super) fn all(&self) -> impl Iterator<Item = Range<usize>> {
        let settings = self.settings.iter().map(|[name, value]| name.start..value.end);
        settings.chain(self.shown.iter().cloned())
    }

    /// The length of the model's own part of the `text`.
    pub(super) fn model_length(&self, text: &str) -> usize {
        self.all().next().map_or(text.len(), |first| first.start - 1)
    }
}

impl Changes {
    fn read(&self, model: &str) -> Result<Model, ModelError> {
        let settings = self.settings.iter().flat_map(|(name, value)| [name, value]);
        let bytes = settings.chain(&self.shown).map(|part| part.len() + 1).sum();
        decode::check_size(bytes)?;
        let mut text = String::with_capacity(model.len() + bytes);
        text.push_str(model);
        let mut append = |separator, part: &str| {
            text.push(separator);
            text.push_str(part);
            text.len() - part.len()..text.len()
        };
        let settings = self.settings.iter().map(|it| [append('\n', &it.0), append('=', &it.1)]);
        let settings = settings.collect();
        let shown = self.shown.iter().map(|expression| append('\n', expression)).collect();
        Model::from_text(&text, &Arguments { settings, shown })
    }
}

impl Model {
    /// The model with other values, each given as a name and a constant expression. A constant takes
    /// a number, an array or `[lo, hi]`, and a variable takes a range. A name may have an index.
    ///
    /// Whatever depends on a constant follows it, sizes and loops too. A value sees the constants that
    /// are declared before its name. Of two settings of one name, the later one holds.
    ///
    /// ```
    /// let model: boxwise::Model = "Constants n = 2; Variables x[n]; Constraints x = 0".parse()?;
    /// let model = model.with_settings([("n", "3"), ("x(3)", "[0, pi]")])?;
    /// assert_eq!(model.showing("x'*x")?.variables().len(), 3);
    /// # Ok::<(), boxwise::model::ModelError>(())
    /// ```
    pub fn with_settings(
        &self,
        settings: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self, ModelError> {
        let mut changes = self.changes.clone();
        for (name, value) in settings {
            let name = name.as_ref();
            changes.settings.retain(|earlier| earlier.0.trim() != name.trim());
            changes.settings.push((name.to_owned(), value.as_ref().to_owned()));
        }
        if changes.settings == self.changes.settings {
            return Ok(self.clone());
        }
        self.read_again(changes)
    }

    /// The name and the value of each setting, as they were given.
    pub fn settings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.changes.settings.iter().map(|(name, value)| (&**name, &**value))
    }

    /// The same model, whose reports also enclose `expression` at each root. That may use the
    /// variables, constants and functions, and the temporaries outside any loop.
    pub fn showing(&self, expression: &str) -> Result<Self, ModelError> {
        if self.changes.shown.iter().any(|earlier| earlier == expression) {
            return Ok(self.clone());
        }
        let mut changes = self.changes.clone();
        changes.shown.push(expression.to_owned());
        match self.text {
            Some(_) => self.read_again(changes),
            None => Ok(Self { changes, ..self.showing_without_text(expression)? }),
        }
    }

    pub(super) fn from_text(text: &str, arguments: &Arguments) -> Result<Self, ModelError> {
        let placed = |fault: Fault| fault.among(text, arguments);
        let (bytecode, early) = parse::parse(text, arguments).map_err(placed)?;
        let (expanded, late) = expand::expand(&bytecode).map_err(placed)?;
        Ok(Self::new(expanded, early.among(late, text, arguments)))
    }

    fn read_again(&self, changes: Changes) -> Result<Self, ModelError> {
        let Some(text) = &self.text else {
            let cause = "this model was not read from a text, so it has no names to set";
            let fault = Fault::new(ErrorKind::Unsupported, 0, cause);
            return Err(fault.fix("build it again with the other values").in_text(""));
        };
        let mut model = changes.read(text)?;
        for name in &changes.freed {
            model = model.with_variable(name).ok_or_else(|| {
                let cause = format!("{} is used as a variable, so it needs a range", quoted(name));
                Fault::new(ErrorKind::Value, 0, cause).fix("write `[lower, upper]`").in_text("")
            })?;
        }
        Ok(Self { text: self.text.clone(), changes, ..model })
    }

    /// Reads the expression in a model that only declares the variables, and copies its nodes.
    fn showing_without_text(&self, expression: &str) -> Result<Self, ModelError> {
        let stem = |name: &String| name.split('(').next().unwrap_or_default().to_owned();
        let vectors = self.variables().chunk_by(|a, b| stem(a) == stem(b));
        let declared: String =
            vectors.map(|it| format!("{}[{}];", stem(&it[0]), it.len())).collect();
        let text = format!("Variables {declared} Constraints");
        let changes = Changes { shown: vec![expression.to_owned()], ..Changes::default() };
        // A vector of one entry is read as a number, which takes the index 1 too.
        let is_faithful = |read: &Self| {
            let is_same = |(read, own): (&String, &String)| {
                own.strip_prefix(read).is_some_and(|rest| ["", "(1)"].contains(&rest))
            };
            let (read, own) = (read.variables(), self.variables());
            read.len() == own.len() && read.iter().zip(own).all(is_same)
        };
        if !text.parse().is_ok_and(|read| is_faithful(&read)) {
            let cause = "the variables of this model have names that no expression can hold";
            let fault = Fault::new(ErrorKind::Unsupported, 0, cause);
            return Err(fault
                .fix("name them like `speed`, or `x(1)`, `x(2)` in order")
                .in_text(""));
        }
        let read = changes.read(&text)?;

        let (from, mut places) = (&read.constraints.graph, Vec::<NodeId>::new());
        let mut constraints = Constraints::clone(&self.constraints);
        for &node in from.nodes() {
            let copy = node.with_operands(|id| places[id.index()]);
            places.push(constraints.graph.insert_copy(copy, from));
        }
        let mut model = Self { constraints: constraints.into(), ..self.clone() };
        let copied = read.shown().iter().map(|(name, id)| (name.clone(), places[id.index()]));
        model.expanded.shown.extend(copied);
        Ok(model)
    }
}
