//! Writing methods straight into a class file.

use jvm_emit::{Access, Class, Error, Invoke, Method, MethodRef};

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
