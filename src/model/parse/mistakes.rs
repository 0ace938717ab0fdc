//! What to say about a token that does not fit.

use super::scope::did_you_mean;
use super::{COMMA, EQUALS, OPEN, Parser};
use crate::interval::Decimal;
use crate::model::bytecode::Comparison;
use crate::model::error::{ErrorKind, Fault, quoted};
use crate::model::lexer::{Kind, Token};
use crate::model::place::ends_line;

pub(super) const DECIMAL_POINT: &str = "write a decimal with a point, as in `0.5`";
pub(super) const COMMENT: &str = "`//` starts a comment, which hides the rest of the line";
pub(super) const DIVIDE: &str = "to divide, write `a/b` or `floor(a/b)`";

/// For `=<` or `=>`.
pub(super) fn backward_relation(at: u32, order: char) -> Fault {
    Fault::new(ErrorKind::Syntax, at, format!("`={order}` is not a relation"))
        .fix(format!("write `{order}=`"))
}

impl Parser<'_> {
    #[cold]
    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        let (found, at) = match self.token.kind {
            Kind::EndOfText => ("the end of the text".into(), self.previous.end),
            _ => (quoted(self.spelling(self.token)), self.token.start),
        };
        if self.token.kind == Kind::Minimize {
            return self.optimisation(self.token);
        }
        if let Some(fault) = self.foreign_spelling() {
            return fault;
        }
        Fault::new(ErrorKind::Syntax, at, format!("expected {expected}, found {found}"))
            .fix_if(self.is_decimal_comma(self.token).then_some(DECIMAL_POINT))
    }

    /// As `unexpected`, right after an expression, where an operator or a `;` may be missing.
    #[cold]
    pub(super) fn unexpected_after_value(&self, expected: &str) -> Fault {
        if let Some(fault) = self.foreign_spelling() {
            return fault;
        }
        if let Some(at) = self.comment_as_division() {
            return Fault::new(ErrorKind::Syntax, at, COMMENT).fix(DIVIDE);
        }
        let fault = self.unexpected(expected);
        let gap = &self.bytecode.text[self.previous.end as usize..self.token.start as usize];
        let (left, right) = (self.spelling(self.previous), self.spelling(self.token));
        match self.token.kind {
            Kind::Name | Kind::Number | Kind::For if gap.contains(ends_line) => {
                if !self.brackets.is_empty() || !expected.contains(';') {
                    return fault;
                }
                let cause = format!("expected {expected} at the end of this line");
                Fault::new(ErrorKind::Syntax, self.previous.end, cause).fix("add a `;`")
            }
            Kind::Number if self.previous.kind == Kind::Number => {
                fault.fix("write a number with one point at most, and no spaces in it")
            }
            Kind::Name | Kind::Number | OPEN => {
                fault.fix(format!("to multiply, write {}", quoted(&format!("{left}*{right}"))))
            }
            Kind::Comparison(_) if self.brackets.is_empty() && expected.contains(';') => {
                fault.fix("write one relation in each constraint, with a `;` between them")
            }
            _ => fault,
        }
    }

    /// An error for the last two tokens, if they mean something together in another language.
    fn foreign_spelling(&self) -> Option<Fault> {
        let (left, right) = (self.spelling(self.previous), self.spelling(self.token));
        let fault = |cause: String, fix: String| {
            Some(Fault::new(ErrorKind::Syntax, self.previous.start, cause).fix(fix))
        };
        let rest = &self.bytecode.text[self.token.start as usize..];
        match (self.previous.kind, self.token.kind) {
            (Kind::Constants | Kind::Variables | Kind::Constraints, Kind::Symbol(b':')) => {
                fault(format!("`{left}` takes no `:`"), "remove the `:`".into())
            }
            _ if self.previous.end != self.token.start => None,
            (EQUALS, Kind::Comparison(Comparison::Above)) => {
                Some(backward_relation(self.previous.start, '>'))
            }
            (Kind::Number, Kind::Name) if right.starts_with('_') => {
                let rest = rest.split(|c: char| !c.is_ascii_digit() && !"_.".contains(c)).next()?;
                let plain = quoted(&format!("{left}{}", rest.replace('_', "")));
                fault("a number holds no `_`".into(), format!("write {plain}"))
            }
            (Kind::Number, Kind::Name) => {
                let signed = rest.strip_prefix(['d', 'D'])?;
                let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
                let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
                let exponent = &signed[..signed.len() - after.len()];
                let fix = format!("write {}", quoted(&format!("{left}e{exponent}")));
                let cause = "an exponent is written with `e`, not with the `d` of Fortran";
                fault(cause.into(), fix).filter(|_| after.len() < digits.len())
            }
            _ => None,
        }
    }

    /// The place of a `//` after the last value, if what it hides looks like a divisor: it has no
    /// space on either side, or is a number, or ends the statement.
    #[inline]
    pub(super) fn comment_as_division(&self) -> Option<u32> {
        if self.token.start - self.previous.end < 3 {
            return None;
        }
        let gap = &self.bytecode.text[self.previous.end as usize..self.token.start as usize];
        let comment = gap.trim_start_matches([' ', '\t']);
        let hidden = comment.strip_prefix("//")?.split(ends_line).next()?.trim_end();
        let is_tight = comment.len() == gap.len()
            && hidden.starts_with(|c: char| c.is_alphanumeric() || c == '(');
        let is_divisor =
            is_tight || hidden.ends_with(';') || hidden.trim().parse::<Decimal>().is_ok();
        is_divisor.then_some(self.token.start - comment.len() as u32)
    }

    /// Whether it is a comma between two digits.
    pub(super) fn is_decimal_comma(&self, token: Token) -> bool {
        let digit = |at: u32| {
            self.bytecode.text.as_bytes().get(at as usize).is_some_and(u8::is_ascii_digit)
        };
        token.kind == COMMA && digit(token.start.wrapping_sub(1)) && digit(token.end)
    }

    pub(super) fn optimisation(&self, keyword: Token) -> Fault {
        let keyword_text = self.spelling(keyword);
        let cause = format!("`{keyword_text}` is not supported: boxwise does not optimise");
        Fault::new(ErrorKind::Unsupported, keyword.start, cause)
            .fix("remove the goal; or solve for the points where its gradient is zero")
    }

    /// An error for a name that seems meant as the keyword of a block.
    pub(super) fn mistaken_keyword(&self, token: Token) -> Option<Fault> {
        let word = self.spelling(token);
        let fault = || {
            let cause = format!("{} is not a keyword", quoted(word));
            Fault::new(ErrorKind::Syntax, token.start, cause)
        };
        match word.get(..word.len().min(12))?.to_lowercase().as_str() {
            "maximize" | "maximise" | "minimise" => Some(self.optimisation(token)),
            "equations" => Some(fault().fix("did you mean `Constraints`?")),
            "parameters" => Some(fault().fix("declare them in `Constants` or `Variables`")),
            _ => {
                let keywords = ["Constants", "Variables", "Constraints", "function"];
                did_you_mean(word, keywords.into_iter()).map(|fix| fault().fix(fix))
            }
        }
    }
}
