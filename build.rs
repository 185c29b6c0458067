//! The catalogue is built into the binary, so a new or changed data file must trigger a build.

fn main() {
    println!("cargo::rerun-if-changed=sequences");
    println!("cargo::rerun-if-changed=conjectures");
    println!("cargo::rerun-if-changed=templates");
}
