//! The differential test: blockgen against SWI-Prolog, on random programs. `docs/verify.md` has its commands.
//!
//! A program is generated in an order that works (`generate`), which is the reference. blockgen gets it
//! with its bodies shuffled (`shuffle`), and its result must agree with the reference (`compare`).

mod case;
mod compare;
mod folder;
mod generate;
mod libraries;
mod model;
mod rewrite;
mod shrink;
mod shuffle;
mod text;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use case::Case;
use compare::{Bench, Judged};
use generate::Theme;
use itertools::Itertools;
use rayon::prelude::*;
use rewrite::Blockgen;

const USUAL_COUNT: u64 = 50;

/// Programs that share each blockgen and Prolog process.
const BATCH: usize = 50;

/// How many programs are kept for each kind of refusal.
const EXAMPLES: usize = 3;

#[test]
fn shuffled_programs_keep_their_answers() {
    test(Blockgen::from_environment(), "differential");
}

/// Trials only add safety: each harm that they catch must have a static rule too.
#[test]
fn the_static_rules_suffice() {
    let mut blockgen = Blockgen::from_environment();
    blockgen.flags += " --without-trials";
    test(blockgen, "differential-without-trials");
}

fn test(blockgen: Blockgen, folder: &str) {
    let bench = Bench { blockgen, patience: setting("BLOCKGEN_PATIENCE", 100_000_000) };
    let (count, first) = (setting("BLOCKGEN_PROGRAMS", USUAL_COUNT), setting("BLOCKGEN_SEED", 0));
    let theme = env::var("BLOCKGEN_THEME").ok().map(|name| {
        Theme::ALL.into_iter().find(|theme| theme.name() == name).expect("BLOCKGEN_THEME must name a theme")
    });
    let has_theme = |seed: &u64| theme.is_none_or(|theme| Case::new(*seed).themes.contains(&theme));
    let seeds = (first..).filter(has_theme).take(count as usize).collect_vec();
    let judge = |seeds: &[u64]| bench.compare(cases(seeds)).iter().map(Entry::new).collect_vec();
    let entries: Vec<Entry> = seeds.par_chunks(BATCH.min(seeds.len().div_ceil(2))).flat_map_iter(judge).collect();

    let mut tally = BTreeMap::<&str, usize>::new();
    for (figure, amount) in entries.iter().flat_map(|entry| &entry.figures) {
        *tally.entry(figure).or_default() += amount;
    }
    println!("{count} programs from seed {first} {}", bench.blockgen.flags);
    entries[0].figures.iter().for_each(|(figure, _)| println!("{:>8}  {figure}", tally[figure]));

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    fs::remove_dir_all(&folder).ok();
    for (code, refused) in grouped(&entries, |entry| entry.refusal.as_deref()) {
        println!("{:>8}  refused with {code}", refused.len());
        for entry in refused.iter().take(EXAMPLES) {
            keep(&Case::new(entry.seed), &folder.join("refused").join(code));
        }
    }
    let faults = grouped(&entries, |entry| Some(&entry.fault.as_ref()?.0));
    for (kind, failed) in &faults {
        println!("{:>8}  failed with {kind}, the smallest with seed {}", failed.len(), failed[0].seed);
    }
    faults.par_iter().for_each(|(kind, failed)| keep_faults(&bench, kind, failed, &folder.join(kind)));
    let mut listed = faults.iter().map(|(kind, failed)| format!("{} {kind}", failed.len()));
    assert!(faults.is_empty(), "faults: {}; the programs are in {}", listed.join(", "), folder.display());

    // A run that gives blockgen nothing to do shows nothing.
    if count >= USUAL_COUNT && theme.is_none() {
        for figure in ["were edited", "got blocks", "were cured", "were called served", "had every mode proved to end"]
        {
            assert!(tally[figure] * 10 >= entries.len(), "only {} programs {figure}", tally[figure]);
        }
        assert!(tally["crashed SWI-Prolog"] * 50 <= entries.len());
        assert!(tally["of those have an answer"] * 3 >= tally["queries were compared"]);
    }
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn cases(seeds: &[u64]) -> Vec<Case> {
    seeds.iter().copied().map(Case::new).collect()
}

/// What is remembered of one program.
struct Entry {
    seed: u64,
    size: usize,
    figures: [(&'static str, usize); 13],
    refusal: Option<String>,
    /// Its kind, and its report.
    fault: Option<(String, String)>,
}

impl Entry {
    fn new(judged: &Judged) -> Entry {
        let Judged { case, rewrite, .. } = judged;
        let (result, is_refused) = (rewrite.result(), rewrite.is_refused);
        let declared = case.program.modes().filter(|(_, mode)| mode.is_declared);
        let signatures = declared.map(|(predicate, mode)| case.program.signature(predicate, mode)).collect_vec();
        let figures = [
            ("worked as written", judged.worked_as_written().into()),
            ("were edited", rewrite.edited.is_some().into()),
            ("got blocks", (result.delay_count() > rewrite.written.delay_count()).into()),
            ("lost blocks", (result.delay_count() < rewrite.written.delay_count()).into()),
            ("were cured", (!judged.worked_as_written() && judged.works_now()).into()),
            ("were refused", is_refused.into()),
            ("were refused though they worked", (is_refused && judged.worked_as_written()).into()),
            ("were called served", signatures.iter().all(|signature| result.serves(signature)).into()),
            ("had every mode proved to end", signatures.iter().all(|signature| result.proves(signature)).into()),
            ("crashed SWI-Prolog", judged.crashed_the_engine().into()),
            ("witnesses were run", judged.total("witnesses")),
            ("queries were compared", judged.total("queries")),
            ("of those have an answer", judged.total("answered")),
        ];
        let refusal = result.first_error().filter(|_| is_refused).map(String::from);
        let fault = judged.fault().map(|fault| (fault.kind, report(judged)));
        Entry { seed: case.seed, size: case.size(), figures, refusal, fault }
    }
}

/// The smallest programs first.
fn grouped(entries: &[Entry], key: fn(&Entry) -> Option<&str>) -> BTreeMap<&str, Vec<&Entry>> {
    let keyed = entries.iter().filter_map(|entry| Some((key(entry)?, entry))).sorted_by_key(|(_, entry)| entry.size);
    keyed.into_group_map().into_iter().collect()
}

fn keep_faults(bench: &Bench, kind: &str, failed: &[&Entry], folder: &Path) {
    for Entry { seed, fault, .. } in failed {
        fs::write(keep(&Case::new(*seed), folder).join("fault.txt"), &fault.as_ref().unwrap().1).unwrap();
    }
    let smallest = failed.iter().take(setting("BLOCKGEN_SHRINK", 3) as usize);
    for shrunk in smallest.filter_map(|entry| shrink::shrink(bench, &Case::new(entry.seed), kind)) {
        fs::write(keep(&shrunk.case, &folder.join("shrunk")).join("fault.txt"), report(&shrunk)).unwrap();
    }
}

/// Writes the project that blockgen got, and returns its folder.
fn keep(case: &Case, parent: &Path) -> PathBuf {
    let name = [case.seed.to_string()].into_iter().chain(case.themes.iter().map(|theme| theme.name())).join("-");
    let folder = parent.join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("blockgen.toml"), case.settings.join("\n") + "\n").unwrap();
    case.program.source().iter().for_each(|file| fs::write(folder.join(file.name), &file.text).unwrap());
    folder
}

fn report(judged: &Judged) -> String {
    let rewritten = judged.rewrite.edited.iter().flat_map(|version| &version.files).map(|file| &file.text).join("\n");
    let (detail, reference) = (judged.fault().map(|fault| fault.detail), judged.case.program.reference());
    format!("{}\n\n--- rewritten\n{rewritten}\n--- reference\n{reference}", detail.unwrap_or_default())
}
