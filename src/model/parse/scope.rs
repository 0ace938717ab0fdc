//! Which declaration a name refers to.

use hashbrown::HashMap;

use super::{OPEN, Parser};
use crate::model::builtin::{Builtin, spelling_here};
use crate::model::bytecode::{Role, Symbol};
use crate::model::error::{ErrorKind, Fault, WarningKind, quoted};
use crate::model::lexer::Token;
use crate::model::place::Locator;

const UNUSED: &str =
    "if it is an unknown, declare it in `Variables`; if it is only for a plot, all is well";

const NO_UNIT: &str = "declare it before this; it is the imaginary unit only in a model that declares \
                       a variable or a constant as `complex`";

#[derive(Default)]
pub(super) struct Scope<'a> {
    visible: HashMap<&'a str, u32>,
    /// The symbols in scope, oldest first, each with the one that it hides.
    declared: Vec<(u32, Option<u32>)>,
}

impl Scope<'_> {
    pub(super) fn mark(&self) -> usize {
        self.declared.len()
    }

    pub(super) fn declared(&self) -> impl Iterator<Item = u32> {
        self.declared.iter().map(|&(symbol, _)| symbol)
    }
}

impl<'a> Parser<'a> {
    #[inline]
    pub(super) fn name(&self, token: Token) -> &'a str {
        match self.spelling(token) {
            "π" => "pi",
            name => name,
        }
    }

    #[inline]
    pub(super) fn lookup(&self, name: &str) -> Option<(u32, Role)> {
        let symbol = *self.scope.visible.get(name)?;
        let role = self.bytecode.symbols[symbol as usize].role;
        (role != Role::Variable || self.function.is_none()).then_some((symbol, role))
    }

    /// Whether a name that `lookup` does not find is the imaginary unit. Among the declarations, the
    /// `complex` that brings it may yet come.
    pub(super) fn is_unit(&mut self, token: Token) -> bool {
        if self.name(token) != "i" || self.scope.visible.contains_key("i") {
            return false;
        }
        if !self.has_complex && self.is_declaring && self.early_unit.is_none() {
            self.early_unit = Some(self.unknown(token));
        }
        self.has_complex || self.is_declaring
    }

    /// A number for a new symbol, which no name refers to until it is revealed.
    pub(super) fn reserve(&mut self, token: Token, role: Role) -> Result<u32, Fault> {
        let name = self.name(token);
        match self.lookup(name) {
            None => {}
            Some((_, Role::Constant)) if self.function.is_some() => {
                self.warnings.add(WarningKind::HiddenConstant, token.start, || {
                    let cause = format!("{} hides the constant of that name", quoted(name));
                    (cause, "give one of them another name".into())
                });
            }
            Some((earlier, _)) => return Err(self.duplicate(token, earlier)),
        }
        self.bytecode.symbols.push(Symbol {
            name,
            at: token.start,
            role,
            used: false,
            is_complex: false,
        });
        Ok(self.bytecode.symbols.len() as u32 - 1)
    }

    pub(super) fn reveal(&mut self, symbol: u32) {
        let hidden = self.scope.visible.insert(self.bytecode.symbols[symbol as usize].name, symbol);
        self.scope.declared.push((symbol, hidden));
    }

    pub(super) fn declare(&mut self, token: Token, role: Role) -> Result<u32, Fault> {
        let symbol = self.reserve(token, role)?;
        self.reveal(symbol);
        Ok(symbol)
    }

    pub(super) fn leave_scope(&mut self, mark: usize) {
        self.warn_of_unused(mark);
        for (symbol, hidden) in self.scope.declared.drain(mark..).rev() {
            let name = self.bytecode.symbols[symbol as usize].name;
            match hidden {
                Some(hidden) => self.scope.visible.insert(name, hidden),
                None => self.scope.visible.remove(name),
            };
        }
    }

    pub(super) fn warn_of_unused(&mut self, mark: usize) {
        let symbols = &self.bytecode.symbols;
        for &(symbol, _) in &self.scope.declared[mark..] {
            let Symbol { name, at, role, used, .. } = symbols[symbol as usize];
            if used || !matches!(role, Role::Temporary | Role::Local) {
                continue;
            }
            self.warnings.add(WarningKind::UnusedTemporary, at, || {
                let variables = symbols.iter().filter(|symbol| symbol.role == Role::Variable);
                let meant = did_you_mean(name, variables.map(|symbol| symbol.name));
                let fix = match self.function {
                    Some(_) => "use it or remove it".into(),
                    None => meant.unwrap_or(UNUSED.into()),
                };
                let name = quoted(name);
                (format!("{name} is a temporary that is never used, and not an equation"), fix)
            });
        }
    }

    fn duplicate(&self, token: Token, earlier: u32) -> Fault {
        let Symbol { name, at, role, .. } = self.bytecode.symbols[earlier as usize];
        let (name, line) = (quoted(name), Locator::new(self.bytecode.text).place(at).line);
        let assigned = matches!(role, Role::Temporary | Role::Local);
        let verb = if assigned { "assigned" } else { "declared" };
        let cause = format!("{name} is already {verb}, on line {line}");
        let fix = if assigned && self.function.is_none() {
            format!("use another name; or, for an equation, put {name} on the right of `=`")
        } else {
            "give one of them another name".into()
        };
        Fault::new(ErrorKind::DuplicateName, token.start, cause).fix(fix)
    }

    pub(super) fn unknown(&self, token: Token) -> Fault {
        let name = self.name(token);
        let shown = quoted(name);
        let fault = |cause: String| Fault::new(ErrorKind::UnknownName, token.start, cause);
        if self.function == Some(name) {
            return fault(format!("{shown} calls itself, and a function cannot be recursive"));
        }
        if self.scope.visible.contains_key(name) {
            return fault(format!("the variable {shown} is not visible inside a function"))
                .fix("pass it as an argument");
        }
        let symbols = &self.bytecode.symbols;
        let declared = self.scope.declared().map(|symbol| symbols[symbol as usize].name);
        let visible = declared.filter(|name| self.lookup(name).is_some());
        let known = visible.chain(Builtin::all().map(|(name, _)| name)).chain(["pi"]);
        let fix = if symbols.iter().any(|symbol| symbol.name == name) {
            Some("a name holds from after its definition to the end of its loop or function".into())
        } else {
            spelling_here(name).map(|ours| format!("write `{ours}`"))
        };
        let fix = fix.or_else(|| match (name, self.has_complex) {
            ("i", false) => Some(NO_UNIT.into()),
            ("I" | "j", true) => Some("the imaginary unit is `i`".into()),
            _ => None,
        });
        let fix = fix.or_else(|| did_you_mean(name, known));
        let (what, otherwise) = match self.token.kind {
            OPEN => {
                ("function", "define it before this, with `function`; or declare it as a vector")
            }
            _ => ("name", "declare it before this, in `Constants` or `Variables`"),
        };
        let otherwise = match token.start as usize > self.arguments.model_length(self.bytecode.text)
        {
            true => self.choices(name, |_| true),
            false => otherwise.into(),
        };
        fault(format!("unknown {what} {shown}")).fix(fix.unwrap_or(otherwise))
    }
}

/// Names the candidate that is closest to `name`, if it is close enough to be a slip.
pub(super) fn did_you_mean<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<String> {
    // These two caps bound the time, whatever the model declares.
    const LONGEST: usize = 40;
    const MOST: usize = 20_000;
    let lowered = (name.len() <= LONGEST).then(|| name.to_lowercase())?;
    let allowed = (lowered.chars().count() + 1) / 3;
    let similar = candidates.filter(|other| other.len().abs_diff(name.len()) <= 2).take(MOST);
    let scored =
        similar.map(|other| (strsim::osa_distance(&lowered, &other.to_lowercase()), other));
    let (distance, best) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance <= allowed.min(2)).then(|| format!("did you mean `{best}`?"))
}
