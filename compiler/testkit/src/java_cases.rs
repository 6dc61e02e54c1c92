//! The small programs in `tests/java`, each of which tries one rule of Java.

use std::fs;
use std::path::Path;

/// What javac and impc say of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Both accept it.
    Accepted,
    /// Both reject it.
    Rejected,
    /// javac accepts it, and impc says what it does not support.
    Unsupported,
}

impl Verdict {
    /// Each of them.
    pub const ALL: [Verdict; 3] = [Verdict::Accepted, Verdict::Rejected, Verdict::Unsupported];
}

/// One program.
pub struct Case {
    /// As its list has it.
    pub line: String,
    /// The whole file. A line that starts with `{` is the body of a method, beside `prelude.java`.
    pub text: String,
}

/// The cases that have this verdict.
pub fn cases(verdict: Verdict) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/java");
    let read = |name: &str| fs::read_to_string(folder.join(name)).expect("the file is there");
    let (prelude, list) = (read("prelude.java"), read(&format!("{verdict:?}.txt").to_lowercase()));
    let heading = "static void test(int i, long l, boolean b, String s, Object o, A a, int[] v)";
    let case = |line: &str| {
        let in_method = || format!("class Main {{ {heading}\n{line}\n}}\n{prelude}");
        Case {
            line: line.into(),
            text: if line.starts_with('{') { in_method() } else { line.into() },
        }
    };
    list.lines().filter(|it| !it.is_empty() && !it.starts_with("//")).map(case).collect()
}
