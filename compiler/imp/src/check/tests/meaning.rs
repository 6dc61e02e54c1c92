//! Scope, types and reachability: what is accepted, and what it becomes.

use impc_base::{Options, State};
use impc_core::*;
use impc_testkit::typed;

use super::{accepts, options_for, rejects};

/// The script's statements after the arguments are taken, with each node as its case's name.
fn script(text: &str) -> String {
    fn show<'a>(node: Node<'a>, program: &Program<'a>) -> String {
        let name = |variable| match variable {
            Variable::Global(it) => format!("::{}", program.globals[it.0 as usize].name),
            Variable::Local(it) => match program.script.locals[it.0 as usize].name {
                "" => format!("#{}", it.0),
                name => name.to_owned(),
            },
        };
        let mut parts = vec![match node {
            Node::Int(value) => return value.to_string(),
            Node::Long(value) => return format!("{value}L"),
            Node::String(text) => return format!("{text:?}"),
            Node::Variable(variable) => return name(variable),
            Node::Assign(variable, _) => format!("{} =", name(variable)),
            Node::Arithmetic(operator, ..) => format!("{operator:?}"),
            Node::Call(Call { callee: Callee::Builtin(it), .. }) => format!("{it:?}"),
            _ => format!("{node:?}").split('(').next().unwrap().to_owned(),
        }];
        node.for_each_operand(|operand| parts.push(show(operand.node(), program)));
        format!("({})", parts.join(" "))
    }
    let program = typed(text, &options_for(text).with(|it| it.state = State::Never));
    let statements = program.script.body.statements[program.inputs.len() + 1..].iter();
    let shown = statements.map(|statement| match statement.kind {
        StmtKind::Evaluate(expr) => show(expr.node(), &program),
        StmtKind::Perform(call) => show(Node::Call(call), &program),
        other => panic!("{other:?}"),
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn sugar_is_spelled_out() {
    for (text, tree) in [
        ("x++; y = x--;", "(x = (Add x 1)) (y = (Add (x = (Subtract x 1)) 1))"),
        ("x *= 2L; x = ~x;", "(x = (Narrow (Multiply (Widen x) 2L))) (x = (Xor x -1))"),
        ("long w = -2147483648; w << w;", "(w = -2147483648L) (Shift w (Narrow w))"),
        ("long[] a = [1];", "(a = (With (NewArray 1) 1L))"),
        ("string s[2];", "(s = (NewArray 2 \"\"))"),
        (
            "println(1 + \"\");",
            "(PrintString (Concatenate (ShowInt 1) \"\")) (PrintString \"\\n\")",
        ),
        (
            "// --int big\nx < 0x10000000000000000;",
            "(Compare (BigCompare x (BigFromText \"18446744073709551616\")) 0)",
        ),
    ] {
        assert_eq!(script(text), tree);
    }
}

#[test]
fn an_updated_element_is_found_once() {
    let update =
        |text| script(&format!("int i; int[] a; {text}")).replace("(a = (NewArray 0)) ", "");
    assert_eq!(update("a[i] += 2;"), "(Store a i (Add (Element a i) 2))");
    assert_eq!(update("a[i + 1]++;"), "(Store a (#2 = (Add i 1)) (Add (Element a #2) 1))");
    assert_eq!(
        update("a[sizeOf(a = a)]++;"),
        "(Store (#2 = a) (#3 = (Length (a = a))) (Add (Element #2 #3) 1))"
    );
}

#[test]
fn only_what_functions_use_is_global() {
    let text = "int a = 1, b; var c = 2L; bool d; long f(int a) { return a + b + c; }";
    let program = typed(text, &Options::default());
    assert!(
        program.globals.iter().map(|it| (it.name, it.ty)).eq([("b", Type::Int), ("c", Type::Long)])
    );
    assert!(program.inputs.iter().map(|it| it.name).eq(["b", "d"]));
    assert_eq!(script(text), "(a = 1) (::b = (IntArgument \"b\")) (::c = 2L)");
    accepts(text);
}

#[test]
fn what_can_fault_has_the_line_of_its_operator() {
    let program = typed("x =\r\n1\r/\n\n\n\n\n\n\n2\n%\n3;", &Options::default());
    let Stmt { line: 1, kind: StmtKind::Evaluate(assign) } = program.script.body.statements[2]
    else {
        panic!()
    };
    let Node::Assign(_, value) = assign.node() else { panic!() };
    let Node::Arithmetic(_, 11, left, _) = value.node() else { panic!() };
    assert!(matches!(left.node(), Node::Arithmetic(_, 3, ..)));
}

#[test]
fn scopes() {
    accepts("int x; void f(int y) { int x = x + y; int y = x; { bool x; } }");
    accepts("try {} catch (int e) { int e = e; } for (int i;;) { int i; }");
    accepts("if (true) int x; int x; int f() { int f = 1; return f; }");
    accepts("try { x = 1; } catch (int e) { y = e; }");
    accepts("var x := x in let x := x = 0 in print x end end");
    rejects("void f(int a, long a) {}", "1:20: `a` is declared twice");
    rejects("int f; void f() {}", "1:13: `f` is declared twice");
    rejects("void f(int a) {} void f() {} void g() { f(); f(1); }", "`f` is declared twice");
    rejects("{ int x; bool x; x = 1; x = true; }", "`x` is declared twice");
    rejects("int x = x;", "`x` is used before its declaration");
    rejects("for (int i;;) {} i = 1;", "`i` is not in scope");
}

#[test]
fn literals_keep_to_their_types() {
    accepts("var a = [-2147483648, 2147483647, -0x80000000, 00000000000000000000000009];");
    accepts("var a = [-9223372036854775808L, 0x7FFFFFFFFFFFFFFFL];");
    for literal in ["2147483648", "-2147483649", "-(2147483648)", "0xFFFFFFFF", "1 - 2147483648"] {
        rejects(&format!("var x = {literal};"), "out of range for `int`");
    }
    rejects("var x = 9223372036854775808L;", "out of range for `long`");
}

#[test]
fn reachability_is_that_of_java() {
    let function = |body| format!("int f(bool b) {{ {body} }}");
    for body in [
        "halt;",
        "for (;;) { while (b) break; }",
        "while (true) { return 1; break; }",
        "do { return 1; } while (b);",
        "do {} while (!false);",
        "try { throw 1; } catch (int e) { return e; }",
        "while (1 < 2 ? 2147483647 + 1 < 0 : false) {}",
        "while (-1 >>> 28 == 15 & 1 << 33 == 2 && -7 % 2 == int(-1L)) {}",
        "while (\"a\" + 1 + true == \"a1true\") {}",
        "while (2147483647 + 1 > 0 && 1 << 70 > 0) {} // --int big\n",
    ] {
        accepts(&function(body));
    }
    for body in [
        "if (true) return 1;",
        "assert false;",
        "while (true) { if (false) break; }",
        "while (true || b) {}",
        "while (1 / 0 == 0) {}",
        "while (2 < 1) { return 1; }",
        "do { if (b) continue; return 1; } while (b);",
        "try { return 1; } catch (int e) {}",
    ] {
        rejects(&function(body), "can reach its end");
    }
}
