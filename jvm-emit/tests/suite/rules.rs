//! What the builder refuses, and how it says so.

use jvm_emit::{
    Access, Builder, Class, ClassName, Condition, Error, FieldRef, Invoke, MethodRef, Op, Type,
    Value,
};

use crate::support::{assert_refused, build, call_super, class, load, method, start, ty};

#[track_caller]
fn refuses(expected: &str, write: impl FnOnce(&mut Builder) -> &mut Builder) {
    assert_refused(build("f()V", |code| _ = write(code).op(Op::Return)), expected);
}

#[test]
fn a_stack_error_names_the_instruction_and_both_stacks() {
    let error = build("f()I", |code| _ = code.int(1).long(2).op(Op::Iadd).leave()).unwrap_err();
    let Error::Stack { method: place, instruction, expected, found, .. } = &error else {
        panic!("{error}")
    };
    assert_eq!([place, instruction], ["method f()I", "iadd"]);
    assert_eq!([expected, found], ["[.., int, int]", "[int, long]"]);

    refuses("`pop` needs the stack [.., one slot] but finds []", |code| code.op(Op::Pop));
    refuses("`dup` needs the stack [.., one slot] but finds [double]", |code| {
        code.double(1.0).op(Op::Dup)
    });
    refuses("`goto label 0` needs the stack [] but finds [int]", |code| {
        let top = code.label();
        code.attach(top).int(1).goto(top)
    });
    refuses("`attach label 0` needs the stack [long] but finds [int]", |code| {
        let label = code.label_with(&[Type::Long]);
        code.int(1).attach(label)
    });
    refuses(
        "parseInt(Ljava/lang/String;)I` needs the stack [.., java/lang/String] but finds [int]",
        |code| {
            code.int(1)
                .invoke(Invoke::Static, &method("java/lang/Integer.parseInt(Ljava/lang/String;)I"))
        },
    );
}

#[test]
fn labels_are_bound_once_and_belong_to_one_builder() {
    refuses("used but never attached", |code| {
        let label = code.label();
        code.goto(label)
    });
    refuses("bound twice", |code| {
        let label = code.label();
        code.attach(label).attach(label)
    });
    refuses("a label of another builder", |code| code.goto(start("g()V").label()));
    refuses("declare its stack", |code| {
        let (body, test) = (code.label(), code.label());
        code.goto(test).attach(body).attach(test).goto(body)
    });
    refuses("has the key 1 twice", |code| {
        let label = code.label();
        code.int(1).switch(&[(1, label), (1, label)], label)
    });
    refuses("a protected range has no end", |code| {
        drop(code.begin_try(&[]));
        code
    });
    assert_refused(build("f()V", |code| _ = code.int(1)), "run past the last instruction");
    assert_refused(build("f()V", |_| {}), "run past the last instruction");
}

#[test]
fn a_label_takes_the_type_that_all_its_jumps_have() {
    let merged = |first: fn(&mut Builder) -> &mut Builder| {
        let mut code = start("f()V");
        let (otherwise, end) = (code.label(), code.label());
        first(code.int(0).jump_if(Condition::Zero, otherwise)).goto(end);
        code.attach(otherwise).string("s").attach(end).stack().map(<[Value]>::to_vec)
    };
    assert_eq!(
        merged(|code| code.op(Op::AconstNull)),
        Some(vec![Value::Reference(ClassName::string())])
    );
    assert_eq!(
        merged(|code| code.class(&class("A"))),
        Some(vec![Value::Reference(ClassName::object())])
    );
    assert_eq!(merged(|code| code.int(1)), None);
}

#[test]
fn an_upcast_that_no_class_path_can_make_true_is_refused() {
    let allows = |from: &str, to: &str| {
        start("f()V").op(Op::AconstNull).check_cast(&class(from)).upcast(&class(to)).check().is_ok()
    };
    assert!(allows("A", "B") && allows("[LA;", "[LB;") && allows("[I", "java/lang/Cloneable"));
    assert!(allows("[[I", "[Ljava/lang/Object;") && allows("java/lang/String", "AnInterface"));
    assert!(!allows("A", "[LA;") && !allows("[I", "[J") && !allows("[I", "[Ljava/lang/Object;"));
    assert!(!allows("[I", "AnInterface") && !allows("java/lang/Object", "java/lang/String"));
    refuses("`.upcast A` needs", |code| code.int(1).upcast(&class("A")));
}

#[test]
fn calls_and_handlers_follow_the_verifier() {
    let run = MethodRef::in_interface("java/lang/Runnable", "run", "()V").unwrap();
    let clone = method("java/lang/Object.clone()Ljava/lang/Object;");
    refuses("[.., java/lang/Runnable] but finds [[I]", |code| {
        code.int(1).new_array(&class("[I"), 1).invoke(Invoke::Interface, &run)
    });
    refuses("calls an interface's method", |code| code.string("").invoke(Invoke::Virtual, &run));
    refuses("calls a class's method", |code| code.string("").invoke(Invoke::Interface, &clone));
    refuses("a protected method", |code| code.string("").invoke(Invoke::Virtual, &clone));
    refuses("nor a direct supertype", |code| code.string("").invoke(Invoke::Special, &clone));
    refuses("a class initialiser", |code| code.invoke(Invoke::Static, &method("A.<clinit>()V")));
    refuses("finds [uninitialised A]", |code| code.new_object(&class("A")).op(Op::Athrow));
    refuses("cast it first", |code| code.op(Op::AconstNull).int(0).array_load());
    refuses("catches java/lang/String", |code| {
        let handler = code.label();
        let range = code.begin_try(&[(Some(ClassName::string()), handler)]);
        code.end_try(range)
    });
}

/// Adds the constructor `Inner(int)` to a class with the field `outer`.
fn inner(write: impl FnOnce(&mut Builder, &FieldRef)) -> Result<Class, Error> {
    let mut class = Class::new("Inner")?;
    let outer = class.add_field(Access::FINAL, "outer", &ty("I"))?;
    let mut code = class.method(Access::PUBLIC, "<init>", "(I)V")?;
    write(&mut code, &outer);
    class.add_method(code.build()?)?;
    Ok(class)
}

#[test]
fn a_constructor_calls_another_before_it_uses_this() {
    assert_refused(inner(|code, _| _ = code.leave()), "before the call of another constructor");
    let early = |field: Option<FieldRef>, get: bool| {
        inner(|code, own| {
            let (this, field) = (code.parameters()[0], field.as_ref().unwrap_or(own));
            code.load(this);
            call_super(if get { code.get_field(field) } else { code.int(1).put_field(field) })
                .leave();
        })
    };
    assert!(early(None, false).is_ok());
    assert_refused(early(None, true), "finds [uninitialised this]");
    assert_refused(
        early(FieldRef::new("Inner", "inherited", "I").ok(), false),
        "uninitialised this",
    );
    let protected = inner(|code, _| {
        let range = code.begin_try(&[]);
        call_super(code).end_try(range).leave();
    });
    assert_refused(protected, "a protected range comes before");
}

/// Its labels are declared on the other side of `super()` from where they are used.
fn loops_around_super() -> Class {
    let written = inner(|code, outer| {
        let (this, n) = (code.parameters()[0], code.parameters()[1]);
        let (before, after, test) = (code.label_with(&[]), code.label_with(&[]), code.label());
        code.load(this).load(n).put_field(outer);
        code.attach(before).increment(n, -1).load(n).jump_if(Condition::Positive, before);
        call_super(code).goto(test).attach(after).increment(n, 1);
        code.attach(test).load(n).jump_if(Condition::Negative, after).leave();
    });
    written.unwrap()
}

#[test]
fn a_declared_label_learns_whether_it_comes_before_super() {
    let class = loops_around_super();
    let frames: Vec<String> =
        class.methods()[0].frames().iter().map(|it| it.1.to_string()).collect();
    assert_eq!(frames, ["[] before super()", "[]", "[]"]);
}

#[test]
#[ignore = "needs a JVM"]
fn loops_and_stores_before_super_verify() {
    assert_eq!(load(&[loops_around_super()]), [""; 0]);
}
