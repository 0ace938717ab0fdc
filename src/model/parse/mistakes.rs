//! What to say about a token that does not fit.

use super::scope::did_you_mean;
use super::{COMMA, OPEN, Parser};
use crate::model::error::{ErrorKind, Fault, quoted};
use crate::model::lexer::{Kind, Token};
use crate::model::place::ends_line;

pub(super) const DECIMAL_POINT: &str = "write a decimal with a point, as in `0.5`";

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
        Fault::new(ErrorKind::Syntax, at, format!("expected {expected}, found {found}"))
            .fix_if(self.is_decimal_comma(self.token).then_some(DECIMAL_POINT))
    }

    /// As `unexpected`, right after an expression, where an operator or a `;` may be missing.
    #[cold]
    pub(super) fn unexpected_after_value(&self, expected: &str) -> Fault {
        let fault = self.unexpected(expected);
        let gap = &self.program.text[self.previous.end as usize..self.token.start as usize];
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
            Kind::Relation(_) if self.brackets.is_empty() && expected.contains(';') => {
                fault.fix("write one relation in each constraint, with a `;` between them")
            }
            _ => fault,
        }
    }

    /// Whether it is a comma between two digits.
    pub(super) fn is_decimal_comma(&self, token: Token) -> bool {
        let digit =
            |at: u32| self.program.text.as_bytes().get(at as usize).is_some_and(u8::is_ascii_digit);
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
