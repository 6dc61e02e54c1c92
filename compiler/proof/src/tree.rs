//! The core tree as a `program` of `Spec/Tree.v`.
//!
//! The theorem is about the term that is written here, so this module is trusted. It copies the tree
//! node for node, and leaves out what has no bearing on a run: names, and the lines of statements.

use impc_base::recursion::deeper;
use impc_core::{
    Any, Arithmetic, Block, Builtin, Call, Callee, Comparison, Declared, Function, FunctionType,
    Logic, NewArray, Node, Program, Shift, Site, SortKind, Stmt, StmtKind, Type, Variable,
};

use crate::term::Term::{self, Integer, Natural};

/// The constructor that has the name of a variant.
macro_rules! namesake {
    ($value:expr, $enum:ident: $($variant:ident)* $(; $others:pat => $otherwise:expr)?) => {
        Term::constant(match $value {
            $($enum::$variant => stringify!($variant),)*
            $($others => $otherwise,)?
        })
    };
}

const NO_OBJECTS: &str = "a program with classes is refused before it comes here";

pub(crate) fn program(it: &Program) -> Term {
    Term::Record(vec![
        ("global_types", types_of(it.globals)),
        ("functions", Term::column(it.functions, function)),
        ("function_values", Term::list(it.function_values, |function| Natural(function.0))),
        ("setup", function(&it.setup)),
        ("script", function(&it.script)),
    ])
}

fn function(it: &Function) -> Term {
    Term::Record(vec![
        ("parameter_types", Term::list(it.ty.parameters.iter().copied(), ty)),
        ("result_type", result_type(it.ty)),
        ("local_types", types_of(it.locals)),
        ("body", block(it, it.body)),
    ])
}

fn types_of(variables: &[Declared]) -> Term {
    Term::list(variables, |variable| ty(variable.ty))
}

fn ty(it: Type) -> Term {
    match it {
        Type::Int => Term::constant("TInt"),
        Type::Long => Term::constant("TLong"),
        Type::Bool => Term::constant("TBool"),
        Type::Big => Term::constant("TBig"),
        Type::String => Term::constant("TString"),
        Type::Array(&element) => Term::apply("TArray", [ty(element)]),
        Type::Function(function) => function_type(function),
        Type::Class(_) => unreachable!("{NO_OBJECTS}"),
    }
}

pub(crate) fn function_type(it: &FunctionType) -> Term {
    Term::apply("TFunction", [Term::list(it.parameters.iter().copied(), ty), result_type(it)])
}

fn result_type(it: &FunctionType) -> Term {
    it.result.map_or(Term::constant("TVoid"), ty)
}

fn block(owner: &Function, it: &Block) -> Term {
    let declares = Term::list(it.declares, |local| Natural(local.0));
    Term::apply("SBlock", [declares, Term::column(it.statements, |it| statement(owner, it))])
}

fn statement(owner: &Function, it: &Stmt) -> Term {
    let nested = |it| statement(owner, it);
    deeper(|| match it.kind {
        StmtKind::Skip => Term::constant("SSkip"),
        StmtKind::Evaluate(value) => Term::apply("SEvaluate", [expression(value)]),
        StmtKind::Perform(it) => Term::apply("SEvaluate", [call(it)]),
        StmtKind::Abort(it) => Term::apply("SAbort", [call(it)]),
        StmtKind::Block(it) => block(owner, it),
        StmtKind::If(it) => {
            let condition = expression(it.condition.any());
            Term::apply("SIf", [site(it.site), condition, nested(&it.yes), nested(&it.no)])
        }
        StmtKind::Loop(it) => {
            let (first, condition) = (Term::bool(it.tests_first), expression(it.condition.any()));
            let (body, step) = (nested(&it.body), nested(&it.step));
            Term::apply("SLoop", [site(it.site), first, condition, body, step])
        }
        StmtKind::Break => Term::constant("SBreak"),
        StmtKind::Continue => Term::constant("SContinue"),
        StmtKind::Return(None) => Term::apply("SReturn", [Term::constant("None")]),
        StmtKind::Return(Some(value)) => {
            Term::apply("SReturn", [Term::apply("Some", [expression(value)])])
        }
        StmtKind::Try(it) => {
            let held = sort(owner.locals[it.caught.0 as usize].ty.sort());
            let (body, handler) = (block(owner, it.body), block(owner, it.handler));
            Term::apply("STry", [site(it.site), body, held, Natural(it.caught.0), handler])
        }
    })
}

fn expression(it: Any) -> Term {
    deeper(|| node(it.node()))
}

fn node(it: Node) -> Term {
    let of = expression;
    let [narrow, wide] = ["W32", "W64"].map(Term::constant);
    match it {
        Node::Int(value) => Term::apply("ENumber", [narrow, Integer(value.into())]),
        Node::Long(value) => Term::apply("ENumber", [wide, Integer(value)]),
        Node::Bool(value) => Term::apply("EBool", [Term::bool(value)]),
        Node::String(text) => Term::apply("EString", [Term::Text(text.into())]),
        Node::Function(function) => Term::apply("EFunction", [Natural(function.0)]),
        Node::Variable(it) => Term::apply("EVariable", [variable(it)]),
        Node::Assign(it, value) => Term::apply("EAssign", [variable(it), of(value)]),
        Node::Element(at) => {
            let (array, index) = (of(at.array.any()), of(at.index.any()));
            Term::apply("EElement", [sort(at.ty.sort()), Natural(at.line), array, index])
        }
        Node::Store(at, value) => {
            let (array, index) = (of(at.array.any()), of(at.index.any()));
            Term::apply("EStore", [sort(at.ty.sort()), Natural(at.line), array, index, of(value)])
        }
        Node::Length(array) => Term::apply("ELength", [of(array)]),
        Node::NewArray(it) => new_array(it),
        Node::Field(_) | Node::SetField(..) | Node::CheckedLength(..) | Node::Null(_) => {
            unreachable!("{NO_OBJECTS}")
        }
        Node::Upcast(_) | Node::Cast(..) | Node::InstanceOf(_) | Node::Same(..) => {
            unreachable!("{NO_OBJECTS}")
        }
        Node::With(it) => {
            let (array, index) = (of(it.array.any()), Integer(it.index.into()));
            Term::apply("EWith", [sort(it.value.sort()), array, index, of(it.value)])
        }
        Node::Call(it) => call(it),
        Node::Arithmetic(op, line, a, b) => {
            let op = namesake!(op, Arithmetic: Add Subtract Multiply Divide Remainder And Or Xor);
            Term::apply("EArithmetic", [width(a), op, Natural(line), of(a), of(b)])
        }
        Node::Logic(op, a, b) => {
            let op = namesake!(op, Logic: And Or Xor);
            Term::apply("EArithmetic", [narrow, op, Natural(0), of(a), of(b)])
        }
        Node::Shift(op, a, count) => {
            let op = namesake!(op, Shift: Left Right UnsignedRight);
            Term::apply("EShift", [width(a), op, of(a), of(count)])
        }
        Node::Negate(a) => Term::apply("ENegate", [width(a), of(a)]),
        Node::Narrow(a) => Term::apply("EConvert", [wide, narrow, of(a)]),
        Node::Widen(a) => Term::apply("EConvert", [narrow, wide, of(a)]),
        Node::Compare(op, at, a, b) => {
            let op =
                namesake!(op, Comparison: Equal NotEqual Less LessOrEqual Greater GreaterOrEqual);
            Term::apply("ECompare", [site(at), width(a), op, of(a), of(b)])
        }
        Node::Not(at, a) => Term::apply("ENot", [site(at), of(a)]),
        Node::And(at, a, b) => Term::apply("EAnd", [site(at), of(a), of(b)]),
        Node::Or(at, a, b) => Term::apply("EOr", [site(at), of(a), of(b)]),
        Node::If(at, condition, yes, no) => {
            Term::apply("EIf", [site(at), of(condition.any()), of(yes), of(no)])
        }
    }
}

fn new_array(it: &NewArray) -> Term {
    let sizes = Term::list(it.sizes, |size| expression(size.any()));
    let array = Term::apply("ENewArray", [ty(it.ty), Natural(it.line), sizes]);
    match it.fill {
        Some(value) => {
            Term::apply("EFill", [Integer(it.sizes.len() as i64), array, expression(value.any())])
        }
        None => array,
    }
}

fn call(it: &Call) -> Term {
    let (line, operands) = (Natural(it.line), Term::list(it.arguments.iter().copied(), expression));
    match it.callee {
        Callee::Function(function) => Term::apply("ECall", [Natural(function.0), line, operands]),
        Callee::Value(value, ty) => {
            Term::apply("ECallValue", [function_type(ty), line, expression(value.any()), operands])
        }
        Callee::Builtin(it) => Term::apply("EBuiltin", [builtin(it), line, operands]),
        Callee::Virtual(_) | Callee::Direct(_) | Callee::New(_) | Callee::Delegate(_) => {
            unreachable!("{NO_OBJECTS}")
        }
    }
}

fn builtin(it: Builtin) -> Term {
    namesake!(it, Builtin:
        PrintInt PrintLong PrintBool PrintString
        ShowInt ShowLong ShowBool ShowBig ShowArray
        Concatenate StringsEqual StringLength
        ReadInt ReadBig ReadNat
        IntArgument LongArgument BoolArgument BigArgument NatArgument RejectOtherArguments
        Choose HavocInt HavocBig HavocNat
        ThrowInt ThrowBig Halt FailAssertion Fail FailAssumption
        NarrowWatched
        BigFromLong BigFromText BigToInt BigCompare BigNegate
        BigAdd BigSubtract NatSubtract BigMultiply BigDivide BigRemainder BigAnd BigOr BigXor
        BigShiftLeft BigShiftRight;
        _ => unreachable!("{NO_OBJECTS}")
    )
}

fn variable(it: Variable) -> Term {
    match it {
        Variable::Local(local) => Term::apply("Local", [Natural(local.0)]),
        Variable::Global(global) => Term::apply("Global", [Natural(global.0)]),
    }
}

fn site(it: Site) -> Term {
    Natural(it.0)
}

fn width(number: Any) -> Term {
    Term::constant(if number.sort() == SortKind::Long { "W64" } else { "W32" })
}

fn sort(it: SortKind) -> Term {
    Term::constant(match it {
        SortKind::Int => "IntSort",
        SortKind::Long => "LongSort",
        SortKind::Bool => "BoolSort",
        SortKind::Ref => "RefSort",
    })
}
