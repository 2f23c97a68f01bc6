//! Finds the public suites and the corpus, which are not part of the repository.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The name and contents of each file in a folder of `STACKJSON_SUITES` whose name ends so.
pub fn suite(folder: &str, ending: &str) -> Vec<(String, Vec<u8>)> {
    files(&root("STACKJSON_SUITES").join(folder), ending)
}

/// The name and contents of each file in `STACKJSON_CORPUS` whose name ends so.
pub fn corpus(ending: &str) -> Vec<(String, Vec<u8>)> {
    files(&root("STACKJSON_CORPUS"), ending)
}

fn root(variable: &str) -> PathBuf {
    env::var_os(variable).unwrap_or_else(|| panic!("set {variable} to run this test")).into()
}

fn files(folder: &Path, ending: &str) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name.ends_with(ending));
    names.sort();
    assert!(!names.is_empty(), "{folder:?} has no file that ends in {ending}");
    names.into_iter().map(|name| (name.clone(), fs::read(folder.join(name)).unwrap())).collect()
}
