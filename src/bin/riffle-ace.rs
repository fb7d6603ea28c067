//! Riffle behind ACE's standard-output protocol.

fn main() -> std::process::ExitCode {
    riffle_cli::riffle_ace(riffle_hpsg::BUNDLE)
}
