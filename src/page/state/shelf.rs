//! The list of recent work and the draft, as the browser stores them.
//!
//! Each entry has a key of its own, made from what was written in it, so the same work is listed
//! once and tabs never write over each other. A tab replaces only an entry that it made itself.

use super::work::texts;
use crate::page::browser::Storage;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};
use stepladder::link::{Recent, Work};
use stepladder::sorting::Order;

/// The work that was last edited, which opens when the address holds none.
const DRAFT: &str = "stepladder.draft";
const PREFIX: &str = "stepladder.recent.";
/// With more entries than this, the oldest go.
pub const MOST_RECENT: usize = 100;

#[derive(Clone, PartialEq)]
pub struct Entry {
    key: String,
    pub recent: Recent,
}

fn key_for(content: impl Hash) -> String {
    // A hasher that changed between releases would only list some work twice.
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("{PREFIX}{:016x}", hasher.finish())
}

impl Entry {
    fn key(work: &Work) -> String {
        let moves: Vec<String> = work.moves.iter().map(ToString::to_string).collect();
        key_for((
            &work.language,
            &work.definition,
            texts(&work.request),
            moves,
        ))
    }

    /// Some work as it is now. `fragment` is its link.
    pub fn new(work: &Work, fragment: String) -> Entry {
        Entry {
            key: Entry::key(work),
            recent: Recent {
                saved: Some(js_sys::Date::now() as u64),
                fragment,
            },
        }
    }

    /// A draft is kept as it is, even if it cannot all be read.
    fn of_draft(draft: &str) -> Entry {
        let decoded = Work::decode(draft);
        let key = match decoded.complaint {
            None => Entry::key(&decoded.work),
            Some(_) => key_for(draft),
        };
        Entry {
            key,
            recent: Recent::decode(draft),
        }
    }
}

pub fn draft() -> Option<String> {
    Storage::Local.get(DRAFT).filter(|draft| !draft.is_empty())
}

fn stored_keys() -> Vec<String> {
    let mut keys = Storage::Local.keys();
    keys.retain(|key| key.starts_with(PREFIX));
    keys
}

fn stored(key: String) -> Option<Entry> {
    let recent = Recent::decode(&Storage::Local.get(&key)?);
    Some(Entry { key, recent })
}

fn drop_oldest() {
    let keys = stored_keys();
    if keys.len() > MOST_RECENT {
        let mut entries: Vec<Entry> = keys.into_iter().filter_map(stored).collect();
        entries.order_by_key(|entry| Reverse(entry.recent.saved));
        entries
            .iter()
            .skip(MOST_RECENT)
            .for_each(|entry| Storage::Local.remove(&entry.key));
    }
}

#[derive(Default)]
pub struct Shelf {
    /// The entries that the browser refused, which last as long as the tab.
    refused: FxHashMap<String, Recent>,
    /// This tab's earlier versions of the work in hand, which the next one replaces.
    versions: Vec<Entry>,
    /// The draft as this tab last wrote it.
    draft: Option<String>,
}

impl Shelf {
    fn get(&self, key: &str) -> Option<Entry> {
        match self.refused.get(key) {
            Some(recent) => Some(Entry {
                key: key.into(),
                recent: recent.clone(),
            }),
            None => stored(key.into()),
        }
    }

    /// Adds an entry, and says whether the browser stored it.
    fn put(&mut self, Entry { key, recent }: &Entry) -> bool {
        let stored = Storage::Local.set(key, &recent.encode());
        if stored {
            self.refused.remove(key);
        } else {
            self.refused.insert(key.clone(), recent.clone());
        }
        stored
    }

    /// Adds an entry that no later edit replaces, and says whether the browser stored it.
    pub fn keep(&mut self, entry: &Entry) -> bool {
        let stored = self.put(entry);
        drop_oldest();
        stored
    }

    /// Makes the next version of the work in hand start an entry of its own.
    pub fn let_go(&mut self) {
        self.versions.clear();
    }

    /// Stores a new version of the work in hand, and says whether the browser allowed it.
    pub fn revise(&mut self, entry: Entry) -> bool {
        let drafted = self.write_draft(&entry.recent.fragment);
        let anothers = self
            .get(&entry.key)
            .is_some_and(|old| !self.versions.contains(&old));
        let stored = self.put(&entry);
        for old in std::mem::take(&mut self.versions) {
            // One that another tab has written since is that tab's now.
            if old.key == entry.key || self.get(&old.key).as_ref() != Some(&old) {
                continue;
            }
            match (self.refused.remove(&old.key), stored) {
                (Some(_), _) => {}
                (None, true) => Storage::Local.remove(&old.key),
                (None, false) => self.versions.push(old),
            }
        }
        self.versions.extend((!anothers).then_some(entry));
        drop_oldest();
        stored && drafted
    }

    /// The draft, if it is not among the entries: an earlier release kept no list.
    fn unlisted_draft(&self) -> Option<Entry> {
        let draft = draft().filter(|draft| Some(draft) != self.draft.as_ref())?;
        Some(Entry::of_draft(&draft)).filter(|entry| Storage::Local.get(&entry.key).is_none())
    }

    fn write_draft(&mut self, fragment: &str) -> bool {
        let safe = self.unlisted_draft().is_none_or(|mut entry| {
            entry.recent.saved = Some(js_sys::Date::now() as u64 - 1);
            self.put(&entry)
        });
        let written = safe && Storage::Local.set(DRAFT, fragment);
        if written {
            self.draft = Some(fragment.into());
        }
        written
    }

    /// Every entry, the latest first.
    pub fn entries(&self) -> Vec<Entry> {
        let mut keys = stored_keys();
        keys.retain(|key| !self.refused.contains_key(key));
        keys.extend(self.refused.keys().cloned());
        let mut entries: Vec<Entry> = keys.iter().filter_map(|key| self.get(key)).collect();
        entries.extend(
            self.unlisted_draft()
                .filter(|draft| !keys.contains(&draft.key)),
        );
        entries.order_by_key(|entry| Reverse(entry.recent.saved.unwrap_or(u64::MAX)));
        entries
    }

    /// Whether an entry will be gone when the tab is.
    pub fn is_refused(&self, entry: &Entry) -> bool {
        self.refused.contains_key(&entry.key)
    }

    pub fn remove(&mut self, entry: &Entry) {
        self.refused.remove(&entry.key);
        Storage::Local.remove(&entry.key);
        if draft().is_some_and(|draft| Entry::of_draft(&draft).key == entry.key) {
            Storage::Local.remove(DRAFT);
        }
    }
}
