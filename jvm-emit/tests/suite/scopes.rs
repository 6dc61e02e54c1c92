//! Locals that live for a part of their method, and the frames that a JVM can hold.

use jvm_emit::typed::{Empty, Written};
use jvm_emit::{Builder, Condition, Error, Invoke, Limit, Method, Op, Type};

use crate::support::{assert_refused, build, holding, listing, load, method, read_back, ty};

/// Many locals, and then many labels with two values, for which the format has only full frames.
fn many_frames(locals: usize, labels: usize, in_scope: bool) -> Result<Method, Error> {
    build("result()I", |code| {
        let scope = in_scope.then(|| code.begin_scope());
        for _ in 0..locals {
            let local = code.local(&ty("Ljava/lang/String;"));
            code.op(Op::AconstNull).store(local);
        }
        scope.map(|scope| code.end_scope(scope));
        code.int(0);
        for _ in 0..labels {
            let (no, end) = (code.label(), code.label());
            code.int(0).jump_if(Condition::Zero, no).int(1).goto(end);
            code.attach(no)
                .int(2)
                .attach(end)
                .invoke(Invoke::Static, &method("java/lang/Math.max(II)I"));
        }
        code.leave();
    })
}

#[test]
fn frames_that_would_abort_a_jvm_are_refused_and_scopes_shrink_them() {
    let refused = many_frames(2000, 2900, false).map(drop);
    assert!(matches!(refused, Err(Error::TooLarge { limit: Limit::Frames, .. })), "{refused:?}");
    let scoped = holding("A", [many_frames(2000, 2900, true).unwrap()]);
    assert!(scoped.to_bytes().unwrap().len() < 100_000);
}

#[test]
#[ignore = "needs a JVM"]
fn the_jvm_holds_the_largest_frames_that_are_accepted() {
    assert!(many_frames(2000, 2661, false).is_err());
    assert_eq!(load(&[holding("A", [many_frames(2000, 2660, false).unwrap()])]), ["2"]);
}

/// Sums 3, 2 and 1 twice. Each round's local starts at zero, in a slot that had another type.
fn rounds() -> Method {
    let made = build("result()I", |code| {
        let total = code.local(&Type::Int);
        for kind in ["J", "Ljava/lang/String;"] {
            let (outer, again, handler) = (code.begin_scope(), code.label(), code.label());
            let n = code.int(3).store_new(&Type::Int);
            let range = code.attach(again).begin_try(&[(None, handler)]);
            let (inner, skip) = (code.begin_scope(), code.label());
            let (_other, step) = (code.local(&ty(kind)), code.local(&Type::Int));
            code.load(step).jump_if(Condition::NotZero, skip).load(n).store(step).attach(skip);
            code.load(total).load(step).op(Op::Iadd).store(total).op(Op::AconstNull).op(Op::Athrow);
            code.end_scope(inner).end_try(range).attach(handler).op(Op::Pop);
            code.increment(n, -1).load(n).jump_if(Condition::Positive, again).end_scope(outer);
        }
        let late = code.local(&Type::Int);
        code.load(total).load(late).op(Op::Iadd).leave();
    });
    made.unwrap()
}

#[test]
fn slots_are_used_again_but_never_by_a_local_of_the_whole_method() {
    assert_eq!(rounds().max_locals(), 1 + 1 + 2 + 1 + 1);
    let indexes = |write: fn(&mut Builder) -> Vec<u16>| write(&mut crate::support::start("f()V"));
    let around = indexes(|code| {
        let scope = code.begin_scope();
        let first = code.local(&Type::Int);
        let whole = code.end_scope(scope).local(&Type::Int);
        let _open = code.begin_scope();
        [first, whole, code.local(&Type::Long), code.local(&Type::Int)].map(|it| it.index()).into()
    });
    assert_eq!(around, [0, 1, 2, 4]);
}

#[test]
#[ignore = "needs a JVM"]
fn scoped_locals_verify_and_start_at_zero() {
    assert_eq!(load(&[holding("A", [rounds()])]), ["12"]);
}

#[test]
fn control_enters_the_life_of_a_local_only_at_its_start() {
    let refuses =
        |expected, write: fn(&mut Builder)| assert_refused(build("f()V", write), expected);
    refuses("code before that local jumps to it", |code| {
        let (label, _scope) = (code.label(), code.begin_scope());
        code.int(0).jump_if(Condition::Zero, label).local(&Type::Int);
        code.attach(label);
    });
    refuses("`goto label 0` goes into the scope of a local", |code| {
        let (label, scope) = (code.label(), code.begin_scope());
        code.local(&Type::Int);
        code.attach(label).end_scope(scope).goto(label);
    });
    refuses("whose scope has ended", |code| {
        let scope = code.begin_scope();
        let local = code.local(&Type::Int);
        code.end_scope(scope).load(local);
    });
    refuses("before a protected range that began within it", |code| {
        let scope = code.begin_scope();
        code.local(&Type::Int);
        drop(code.begin_try(&[]));
        code.end_scope(scope);
    });
    refuses("before one that is within it", |code| {
        let (outer, _inner) = (code.begin_scope(), code.begin_scope());
        code.end_scope(outer);
    });
    refuses("an exported label is in the scope of a local", |code| {
        let label = code.export(&[]);
        code.int(0).store_new(&Type::Int);
        code.attach(label).leave();
    });
}

#[test]
fn a_name_ends_with_its_scope_and_the_typed_writer_has_scopes() {
    let made = build("f()V", |code| {
        code.write::<Empty, _>(|w| {
            let (w, ()) = w.scope(|w| {
                let (w, x) = w.int(7).store_new(&Type::Int);
                w.increment(x, 1).pure(())
            });
            let named = w.scope(|mut w| {
                let y = w.local(&Type::Long).slot();
                w.name(y, Some(("y", &Type::Long))).int(0).pop().pure(())
            });
            named.bind(|w, ()| w.return_void().pure(()))
        });
    });
    let made = made.unwrap();
    assert_eq!(
        listing(&made),
        "bipush 7; istore_0; iinc 0 1; lconst_0; lstore_0; iconst_0; pop; return"
    );
    read_back(&holding("A", [made]), |code| {
        let cafebabe::attributes::AttributeData::LocalVariableTable(names) =
            &code.attributes[0].data
        else {
            panic!("{:?}", code.attributes)
        };
        assert!(names.iter().map(|it| (it.start_pc, it.length)).eq([(8, 2)]));
    });
}

#[test]
fn a_long_chain_of_scoped_locals_needs_no_deep_stack() {
    let made =
        build("f()V", |code| (0..70_000).for_each(|_| _ = code.int(0).store_new(&Type::Int)));
    assert!(matches!(made, Err(Error::TooLarge { limit: Limit::Locals, .. })));
}
