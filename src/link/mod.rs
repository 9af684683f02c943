//! A reader's work as the fragment of an address. A draft is the same text, kept in the browser,
//! and an entry of recent work is that text with a date.

mod view;

use crate::language::Request;
use crate::limits;
use crate::study::{Level, Move};
use crate::text::grouped;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use miniz_oxide::{deflate::compress_to_vec, inflate};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
pub use view::{Sight, View};

/// The version of the format that this build writes, and the newest that it reads.
pub const VERSION: u32 = 1;

/// A fragment longer than this is compressed, if that makes it shorter.
const READABLE: usize = 1_500;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b':')
    .remove(b',');

/// All that a link holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// A built-in language's id; empty for the first.
    pub language: String,
    /// The text of a language of the reader's own, which is used in place of the built-in one.
    pub definition: Option<String>,
    pub request: Request,
    /// From 1; 0 for the first.
    pub step: u64,
    /// Pairs of a step and the successor that it takes.
    pub picks: Vec<(u64, usize)>,
    /// The semantics and options to compare with.
    pub compare: Option<(String, Vec<(String, String)>)>,
    pub practice: Option<Level>,
    pub moves: Vec<Move>,
    /// Whether to show only the tree and its controls.
    pub embed: bool,
}

fn options_text(options: &[(String, String)]) -> String {
    options
        .iter()
        .map(|(name, value)| format!("{name}:{value}"))
        .collect::<Vec<_>>()
        .join(",")
}

fn pairs(text: &str) -> Option<Vec<(&str, &str)>> {
    text.split(',')
        .filter(|item| !item.is_empty())
        .map(|item| item.split_once([':', '=']))
        .collect()
}

fn options(text: &str) -> Option<Vec<(String, String)>> {
    Some(
        pairs(text)?
            .into_iter()
            .map(|(name, value)| (name.into(), value.into()))
            .collect(),
    )
}

impl Work {
    /// The fragment, without its `#`.
    pub fn encode(&self) -> String {
        self.encode_with(&View::default())
    }

    /// The same, with how the work is being looked at.
    pub fn encode_with(&self, view: &View) -> String {
        let Request {
            semantics,
            options,
            program,
            state,
            input,
        } = &self.request;
        let (other, other_options) = self.compare.clone().unwrap_or_default();
        let mut fields = vec![
            ("lang", self.language.clone()),
            ("sem", semantics.clone()),
            ("opt", options_text(options)),
            ("state", state.clone()),
            ("input", input.clone()),
            ("program", program.clone()),
            (
                "step",
                if self.step > 1 {
                    self.step.to_string()
                } else {
                    String::new()
                },
            ),
            (
                "pick",
                self.picks
                    .iter()
                    .map(|(step, pick)| format!("{step}:{pick}"))
                    .collect::<Vec<_>>()
                    .join(","),
            ),
            ("vs", other),
            ("vsopt", options_text(&other_options)),
            (
                "practice",
                self.practice.map(Level::name).unwrap_or_default().into(),
            ),
            (
                "moves",
                self.moves
                    .iter()
                    .map(Move::to_string)
                    .collect::<Vec<_>>()
                    .join("\n"),
            ),
            ("embed", if self.embed { "1" } else { "" }.into()),
        ];
        fields.extend(view.fields());
        fields.push(("def", self.definition.clone().unwrap_or_default()));
        // A link with no program at all opens an example, so an empty one is written out.
        let written = |(key, value): &&(&str, String)| {
            !value.is_empty() || *key == "program" || (*key == "def" && self.definition.is_some())
        };
        let join = |escaped: &dyn Fn(&str) -> String| {
            fields
                .iter()
                .filter(written)
                .map(|(key, value)| format!("&{key}={}", escaped(value)))
                .collect::<String>()
        };
        let readable = join(&|value| utf8_percent_encode(value, ESCAPED).to_string());
        let compressed = (readable.len() > READABLE).then(|| {
            let text = join(&|value| value.replace('%', "%25").replace('&', "%26"));
            format!(
                "&z={}",
                BASE64_URL_SAFE_NO_PAD.encode(compress_to_vec(&text.as_bytes()[1..], 6))
            )
        });
        format!(
            "v={VERSION}{}",
            compressed
                .filter(|compressed| compressed.len() < readable.len())
                .unwrap_or(readable)
        )
    }

    /// Reads as much of a fragment as it can.
    pub fn decode(fragment: &str) -> Decoded {
        Work::decode_with_view(fragment).0
    }

    /// The same, with how the work was being looked at.
    pub fn decode_with_view(fragment: &str) -> (Decoded, View) {
        let (mut decoded, mut view) = (Decoded::default(), View::default());
        if fragment.len() > 3 * limits::LINK_BYTES {
            decoded.complain(too_large());
        } else {
            decoded.read(fragment.trim_start_matches('#'), true, &mut view);
        }
        (decoded, view)
    }
}

/// What a fragment held.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    pub work: Work,
    /// Whether it gave a program, if only an empty one.
    pub has_program: bool,
    /// The first thing that was wrong with it.
    pub complaint: Option<String>,
}

fn too_large() -> String {
    format!(
        "holds more than the limit of {} bytes",
        grouped(limits::LINK_BYTES as u64)
    )
}

impl Decoded {
    fn complain(&mut self, what: String) {
        self.complaint.get_or_insert(what);
    }

    fn read(&mut self, fields: &str, outermost: bool, view: &mut View) {
        for field in fields.split('&').filter(|field| !field.is_empty()) {
            let (key, raw) = field.split_once('=').unwrap_or(("", field));
            let value = percent_decode_str(raw).decode_utf8_lossy();
            let mangled =
                value.contains('\u{fffd}') && percent_decode_str(raw).decode_utf8().is_err();
            let understood = if key == "z" && outermost {
                self.inflate(&value, view)
            } else {
                self.set(key, &value).and_then(|()| view.set(key, &value))
            };
            if understood.is_none() || mangled {
                self.complain("is damaged, so some of it may be missing".into());
            }
        }
    }

    fn inflate(&mut self, text: &str, view: &mut View) -> Option<()> {
        // A link that was cut short still gives its beginning.
        let whole = BASE64_URL_SAFE_NO_PAD.decode(text.trim_end_matches('='));
        let bytes = whole
            .or_else(|_| BASE64_URL_SAFE_NO_PAD.decode(&text.as_bytes()[..text.len() / 4 * 4]))
            .ok()?;
        let (bytes, whole) = match inflate::decompress_to_vec_with_limit(&bytes, limits::LINK_BYTES)
        {
            Ok(bytes) => (bytes, true),
            Err(error) if error.status == inflate::TINFLStatus::HasMoreOutput => {
                self.complain(too_large());
                return Some(());
            }
            Err(error) => (error.output, false),
        };
        self.read(
            String::from_utf8_lossy(&bytes).trim_end_matches(|c| c == '\0' && !whole),
            false,
            view,
        );
        whole.then_some(())
    }

    /// `None` if the value makes no sense. A key that is not known may be the view's.
    fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let work = &mut self.work;
        match key {
            "" => return None,
            "v" if value.parse::<u32>().ok()? > VERSION => {
                self.complain("is from a newer Stepladder, so some of it may be missing".into())
            }
            "lang" => work.language = value.into(),
            "def" => work.definition = Some(value.into()),
            "sem" => work.request.semantics = value.into(),
            "opt" => work.request.options.extend(options(value)?),
            "state" => work.request.state = value.into(),
            "input" => work.request.input = value.into(),
            "program" => (work.request.program, self.has_program) = (value.into(), true),
            "step" => work.step = value.parse().ok()?,
            "pick" => {
                work.picks = pairs(value)?
                    .into_iter()
                    .map(|(step, pick)| step.parse().ok().zip(pick.parse().ok()))
                    .collect::<Option<_>>()?
            }
            "vs" => work.compare.get_or_insert_default().0 = value.into(),
            "vsopt" => work
                .compare
                .get_or_insert_default()
                .1
                .extend(options(value)?),
            "practice" => work.practice = Some(Level::named(value)?),
            "moves" => work.moves = value.lines().map(Move::parse).collect::<Option<_>>()?,
            "embed" => work.embed = value != "0",
            _ => {}
        }
        Some(())
    }
}

/// One entry of a reader's recent work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recent {
    /// When it was kept, in milliseconds since 1970, if that is known.
    pub saved: Option<u64>,
    /// The work, as a link has it.
    pub fragment: String,
}

impl Recent {
    /// The version of the fields that go before the link's own.
    const VERSION: u32 = 1;

    /// Its text. A link ignores the two keys that it adds, so the text is also a link.
    pub fn encode(&self) -> String {
        let saved = self.saved.map(|time| time.to_string()).unwrap_or_default();
        format!("recent={}&saved={saved}&{}", Recent::VERSION, self.fragment)
    }

    /// Text of any other form is taken for a bare link with no date, which is what a draft is.
    pub fn decode(text: &str) -> Recent {
        let dated = || {
            let fields = text.strip_prefix(&format!("recent={}&saved=", Recent::VERSION))?;
            let (saved, fragment) = fields.split_once('&')?;
            Some((saved.parse().ok(), fragment))
        };
        let (saved, fragment) = dated().unwrap_or((None, text));
        Recent {
            saved,
            fragment: fragment.into(),
        }
    }
}
