//! Builds that have classes of their own: their files, and how they fit into the Java world.

use crate::support::{Scratch, every_java, run};

const SHAPES: &str = r#"public class Shapes {
    public static void main(String[] arguments) {
        System.out.println(new Square(arguments.length).scaled(2).area() + Shape.UNIT + Shape.next);
    }
}
abstract class Shape {
    public static final String UNIT = " m\u00b2 \"\n";
    static long next = -5000000000L;
    static boolean isKind = true;
    protected int from, pop;
    protected Shape(int from) { this.from = from; System.out.print("made "); }
    public abstract int area();
    public Shape scaled(int by) { return null; }
    void describe() { System.out.print("area " + area() / (isKind ? pop + 1 : 0)); System.out.write(10); }
}
class Square extends Shape {
    Square(int side) { super(side); }
    public int area() { return from * from; }
    public Square scaled(int by) { return new Square(from * by); }
    static void leave() { System.out.print("leaving"); System.exit(7); }
}"#;
const OUTPUT: &str = "made made 16 m² \"\n-5000000000\n";

fn scratch() -> Scratch {
    Scratch::with(&[("course.java", SHAPES)])
}

#[test]
fn each_class_gets_a_file_and_the_build_verifies_again() {
    let scratch = scratch();
    scratch.impc(&["build", "course.java", "-o", "out", "--emit", "class,jar,cert"]).ok();
    let files = "Shape.class Shapes$$.class Shapes.cert.ron Shapes.class Shapes.jar Square.class";
    assert_eq!(scratch.list("out").join(" "), files);
    let report = scratch.impc(&["verify", "course.java", "out", "--syntax", "java"]).ok();
    assert!(report.starts_with("Shapes does what course.java says"), "{report}");

    scratch.write("course.java", SHAPES.replace("from * from", "from * pop"));
    let ran = scratch.impc(&["verify", "course.java", "out"]);
    let message = "course.java:18: in function `Square.area`, a read of a field differs";
    assert!(ran.status == 1 && ran.stderr.contains(message), "{ran:?}");

    std::fs::remove_file(scratch.path("out/Square.class")).unwrap();
    let ran = scratch.impc(&["verify", "course.java", "out"]);
    assert!(ran.status == 1 && ran.stderr.contains("cannot use Square.class"), "{ran:?}");
}

#[test]
fn made_up_classes_are_named_after_the_program_and_share_its_package() {
    let scratch = Scratch::with(&[("id.f", "(lambda f:Nat->Nat. f) (lambda n:Nat. n);")]);
    scratch.impc(&["build", "id.f", "--class", "org.example.Id", "--emit", "class,cert"]).ok();
    let files = scratch.list("org/example");
    assert!(files.len() > 3 && files.iter().all(|it| it.starts_with("Id")), "{files:?}");
    scratch.impc(&["verify", "id.f", ".", "--class", "org.example.Id"]).ok();
}

#[test]
fn two_files_cannot_write_one_class() {
    let scratch = scratch();
    scratch.write("other.java", "class Other {} class Square {}");
    let ran = scratch.impc(&["build", "course.java", "other.java", "-o", "out"]);
    let message = "course.java and other.java would both become the class Square";
    assert!(ran.status == 2 && ran.stderr.contains(message), "{ran:?}");
    assert!(!scratch.path("out").exists());
}

#[test]
fn imp_is_still_imp_under_the_name_of_another_language() {
    for file in ["old.java", "old.f", "old.lam"] {
        let scratch = Scratch::with(&[(file, "int x = 6; println(x * 7);")]);
        assert_eq!(scratch.impc(&["run", "--engine", "vm", "--int", "big", file]).ok(), "42\n");
        scratch.impc(&["build", file, "--emit", "class,cert"]).ok();
        scratch.impc(&["verify", file, ".", "--syntax", "brace"]).ok();
        assert_eq!(scratch.impc(&["check", file, "--syntax", "java"]).status, 1);
    }
}

#[test]
fn what_is_only_for_imp_or_beyond_jasmin_is_refused_by_name() {
    let scratch = scratch();
    scratch.write("word.java", "class swap {}");
    for (command, status, message) in [
        (&["build", "course.java", "--int", "big"][..], 2, "only IMP has a choice of integers"),
        (&["build", "word.java", "--emit", "jasmin"], 1, "cannot express the class name \"swap\""),
    ] {
        let ran = scratch.impc(command);
        assert!(ran.status == status && ran.stderr.contains(message), "{ran:?}");
    }
}

const CALLER: &str = r#"public class Caller extends Shape {
    Caller() { super(3); }
    @Override public int area() { return from + 1; }
    public static void main(String[] arguments) {
        new Caller().describe();
        Square square = new Square(2).scaled(3);
        Shape shape = square;
        System.out.println(square.area() + " " + shape.scaled(2).area() + " " + UNIT.length() + next);
        isKind = false;
        try { shape.describe(); } catch (ArithmeticException it) { System.out.println(it.getStackTrace()[0]); }
        Square.leave();
    }
}"#;

#[test]
#[ignore = "needs a JDK"]
fn code_from_javac_calls_and_extends_the_classes() {
    let scratch = scratch();
    scratch.write("Caller.java", CALLER);
    scratch.impc(&["build", "course.java", "-g", "--emit", "class,jar"]).ok();
    scratch.tool("javac", &["-cp", ".", "Caller.java"]).ok();
    let expected =
        "made area 4\nmade made made 36 144 6-5000000000\nShape.describe(course.java:14)\nleaving";
    for java in every_java() {
        let ran = scratch.tool(&java, &["-cp", ".", "Caller"]);
        assert_eq!((ran.status, ran.stdout.as_str()), (7, expected), "{}", ran.stderr);
        assert_eq!(scratch.tool(&java, &["-jar", "Shapes.jar", "a", "b"]).ok(), OUTPUT);
    }
    let listing = scratch.tool("javap", &["-l", "-p", "Square.class"]).ok();
    assert!(listing.contains("this   LSquare;") && listing.contains("side   I"), "{listing}");
}

/// Jasmin has no word for a bridge, and takes no field called `from` or `pop`.
#[test]
#[ignore = "needs a JDK and Jasmin"]
fn constants_bridges_and_any_field_go_through_jasmin() {
    let scratch = scratch();
    scratch.impc(&["build", "course.java", "--emit", "jasmin"]).ok();
    scratch.tool("jasmin", &["Shapes$$.j", "Shapes.j", "Shape.j", "Square.j"]).ok();
    assert_eq!(scratch.tool("java", &["-cp", ".", "Shapes", "a", "b"]).ok(), OUTPUT);
    let listing = scratch.tool("javap", &["-v", "Square.class"]).ok();
    assert!(listing.contains("ACC_BRIDGE") && listing.contains("Synthetic: true"), "{listing}");
}

#[test]
#[ignore = "needs a JVM"]
fn bytes_pass_through_unchanged_and_in_order_with_text() {
    let text = r#"class Copy { public static void main(String[] arguments) throws Exception {
        for (int b; (b = System.in.read()) >= 0; ) { System.out.write(b + 256); if (b == 58) System.out.print("é"); }
        System.exit(258); } }"#;
    let scratch = Scratch::with(&[("Copy.java", text)]);
    let input = "a:\u{20AC}\0😀\n".repeat(3000);
    for engine in ["jvm", "vm", "interp"] {
        let mut command =
            scratch.command(crate::support::IMPC, &["run", "--engine", engine, "Copy.java"]);
        let ran = run(&mut command, &input);
        assert!(
            ran.status == 2 && ran.stdout == input.replace(':', ":é"),
            "{engine}: {}",
            ran.stderr
        );
    }
}

#[test]
#[ignore = "needs a JVM"]
fn the_longest_constants_are_still_one_object() {
    let long = "x".repeat(65_534);
    let text = format!(
        "class Same {{ static String kept = \"{long}\";
           public static void main(String[] arguments) {{ System.out.print(kept == \"{long}\"); }} }}"
    );
    let scratch = Scratch::with(&[("Same.java", &text)]);
    for engine in ["jvm", "vm", "interp"] {
        assert_eq!(
            scratch.impc(&["run", "--engine", engine, "Same.java"]).ok(),
            "true",
            "{engine}"
        );
    }
}
