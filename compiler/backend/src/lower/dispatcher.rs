//! Calling a function value: a search among the functions of its type.

use impc_base::Witnesses;
use impc_core::FunctionId;
use jvm_emit::typed::{
    self, AnyLocal, AnyReturn, Call, Empty, Gives, Local, Relation, Return, Void,
};
use jvm_emit::{Access, Bytecode, Error, Invoke, MethodRef};

use super::arms::with_arms;
use super::start;
use super::statement::Between;
use crate::symbols::{Support, Symbols};

/// The most bytes of one case, without its arguments: an entry of the switch, the call and the return.
const CASE_BYTES: usize = 14;

/// One method of a dispatcher, and the functions that it chooses among.
#[derive(Clone)]
struct Search<'m> {
    method: MethodRef,
    members: &'m [FunctionId],
}

/// The dispatcher `reference` among `members`, and then its pieces, each of about `budget` bytes at most.
pub fn dispatcher(
    symbols: &Symbols,
    reference: &MethodRef,
    members: &[FunctionId],
    budget: usize,
    witnesses: Witnesses,
) -> Result<Vec<Bytecode>, Error> {
    let fan_out =
        (budget / (CASE_BYTES + 2 * reference.parameters().len())).saturating_sub(2).max(2);
    let mut searches = vec![Search { method: reference.clone(), members }];
    let mut methods = Vec::new();
    while let Some(Search { method, members }) = searches.get(methods.len()).cloned() {
        let first_piece = searches.len();
        if members.len() > fan_out {
            for members in members.chunks(members.len().div_ceil(fan_out).max(fan_out)) {
                let name = format!("{}${}", reference.name(), searches.len());
                let (parameters, result) = (method.parameters().into(), method.result().cloned());
                let method = MethodRef::of(&symbols.class, &name, parameters, result)?;
                searches.push(Search { method, members });
            }
        }

        let mut code = start(Access::PACKAGE, &method, witnesses)?;
        let parameters = code.sorted_parameters();
        let [AnyLocal::Int(function), ref arguments @ ..] = parameters[..] else {
            unreachable!("a dispatcher takes the function value first")
        };
        code.write::<Empty, _>(|w| {
            let w = match &searches[first_piece..] {
                [] => choose(symbols, members, function, arguments, w),
                pieces => pieces.iter().fold(w, |w, it| delegate(it, function, &parameters, w)),
            };
            let unset = symbols.support(Support::UnsetFunction);
            w.call().invoke::<Gives<typed::Ref>>(Invoke::Static, unset).throw().pure(())
        });
        methods.push(code.finish()?);
    }
    Ok(methods)
}

fn value(function: FunctionId) -> i32 {
    function.0.cast_signed() + 1
}

/// ```text
///         switch on `function`, by default to `unset`
/// case:   forward to its member, for each member
/// unset:
/// ```
fn choose<'w>(
    symbols: &Symbols,
    members: &[FunctionId],
    function: Local<typed::Int>,
    arguments: &[AnyLocal],
    w: Between<'w>,
) -> Between<'w> {
    w.label(|w, unset, to_unset| {
        let switch = |w: Between<'w>, labels| {
            let cases: Vec<_> = members.iter().copied().map(value).zip(labels).collect();
            w.load(function).switch(&cases, to_unset)
        };
        with_arms(w, members, switch, &|w, &member| forward(symbols.function(member), arguments, w))
            .attach(unset)
    })
}

/// ```text
///         to `later` if `function` is past the piece's last member
///         forward to the piece
/// later:
/// ```
fn delegate<'w>(
    piece: &Search,
    function: Local<typed::Int>,
    parameters: &[AnyLocal],
    w: Between<'w>,
) -> Between<'w> {
    let last = value(piece.members[piece.members.len() - 1]);
    w.label(|w, later, to_later| {
        let w = w.load(function).int(last).jump_if_ints(Relation::Greater, to_later);
        forward(&piece.method, parameters, w).attach(later)
    })
}

/// Calls `method` on `arguments`, and returns what it does.
fn forward<'w>(method: &MethodRef, arguments: &[AnyLocal], mut w: Between<'w>) -> Between<'w> {
    let result = w.result();
    let call = arguments.iter().fold(w.call(), |call, &argument| match argument {
        AnyLocal::Int(local) => call.argument(|w| w.load(local)),
        AnyLocal::Long(local) => call.argument(|w| w.load(local)),
        AnyLocal::Bool(local) => call.argument(|w| w.load(local)),
        AnyLocal::Ref(local) => call.argument(|w| w.load(local)),
        AnyLocal::Float(_) | AnyLocal::Double(_) => unreachable!("the tree has no such sort"),
    });
    match result {
        AnyReturn::Void(result) => call.invoke::<Void>(Invoke::Static, method).leave(result),
        AnyReturn::Int(result) => return_value_of(call, method, result),
        AnyReturn::Long(result) => return_value_of(call, method, result),
        AnyReturn::Bool(result) => return_value_of(call, method, result),
        AnyReturn::Ref(result) => return_value_of(call, method, result),
        AnyReturn::Float(_) | AnyReturn::Double(_) => unreachable!("the tree has no such sort"),
    }
}

fn return_value_of<'w, T: typed::Sort>(
    call: Call<'w, Empty>,
    method: &MethodRef,
    result: Return<'w, Gives<T>>,
) -> Between<'w> {
    call.invoke::<Gives<T>>(Invoke::Static, method).leave_with(result)
}
