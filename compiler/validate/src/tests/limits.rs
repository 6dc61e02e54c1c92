//! What a JVM needs of a class beyond its meaning: a stack for its frames, a package of its own,
//! and its entry points.

use std::process::Command;

use impc_base::{Level, Options};
use impc_testkit::harness::Harness;
use impc_testkit::typed;

use super::mutants::editor::{Editor, LONG, Method, STRING, UTF8, instruction};
use super::{Built, build, every_way};
use crate::certificate::MethodHints;
use crate::class::STATIC;
use crate::class::opcode::{INVOKESTATIC, LDC, RETURN};
use crate::is_in_reserved_package;

const DEEP: &str = "int f(int n) { var g = f; return n == 0 ? 0 : 1 + g(n - 1); } print(f(9));";
const MIB: i64 = 1 << 20;

/// The verdict on [`DEEP`] if it asks for this stack, and one method has this many more locals.
fn verdict(stack: i64, method: &str, more_locals: u16) -> Result<(), String> {
    let mut editor = Editor::open(&build(DEEP, &Options::default()));
    editor.pool.iter_mut().find(|entry| entry.0 == LONG).unwrap().1 = stack.to_be_bytes().into();
    let nth = editor.methods.iter().position(|it| editor.text(it.name) == method.as_bytes());
    editor.methods[nth.unwrap()].max_locals += more_locals;
    editor.close().validate(&typed(DEEP, &Options::default())).map(drop).map_err(|it| it.reason)
}

#[test]
fn the_stack_is_neither_too_small_nor_too_large() {
    assert_eq!([128 * MIB, 2048 * MIB].map(|stack| verdict(stack, "f", 0)), [Ok(()), Ok(())]);
    for stack in [i64::MIN, -1, 0, 128 * MIB - 1, 2048 * MIB + 1, i64::MAX] {
        assert!(verdict(stack, "f", 0).unwrap_err().starts_with("`$stackSize` is "), "{stack}");
    }
}

#[test]
fn padded_frames_cannot_use_up_the_largest_stack() {
    for method in ["f", "$call0", "$script"] {
        let reason = verdict(2048 * MIB, method, 5000).unwrap_err();
        assert!(reason.ends_with("the frames are larger than the source can need"), "{reason}");
    }
}

#[test]
fn the_stack_grows_with_the_frames() {
    let locals: String = (0..500).map(|nth| format!("int v{nth} = n;")).collect();
    let text = format!("int f(int n) {{ {locals} return f(n); }}");
    let mut editor = Editor::open(&build(&text, &Options::default()));
    editor.pool.iter_mut().find(|entry| entry.0 == LONG).unwrap().1 =
        (256 * MIB).to_be_bytes().into();
    let reason = editor.close().validate(&typed(&text, &Options::default())).unwrap_err().reason;
    assert!(reason.starts_with("`$stackSize` is 268435456, but has to be between 6"), "{reason}");
}

#[test]
#[ignore = "needs a JVM"]
fn a_function_whose_frames_no_jvm_holds_is_split() {
    let locals: String = (0..3500).map(|nth| format!("string s{nth} = s;")).collect();
    let choices = "x = x + (c ? 1 : 2);".repeat(1800);
    let text = format!(
        "int f(bool c, int x, string s) {{ {locals} {choices} return x; }} print(f(true, 0, \"\"));"
    );
    let options = Options::default().with(|it| it.level = Level::O0);
    let built: Built = build(&text, &options);
    assert_eq!(built.validate(&typed(&text, &options)).map(drop), Ok(()));
    for mut java in Harness::on_every_jdk() {
        assert_eq!(java.run(&built.files(), &[], "", None).output, "1800");
    }
}

#[test]
fn only_the_packages_of_the_jdk_are_reserved() {
    for class in ["java.A", "java.mine.A", "javax.swing.Foo", "sun.misc.A", "org.w3c.dom.A"] {
        assert!(is_in_reserved_package(class), "{class}");
    }
    for class in ["A", "java", "javax.A", "javax.swing.mine.A", "org.example.A", "javas.A"] {
        assert!(!is_in_reserved_package(class), "{class}");
    }
}

#[test]
#[ignore = "needs a JVM"]
fn every_package_that_a_jvm_starts_with_is_reserved() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Packages.java");
    let list = "ModuleLayer.boot().modules().forEach(it -> it.getPackages().forEach(System.out::println));";
    std::fs::write(
        &file,
        format!("class Packages {{ public static void main(String[] none) {{ {list} }} }}"),
    )
    .unwrap();
    for java in Harness::on_every_jdk() {
        let output = Command::new(&java.command).arg(&file).output().unwrap();
        let packages = String::from_utf8(output.stdout).unwrap();
        assert!(packages.lines().count() > 100);
        let missing = packages.lines().filter(|it| !is_in_reserved_package(&format!("{it}.A")));
        assert_eq!(Vec::from_iter(missing), [""; 0]);
    }
}

#[test]
fn what_java_callers_are_promised_cannot_be_left_out() {
    let mut editor = Editor::open(&build(DEEP, &Options::default()));
    let is_it = |it: &Method| {
        [editor.text(it.name), editor.text(it.descriptor)] == [&b"$topLevel"[..], b"()V"]
    };
    let nth = editor.methods.iter().position(is_it).unwrap();
    editor.methods.remove(nth);
    let hints = &mut editor.certificate.support;
    hints.remove(hints.iter().position(|it| it.name == "$topLevel").unwrap());
    let reason = editor.close().validate(&typed(DEEP, &Options::default())).unwrap_err().reason;
    assert_eq!(reason, "a method for Java callers is missing");
}

#[test]
fn pieces_that_only_pass_a_call_on_cannot_use_up_the_stack() {
    let verdict = |function: usize, count: usize| {
        let mut editor = Editor::open(&build(DEEP, &Options::default()));
        let hints = editor.certificate.functions[function].methods[0].clone();
        let entry = editor
            .methods
            .iter()
            .position(|it| editor.text(it.name) == hints.name.as_bytes())
            .unwrap();
        let (descriptor, mut caller) = (editor.constant(UTF8, b"()V"), entry);
        for nth in 0..count {
            let mut piece = Method::default();
            let name = format!("idle${nth}");
            (piece.flags, piece.name, piece.descriptor) =
                (STATIC, editor.constant(UTF8, name.as_bytes()), descriptor);
            piece.code.push(instruction(RETURN, 0).into());
            editor.methods.push(piece);
            let call = instruction(INVOKESTATIC, editor.reference(editor.methods.len() - 1));
            editor.methods[caller].code.insert(0, call.into());
            caller = editor.methods.len() - 1;
            editor.certificate.functions[function]
                .methods
                .push(MethodHints { name, ..hints.clone() });
        }
        editor.pool.iter_mut().find(|entry| entry.0 == LONG).unwrap().1 =
            (2048 * MIB).to_be_bytes().into();
        editor.close().validate(&typed(DEEP, &Options::default())).map(drop).map_err(|it| it.reason)
    };
    // The function, `$setup` and `$script`.
    for function in 0..3 {
        assert_eq!(verdict(function, 2), Ok(()));
        assert!(verdict(function, 100).unwrap_err().ends_with("larger than the source can need"));
    }
}

#[test]
fn deep_operands_in_every_piece_raise_no_false_alarm() {
    let side = format!("{}n{}", "(n + ".repeat(150), ")".repeat(150));
    let text = format!("long f(long n) {{ return {}; }}", [side.as_str(); 60].join(" * "));
    for options in [1, 40, 1300].into_iter().flat_map(|bytes| every_way(&Options::default(), bytes))
    {
        assert_eq!(build(&text, &options).validate(&typed(&text, &options)).map(drop), Ok(()));
    }
}

#[test]
fn the_stack_has_room_for_the_dispatcher_too() {
    let parameters = Vec::from_iter((0..254).map(|nth| format!("int p{nth}"))).join(",");
    let functions: String =
        (0..15).map(|nth| format!("void f{nth}({parameters}) {{ }} g = f{nth};")).collect();
    let stack = |call: &str| {
        let text = format!("var g = f0; {functions} {call}({});", ["0"; 254].join(","));
        let built = build(&text, &Options::default());
        assert_eq!(built.validate(&typed(&text, &Options::default())).map(drop), Ok(()));
        let size = Editor::open(&built).pool.into_iter().find(|entry| entry.0 == LONG).unwrap().1;
        i64::from_be_bytes(size.try_into().unwrap())
    };
    // A function has 270 words, and each of the two levels of its dispatcher about 525.
    assert_eq!(stack("f0"), 150_000 * 8 * 270);
    assert_eq!(stack("g"), 150_000 * 8 * (270 + 526 + 525));
}

#[test]
fn a_chain_of_classes_that_a_jvm_may_not_load_is_rejected() {
    let mut built = build(DEEP, &Options::default());
    built.classes = vec![built.classes[0].clone(); 129];
    let reason = built.validate(&typed(DEEP, &Options::default())).unwrap_err().reason;
    assert_eq!(reason, "a JVM may not load a chain of over 128 classes");
}

#[test]
fn a_constant_cannot_be_repeated_into_a_huge_text() {
    for (method, reason) in
        [("$source", "`$source` is too long"), ("$flush", "it is too long to be run-time support")]
    {
        let mut editor = Editor::open(&build(DEEP, &Options::default()));
        let text = editor.constant(UTF8, &[b'x'; 60_000]);
        let load = instruction(LDC, editor.constant(STRING, &text.to_be_bytes()));
        let nth =
            editor.methods.iter().position(|it| editor.text(it.name) == method.as_bytes()).unwrap();
        editor.methods[nth].replace(0, &[load; 10_000]);
        editor.methods[nth].max_stack = 10_000;
        assert_eq!(
            editor.close().validate(&typed(DEEP, &Options::default())).unwrap_err().reason,
            reason
        );
    }
}
