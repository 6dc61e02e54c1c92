//! The specification of objects: Java, and converted terms of the lambda calculus.

use impc::{Options, Source};
use impc_proof::Term;
use impc_testkit::generator::Sample;
use impc_testkit::harness::Harness;
use impc_testkit::model::{Ending, Model, Run};

use super::{agree_with_a_jvm, are_accepted, compile, describe, every_way, replace_node};

/// The programs of odd seeds may not be valid.
fn well_typed_term(seed: u64) -> Sample {
    Sample::in_lambda(2 * seed)
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn both_interpreters_agree_with_a_jvm_on_random_java() {
    agree_with_a_jvm(Sample::in_java, 60);
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn both_interpreters_agree_with_a_jvm_on_random_terms() {
    agree_with_a_jvm(well_typed_term, 60);
}

#[test]
#[ignore = "needs Coq"]
fn the_checker_accepts_random_java() {
    are_accepted(Sample::in_java, 60);
}

#[test]
#[ignore = "needs Coq"]
fn the_checker_accepts_random_terms() {
    are_accepted(well_typed_term, 60);
}

/// The checker must accept `source`, and both interpreters must run it as a JVM does with each list
/// of arguments.
fn runs_as_on_a_jvm(source: &Source, runs: &[Vec<String>]) {
    let (mut model, mut java) = (Model::start(), Harness::start());
    for options in every_way(&Options::default(), 20) {
        assert_eq!(model.check(&compile(source, &options).1), Ok(()), "{}", describe(&options));
    }
    let (build, terms) = compile(source, &Options::default());
    for arguments in runs {
        let jvm = java.run(build.class_files(), arguments, "é", None);
        let run = Run { arguments, input: "é", fuel: None, most_words: 1 << 32 };
        for found in [model.run_source(&terms, run), model.run_classes(&terms, run)] {
            assert!(found.is_as(&jvm, source.file_name()), "{arguments:?}: {found:?}, {jvm:?}");
        }
    }
}

const CORNERS: &str = r#"
class Hashed { public int hashCode() { System.out.print("hash "); return -255; } }
class Mute extends Hashed { public String toString() { return null; } }
class Echo extends Hashed { public String toString() { return "<" + super.toString() + ">"; } }
class Base { boolean b; Object make() { return this; } private int own() { return 1; }
    static int ask(Base it) { return 3; } int ask() { return own() + ask(this); } }
class Derived extends Base { long b; Derived make() { return this; } int own() { return 2; } }
class Main {
    static final String TEXT = "a"; static long big = 1L << 40; static boolean yes = true;
    static void say(Object it) { System.out.println(it); }
    static void same(Object a, Object b) { System.out.print((a == b) + "/" + a.equals(b) + " "); }
    public static void main(String[] a) throws Exception {
        String empty = "", none = null, made = TEXT + empty;
        same(TEXT, "a"); same(made, "a"); same(made, made); same(made + empty, made);
        same(empty + made, made); same(made.toString(), made); same("" + yes, "true");
        same(a[0], a[0]); same(a[0], "0"); same(a, a); same(new int[0], new int[0]);
        int[][] rows = new int[2][0];
        same(rows[0], rows[1]); same(new Object(), new Object()); same(made, null);
        say(new Hashed()); say("" + new Mute()); say(new Echo()); say(none); say(none + none + big);
        Base base = new Derived();
        say((base.make() == base) + " " + base.ask() + base.b + ((Derived) base).b);
        Object[] all = { rows, a, made, base, null, new Derived[1][] };
        for (Object it : all)
            System.out.print(" " + (it instanceof Object[]) + (it instanceof int[][])
                + (it instanceof Base[][]) + (it instanceof String) + (it instanceof Derived));
        for (int i = 0; i < 2; i++) System.out.write(System.in.read() + 256);
        say(System.in.read() + " " + Math.abs(1 << 31) + Math.max(big, 3) + Math.min(-1, 2));
        int way = Integer.parseInt(a[0]);
        if (way == 1) ((Object[]) a)[0] = base;
        if (way == 2) ((Object[]) a)[9] = base;
        if (way == 3) say((Object[]) (Object) rows[0]);
        if (way == 4) say("" + none.length());
        if (way == 5) ((Base) all[4]).b = 1 / (way - 5) > 0;
        if (way == 6) ((Base) all[4]).make();
        if (way == 7) Integer.parseInt(none);
        if (way == 8) say("" + ((int[][]) null)[0].length);
        if (way == 9) ((Base) all[4]).b = true;
        System.exit(way);
    }
}
"#;

/// Identity, the methods of `Object`, bytes, each new kind of fault, and exits.
#[test]
#[ignore = "needs Coq and a JVM"]
fn the_corners_of_java_are_as_on_a_jvm() {
    let words = "0 1 2 3 4 5 6 7 8 9 +42 ٤２ - 1x 2147483648 -2147483648".split(' ');
    let runs = Vec::from_iter(words.map(|it| vec![it.into()]).chain([Vec::new()]));
    runs_as_on_a_jvm(&Source::new("Main.java", CORNERS), &runs);
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn doubles_are_multiplied_and_written_as_on_a_jvm() {
    let power = |digits: &str, zeros| format!("{digits}{}.0", "0".repeat(zeros));
    let fraction = |zeros, digits: &str| format!("0.{}{digits}", "0".repeat(zeros));
    let short =
        "0.0 0.1 1.5 3.0 0.0001 0.00009999995 999999.5 100000.5 1234565.0 0.3333333333333333";
    let long = [power("17", 307), power("1", 154), fraction(159, "3"), fraction(323, "5")];
    let all = Vec::from_iter(short.split(' ').map(String::from).chain(long));
    let pairs = all.iter().enumerate().flat_map(|(nth, a)| all[nth..].iter().map(move |b| (a, b)));
    let mut text = String::from_iter(pairs.map(|(a, b)| format!("timesfloat {a} {b};\n")));
    let huge = power("1", 200);
    text += &format!("timesfloat 0.0 (timesfloat {huge} {huge});");
    runs_as_on_a_jvm(&Source::new("floats.f", text), &[Vec::new()]);
}

#[test]
#[ignore = "needs Coq"]
fn the_type_checker_refuses_trees_with_objects_that_get_stuck() {
    let text = "abstract class A { int x; abstract int f(); }
        class B extends A { int f() { return x; } }
        class Main { public static void main(String[] s) {
            A a = new B();
            System.out.print(a.f());
            Object o = s;
            System.out.print(((A) o).x); } }";
    let operand: fn(&mut [Term]) -> Term = |it| std::mem::replace(&mut it[2], Term::Natural(0));
    let object = |_: &mut [Term]| {
        let class = Term::Apply("TClass", vec![Term::Natural(0), Term::Apply("TObject", vec![])]);
        Term::Apply("EAllocate", vec![class])
    };
    let mut model = Model::start();
    for (node, edit) in [("ECast", operand), ("EAllocate", object)] {
        let mut terms = compile(&Source::new("Main.java", text), &Options::default()).1;
        assert_eq!(model.check(&terms), Ok(()));
        assert!(replace_node(&mut terms.source, node, edit), "it has no {node}");
        let run = Run { arguments: &[], input: "", fuel: None, most_words: 1 << 30 };
        assert_eq!(model.run_source(&terms, run).ending, Ending::Stuck, "{node}");
        let refusal = "the core tree of function `Main.main` is not well typed";
        assert_eq!(model.check(&terms), Err(refusal.into()), "{node}");
    }
}
