//! Makes a program of the Coq library and the driver.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use impc_base::signals::Signals;
use impc_proof::{Coq, Library};

const FILES: [(&str, &str); 4] = [
    ("Extract.v", include_str!("Extract.v")),
    ("wire.ml", include_str!("wire.ml")),
    ("decode.ml", include_str!("decode.ml")),
    ("driver.ml", include_str!("driver.ml")),
];

/// The cache that all tests share, for `XDG_CACHE_HOME`. It is in cargo's target folder.
pub fn cache_home() -> PathBuf {
    let test = env::current_exe().expect("a test has a path");
    test.ancestors().nth(2).expect("tests are in `deps`").join("cache")
}

/// The folder of the compiled library, in [`cache_home`].
pub static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let (signals, home) = (Signals::default(), cache_home());
    let open = |coq| Library::open(&coq, &home, &|_| ()).map(|it| it.folder().into());
    Coq::find(&signals).and_then(open).unwrap_or_else(|why| panic!("{why}"))
});

/// The driver, which is kept beside the library that it was made from.
pub(super) static DRIVER: LazyLock<PathBuf> = LazyLock::new(|| {
    let key = BuildHasherDefault::<DefaultHasher>::new().hash_one(FILES);
    let driver = LIBRARY.join(format!("driver-{key:016x}"));
    if !driver.exists() {
        let scratch = tempfile::tempdir_in(cache_home()).expect("the cache can be written");
        compile_in(scratch.path());
        fs::rename(scratch.path().join("driver"), &driver).expect("the cache can be written");
    }
    driver
});

fn compile_in(folder: &Path) {
    for (name, text) in FILES {
        fs::write(folder.join(name), text).expect("the cache can be written");
    }
    let script = r#"coqc -Q "$0" Impc Extract.v &&
        ocamlopt -w -a -o driver $(ocamlopt -depend -sort *.mli *.ml)"#;
    let mut shell = Command::new("sh");
    let ran = shell.args(["-c", script]).arg(&*LIBRARY).current_dir(folder).output();
    let ran = ran.expect("sh should start");
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}
