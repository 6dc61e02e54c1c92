//! Run-time support: the methods that a compiled program needs besides its own.
//!
//! The validator trusts these, and knows them by their exact code. After a change here, its listing
//! has to be written again: see docs/contributing.md.

mod arguments;
mod bridges;
mod choice;
mod entry;
mod faults;
mod floats;
mod input;
mod java_calls;
mod lost_output;
mod output;
mod process;
mod remarks;
mod unbounded;
mod values;

pub use entry::{Constants, constants};
pub(crate) use entry::{constructor, initialiser, launchers};
use impc_base::Witnesses;
use impc_core::{Arithmetic, Shift};
use java_calls::JavaCalls;
use jvm_emit::{Access, Builder, Bytecode, Error, FieldRef, Invoke, MethodRef, Slot};
pub(crate) use process::entry_stub;

use crate::lower;
use crate::symbols::{Support, Symbols, java};

/// What `main`, `run` and Java callers call.
const ALWAYS_NEEDED: [Support; 4] = [
    Support::Execute,
    Support::TopLevelWithoutArguments,
    Support::UseStandardOutput,
    Support::IsTerminal,
];

/// The static fields of the support code.
pub struct Runtime<'s, 'a> {
    /// The program that it supports.
    pub symbols: &'s Symbols<'a>,
    witnesses: Witnesses,
    /// Output that is not written yet.
    output: FieldRef,
    /// Whether output may wait. It may not on a terminal, or when Java calls a function directly.
    buffered: FieldRef,
    /// The process's standard output, or null if output goes to `System.out`.
    stdout: FieldRef,
    arguments: FieldRef,
    /// For each argument, whether the program has asked for it.
    taken: FieldRef,
    status: FieldRef,
    /// The state of the generator of choices, once it has taken the seed.
    random: FieldRef,
    is_seeded: FieldRef,
    /// Whether the program has warned of an overflow.
    has_wrapped: FieldRef,
    /// How many bytes of input can be read without waiting, if that is above zero.
    readable: FieldRef,
}

impl<'s, 'a> Runtime<'s, 'a> {
    /// Declares the fields in the class of `symbols`.
    pub fn new(symbols: &'s Symbols<'a>, witnesses: Witnesses) -> Result<Self, Error> {
        let field = |name, ty| FieldRef::of(&symbols.class, name, java::ty(ty));
        Ok(Runtime {
            symbols,
            witnesses,
            output: field("$output", "StringBuilder")?,
            buffered: field("$buffered", "boolean")?,
            stdout: field("$stdout", "FileOutputStream")?,
            arguments: field("$arguments", "String[]")?,
            taken: field("$taken", "boolean[]")?,
            status: field("$status", "int")?,
            random: field("$random", "long")?,
            is_seeded: field("$isSeeded", "boolean")?,
            has_wrapped: field("$hasWrapped", "boolean")?,
            readable: field("$readable", "int")?,
        })
    }

    /// The fields of the [needed methods](Self::needed_methods).
    pub(crate) fn fields(&self) -> Vec<&FieldRef> {
        let Runtime { output, buffered, stdout, arguments, taken, status, .. } = self;
        let mut fields = vec![output, buffered, stdout, arguments, taken, status];
        if self.symbols.is_used(Support::HavocInt) {
            fields.extend([&self.random, &self.is_seeded]);
        }
        if self.symbols.is_used(Support::Narrow) {
            fields.push(&self.has_wrapped);
        }
        if self.symbols.is_used(Support::ReadByte) {
            fields.push(&self.readable);
        }
        fields
    }

    /// The methods that the entry points, the bridges and the program call, and those that they
    /// call in turn.
    pub fn needed_methods(&self) -> Result<Vec<Bytecode>, Error> {
        let is_needed = |it: &&Support| {
            ALWAYS_NEEDED.contains(it)
                || self.symbols.is_used(**it)
                || (**it == Support::ToBigInteger && self.bridges_a_result())
                || (**it == Support::Start && self.symbols.outline.classes.entry.is_some())
        };
        Support::ALL.iter().filter(is_needed).map(|&support| self.method(support)).collect()
    }

    fn method(&self, support: Support) -> Result<Bytecode, Error> {
        let is_for_java = matches!(support, Support::TopLevel | Support::TopLevelWithoutArguments);
        let access = if is_for_java { Access::PUBLIC } else { Access::PACKAGE };
        let mut builder = lower::start(access, self.symbols.support(support), self.witnesses)?;
        let (parameters, code) = (builder.parameters(), &mut builder);
        let parameter = |nth: usize| parameters[nth];
        let arithmetic = |code, it| self.big_arithmetic(code, it, [parameter(0), parameter(1)]);
        match support {
            Support::Start => self.start(code, parameter(0)),
            Support::GivenArguments => self.given_arguments(code),
            Support::Exit => self.exit(code, parameter(0)),
            Support::Execute => self.execute(code, parameter(0)),
            Support::TopLevelWithoutArguments => self.top_level_without_arguments(code),
            Support::TopLevel => self.top_level(code, parameter(0)),
            Support::Fault => self.fault(code, parameter(0), parameter(1)),
            Support::FaultLine => self.fault_line(code, parameter(0)),
            Support::FarLine => self.far_line(code, parameter(0), parameter(1)),
            Support::Halt => faults::signal(code, faults::HALT, "halt"),
            Support::FailAssertion => faults::signal(code, faults::FAULT, "assertion failed"),
            Support::Fail => faults::stated(code, parameter(0)),
            Support::FailAssumption => self.fail_assumption(code),
            Support::Narrow => self.narrow(code, parameter(0)),
            Support::Remark => self.remark(code, parameter(0)),
            Support::UnsetFunction => faults::signal(code, faults::FAULT, "unset function"),
            Support::ThrowInt => faults::thrown(code, parameter(0), "int"),
            Support::ThrowBig => faults::thrown(code, parameter(0), "Object"),
            Support::CaughtInt => self.caught(code, parameter(0), values::INT),
            Support::CaughtBig => self.caught(code, parameter(0), values::BIG),
            Support::ReportLoss => self.report_loss(code, parameter(0)),
            Support::IsClosedPipe => self.is_closed_pipe(code, parameter(0)),
            Support::UseStandardOutput => self.use_standard_output(code),
            Support::IsTerminal => output::is_terminal(code),
            Support::Complain => output::complain(code, parameter(0)),
            Support::PrintInt => self.print(code, parameter(0), "int"),
            Support::PrintLong => self.print(code, parameter(0), "long"),
            Support::PrintBool => self.print(code, parameter(0), "boolean"),
            Support::PrintString => self.print(code, parameter(0), "String"),
            Support::PrintByte => self.print_byte(code, parameter(0)),
            Support::Printed => self.printed(code),
            Support::Flush => self.flush(code),
            Support::Write => self.write(code),
            Support::Send => self.send(code, parameter(0)),
            Support::ReadByte => self.read_byte(code),
            Support::ReadInt => self.read(code, values::INT),
            Support::ReadBig => self.read(code, values::BIG),
            Support::ReadNat => self.read_nat(code),
            Support::Word => self.word(code),
            Support::IntArgument => self.number_argument(code, parameter(0), values::INT),
            Support::LongArgument => self.number_argument(code, parameter(0), values::LONG),
            Support::BigArgument => self.number_argument(code, parameter(0), values::BIG),
            Support::NatArgument => self.nat_argument(code, parameter(0)),
            Support::BoolArgument => self.bool_argument(code, parameter(0)),
            Support::Argument => self.argument(code, parameter(0), parameter(1)),
            Support::RejectOtherArguments => self.reject_other_arguments(code),
            Support::Choose => self.choose(code),
            Support::HavocInt => self.havoc_int(code),
            Support::HavocBig => self.havoc_big(code),
            Support::HavocNat => self.havoc_nat(code),
            Support::Seed => choice::seed(code),
            Support::Join => values::join(code, [parameter(0), parameter(1)]),
            Support::ParseInt => self.parse_int(code, parameter(0)),
            Support::FloatMultiply => floats::multiply(code, parameter(0), parameter(1)),
            Support::ShowFloat => floats::show(code, parameter(0)),
            Support::ShowArray => values::show_array(code, parameter(0)),
            Support::Fill => self.fill(code, parameter(0), parameter(1), parameter(2)),
            Support::Store => self.store(code, parameter(0), parameter(1), parameter(2)),
            Support::Element => unbounded::element(code, parameter(0), parameter(1)),
            Support::ShowBig => unbounded::show(code, parameter(0)),
            Support::BigFromText => self.big_from_text(code, parameter(0)),
            Support::BigToInt => self.big_to_int(code, parameter(0)),
            Support::BigNegate => self.big_negate(code, parameter(0)),
            Support::NatSubtract => self.nat_subtract(code, parameter(0), parameter(1)),
            Support::BigCompare => self.big_compare(code, parameter(0), parameter(1)),
            Support::BigAdd => arithmetic(code, Arithmetic::Add),
            Support::BigSubtract => arithmetic(code, Arithmetic::Subtract),
            Support::BigMultiply => arithmetic(code, Arithmetic::Multiply),
            Support::BigDivide => arithmetic(code, Arithmetic::Divide),
            Support::BigRemainder => arithmetic(code, Arithmetic::Remainder),
            Support::BigAnd => arithmetic(code, Arithmetic::And),
            Support::BigOr => arithmetic(code, Arithmetic::Or),
            Support::BigXor => arithmetic(code, Arithmetic::Xor),
            Support::BigShiftLeft => self.big_shift(code, Shift::Left, parameter(0), parameter(1)),
            Support::BigShiftRight => {
                self.big_shift(code, Shift::Right, parameter(0), parameter(1))
            }
            Support::Fits => unbounded::fits(code, parameter(0)),
            Support::ToBigInteger => unbounded::to_big_integer(code, parameter(0)),
            Support::Compact => self.compact(code, parameter(0)),
            Support::BigFromLong => unbounded::from_long(code, parameter(0)),
        }
        builder.finish()
    }

    fn call<'c>(&self, code: &'c mut Builder, support: Support) -> &'c mut Builder {
        code.invoke(Invoke::Static, self.symbols.support(support))
    }

    fn own_method(&self, signature: &str) -> MethodRef {
        java::method_of(&self.symbols.class, signature)
    }
}

/// Runs `body` for each index of the array in `array`, from `index`'s present value on. The body
/// may jump to the label that it is given, to go on with the next.
fn for_each_index(
    code: &mut Builder,
    array: Slot,
    index: Slot,
    body: impl FnOnce(&mut Builder, jvm_emit::Label),
) {
    let (top, next, end) = (code.label(), code.label(), code.label());
    code.attach(top).load(index).load(array).op(jvm_emit::Op::Arraylength);
    body(code.jump_if(jvm_emit::Condition::GreaterOrEqual, end), next);
    code.attach(next).increment(index, 1).goto(top).attach(end);
}
