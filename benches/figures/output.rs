//! How fast the programs are that blockgen writes.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::process::{ROOT, blockgen, save, swipl};
use crate::table::{Table, at_most, count};

/// The cheapest recursion there is, on which a delay weighs most.
const APPENDING: &str = "\
%! twice(+Xs:list, -Ys:list) is det.
twice(Xs, Ys) :- join(Xs, Xs, Ys).

%! join(+Xs:list, +Ys:list, -Zs:list) is det.
join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
";

/// Each program of `corpus/search` as written, rewritten, and with its control written by hand.
pub fn coroutine() -> Table {
    let mut table = Table::new(&["Program", "As written", "Block form", "`when` form", "By hand", "Block form / best"]);
    let folder = Path::new(ROOT).join("corpus/search");
    let paths = fs::read_dir(&folder).expect("the corpus is there").map(|entry| entry.expect("it is listed").path());
    for path in paths.filter(|path| path.is_file()).sorted() {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let text = fs::read_to_string(&path).expect("a program can be read");
        let stated = text.lines().find_map(|line| line.strip_prefix("%= inferences("));
        let (goal, _) = stated.and_then(|rest| rest.rsplit_once(',')).expect("each program states a goal");
        let (written, answers) = inferences(&save(&name, &text), goal);
        let checked = |file: &str| {
            let (used, found) = inferences(file, goal);
            assert_eq!(found, answers, "{file} has other answers than {name}");
            used
        };
        let [block, when] = ["swi", "when"].map(|dialect| checked(&rewritten(&name, &text, "--coroutine", dialect)));
        let by_hand = folder.join(format!("by_hand/{name}.pl"));
        let by_hand = by_hand.exists().then(|| checked(&by_hand.to_string_lossy()));
        let ratio =
            at_most(block as f64 / by_hand.unwrap_or(written) as f64, if by_hand.is_some() { 1.3 } else { 1.1 });
        table.row([name.into(), count(written), count(block), count(when), by_hand.map_or("".into(), count), ratio]);
    }
    table
}

fn rewritten(name: &str, text: &str, flag: &str, dialect: &str) -> String {
    let file = save(&format!("{name} {dialect}"), text);
    blockgen(&["rewrite", flag, "--dialect", dialect, &file]).succeeded();
    file
}

/// With a hash of the answers.
fn inferences(file: &str, goal: &str) -> (u64, String) {
    let printed = swipl("inferences", &[file, goal]).stdout;
    let (used, answers) = printed.split_once(' ').expect("two words are printed");
    (used.parse().expect("the first is a count"), answers.into())
}

/// What it costs a predicate to have a delay, on calls that never have to wait.
pub fn delays() -> Table {
    const ROUNDS: usize = 5;
    let mut table =
        Table::new(&["Timed", "Items", "No delay, per item", "Failing clause", "`when` form", "Block form"]);
    let plain = save("appending", APPENDING);
    // The least that any first clause can cost.
    let failing = save("appending failing", &APPENDING.replace("join([], ", "join(_, _, _) :- fail.\njoin([], "));
    let [when, block] = ["when", "swi"].map(|dialect| rewritten("appending", APPENDING, "--keep-blocks", dialect));
    let ways = [("one call", "first_seconds"), ("in a loop", "seconds")];
    for ((label, predicate), items) in ways.into_iter().cartesian_product([2_000, 20_000, 200_000]) {
        let seconds = |file: &str| -> f64 {
            swipl(predicate, &[file, "twice", &items.to_string()]).stdout.trim().parse().expect("a time is printed")
        };
        let rounds = (0..ROUNDS).map(|_| [&plain, &failing, &when].map(|file| seconds(file)));
        let least = |a: [f64; 3], b: [f64; 3]| std::array::from_fn(|at| a[at].min(b[at]));
        let [undelayed, floor, delayed] = rounds.reduce(least).expect("there is a round");
        table.row([
            label.into(),
            count(items),
            format!("{:.0} ns", undelayed * 1e9 / items as f64),
            format!("{:.2}", floor / undelayed),
            at_most(delayed / undelayed, 2.0),
            if items <= 20_000 { format!("{:.0}", seconds(&block) / undelayed) } else { "not run".into() },
        ]);
    }
    table
}
