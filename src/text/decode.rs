//! Bytes to text. Three encodings are all that editors save, so no table-heavy decoder is downloaded for them.

/// Windows-1252 where it differs from Latin-1: the bytes 0x80 to 0x9f.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads a file saved as UTF-8, UTF-16 (with or without a byte-order mark) or Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let zeros = |start: usize| {
        bytes
            .iter()
            .skip(start)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        _ if zeros(1) * 4 > bytes.len() => utf16(bytes, u16::from_le_bytes),
        _ if zeros(0) * 4 > bytes.len() => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec())
            .unwrap_or_else(|_| bytes.iter().map(|byte| windows(*byte)).collect()),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes
        .chunks(2)
        .map(|pair| unit([pair[0], *pair.get(1).unwrap_or(&0)]))
        .collect();
    String::from_utf16_lossy(&units)
}

fn windows(byte: u8) -> char {
    byte.checked_sub(0x80)
        .and_then(|index| WINDOWS.chars().nth(index.into()))
        .unwrap_or(byte.into())
}
