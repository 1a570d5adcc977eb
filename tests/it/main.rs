//! Tests of the `blockgen` program as a user runs it. They are one binary, so that linking stays cheap.

mod cli;
mod config;
mod files;
mod formats;
mod support;
mod tooling;
