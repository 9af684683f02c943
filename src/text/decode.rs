//! Bytes to text.

use super::{Diagnostic, Span, code_page::CodePage};

/// Reads a file saved as UTF-8, as UTF-16 with or without a byte-order mark, or in the Western, Greek or Korean
/// code page of Windows.
pub fn decode(bytes: &[u8]) -> String {
    decode_with_warning(bytes).0
}

/// The same, with a warning at the first character that rests on a guess: no file says which code page it is in.
pub fn decode_with_warning(bytes: &[u8]) -> (String, Option<Diagnostic>) {
    if let Some(text) = unicode(bytes) {
        return (text, None);
    }
    let page = CodePage::guess(bytes);
    let text = page.decode(bytes);
    let guessed = text.char_indices().find(|(_, c)| !page.is_sure_of(*c));
    let warning = guessed.map(|(at, c)| {
        let message = format!(
            "this file is not in UTF-8, so its encoding was guessed to be {}; \
             if `{c}` is not what you wrote, save the file as UTF-8",
            page.name()
        );
        Diagnostic::warning(Span::new(at, at + c.len_utf8()), message)
    });
    (text, warning)
}

fn unicode(bytes: &[u8]) -> Option<String> {
    // Programs are mostly ASCII, so in UTF-16 most of every second byte is zero.
    let mostly_zero = |start: usize| {
        let halves = bytes.iter().skip(start).step_by(2);
        halves.filter(|byte| **byte == 0).count() * 4 > bytes.len()
    };
    Some(match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        _ if mostly_zero(1) => utf16(bytes, u16::from_le_bytes),
        _ if mostly_zero(0) => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).ok()?.into(),
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes
        .chunks(2)
        .map(|pair| unit([pair[0], *pair.get(1).unwrap_or(&0)]))
        .collect();
    String::from_utf16_lossy(&units)
}
