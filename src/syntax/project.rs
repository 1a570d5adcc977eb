//! The files of one run: those given, and those that they load.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Role, SourceFile};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// Where bytes come from. The disk is `cli`'s business.
pub trait Files: Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    /// One path for each file however it is reached, or `None` if there is no such file.
    fn identity(&self, path: &Path) -> Option<PathBuf>;
}

#[derive(Clone, Debug, Default)]
pub struct Project {
    pub files: Vec<Arc<SourceFile>>,
}

impl Project {
    /// Reads `roots`, in parallel, and as context the files that they load. A file that cannot be
    /// read or decoded is there too, empty and with an error.
    pub fn load(_roots: &[(PathBuf, Role)], _files: &dyn Files) -> Project {
        todo!()
    }

    /// A project of named files held in memory, as `(path, text)`.
    pub fn from_texts(_texts: &[(&str, &str)]) -> Project {
        todo!()
    }

    pub fn file(&self, id: FileId) -> &Arc<SourceFile> {
        &self.files[id.0 as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Arc<SourceFile>)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// The project with some files read again from new text. No file changes its id.
    pub fn with_texts(&self, _texts: Vec<(FileId, String)>) -> Project {
        todo!()
    }
}

/// Whether these bytes are a Perl program, which shares the `.pl` ending.
pub fn is_perl(_bytes: &[u8]) -> bool {
    todo!()
}
