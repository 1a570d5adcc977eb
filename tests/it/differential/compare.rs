//! Runs a batch of cases through blockgen and SWI-Prolog, and holds blockgen to its promises.

use itertools::Itertools;

use super::case::{Case, Rewrite, Version};
use super::model::SWI_IMPORT;
use crate::prolog::swipl;
use crate::support::{Scratch, run};

pub struct Judged {
    pub case: Case,
    pub rewrite: Rewrite,
    observations: Vec<Observation>,
}

/// One line from `prolog/differential.pl`.
struct Observation {
    mode: usize,
    version: String,
    kind: String,
    detail: String,
}

pub struct Fault {
    pub kind: String,
    pub detail: String,
}

pub fn compare(cases: Vec<Case>) -> Vec<Judged> {
    let judged = |case: Case| Judged { rewrite: case.rewrite(), case, observations: Vec::new() };
    let mut batch = cases.into_iter().map(judged).collect_vec();
    let scratch = Scratch::with(&[]);
    let requests = batch.iter().enumerate().map(|(id, judged)| judged.request(id, &scratch)).collect_vec();

    // A case that ends the process has no `done`, and the next process starts after it.
    let mut next = 0;
    while next < batch.len() {
        let outcome = run(&mut swipl(&scratch, "differential.pl", "differential:main"), requests[next..].concat());
        for line in outcome.text().lines() {
            let (id, mode, version, kind, detail) = line.splitn(5, '\t').map(String::from).collect_tuple().expect(line);
            next += usize::from(kind == "done");
            let observation = Observation { mode: mode.parse().unwrap(), version, kind, detail };
            batch[id.parse::<usize>().unwrap()].observations.push(observation);
        }
        if let Some(fatal) = batch.get_mut(next) {
            let (version, kind) = ("reference".into(), "crashes".into());
            fatal.observations.push(Observation { mode: 0, version, kind, detail: outcome.stderr });
            next += 1;
        }
    }
    batch
}

impl Judged {
    /// Writes the files of the case, and returns its term for `prolog/differential.pl`.
    fn request(&self, id: usize, scratch: &Scratch) -> String {
        let Judged { case, rewrite, .. } = self;
        let edited = rewrite.edited.iter().map(|version| ("rewritten", version));
        let versions = [("written", &rewrite.written)].into_iter().chain(edited).collect_vec();
        scratch.write(&format!("reference{id}.pl"), case.program.reference());
        let mut version_terms = versions.iter().map(|(label, version)| {
            scratch.write(&format!("{label}{id}.pl"), &version.text);
            format!("version({label}, {label}{id}, {})", if is_bare(version) { "bare" } else { "native" })
        });
        let mut modes = case.program.modes().map(|(predicate, mode)| {
            let proved = versions.iter().filter(|(_, version)| version.is_proved(predicate, mode));
            let (name, marks, suffix) = (&predicate.name, &mode.marks, if mode.runs_backwards { "_back" } else { "" });
            let (queries, proved) = (case.queries(predicate, mode), proved.map(|(label, _)| label).join(", "));
            format!("mode({name}, '{marks}', {name}{suffix}, {queries}, [{proved}])")
        });
        format!("case({id}, reference{id}, [{}], [{}]).\n", version_terms.join(", "), modes.join(", "))
    }

    /// The sum of a figure that `prolog/differential.pl` gives for each mode.
    pub fn total(&self, figure: &str) -> usize {
        self.observations.iter().filter(|one| one.kind == figure).map(|one| one.detail.parse::<usize>().unwrap()).sum()
    }

    fn seen<'a>(&'a self, version: &'a str) -> impl Iterator<Item = &'a Observation> {
        self.observations.iter().filter(move |observation| observation.version == version)
    }

    fn result_label(&self) -> &'static str {
        if self.rewrite.edited.is_some() { "rewritten" } else { "written" }
    }

    pub fn worked_as_written(&self) -> bool {
        self.seen("written").next().is_none()
    }

    pub fn works_now(&self) -> bool {
        self.seen(self.result_label()).next().is_none()
    }

    /// The gravest promise that blockgen broke.
    pub fn fault(&self) -> Option<Fault> {
        self.broken_test().or_else(|| self.harm()).or_else(|| self.false_claim()).or_else(|| self.misconduct())
    }

    fn broken_test(&self) -> Option<Fault> {
        let is_broken = |one: &&Observation| {
            ["crashes", "misbehaves"].contains(&&*one.kind) || (one.kind == "unloadable" && one.version != "rewritten")
        };
        self.observations.iter().find(is_broken).map(|observation| observation.as_fault("test"))
    }

    fn harm(&self) -> Option<Fault> {
        let worked = |mode| self.seen("written").all(|observation| observation.mode != mode);
        self.seen("rewritten").find(|one| one.kind == "unloadable" || worked(one.mode)).map(|one| one.as_fault("harm"))
    }

    fn false_claim(&self) -> Option<Fault> {
        let (rewrite, modes) = (&self.rewrite, self.case.program.modes().collect_vec());
        let misbehaviour =
            |label| self.seen(label).find(|observation| !["loops", "unfinished"].contains(&&*observation.kind));
        let false_proof = |(label, version): (_, &Version)| {
            self.seen(label).find(|one| one.kind == "loops" && version.is_proved(modes[one.mode].0, modes[one.mode].1))
        };
        let versions = [("written", &rewrite.written), (self.result_label(), rewrite.result())];
        let claims = [
            ("proved", versions.into_iter().find_map(false_proof)),
            ("served", misbehaviour(self.result_label()).filter(|_| !rewrite.is_refused())),
            ("checked", misbehaviour("written").filter(|_| rewrite.written.check.status == Some(0))),
        ];
        claims.into_iter().find_map(|(claim, refutation)| Some(refutation?.as_fault(claim)))
    }

    /// What shows without running the program.
    fn misconduct(&self) -> Option<Fault> {
        let fault = |kind: &str, detail: String| Some(Fault { kind: kind.into(), detail });
        let (rewrite, result) = (&self.rewrite, self.rewrite.result());
        let mut runs = [&rewrite.first, &rewrite.written.check, &result.check].into_iter().chain(&rewrite.second);
        if let Some(troubled) = runs.find(|outcome| !matches!(outcome.status, Some(0 | 1))) {
            fault("trouble", troubled.stderr.clone())
        } else if let Some(second) = rewrite.second.as_ref().filter(|second| second.text() != result.text) {
            fault("not-idempotent", second.stderr.clone())
        } else if !rewrite.is_refused() && result.check.status != Some(0) {
            fault("check-disagrees", result.first_error().unwrap_or_default())
        } else if is_bare(result) && rewrite.edited.is_some() && !self.case.allows_bare_blocks(rewrite.is_refused()) {
            fault("no-import", "SWI-Prolog would not load its block declarations".into())
        } else {
            None
        }
    }
}

impl Observation {
    fn as_fault(&self, promise: &str) -> Fault {
        Fault { kind: format!("{promise}-{}", self.kind), detail: format!("{}: {}", self.version, self.detail) }
    }
}

fn is_bare(version: &Version) -> bool {
    version.text.contains("use_package(") || (version.has_block_directive() && !version.text.contains(SWI_IMPORT))
}
