//! Each flaw of a program with classes.
//!
//! ```text
//! abstract class A { private f; final g; A(); int m(); abstract int n(); }
//! class B extends A { B(); int m(); int n(); }
//! class C extends B { C(); void test(); }
//! ```

use bumpalo_herd::Herd;

use super::{block, evaluate, int};
use crate::build::{Builder, ClassTable};
use crate::check::{Flaw, check_program};
use crate::*;

const A: ClassId = ClassId(1);
const B: ClassId = ClassId(2);
const C: ClassId = ClassId(3);
const PRIVATE: FieldId = FieldId(0);
const FINAL: FieldId = FieldId(1);
const NEW_A: MethodId = MethodId(4);
const A_M: MethodId = MethodId(5);
const A_N: MethodId = MethodId(6);
const NEW_B: MethodId = MethodId(7);
const B_M: MethodId = MethodId(8);
const B_N: MethodId = MethodId(9);
const NEW_C: MethodId = MethodId(10);
const TEST: MethodId = MethodId(11);

fn table<'a>(tree: &Builder<'a>) -> ClassTable<'a> {
    let mut table = ClassTable::default();
    for (name, above) in [("A", ClassId::OBJECT), ("B", A), ("C", B)] {
        let (superclass, is_abstract) = (Some(above), name == "A");
        table.add_class(Class {
            name,
            line: 1,
            superclass,
            is_public: false,
            is_abstract,
            is_final: false,
        });
    }
    for (name, access, is_final) in [("f", Access::Private, false), ("g", Access::Public, true)] {
        table.add_field(Field {
            class: A,
            name,
            ty: Type::Int,
            access,
            is_final,
            storage: Storage::Object,
        });
    }
    let (new, over) = (MethodKind::Constructor, |overrides| MethodKind::Instance { overrides });
    let of_a = [(A, "", new), (A, "m", over(None)), (A, "n", over(None))];
    let of_b = [(B, "", new), (B, "m", over(Some(A_M))), (B, "n", over(Some(A_N)))];
    let mut functions = (0..).map(FunctionId);
    for (class, name, kind) in
        of_a.into_iter().chain(of_b).chain([(C, "", new), (C, "test", over(None))])
    {
        let result = (name.len() == 1).then_some(Type::Int);
        let ty = tree.alloc(FunctionType { parameters: tree.alloc([Type::Class(class)]), result });
        let code = if (class, name) == (A, "n") { None } else { functions.next() };
        let access = Access::Public;
        table.add_method(Method {
            class,
            name,
            ty,
            kind,
            access,
            is_final: false,
            is_bridge: false,
            code,
        });
    }
    table
}

/// The flaw of the program in which the code of `method` is `body`, after `spoil`.
fn flaw_after(
    method: MethodId,
    body: impl for<'a> Fn(&mut Builder<'a>) -> Vec<StmtKind<'a>>,
    spoil: impl FnOnce(&mut ClassTable),
) -> Option<Flaw> {
    let arenas = Herd::new();
    let tree = &mut Builder::new(arenas.get());
    let (mut table, mut functions) = (table(tree), Vec::new());
    for (id, it) in (0..).map(MethodId).zip(&table.methods).filter(|it| it.1.code.is_some()) {
        tree.declare(Declared { name: "this", ty: Type::Class(it.class) });
        let above = [MethodId::NEW_OBJECT, NEW_A, NEW_B][it.class.0 as usize - 1];
        let body = block(tree, |tree| match it.kind {
            _ if id == method => body(tree),
            MethodKind::Constructor => vec![construct(tree, Callee::Delegate(above))],
            _ => vec![StmtKind::Return(it.ty.result.map(|_| tree.alloc(int(0)).any()))],
        });
        functions.push(tree.finish(Heading { name: it.name, ty: it.ty }, 1, body));
    }
    let top_level = [Heading::SETUP, Heading::SCRIPT].map(|heading| {
        let body = block(tree, |_| vec![]);
        tree.finish(heading, 0, body)
    });
    spoil(&mut table);
    let classes = table.finish(None, &tree.arena);
    let program = Program { classes, ..tree.program(&[], &[], &functions, top_level) };
    check_program(&program).err().map(|it| it.flaw)
}

fn flaw(
    method: MethodId,
    body: impl for<'a> Fn(&mut Builder<'a>) -> Vec<StmtKind<'a>>,
) -> Option<Flaw> {
    flaw_after(method, body, |_| ())
}

fn construct<'a>(tree: &Builder<'a>, callee: Callee<'a>) -> StmtKind<'a> {
    evaluate(tree, Expr::<Ref>::Call(tree.alloc(Call { callee, arguments: &[], line: 1 })))
}

fn this_as<'a>(tree: &mut Builder<'a>, class: ClassId) -> Expr<'a, Ref> {
    let value = tree.read(Variable::Local(Local(0)));
    Expr::Op(RefOp::Upcast(tree.alloc(Conversion { value, ty: Type::Class(class) })))
}

#[test]
fn the_table_has_to_be_a_tree_whose_methods_fit_what_they_override() {
    let spoilt = |spoil: fn(&mut ClassTable)| flaw_after(TEST, |_| vec![], spoil);
    assert_eq!(spoilt(|_| ()), None);
    let inheriting_wrongly = [
        spoilt(|it| it.classes[1].superclass = Some(C)),
        spoilt(|it| it.classes[2].is_final = true),
        spoilt(|it| it.classes[1].is_abstract = false),
        spoilt(|it| it.methods[A_M.0 as usize].is_final = true),
        spoilt(|it| it.methods[B_M.0 as usize].access = Access::Private),
        spoilt(|it| it.methods[B_N.0 as usize].kind = MethodKind::Instance { overrides: None }),
        spoilt(|it| {
            it.methods[TEST.0 as usize].kind = MethodKind::Instance { overrides: Some(A_M) }
        }),
    ];
    assert_eq!(inheriting_wrongly, [Some(Flaw::WrongInheritance); 7]);
    let at_another_type = spoilt(|it| {
        it.methods[TEST.0 as usize].kind = MethodKind::Instance { overrides: Some(B_M) }
    });
    assert_eq!(at_another_type, Some(Flaw::WrongType));
    assert_eq!(spoilt(|it| it.methods[NEW_C.0 as usize].code = None), Some(Flaw::WrongMember));
}

#[test]
fn only_an_upcast_widens_a_type_and_it_never_narrows_one() {
    let upcast = |method, class| {
        flaw(method, |tree| {
            let object = this_as(tree, class);
            vec![evaluate(tree, object)]
        })
    };
    assert_eq!([upcast(TEST, A), upcast(B_M, C)], [None, Some(Flaw::WrongType)]);
    let call_on = |class| {
        flaw(TEST, |tree| {
            let receiver = this_as(tree, class);
            let arguments = tree.alloc([tree.alloc(receiver).any()]);
            let call = tree.alloc(Call { callee: Callee::Virtual(A_M), arguments, line: 1 });
            vec![evaluate(tree, Expr::<Int>::Call(call))]
        })
    };
    assert_eq!([call_on(A), call_on(C)], [None, Some(Flaw::WrongType)]);
}

#[test]
fn a_private_field_is_used_and_a_final_one_is_set_only_by_their_class() {
    let using = |method, field, is_set| {
        flaw(method, |tree| {
            let at = FieldOf { object: this_as(tree, A), field, line: 1 };
            let used = if is_set {
                Expr::SetField(tree.alloc((at, int(1))))
            } else {
                Expr::Field(tree.alloc(at))
            };
            vec![evaluate(tree, used)]
        })
    };
    assert_eq!(
        [using(A_M, PRIVATE, true), using(A_M, FINAL, true), using(TEST, FINAL, false)],
        [None; 3]
    );
    assert_eq!([using(TEST, PRIVATE, false), using(TEST, FINAL, true)], [Some(Flaw::Forbidden); 2]);
}

#[test]
fn a_direct_call_cannot_skip_an_override() {
    let direct = |from, class, method| {
        flaw(from, |tree| {
            let receiver = this_as(tree, class);
            let arguments = tree.alloc([tree.alloc(receiver).any()]);
            let call = tree.alloc(Call { callee: Callee::Direct(method), arguments, line: 1 });
            vec![evaluate(tree, Expr::<Int>::Call(call))]
        })
    };
    assert_eq!([direct(TEST, C, B_M), direct(B_N, B, A_M), direct(B_N, B, B_M)], [None; 3]);
    assert_eq!([direct(TEST, C, A_M), direct(A_M, A, B_M)], [Some(Flaw::Forbidden); 2]);
    assert_eq!(direct(B_N, B, A_N), Some(Flaw::WrongMember));
}

#[test]
fn an_object_comes_of_a_chain_of_constructors() {
    let making = |constructor| flaw(TEST, |tree| vec![construct(tree, Callee::New(constructor))]);
    let delegating = |method, to: &[MethodId]| {
        flaw(method, |tree| to.iter().map(|&it| construct(tree, Callee::Delegate(it))).collect())
    };
    assert_eq!([making(NEW_B), delegating(NEW_C, &[NEW_B])], [None; 2]);
    let wrong = [
        making(NEW_A),
        delegating(TEST, &[NEW_B]),
        delegating(NEW_C, &[]),
        delegating(NEW_C, &[NEW_A]),
        delegating(NEW_C, &[NEW_B, NEW_B]),
    ];
    assert_eq!(wrong, [Some(Flaw::WrongConstruction); 5]);
    let with_its_receiver = flaw(NEW_C, |tree| {
        let receiver = this_as(tree, C);
        vec![construct(tree, Callee::Delegate(NEW_B)), evaluate(tree, receiver)]
    });
    assert_eq!(with_its_receiver, Some(Flaw::Unassigned));
}
