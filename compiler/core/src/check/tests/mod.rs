//! Each flaw, in a tree that has nothing else wrong with it.

mod classes;

use bumpalo_herd::Herd;

use super::{Flaw, check_program};
use crate::build::{Builder, Catch, Test};
use crate::*;

const NOTHING: &FunctionType = &FunctionType { parameters: &[], result: None };

/// The flaw of a script that declares one `int` and then does what `body` says, after `spoil`.
fn flaw_after(
    body: impl for<'a> FnOnce(&mut Builder<'a>, Variable) -> Vec<StmtKind<'a>>,
    spoil: impl FnOnce(&mut Program),
) -> Option<Flaw> {
    let arenas = Herd::new();
    let tree = &mut Builder::new(arenas.get());
    let setup = block(tree, |_| vec![]);
    let setup = tree.finish(Heading::SETUP, 0, setup);
    let script = block(tree, |tree| {
        let x = tree.declare(Declared { name: "x", ty: Type::Int });
        body(tree, Variable::Local(x))
    });
    let script = tree.finish(Heading::SCRIPT, 0, script);
    let mut program = tree.program(&[], &[], &[], [setup, script]);
    spoil(&mut program);
    check_program(&program).err().map(|it| it.flaw)
}

fn flaw(
    body: impl for<'a> FnOnce(&mut Builder<'a>, Variable) -> Vec<StmtKind<'a>>,
) -> Option<Flaw> {
    flaw_after(body, |_| ())
}

fn block<'a>(
    tree: &mut Builder<'a>,
    body: impl FnOnce(&mut Builder<'a>) -> Vec<StmtKind<'a>>,
) -> &'a Block<'a> {
    let open = tree.open_block();
    body(tree).into_iter().for_each(|kind| tree.push(1, kind));
    tree.close_block(open)
}

fn yes<'a>() -> Expr<'a, Bool> {
    Expr::Op(BoolOp::Literal(true))
}

fn int<'a>(value: i32) -> Expr<'a, Int> {
    Expr::Op(IntOp::Literal(value))
}

fn evaluate<'a, T: Sort>(tree: &Builder<'a>, expr: Expr<'a, T>) -> StmtKind<'a> {
    StmtKind::Evaluate(tree.alloc(expr).any())
}

fn set<'a>(tree: &mut Builder<'a>, x: Variable) -> StmtKind<'a> {
    let assignment = tree.assign(x, int(1));
    evaluate(tree, assignment)
}

fn get<'a>(tree: &mut Builder<'a>, x: Variable) -> StmtKind<'a> {
    let value = tree.read::<Int>(x);
    evaluate(tree, value)
}

fn when<'a>(tree: &mut Builder<'a>, kind: StmtKind<'a>) -> StmtKind<'a> {
    let begun = tree.begin();
    tree.if_else(begun, yes(), Stmt { line: 1, kind }, Stmt { line: 1, kind: StmtKind::Skip })
}

fn forever<'a>(tree: &mut Builder<'a>, [body, step]: [StmtKind<'a>; 2]) -> StmtKind<'a> {
    let (begun, test) = (tree.begin(), Test { is_first: true, condition: yes(), line: 1 });
    tree.repeat(begun, test, Stmt { line: 1, kind: body }, Stmt { line: 1, kind: step })
}

fn call<'a>(tree: &Builder<'a>, builtin: Builtin, arguments: &[Any<'a>]) -> &'a Call<'a> {
    let arguments = tree.arena.alloc_slice_copy(arguments);
    tree.alloc(Call { callee: Callee::Builtin(builtin), arguments, line: 1 })
}

#[test]
fn a_first_assignment_has_to_be_on_every_path_to_the_other_mentions() {
    let unassigned = Some(Flaw::Unassigned);
    assert_eq!(flaw(|tree, x| vec![set(tree, x), get(tree, x)]), None);
    assert_eq!(flaw(|tree, x| vec![get(tree, x), set(tree, x)]), unassigned);
    for later in [set, get] as [for<'a> fn(&mut Builder<'a>, Variable) -> StmtKind<'a>; 2] {
        let in_a_branch = flaw(|tree, x| {
            let first = set(tree, x);
            vec![when(tree, first), later(tree, x)]
        });
        let in_a_body = flaw(|tree, x| {
            let parts = [set(tree, x), later(tree, x)];
            vec![forever(tree, parts)]
        });
        let in_a_try = flaw(|tree, x| {
            let (begun, body) = (tree.begin(), block(tree, |tree| vec![set(tree, x)]));
            let open = tree.open_block();
            let (caught, mention) =
                (tree.declare(Declared { name: "e", ty: Type::Int }), later(tree, x));
            tree.push(1, mention);
            let handler = tree.close_block(open);
            vec![tree.try_catch(begun, body, Catch { caught, line: 1, handler })]
        });
        let in_an_operand = flaw(|tree, x| {
            let first = tree.assign(x, int(1));
            let test = tree.compare_ints(Comparison::Less, first, int(2));
            let both = tree.and(yes(), test);
            vec![evaluate(tree, both), later(tree, x)]
        });
        assert_eq!([in_a_branch, in_a_body, in_a_try, in_an_operand], [unassigned; 4]);
    }
}

#[test]
fn a_jump_has_to_be_in_the_body_of_a_loop() {
    assert_eq!(flaw(|tree, _| vec![forever(tree, [StmtKind::Break, StmtKind::Skip])]), None);
    assert_eq!(flaw(|_, _| vec![StmtKind::Continue]), Some(Flaw::StrayJump));
    assert_eq!(
        flaw(|tree, _| vec![forever(tree, [StmtKind::Skip, StmtKind::Break])]),
        Some(Flaw::StrayJump)
    );
}

#[test]
fn a_value_has_to_have_the_type_that_its_place_needs() {
    let stored = flaw(|tree, x| {
        let assignment = tree.assign(x, yes());
        vec![evaluate(tree, assignment)]
    });
    let loaded = flaw(|tree, x| {
        let value = tree.read::<Bool>(x);
        vec![set(tree, x), evaluate(tree, value)]
    });
    let passed = flaw(|tree, _| {
        vec![StmtKind::Perform(call(tree, Builtin::PrintInt, &[tree.alloc(yes()).any()]))]
    });
    let returned = flaw(|tree, _| vec![StmtKind::Return(Some(tree.alloc(yes()).any()))]);
    assert_eq!([stored, loaded, passed, returned], [Some(Flaw::WrongType); 4]);
}

#[test]
fn a_builtin_is_held_to_its_signature() {
    let perform = |builtin| flaw(move |tree, _| vec![StmtKind::Perform(call(tree, builtin, &[]))]);
    assert_eq!(perform(Builtin::RejectOtherArguments), None);
    assert_eq!(perform(Builtin::PrintInt), Some(Flaw::WrongCount));
    assert_eq!([Builtin::Halt, Builtin::ReadInt].map(perform), [Some(Flaw::WrongResult); 2]);
}

#[test]
fn a_new_array_of_references_has_to_get_every_element() {
    let strings = |size: i32, indexes: &[i32]| {
        flaw(|tree, _| {
            let (ty, sizes) = (Type::Array(&Type::String), tree.alloc([int(size)]));
            let new = RefOp::NewArray(tree.alloc(NewArray { ty, sizes, fill: None, line: 1 }));
            let value = tree.alloc(Expr::<Ref>::Op(RefOp::String(&""))).any();
            let with = |array, &index| {
                Expr::<Ref>::Op(RefOp::With(tree.alloc(With { array, index, value })))
            };
            vec![evaluate(tree, indexes.iter().fold(Expr::Op(new), with))]
        })
    };
    assert_eq!([strings(0, &[]), strings(2, &[0, 1])], [None; 2]);
    let wrong = [
        strings(1, &[]),
        strings(2, &[0]),
        strings(2, &[1]),
        strings(2, &[1, 1]),
        strings(1, &[0, 1]),
    ];
    assert_eq!(wrong, [Some(Flaw::Unfilled); 5]);
}

#[test]
fn what_a_tree_says_about_itself_has_to_be_so() {
    let unnoted = flaw(|tree, x| {
        let inner = block(tree, |tree| vec![evaluate(tree, Expr::<Int>::Variable(x))]);
        vec![set(tree, x), StmtKind::Block(inner)]
    });
    assert_eq!(unnoted, Some(Flaw::WrongSets));
    assert_eq!(flaw(|tree, x| vec![set(tree, x); 2]), Some(Flaw::Shared));
    assert_eq!(flaw(|tree, _| vec![when(tree, StmtKind::Skip); 2]), Some(Flaw::Shared));
    assert_eq!(
        flaw_after(|tree, _| vec![when(tree, StmtKind::Skip)], |it| it.script.sites = 0),
        Some(Flaw::Missing)
    );
    assert_eq!(flaw_after(|_, _| vec![], |it| it.called_types = &[NOTHING]), Some(Flaw::Unlisted));
    let unlisted =
        flaw(|tree, _| vec![evaluate(tree, Expr::<Int>::Op(IntOp::Function(FunctionId(0))))]);
    assert_eq!(unlisted, Some(Flaw::Unlisted));
}
