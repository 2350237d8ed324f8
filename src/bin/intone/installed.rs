//! Finds the adapters that were installed, or built, with this command.

use crate::output::Outcome;
use std::path::{Path, PathBuf};

fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let mut found =
        Vec::from_iter(folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()));
    found.sort();
    found
}

/// `lib/intone` under the command's prefix, in any of the usual spellings of `lib`, or in a checkout's `build`.
pub fn preload_folder() -> Outcome<PathBuf> {
    if let Some(named) = std::env::var_os("INTONE_ADAPTERS").filter(|named| !named.is_empty()) {
        return Ok(std::path::absolute(named)?);
    }
    let command = std::env::current_exe()?.canonicalize()?;
    let prefix = command.ancestors().nth(2).unwrap_or(Path::new("/"));
    let mut libraries = vec![prefix.join("lib"), prefix.join("lib64")];
    libraries.extend(subfolders(&prefix.join("lib")));
    libraries.extend(prefix.parent().map(|checkout| checkout.join("build/lib")));
    libraries.extend(["/usr/local/lib", "/usr/lib"].map(PathBuf::from));
    libraries.extend(subfolders("/usr/lib".as_ref()));
    let has_preloads = |folder: &PathBuf| {
        subfolders(folder)
            .iter()
            .any(|path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"preload-")))
    };
    let found = libraries.iter().map(|library| library.join("intone")).find(has_preloads);
    Ok(found
        .ok_or("no adapters are installed; run `make install`, or name their folder in INTONE_ADAPTERS")?)
}
