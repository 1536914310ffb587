//! Interned text.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Text that is copied and compared in constant time, and lives as long as the process.
///
/// Order and hash depend on the text alone, never on which thread met it first,
/// so that a run on many cores prints what a run on one does.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    hash: u64,
    text: Box<str>,
}

static SHARED: Mutex<HashTable<Symbol>> = Mutex::new(HashTable::new());

const RECENT_SLOTS: usize = 1 << 13;

/// About what a symbol takes beside its text: its entry, and a slot in the shared table.
const OVERHEAD_BYTES: usize = 64;

static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// Spares the lock for text that this thread has met lately. Indexed by hash.
    static RECENT: [Cell<Option<Symbol>>; RECENT_SLOTS] = const { [const { Cell::new(None) }; RECENT_SLOTS] };
}

impl Symbol {
    pub fn new(text: &str) -> Self {
        let hash = FxBuildHasher.hash_one(text);
        RECENT.with(|recent| {
            let slot = &recent[hash as usize % RECENT_SLOTS];
            slot.get().filter(|known| known.as_str() == text).unwrap_or_else(|| {
                let symbol = Self::shared(text, hash);
                slot.set(Some(symbol));
                symbol
            })
        })
    }

    fn shared(text: &str, hash: u64) -> Self {
        let mut table = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = table.entry(hash, |known| known.as_str() == text, |known| known.0.hash);
        let new = || {
            BYTES_IN_USE.fetch_add(text.len() + OVERHEAD_BYTES, Relaxed);
            Self(Box::leak(Box::new(Entry { hash, text: text.into() })))
        };
        *entry.or_insert_with(new).get()
    }

    /// An estimate for all symbols so far. None is ever freed, so a process that runs for long has to watch this.
    pub(crate) fn bytes_in_use() -> usize {
        BYTES_IN_USE.load(Relaxed)
    }

    pub fn as_str(self) -> &'static str {
        &self.0.text
    }

    /// The name of the list constructor, in every dialect.
    pub fn cons() -> Self {
        static CONS: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("[|]"));
        *CONS
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl PartialEq<&str> for Symbol {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
