//! A build that is checked by its objects is held to all that a whole one is.
//!
//! Any class can stand as the object of the functions that it holds. Here that is the class of another
//! program with the same functions, whose constants have other indexes.

use impc_base::Options;
use impc_base::workers::Workers;
use impc_core::{FunctionId, Program};
use impc_testkit::typed;

use super::{Built, FILE, build};
use crate::certificate::Certificate;
use crate::{Checked, Checks, Object, ObjectValidator, Remainder, Scratch, Vouched};

/// They have every kind of place that holds an index: instructions, frames, handlers and names.
const FUNCTIONS: &str = r#"int depth;
int gcd(int a, int b) { depth++; while (b != 0) { int t = a % b; a = b; b = t; } return a; }
string pick(int x, long y) {
  string s = x < 70000 ? "less" : "more"; int grid[2, x];
  try { s = s + gcd(x, 100000); } catch (int e) { s = s + (e + y * 5000000000L); }
  return s;
}
"#;

fn options() -> Options {
    Options::default().with(|it| it.local_names = true)
}

fn text() -> String {
    format!("{FUNCTIONS}println(pick(read(), 1));")
}

fn object() -> Built {
    build(&format!("{FUNCTIONS}string other; void user() {{ println(other); }}"), &options())
}

fn vouch(program: &Program, object: &Built, far_lines: &str) -> Checked<Vouched> {
    let (bytes, hints) = (&object.classes[0], &object.certificate.functions[..2]);
    let object = Object { bytes, first: FunctionId(0), hints, far_lines };
    let outline = program.outline();
    ObjectValidator::new(&outline, &options(), "Test")?.check(
        object,
        program.functions,
        &mut Scratch::default(),
    )
}

fn validate(program: &Program, objects: &[Vouched], built: &Built) -> Checked<Checks> {
    let functions = built.certificate.functions[2..].into();
    let certificate = Certificate { functions, ..built.certificate.clone() };
    let (outline, functions) = (&program.outline(), vec![&program.setup, &program.script]);
    let rest = Remainder { outline, objects, functions, file_name: FILE };
    rest.validate(&built.class_bytes(), &certificate, Workers::for_source(0))
}

#[test]
fn no_changed_bit_passes_as_linking() {
    let (program, mut built) = (typed(&text(), &options()), build(&text(), &options()));
    let objects = [vouch(&program, &object(), ";").unwrap()];
    assert_eq!(validate(&program, &objects, &built), Ok(built.validate(&program).unwrap()));

    let mut changed_methods = 0;
    for (at, bit) in (0..built.classes[0].len()).zip((0..8).cycle()) {
        built.classes[0][at] ^= 1 << bit;
        match (validate(&program, &objects, &built), built.validate(&program)) {
            (Ok(_), Err(why)) => panic!("bit {bit} of byte {at} passes, though {}", why.reason),
            (Err(why), _) => changed_methods += usize::from(why.reason.starts_with("linking")),
            (Ok(_), Ok(_)) => {}
        }
        built.classes[0][at] ^= 1 << bit;
    }
    assert!(changed_methods > 200, "{changed_methods}");
}

/// If the reader missed an index, the same number there would pass, whatever it led to.
#[test]
fn the_same_bytes_over_other_constants_are_another_method() {
    let (program, built) = (typed(&text(), &options()), build(&text(), &options()));
    let objects = [vouch(&program, &built, ";").unwrap()];
    let changes: [(&[u8], &[u8]); 6] = [
        (b"less", b"loss"),
        (&70_000_i32.to_be_bytes(), &70_001_i32.to_be_bytes()),
        (&5_000_000_000_i64.to_be_bytes(), &5_000_000_001_i64.to_be_bytes()),
        (b"\x03[[I", b"\x03[[J"),
        (b"grid", b"gird"),
        (b"LocalVariableTable", b"LocalVariableTablf"),
    ];
    for (old, new) in changes {
        let mut changed = built.clone();
        let at = changed.classes[0].windows(old.len()).position(|bytes| bytes == old).unwrap();
        changed.classes[0][at..][..old.len()].copy_from_slice(new);
        let why = validate(&program, &objects, &changed).unwrap_err().reason;
        assert!(why.starts_with("linking has changed"), "{new:?}: {why}");
    }
}

#[test]
fn an_object_is_checked_against_its_source() {
    let edited = typed(&text().replace("a % b", "b % a"), &options());
    let why = vouch(&edited, &object(), ";").err().unwrap();
    assert_eq!((why.place.as_deref(), why.line), (Some("function `gcd`"), Some(2)));
}

#[test]
fn an_object_has_the_lines_of_the_classes() {
    let (program, built) = (typed(&text(), &options()), build(&text(), &options()));
    let objects = [vouch(&program, &object(), ";gcd 9=70000;").unwrap()];
    let why = validate(&program, &objects, &built).unwrap_err().reason;
    assert_eq!(why, "linking has changed the method `gcd`");
}

#[test]
fn every_function_is_in_just_one_object() {
    let (program, built) = (typed(&text(), &options()), build(&text(), &options()));
    let why = |objects: &[Vouched]| validate(&program, objects, &built).unwrap_err().reason;
    assert_eq!(why(&[]), "the functions are not those of the outline");
    let twice = [(); 2].map(|()| vouch(&program, &object(), ";").unwrap());
    assert_eq!(why(&twice), "the objects do not follow one another");
}
