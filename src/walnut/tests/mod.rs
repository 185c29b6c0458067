mod conformance;

use std::path::{Path, PathBuf};

/// A file of the reference data that lies beside the project.
fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name)
}

/// A home that can be written to, with the libraries of another.
fn copy_of_home(original: &Path) -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    let entries = |folder: &Path| std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    for file in entries(original).flat_map(|shelf| entries(&shelf)) {
        let target = copy.path().join(file.strip_prefix(original).unwrap());
        crate::support::files::write(&target, std::fs::read(&file).unwrap()).unwrap();
    }
    copy
}
