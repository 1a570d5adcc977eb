//! Tests of the `blockgen` program as a user runs it. They are one binary, so that linking stays cheap.

mod assumptions;
mod builtins;
mod cli;
mod config;
mod corpus;
mod differential;
mod docs;
mod engines;
mod explain;
mod files;
mod formats;
mod infer;
mod lsp;
mod paper;
mod projects;
mod prolog;
mod release;
mod searches;
mod stages;
mod support;
mod tooling;
mod verify;
mod witnesses;
