//! Writing methods straight into a class file.

use jvm_emit::{Access, Class, Error, Invoke, Method, MethodRef, Op};

use crate::support::{assert_refused, build, holding};

/// Calls a method of its own, through a reference that is freed with it.
fn caller(class: &Class, nth: usize) -> Method {
    let mut code = class.method(Access::STATIC, &format!("f{nth}"), "()V").unwrap();
    code.invoke(Invoke::Static, &MethodRef::new("Other", &format!("g{nth}"), "()V").unwrap())
        .leave();
    code.build().unwrap()
}

#[test]
fn it_gives_the_bytes_of_a_class_that_keeps_its_methods() {
    let mut class = Class::new("A").unwrap();
    class.add_method(caller(&class, 0)).unwrap();
    let mut writer = class.writer().unwrap();
    (1..100).for_each(|nth| writer.add_method(&caller(&class, nth)).unwrap());
    let streamed = writer.finish().unwrap();
    for nth in 1..100 {
        class.add_method(caller(&class, nth)).unwrap();
    }
    assert_eq!(streamed, class.to_bytes().unwrap());
}

#[test]
fn a_refused_method_fails_the_class() {
    let class = Class::new("A").unwrap();
    for wrong in [caller(&class, 0), caller(&Class::new("B").unwrap(), 1)] {
        let mut writer = class.writer().unwrap();
        writer.add_method(&caller(&class, 0)).unwrap();
        let error = writer.add_method(&wrong).unwrap_err();
        assert!(matches!(error, Error::Rule { .. }));
        assert_eq!(writer.finish(), Err(error));
    }
}

#[test]
fn a_part_is_refused_as_its_methods_would_be() {
    let numbers = |nth: i32| {
        let made = build(&format!("f{nth}()V"), |code| {
            (0..7_000).for_each(|it| _ = code.long((2 + nth * 7_000 + it).into()).op(Op::Pop2));
            code.leave();
        });
        made.unwrap()
    };
    let class = Class::new("A").unwrap();
    let both_ways = |groups: Vec<Class>| {
        let (mut direct, mut linked) = (class.writer().unwrap(), class.writer().unwrap());
        for group in groups {
            let part = group.to_part().unwrap();
            assert_eq!(linked.add_part(&part, 0..1), direct.add_method(&group.methods()[0]));
        }
        linked.finish()
    };
    let groups = |all: &[i32]| all.iter().map(|&nth| holding("A", [numbers(nth)])).collect();
    assert_refused(both_ways(groups(&[0, 1, 2, 3, 4])), "constant pool");
    assert_refused(both_ways(groups(&[0, 0])), "declared twice");
    let foreign = holding("B", [caller(&Class::new("B").unwrap(), 0)]);
    assert_refused(both_ways(vec![foreign]), "another class");
    assert_refused(class.writer().unwrap().add_part(&class.to_part().unwrap(), 0..1), "no methods");
}
