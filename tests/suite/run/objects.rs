//! Java programs: how they start and end, and objects in each engine.

use super::*;

fn java(engine: &str, text: &str, words: &[&str]) -> Ran {
    let scratch = Scratch::with(&[("p.java", text)]);
    run(
        scratch
            .command(IMPC, &["run", "--engine", engine, "p.java"])
            .args(words)
            .env("LC_ALL", "C"),
        "ab",
    )
}

/// `body` starts on line 1, and `classes` on the line after it.
fn with_main(body: &str, classes: &str) -> String {
    format!(
        "class P {{ public static void main(String[] args) throws Exception {{ {body} }} }}\n{classes}"
    )
}

fn ending(status: i32, stdout: &str, stderr: &str) -> Ran {
    Ran { status, stdout: stdout.into(), stderr: stderr.into() }
}

const NODE: &str = "class Node { int value; Node next; Object load; }";

on_each_engine! {
    fn main_is_given_the_arguments_as_they_are(engine) {
        let text = with_main(r#"for (String it : args) System.out.print("<" + it + ">");"#, "");
        let words = ["n=1", "-5", "", "größe 😀", "--", "--fuel"];
        assert_eq!(java(engine, &text, &words).ok(), "<n=1><-5><><größe 😀><--fuel>");
    }

    fn the_first_main_runs_unless_another_is_named(engine) {
        let class = |name| {
            format!(r#"class {name} {{ public static void main(String[] a) {{ System.out.print("{name}"); }} }}"#)
        };
        let text = format!("class Empty {{}} {} {} {}", class("Größe"), class("Launcher"), class("größe"));
        assert_eq!(java(engine, &text, &[]).ok(), "Größe");
        for name in ["Launcher", "größe"] {
            assert_eq!(java(engine, &text, &["--class", name]).ok(), name);
        }
        for (text, words, place) in [(&*text, &["--class", "Empty"][..], "class `Empty`"), (NODE, &[], "p.java")] {
            let ran = java(engine, text, words);
            assert!(ran.status == 1 && ran.stderr.contains(&format!("no `main` method in {place}")), "{ran:?}");
        }
    }

    fn exit_gives_its_status_after_the_output(engine) {
        for (given, status) in [(0, 0), (7, 7), (259, 3), (-1, 255)] {
            let body = format!("System.out.print(1); System.exit({given}); System.out.print(2);");
            assert_eq!(java(engine, &with_main(&body, ""), &[]), ending(status, "1", ""));
        }
    }

    fn bytes_are_read_and_written_one_by_one(engine) {
        let body = "System.out.write(0xC3); System.out.write(0x1A9); System.out.flush();
            for (int i = 0; i < 3; i++) System.out.print(System.in.read() + \" \");";
        assert_eq!(java(engine, &with_main(body, ""), &[]).ok(), "é97 98 -1 ");
    }

    fn an_object_shows_its_class_and_its_hash_code(engine) {
        let body = r#"Object[] all = {new Node(), new Node(), new Object(), new int[0][], args, new Fixed()};
            for (Object it : all) System.out.println(it + " " + it.toString().equals("" + it));"#;
        let classes = format!("{NODE} class Fixed {{ public int hashCode() {{ return -2; }} }}");
        let output = java(engine, &with_main(body, &classes), &[]).ok();
        let shown = output.lines().map(|it| it.strip_suffix(" true")?.split_once('@'));
        let (names, codes): (Vec<_>, Vec<_>) = shown.map(|it| it.expect(&output)).unzip();
        assert_eq!(names, ["Node", "Node", "java.lang.Object", "[[I", "[Ljava.lang.String;", "Fixed"]);
        assert!(codes.iter().all(|it| u32::from_str_radix(it, 16).is_ok()), "{output}");
        assert!(codes[0] != codes[1] && codes[5] == "fffffffe", "{output}");
    }

    fn print_faults_where_println_does_not_if_to_string_gives_null(engine) {
        let body = "System.out.println(new Mute()); System.out.print(new Mute());";
        let text = with_main(body, "class Mute { public String toString() { return null; } }");
        assert_eq!(java(engine, &text, &[]), ending(3, "null\n", "p.java:1: fault: null pointer\n"));
    }

    fn faults_have_their_lines_in_overloads_on_far_lines(engine) {
        let far = "\n".repeat(70_000);
        let classes = format!("{far}class A {{ int f(int[] a) {{ return a[0]; }}\nint f(A a) {{ return a.f(a); }}\n\
            int f(Object it) {{ return f((A) it); }} }}");
        let faults = [
            ("(int[]) null", 70_002, "null pointer"),
            ("new A()", 70_003, "stack overflow"),
            ("\"\"", 70_004, "bad cast"),
        ];
        for (argument, line, fault) in faults {
            let ran = java(engine, &with_main(&format!("new A().f({argument});"), &classes), &[]);
            assert_eq!(ran, ending(3, "", &format!("p.java:{line}: fault: {fault}\n")));
        }
    }

    fn a_hierarchy_may_be_a_thousand_deep(engine) {
        let mut classes = "class C0 { int x = 0; int sum() { return x; } int top() { return 7; } }".to_owned();
        for nth in 1..=1000 {
            let members = format!("int x = {nth}; int sum() {{ return super.sum() + x; }}");
            classes += &format!("class C{nth} extends C{} {{ {members} }}\n", nth - 1);
        }
        let body = r#"C0 it = new C1000();
            System.out.print(it.sum() + " " + it.top() + " " + ((C500) it).x + " " + (new C9() instanceof C10));"#;
        assert_eq!(java(engine, &with_main(body, &classes), &[]).ok(), "500500 7 500 false");
    }
}

#[test]
fn long_lists_and_rings_are_freed_without_recursion() {
    let body = "for (int round = 0; round < 3; round++) {
          Node last = new Node(), first = last;
          for (int i = 0; i < 100000; i++) { Node it = new Node(); it.load = new Object[] {first}; first = it; }
          if (round == 1) last.next = first;
        }
        System.out.print(1);";
    for engine in BUILT_IN {
        assert_eq!(java(engine, &with_main(body, NODE), &[]).ok(), "1");
    }
}

/// The cycles hold more between them than an engine has room for.
#[test]
fn cycles_are_collected_and_what_is_in_use_is_kept() {
    let body = r#"String text = "x";
        for (int i = 0; i < 20; i++) text += text;
        Node kept = new Node();
        kept.next = new Node();
        kept.next.next = kept;
        for (int i = 0; i < 2200; i++) {
          Object[] ring = {null, text + i};
          Node it = new Node();
          it.load = ring;
          ring[0] = it;
          kept.next.next.value++;
        }
        System.out.print(kept.value);"#;
    for engine in BUILT_IN {
        assert_eq!(java(engine, &with_main(body, NODE), &[]).ok(), "2200");
    }
}

#[test]
fn the_state_shows_objects_when_the_fuel_runs_out() {
    let classes = "class Base { boolean[] seen = {true}; static long count = 3; }
        class Ring extends Base { Ring next; void spin() {} void spin(String why) { Object none = null; while (true) {} } }";
    let text = with_main(r#"Ring it = new Ring(); it.next = new Ring(); it.spin("go");"#, classes);
    let state = "p.java: out of fuel
  Base.count = 3
  in Ring.spin:
    none = null
    this = Ring{seen = [true], next = Ring{seen = [true], next = null}}
    why = \"go\"\n";
    for engine in BUILT_IN {
        assert_eq!(java(engine, &text, &["--fuel", "1000"]), ending(4, "", state), "{engine}");
        let cyclic = java(
            engine,
            &text.replace("= new Ring(); it.spin", "= it; it.spin"),
            &["--fuel", "1000"],
        );
        assert!(cyclic.stderr.contains("more}}}") && cyclic.stderr.len() < 400, "{cyclic:?}");
    }
}

#[test]
fn a_trace_shows_statements_calls_and_fields() {
    let text = "class P {
  public static void main(String[] args) {
    Cell[] cells = {new Cell(2)};
    for (Cell it : cells) if (it.grow() > 2) System.out.println(it.value);
    for (int i = 0; i < 1; i++) cells[i].value = 0;
    System.exit(5);
  }
}
class Cell {
  int value = 1;
  Cell(int more) { value += more; }
  int grow() { return ++value; }
}";
    let steps = r#"line  step                                effect
      (start)                             args = []
   3    Cell[] cells = {new Cell(2)}      calls Cell.Cell with more = 2, this = Cell{value = 0}
  10      value = 1                       this.value = 1
  11      value += more                   this.value = 3
   3    Cell[] cells = {new Cell(2)}      cells = [Cell{value = 3}]
   4    for (Cell it : cells)             it = Cell{value = 3}, true
   4    if (it.grow() > 2)                calls Cell.grow with this = Cell{value = 3}
  12      return ++value                  this.value = 4, returns 4
   4    if (it.grow() > 2)                true
   4    System.out.println(it.value)      prints "4\n"
   4    for (Cell it : cells)             false
   5    int i = 0                         i = 0
   5    i < 1                             true
   5    cells[i].value = 0                cells[0].value = 0
   5    i++                               i = 1
   5    i < 1                             false
   6    System.exit(5)                    exits with status 5
"#;
    assert_eq!(java("interp", text, &["--trace"]), ending(5, "4\n", steps));
}

#[test]
fn all_finds_that_a_walk_round_a_ring_has_no_end() {
    let ring = "Node it = new Node(); it.next = new Node(); it.next.next = it;";
    let listed =
        |rest| java("interp", &with_main(&format!("{ring} {rest}"), NODE), &["--all"]).ok();
    assert_eq!(listed("while (it != null) it = it.next;"), "loops for ever\n\n1 outcome.\n");
    assert_eq!(
        listed("while (it.value++ < 99) it = it.next; System.exit(2);"),
        "exits with status 2\n\n1 outcome.\n"
    );
}

#[test]
fn equiv_compares_what_programs_print_and_how_they_exit() {
    let exits = |status| with_main(&format!("System.out.print(1); System.exit({status});"), "");
    let files =
        [("0.java", &*exits(0)), ("2.java", &exits(2)), ("a.imp", "print(1);"), ("no.java", NODE)];
    let scratch = Scratch::with(&files);
    let compared = |other| scratch.impc(&["equiv", "0.java", other]);
    assert!(compared("a.imp").ok().contains("`main` was given no arguments."));
    assert!(compared("2.java").stdout.contains("exits with status 2"));
    assert!(compared("no.java").stderr.contains("no `main` method in no.java"));
}

#[test]
fn only_java_has_a_class_to_choose() {
    let ran = ran("vm", "println(1);", &["--class", "Main"]);
    assert!(ran.status == 2 && ran.stderr.contains("leave out `--class`"), "{ran:?}");
}
