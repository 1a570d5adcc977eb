//! Which files may be in one running program, by the directives that load them.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::call_graph::closure;
use crate::syntax::{FileId, LoadTarget, Project};

pub struct LoadGraph(Vec<Node>);

#[derive(Default)]
struct Node {
    loads: Vec<FileId>,
    loaders: Vec<FileId>,
    company: OnceLock<FxHashSet<FileId>>,
}

impl LoadGraph {
    pub fn new(project: &Project) -> LoadGraph {
        let mut nodes: Vec<Node> = project.iter().map(|_| Node::default()).collect();
        for (id, file) in project.iter() {
            for load in &file.loads {
                if let LoadTarget::File(target) = load.target {
                    nodes[id.0 as usize].loads.push(target);
                    nodes[target.0 as usize].loaders.push(id);
                }
            }
        }
        LoadGraph(nodes)
    }

    /// The file, and those that load it however indirectly.
    pub fn loaders(&self, file: FileId) -> FxHashSet<FileId> {
        closure([file], |file| self.0[file.0 as usize].loaders.iter().copied())
    }

    /// Those, and all that any of them load.
    pub fn company(&self, file: FileId) -> &FxHashSet<FileId> {
        let node = |file: FileId| &self.0[file.0 as usize];
        node(file).company.get_or_init(|| closure(self.loaders(file), |file| node(file).loads.iter().copied()))
    }
}
