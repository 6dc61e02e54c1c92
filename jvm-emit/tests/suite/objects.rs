//! Upcasts, protected members and constructors, when there is no hierarchy.

use jvm_emit::{Access, Builder, Class, Condition, Error, Invoke, MethodRef, Op};

use crate::support::{
    assert_refused, build, call_super, class, holding, listing, load, make, method, ty,
};

/// `true ? new ArrayList() : new LinkedList()`
pub fn either_list(code: &mut Builder) -> &mut Builder {
    let (no, end) = (code.label(), code.label());
    make(code.int(1).jump_if(Condition::Zero, no), "java/util/ArrayList").goto(end);
    make(code.attach(no), "java/util/LinkedList").attach(end)
}

/// Each way for the verifier to know less of an object than an upcast says, or more.
fn upcasts_of_vague_types() -> Vec<Class> {
    let size = method("java/util/AbstractList.size()I");
    let ways: [fn(&mut Builder) -> &mut Builder; 3] = [
        either_list,
        |code| {
            let local = either_list(code).store_new(&ty("Ljava/lang/Object;"));
            code.load(local)
        },
        |code| either_list(code).upcast(&class("java/lang/Object")).op(Op::Dup),
    ];
    let sized = |way: fn(&mut Builder) -> &mut Builder| {
        build("result()I", |code| {
            _ = way(code).upcast(size.class()).invoke(Invoke::Virtual, &size).leave()
        })
    };
    let hidden_array = build("f()Ljava/lang/Runnable;", |code| {
        let local = code.int(1).new_array(&class("[I"), 1).store_new(&ty("Ljava/lang/Object;"));
        code.load(local).upcast(&class("java/lang/Runnable")).leave();
    });
    let methods = ways.map(sized).into_iter().chain([hidden_array]).enumerate();
    methods.map(|(nth, it)| holding(&format!("Vague{nth}"), [it.unwrap()])).collect()
}

#[test]
#[ignore = "needs a JVM"]
fn an_upcast_after_a_merge_verifies() {
    assert_eq!(load(&upcasts_of_vague_types()), ["0", "0", "0"]);
}

#[test]
fn only_an_upcast_that_the_verifier_would_doubt_takes_bytes() {
    let casts = |class: &Class| listing(&class.methods()[0]).matches("checkcast").count();
    assert!(upcasts_of_vague_types().iter().all(|class| casts(class) == 1));
    let known = build("f()V", |code| {
        make(code, "A").upcast(&class("java/lang/Object")).upcast(&class("B")).leave();
    });
    assert_eq!(casts(&holding("A", [known.unwrap()])), 0);
}

#[test]
fn upcasts_that_cannot_all_be_true_are_refused() {
    let chain = |first: &str, upcasts: &[&str], call: Option<&str>| {
        build("f()V", |code| {
            code.op(Op::AconstNull).check_cast(&class(first));
            upcasts.iter().for_each(|wanted| _ = code.upcast(&class(wanted)));
            call.map(|called| code.invoke(Invoke::Virtual, &method(&format!("{called}.f()V"))));
            code.leave();
        })
    };
    let (object, string, throwable) =
        ("java/lang/Object", "java/lang/String", "java/lang/Throwable");
    assert_refused(chain(string, &["I", throwable], None), "cannot both be true");
    assert_refused(chain("[I", &[object, "I"], None), "cannot both be true");
    assert_refused(chain("[[I", &["[Ljava/io/Serializable;", "[LI;"], None), "cannot both be true");
    assert_refused(chain(string, &["I", "A"], Some("A")), "I is taken for a subclass of A");
    assert_refused(chain(string, &[object, "A"], Some("A")), "A is a class");
    assert_refused(chain("A", &["B", "A"], Some("A")), "cannot be true along with the rest");
    assert_refused(chain("A", &[string], None), "needs the stack");
    assert!(chain(string, &["I", "J"], None).and(chain("A", &["B", "C"], Some("C"))).is_ok());

    let through_a_local = build("f()V", |code| {
        let local = code.string("").upcast(&class("I")).store_new(&ty("LI;"));
        code.load(local).upcast(&class(throwable)).op(Op::Athrow);
    });
    assert_refused(through_a_local, "I is taken for a subclass of java/lang/Throwable");
}

/// A class with the method `f`, which takes an object of its superclass.
fn subclass(
    name: &str,
    superclass: &str,
    write: impl FnOnce(&mut Builder) -> &mut Builder,
) -> Result<Class, Error> {
    let mut class = Class::declare(Access::PUBLIC, name, superclass, &[])?;
    let mut code = class.method(Access::PUBLIC, "f", &format!("(L{superclass};)V"))?;
    write(&mut code).leave();
    class.add_method(code.build()?)?;
    Ok(class)
}

fn calls(
    name: &str,
    superclass: &str,
    receiver: usize,
    how: Invoke,
    callee: &str,
) -> Result<Class, Error> {
    subclass(name, superclass, |code| {
        let receiver = code.parameters()[receiver];
        code.load(receiver);
        if how == Invoke::Virtual {
            code.upcast(&class(superclass));
        }
        code.invoke(how, &method(callee))
    })
}

fn clones(name: &str, superclass: &str, receiver: usize) -> Result<Class, Error> {
    calls(
        name,
        superclass,
        receiver,
        Invoke::Virtual,
        &format!("{superclass}.clone()Ljava/lang/Object;"),
    )
}

#[test]
fn the_protected_methods_of_object_are_known_through_the_core_classes() {
    for superclass in ["java/lang/Throwable", "java/lang/Exception", "java/util/AbstractList"] {
        assert_refused(
            clones("A", superclass, 1),
            "a protected method on an object of another class",
        );
    }
    let finalize =
        calls("A", "java/util/ArrayList", 1, Invoke::Virtual, "java/util/ArrayList.finalize()V");
    assert_refused(finalize, "a protected method");
}

/// `try { 1 / 0; } catch (Throwable e) {} super();`
fn catches_before_super() -> Class {
    let mut class = Class::new("Early").unwrap();
    let mut code = class.method(Access::PUBLIC, "<init>", "()V").unwrap();
    let (handler, after) = (code.label(), code.label());
    let range = code.begin_try(&[(None, handler)]);
    code.int(1).int(0).op(Op::Idiv).op(Op::Pop).end_try(range).goto(after);
    call_super(code.attach(handler).op(Op::Pop).attach(after)).leave();
    class.add_method(code.build().unwrap()).unwrap();
    class
        .add_method(build("result()I", |code| _ = make(code, "Early").int(5).leave()).unwrap())
        .unwrap();
    class
}

fn legal() -> Vec<Class> {
    let text = |class: &str| format!("{class}.toString()Ljava/lang/String;");
    let direct =
        |name, callee| calls(name, "java/util/ArrayList", 0, Invoke::Special, &text(callee));
    let classes = [
        clones("OwnClone", "java/lang/Exception", 0),
        clones("PublicClone", "java/util/ArrayList", 1),
        direct("ToObject", "java/lang/Object"),
        direct("ToIndirect", "java/util/AbstractCollection"),
    ];
    classes.into_iter().map(Result::unwrap).chain([catches_before_super()]).collect()
}

#[test]
fn a_direct_call_may_name_any_class_that_can_be_a_superclass() {
    assert!(listing(&legal()[2].methods()[0]).contains("invokespecial java/lang/Object/toString"));
    assert!(
        listing(&legal()[3].methods()[0]).contains("invokespecial java/util/ArrayList/toString")
    );
    for (superclass, callee) in [("java/lang/Object", "B.f()V"), ("B", "java/lang/String.f()V")] {
        assert_refused(calls("A", superclass, 0, Invoke::Special, callee), "nor a superclass");
    }
}

#[test]
#[ignore = "needs a JVM"]
fn legal_clones_direct_calls_and_early_handlers_verify() {
    assert_eq!(load(&legal()), ["5"]);
}

#[test]
fn an_added_method_is_named_as_its_class_names_it() {
    let made = || build("f()V", |code| _ = code.leave()).unwrap();
    assert_eq!(Class::new("A").unwrap().add_method(made()), MethodRef::new("A", "f", "()V"));
    let mut interface = Class::declare(Access::INTERFACE, "Test", "java/lang/Object", &[]).unwrap();
    assert_eq!(interface.add_method(made()), MethodRef::in_interface("Test", "f", "()V"));
}
