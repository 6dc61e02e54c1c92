//! Embeds the sources that `_CoqProject` lists, so that there is no second list to keep.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    const PROJECT: &str = "coq/_CoqProject";
    println!("cargo::rerun-if-changed={PROJECT}");
    let entry = |path: &str| {
        let text = format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/coq/{path}"))"#);
        format!("File {{ path: {path:?}, text: {text} }},\n")
    };
    let project = fs::read_to_string(PROJECT)?;
    let entries: String = project.lines().filter(|it| it.ends_with(".v")).map(entry).collect();
    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&folder).join("sources.rs"), format!("&[\n{entries}]\n"))
}
