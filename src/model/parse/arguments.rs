//! Settings and shown expressions, each read in the scope that it belongs to.

use std::ops::Range;

use super::expression::Next;
use super::scope::did_you_mean;
use super::{OPEN, Parser};
use crate::model::bytecode::{Opcode, Role};
use crate::model::error::{ErrorKind, Fault, quoted};
use crate::model::lexer::{Kind, Lexer, Token};

/// How many names an error lists.
const MOST_LISTED: usize = 12;

#[derive(Clone)]
pub(super) struct Setting<'a> {
    name: &'a str,
    /// The place of the name, and what follows it before the `=`.
    at: u32,
    indices: Option<Range<usize>>,
    value: Range<usize>,
}

impl<'a> Parser<'a> {
    /// Reads all of another part of the text, and comes back.
    fn aside<T>(
        &mut self,
        part: Range<usize>,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let start = part.start as u32;
        let lexer = Lexer::at(&self.bytecode.text[..part.end], start);
        let before = (std::mem::replace(&mut self.lexer, lexer), self.token, self.previous);
        self.token = Token { kind: Kind::EndOfText, start, end: start };
        self.advance()?;
        let result = read(self)?;
        if self.token.kind != Kind::EndOfText {
            return Err(self.unexpected_after_value("nothing more"));
        }
        (self.lexer, self.token, self.previous) = before;
        Ok(result)
    }

    pub(super) fn read_setting_names(&mut self) -> Result<(), Fault> {
        for [target, value] in &self.arguments.settings {
            let setting = self.aside(target.clone(), |this| {
                let name = this.expect(Kind::Name, "the name of a constant or a variable")?;
                let indices = this.at_index().then_some(name.end as usize..target.end);
                while indices.is_some() && this.token.kind != Kind::EndOfText {
                    this.advance()?;
                }
                Ok(Setting { name: this.name(name), at: name.start, indices, value: value.clone() })
            })?;
            self.settings.push(setting);
        }
        Ok(())
    }

    fn at_index(&self) -> bool {
        matches!(self.token.kind, OPEN | Kind::Symbol(b'['))
    }

    pub(super) fn is_set(&self, name: Token) -> bool {
        self.settings.iter().any(|it| it.name == self.name(name) && it.indices.is_none())
    }

    /// Applies the settings of a name whose value is the code from `start` on. Returns the place to
    /// blame if the value does not fit.
    pub(super) fn apply_settings(
        &mut self,
        name: Token,
        dimensions: u8,
        start: usize,
    ) -> Result<u32, Fault> {
        let (mut at, name) = (name.start, self.name(name));
        let own: Vec<_> = self.settings.extract_if(.., |setting| setting.name == name).collect();
        for setting in own {
            let Some(indices) = setting.indices else {
                // This drops the earlier settings of its entries too.
                self.bytecode.code.truncate(start);
                self.aside(setting.value, Self::expression)?;
                self.emit(Opcode::Setting, setting.at)?;
                at = setting.at;
                continue;
            };
            self.emit(Opcode::Entries(dimensions), setting.at)?;
            self.aside(indices, Self::indices)?;
            self.aside(setting.value, Self::expression)?;
            self.emit(Opcode::Setting, setting.at)?;
            self.emit(Opcode::Replace, setting.at)?;
        }
        Ok(at)
    }

    /// Reads the indices of an operand that has been emitted.
    fn indices(&mut self) -> Result<(), Fault> {
        let mut next = Next::Operator;
        while !self.brackets.is_empty() || self.at_index() {
            next = self.go(next)?;
        }
        Ok(())
    }

    /// Once the model is read: refuses a setting that nothing took, and reads what is shown.
    pub(super) fn finish_arguments(&mut self) -> Result<(), Fault> {
        if let Some(&Setting { name, at, .. }) = self.settings.first() {
            let settable = |role| matches!(role, Role::Constant | Role::Variable);
            let what = match self.lookup(name) {
                Some((_, Role::Function(_))) => "is a function, and so",
                Some(_) => "is a temporary, and so",
                None => "is",
            };
            let fix = match name {
                "re" | "im" if self.has_complex => {
                    "set both parts, as in `z=[0, 1] + i*[2, 3]`".into()
                }
                _ => self.choices(name, settable),
            };
            let cause = format!("{} {what} no constant or variable of the model", quoted(name));
            return Err(Fault::new(ErrorKind::UnknownName, at, cause).fix(fix));
        }
        for part in &self.arguments.shown {
            self.emit(Opcode::Finish, 0)?;
            self.aside(part.clone(), Self::expression)?;
            self.emit_with(Opcode::Show, part.end as u32, part.start as u32)?;
        }
        Ok(())
    }

    /// The nearest of the visible names that have a wanted role, or else a list of them.
    pub(super) fn choices(&self, name: &str, wanted: impl Fn(Role) -> bool) -> String {
        let symbols = self.scope.declared().map(|symbol| &self.bytecode.symbols[symbol as usize]);
        let names: Vec<_> = symbols.filter(|it| wanted(it.role)).map(|it| it.name).collect();
        did_you_mean(name, names.iter().copied()).unwrap_or_else(|| {
            let listed: Vec<_> = names.iter().take(MOST_LISTED).map(|name| quoted(name)).collect();
            match names.len() - listed.len() {
                0 if listed.is_empty() => "write a number: nothing is declared before this".into(),
                0 => format!("choose from {}", listed.join(", ")),
                more => format!("choose from {} and {more} more", listed.join(", ")),
            }
        })
    }
}
