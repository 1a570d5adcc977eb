//! Each way to install gives a program that does the main job, with its sources gone.

use super::{build, published_copy};
use crate::support::*;

/// Runs `cargo install` with `arguments` in `sources`.
#[track_caller]
fn check_installs(sources: Scratch, arguments: &[&str]) {
    let home = Scratch::with(&[("a.pl", FAULTY)]);
    build(sources.command(env!("CARGO")).arg("install").args(arguments).arg("--root").arg(home.path("")));
    drop(sources);

    let blockgen = |line: &str| run(home.command(home.path("bin/blockgen")).args(line.split(' ')), "").exits(0);
    blockgen("rewrite a.pl");
    assert_eq!(home.read("a.pl"), MENDED);
    blockgen("explain no-producer").prints("## no-producer");
}

#[test]
#[ignore = "builds the crate: run scripts/test.sh"]
fn from_a_path() {
    check_installs(published_copy(), &["--path", "."]);
}

#[test]
#[ignore = "builds the crate: run scripts/test.sh"]
fn from_git() {
    let sources = published_copy();
    let url = format!("file://{}", sources.path("").display());
    check_installs(sources, &["--git", &url, "blockgen"]);
}

#[test]
#[ignore = "builds the crate: run scripts/test.sh"]
fn from_the_package() {
    let (sources, unpacked) = (published_copy(), Scratch::with(&[]));
    run(sources.command(env!("CARGO")).args(["package", "--no-verify", "--target-dir", "target"]), "").exits(0);
    let package = sources.path(concat!("target/package/blockgen-", env!("CARGO_PKG_VERSION"), ".crate"));
    // With the archive's fixed dates, cargo would take an earlier build for this one.
    run(unpacked.command("tar").args(["--strip-components=1", "-xzmf"]).arg(package), "").exits(0);
    assert!(!unpacked.path("tests").exists() && !unpacked.path("corpus").exists());
    check_installs(unpacked, &["--path", "."]);
}
