//! An error says where it is, what the user wrote, and what would help.

use jvm_emit::{Builder, Condition, Invoke, Op, Type};

use crate::support::{build, class, method, ty};

/// The message for code that starts with three instructions, and a label, on line 5.
#[track_caller]
fn message(write: impl FnOnce(&mut Builder) -> &mut Builder) -> String {
    let made = build("f()I", |code| {
        let label = code.label();
        write(code.line(5).int(0).op(Op::Ineg).attach(label).op(Op::Pop).line(6));
    });
    made.unwrap_err().to_string()
}

#[test]
fn an_error_names_the_class_the_method_the_instruction_and_the_line() {
    let expected = "in method f()I, `iadd` needs the stack [.., int, int] but finds [int] \
        (class Test, instruction 4, line 7)";
    assert_eq!(message(|code| code.int(1).line(7).op(Op::Iadd)), expected);
    let error = build("f()V", |code| _ = code.int(1).op(Op::Ladd)).unwrap_err();
    let location = error.location().unwrap();
    assert_eq!(
        (&location.method, location.instruction, location.line),
        (&method("Test.f()V"), Some(1), None)
    );
}

#[test]
fn an_error_that_is_found_later_points_back() {
    let is_at_three = |message: String| {
        assert!(message.contains("(class Test, instruction 3, line 6)"), "{message}")
    };
    is_at_three(message(|code| code.int(1).line(7)));
    is_at_three(message(|code| {
        let (lost, next) = (code.label(), code.label_with(&[]));
        code.goto(lost).line(7).attach(next).int(0).leave()
    }));
    is_at_three(message(|code| {
        let wants_long = code.label_with(&[Type::Long]);
        code.goto(wants_long)
    }));
    is_at_three(message(|code| {
        drop(code.begin_try(&[]));
        code.line(7).int(0).leave()
    }));
    is_at_three(message(|code| {
        let slot = code.local(&Type::Int);
        code.name(slot, Some(("a.b", &Type::Int)))
    }));
}

#[test]
fn an_error_blames_the_operation_and_not_the_opcode_that_it_would_choose() {
    let blames = |written: &str, write: fn(&mut Builder) -> &mut Builder| {
        assert!(message(write).contains(&format!("`{written}` ")), "{}", message(write));
    };
    blames("array_load", |code| code.string("").int(0).array_load());
    blames("array_store", |code| code.int(0).array_store());
    blames("leave", |code| code.long(0).leave());
    blames("store_new", |code| {
        code.long(0).store_new(&Type::Int);
        code
    });
    blames("switch", |code| {
        let default = code.label();
        code.switch(&[], default)
    });
    blames("begin_try label 1", |code| {
        let handler = code.label_with(&[]);
        let range = code.begin_try(&[(None, handler)]);
        code.end_try(range)
    });
}

#[test]
fn an_error_suggests_a_cast_only_where_one_would_help() {
    let passing = |given: &str, wanted: &str| {
        let callee = method(&format!("A.f({wanted})V"));
        message(|code| {
            code.op(Op::AconstNull).check_cast(&class(given)).invoke(Invoke::Static, &callee)
        })
    };
    assert!(
        passing("A", "LB;").ends_with(": use `upcast` if every A is a B, and else `check_cast`")
    );
    assert!(
        passing("java/lang/Object", "LB;")
            .ends_with(": use `check_cast` if this java/lang/Object is a B")
    );
    for (given, wanted) in [("A", "I"), ("[I", "[J"), ("java/lang/Class", "Ljava/lang/String;")] {
        assert!(passing(given, wanted).ends_with("line 6)"), "{given} {wanted}");
    }
    let at_a_label = message(|code| {
        let label = code.label_with(&[ty("LB;")]);
        code.string("").int(0).jump_if(Condition::Zero, label)
    });
    assert!(at_a_label.contains("use `upcast`"), "{at_a_label}");
}
