//! Calling a function value: a search among the functions of its type.

use impc_core::FunctionId;
use jvm_emit::{Access, Builder, Bytecode, Condition, Error, Invoke, MethodRef, Op, Slot};

use crate::symbols::{Support, Symbols};

/// The most bytes of one case, without its arguments: an entry of the switch, the call and the return.
const CASE_BYTES: usize = 14;

/// The dispatcher `reference` among `members`, and then its pieces, each of about `budget` bytes at most.
pub fn dispatcher(
    symbols: &Symbols,
    reference: &MethodRef,
    members: &[FunctionId],
    budget: usize,
) -> Result<Vec<Bytecode>, Error> {
    let fan_out =
        (budget / (CASE_BYTES + 2 * reference.parameters().len())).saturating_sub(2).max(2);
    let (mut searches, mut methods) = (vec![(reference.clone(), members)], Vec::new());
    while let Some((method, members)) = searches.get(methods.len()).cloned() {
        let mut code = Builder::static_method(Access::PACKAGE, &method)?;
        let parameters = code.parameters();
        if members.len() <= fan_out {
            choose(symbols, members, &parameters, &mut code);
        } else {
            for group in members.chunks(members.len().div_ceil(fan_out).max(fan_out)) {
                let name = format!("{}${}", reference.name(), searches.len());
                let piece = MethodRef::of(
                    &symbols.class,
                    &name,
                    method.parameters().into(),
                    method.result().cloned(),
                )?;
                let later = code.label();
                code.load(parameters[0])
                    .int(value(group[group.len() - 1]))
                    .jump_if(Condition::Greater, later);
                forward(&piece, &parameters, &mut code).attach(later);
                searches.push((piece, group));
            }
        }
        code.invoke(Invoke::Static, symbols.support(Support::UnsetFunction)).op(Op::Athrow);
        methods.push(code.finish()?);
    }
    Ok(methods)
}

fn value(function: FunctionId) -> i32 {
    function.0.cast_signed() + 1
}

/// Calls the member that the first parameter names, or goes on if there is none.
fn choose(symbols: &Symbols, members: &[FunctionId], parameters: &[Slot], code: &mut Builder) {
    let unset = code.label();
    let cases: Vec<_> = members.iter().map(|&member| (value(member), code.label())).collect();
    code.load(parameters[0]).switch(&cases, unset);
    for (&member, &(_, case)) in members.iter().zip(&cases) {
        forward(symbols.function(member), &parameters[1..], code.attach(case));
    }
    code.attach(unset);
}

fn forward<'b>(method: &MethodRef, arguments: &[Slot], code: &'b mut Builder) -> &'b mut Builder {
    arguments
        .iter()
        .fold(code, |code, &argument| code.load(argument))
        .invoke(Invoke::Static, method)
        .leave()
}
