//! The page is embedded, so a change to it must build the crate again.

fn main() {
    println!("cargo::rerun-if-changed=page");
}
