//! The core tree as a `program` of `Spec/Tree.v`.
//!
//! The theorem is about the term that is written here, so this module is trusted. It copies the tree
//! node for node, and leaves out what has no bearing on a run: names, and the lines of statements.

use std::cell::Cell;

use impc_base::limits::fits_in_a_constant;
use impc_base::recursion::deeper;
use impc_core::{
    Any, Arithmetic, Block, Builtin, Call, Callee, Comparison, FieldOf, Function, Line, Logic,
    MethodId, NewArray, Node, Program, Shift, Site, SortKind, Stmt, StmtKind, Type, Variable,
};

use crate::classes::Numbering;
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

/// The term, unless the program has objects and a string that fits in no constant. The class joins
/// that from parts, which gives it another identity than the tree says.
pub(crate) fn program(it: &Program, numbers: &Numbering) -> Option<Term> {
    let copier = Copier { numbers, has_long_string: Cell::new(false) };
    let of_the_root = numbers.root_functions().iter().map(|it| numbers.root_function(it.0));
    let functions = it.functions.iter().map(|it| copier.function(it)).chain(of_the_root);
    let mut fields = numbers.tables();
    fields.extend([
        ("functions", Term::Named { word: "function", ty: "function", items: functions.collect() }),
        ("function_values", Term::list(it.function_values, |function| Natural(function.0))),
        ("setup", copier.function(&it.setup)),
        ("script", copier.function(&it.script)),
    ]);
    (!(numbers.has_objects() && copier.has_long_string.get())).then_some(Term::Record(fields))
}

struct Copier<'n, 'a> {
    numbers: &'n Numbering<'a>,
    has_long_string: Cell<bool>,
}

impl Copier<'_, '_> {
    fn function(&self, it: &Function) -> Term {
        Term::Record(vec![
            ("parameter_types", self.numbers.types(it.ty.parameters)),
            ("result_type", self.numbers.result_type(it.ty)),
            ("local_types", Term::list(it.locals, |local| self.numbers.ty(local.ty))),
            ("body", self.block(it, it.body)),
        ])
    }

    fn block(&self, owner: &Function, it: &Block) -> Term {
        let declares = Term::list(it.declares, |local| Natural(local.0));
        Term::apply(
            "SBlock",
            [declares, Term::column(it.statements, |it| self.statement(owner, it))],
        )
    }

    fn statement(&self, owner: &Function, it: &Stmt) -> Term {
        let nested = |it| self.statement(owner, it);
        deeper(|| match it.kind {
            StmtKind::Skip => Term::constant("SSkip"),
            StmtKind::Evaluate(value) => Term::apply("SEvaluate", [self.expression(value)]),
            StmtKind::Perform(it) => Term::apply("SEvaluate", [self.call(it)]),
            StmtKind::Abort(it) => Term::apply("SAbort", [self.call(it)]),
            StmtKind::Block(it) => self.block(owner, it),
            StmtKind::If(it) => {
                let condition = self.expression(it.condition.any());
                Term::apply("SIf", [site(it.site), condition, nested(&it.yes), nested(&it.no)])
            }
            StmtKind::Loop(it) => {
                let (first, condition) =
                    (Term::bool(it.tests_first), self.expression(it.condition.any()));
                let (body, step) = (nested(&it.body), nested(&it.step));
                Term::apply("SLoop", [site(it.site), first, condition, body, step])
            }
            StmtKind::Break => Term::constant("SBreak"),
            StmtKind::Continue => Term::constant("SContinue"),
            StmtKind::Return(value) => {
                Term::apply("SReturn", [Term::option(value.map(|it| self.expression(it)))])
            }
            StmtKind::Try(it) => {
                let held = sort(owner.locals[it.caught.0 as usize].ty.sort());
                let (body, handler) = (self.block(owner, it.body), self.block(owner, it.handler));
                Term::apply("STry", [site(it.site), body, held, Natural(it.caught.0), handler])
            }
        })
    }

    fn expression(&self, it: Any) -> Term {
        deeper(|| self.node(it.node()))
    }

    fn node(&self, it: Node) -> Term {
        let (of, ty) = (|it| self.expression(it), |it| self.numbers.ty(it));
        let [narrow, wide] = ["W32", "W64"].map(Term::constant);
        match it {
            Node::Int(value) => Term::apply("ENumber", [narrow, Integer(value.into())]),
            Node::Long(value) => Term::apply("ENumber", [wide, Integer(value)]),
            Node::Bool(value) => Term::apply("EBool", [Term::bool(value)]),
            Node::String(text) => {
                self.has_long_string.set(self.has_long_string.get() || !fits_in_a_constant(text));
                Term::apply("EString", [Term::Text(text.into())])
            }
            Node::Function(function) => Term::apply("EFunction", [Natural(function.0)]),
            Node::Variable(it) => Term::apply("EVariable", [self.variable(it)]),
            Node::Assign(it, value) => Term::apply("EAssign", [self.variable(it), of(value)]),
            Node::Element(at) => {
                let (array, index) = (of(at.array.any()), of(at.index.any()));
                Term::apply("EElement", [sort(at.ty.sort()), Natural(at.line), array, index])
            }
            Node::Store(at, value) => {
                let (array, index) = (of(at.array.any()), of(at.index.any()));
                Term::apply(
                    "EStore",
                    [sort(at.ty.sort()), Natural(at.line), array, index, of(value)],
                )
            }
            Node::Length(array) => Term::apply("ELength", [Natural(0), of(array)]),
            Node::NewArray(it) => self.new_array(it),
            Node::CheckedLength(line, array) => Term::apply("ELength", [Natural(line), of(array)]),
            Node::Field(FieldOf { object, field, line }) => Term::apply(
                "EMember",
                [self.numbers.member(*field), Natural(*line), of(object.any())],
            ),
            Node::SetField(FieldOf { object, field, line }, value) => {
                let field = self.numbers.member(*field);
                Term::apply("ESetMember", [field, Natural(*line), of(object.any()), of(value)])
            }
            Node::Null(&it) => Term::apply("ENull", [ty(it)]),
            Node::Upcast(it) => Term::apply("EUpcast", [ty(it.ty), of(it.value.any())]),
            Node::Cast(line, it) => {
                Term::apply("ECast", [ty(it.ty), Natural(line), of(it.value.any())])
            }
            Node::InstanceOf(it) => Term::apply("EInstanceOf", [ty(it.ty), of(it.value.any())]),
            Node::Same(at, a, b) => Term::apply("ESame", [site(at), of(a), of(b)]),
            Node::With(it) => {
                let (array, index) = (of(it.array.any()), Integer(it.index.into()));
                Term::apply("EWith", [sort(it.value.sort()), array, index, of(it.value)])
            }
            Node::Call(it) => self.call(it),
            Node::Arithmetic(op, line, a, b) => {
                let op =
                    namesake!(op, Arithmetic: Add Subtract Multiply Divide Remainder And Or Xor);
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
                let op = namesake!(op, Comparison: Equal NotEqual Less LessOrEqual Greater GreaterOrEqual);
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

    fn new_array(&self, it: &NewArray) -> Term {
        let sizes = Term::list(it.sizes, |size| self.expression(size.any()));
        let array = Term::apply("ENewArray", [self.numbers.ty(it.ty), Natural(it.line), sizes]);
        match it.fill {
            Some(value) => Term::apply(
                "EFill",
                [Integer(it.sizes.len() as i64), array, self.expression(value.any())],
            ),
            None => array,
        }
    }

    fn call(&self, it: &Call) -> Term {
        let (numbers, line) = (self.numbers, Natural(it.line));
        let mut operands = Vec::from_iter(it.arguments.iter().map(|&it| self.expression(it)));
        let class = |method| numbers.ty(Type::Class(numbers.classes.method(method).class));
        let (constructor, callee) = match it.callee {
            Callee::Function(function) => ("ECall", Natural(function.0)),
            Callee::Value(value, ty) => {
                let (ty, value) = (numbers.function_type(ty), self.expression(value.any()));
                return Term::apply("ECallValue", [ty, line, value, Term::List(operands)]);
            }
            Callee::Builtin(Builtin::Arguments) => {
                return Term::apply("EVariable", [Term::apply("Global", [numbers.arguments()])]);
            }
            Callee::Builtin(Builtin::ShowObject) => ("ECall", numbers.show_object()),
            Callee::Builtin(it) => ("EBuiltin", builtin(it)),
            Callee::Virtual(method) => {
                widen_receiver(&mut operands, class(numbers.first_declaration(method)));
                ("EVirtual", numbers.selector(method))
            }
            Callee::Direct(method) => {
                widen_receiver(&mut operands, class(method));
                ("EDirect", numbers.code(method))
            }
            Callee::New(method) => {
                let object = Term::apply("EAllocate", [class(method)]);
                return self.construction(method, it.line, object, operands);
            }
            Callee::Delegate(method) => {
                let object = Term::apply("EVariable", [Term::apply("Local", [Natural(0)])]);
                return self.construction(method, it.line, object, operands);
            }
        };
        Term::apply(constructor, [callee, line, Term::List(operands)])
    }

    fn construction(
        &self,
        method: MethodId,
        line: Line,
        object: Term,
        operands: Vec<Term>,
    ) -> Term {
        let code = self.numbers.code(method);
        Term::apply("EConstruct", [code, Natural(line), object, Term::List(operands)])
    }

    fn variable(&self, it: Variable) -> Term {
        match it {
            Variable::Local(local) => Term::apply("Local", [Natural(local.0)]),
            Variable::Global(global) => Term::apply("Global", [self.numbers.global(global)]),
        }
    }
}

/// In the specification a receiver has exactly the type of the class that declares the method.
fn widen_receiver(operands: &mut Vec<Term>, class: Term) {
    let receiver = operands.remove(0);
    operands.insert(0, Term::apply("EUpcast", [class, receiver]));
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
        BigShiftLeft BigShiftRight
        PrintByte Flush ReadByte Exit Join ParseInt
        IntMin IntMax IntAbs LongMin LongMax LongAbs FloatMultiply ShowFloat;
        Builtin::Arguments | Builtin::ShowObject => unreachable!("the specification has other terms for these")
    )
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
