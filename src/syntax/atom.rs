//! Interned names.
//!
//! Each text is stored once, for the life of the process. The table starts empty: one that is
//! allocated up front, as interning crates do, costs a run on a small file more than its reading.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

const SHARDS: usize = 16;
const RECENT_SLOTS: usize = 4096;

static TABLE: [Mutex<FxHashMap<&str, Atom>>; SHARDS] =
    [const { Mutex::new(FxHashMap::with_hasher(FxBuildHasher)) }; SHARDS];

thread_local! {
    /// Spares threads a queue at the lock of a common name.
    static RECENT: [Cell<Option<Atom>>; RECENT_SLOTS] = const { [const { Cell::new(None) }; RECENT_SLOTS] };
}

/// A name that is cheap to copy and compare. It orders and hashes by its text, so no output depends
/// on which thread met it first.
#[derive(Clone, Copy)]
pub struct Atom(&'static Entry);

struct Entry {
    text: Box<str>,
    hash: u64,
}

impl Atom {
    pub fn as_str(&self) -> &'static str {
        &self.0.text
    }

    fn intern(text: &str, hash: u64) -> Atom {
        // The maps use the lowest and the highest bits of the same hash.
        let mut shard = TABLE[(hash >> 32) as usize % SHARDS].lock().unwrap_or_else(PoisonError::into_inner);
        shard.get(text).copied().unwrap_or_else(|| {
            let atom = Atom(Box::leak(Box::new(Entry { text: text.into(), hash })));
            shard.insert(atom.as_str(), atom);
            atom
        })
    }
}

impl From<&str> for Atom {
    fn from(text: &str) -> Atom {
        let hash = FxBuildHasher.hash_one(text);
        RECENT.with(|recent| {
            let slot = &recent[hash as usize % RECENT_SLOTS];
            let atom = slot.get().filter(|atom| atom == text).unwrap_or_else(|| Atom::intern(text, hash));
            slot.set(Some(atom));
            atom
        })
    }
}

impl From<&String> for Atom {
    fn from(text: &String) -> Atom {
        Atom::from(text.as_str())
    }
}

impl From<String> for Atom {
    fn from(text: String) -> Atom {
        Atom::from(text.as_str())
    }
}

impl Default for Atom {
    fn default() -> Atom {
        Atom::from("")
    }
}

impl Deref for Atom {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Atom {
    fn eq(&self, other: &Atom) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Atom {}

impl PartialEq<str> for Atom {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Atom {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Atom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), formatter)
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), formatter)
    }
}
