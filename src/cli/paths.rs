//! The spellings of a path: where a file is, how it is shown, and how a diff names it.

use std::path::{Component, Path, PathBuf};

use super::Failure;

/// The current folder, without symbolic links.
pub struct CurrentFolder(PathBuf);

/// A file or folder that a run may work on. It need not exist.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Located {
    /// Absolute, with no symbolic link among its folders. A link to a file stays a link.
    pub absolute: PathBuf,
    /// As the user would write it.
    pub shown: PathBuf,
}

impl CurrentFolder {
    pub fn get() -> Result<CurrentFolder, Failure> {
        Path::new(".").canonicalize().map(CurrentFolder).map_err(|cause| Failure::Read { path: ".".into(), cause })
    }

    pub fn locate(&self, given: &Path) -> Located {
        let joined = self.0.join(given);
        let resolved = match (joined.parent(), joined.file_name()) {
            (Some(folder), Some(name)) if !joined.is_dir() => folder.canonicalize().map(|folder| folder.join(name)),
            _ => joined.canonicalize(),
        };
        let absolute = resolved.unwrap_or(joined);
        let shown = match absolute.strip_prefix(&self.0) {
            Ok(inside) if given.is_absolute() => inside.to_owned(),
            _ => given.components().filter(|part| *part != Component::CurDir).collect(),
        };
        Located { absolute, shown }
    }

    /// Relative, if the path is inside this folder.
    pub fn shorten(&self, absolute: &Path) -> PathBuf {
        absolute.strip_prefix(&self.0).unwrap_or(absolute).to_owned()
    }

    /// Names for `files` that `git apply` takes: it refuses `..`, absolute paths and symbolic links.
    pub fn names_in_diff<'a>(&self, files: impl Iterator<Item = &'a Path>) -> DiffNames {
        let real: Vec<_> =
            files.map(|file| file.canonicalize().unwrap_or_else(|_| self.locate(file).absolute)).collect();
        let base =
            self.0.ancestors().find(|folder| real.iter().all(|file| file.starts_with(folder))).unwrap_or(&self.0);
        DiffNames {
            names: real.iter().map(|file| file.strip_prefix(base).unwrap_or(file).to_owned()).collect(),
            other_base: (base != self.0).then(|| base.to_owned()),
        }
    }
}

pub struct DiffNames {
    pub names: Vec<PathBuf>,
    /// The folder that the names start from, if some file lies outside the current one.
    pub other_base: Option<PathBuf>,
}
