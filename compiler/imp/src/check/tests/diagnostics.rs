//! The text of diagnostics. Each line or paragraph of a case has one mistake, and gets one error.

use impc_base::source::Source;

use super::diagnose;

fn rendered(texts: &[&str]) -> String {
    let one = |text: &&str| {
        let source = Source::new("test.imp", *text);
        let found = diagnose(&source);
        assert!(!found.is_empty(), "{text}");
        found.iter().map(|it| it.render(Some(&source), false) + "\n\n").collect::<String>()
    };
    texts.iter().map(one).collect::<Vec<_>>().join("========\n\n")
}

#[test]
fn brace_syntax() {
    insta::assert_snapshot!(rendered(&[
        r#"int a = 1
int b = (a + 2;
if (a < ) { b = 1; } else { b = 2; }
for (int i = 0, i < 3; i++) { b = * 2; }
whlie (a < 3) { a++; }
double d = 1;
String greet(String name) { return name; }
int then = 2;
int[] c = {1, 2};
int e[] = [1];
var f;
void g;
a = (int) 5L;
print("open);
a = 1.5 + c.length;
if a < b { a = b; }
if (a < b and b < a) a = 1;
while (a < b) { a = a – 1 }
print(“quoted”);
else a = 2;
/* open
"#,
        "void f() {\n  if (true) {\n    print(1);\n}\nvoid g() {}\nvoid h() {}\n",
        "while (true) {\n  if (true) {\n    print(1);\n}\n",
        "void f() {\n  int g() { return 1; }\n}\n",
        "x = 1; }",
        "x = 1 +",
        "int x;\nwhile (x < 3) { x := x + 1; }",
    ]));
}

#[test]
fn textbook_syntax() {
    insta::assert_snapshot!(rendered(&[
        "x := 1\ny = 2;\nif x < then y := 1 else y := (2 + ) fi;\nwhile x < 3\n  x := x + 1\nod;\nwrite x",
        "while x < 3 do\n  if x = 1 then y := 1;\n  x := x + 1\nend",
        "if x < 3 then x := 1; y := 2 else skip",
        "begin x := 1; (y := 2 end",
        "x := 1 fi",
        "Done := 0",
        "while x < 3 do\n  y := y * 2;\n  x := x + 1\n",
        "x := 1 < 2;\nif x then skip",
    ]));
}

#[test]
fn procedures_and_loops() {
    insta::assert_snapshot!(rendered(&[
        "procedure twice(n; r) begin r := 2 * n end;\ntwise(1; x);\ntwice;\ntwice(1 2; x)",
        "procedure p(a; r) begin skip end;\nproc p(val a, a) is skip end;\np(1, 2; x);\np(; x, y);\np(1; 2);\np(true; x)",
        "procedure p(a b; r) begin r := a end;\nproc q(val a) r := a",
        "var x := 1 in proc p is x := 2 end; call p end",
        "begin var x := 1; proc p is x := 2 end end;\nprint x",
        "var x := 1;\nfor i := 1 upto 3 do skip;\nfor i in 3 do skip;\nrepeat x := 1",
        "x := 1 until x > 0",
        "try x := 1 catch skip endc;\ntry x := 1 catch skip",
        "for (i := 0; i < 3; i++) inv i do x := 1",
    ]));
}

#[test]
fn warnings() {
    insta::assert_snapshot!(rendered(&[
        "cost := 5 -- price;\nr := a * 3\n  % 5;\nhalf := 17 // 2\ntotl := total + i",
        "if x = 0 then\n  if y = 0 then z := 1\nelse z := 2",
        "int x;\nwhile (x < 3)\n  x++;\n  print(x);",
        "for i := 1 to 3 do (x := 1 [] x := 2);\n{ forall i, i = i }",
    ]));
}

#[test]
fn other_dialects() {
    insta::assert_snapshot!(rendered(&[
        "int t;\nt = spawn { t = 1; };\njoin t;\nfun f(x) { return x; }\nt = fun x -> x;",
        "int t;\njoin(t);",
        "procedure p(x) { return; }\nint x;",
        "x := 1 par x := 2;\nx := 1 || y := 2;\nskip or skip;\na[0] := 1;\nx := a[0];\nx := [1, 2];\n\
         x := f(1);\nx, y := y, x;\nint z;\nvar z: int;\nbreak;\nreturn(x);\nx := y++;\nx := 2 ^ 3;\n\
         assert forall i, i = i;\n-- a comment\n{ a comment }\nx := 1 # a comment\nwrite(x)",
        "function f(x) = if x = 0 then return 1 else return x.\ny := f(1)",
        "(x += 1; print x) par (x -= 1; print x)",
        "while x do x := x - 1;\nif not x or y then skip",
    ]));
}

#[test]
fn names() {
    insta::assert_snapshot!(rendered(&[
        "int total;
void add(int amount) { totl += amont; totl++; }
Add(total);
var broken = missing + 1;
broken = broken[0](True);
early = len([1]);
int early;
{ int inner; }
inner = 1;
bool total;",
        "square(2);\na[0] = 1;",
    ]));
}

#[test]
fn types() {
    insta::assert_snapshot!(rendered(&[
        r#"int n; long w; bool b; int[] a;
int f(int x) { if (x > 0) return; }
void g() { return 1; }
void main(int argc) {}
if (n = 1) n = w;
n = (n + 1) * (b);
b = 0 < n < 9 || n & 1 == 0;
b = a == a;
n = b ? (f(1)) : "one";
var mixed = [1, 2L, true];
n = f(1, 2) + g() + n(1);
print(f, -b);
n + 1 = 2;
f = f;
n += "text";
n = 3000000000;
continue;
return;"#,
        "// --int big\nx = x >>> 1;",
    ]));
}

#[test]
fn long_lines_and_control_characters() {
    let filler = "x = x + 1; ".repeat(1000);
    insta::assert_snapshot!(rendered(&[
        &format!("int x; {filler}bool x; {filler}"),
        &format!("int x;{}bool x;", "\n".repeat(5000)),
        "\tprint(\"\u{1B}[2J\u{202E}变量\", \u{7});",
    ]));
}

#[test]
fn json_and_one_line_forms() {
    let source = Source::new("a \"b\".imp", "int é;\r\nint ü, é;");
    let [error] = &diagnose(&source)[..] else { panic!() };
    assert_eq!(error.to_string(), "a \"b\".imp:2:8: error: `é` is declared twice");
    assert!(error.render(None, false).ends_with("--> a \"b\".imp:2:8"));
    assert!(error.render(Some(&source), true).contains('\u{1B}'));
    insta::assert_snapshot!(error.to_json(None));
}
