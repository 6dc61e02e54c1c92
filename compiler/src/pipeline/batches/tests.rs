//! Batches give the classes and the warnings of the whole program, or else give up.

use impc_base::{Level, Syntax};
use impc_testkit::generator::{Sample, for_all, for_all_from};

use super::{BYTES, compile};
use crate::pipeline::{Watch, everything};
use crate::{Options, Source};

/// `text` as a source that counts as large.
fn large(text: &str) -> Source {
    Source::new("large.imp", format!("{text}\n//{}", " ".repeat(2 * BYTES)))
}

fn agrees(text: &str, options: &Options, bytes: usize) -> Result<(), String> {
    let source = large(text);
    let batched = compile(&source, options, bytes, Watch::NONE).ok_or("it gave up")?;
    let (files, warnings) = batched.map_err(|error| error.to_string())?;
    let (whole, expected) = everything(&source, options, Watch::NONE).unwrap();
    let is_same = files == whole.files && warnings == expected;
    is_same.then_some(()).ok_or_else(|| format!("the builds differ, with {options:?}"))
}

#[test]
fn random_programs_have_one_build() {
    let has_one_build = |Sample { source, options, split_above, .. }: &Sample| {
        if impc_imp::syntax_of(source, options) != Syntax::Brace {
            return Ok(());
        }
        let in_pieces = options.with(|it| {
            (it.level, it.split_above, it.local_names) = (Level::O0, Some(*split_above), true);
        });
        agrees(source.text(), options, 1).and_then(|()| agrees(source.text(), &in_pieces, 300))
    };
    for_all(100, || has_one_build);
}

#[test]
fn random_java_programs_have_one_build() {
    let has_one_build = |Sample { source, options, split_above, .. }: &Sample| {
        let options = &options.with(|it| it.syntax = Some(Syntax::Java));
        let in_pieces =
            options.with(|it| (it.level, it.split_above) = (Level::O0, Some(*split_above)));
        agrees(source.text(), options, 1).and_then(|()| agrees(source.text(), &in_pieces, 900))
    };
    for_all_from(Sample::in_java, 40, || has_one_build);
}

#[test]
fn a_brace_in_a_string_or_a_comment_ends_no_body() {
    let text = r#"
        void a() { print("}", "\"{", "//", "/*"); /* } */ }
        void b() { // }
            (* { (* } } *) { { *) print(2 * 3 / 1 /**/ ); /* " */ }
        int c() { if (true) { { return 1; } } return 2; } void d() {}
        a(); b(); d(); print(c());"#;
    assert_eq!(agrees(text, &Options::default(), 1), Ok(()));
}

#[test]
fn what_only_the_last_function_shows_reaches_the_others() {
    let text = "int unused, early, late; var inferred = [1L];
        int first() { return early; }
        int apply(int -> int f) { return f(1); }
        int last(int n) { late = n; println(inferred); bool -> void g; g(true); return apply(last); }";
    assert_eq!(agrees(text, &Options::default(), 1), Ok(()));
}

#[test]
fn far_lines_and_a_chain_of_classes_are_the_same() {
    let function = |n| {
        let strings = String::from_iter((0..400).map(|k| format!("print(\"{n} {k}\");\n\n")));
        format!("void f{n}() {{\n{strings}}}\n")
    };
    let text = String::from_iter((0..90).map(function));
    assert_eq!(agrees(&text, &Options::default(), BYTES), Ok(()));
    assert_eq!(crate::compile(&large(&text), &Options::default()).unwrap().class_files().len(), 2);
}

#[test]
fn a_program_that_is_mostly_one_function_is_compiled_whole() {
    let gives_up = |function: usize, rest: usize| {
        let [inside, outside] = [function, rest].map(|it| " ".repeat(it * BYTES));
        let source = large(&format!("void f() {{{inside}}} f(); {outside}"));
        compile(&source, &Options::default(), BYTES, Watch::NONE).is_none()
    };
    assert_eq!([gives_up(20, 0), gives_up(20, 80), gives_up(10, 0)], [true, false, false]);
}

#[test]
fn any_error_is_left_to_the_whole_program() {
    for text in [
        "int f() { return 1 }",
        "int f() { return true; }",
        "int f() { return 1;",
        "int f() { return 1; } }",
        "int f() { print(\"); }",
        "int f() { /* }",
        "int f() { return 1; } int f;",
        "int f() { return x; } var x = y;",
        "int f() { return 1; } f(1);",
        "int f();",
    ] {
        let (source, options) = (large(text), Options::default());
        assert!(compile(&source, &options, 1, Watch::NONE).is_none(), "{text}");
        let found = crate::compile(&source, &options).unwrap_err();
        let expected = crate::check(&source, &options).unwrap_err();
        assert_eq!(found.diagnostics(), expected.diagnostics());
    }
}

#[test]
fn a_large_build_still_has_its_certificate_and_its_text() {
    let (source, options) = (large("int f() { return 70000; } print(f());"), Options::default());
    let build = crate::compile(&source, &options).unwrap();
    let files = [build.class_files(), &[build.certificate_file()]].concat();
    let read = |name: &str| Ok(files.iter().find(|it| it.name == name).unwrap().bytes.clone());
    assert!(crate::verify(&source, None, read).is_ok());
    assert!(String::from_utf8_lossy(&build.jasmin_files().unwrap()[0].bytes).contains("70000"));
}
