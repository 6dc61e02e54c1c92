//! Each limit of the format: the most that fits is accepted, and one more is a typed error.

use jvm_emit::{Access, Builder, Class, ClassName, Error, Invoke, Limit, MethodRef, Op, Type};

use crate::support::{build, class, holding, load, method, start};

type Made = Result<Class, Error>;

fn with_code(write: impl FnOnce(&mut Builder)) -> Made {
    let method = build("big()V", |code| {
        write(code);
        code.op(Op::Return);
    });
    Ok(holding("Big", [method?]))
}

fn code(bytes: usize) -> Made {
    with_code(|code| {
        code.int(0);
        (2..bytes).for_each(|_| _ = code.op(Op::Ineg));
    })
}

fn locals(slots: usize) -> Made {
    with_code(|code| (0..slots).for_each(|_| _ = code.local(&Type::Int)))
}

fn stack(slots: usize) -> Made {
    with_code(|code| {
        (0..slots % 2).for_each(|_| _ = code.int(0));
        (0..slots / 2).for_each(|_| _ = code.long(0));
    })
}

fn parameters(slots: usize) -> Made {
    let mut class = Class::new("Big")?;
    class.declare_method(Access::NATIVE, "big", &format!("({})V", "I".repeat(slots - 1)))?;
    Ok(class)
}

fn arguments(slots: usize) -> Made {
    let callee = method(&format!("A.f({})V", "I".repeat(slots - 1)));
    with_code(|code| {
        code.op(Op::AconstNull);
        (1..slots).for_each(|_| _ = code.int(0));
        code.invoke(Invoke::Virtual, &callee);
    })
}

/// A supplementary character takes six bytes, and a zero takes two.
fn text(bytes: usize) -> Made {
    with_code(|code| _ = code.string(&("😀\0".repeat(bytes / 8) + &"a".repeat(bytes % 8))))
}

fn handlers(count: usize) -> Made {
    with_code(|code| {
        let handler = code.label();
        let range = code.begin_try(&vec![(None, handler); count]);
        code.op(Op::AconstNull).end_try(range).attach(handler);
    })
}

fn names(count: usize) -> Made {
    with_code(|code| {
        let slots = [(); 4].map(|()| code.local(&Type::Int));
        code.int(0);
        for nth in 0..count {
            code.name(slots[nth % 4], Some(("x", &Type::Int)));
            if nth % 4 == 3 || nth + 1 == count {
                code.op(Op::Ineg);
            }
        }
    })
}

/// The class itself takes four entries, and its methods `()V`, `Code` and their names.
fn constants(count: usize) -> Made {
    let mut numbers = (100_000..).take(count - 4 - 2 - 5);
    let methods = ["a", "b", "c", "d", "big"].map(|name| {
        build(&format!("{name}()V"), |code| {
            numbers.by_ref().take(14_000).for_each(|number| _ = code.int(number).op(Op::Pop));
            code.leave();
        })
    });
    Ok(holding("Big", methods.map(Result::unwrap)))
}

/// How to use so much of something, the most that fits, and its limit.
type Case = (fn(usize) -> Made, usize, Limit);

const LIMITS: [Case; 9] = [
    (code, 65_535, Limit::Code),
    (locals, 65_535, Limit::Locals),
    (stack, 65_535, Limit::Stack),
    (parameters, 255, Limit::Parameters),
    (arguments, 255, Limit::Parameters),
    (text, 65_535, Limit::Text),
    (handlers, 65_535, Limit::Entries),
    (names, 65_535, Limit::Entries),
    (constants, 65_534, Limit::Constants),
];

#[track_caller]
fn assert_passes<T>(result: Result<T, Error>, passed: Limit, named: &str) {
    match result.map(drop) {
        Err(Error::TooLarge { place, limit, .. }) if limit == passed && place.contains(named) => {}
        other => panic!("{other:?} does not name {named} and {passed}"),
    }
}

#[test]
fn one_past_each_limit_names_the_method_and_the_limit() {
    for (make, most, limit) in LIMITS {
        assert!(make(most).unwrap().to_bytes().is_ok(), "{limit}");
        let class = make(most + 1);
        assert_passes(class.clone().and_then(|it| it.to_bytes()), limit, "method big(");
        assert_passes(class.and_then(|it| it.to_jasmin()), limit, "method big(");
    }
}

#[test]
#[ignore = "needs a JVM"]
fn the_jvm_takes_the_most_of_each() {
    let rename = |(nth, (make, most, _)): (usize, Case)| {
        let class = make(most).unwrap();
        let is_movable = class.methods()[0].instruction_count() > 0;
        if is_movable { holding(&format!("Most{nth}"), class.into_methods()) } else { class }
    };
    assert_eq!(load(&LIMITS.into_iter().enumerate().map(rename).collect::<Vec<_>>()), [""; 0]);
}

#[test]
fn names_and_types_have_limits_too() {
    let array = class(&format!("{}I", "[".repeat(255)));
    assert_passes(ClassName::array_of(array.into()), Limit::Dimensions, "array");
    assert_passes(
        MethodRef::new("A", "f", &format!("({})V", "J".repeat(128))),
        Limit::Parameters,
        "f",
    );
    let long = "é".repeat(32_768);
    assert_passes(ClassName::new(&long), Limit::Text, "class name");
    assert_passes(MethodRef::new("A", &long, "()V"), Limit::Text, "method name");
    assert_passes(Class::new("A").unwrap().set_source_file(&long), Limit::Text, "class A");

    let longest = Type::from(class(&"a".repeat(65_535)));
    let mut code = start("f()V");
    let slot = code.local(&longest);
    assert_passes(code.name(slot, Some(("x", &longest))).check(), Limit::Text, "method f(");
}

#[test]
fn a_class_has_room_for_65535_fields() {
    let types: Vec<Type> = (0..256).map(|nth| class(&format!("T{nth}")).into()).collect();
    let mut class = Class::new("Wide").unwrap();
    for nth in 0..65_535 {
        class.add_field(Access::STATIC, &format!("x{}", nth / 256), &types[nth % 256]).unwrap();
    }
    assert!(class.to_bytes().is_ok());
    class.add_field(Access::STATIC, "last", &Type::Int).unwrap();
    assert_passes(class.to_bytes(), Limit::Entries, "class Wide");
}
