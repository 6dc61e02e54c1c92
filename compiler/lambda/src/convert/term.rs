//! Terms.

use impc_base::recursion::deeper;
use impc_core::{Any, Arithmetic, Bool, Builtin, Expr, Long, StmtKind, Type};

use super::Converter;
use super::blocks::Blocks;
use super::call::Spine;
use super::closure::{Known, Lambdas, erased};
use super::code::Slot;
use super::helpers::Helper;
use super::operand::{Object, Operand, VALUE, object};
use super::runtime::Fixed;
use crate::check::Shape;
use crate::syntax::{Arm, Binder, LARGEST_NAT, Row, Term, TermKind as T};

/// What becomes of a term's value.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    /// It is the function's result. Inside a `try`, it is no tail.
    Return {
        shape: Shape,
        is_tail: bool,
    },
    Assign(Slot<'a>),
    Discard,
}

impl Goal<'_> {
    fn leaves(self) -> bool {
        matches!(self, Goal::Return { .. })
    }
}

impl<'t, 'a> Converter<'t, 'a> {
    /// Writes the statements that evaluate `term` and reach the `goal`.
    pub fn deliver(&mut self, term: &'t Term<'t>, goal: Goal<'a>) {
        self.at(term, |this, term| match term.kind {
            T::If(condition, yes, no) => {
                let condition = this.operand(condition, Shape::Bool);
                let (code, runtime) = this.parts();
                let condition = runtime.bool(code, condition);
                this.either(condition, [yes, no], goal);
            }
            T::Choose(first, second) => {
                let takes_first = this.code().call(Builtin::Choose, &[]);
                this.either(takes_first, [first, second], goal);
            }
            T::Try(body, handler) => {
                let inside = match goal {
                    Goal::Return { shape, .. } => Goal::Return { shape, is_tail: false },
                    _ => goal,
                };
                this.protected(
                    |this| this.deliver(body, inside),
                    |this| this.deliver(handler, goal),
                );
            }
            T::Case(subject, arms) => this.case(subject, arms, goal),
            T::Error => this.code().throw(),
            _ => match this.preamble(term) {
                Some(rest) => this.deliver(rest, goal),
                None => this.deliver_simple(term, goal),
            },
        });
    }

    fn deliver_simple(&mut self, term: &'t Term<'t>, goal: Goal<'a>) {
        let is_tail = matches!(goal, Goal::Return { is_tail: true, .. });
        let value = match term.kind {
            T::Apply(..) | T::TypeApply(..) if is_tail => {
                let spine = Spine::of(term);
                if self.try_to_loop(&spine) {
                    return;
                }
                self.application(&spine, true)
            }
            _ if let Some(lambdas) = Lambdas::of(term) => self.closure(&lambdas, None, is_tail).0,
            _ => self.operand(term, Shape::Any),
        };
        let (code, runtime) = self.parts();
        match goal {
            Goal::Return { shape, .. } => {
                let result = runtime.shaped(code, value, shape);
                code.give(result.any());
            }
            Goal::Assign(slot) => {
                let result = runtime.shaped(code, value, Shape::of(slot.ty));
                code.set(slot, result.any());
            }
            Goal::Discard if matches!(term.kind, T::Unit | T::Write(..)) => {}
            Goal::Discard => code.push(StmtKind::Evaluate(value.any())),
        }
    }

    /// An expression for `term`, after any statements that it needs. It has the `preferred` shape if
    /// it has none of its own.
    pub fn operand(&mut self, term: &'t Term<'t>, preferred: Shape) -> Operand<'a> {
        self.at(term, |this, term| match term.kind {
            T::Variable(x) => this.variable(x),
            T::Unit => this.unit(),
            T::Bool(it) => Operand::Bool(this.code().bool(it)),
            T::Nat(it) => Operand::Nat(this.code().long(it)),
            T::Float(it) => {
                let bits = this.code().long(it.to_bits());
                this.make(Fixed::Float, bits.any())
            }
            T::String(text) => this.atom(text),
            T::TypeValue(_) => this.atom("<type>"),

            T::Succ(n) => {
                let (n, code) = (this.nat(n), this.code());
                let next = code.arithmetic(Arithmetic::Add, n, 1);
                Operand::Nat(code.arithmetic(Arithmetic::And, next, LARGEST_NAT))
            }
            T::Pred(n) => {
                let (n, (code, runtime)) = (this.nat(n), this.parts());
                Operand::Nat(code.call(runtime.helper(Helper::Pred), &[n.any()]))
            }
            T::IsZero(n) => {
                let n = this.nat(n);
                Operand::Bool(this.code().is_zero(n))
            }
            T::TimesFloat(a, b) => {
                let (factors, (code, runtime)) = (this.values(&[a, b]), this.parts());
                let bits =
                    [0, 1].map(|at| runtime.part(code, object(factors[at]), Fixed::Float, 0));
                let product = code.call::<Long>(Builtin::FloatMultiply, &bits);
                this.make(Fixed::Float, product.any())
            }

            T::Record(row) => this.record(None, row),
            T::Tag(label, payload, _) if let T::Record(row) = erased(payload).kind => {
                this.record(Some(label.name), row)
            }
            T::Project(record, label) => {
                let record = this.variant_around(record).unwrap_or_else(|| this.value(record));
                let (code, runtime) = this.parts();
                let label = code.int(runtime.label(label.name));
                Operand::Value(runtime.project(code, record, label.any()))
            }
            T::Tag(label, payload, _) => {
                let (payload, (code, runtime)) = (this.value(payload), this.parts());
                let tag = code.int(runtime.label(label.name)).any();
                let fields = [tag, code.string(&format!("<{}=", label.name)).any(), payload.any()];
                Operand::Value(runtime.make(code, Fixed::Tagged, &fields))
            }
            T::Pack(_, contents, _) => {
                let contents = this.value(contents);
                this.make(Fixed::Package, contents.any())
            }

            T::Ref(contents) => {
                let contents = this.value(contents);
                this.make(Fixed::Cell, contents.any())
            }
            T::Read(cell) => this.contents(cell, Fixed::Cell),
            T::Write(cell, value) => {
                let (operands, (code, runtime)) = (this.values(&[cell, value]), this.parts());
                let class = runtime.class(Fixed::Cell);
                let cell = code.cast(object(operands[0]), class.ty());
                code.set_field(cell, class.fields[0].0, operands[1]);
                this.unit()
            }

            T::Lambda(..) | T::TypeLambda(..) | T::Fix(_) => match (Lambdas::of(term), term.kind) {
                (Some(lambdas), _) => this.closure(&lambdas, None, false).0,
                (None, T::Fix(function)) => this.fixed_point(function),
                (None, _) => unreachable!("a lambda is written as a function"),
            },
            T::Fold(_) | T::Unfold(_) => {
                let (code, runtime) = this.parts();
                Operand::Value(runtime.make(code, Fixed::Identity, &[]))
            }
            T::Apply(..) | T::TypeApply(..) => this.application(&Spine::of(term), false),

            T::If(..) | T::Choose(..) | T::Try(..) | T::Case(..) | T::Error => {
                let code = this.code();
                let result = code.local("", preferred.ty(), code.placeholder(preferred).any());
                this.deliver(term, Goal::Assign(result));
                Operand::of(this.code().get(result))
            }
            T::Let(..) | T::Unpack(..) | T::Sequence(..) | T::Ascribe(..) => {
                let rest = this.preamble(term).expect("each of these has a rest");
                this.operand(rest, preferred)
            }
        })
    }

    /// If the value of `term` is that of its last part, converts the others and gives that part.
    fn preamble(&mut self, term: &'t Term<'t>) -> Option<&'t Term<'t>> {
        match term.kind {
            // Another name for a known function is known too.
            T::Let(x, bound, rest)
                if let T::Variable(f) = erased(bound).kind
                    && self.home(f).known.is_some() =>
            {
                self.homes[x.id] = self.homes[f.id];
                Some(rest)
            }
            T::Let(x, bound, rest) => {
                let (value, known) = self.bound(x, bound);
                self.bind(x, value, known);
                Some(rest)
            }
            T::Unpack([_, x], package, rest) => {
                let contents = self.contents(package, Fixed::Package);
                self.bind(x, contents, None);
                Some(rest)
            }
            T::Sequence(first, rest) => {
                self.deliver(first, Goal::Discard);
                Some(rest)
            }
            _ => None,
        }
    }

    /// The value that `x` is about to get from `term`.
    pub fn bound(&mut self, x: &Binder, term: &'t Term<'t>) -> (Operand<'a>, Option<Known<'a>>) {
        let Some(lambdas) = Lambdas::of(term) else {
            return (self.operand(term, self.shapes[x.id].own), None);
        };
        let (closure, known) = self.at(term, |this, _| this.closure(&lambdas, Some(x.name), false));
        (closure, Some(known))
    }

    fn either(&mut self, test: &Expr<'a, Bool>, [yes, no]: [&'t Term<'t>; 2], goal: Goal<'a>) {
        let arm = |term| move |this: &mut Self| this.deliver(term, goal);
        self.branch((test, goal.leaves()), arm(yes), arm(no));
    }

    fn case(&mut self, subject: &'t Term<'t>, arms: Row<'t, Arm<'t>>, goal: Goal<'a>) {
        let (subject, (code, runtime)) = (self.value(subject), self.parts());
        let variant = code.local("", VALUE, subject.any());
        let subject = code.object(variant);
        let tag = code.local("", Type::Int, runtime.part(code, subject, Fixed::Variant, 0));
        let mut tags =
            Vec::from_iter(arms.labels.names.iter().map(|it| runtime.label(it)).zip(0..));
        tags.sort_unstable();
        self.switch((tag, goal.leaves()), &tags, &|this, position| {
            this.bind_payload(arms.items[position].payload, variant);
            this.deliver(arms.items[position].body, goal);
        });
    }

    fn record(&mut self, tag: Option<&str>, row: Row<'t, &'t Term<'t>>) -> Operand<'a> {
        let (fields, (code, runtime)) = (self.values(row.items), self.parts());
        Operand::Value(runtime.record(code, (tag, *row.labels), &fields))
    }

    /// Converts `term`, without what does nothing, on its own line.
    fn at<R>(
        &mut self,
        term: &'t Term<'t>,
        convert: impl FnOnce(&mut Self, &'t Term<'t>) -> R,
    ) -> R {
        let (term, line) = (erased(term), self.line_of(term));
        let outer = std::mem::replace(&mut self.code().line, line);
        let converted = deeper(|| convert(self, term));
        self.code().line = outer;
        converted
    }

    pub fn hold(&mut self, operand: Operand<'a>, shape: Shape) {
        let (code, runtime) = self.parts();
        let shaped = runtime.shaped(code, operand, shape);
        code.hold(shaped);
    }

    pub fn value(&mut self, term: &'t Term<'t>) -> Object<'a> {
        let (operand, (code, runtime)) = (self.operand(term, Shape::Any), self.parts());
        runtime.boxed(code, operand)
    }

    /// Each term as a `Value`, to be evaluated in order.
    fn values(&mut self, terms: &[&'t Term<'t>]) -> Vec<Any<'a>> {
        for term in terms {
            let value = self.value(term);
            self.code().hold(Operand::Value(value));
        }
        self.code().release(terms.len()).into_iter().map(Operand::any).collect()
    }

    fn nat(&mut self, term: &'t Term<'t>) -> &'a Expr<'a, Long> {
        let (operand, (code, runtime)) = (self.operand(term, Shape::Nat), self.parts());
        runtime.nat(code, operand)
    }

    fn contents(&mut self, term: &'t Term<'t>, class: Fixed) -> Operand<'a> {
        let (value, (code, runtime)) = (self.value(term), self.parts());
        Operand::of(runtime.part(code, value, class, 0))
    }

    fn make(&mut self, class: Fixed, field: Any<'a>) -> Operand<'a> {
        let (code, runtime) = self.parts();
        Operand::Value(runtime.make(code, class, &[field]))
    }

    fn atom(&mut self, text: &str) -> Operand<'a> {
        let (code, runtime) = self.parts();
        Operand::Value(runtime.atom(code, text))
    }

    pub fn unit(&mut self) -> Operand<'a> {
        let (code, runtime) = self.parts();
        Operand::Value(runtime.unit(code))
    }
}
