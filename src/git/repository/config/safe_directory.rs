//! Git's rule for another user's repository: it is used only if `safe.directory` names it.

use std::path::Path;

use super::parse::Setting;
use crate::system::environment::Environment;
use crate::system::{path, platform};
use crate::text::escape::quoted_path;
use crate::text::quoting::pasteable;

/// `settings` must hold nothing that the repository has a say in. Fails with advice.
pub fn require<'a>(
    root: &Path,
    settings: impl DoubleEndedIterator<Item = &'a Setting>,
    env: &Environment,
) -> Result<(), String> {
    let mut values = settings
        .rev()
        .filter(|setting| setting.key == b"safe.directory")
        .map(Setting::text)
        // An empty value cancels those before it.
        .take_while(|value| !value.is_empty());
    if values.any(|value| allows(value, root, env)) {
        return Ok(());
    }
    Err(format!(
        "{} is another user's (dubious ownership); to allow it, run: git config --global --add safe.directory {}",
        quoted_path(root),
        pasteable(&path::with_slashes(root))
    ))
}

/// A value is `*`, a directory, or `DIRECTORY/*` for all that lie below it.
fn allows(value: &[u8], root: &Path, env: &Environment) -> bool {
    // Git for Windows wants `%(prefix)/` before the `//server/share` of a network path.
    let value = value.strip_prefix(b"%(prefix)/").unwrap_or(value);
    let resolve = |dir: &[u8]| {
        let dir = env.expand_home(&path::from_bytes(dir))?;
        if dir.is_relative() && dir != Path::new(".") {
            return None;
        }
        platform::canonicalize(&dir).ok()
    };
    match value.strip_suffix(b"*") {
        Some(b"") => true,
        Some(parent @ [.., b'/']) => {
            resolve(parent).is_some_and(|parent| root.starts_with(&parent) && root != parent)
        }
        _ => resolve(value).is_some_and(|dir| dir == root),
    }
}
