//! The command line, through the real binaries.

mod ace;
mod compare;
mod grammars;
mod parse;
mod profiles;
mod resume;
mod suites;
#[path = "../support/mod.rs"]
mod support;
mod workbench;
