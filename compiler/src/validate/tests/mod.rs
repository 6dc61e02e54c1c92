//! The validator against the real compiler, and against its output with something wrong in it.

mod listing;

use crate::certificate::Certificate;
use crate::{Options, Source};

/// The output of a build that was not validated.
#[derive(Clone)]
struct Built {
    classes: Vec<Vec<u8>>,
    certificate: Certificate,
}

const FILE: &str = "test.imp";

fn build(text: &str, options: &Options) -> Built {
    let options = Options { skip_validation: true, ..options.clone() };
    let build =
        crate::compile(&Source::new(FILE, text), &options).unwrap_or_else(|it| panic!("{it}"));
    let classes = build.class_files().iter().map(|file| file.bytes.clone()).collect();
    Built { classes, certificate: build.linked.certificate }
}

impl Built {
    fn class_bytes(&self) -> Vec<&[u8]> {
        self.classes.iter().map(Vec::as_slice).collect()
    }
}
