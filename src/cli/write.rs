//! Replaces the content of several files: all of them, or none.
//!
//! Everything that needs room or rights happens first: each new text, and a copy of each original,
//! goes to a temporary file beside its target. Then only renames are left. Should one of those
//! fail, the copies are renamed back.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::Failure;

pub struct Replacement {
    pub path: PathBuf,
    /// What the file held when it was read.
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

impl Replacement {
    fn failure(&self, cause: io::Error) -> Failure {
        Failure::Write { path: self.path.clone(), cause }
    }
}

pub fn replace_all(replacements: &[Replacement]) -> Result<(), Failure> {
    commit(stage_all(replacements)?)
}

struct Staged<'a> {
    replacement: &'a Replacement,
    /// The file itself, so that a symbolic link to it stays a link.
    target: PathBuf,
    new: TempPath,
    original: TempPath,
}

fn stage_all(replacements: &[Replacement]) -> Result<Vec<Staged<'_>>, Failure> {
    replacements.iter().map(|replacement| stage(replacement).map_err(|cause| replacement.failure(cause))).collect()
}

fn stage(replacement: &Replacement) -> io::Result<Staged<'_>> {
    let metadata = replacement.path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let target = replacement.path.canonicalize()?;
    // A rename asks only for the right to write the folder, and would replace a protected file.
    OpenOptions::new().write(true).open(&target)?;
    ensure_unchanged(&target, replacement)?;
    let new = write_beside(&target, &replacement.after, &metadata)?;
    let original = write_beside(&target, &replacement.before, &metadata)?;
    Ok(Staged { replacement, target, new, original })
}

fn commit(staged: Vec<Staged>) -> Result<(), Failure> {
    let mut done = Vec::new();
    for Staged { replacement, target, new, original } in staged {
        // Staging many files takes time, in which an editor may have saved this one.
        match ensure_unchanged(&target, replacement).and_then(|()| Ok(new.persist(&target)?)) {
            Ok(()) => done.push((target, original)),
            Err(cause) => return Err(done.into_iter().fold(replacement.failure(cause), restore)),
        }
    }
    Ok(())
}

/// Puts an original back. If even that fails, its copy stays, and the failure says where.
fn restore(failed: Failure, (path, original): (PathBuf, TempPath)) -> Failure {
    match original.persist(&path) {
        Ok(()) => failed,
        Err(mut error) => {
            error.path.disable_cleanup(true);
            Failure::Restore { failed: Box::new(failed), path, original: error.path.to_path_buf() }
        }
    }
}

fn ensure_unchanged(target: &Path, replacement: &Replacement) -> io::Result<()> {
    if fs::read(target)? == replacement.before { Ok(()) } else { Err(io::Error::other("it changed after it was read")) }
}

fn write_beside(target: &Path, bytes: &[u8], like: &Metadata) -> io::Result<TempPath> {
    let folder = target.parent().unwrap_or(target);
    let (mut file, path) = tempfile::Builder::new().prefix(".blockgen-").tempfile_in(folder)?.into_parts();
    file.write_all(bytes)?;
    copy_owner(&file, like);
    file.set_permissions(like.permissions())?;
    file.sync_all()?;
    Ok(path)
}

/// Keeps the group and the owner as far as this user may: only root can give a file away.
#[cfg(unix)]
fn copy_owner(file: &File, like: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, None, Some(like.gid())).ok();
    fchown(file, Some(like.uid()), None).ok();
}

#[cfg(not(unix))]
fn copy_owner(_file: &File, _like: &Metadata) {}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    /// Two files that hold `old`, and the wish to make them hold `new`.
    fn two_files() -> (TempDir, [Replacement; 2]) {
        let folder = TempDir::new().unwrap();
        let replacements = ["a.pl", "b.pl"].map(|name| {
            let path = folder.path().join(name);
            fs::write(&path, "old").unwrap();
            Replacement { path, before: b"old".to_vec(), after: b"new".to_vec() }
        });
        (folder, replacements)
    }

    /// Of every file in the folder, so that a temporary one left behind shows.
    fn contents(folder: &TempDir) -> Vec<String> {
        let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
    }

    #[test]
    fn all_files_are_replaced() {
        let (folder, replacements) = two_files();
        replace_all(&replacements).unwrap();
        assert_eq!(contents(&folder), ["new", "new"]);
    }

    #[test]
    fn a_file_that_changed_after_it_was_read_stops_every_write() {
        let (folder, replacements) = two_files();
        fs::write(&replacements[1].path, "saved meanwhile").unwrap();
        let message = replace_all(&replacements).unwrap_err().to_string();
        assert!(message.ends_with("b.pl: it changed after it was read; no file was changed"), "{message}");
        assert_eq!(contents(&folder), ["old", "saved meanwhile"]);
    }

    #[test]
    fn a_change_at_the_last_moment_undoes_the_earlier_renames() {
        let (folder, replacements) = two_files();
        let staged = stage_all(&replacements).unwrap();
        fs::write(&replacements[1].path, "saved meanwhile").unwrap();
        assert!(matches!(commit(staged), Err(Failure::Write { .. })));
        assert_eq!(contents(&folder), ["old", "saved meanwhile"]);
    }

    #[test]
    fn a_failed_rename_undoes_the_earlier_ones() {
        let (folder, replacements) = two_files();
        let staged = stage_all(&replacements).unwrap();
        fs::remove_file(&staged[1].new).unwrap();
        assert!(matches!(commit(staged), Err(Failure::Write { .. })));
        assert_eq!(contents(&folder), ["old", "old"]);
    }

    #[test]
    fn an_original_that_cannot_be_put_back_is_kept() {
        let (folder, [replacement, _]) = two_files();
        let Staged { original, .. } = stage(&replacement).unwrap();
        let failed = replacement.failure(io::Error::other("no room"));
        let Failure::Restore { original, .. } = restore(failed, (folder.path().join("gone/a.pl"), original)) else {
            panic!("the rename into a missing folder should fail");
        };
        assert_eq!(fs::read_to_string(original).unwrap(), "old");
    }
}
