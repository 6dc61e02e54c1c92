//! The validator against the real compiler, and against its output with something wrong in it.

mod classes;
mod damage;
mod edits;
mod limits;
mod listing;
mod mutants;
mod objects;
mod unbounded;

use std::sync::Arc;

use impc_base::workers::Workers;
use impc_base::{Level, Options, OutputFile, Source};
use impc_core::Program;
use impc_testkit::generator::{Sample, for_all};

use super::{Checked, Checks, validate};
use crate::certificate::{Certificate, FunctionHints};
use crate::program::{Linked, Naming};

/// The output of a build that was not validated.
#[derive(Clone)]
struct Built {
    names: Vec<String>,
    classes: Vec<Vec<u8>>,
    certificate: Certificate,
}

const FILE: &str = "test.imp";

fn build(text: &str, options: &Options) -> Built {
    let options = options.with(|it| it.skip_validation = true);
    let build =
        impc::compile(&Source::new(FILE, text), &options).unwrap_or_else(|it| panic!("{it}"));
    let (names, classes) =
        build.class_files().iter().map(|it| (it.name.clone(), it.bytes.clone())).unzip();
    let certificate = Certificate::from_ron(&build.certificate_file().bytes).unwrap();
    Built { names, classes, certificate }
}

impl Built {
    fn class_bytes(&self) -> Vec<&[u8]> {
        self.classes.iter().map(Vec::as_slice).collect()
    }

    /// Each is named as the class that it was built as.
    fn files(&self) -> Vec<OutputFile> {
        let files = self.names.iter().zip(&self.classes);
        files.map(|(name, bytes)| OutputFile::new(name, bytes.clone())).collect()
    }

    fn validate(&self, program: &Program) -> Checked<Checks> {
        validate(program, FILE, &self.class_bytes(), &self.certificate, Workers::for_source(0))
    }
}

/// Reads the classes of a build, and finds the role of each member.
fn link<'b>(
    program: &'b Program,
    classes: &[&'b [u8]],
    certificate: &Certificate,
) -> Checked<Linked<'b>> {
    let pieces = certificate.functions.iter().map(FunctionHints::pieces);
    let main = certificate.options.class.as_deref().unwrap_or_default();
    let naming = Arc::new(Naming::new(program.classes, certificate.unbounded, main)?);
    Linked::new(&program.outline(), &naming, classes, pieces, Workers::for_source(0))
}

/// Each level, whole and in pieces.
fn every_way(options: &Options, split_above: u32) -> [Options; 4] {
    [
        (Level::O1, None),
        (Level::O0, None),
        (Level::O1, Some(split_above)),
        (Level::O0, Some(split_above)),
    ]
    .map(|(level, split_above)| {
        options.with(|it| (it.level, it.split_above) = (level, split_above))
    })
}

/// The differential tests validate what they compile too. This is the quick way to try very many.
#[test]
fn random_programs_raise_no_false_alarm() {
    let accepts = |sample: &Sample| {
        // As `impc run` compiles them. The differential tests have them as `impc build` does.
        let is_textbook = sample.source.text().contains(":=");
        let options = sample.options.with(|it| it.warns_of_overflow = is_textbook);
        every_way(&options, sample.split_above).iter().try_for_each(|options| {
            impc::compile(&sample.source, options)
                .map(drop)
                .map_err(|error| format!("{error}, with {options:?}"))
        })
    };
    for_all(100, || accepts);
}

/// What random programs seldom or never have.
#[test]
fn rare_shapes_raise_no_false_alarm() {
    let kinds =
        [("int", "1"), ("long", "2"), ("bool", "q > 0"), ("string", "\"s\""), ("int[]", "[1]")];
    let wide = |count: usize| {
        let each = || (0..count).map(|nth| (nth, kinds[nth % kinds.len()]));
        let parameters =
            Vec::from_iter(each().map(|(nth, kind)| format!("{} p{nth}", kind.0))).join(",");
        let arguments = Vec::from_iter(each().map(|(_, kind)| kind.1)).join(",");
        format!(
            "bool f({parameters}) {{ println(p3, p4); return p2; }} int q; var g = f; g({arguments});"
        )
    };
    for text in [
        // Its parameter has a cell, though every piece turns out to be dead.
        "long f(bool a) { if (true) return 1; return a ? 4 : 0; }".into(),
        "int f() { while (\"a\" == \"a\") { } } void run() { } int main() { return 1; }".into(),
        format!(
            "int x; do {{ if (x > 3 && x < 9) {{ {} }} }} while (x-- > 0);",
            "x = x * x;".repeat(9000)
        ),
        format!("println(\"{}\");", "a\\0é😀".repeat(20_000)),
        // The most slots that a method can take, and one more.
        wide(212),
        wide(213),
    ] {
        for options in every_way(&Options::default(), if text.len() < 10_000 { 2 } else { 200 }) {
            impc::compile(&Source::new(FILE, &text), &options).unwrap();
        }
    }
}
