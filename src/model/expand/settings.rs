//! The instructions that settings and shown expressions add to a model.

use super::Machine;
use super::array::Array;
use super::builder::{Nature, Scalar};
use super::stack::Value;
use crate::model::Limit;
use crate::model::bytecode::Role;
use crate::model::error::{ErrorKind, Fault, quoted};

impl Machine<'_> {
    /// A number is a range, but seldom the one that is meant.
    pub(super) fn check_setting(&mut self) -> Result<(), Fault> {
        let symbol = self.declaring.expect("a declaration has begun");
        let is_number = |&entry: &Scalar| self.builder.nature(entry) == Nature::Number;
        match (self.bytecode.symbols[symbol as usize].role, self.stack.last()) {
            (Role::Variable, Some(Value::Array(array)))
                if array.entries().iter().all(is_number) =>
            {
                let name = quoted(self.name(symbol));
                let cause = format!("{name} is a variable, so it takes a range and not a value");
                let fix = "write `[lower, upper]`; or, to fix its value, declare it in `Constants`";
                Err(self.builder.fault(ErrorKind::Value, cause).fix(fix))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn entry_numbers(&mut self, dimensions: u8) -> Result<Array, Fault> {
        let declaration = self.stack[self.stack.len() - 1 - usize::from(dimensions)..].to_vec();
        self.pop();
        let shape = self.pop_shape(dimensions)?;
        self.stack.extend(declaration);
        let number = |row, column| Scalar::whole((row * shape.columns + column) as i64);
        self.builder.tabulate(shape, |_, row, column| Ok(number(row, column)))
    }

    pub(super) fn replace(&mut self) -> Result<(), Fault> {
        let (value, numbers) = (self.pop(), self.pop_array()?);
        let given = self.given(value, numbers.shape(), "at this index is")?;
        for (index, &number) in numbers.entries().iter().enumerate() {
            let number = self.builder.integer(number, "an index")?;
            self.replaced.insert(number as usize, given.entry(index));
        }
        Ok(())
    }

    pub(super) fn show(&mut self, end: u32) -> Result<(), Fault> {
        let array = self.pop_array()?;
        let text = &self.bytecode.text[self.builder.at as usize..end as usize];
        if !self.reserve_names(text, array.shape()) {
            let cause = "the names of these entries are past the limit of 64 MiB of text";
            return Err(self.builder.fault(ErrorKind::Limit(Limit::Text), cause));
        }
        let is_name = text.chars().all(|c| c.is_alphanumeric() || c == '_');
        let stem =
            if is_name || array.entries().len() == 1 { text.into() } else { format!("({text})") };
        if self.builder.builds(Nature::Varying) {
            let named = self.builder.named_nodes(&stem, &array);
            self.builder.model.shown.extend(named);
        }
        Ok(())
    }
}
