//! Damaged classes and certificates are rejected, and no hint makes wrong classes pass.

use std::path::Path;

use impc_base::Options;
use impc_base::workers::Workers;
use impc_testkit::harness::Harness;
use impc_testkit::typed;
use separation::code::{Link, Step};

use super::mutants::editor::Editor;
use super::mutants::{Random, scramble};
use super::{Built, build, every_way};
use crate::certificate::{Certificate, Home, Point};
use crate::validate;

const PROGRAM: &str = r#"int depth;
int gcd(int a, int b) { depth++; while (b != 0) { int t = a % b; a = b; b = t; } return a; }
int x = read(), y = read();
string s = x < y || x == 0 ? "less" : "more";
try { for (int i = 0; i < x; i++) { if (i == y) break; s = s + gcd(i, y); } } catch (int e) { x = e; }
println(s, x);
"#;

fn built() -> Built {
    build(PROGRAM, &Options::default())
}

#[track_caller]
fn rejection(built: &Built) -> String {
    built.validate(&typed(PROGRAM, &Options::default())).unwrap_err().reason
}

/// The build, with the first `old` in its class replaced by as many bytes.
fn replacing(old: &[u8], new: &[u8]) -> Built {
    let mut built = built();
    let at = built.classes[0].windows(old.len()).position(|bytes| bytes == old).unwrap();
    built.classes[0][at..][..old.len()].copy_from_slice(new);
    built
}

#[test]
fn a_class_of_any_other_length_is_rejected() {
    let (program, mut built) = (typed(PROGRAM, &Options::default()), built());
    built.classes[0].push(0);
    assert_eq!(rejection(&built), "1 bytes are left over");
    built.classes[0].pop();
    while built.classes[0].pop().is_some() {
        assert!(built.validate(&program).is_err());
    }
}

/// What may change is the name in `SourceFile`, lines on which nothing can fault, room to spare,
/// first values that are never read, and what only debuggers read.
#[test]
#[ignore = "needs a JVM"]
fn every_changed_byte_is_rejected_or_harmless() {
    let options = Options::default().with(|it| it.local_names = true);
    let (program, mut built) = (typed(PROGRAM, &options), build(PROGRAM, &options));
    let mut jvms = Harness::on_every_jdk();
    let mut behaviour = |built: &Built| {
        let runs = jvms.iter_mut().flat_map(|java| {
            ["9 6", "3 20", "0 0", "4", "x"].map(|input| java.run(&built.files(), &[], input, None))
        });
        Vec::from_iter(runs)
    };
    let (expected, mut accepted) = (behaviour(&built), 0);
    assert_eq!(expected[0].output, "more6123219\n");
    for (at, bit) in (0..built.classes[0].len()).zip((0..8).cycle()) {
        built.classes[0][at] ^= 1 << bit;
        if built.validate(&program).is_ok() {
            assert_eq!(behaviour(&built), expected, "with bit {bit} of byte {at} flipped");
            accepted += 1;
        }
        built.classes[0][at] ^= 1 << bit;
    }
    assert!(accepted > 0, "some flips should have been run");
}

#[test]
fn support_is_known_by_its_code_and_not_by_its_name() {
    let unknown = "it is neither a function of the source nor run-time support";
    assert_eq!(rejection(&replacing(b"division by zero", b"division by hero")), unknown);
    assert_eq!(rejection(&replacing(b"$complain", b"$complaim")), unknown);
    assert_eq!(rejection(&replacing(b"$taken", b"$token")), "the field `$token` is unknown");
}

#[test]
fn what_the_reader_does_not_understand_is_rejected() {
    let attribute = rejection(&replacing(b"LineNumberTable", b"LineNumberTablf"));
    assert!(attribute.ends_with("unexpected attribute `LineNumberTablf`"), "{attribute}");
    assert_eq!(
        rejection(&replacing(b"lang/Runnable", b"lang/Readable")),
        "it has the wrong interfaces"
    );
    assert_eq!(
        rejection(&replacing(b"test.imp", b"best.imp")),
        "faults would name the file `best.imp`"
    );
}

#[test]
fn a_function_that_the_source_lacks_is_rejected() {
    let mut built = build(&format!("{PROGRAM} void extra() {{ }}"), &Options::default());
    assert_eq!(rejection(&built), "the certificate is for other functions");
    let extra = built.certificate.functions.remove(1);
    built.certificate.support.extend(extra.methods);
    assert_eq!(rejection(&built), "it is neither a function of the source nor run-time support");
}

#[test]
fn wrong_hints_are_rejected() {
    type Damage = fn(&mut Certificate);
    let damaged = |damage: Damage| {
        let mut built = built();
        damage(&mut built.certificate);
        rejection(&built)
    };
    let cases: [(Damage, &str); 8] = [
        (
            |it| it.functions[0].methods[0].witnesses.truncate(1),
            "do not compose to the empty interface",
        ),
        (|it| it.functions[0].methods[0].witnesses.clear(), "do not lead to the targets"),
        (
            |it| it.functions[0].methods[0].witnesses.push(Link(1000, Step::Export)),
            "not those of its instructions",
        ),
        (|it| it.functions[0].methods[0].cuts.clear(), "leave a loop or a join uncut"),
        (|it| it.functions[0].methods[0].cuts[0].2 = 99, "a point that does not exist"),
        (|it| it.functions[0].homes[2] = it.functions[0].homes[1], "`b` and `t` are live together"),
        (|it| it.functions[0].homes.swap(0, 1), "another value"),
        (|it| drop(it.support.pop()), "no witnesses for it"),
    ];
    for (damage, expected) in cases {
        let reason = damaged(damage);
        assert!(reason.contains(expected), "{reason}, and not: {expected}");
    }
}

#[test]
fn no_hints_make_classes_pass_for_another_source() {
    let mut random = Random::new(0);
    for options in every_way(&Options::default(), 20) {
        let mut built = build(PROGRAM, &options);
        let right = built.certificate.clone();
        for (old, new) in
            [("break", "continue"), ("b = t", "b = a"), ("x = e", "y = e"), ("||", "&&")]
        {
            let edited = typed(&PROGRAM.replace(old, new), &options);
            for _ in 0..200 {
                built.certificate.clone_from(&right);
                (0..=random.below(3)).for_each(|_| scramble(&mut built.certificate, &mut random));
                assert!(built.validate(&edited).is_err(), "{new}: {:?}", built.certificate);
            }
        }
    }
}

#[test]
fn a_certificate_survives_its_file() {
    for options in every_way(&Options::default(), 20) {
        let certificate = build(PROGRAM, &options).certificate;
        let text = certificate.to_ron();
        for text in [format!("\u{FEFF}{}", text.replace('\n', "\r\n")), text] {
            assert_eq!(Certificate::from_ron(text.as_bytes()).as_ref(), Ok(&certificate));
        }
    }
}

#[test]
fn a_certificate_of_the_first_version_is_still_read() {
    let certificate = Certificate::from_ron(include_bytes!("version1.cert.ron")).unwrap();
    assert_eq!(certificate.options.class.as_deref(), Some("Test"));
    let function = &certificate.functions[0];
    assert_eq!(function.result, Some(Home::Cell(2)));
    assert!(function.methods.iter().flat_map(|it| &it.cuts).any(|cut| cut.1 == Point::Exit));
}

#[test]
fn a_damaged_or_newer_certificate_says_which_it_is() {
    let text = built().certificate.to_ron();
    let newer = text.replace("version: 1", "version: 2").replace("homes", "houses");
    let error = Certificate::from_ron(newer.as_bytes()).unwrap_err();
    assert_eq!(error, "it is of version 2, and this impc reads version 1");
    for length in (0..text.len() - 2).step_by(37) {
        let error = Certificate::from_ron(&text.as_bytes()[..length]).unwrap_err();
        assert!(error.starts_with("it is damaged at "), "{error}");
    }
    assert!(Certificate::from_ron(&[b'('; 100_000]).is_err());
    assert!(Certificate::from_ron(b"\xFF\xFE").is_err());
}

#[test]
fn a_malformed_tree_is_rejected() {
    let mut program = typed(PROGRAM, &Options::default());
    program.script.sites = 0;
    let reason = built().validate(&program).unwrap_err().reason;
    assert!(reason.starts_with("the typed tree is malformed: "), "{reason}");
}

#[test]
fn the_support_of_two_releases_cannot_be_mixed() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/stored/0826b9a/textbook");
    let stored = |name: &str| std::fs::read(folder.join(name)).unwrap();
    let certificate = Certificate::from_ron(&stored("Program.cert.ron")).unwrap();
    let program = typed(str::from_utf8(&stored("program.imp")).unwrap(), &certificate.options);
    let verdict = |class: &[u8]| {
        validate(&program, "program.imp", &[class], &certificate, Workers::for_source(0))
    };
    let mut old = Editor::open(&Built {
        names: Vec::new(),
        classes: vec![stored("Program.class")],
        certificate: certificate.clone(),
    });
    verdict(&old.clone().close().classes[0]).unwrap();
    old.add_static_field("$stdout", "Ljava/io/FileOutputStream;");
    let reason = verdict(&old.close().classes[0]).unwrap_err().reason;
    assert_eq!(reason, "it is neither a function of the source nor run-time support");
}
