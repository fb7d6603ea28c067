//! Riffle: a workbench for HPSG grammars with continuous and discontinuous constituents.

/// The bundled grammars, for this package's binaries and tests.
#[doc(hidden)]
pub const BUNDLE: riffle_cli::Bundle =
    riffle_cli::Bundle(include!(concat!(env!("OUT_DIR"), "/bundle.rs")));
