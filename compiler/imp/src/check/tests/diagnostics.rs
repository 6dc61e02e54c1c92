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
        "read x;\nprint x",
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
fn other_dialects() {
    insta::assert_snapshot!(rendered(&[
        "int t;\nt = spawn { t = 1; };\njoin t;\nfun f(x) { return x; }\nt = fun x -> x;",
        "int t;\njoin(t);",
        "procedure p(x; y) begin y := x end;\nx := 1 par x := 2",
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
