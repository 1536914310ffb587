//! Asks the file system each question once, for the time of one command.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::{ReadError, Sources};
use crate::syntax::Decoded;

/// Texts are kept up to this size in all. Later ones are read each time.
const MAX_KEPT_BYTES: usize = 32 << 20;

/// In a batch, one file is looked at to select it, to order it, to tell its dialect, to load it, and as a neighbour.
pub(crate) struct Cached<'a> {
    base: &'a dyn Sources,
    identities: ByPath<Option<PathBuf>>,
    texts: ByPath<Arc<Decoded>>,
    kept_bytes: AtomicUsize,
}

/// The key is the path as it is spelt, which is quicker to hash than its components.
type ByPath<V> = Mutex<FxHashMap<OsString, V>>;

fn entries<V>(table: &ByPath<V>) -> MutexGuard<'_, FxHashMap<OsString, V>> {
    table.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Cached<'a> {
    pub fn new(base: &'a dyn Sources) -> Self {
        Self { base, identities: Mutex::default(), texts: Mutex::default(), kept_bytes: AtomicUsize::new(0) }
    }
}

impl Sources for Cached<'_> {
    fn read(&self, path: &Path) -> Result<Decoded, ReadError> {
        let known = entries(&self.texts).get(path.as_os_str()).cloned();
        if let Some(decoded) = known {
            return Ok(Decoded::clone(&decoded));
        }
        let decoded = self.base.read(path)?;
        let size = decoded.text.len();
        let fits = |kept: usize| Some(kept + size).filter(|all| *all <= MAX_KEPT_BYTES);
        if self.kept_bytes.fetch_update(Relaxed, Relaxed, fits).is_ok() {
            let copy = Arc::new(decoded.clone());
            entries(&self.texts).insert(path.into(), copy);
        }
        Ok(decoded)
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        let known = entries(&self.identities).get(path.as_os_str()).cloned();
        known.unwrap_or_else(|| {
            let identity = self.base.identity(path);
            entries(&self.identities).insert(path.into(), identity.clone());
            identity
        })
    }

    fn files_under(&self, path: &Path) -> Option<Vec<Result<PathBuf, ReadError>>> {
        self.base.files_under(path)
    }

    fn project_files(&self, path: &Path) -> Option<Vec<Result<PathBuf, ReadError>>> {
        self.base.project_files(path)
    }

    fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        self.base.files_in(folder)
    }
}
