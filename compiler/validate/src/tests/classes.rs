//! Programs with classes: against a source that is not quite theirs, and with their bytes damaged.

use impc_base::{Options, Syntax};
use impc_testkit::harness::Harness;
use impc_testkit::typed;

use super::{Built, build, every_way};

const PROGRAM: &str = r#"class Main {
  public static void main(String[] arguments) {
    Shape shape = arguments.length > 0 ? new Square(arguments.length) : new Shape(1, 2);
    Object thing = shape;
    System.out.println(shape.area() + " " + (thing instanceof Square) + " " + Shape.made);
    System.out.println(((Shape) thing).width);
    System.out.println(thing == null);
  }
}
class Shape {
  static int made = 7;
  int width, height;
  Shape(int width, int height) { this.width = width; this.height = height; made++; }
  int area() { return width * height; }
  int size() { return width + height; }
}
class Square extends Shape {
  Square(int side) { super(side, side > 2 ? side : 2); }
  int area() { return super.area() + size(); }
}
class Cube extends Square { Cube() { super(3); } }
"#;

/// What to replace, with what, and what must be said.
const EDITS: &[(&str, &str, &str)] = &[
    ("new Square(arguments.length)", "new Cube()", "a new object differs"),
    ("Shape(1, 2)", "Shape(2, 1)", "a direct call differs"),
    ("shape.area()", "shape.size()", "a virtual call differs"),
    ("instanceof Square", "instanceof Cube", "a class test differs"),
    ("(Shape) thing", "(Square) thing", "a cast differs"),
    ("thing).width", "thing).height", "a read of a field differs"),
    ("thing == null", "thing == shape", "tests another condition"),
    ("made = 7", "made = 8", "`made` has the wrong first value"),
    ("static int made", "public static int made", "`made` has the wrong access flags"),
    ("this.width = width", "this.height = width", "an assignment to a field differs"),
    ("side > 2", "side > 3", "tests another condition"),
    ("super.area()", "this.area()", "a direct call where the source has a virtual call"),
    ("+ size()", "+ super.size()", "a virtual call where the source has a direct call"),
    ("int area() { return super", "int rest() { return super", "no class has the member `rest`"),
    ("Square { Cube() { super(3)", "Shape { Cube() { super(3, 3)", "does not extend `Shape`"),
    ("class Cube", "final class Cube", "it has the wrong access flags"),
    ("int width, height;", "int width, height, depth;", "no class has the member `depth`"),
];

fn java() -> Options {
    Options::default().with(|it| it.syntax = Some(Syntax::Java))
}

#[test]
fn an_edited_source_is_rejected_for_its_edit() {
    for options in every_way(&java(), 30) {
        let built = build(PROGRAM, &options);
        built.validate(&typed(PROGRAM, &options)).unwrap();
        for &(old, new, reason) in EDITS {
            assert!(PROGRAM.contains(old), "{old}");
            let verdict = built.validate(&typed(&PROGRAM.replacen(old, new, 1), &options));
            let mismatch = verdict.expect_err(new);
            let is_told = options.split_above.is_some() || mismatch.reason.contains(reason);
            assert!(is_told, "`{new}`: {mismatch:?}, with {options:?}");
        }
    }
}

/// To the JVM, such an expression has a type of its own, whatever the source calls it.
#[test]
fn a_literal_null_may_stand_wherever_an_array_or_an_object_may() {
    let text = "class A { int f; void m() {
        f = ((int[][]) null)[1][2] + ((A[]) null)[0].f + ((long[]) null).length + ((String) null).length();
        ((boolean[]) null)[0] = ((boolean[]) null)[1]; ((long[]) null)[0]++; ((A[]) null)[0] = null;
        ((A) null).f = ((A) null).f; ((A) null).m(); } }";
    for options in every_way(&java(), 10) {
        build(text, &options).validate(&typed(text, &options)).unwrap();
    }
}

#[test]
fn a_member_that_the_source_lacks_is_rejected() {
    let program = typed(PROGRAM, &java());
    let with_a_field =
        build(&PROGRAM.replace("int width, height;", "int width, height, depth;"), &java());
    assert_eq!(with_a_field.validate(&program).unwrap_err().reason, "`depth` is not in the source");

    // It would take the calls that are meant for the inherited one.
    let overridden = PROGRAM.replace("super(3); }", "super(3); } int size() { return 0; }");
    let with_an_override =
        Built { classes: build(&overridden, &java()).classes, ..build(PROGRAM, &java()) };
    assert_eq!(
        with_an_override.validate(&program).unwrap_err().reason,
        "`size` is not in the source"
    );
}

#[test]
fn a_class_that_is_missing_or_out_of_place_is_rejected() {
    let (program, mut built) = (typed(PROGRAM, &java()), build(PROGRAM, &java()));
    built.classes.swap(2, 3);
    assert_eq!(built.validate(&program).unwrap_err().reason, "the file holds `Square`");
    built.classes.pop();
    assert_eq!(built.validate(&program).unwrap_err().reason, "a class is missing");
}

#[test]
#[ignore = "needs a JVM"]
fn every_changed_byte_of_a_declared_class_is_rejected_or_harmless() {
    let (program, mut built) = (typed(PROGRAM, &java()), build(PROGRAM, &java()));
    let mut jvms = Harness::on_every_jdk();
    let mut behaviour = |built: &Built| {
        let runs = jvms.iter_mut().flat_map(|java| {
            [0, 1, 3].map(|count| java.run(&built.files(), &vec![String::new(); count], "", None))
        });
        Vec::from_iter(runs)
    };
    let (expected, mut accepted) = (behaviour(&built), 0);
    assert_eq!(expected[2].output, "15 true 8\n3\nfalse\n");
    for class in 1..built.classes.len() {
        let places = || 0..built.classes[class].len();
        let flips =
            Vec::from_iter(places().flat_map(|at| [at % 4, 4 + at % 4].map(|bit| (at, bit))));
        for (at, bit) in flips {
            built.classes[class][at] ^= 1 << bit;
            if built.validate(&program).is_ok() {
                assert_eq!(
                    behaviour(&built),
                    expected,
                    "with bit {bit} of byte {at} of class {class}"
                );
                accepted += 1;
            }
            built.classes[class][at] ^= 1 << bit;
        }
    }
    assert!(accepted > 0, "some flips should have been run");
}
