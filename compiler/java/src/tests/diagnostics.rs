//! Errors as a user sees them.

use impc_base::Source;

use super::diagnose;

fn rendered(text: &str) -> String {
    let source = Source::new("Test.java", text);
    Vec::from_iter(diagnose(&source).iter().map(|it| it.render(Some(&source), false))).join("\n")
}

#[test]
fn each_broken_statement_is_one_error() {
    insta::assert_snapshot!(rendered(
        r#"import java.util.List;
class Test {
    int size
    double ratio;
    int f(int n) {
        int total = 0
        for (int i = 0, i < n; i++) {
            total += i;
        }
        whlie (n > 0) { n--; }
        total == 1;
        switch (n) {
            case 1: return 2;
        }
        String s = "open;
        return (total + 1;
    }
}
"#
    ));
}

#[test]
fn a_missing_brace_is_found_by_the_indentation() {
    insta::assert_snapshot!(rendered(
        "class Test {
    public int f(int n) {
        if (n > 0) {
            n = 0;
        return n;
    }
    public int g() { return 1; }
}
"
    ));
}

#[test]
fn names_and_types_get_suggestions() {
    insta::assert_snapshot!(rendered(
        r#"class Shape {
    int width;
    private int secret;
    int area(int scale) { return widht * scale; }
}
class Square extends Shape {
    public static void main(String[] args) {
        Shape shape = new Sqaure();
        Square square = shape;
        System.out.printn(shape.aera(1));
        int n = args.length() + shape.area(1L) + shape.secret;
        if (n = 1) width = 2;
        String \u0073 = "\u0041" + 1 - n;
    }
}
"#
    ));
}

#[test]
fn flow_errors_point_at_their_cause() {
    insta::assert_snapshot!(rendered(
        "class Test {
    final int size;
    Test(boolean b) {
        if (b) size = 1;
    }
    int f(boolean b) {
        int x;
        if (b) x = 1;
        return x;
    }
    int g(boolean b) {
        if (b) return 1;
    }
    int h() {
        while (true) {}
        return System.in.read();
    }
}
"
    ));
}

#[test]
fn overriding_errors_point_at_both_methods() {
    insta::assert_snapshot!(rendered(
        "abstract class Shape {
    abstract int area();
    public Shape copy() { return this; }
}
class Square extends Shape {
    Shape copy() { return this; }
    @Override public String tostring() { return \"\"; }
}
"
    ));
}
