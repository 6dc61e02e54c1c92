//! The instructions that each level selects.

use impc::{Level, Options, Source};

fn jasmin(text: &str, level: Level) -> String {
    let mut options = Options::default();
    options.level = level;
    let build = impc::compile(&Source::new("t.imp", text), &options).unwrap();
    String::from_utf8(build.jasmin_files().unwrap().remove(0).bytes).unwrap()
}

/// The code of the first method, which is the first function, on one line.
fn code(text: &str, level: Level) -> String {
    let jasmin = jasmin(text, level);
    let lines = jasmin
        .lines()
        .skip_while(|line| !line.starts_with(".method"))
        .take_while(|line| *line != ".end method");
    lines
        .map(str::trim)
        .filter(|line| !line.starts_with('.'))
        .collect::<Vec<_>>()
        .join("; ")
        .replace(":;", ":")
}

#[track_caller]
fn optimised(text: &str, expected: &str) {
    assert_eq!(code(text, Level::O1), expected);
}

#[test]
fn unoptimised_code_is_the_templates() {
    assert_eq!(
        code("int f() { return if true then 42 else 18; }", Level::O0),
        "iconst_1; ifeq L4; bipush 42; goto L5; L4: bipush 18; L5: ireturn"
    );
    assert_eq!(
        code("void f(int x) { x += 1 + 2; }", Level::O0),
        "iload_0; iconst_1; iconst_2; iadd; iadd; istore_0; return"
    );
}

#[test]
fn conditions_are_jumps() {
    optimised(
        "int f(int a, long b) { if (a < 0 || !(b >= 1 && a != 7)) return 1; return 2; }",
        "iload_0; iflt L9; lload_1; lconst_1; lcmp; iflt L9; iload_0; bipush 7; if_icmpne L11; \
         L9: iconst_1; ireturn; L11: iconst_2; ireturn",
    );
}

#[test]
fn small_additions_are_increments() {
    optimised(
        "int f(int x) { x++; x -= 200; x += 40000; return x-- + ++x; }",
        "iinc 0 1; iinc 0 -200; iload_0; ldc 40000; iadd; istore_0; iload_0; iinc 0 -1; iinc 0 1; iload_0; iadd; ireturn",
    );
}

#[test]
fn constants_are_folded_but_faults_are_kept() {
    optimised("long f() { return (1 << 4) * 3 + (2 > 1 ? 1L : 0); }", "ldc2_w 49; lreturn");
    optimised(
        "int f() { return 1 + 6 / (2 - 2); }",
        "iconst_1; bipush 6; iconst_0; idiv; iadd; ireturn",
    );
    optimised("int f() { if (1 > 2) return 1; while (true) return 2; }", "iconst_2; ireturn");
}

#[test]
fn no_jump_goes_to_a_jump() {
    optimised(
        "void f(int x) { while (x > 0) { if (x == 5) break; if (x == 3) x = 1; else x = 0; } }",
        "L0: iload_0; ifle L14; iload_0; iconst_5; if_icmpeq L14; iload_0; iconst_3; if_icmpne L11; \
         iconst_1; istore_0; goto L0; L11: iconst_0; istore_0; goto L0; L14: return",
    );
}

#[test]
fn disjoint_scopes_share_a_slot_of_their_type() {
    optimised(
        "void f() { { int a = 1; } { int b = 2; { int c = 3; } } { bool d = true; } }",
        "iconst_1; istore_0; iconst_2; istore_0; iconst_3; istore_1; iconst_1; istore_2; return",
    );
}

#[test]
fn only_variables_that_functions_use_are_fields() {
    let text = jasmin(
        "int shared = 1, private = 2; int f() { return shared; } println(f() + private);",
        Level::O1,
    );
    assert!(text.contains(".field static shared$ I") && !text.contains("private$"));
    assert!(text.contains(".method public static f()I"));
}

#[test]
fn a_class_holds_only_the_support_that_it_uses() {
    let parts = ["$print(I)V", "$readInt", "BigInteger", "$showArray", "$throw", "$intArgument"];
    let held = |text| parts.map(|part| jasmin(text, Level::O1).contains(part));
    assert_eq!(held("print(true);"), [false; 6]);
    assert_eq!(held("print(read());"), [true, true, false, false, false, false]);
    assert_eq!(held("int n; print([n]); throw 1;"), [false, false, false, true, true, true]);

    let parts = ["$random", "$choose", "$remark", "$narrow"];
    let held = |text| parts.map(|part| jasmin(text, Level::O1).contains(part));
    assert_eq!(held("x := x * x"), [false; 4]);
    assert_eq!(held("x := 1 [] assume x > 0"), [true, true, true, false]);
}
