//! The checker finds declarations through indices. Here the graph is walked, edge by edge.

use bumpalo_herd::Herd;
use impc_base::Source;
use impc_testkit::java_cases::{Verdict, cases};

use crate::scopes::{Namespace, Path, Reference, ScopeGraph, ScopeId};
use crate::{parse, scope_graph};

fn graph(text: &str) -> ScopeGraph {
    let (source, arenas) = (Source::new("", text), Herd::new());
    scope_graph(&parse(&source, &arenas, &mut Vec::new()).unwrap()).unwrap()
}

/// The shortest path to a declaration with the name that `reference` has, inheritance before nesting.
fn walk(graph: &ScopeGraph, reference: &Reference) -> Option<(Path, ScopeId)> {
    let wanted = graph.declaration(reference);
    let declares = |scope: ScopeId| {
        let mut all = graph.scopes[scope].declarations.iter();
        all.any(|it| it.namespace == wanted.namespace && it.name == wanted.name)
    };
    let outwards = std::iter::successors(Some(reference.from), |&it| graph.scopes[it].parent);
    outwards.enumerate().find_map(|(parents, turn)| {
        let upwards = std::iter::successors(Some(turn), |&it| graph.scopes[it].superclass);
        let (superclasses, to) = upwards.enumerate().find(|&(_, it)| declares(it))?;
        Some((Path { parents, superclasses }, to))
    })
}

#[test]
fn each_reference_takes_the_shortest_path() {
    for case in cases(Verdict::Accepted) {
        let graph = graph(&case.text);
        for reference in &graph.references {
            assert_eq!(
                walk(&graph, reference),
                Some((reference.path, reference.to)),
                "{}",
                case.line
            );
        }
    }
}

#[test]
fn a_variable_hides_a_field_only_from_its_declaration_on() {
    let graph = graph(
        "class A { int x; }
        class B extends A { void f(B b) {
            int y = x;
            int x = y;
            { b.x = x; }
        } }",
    );
    let variables =
        graph.references.iter().filter(|it| graph.declaration(it).namespace == Namespace::Variable);
    let shown = |it: &Reference| {
        let declared = graph.declaration(it);
        format!("{}: {} to `{declared}` on {}", it.line, it.path, declared.line)
    };
    let expected = [
        "3: P P I to `x: int` on 1",
        "4: P to `y: int` on 3",
        "5: P P to `b: B` on 2",
        "5: I to `x: int` on 1",
        "5: ε to `x: int` on 4",
    ];
    assert_eq!(Vec::from_iter(variables.map(shown)), expected);
}
