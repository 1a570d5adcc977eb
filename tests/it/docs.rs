//! The examples in the README and the manual do what they say.

use std::fs;
use std::path::Path;

use crate::support::{BLOCKGEN, Scratch, run};

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// Each fenced block's language and text, with the prose before it.
fn fenced(page: &str) -> Vec<(&str, &str, &str)> {
    let pieces: Vec<&str> = page.split("```").collect();
    let blocks = pieces.chunks_exact(2).filter_map(|pair| Some((pair[0], pair[1].split_once('\n')?)));
    blocks.map(|(prose, (language, text))| (prose, language, text)).collect()
}

#[test]
fn each_example_of_a_diagnostic_gives_that_diagnostic() {
    let (manual, mut tried) = (page("docs/diagnostics.md"), 0);
    for section in manual.split("\n## ").skip(1) {
        let code = section.lines().next().unwrap();
        for (_, _, program) in fenced(section) {
            let report = Scratch::with(&[("example.pl", program)]).blockgen("check --format json example.pl").json();
            let codes: Vec<_> = report["diagnostics"].as_array().unwrap().iter().map(|found| &found["code"]).collect();
            assert!(codes.iter().any(|found| *found == code), "the example of {code} gives {codes:?}");
            tried += 1;
        }
    }
    assert!(tried >= 20);
}

#[test]
fn the_example_of_signatures_is_served_and_proved() {
    let folder = Scratch::with(&[("items.pl", fenced(&page("docs/signatures.md"))[0].2)]);
    folder.blockgen("rewrite items.pl").exits(0);
    folder.blockgen("check --strict items.pl").exits(0);
}

#[test]
fn the_readme_shows_the_real_edit() {
    let folder = Scratch::with(&[("quicksort.pl", &page("corpus/rewrite/quicksort.pl"))]);
    let diff = folder.blockgen("rewrite --diff quicksort.pl").exits(0).text();
    let (readme, mut real) = (page("README.md"), diff.lines());
    let (_, _, shown) = fenced(&readme).into_iter().find(|(_, language, _)| *language == "diff").unwrap();
    for line in shown.lines().filter(|line| !line.trim().is_empty()) {
        assert!(real.any(|other| other == line), "the diff lacks {line:?}, or has it elsewhere:\n{diff}");
    }
}

/// A `prolog` block is saved under the last name in back quotes before it. In a `console` block, each
/// line after `$` is run, and the lines up to the next must be what it prints.
#[test]
fn the_tutorial_works_as_written() {
    let (folder, tutorial, mut commands) = (Scratch::with(&[]), page("docs/tutorial.md"), 0);
    let path = format!("{}:{}", Path::new(BLOCKGEN).parent().unwrap().display(), std::env::var("PATH").unwrap());
    for (prose, language, text) in fenced(&tutorial) {
        match language {
            "prolog" => folder.write(prose.rsplit('`').nth(1).unwrap(), text),
            "console" => {
                for step in format!("\n{text}").split("\n$ ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                    let script = format!("{{ {command}; }} 2>&1");
                    let printed = run(folder.command("sh").args(["-c", &script]).env("PATH", &path), "").text();
                    let lines =
                        |text: &str| text.trim_end().lines().map(|line| line.trim_end().to_owned()).collect::<Vec<_>>();
                    assert_eq!(lines(&printed), lines(shown), "{command}");
                    commands += 1;
                }
            }
            _ => {}
        }
    }
    assert!(commands >= 5);
}

#[test]
fn links_between_pages_lead_somewhere() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for path in pages.chain([root.join("README.md"), root.join("corpus/README.md")]) {
        let text = fs::read_to_string(&path).unwrap();
        let prose: String = text.split("```").step_by(2).flat_map(|prose| prose.split('`').step_by(2)).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_local = !link.is_empty() && !link.contains("://");
            assert!(!is_local || path.with_file_name(link).exists(), "{} links to {link}", path.display());
        }
    }
}
