//! The two hooks, installed and run by the real pre-commit.

use super::{build, example, published_copy};
use crate::support::*;

#[test]
#[ignore = "needs pre-commit and builds the crate: run scripts/test.sh"]
fn the_hooks_guard_commits() {
    let (blockgen, cache) = (published_copy(), Scratch::with(&[]));
    let config = example("yaml", "id: blockgen")
        .replace("BLOCKGEN_REPOSITORY", blockgen.path("").to_str().unwrap())
        .replace("BLOCKGEN_REVISION", blockgen.git("rev-parse HEAD").text().trim());
    let vendored = renamed(FAULTY, "vendored");
    let project = Scratch::repository(&[
        (".pre-commit-config.yaml", &config),
        ("blockgen.toml", "exclude = ['vendor']"),
        ("vendor/theirs.pl", &vendored),
        ("tool.pl", PERL),
        ("triple.pl", BLOCKED),
        ("late.pl", EARLY_CALLER),
        ("weight.pro", FAULTY),
    ]);
    let command = |program: &str, line: &str| {
        let mut command = project.command(program);
        command.args(line.split(' ')).env("PRE_COMMIT_HOME", cache.path(""));
        command
    };
    let commit = || {
        project.git("add --all");
        run(&mut command("git", "commit --message=work"), "")
    };
    build(&mut command("pre-commit", "install --install-hooks"));

    // The first hook mends the file and stops the commit, so that the edit gets a look.
    commit().exits(1).says("files were modified by this hook").says("+++ b/weight.pro");
    assert_eq!([project.read("weight.pro"), project.read("vendor/theirs.pl")], [MENDED, &vendored]);
    commit().exits(0);

    // Only the callee is in this commit, and its block stays for the caller that is not.
    let touched = format!("{BLOCKED}% A remark.\n");
    project.write("triple.pl", &touched);
    commit().exits(0);
    assert_eq!(project.read("triple.pl"), touched);

    project.write("weight.pro", FAULTY);
    run(&mut command("pre-commit", "run blockgen-check --all-files"), "").exits(1).prints("weight.pro:4:");
    assert_eq!(project.read("weight.pro"), FAULTY);
}
