//! Text to tokens. Typographic characters become the tokens of their ASCII spellings.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::builtin::spelling_here;
use super::bytecode::Comparison;
use super::error::{ErrorKind, Fault, quoted};
use super::place::ends_line;
use crate::halt::poll;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A decimal, or `#` and the bits of a double in hexadecimal.
    Number,
    /// An integer in raised digits, as in `x²`.
    Superscript,
    Infinity,
    Comparison(Comparison),
    /// One of `+ - * / ^ ' ( ) [ ] , ; :`.
    Symbol(u8),
    In,
    Constants,
    Variables,
    Function,
    Return,
    Minimize,
    Constraints,
    For,
    End,
    EndOfText,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: u32,
    pub(super) end: u32,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The ASCII for a raised digit or minus.
pub(super) fn lowered(c: char) -> Option<char> {
    let digit = SUPERSCRIPTS.iter().position(|&raised| raised == c);
    digit.map(|digit| char::from(b'0' + digit as u8)).or((c == '⁻').then_some('-'))
}

pub(super) fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '‐'..='—' | '－')
}

fn continues_name(c: char) -> bool {
    c != '·' && (is_xid_continue(c) || matches!(c, '₀'..='₉'))
}

fn is_blank(c: char) -> bool {
    // Besides spaces: marks of no width, a soft hyphen, and the end-of-file mark of DOS.
    c.is_whitespace()
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\u{1a}')
}

fn keyword(word: &str) -> Kind {
    match word {
        "in" => Kind::In,
        "oo" => Kind::Infinity,
        "constants" | "Constants" | "CONSTANTS" => Kind::Constants,
        "variables" | "Variables" | "VARIABLES" => Kind::Variables,
        "function" | "Function" | "FUNCTION" => Kind::Function,
        "return" | "Return" | "RETURN" => Kind::Return,
        "minimize" | "Minimize" | "MINIMIZE" => Kind::Minimize,
        "constraints" | "Constraints" | "CONSTRAINTS" => Kind::Constraints,
        "for" | "For" | "FOR" => Kind::For,
        "end" | "End" | "END" => Kind::End,
        _ => Kind::Name,
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn at(text: &'a str, offset: u32) -> Self {
        Self { text, offset: offset as usize }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Token, Fault> {
        loop {
            poll(1);
            self.skip_bytes(|byte| byte.is_ascii_whitespace());
            let start = self.offset;
            if let Some(kind) = self.token_or_gap()? {
                return Ok(Token { kind, start: start as u32, end: self.offset as u32 });
            }
        }
    }

    fn byte(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.offset + ahead).copied()
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn skip_bytes(&mut self, wanted: impl Fn(u8) -> bool) {
        while self.byte(0).is_some_and(&wanted) {
            self.offset += 1;
        }
    }

    fn skip_characters(&mut self, wanted: impl Fn(char) -> bool) {
        self.offset = self.text.len() - self.rest().trim_start_matches(wanted).len();
    }

    fn take(&mut self, bytes: usize, kind: Kind) -> Kind {
        self.offset += bytes;
        kind
    }

    /// `None` after a comment or an unusual space.
    #[inline]
    fn token_or_gap(&mut self) -> Result<Option<Kind>, Fault> {
        let Some(first) = self.byte(0) else { return Ok(Some(Kind::EndOfText)) };
        Ok(Some(match (first, self.byte(1)) {
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => self.word(),
            (b'0'..=b'9', _) | (b'.', Some(b'0'..=b'9')) => self.decimal(),
            (b'/', Some(b'/' | b'*')) | (b'#', _) => return self.comment_or_bits(),
            (b'*', Some(b'*')) => self.take(2, Kind::Symbol(b'^')),
            (b'=', Some(b'=')) => self.take(2, Kind::Comparison(Comparison::Equal)),
            (b'<', Some(b'=')) => self.take(2, Kind::Comparison(Comparison::AtMost)),
            (b'>', Some(b'=')) => self.take(2, Kind::Comparison(Comparison::AtLeast)),
            _ => match ascii_symbol(first) {
                Some(kind) => self.take(1, kind),
                None => return self.unusual(),
            },
        }))
    }

    #[inline]
    fn word(&mut self) -> Kind {
        let start = self.offset;
        self.skip_bytes(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if self.byte(0).is_some_and(|byte| !byte.is_ascii()) {
            self.skip_characters(continues_name);
        }
        keyword(&self.text[start..self.offset])
    }

    fn decimal(&mut self) -> Kind {
        self.skip_bytes(|byte| byte.is_ascii_digit());
        if self.byte(0) == Some(b'.') {
            self.offset += 1;
            self.skip_bytes(|byte| byte.is_ascii_digit());
        }
        if let Some(b'e' | b'E') = self.byte(0) {
            let signed = &self.rest()[1..];
            let digits = signed.strip_prefix(|c| c == '+' || is_minus(c)).unwrap_or(signed);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                self.offset = self.text.len() - digits.len();
                self.skip_bytes(|byte| byte.is_ascii_digit());
            }
        }
        Kind::Number
    }

    fn comment_or_bits(&mut self) -> Result<Option<Kind>, Fault> {
        let at = self.offset as u32;
        if let Some(comment) = self.rest().strip_prefix("/*") {
            let Some(length) = comment.find("*/") else {
                let fault = Fault::new(ErrorKind::Syntax, at, "this comment is never closed");
                return Err(fault.fix("end it with `*/`"));
            };
            self.offset += length + 4;
            return Ok(None);
        }
        let after_hash = self.rest().strip_prefix('#').and_then(|rest| rest.chars().next());
        if after_hash.is_none_or(|c| c == '#' || is_blank(c)) {
            self.skip_characters(|c| !ends_line(c));
            return Ok(None);
        }
        self.offset += 1;
        let digits = self.rest().bytes().take_while(u8::is_ascii_hexdigit).count();
        self.offset += digits;
        if !(1..=16).contains(&digits) || self.rest().starts_with(continues_name) {
            let cause = "`#` starts neither a comment nor a hexadecimal number here";
            let fix = "for a comment, put a space after `#`";
            return Err(Fault::new(ErrorKind::Syntax, at, cause).fix(fix));
        }
        Ok(Some(Kind::Number))
    }

    fn unusual(&mut self) -> Result<Option<Kind>, Fault> {
        let c = self.rest().chars().next().expect("the text has not ended");
        let kind = match c {
            _ if is_blank(c) => None,
            _ if is_minus(c) => Some(Kind::Symbol(b'-')),
            '×' | '·' | '⋅' | '∙' | '∗' => Some(Kind::Symbol(b'*')),
            '÷' | '∕' | '⁄' => Some(Kind::Symbol(b'/')),
            '’' | '′' => Some(Kind::Symbol(b'\'')),
            '≤' | '≦' | '⩽' => Some(Kind::Comparison(Comparison::AtMost)),
            '≥' | '≧' | '⩾' => Some(Kind::Comparison(Comparison::AtLeast)),
            '∈' => Some(Kind::In),
            '∞' => Some(Kind::Infinity),
            // The full-width forms of East Asian keyboards mirror ASCII.
            '！'..='～' if !is_xid_start(c) => {
                Some(ascii_symbol((c as u32 - 0xFEE0) as u8).ok_or_else(|| self.stray(c))?)
            }
            _ if lowered(c).is_some() => {
                self.offset += c.len_utf8();
                self.skip_characters(|c| SUPERSCRIPTS.contains(&c));
                return Ok(Some(Kind::Superscript));
            }
            _ if is_xid_start(c) => return Ok(Some(self.word())),
            _ => return Err(self.stray(c)),
        };
        self.offset += c.len_utf8();
        Ok(kind)
    }

    fn stray(&self, c: char) -> Fault {
        let at = self.offset as u32;
        if c.is_control() {
            let cause = format!("the control character U+{:04X} is not text", c as u32);
            return Fault::new(ErrorKind::Encoding, at, cause)
                .fix("save the model as plain text in UTF-8");
        }
        if let Some(fault) = self.borrowed_dot() {
            return fault;
        }
        let shown = if c.is_ascii() { c.to_string() } else { c.escape_debug().to_string() };
        let cause = format!("{} (U+{:04X}) has no meaning in a model", quoted(&shown), c as u32);
        Fault::new(ErrorKind::Syntax, at, cause).fix_if(match c {
            '{' | '}' => Some("group with `(` and `)`"),
            '|' => Some("write an absolute value as `abs(x)`"),
            '√' => Some("write a square root as `sqrt(x)`"),
            '%' => Some("start a comment with `//`"),
            '!' | '≠' => Some("the relations are `=`, `<`, `<=`, `>` and `>=`"),
            '°' => Some("angles are in radians: multiply degrees by `pi/180`"),
            '±' => Some("write an interval, such as `[0.9, 1.1]`"),
            _ => None,
        })
    }

    /// What to say of a `.` as other languages use it: `x.^2` or `np.sin(x)`.
    fn borrowed_dot(&self) -> Option<Fault> {
        let (before, after) = (&self.text[..self.offset], self.rest().strip_prefix('.')?);
        if let Some(operator) = after.chars().next().filter(|c| "^*/'".contains(*c)) {
            let cause = format!("there is no operator `.{operator}`");
            let fix = format!("write `{operator}`; to work entry by entry, use a `for` loop");
            return Some(Fault::new(ErrorKind::Syntax, self.offset as u32, cause).fix(fix));
        }
        let is_dotted = |c| continues_name(c) || c == '.';
        let start = before.trim_end_matches(continues_name).len();
        let end = self.text.len() - after.trim_start_matches(is_dotted).len();
        let dotted = &self.text[start..end];
        let name = dotted.rsplit('.').next().filter(|name| name.starts_with(is_xid_start))?;
        let cause = format!("{} has a prefix, but a name holds no `.`", quoted(dotted));
        let fix = format!("write {}", quoted(spelling_here(name).unwrap_or(name)));
        dotted
            .starts_with(is_xid_start)
            .then(|| Fault::new(ErrorKind::Syntax, start as u32, cause).fix(fix))
    }
}

#[inline]
fn ascii_symbol(byte: u8) -> Option<Kind> {
    match byte {
        b'=' => Some(Kind::Comparison(Comparison::Equal)),
        b'<' => Some(Kind::Comparison(Comparison::Below)),
        b'>' => Some(Kind::Comparison(Comparison::Above)),
        b'\''..=b'-' | b'/' | b'^' | b'[' | b']' | b';' | b':' => Some(Kind::Symbol(byte)),
        _ => None,
    }
}
