//! Bytes to text, in the encodings that editors save.

use std::borrow::Cow;

use super::error::{ErrorKind, Fault};
use super::limits::TEXT_BYTES;
use super::{Limit, ModelError};
use crate::halt::poll;

/// Windows-1252 from 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub(super) fn check_size(bytes: usize) -> Result<(), ModelError> {
    if bytes > TEXT_BYTES { Err(Limit::Text.exceeded(0).in_text("")) } else { Ok(()) }
}

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ModelError> {
    check_size(bytes.len())?;
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        // A model starts with an ASCII character, whose zero byte shows the order without a mark.
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
            str::from_utf8(bytes).map(Cow::Borrowed).or_else(|_| windows_1252(bytes))
        }
    }
}

fn windows_1252(bytes: &[u8]) -> Result<Cow<'static, str>, ModelError> {
    let characters = bytes.iter().map(|&byte| match byte {
        0x80..=0x9F => Some(WINDOWS_1252[usize::from(byte - 0x80)]),
        _ => Some(char::from(byte)),
    });
    collect(characters, &[], "Windows-1252")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, ModelError> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(characters, rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'static, str>, ModelError> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    left_over: &[u8],
    encoding: &str,
) -> Result<Cow<'static, str>, ModelError> {
    let broken = |text: &str| {
        let cause = format!("the file starts as {encoding} text, but is not valid from here on");
        let fault = Fault::new(ErrorKind::Encoding, text.len() as u32, cause);
        fault.fix("save it as plain text in UTF-8").in_text(text)
    };
    let mut text = String::new();
    for character in characters.skip_while(|&c| c == Some('\u{feff}')) {
        poll(1);
        text.push(character.ok_or_else(|| broken(&text))?);
        check_size(text.len())?;
    }
    if left_over.is_empty() { Ok(text.into()) } else { Err(broken(&text)) }
}
