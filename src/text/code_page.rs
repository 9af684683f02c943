//! The Windows code pages that a file may be in, and how to tell them apart.
//!
//! Detectors that are trained on prose misjudge a program, which has only a few bytes beyond ASCII: chardetng reads
//! the Western `¬` as `Ź`, and the Korean `≤` as `ЎВ`. So a file is Western unless it has the clear shape of another.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CodePage {
    Western,
    Greek,
    Korean,
}

/// What word processors put in a program that has no accented letter.
const WESTERN_SIGNS: &str = "\u{a0}\u{ad}¬×÷·–—‘’“”…";

impl CodePage {
    pub fn guess(bytes: &[u8]) -> CodePage {
        if is_korean(bytes) {
            CodePage::Korean
        } else if has_greek_word(bytes) {
            CodePage::Greek
        } else {
            CodePage::Western
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            CodePage::Western => "Windows-1252 (Western)",
            CodePage::Greek => "Windows-1253 (Greek)",
            CodePage::Korean => "Windows-949 (Korean)",
        }
    }

    /// Whether a character that was read in this code page is almost surely the one that was written.
    pub fn is_sure_of(self, c: char) -> bool {
        c.is_ascii() || (self == CodePage::Western && WESTERN_SIGNS.contains(c))
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn decode(self, bytes: &[u8]) -> String {
        let encoding = match self {
            CodePage::Western => encoding_rs::WINDOWS_1252,
            CodePage::Greek => encoding_rs::WINDOWS_1253,
            CodePage::Korean => encoding_rs::EUC_KR,
        };
        encoding.decode_without_bom_handling(bytes).0.into()
    }

    /// A browser has the tables of the same standard, which would add a tenth to the page's download.
    #[cfg(target_arch = "wasm32")]
    pub fn decode(self, bytes: &[u8]) -> String {
        let label = match self {
            CodePage::Western => "windows-1252",
            CodePage::Greek => "windows-1253",
            CodePage::Korean => "euc-kr",
        };
        web_sys::TextDecoder::new_with_label(label)
            .and_then(|decoder| decoder.decode_with_u8_array(bytes))
            .unwrap_or_else(|_| String::from_utf8_lossy(bytes).into())
    }
}

/// Whether all that is beyond ASCII is pairs of bytes from the rows of symbols and of Hangul.
fn is_korean(bytes: &[u8]) -> bool {
    let mut pairs = bytes.split(u8::is_ascii).flat_map(|run| run.chunks(2));
    let in_rows = |pair: &[u8]| matches!(pair, [0xa1..=0xa5 | 0xb0..=0xc8, 0xa1..=0xfe]);
    // A doubled Western sign, such as `··`, is also such a pair.
    pairs.clone().all(in_rows) && pairs.any(|pair| pair[0] != pair[1])
}

/// Whether some word is two or more Greek letters. Read as Western it would be accented letters alone, as no word is.
fn has_greek_word(bytes: &[u8]) -> bool {
    let is_greek =
        |byte: &u8| matches!(byte, 0xa2 | 0xb8..=0xba | 0xbc | 0xbe..=0xd1 | 0xd3..=0xfe);
    // Χ and χ are the Western × and ÷.
    let telling = |byte: &&u8| !matches!(byte, 0xd7 | 0xf7);
    bytes
        .split(|byte| !byte.is_ascii_alphabetic() && !is_greek(byte))
        .any(|word| word.iter().all(is_greek) && word.iter().filter(telling).count() >= 2)
}
