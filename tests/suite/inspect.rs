//! `impc inspect`.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod page;
mod scopes;

use std::fs;
use std::process::Command;

use insta::assert_snapshot;
use separation::algebra::Route;
use separation::dump::Dump;

use crate::support::{IMPC, Ran, Scratch, checked_in, run};

const WORKED_EXAMPLE: &str = "int x = if true then 42 else 18;\n";

const LOOPS: &str = "\
int limit = 9;
int sum(int n) {
  int total = 0;
  while (n > 0 && total < 99) {
    n--;
    if (n > limit) continue;
    if (n % 2 == 0) { int half = n / 2; total += half; } else { int n = 1; total -= n; }
  }
  return total;
}
try { println(sum(20)); } catch (int e) { int[] a = [e, -e]; }
";

/// Text that would be markup, an escape or a gap in a template if it were not kept as text.
const AWKWARD: &str =
    r#"</script><!--<script> "q" 'a' {b} }} \N \l &amp; /*data*/ /*script*/ ${x}"#;
/// The same, as far as a file's name can hold it. The `</script>` has a folder in it.
#[cfg(unix)]
const AWKWARD_FILE: &str = "</script><!--\"{b}\\N&amp;\u{1B}[31m\n.imp";
#[cfg(not(unix))]
const AWKWARD_FILE: &str = "'{b}&amp;.imp";

fn inspect(program: &str, flags: &str) -> Ran {
    let scratch = Scratch::with(&[("example.imp", program)]);
    let arguments: Vec<_> =
        ["inspect", "example.imp"].into_iter().chain(flags.split_whitespace()).collect();
    let mut command = scratch.command(IMPC, &arguments);
    for variable in ["COLUMNS", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    run(&mut command, "")
}

/// A program that has `AWKWARD` in a string, and raw control characters in a string and a comment.
fn awkward(format: &str) -> String {
    let program =
        format!("print({AWKWARD:?});\nprint(\"\u{1B}[2J\u{7F}\\0\u{202E}\"); // \u{7}\u{1B}[2J\n");
    let scratch = Scratch::with(&[(AWKWARD_FILE, &program)]);
    let arguments = ["inspect", AWKWARD_FILE, "--format", format, "--width=200", "--color=always"];
    scratch.impc(&arguments).ok()
}

#[test]
fn worked_example() {
    let text = inspect(WORKED_EXAMPLE, "-O0 --pass lowered").ok();
    assert_snapshot!(text);
    let table: Vec<_> = text.lines().skip(3).take(15).collect();
    let manual = fs::read_to_string(checked_in("docs/nameless-labels.md")).unwrap();
    assert!(manual.contains(&table.join("\n")), "the manual's example is out of date");
}

#[test]
fn the_worked_example_hides_two_labels_where_it_binds_them() {
    let ron = inspect(WORKED_EXAMPLE, "-O0 --pass lowered --format ron").ok();
    let [script] = &Dump::from_ron(&ron).unwrap().listings[..] else { panic!("one method") };
    assert!(script.interface.is_empty());
    let mut hidden = Vec::new();
    for row in &script.rows {
        let [own, rest] = row.witness.routes();
        for (at, _) in (0..).zip(&rest.exports).filter(|(_, kept)| kept.is_none()) {
            assert_eq!(own.imports[..], [Route::Bound(at)]);
            hidden.push(row.rest.exports[at as usize].as_str());
        }
    }
    assert_eq!(hidden, ["[]", "[int]"]);
}

#[test]
fn every_pass() {
    for pass in ["syntax", "typed", "hoisted", "contextualised", "assembled"] {
        assert_snapshot!(pass, inspect(LOOPS, &format!("--pass {pass}")).ok());
    }
    assert_snapshot!("optimised_in_80_columns", inspect(LOOPS, "--function sum --width 80").ok());
    let pieces =
        |pass| inspect(LOOPS, &format!("--pass {pass} --function sum --split-above 44")).ok();
    assert_snapshot!("split", pieces("split"));
    assert!(pieces("contextualised").contains("total@int[1] = 0;"));
    assert!(pieces("lowered").contains("\nsum$1("));

    let has_nop = |pass| inspect(LOOPS, &format!("--pass {pass}")).ok().contains(" nop ");
    assert_eq!(["lowered", "nops-removed"].map(has_nop), [true, false]);
    assert!(inspect(LOOPS, "-O0 --pass Optimized").ok().contains("not optimised at -O0"));
}

#[test]
fn functions_are_chosen_by_name() {
    let shown = |program, flags: &str| {
        let dump =
            Dump::from_ron(&inspect(program, &format!("--format ron {flags}")).ok()).unwrap();
        dump.listings.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(shown(LOOPS, ""), "sum(I)I $script()V");
    for name in ["top-level", "script", "$script"] {
        assert_eq!(shown(LOOPS, &format!("--function {name}")), "$script()V");
    }
    assert_eq!(shown("print(1);", "--function print"), "$print(I)V");
    assert_eq!(shown("print(1);", "--function main"), "main([Ljava/lang/String;)V");
    let clashing = "void script() {} void main() { script(); }";
    assert_eq!(shown(clashing, "--function script --function main"), "script()V main()V");
}

#[test]
fn mistakes_are_explained() {
    let usage = |flags, words: &[&str]| {
        let Ran { status, stdout, stderr } = inspect(LOOPS, flags);
        assert_eq!((status, stdout.as_str()), (2, ""), "{stderr}");
        words.iter().for_each(|word| assert!(stderr.contains(word), "{word} in {stderr}"));
    };
    usage(
        "--pass linked",
        &[
            "syntax, scopes, typed, hoisted, split, contextualised, lowered, nops-removed, optimised, assembled",
        ],
    );
    usage("--function sun", &["did you mean `sum`", "top-level, sum", "$print"]);
    usage("--function print --pass typed", &["only ever bytecode"]);
    usage("--format dot --pass typed", &["start at `lowered`"]);
    usage("-o example.imp", &["would replace the program"]);
    let wrong = inspect("int x = true;", "");
    assert_eq!((wrong.status, wrong.stderr.contains("example.imp:1:9")), (1, true));
}

#[test]
fn colour_is_for_terminals_and_files_take_their_format_from_their_names() {
    assert!(!inspect(LOOPS, "").ok().contains('\u{1B}'));
    assert!(inspect(LOOPS, "--color always").ok().contains('\u{1B}'));
    let scratch = Scratch::with(&[("a.imp", LOOPS)]);
    for (file, start) in
        [("a.txt", "a.imp at -O1"), ("b/a.html", "<!doctype"), ("a.dot", "digraph"), ("a.ron", "(")]
    {
        assert_eq!(scratch.impc(&["inspect", "a.imp", "-o", file]).ok(), "");
        assert!(scratch.read(file).starts_with(start.as_bytes()), "{file}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_a_picture() {
    let scratch = Scratch::with(&[("a.imp", LOOPS)]);
    for (file, start) in [("a.svg", &b"<?xml"[..]), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")] {
        assert_eq!(scratch.impc(&["inspect", "a.imp", "-o", file]).ok(), "");
        assert!(scratch.read(file).starts_with(start), "{file}");
    }
}

#[test]
#[cfg(unix)]
fn a_picture_that_cannot_be_drawn_leaves_the_old_one() {
    let scratch = Scratch::with(&[("a.imp", LOOPS), ("a.svg", "old")]);
    scratch.script("broken/dot", "echo half; echo no renderer >&2; exit 1");
    for (path, why) in [("nowhere", "`dot` cannot be run"), ("broken", "no renderer")] {
        let mut command = scratch.command(IMPC, &["inspect", "a.imp", "-o", "a.svg"]);
        let ran = run(command.env("PATH", scratch.path(path)), "");
        assert!(ran.status == 1 && ran.stderr.contains(why), "{ran:?}");
    }
    assert_eq!(scratch.impc(&["inspect", "a.imp", "-o", "a.svg", "--pass", "typed"]).status, 2);
    assert_eq!(scratch.read("a.svg"), b"old");
}

#[test]
#[cfg(unix)]
fn the_output_can_be_a_device_or_a_pipe() {
    let scratch = Scratch::with(&[("a.imp", LOOPS)]);
    let text = scratch.impc(&["inspect", "a.imp", "--width", "80"]).ok();
    let impc = r#""$IMPC" inspect a.imp --width 80"#;
    for (line, expected) in [
        (format!("{impc} -o /dev/stdout"), text.clone()),
        (format!("{impc} -o /dev/stderr 2>&1 >/dev/null"), text.clone()),
        (format!("ln -s /dev/null null; {impc} -o null && test -L null"), String::new()),
        (format!("mkfifo pipe; {impc} -o pipe & cat pipe; wait"), text.clone()),
        (format!("echo 1 >log; {impc} -o /dev/fd/3 3>>log; cat log"), format!("1\n{text}")),
        (
            format!("ln -s /dev/stdout out; (echo 1; {impc} -o out; echo 2) >log; cat log"),
            format!("1\n{text}2\n"),
        ),
    ] {
        assert_eq!(run(&mut scratch.shell(&line), "").ok(), expected, "{line}");
    }
}

#[test]
fn deep_trees_print_in_linear_space() {
    let depth = 2000;
    let blocks =
        format!("int x; {}x++;{}", "if (x < 1) { int y = x;".repeat(depth), "}".repeat(depth));
    let sum = format!("int x; x = x{};", " + x".repeat(10 * depth));
    for program in [blocks, sum] {
        for pass in ["syntax", "typed", "split"] {
            let text = inspect(&program, &format!("--pass {pass} --no-verify")).ok();
            assert!(text.len() < 25 * program.len(), "{pass}: {} bytes", text.len());
        }
    }
}

#[test]
fn awkward_text_stays_text() {
    let literal = format!("ldc {AWKWARD:?}");
    let is_obeyed = |it: char| it != '\n' && (it.is_control() || it == '\u{202E}');
    let text = awkward("text");
    assert!(
        text.contains(&literal) && !text.contains("\u{1B}[2J") && !text.contains("\u{1B}[31m\n")
    );
    assert!(!anstream::adapter::strip_str(&text).to_string().contains(is_obeyed));

    let [ron, dot, html] = ["ron", "dot", "html"].map(awkward);
    assert!(![&ron, &dot, &html].iter().any(|it| it.contains(is_obeyed)));
    let dump = Dump::from_ron(&ron).unwrap();
    assert!(dump.title.contains("{b}"));
    assert!(dump.listings[0].rows.iter().any(|row| row.text.contains(&literal)));

    assert_eq!([html.matches("<script").count(), html.matches("</script").count()], [2, 2]);
    assert!(!html.contains("<!--"));
    let data = html.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    let data: serde_json::Value = serde_json::from_str(data).unwrap();
    assert!(data["texts"].as_array().unwrap().contains(&literal.into()));
}

#[test]
fn the_spine_as_a_graph() {
    assert_snapshot!(inspect(WORKED_EXAMPLE, "-O0 --pass lowered --format dot").ok());
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_text_that_was_written() {
    let drawn = |graph: &str| {
        let ran = run(Command::new("dot").arg("-Tjson"), graph);
        assert_eq!(ran.stderr, "");
        ran.ok()
    };
    for flags in ["-O0 --pass lowered", "--pass assembled"] {
        assert!(drawn(&inspect(LOOPS, &format!("--format dot {flags}")).ok()).contains("keeps"));
    }
    // Graphviz's own JSON has each line as it is drawn.
    let drawing: serde_json::Value = serde_json::from_str(&drawn(&awkward("dot"))).unwrap();
    let objects = drawing["objects"].as_array().unwrap().iter().chain([&drawing]);
    let strokes = objects.filter_map(|it| it["_ldraw_"].as_array()).flatten();
    let lines: Vec<_> = strokes.filter_map(|stroke| stroke["text"].as_str()).collect();
    let start = &format!("ldc {AWKWARD:?}")[..55];
    assert!(lines.iter().any(|line| line.contains(start)), "{lines:?}");
    assert!(
        lines.iter().any(|line| line.starts_with(&AWKWARD_FILE[..AWKWARD_FILE.find(';').unwrap()])),
        "{lines:?}"
    );
}
