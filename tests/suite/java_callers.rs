//! Compiled programs as part of the Java world.

use crate::support::{Scratch, checked_in, every_java};

#[test]
#[ignore = "needs a JVM"]
fn java_runs_the_jar() {
    let scratch = Scratch::with(&[("fact.imp", "int n; long f = 1; for (; n > 0; n--) f *= n;")]);
    // Long enough for the manifest to fold its line.
    let class = format!("org.example.{}", "Factorial".repeat(12));
    scratch.impc(&["build", "fact.imp", "--emit", "jar", "--class", &class]).ok();
    let jar = format!("{}.jar", class.replace('.', "/"));
    assert_eq!(
        scratch.tool("java", &["-jar", &jar, "n=20"]).ok(),
        "f = 2432902008176640000\nn = 0\n"
    );
    for wrong in ["m=1", "n", "n=one", "n=2147483648", "f=1"] {
        let ran = scratch.tool("java", &["-jar", &jar, wrong]);
        assert!(
            ran.status == 2 && ran.stdout.is_empty() && ran.stderr.starts_with("error: "),
            "{wrong}: {ran:?}"
        );
    }
}

const LIBRARY: &str = "string greeting;
string greet(string name, long[] numbers) { greeting += \"hi \"; return greeting + name + numbers; }
int divide(int a, int b) {
  print(\"dividing \");
  return a / b;
}
int half(int a, int b) { return divide(a, b) / 2; }
void run() { println(\"ran\"); }";

const CALLER: &str = "public class Caller {
    public static void main(String[] arguments) {
        System.out.println(Library.greet(\"Java\", new long[] {1, 2}));
        Library.run$();
        try {
            Library.half(1, 0);
        } catch (ArithmeticException thrown) {
            System.out.println(thrown.getStackTrace()[0] + \" \" + thrown.getStackTrace()[1]);
        }
    }
}";

#[test]
#[ignore = "needs a JDK"]
fn java_calls_functions_and_sees_imp_lines_in_a_stack_trace() {
    let scratch = Scratch::with(&[("library.imp", LIBRARY), ("Caller.java", CALLER)]);
    scratch.impc(&["build", "library.imp"]).ok();
    scratch.tool("javac", &["-cp", ".", "Caller.java"]).ok();
    assert_eq!(
        scratch.tool("java", &["-cp", ".", "Caller"]).ok(),
        "hi Java[1, 2]\nran\ndividing Library.divide(library.imp:5) Library.half(library.imp:7)\n"
    );
}

const UNBOUNDED: &str = "int power(int base, bool squared) { return squared ? base * base : base; }
void twice(int[] all, int count) { for (int i = 0; i < count; i++) all[i] *= 2; }
int main() { return 7; }";

const UNBOUNDED_CALLER: &str = "import java.math.BigInteger;
public class Caller {
    public static void main(String[] arguments) {
        BigInteger[] all = {Big.power(BigInteger.TEN, true), Big.power(BigInteger.ONE.shiftLeft(32), true), Big.main()};
        Big.twice(all, BigInteger.valueOf(3));
        System.out.println(java.util.Arrays.toString(all));
    }
}";

#[test]
#[ignore = "needs a JDK"]
fn java_sees_unbounded_integers_as_big_integers() {
    let scratch = Scratch::with(&[("big.imp", UNBOUNDED), ("Caller.java", UNBOUNDED_CALLER)]);
    scratch.impc(&["build", "big.imp", "--int", "big"]).ok();
    scratch.tool("javac", &["-cp", ".", "Caller.java"]).ok();
    let printed = scratch.tool("java", &["-cp", ".", "Caller"]).ok();
    assert_eq!(printed, "[200, 36893488147419103232, 14]\n");
}

#[test]
#[ignore = "needs a JDK"]
fn the_example_in_the_docs_prints_what_they_say() {
    let page = std::fs::read_to_string(checked_in("docs/class-layout.md")).unwrap();
    let section = page.split_once("## Calling it from Java").unwrap().1;
    let mut blocks = section.split("```").skip(1).step_by(2);
    let [library, caller, session] =
        [(); 3].map(|()| blocks.next().unwrap().split_once('\n').unwrap().1);
    let scratch = Scratch::with(&[("lib.imp", library), ("Caller.java", caller)]);

    let (mut printed, mut promised) = (String::new(), String::new());
    for line in session.lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["$", "impc", ref arguments @ ..] => printed += &scratch.impc(arguments).ok(),
            ["$", tool, ref arguments @ ..] => printed += &scratch.tool(tool, arguments).ok(),
            _ => promised += &format!("{line}\n"),
        }
    }
    assert_eq!(printed, promised);
    assert!(!promised.is_empty());
}

/// Its functions have the names that are nearest to those of the entry points.
const ENDS_IN_EVERY_WAY: &str = "int how;
void topLevel() { print(\"function \"); }
void run() {}
print(\"top \");
if (how == 1) halt;
if (how == 2) throw 7;
print(6 / (how - 3), \" \");";

const COLLECTING_CALLER: &str = r#"import java.io.*;
public class Caller {
    public static void main(String[] none) throws Exception {
        PrintStream real = System.out;
        ByteArrayOutputStream collected = new ByteArrayOutputStream();
        System.setOut(new PrintStream(collected));
        for (String argument : new String[] {"how=0", "how=1", "how=2", "how=3", "why=1"}) {
            try {
                Ends.$topLevel(new String[] {argument});
                System.out.println("returned");
            } catch (RuntimeException thrown) {
                System.out.println(thrown.getClass().getSimpleName());
            }
        }
        Ends.main(new String[] {"how=4"});
        Ends.topLevel();
        System.setOut(new PrintStream(new PipedOutputStream()));
        try {
            Ends.$topLevel();
        } catch (RuntimeException thrown) {
            real.print("[" + collected + "] " + thrown.getCause().getClass().getSimpleName());
        }
    }
}"#;

#[test]
#[ignore = "needs a JDK"]
fn a_java_caller_keeps_its_jvm_and_its_system_out() {
    let scratch =
        Scratch::with(&[("ends.imp", ENDS_IN_EVERY_WAY), ("Caller.java", COLLECTING_CALLER)]);
    scratch.impc(&["build", "ends.imp"]).ok();
    scratch.tool("javac", &["--release", "8", "-cp", ".", "Caller.java"]).ok();
    for java in every_java() {
        assert_eq!(
            scratch.tool(java, &["-cp", ".", "Caller"]).ok(),
            "[top -2 returned\ntop returned\ntop CancellationException\ntop ArithmeticException\n\
             IllegalArgumentException\ntop 6 function ] IOException"
        );
    }
}

#[test]
#[ignore = "needs a JDK"]
fn debuggers_get_the_names_of_locals_on_request() {
    let scratch = Scratch::with(&[(
        "a.imp",
        "void f(long p) { { int first = 1; p++; } { int second = 2; p++; } }",
    )]);
    let names = |flags: &[&str]| {
        scratch.impc(&[&["build", "a.imp"], flags].concat()).ok();
        let listing = scratch.tool("javap", &["-l", "A.class"]).ok();
        let rows = listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        rows.filter(|row| row.len() == 5 && row[0].parse::<u16>().is_ok())
            .map(|row| row.join(" "))
            .collect::<Vec<_>>()
    };
    assert_eq!(names(&["-g"]), ["0 13 0 p J", "2 4 2 first I", "8 4 2 second I"]);
    assert!(names(&[]).is_empty());
}
