//! Text that outlasts the page. The browser may refuse any of it.

use leptos::prelude::window;

#[derive(Clone, Copy)]
pub enum Storage {
    /// Every tab shares it, and it lasts.
    Local,
    /// This tab's own.
    Tab,
}

impl Storage {
    fn open(self) -> Option<web_sys::Storage> {
        match self {
            Storage::Local => window().local_storage().ok()?,
            Storage::Tab => window().session_storage().ok()?,
        }
    }

    pub fn get(self, key: &str) -> Option<String> {
        self.open()?.get_item(key).ok()?
    }

    /// Says whether the browser allowed it.
    pub fn set(self, key: &str, value: &str) -> bool {
        self.open()
            .is_some_and(|storage| storage.set_item(key, value).is_ok())
    }

    pub fn remove(self, key: &str) {
        if let Some(storage) = self.open() {
            let _ = storage.remove_item(key);
        }
    }

    pub fn keys(self) -> Vec<String> {
        let keys = |storage: web_sys::Storage| {
            (0..storage.length().unwrap_or(0))
                .filter_map(|index| storage.key(index).ok()?)
                .collect()
        };
        self.open().map(keys).unwrap_or_default()
    }
}
