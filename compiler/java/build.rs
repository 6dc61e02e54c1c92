//! Writes the characters that Java 17 allows in a name, which are those of Unicode 13.

use std::path::Path;
use std::{env, fs};

use regex_syntax::hir::{Class, HirKind};

const STARTS: &str = r"\p{L}\p{Nl}\p{Sc}\p{Pc}";
const CONTINUES: &str = r"\p{Nd}\p{Mn}\p{Mc}";

fn table(name: &str, categories: &str) -> String {
    let pattern = format!(r"[{categories}&&\p{{Age=13.0}}]");
    let parsed = regex_syntax::parse(&pattern).expect("the pattern is valid");
    let HirKind::Class(Class::Unicode(class)) = parsed.kind() else { panic!("it is a class") };
    let ranges = Vec::from_iter(class.iter().map(|it| (it.start(), it.end())));
    format!("const {name}: &[(char, char)] = &{ranges:?};\n")
}

fn main() {
    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    let tables = table("STARTS", STARTS) + &table("CONTINUES", CONTINUES);
    fs::write(Path::new(&folder).join("letters.rs"), tables).expect("the folder is writable");
    println!("cargo::rerun-if-changed=build.rs");
}
