//! A scratch folder to run commands in, and a few small programs.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const BLOCKGEN: &str = env!("CARGO_BIN_EXE_blockgen");

/// A program that adds before it has anything to add.
pub const FAULTY: &str = "\
%! weight(+Parts:list(integer), -Sum:integer).
weight([], 0).
weight([Part|Parts], Sum) :-
    Sum is Part + Rest,
    weight(Parts, Rest).
";

/// What `rewrite` makes of [`FAULTY`].
pub const MENDED: &str = "\
%! weight(+Parts:list(integer), -Sum:integer).
weight([], 0).
weight([Part|Parts], Sum) :-
    weight(Parts, Rest),
    Sum is Part + Rest.
";

/// A program that no order can mend.
pub const HOPELESS: &str = "%! next(-N:integer).\nnext(N) :- N is Last + 1, Last > 0.\n";

/// A predicate whose block only [`EARLY_CALLER`] needs.
pub const BLOCKED: &str = "\
:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! triple(+N:integer, -Result:integer).
:- block triple(-,?).
triple(N, Result) :- Result is 3 * N.
";

pub const EARLY_CALLER: &str = "late(Setter, Result) :- triple(N, Result), call(Setter, N).\n";

pub const PERL: &str = "#!/usr/bin/perl\nuse strict;\nmy $count = 1;\nprint \"$count\\n\";\n";

/// One of the programs above with another name for its predicate, so that a project can hold several.
pub fn renamed(program: &str, name: &str) -> String {
    program.replace("weight", name)
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    /// The same, as a git work tree.
    pub fn repository(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch::with(files);
        scratch.git("init --quiet");
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// A command that starts in this folder, and knows nothing of the user's own git or its settings.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("GIT_")) {
            if !name.to_string_lossy().starts_with("GIT_SSL") {
                command.env_remove(name);
            }
        }
        command.current_dir(self.0.path()).env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1");
        command.envs(["GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"].map(|name| (name, "test")));
        command.envs(["GIT_AUTHOR_EMAIL", "GIT_COMMITTER_EMAIL"].map(|name| (name, "test@example.invalid")));
        command
    }

    /// Runs blockgen with the words of `line` as its arguments.
    pub fn blockgen(&self, line: &str) -> Outcome {
        self.pipe(line, "")
    }

    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        run(self.command(BLOCKGEN).args(line.split_whitespace()), input)
    }

    #[track_caller]
    pub fn git(&self, line: &str) -> Outcome {
        run(self.command("git").args(line.split_whitespace()), "").exits(0)
    }
}

#[track_caller]
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input.as_ref()).and_then(|()| stdin.rewind()).unwrap();
    let output = command.stdin(stdin).output().unwrap_or_else(|error| {
        panic!("cannot run {:?}: {error}; scripts/test.sh installs what the tests need", command.get_program())
    });
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    Outcome { status: output.status.code(), stdout: output.stdout, stderr }
}

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Outcome {
        assert_eq!(self.status, Some(status), "\n{}{}", self.text(), self.stderr);
        self
    }

    /// On standard error.
    #[track_caller]
    pub fn says(self, part: &str) -> Outcome {
        assert!(self.stderr.contains(part), "standard error lacks {part:?}:\n{}", self.stderr);
        self
    }

    /// On standard output.
    #[track_caller]
    pub fn prints(self, part: &str) -> Outcome {
        assert!(self.text().contains(part), "standard output lacks {part:?}:\n{}", self.text());
        self
    }
}
