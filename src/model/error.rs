//! Errors and warnings: what is wrong, where, and what to do about it.

use std::collections::BTreeMap;
use std::fmt;

use super::Limit;
use super::changes::Arguments;
use super::place::{Locator, Place};

/// Why a model was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be read.
    Io(std::io::ErrorKind),
    /// The bytes are not text.
    Encoding,
    /// There is no model in the text.
    Empty,
    /// The text does not follow the grammar.
    Syntax,
    /// A name is used where it is not declared.
    UnknownName,
    /// A name is declared or assigned twice.
    DuplicateName,
    /// The sizes of vectors or matrices, or the number of arguments, do not fit.
    Shape,
    /// An index is out of range.
    Index,
    /// A constant, an integer or a real number is needed, and this is not one.
    Value,
    /// An interval holds no number.
    EmptyInterval,
    /// The model asks for something that is not offered, such as `Minimize`.
    Unsupported,
    /// The model is too large.
    Limit(Limit),
}

/// What may not mean what its author thinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// `a, b in [0, 5]` leaves `a` unbounded.
    UnboundedVariable,
    /// `a^b^c` is `(a^b)^c`.
    ChainedPower,
    /// `a/-b*c` is `(a/-b)*c`, which IBEX reads as `a/-(b*c)`; likewise with `+`.
    SignedOperand,
    /// A temporary is never used, so it may be a misspelt variable.
    UnusedTemporary,
    /// A name in a function hides a constant.
    HiddenConstant,
    /// The base of a real power can be negative, where the power is undefined.
    NegativeBase,
    /// A constant is undefined, so no point satisfies a constraint that uses it.
    UndefinedConstant,
    /// A domain ends at an interval constant, so a root near that end is not inside for certain.
    UncertainEnd,
    /// `x'` on a number is that number, and no derivative.
    TransposedNumber,
    /// `7//2` is 7 and a comment.
    CommentAsDivision,
    /// A branch of `chi` may be undefined where the other is taken.
    UnguardedBranch,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Message<K> {
    kind: K,
    cause: String,
    fix: Option<String>,
}

/// An error or a warning at a byte offset, before its line is looked up.
#[derive(Debug)]
pub(super) struct Fault<K = ErrorKind>(Box<(u32, Message<K>)>);

impl<K: Copy> Fault<K> {
    #[cold]
    pub(super) fn new(kind: K, at: u32, cause: impl Into<String>) -> Self {
        Self(Box::new((at, Message { kind, cause: cause.into(), fix: None })))
    }

    pub(super) fn fix(self, fix: impl Into<String>) -> Self {
        self.fix_if(Some(fix))
    }

    pub(super) fn fix_if(mut self, fix: Option<impl Into<String>>) -> Self {
        self.0.1.fix = fix.map(Into::into).or(self.0.1.fix.take());
        self
    }

    pub(super) fn kind(&self) -> K {
        self.0.1.kind
    }

    fn placed(self, locator: &mut Locator) -> Box<(Place, Message<K>)> {
        Box::new((locator.place(self.0.0), self.0.1))
    }
}

impl Fault {
    pub(super) fn in_text(self, text: &str) -> ModelError {
        self.among(text, &Arguments::default())
    }

    pub(super) fn among(self, text: &str, arguments: &Arguments) -> ModelError {
        ModelError(self.placed(&mut Locator::among(text, arguments)))
    }
}

/// The first few warnings of each kind, one to a place however often a loop passes it.
#[derive(Default)]
pub(super) struct Warnings(BTreeMap<(u8, u32), Fault<WarningKind>>);

impl Warnings {
    const PER_KIND: usize = 10;

    pub(super) fn add(
        &mut self,
        kind: WarningKind,
        at: u32,
        cause_and_fix: impl FnOnce() -> (String, String),
    ) {
        let key = (kind as u8, at);
        let alike = self.0.range((key.0, 0)..=(key.0, u32::MAX));
        if !self.0.contains_key(&key) && alike.count() < Self::PER_KIND {
            let (cause, fix) = cause_and_fix();
            self.0.insert(key, Fault::new(kind, at, cause).fix(fix));
        }
    }

    pub(super) fn among(self, more: Self, text: &str, arguments: &Arguments) -> Vec<Warning> {
        let mut all: Vec<_> = self.0.into_values().chain(more.0.into_values()).collect();
        all.sort_by_key(|fault| fault.0.0);
        let mut locator = Locator::among(text, arguments);
        all.into_iter().map(|fault| Warning(fault.placed(&mut locator))).collect()
    }
}

/// A name or number in backquotes, cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// A refused model. It prints as `line:column: cause`, then the line with the place marked, then
/// a fix where one is plain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModelError(Box<(Place, Message<ErrorKind>)>);

impl std::error::Error for ModelError {}

/// Something in a model that is read, but may be a mistake. It prints as a [`ModelError`] does,
/// with `warning:` before the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Box<(Place, Message<WarningKind>)>);

macro_rules! diagnostic {
    ($name:ident, $kind:ident, $label:literal) => {
        impl $name {
            /// What sort of thing it is.
            pub fn kind(&self) -> $kind {
                self.0.1.kind
            }

            /// The line, from 1.
            pub fn line(&self) -> usize {
                self.0.0.line
            }

            /// The column in characters, from 1.
            pub fn column(&self) -> usize {
                self.0.0.column
            }

            /// The setting, as `name=value`, or the shown expression, if the line and the column are
            /// in one of those and not in the model's text.
            pub fn argument(&self) -> Option<&str> {
                self.0.0.argument.as_deref()
            }

            /// The cause, in one line.
            pub fn cause(&self) -> &str {
                &self.0.1.cause
            }

            /// What to do about it, where that is plain.
            pub fn fix(&self) -> Option<&str> {
                self.0.1.fix.as_deref()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}:{}: {}{}", self.line(), self.column(), $label, self.cause())?;
                self.0.0.write_excerpt(f)?;
                self.fix().map_or(Ok(()), |fix| write!(f, "\n  help: {fix}"))
            }
        }
    };
}

diagnostic!(ModelError, ErrorKind, "");
diagnostic!(Warning, WarningKind, "warning: ");
