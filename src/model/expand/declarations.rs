//! Constants and variables, and the intervals that they are given.

use super::Machine;
use super::array::{Array, ROW_OR_COLUMN, Shape};
use super::builder::{Nature, Range, Scalar};
use super::complex::part_names;
use super::range::Ends;
use super::stack::Value;
use crate::function::Binary;
use crate::function::graph::{Node, NodeId};
use crate::halt::poll;
use crate::model::Limit;
use crate::model::error::{ErrorKind, Fault, WarningKind, quoted};
use crate::model::limits::{TEXT_BYTES, VARIABLES};

const LOWER_FIRST: &str = "write the lower end first";

/// What a declaration gives to its entries.
pub(super) enum Given {
    Same(Entry),
    Each(Array),
}

#[derive(Clone, Copy)]
pub(super) enum Entry {
    Within(Range),
    /// A range for the real part, and one for the imaginary.
    Rectangle([Range; 2]),
    Is(Scalar),
}

impl Given {
    pub(super) fn entry(&self, index: usize) -> Entry {
        match self {
            Self::Same(entry) => *entry,
            Self::Each(array) => Entry::Is(array.entries()[index]),
        }
    }
}

impl<'a> Machine<'a> {
    pub(super) fn name(&self, symbol: u32) -> &'a str {
        self.bytecode.symbols[symbol as usize].name
    }

    /// `[lo, hi]`, from the two ends on the stack.
    pub(super) fn interval(&mut self) -> Result<Range, Fault> {
        let mut range = [None; 2];
        for side in [1, 0] {
            if let Some(&Value::Infinity { negative }) = self.stack.last() {
                self.pop();
                if negative != (side == 0) {
                    return Err(self.empty_interval("is empty").fix(LOWER_FIRST));
                }
            } else {
                range[side] = Some(self.pop_number("an end of an interval")?);
            }
        }
        self.check_range(range)
    }

    fn check_range(&mut self, written: Range) -> Result<Range, Fault> {
        let range = self.builder.hull(written)?;
        let undefined = range.into_iter().flatten().any(|end| self.builder.is_undefined(end));
        match range {
            _ if undefined => Err(self.empty_interval("has an undefined end")),
            [Some(lo), Some(hi)] if self.builder.exceeds(lo, hi) => {
                Err(self.empty_interval("is empty").fix(LOWER_FIRST))
            }
            _ => Ok(written),
        }
    }

    fn empty_interval(&self, problem: &str) -> Fault {
        let cause = match self.declaring {
            Some(symbol) => format!("the interval of {} {problem}", quoted(self.name(symbol))),
            None => format!("this interval {problem}"),
        };
        self.builder.fault(ErrorKind::EmptyInterval, cause)
    }

    /// `<centre, radius>`.
    pub(super) fn ball(&mut self) -> Result<Value, Fault> {
        let radius = self.pop_number("a radius")?;
        let [_, greatest] = self.builder.range(radius, Ends::Outer, "a radius")?;
        if greatest.is_some_and(|radius| self.builder.exceeds(Scalar::ZERO, radius)) {
            return Err(self.builder.fault(ErrorKind::EmptyInterval, "this radius is negative"));
        }
        let centre = self.pop_array()?;
        let ball = self.builder.map(&centre, |builder, centre| {
            builder.range(centre, Ends::Outer, "a centre")?;
            let shifts = [Binary::Sub, Binary::Add];
            let range = shifts.map(|shift| Some(builder.binary(shift, centre, radius)));
            builder.between(range)
        });
        ball.map(Value::Array)
    }

    fn pop_declaration(&mut self, dimensions: u8) -> Result<(u32, Shape, Given), Fault> {
        let symbol = self.declaring.expect("a declaration has begun");
        let value = self.pop();
        let shape = self.pop_shape(dimensions)?;
        Ok((symbol, shape, self.given(value, shape, "is declared as")?))
    }

    pub(super) fn given(&mut self, value: Value, shape: Shape, is: &str) -> Result<Given, Fault> {
        let symbol = self.declaring.expect("a declaration has begun");
        Ok(match value {
            Value::Interval(range) => Given::Same(Entry::Within(*range)),
            value => match self.as_array(value)? {
                array if array.shape() == shape => Given::Each(array),
                Array::Number(scalar) => Given::Same(self.ranges(scalar, "this value")?),
                array => {
                    let (name, found) = (quoted(self.name(symbol)), array.shape());
                    let cause = format!("{name} {is} {shape}, but is given {found}");
                    let fix = match shape {
                        Shape::NUMBER => {
                            Some("write an interval as `[a, b]`, and a size as `x[2]`")
                        }
                        _ => (shape == found.transposed()).then_some(ROW_OR_COLUMN),
                    };
                    return Err(self.builder.fault(ErrorKind::Shape, cause).fix_if(fix));
                }
            },
        })
    }

    fn ranges(&mut self, scalar: Scalar, what: &str) -> Result<Entry, Fault> {
        let [re, im] = self.builder.both_parts(scalar);
        let re = self.builder.range(re, Ends::Written, what)?;
        Ok(match scalar.is_complex() {
            true => Entry::Rectangle([re, self.builder.range(im, Ends::Written, what)?]),
            false => Entry::Within(re),
        })
    }

    pub(super) fn constant(&mut self, dimensions: u8) -> Result<(), Fault> {
        let (symbol, shape, given) = self.pop_declaration(dimensions)?;
        let (name, builder) = (self.name(symbol), &mut self.builder);
        let replaced = std::mem::take(&mut self.replaced);
        let array = match given {
            Given::Each(array) if replaced.is_empty() => array,
            _ => builder.tabulate(shape, |this, row, column| {
                let index = row * shape.columns + column;
                match replaced.get(&index).copied().unwrap_or_else(|| given.entry(index)) {
                    Entry::Within(range) => this.between(range),
                    Entry::Rectangle([re, im]) => {
                        let parts = [this.between(re)?, this.between(im)?];
                        Ok(this.complex(parts))
                    }
                    Entry::Is(scalar) => Ok(scalar),
                }
            })?,
        };
        let array = match self.bytecode.symbols[symbol as usize].is_complex {
            true => builder.map(&array, |this, entry| Ok(this.promoted(entry)))?,
            false => array,
        };
        builder.work.add(0, shape.size(), builder.at)?;
        for &entry in array.entries() {
            poll(1);
            if builder.nature(entry) == Nature::Varying {
                let cause = format!("the constant {} depends on a variable", quoted(name));
                return Err(builder.fault(ErrorKind::Value, cause));
            }
            if builder.is_undefined(entry) {
                builder.warnings.add(WarningKind::UndefinedConstant, builder.at, || {
                    let cause =
                        format!("{} is undefined, so what uses it has no solution", quoted(name));
                    (cause, "look for a division by zero, or a function outside its domain".into())
                });
            }
        }
        let is_uncertain =
            array.entries().iter().any(|&entry| builder.nature(entry) == Nature::Uncertain);
        let entries = entry_names(name, shape).zip(array.entries());
        let named = entries.take(if is_uncertain { MOST_NAMED } else { 0 });
        let parts: Vec<_> = named.flat_map(|(name, &it)| builder.named_parts(name, it)).collect();
        for (name, part) in parts {
            let node =
                (builder.nature(part) == Nature::Uncertain).then(|| builder.node(part)).flatten();
            let is_own = |id: &NodeId| {
                id.index() >= builder.ranges.named
                    && matches!(builder.graph().node(*id), Node::Between { .. })
            };
            let node = node.filter(is_own).filter(|_| {
                builder.model.interval_constants.len() < MOST_NAMED && name.len() < MOST_NAMED
            });
            builder.model.interval_constants.extend(node.map(|node| (name, node)));
        }
        builder.ranges.named = builder.graph().nodes().len();
        self.values[symbol as usize] = array;
        self.declaring = None;
        Ok(())
    }

    pub(super) fn variable(&mut self, dimensions: u8) -> Result<(), Fault> {
        let (symbol, shape, given) = self.pop_declaration(dimensions)?;
        let first = self.builder.model.bounds.len();
        let (name, is_complex) =
            (self.name(symbol), self.bytecode.symbols[symbol as usize].is_complex);
        let parts = 1 + usize::from(is_complex);
        if shape.size() > (VARIABLES - first as u64) / parts as u64 {
            return Err(Limit::Variables.exceeded(self.builder.at));
        }
        if !(0..parts).all(|_| self.reserve_names(name, shape)) {
            let cause = "the names of the variables are past the limit of 64 MiB of text";
            return Err(self.builder.fault(ErrorKind::Limit(Limit::Text), cause));
        }
        if is_complex {
            // The sides of a rectangle pass through interval constants, but are none.
            self.builder.model.has_interval_constants = self.was_uncertain;
        }
        for index in 0..shape.size() as usize {
            let entry = self.replaced.remove(&index).unwrap_or_else(|| given.entry(index));
            self.add_domain(symbol, entry)?;
        }
        let builds = self.builder.builds(Nature::Varying);
        let (model, names) = (&mut self.builder.model, entry_names(name, shape));
        if builds && is_complex {
            model.variables.extend(names.flat_map(|name| part_names(&name)));
        } else if builds {
            model.variables.extend(names);
        }
        model.constraints.variables = model.bounds.len();
        self.values[symbol as usize] = self.builder.tabulate(shape, |builder, row, column| {
            let index = first + parts * (row * shape.columns + column);
            let re = builder.variable(index);
            let im = is_complex.then(|| builder.variable(index + 1));
            Ok(im.map_or(re, |im| builder.complex([re, im])))
        })?;
        self.declaring = None;
        Ok(())
    }

    /// Adds the bounds of one entry of a variable.
    fn add_domain(&mut self, symbol: u32, entry: Entry) -> Result<(), Fault> {
        let name = || quoted(self.bytecode.symbols[symbol as usize].name);
        let ranges = match (entry, self.bytecode.symbols[symbol as usize].is_complex) {
            (Entry::Is(scalar), _) => {
                let entry = match self.ranges(scalar, "a domain")? {
                    Entry::Within(range) => Entry::Within(self.check_range(range)?),
                    Entry::Rectangle([re, im]) => {
                        Entry::Rectangle([self.check_range(re)?, self.check_range(im)?])
                    }
                    entry => entry,
                };
                return self.add_domain(symbol, entry);
            }
            (Entry::Within(range), false) => [Some(range), None],
            (Entry::Rectangle(ranges), true) => ranges.map(Some),
            (Entry::Within(_), true) => {
                let cause = format!("{} is complex, so each of its parts needs a range", name());
                let fault = self.builder.fault(ErrorKind::Value, cause);
                return Err(fault.fix("write `[a, b] + i*[c, d]`"));
            }
            (Entry::Rectangle(_), false) => {
                let cause = format!("{} is real, but its domain is complex", name());
                let fault = self.builder.fault(ErrorKind::Value, cause);
                return Err(fault.fix("put `complex` before its name"));
            }
        };
        for range in ranges.into_iter().flatten() {
            self.warn_of_uncertain_end(symbol, range);
            let bounds = range.map(|end| self.builder.node(end?));
            self.builder.model.bounds.push(bounds);
        }
        Ok(())
    }

    fn warn_of_uncertain_end(&mut self, symbol: u32, domain: Range) {
        let (name, builder) = (self.name(symbol), &mut self.builder);
        if domain.into_iter().flatten().any(|end| builder.nature(end) == Nature::Uncertain) {
            builder.model.has_interval_constants = true;
            builder.warnings.add(WarningKind::UncertainEnd, builder.at, || {
                let cause = format!(
                    "the domain of {} ends at an interval constant: the widest domain is searched, \
                     and only the narrowest counts as inside",
                    quoted(name)
                );
                (cause, "to fix the end, write `inf(c)` or `sup(c)`".into())
            });
        }
    }

    /// Whether there is room for a name for each entry, which a long name would multiply.
    pub(super) fn reserve_names(&mut self, name: &str, shape: Shape) -> bool {
        let bytes = shape.size().saturating_mul(name.len() as u64 + 64);
        let fits = bytes <= TEXT_BYTES as u64 - self.name_bytes;
        self.name_bytes += if fits { bytes } else { 0 };
        fits
    }
}

/// The most interval constants whose names are kept, and the longest name.
const MOST_NAMED: usize = 1000;

pub(super) fn entry_names(name: &str, shape: Shape) -> impl Iterator<Item = String> {
    (0..shape.size() as usize).map(move |entry| match shape {
        Shape::NUMBER => name.to_owned(),
        _ if shape.is_vector() => format!("{name}({})", entry + 1),
        _ => format!("{name}({},{})", entry / shape.columns + 1, entry % shape.columns + 1),
    })
}
