//! The statically typed writer. What it refuses at compile time is in `tests/misuse`.

use jvm_emit::typed::{
    AnyLocal, AnyReturn, Bool, Double, Empty, Float, Gives, Int, Long, On, Ref, Relation, Void,
    Writer, Written,
};
use jvm_emit::{Error, FieldRef, Invoke, Method};

use crate::support::{assert_refused, class, holding, listing, load, method, start};

fn result(
    body: impl for<'w> FnOnce(Writer<'w, Empty>) -> Writer<'w, On<Int, Empty>>,
) -> Result<Method, Error> {
    let mut code = start("result()I");
    code.write(|w| body(w).return_value::<Empty>().pure(()));
    code.build()
}

/// `test ? yes : no`, on top of any stack.
fn choose<'w, S>(w: Writer<'w, On<Bool, S>>, yes: i32, no: i32) -> Writer<'w, On<Int, S>> {
    w.label(|w, end, finish| {
        let w = w.label(|w, otherwise, skip| {
            w.jump_if(false, skip).int(yes).goto(finish).attach(otherwise)
        });
        w.int(no).attach(end)
    })
}

fn constructed() -> Method {
    let made = result(|w| {
        let w = w.new_object(&class("java/lang/StringBuilder")).dup().call().take();
        let w = w.argument(|w| choose(w.bool(false), 10, 20));
        let w = w.invoke::<Void>(Invoke::Special, &method("java/lang/StringBuilder.<init>(I)V"));
        w.call()
            .take()
            .invoke::<Gives<Int>>(Invoke::Virtual, &method("java/lang/StringBuilder.capacity()I"))
    });
    made.unwrap()
}

fn caught() -> Method {
    let made = result(|w| {
        w.label(|w, end, finish| {
            let w = w.label(|w, handler, catch| {
                w.protect(None, catch, |w| w.null().throw::<On<Int, Empty>>())
                    .goto(finish)
                    .attach(handler)
            });
            choose(w.instance_of(&class("java/lang/NullPointerException")), 1, 0).attach(end)
        })
    });
    made.unwrap()
}

fn switched() -> Method {
    let made = result(|w| {
        w.int(40).label(|w, end, finish| {
            let w =
                w.label(|w, case, to_case| w.int(-7).switch(&[(-7, to_case)], finish).attach(case));
            w.int(2).plus().attach(end)
        })
    });
    made.unwrap()
}

/// Doubles 1 up to 100, with the test at the bottom.
fn looped() -> Method {
    let made = result(|w| {
        let looped = w.int(1).label_like_here(|w, body, again| {
            let (w, body) = w.label_carrying(|w, test, to_test| {
                let (w, body) = w.goto(to_test).attach(body);
                w.int(1).shift_left().attach(test).strength(body)
            });
            (w.dup().int(100).jump_if_ints(Relation::Less, again), (body, ()))
        });
        looped.0
    });
    made.unwrap()
}

fn converted() -> Method {
    let made = result(|w| {
        let w = w.long(7).convert::<Double>().double(2.0).quotient().negate().convert::<Float>();
        w.float(3.0).times().convert::<Long>().long(4).remainder().convert::<Int>().to_char()
    });
    made.unwrap()
}

#[test]
fn the_dup_family_takes_the_form_for_its_widths() {
    let made = result(|w| {
        let w =
            w.int(0).int(1).dup_under().swap().dup_two().dup_under_two().long(0).dup_under_two();
        let w = w.dup().dup_under().pop().pop().pop().int(2).dup_under().long(1).dup_under();
        w.convert::<Int>().return_value()
    });
    let expected = "iconst_0; iconst_1; dup_x1; swap; dup2; dup_x2; lconst_0; dup2_x2; dup2; dup2_x2; \
        pop2; pop2; pop2; iconst_2; dup_x1; lconst_1; dup2_x1; l2i; ireturn";
    assert_eq!(listing(&made.unwrap()), expected);
}

#[test]
fn tests_monitors_and_narrowings_have_their_opcodes() {
    let made = result(|w| {
        let w = w.label(|w, end, finish| {
            let w = w.null().jump_if_null(false, finish).null().dup().jump_if_same(true, finish);
            w.string("").dup().monitor_enter().monitor_exit().attach(end)
        });
        let w = w.float(0.0).dup().compare_floating(true).double(1.0).dup().compare_floating(false);
        w.bool(true).as_int().to_byte().xor().to_short().or()
    });
    let expected = "aconst_null; ifnonnull 9; aconst_null; dup; if_acmpeq 9; ldc \"\"; dup; \
        monitorenter; monitorexit; fconst_0; dup; fcmpg; dconst_1; dup2; dcmpl; iconst_1; i2b; ixor; \
        i2s; ior; ireturn";
    assert_eq!(listing(&made.unwrap()), expected);
}

#[test]
fn an_uninitialised_object_crosses_a_branch() {
    let frames: Vec<String> = constructed().frames().iter().map(|it| it.1.to_string()).collect();
    let twice = "uninitialised java/lang/StringBuilder, uninitialised java/lang/StringBuilder";
    assert_eq!(frames, [format!("[{twice}]"), format!("[{twice}, int]")]);
}

#[test]
fn what_the_types_cannot_see_is_checked_as_it_is_written() {
    let (abs, field) = (method("java/lang/Math.abs(J)J"), FieldRef::new("A", "x", "J").unwrap());
    assert_refused(
        result(|w| w.call().invoke::<Gives<Int>>(Invoke::Static, &abs)),
        "takes 1 operands",
    );
    let called = result(|w| w.long(1).call().take().invoke::<Gives<Int>>(Invoke::Static, &abs));
    assert_refused(called, "does not have the result");
    assert_refused(result(|w| w.get_static(&field)), "not of the kind Int");
    assert_refused(result(|w| w.string("").array_length()), "finds [java/lang/String]");
    let mut code = start("f(J)V");
    let long = code.parameters()[0];
    code.write(|w| w.load(long.typed::<Ref>()).pure(()));
    assert_refused(code.build(), "has not declared");
}

#[test]
#[ignore = "needs a JVM"]
fn typed_code_runs() {
    let methods = [constructed(), caught(), switched(), looped(), converted()];
    let classes: Vec<_> = ["A", "B", "C", "D", "E"]
        .into_iter()
        .zip(methods)
        .map(|(name, it)| holding(name, [it]))
        .collect();
    assert_eq!(load(&classes), ["20", "1", "42", "128", "65534"]);
}

#[test]
fn locals_and_results_have_the_sorts_that_they_were_declared_with() {
    let mut code = start("f(CJZ[I)Z");
    let [AnyLocal::Int(_), AnyLocal::Long(wide), flag, AnyLocal::Ref(_)] =
        code.sorted_parameters()[..]
    else {
        panic!("a parameter has the wrong sort")
    };
    assert!(flag.of::<Int>().is_none() && flag.slot().index() == 3);
    let AnyLocal::Long(copy) = code.sorted_local(&jvm_emit::Type::Long) else { panic!("no long") };
    code.write::<Empty, _>(|mut w| {
        assert!(w.result().of::<Gives<Int>>().is_none() && w.result().of::<Void>().is_none());
        let AnyReturn::Bool(result) = w.result() else { panic!("the result has the wrong sort") };
        w.load(wide).store(copy).load(flag.of().unwrap()).leave_with(result).pure(())
    });

    let mut plain = start("f(CJZ[I)Z");
    let (parameters, copy) = (plain.parameters(), plain.local(&jvm_emit::Type::Long));
    plain.load(parameters[1]).store(copy).load(parameters[2]).leave();
    assert_eq!(code.finish(), plain.finish());
}

#[test]
fn full_witnesses_are_chosen_first_and_end_a_reference_with_its_scope() {
    let mut late = start("f()V");
    late.label();
    assert_refused(late.use_full_witnesses().check(), "after the code has begun");

    let mut code = start("f()V");
    code.use_full_witnesses().write::<Empty, _>(|w| {
        let (w, escaped) = w.label_carrying(|w, top, again| w.attach(top).strength(again));
        w.goto(escaped).pure(())
    });
    assert_refused(code.finish(), "outside its scope");
}
