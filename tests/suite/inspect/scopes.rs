//! The scope graph and the syntax tree of a Java program.

use insta::assert_snapshot;

use super::{LOOPS, inspect};
use crate::support::Scratch;

const SHAPES: &str = "\
class Shape { int sides; }
class Square extends Shape {
    int perimeter(int side) {
        int total = sides * side;
        return total;
    }
    boolean matches(Square other) { return other.sides == 4; }
}
";

fn shown(flags: &str) -> String {
    inspect(SHAPES, &format!("--syntax java {flags}")).ok()
}

#[test]
fn each_reference_has_its_path() {
    assert_snapshot!("scopes", shown("--pass scopes"));
    let one = shown("--pass scopes --function Square.matches");
    assert!(one.contains("method matches") && !one.contains("method perimeter"), "{one}");
}

#[test]
fn the_syntax_tree_has_a_line_for_each_construct() {
    assert_snapshot!("java_syntax", shown("--pass syntax --function Square.perimeter"));
}

#[test]
fn only_java_has_scopes() {
    let ran = inspect(LOOPS, "--pass scopes");
    assert_eq!(ran.status, 2);
    assert!(ran.stderr.contains("only a Java program has a scope graph"));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_scopes() {
    let graph = shown("--pass scopes --format dot");
    assert!(graph.contains("s4:top -> s3:top [label=I"), "{graph}");
    let picture =
        Scratch::with(&[("scopes.dot", &graph)]).tool("dot", &["-Tsvg", "scopes.dot"]).ok();
    assert!(picture.contains(">sides: s6 ─ P P I → s3<"), "{picture}");
}

#[test]
#[cfg(unix)]
#[ignore = "needs Chromium"]
fn choosing_a_reference_lights_its_path() {
    let mut page = super::browser::Browser::start();
    page.open(&shown("--pass scopes --format html"));
    page.click("#code .row", "4          line 4: sides");
    let steps =
        ["s6 block", "s5 method perimeter(int)", "s4 class Square", "s3 class Shape", "sides: int"];
    assert_eq!(page.texts(".resolution button"), steps);
    assert_eq!(page.texts(".on-path").len(), steps.len());
    page.press("Enter");
    assert!(page.texts("#code [aria-selected=true]")[0].ends_with("declares sides: int"));
}
