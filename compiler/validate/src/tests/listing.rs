//! The listing of trusted code is that of the support that the compiler writes.

use std::collections::BTreeSet;
use std::path::Path;

use impc_base::{Integers, Options};
use impc_testkit::typed;

use super::{build, link};
use crate::class::Body;
use crate::program::Role;
use crate::support::{Disassembler, is_constant};

/// Needs every support method, in one integer mode or the other.
const USES_EVERYTHING: &str = r#"
    int i; long l; bool b; string[] names = ["a"]; string more[2]; void -> void f;
    try { throw read(); } catch (int e) { print(e, l, b, names, names[e], 100000000000L); }
    assert b; f();
"#;

#[test]
fn the_listing_is_the_support_that_the_compiler_writes() {
    let mut entries = BTreeSet::new();
    for (integers, extra) in [
        (Integers::Wrapping, "i++;"),
        (Integers::Big, "i = -i + i * i / i % i & i | i ^ i << i >> i; b = i < i;"),
        (Integers::Natural, "i--;"),
    ] {
        let (text, options) = (
            format!("{USES_EVERYTHING}{extra} halt;"),
            Options::default().with(|it| (it.integers, it.warns_of_overflow) = (integers, true)),
        );
        let built = build(&text, &options);
        let program = typed(&text, &options);
        let linked = link(&program, &built.class_bytes(), &built.certificate).unwrap();
        let (mut disassembler, mut body) = (Disassembler::default(), Body::default());
        for field in linked.fields.all.iter().filter(|it| it.role == Role::Support) {
            entries.insert(disassembler.field(field).to_vec());
        }
        for method in
            linked.methods.all.iter().filter(|it| it.role == Role::Support && !is_constant(it))
        {
            body.read(&method.member, &linked.classes[0].pool).unwrap();
            entries.insert(disassembler.method(&linked, method, &body).unwrap().to_vec());
        }
    }
    let listing = Vec::from_iter(entries).join(&b"\n\n"[..]);
    let listing = String::from_utf8(listing).unwrap() + "\n";

    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/support/listing.txt");
    if std::env::var_os("IMPC_BLESS").is_some() {
        std::fs::write(&path, &listing).unwrap();
    }
    let listed = std::fs::read_to_string(path).unwrap();
    let is_current = listing.trim_end().split("\n\n").all(|entry| listed.contains(entry));
    assert!(
        is_current,
        "the support has changed: run this test with IMPC_BLESS=1, and review the difference"
    );
}
