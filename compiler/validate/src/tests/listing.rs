//! The listing of trusted code is that of the support that the compiler writes.

use std::collections::BTreeSet;
use std::path::Path;

use impc_base::{Integers, Options, Syntax};
use impc_testkit::typed;

use super::{build, link};
use crate::class::Body;
use crate::program::Role;
use crate::support::{Disassembler, is_constant};

/// Together they need all the support of IMP, in one integer mode or another.
const USE_EVERYTHING: [&str; 2] = [
    r#"int i; long l; bool b; string[] names = ["a"]; string more[2]; void -> void f;
    try { throw read(); } catch (int e) { print(e, l, b, names, names[e], 100000000000L); }
    i = i + i - i * i / i % i & i | i ^ i << i >> i;
    assert i < i; f(); halt;"#,
    "havoc x; assume x > 0; (x := NEGATED [] abort)",
];

/// These need the rest.
const IN_OTHER_LANGUAGES: [(Syntax, &str); 2] = [
    (
        Syntax::Java,
        r#"class A { public static void main(String[] a) throws Exception {
            System.out.write(System.in.read()); System.exit(Integer.parseInt(a[0] + a[1])); } }"#,
    ),
    (Syntax::Lambda, "timesfloat 1.5 2.5;"),
];

#[test]
fn the_listing_is_the_support_that_the_compiler_writes() {
    let modes = [(Integers::Wrapping, "-x"), (Integers::Big, "-x"), (Integers::Natural, "0 - x")];
    let in_imp = modes.into_iter().flat_map(|(integers, negated)| {
        let options =
            Options::default().with(|it| (it.integers, it.warns_of_overflow) = (integers, true));
        USE_EVERYTHING.map(|text| (text.replace("NEGATED", negated), options.clone()))
    });
    let in_others = IN_OTHER_LANGUAGES.map(|(syntax, text)| {
        (text.into(), Options::default().with(|it| it.syntax = Some(syntax)))
    });
    let mut entries = BTreeSet::new();
    for (text, options) in in_imp.chain(in_others) {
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
    let is_current = listing == std::fs::read_to_string(path).unwrap();
    assert!(
        is_current,
        "the support has changed: run this test with IMPC_BLESS=1, and review the difference"
    );
}
