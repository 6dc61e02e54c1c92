//! Programs in the Java subset. The rules here are those of the Java Language Specification, and
//! share nothing with the front end.
//!
//! Unless the dice [dare](Dice::dares), next to nothing faults: divisors are odd, arrays have two
//! elements or more, and what may be null is tested before it is used. Every program ends, as loops
//! count and code makes calls only while `Main.fuel` lasts. None shows an object's identity hash.

mod call;
mod declaration;
pub(super) mod edit;
mod expression;
mod hierarchy;
mod literal;
mod place;
mod statement;
mod table;

use table::{ClassId, MAIN, OBJECT, Table, Type};

use super::dice::Dice;
use super::text::Text;

/// Few, so that locals hide fields and fields hide each other.
const VARIABLE_NAMES: [&str; 9] = ["a", "b", "c", "n", "x", "y", "next", "größe", "$v"];
/// Is true a few times, and then no more.
const HAS_FUEL: &str = "Main.fuel-- > 0";
const ARGUMENTS: [&str; 8] = ["7", "-12", "+0", "2147483647", "", "a=b c", "ünï", "٣"];

#[derive(Clone)]
struct Local {
    name: String,
    ty: Type,
    may_be_null: bool,
    /// It is in scope from its own initialiser on, but may not be read there.
    is_set: bool,
    /// It is `final`, or only its loop assigns it.
    is_fixed: bool,
}

/// What may be written at some point.
#[derive(Clone, Default)]
struct Context {
    class: ClassId,
    has_this: bool,
    /// What the method returns. In a constructor or a `void` method, nothing.
    result: Option<Type>,
    /// Whether fuel has been paid, so that methods and constructors may run.
    may_call: bool,
    /// In the initialiser of a field, its index. Later fields cannot be used by their bare names.
    initialises: Option<usize>,
    in_loop: bool,
    in_main: bool,
}

struct Writer<'d, 'g> {
    dice: &'d mut Dice<'g>,
    table: Table,
    /// Whether an `Object` may be one that has no text but for its identity hash.
    has_bare_objects: bool,
    /// Whether arrays are taken as arrays of something wider, so that a store may fault.
    is_covariant: bool,
    context: Context,
    locals: Vec<Local>,
    fresh_names: usize,
}

/// A program whose `main` has about `size` statements.
pub(super) fn program(dice: &mut Dice, size: usize) -> Text {
    dice.big = false;
    let (has_bare_objects, is_covariant) = (dice.chance(40), dice.chance(25));
    let (table, context, locals) = Default::default();
    let mut writer =
        Writer { dice, table, has_bare_objects, is_covariant, context, locals, fresh_names: 0 };
    writer.choose_hierarchy();
    let mut classes = Vec::new();
    for class in MAIN..writer.table.classes.len() {
        let at = writer.dice.below(classes.len() + 1);
        classes.insert(at, writer.class(class, size));
    }
    let arguments = [writer.dice.pick(&ARGUMENTS[..4]), writer.dice.pick(&ARGUMENTS)];
    Text::row(
        [Text::lines(classes)].into_iter().chain(arguments.map(Text::plain_argument)).collect(),
    )
}

/// Choosing types.
impl Writer<'_, '_> {
    /// A type for a member or a local.
    fn any_type(&mut self) -> Type {
        let base = match self.dice.below(20) {
            0..5 => Type::Int,
            5..7 => Type::Long,
            7..9 => Type::Boolean,
            9..12 => Type::String,
            12..14 => Type::Class(OBJECT),
            _ => Type::Class(MAIN + self.dice.below(self.table.classes.len() - MAIN)),
        };
        (0..self.dice.pick(&[0, 0, 0, 0, 0, 0, 0, 1, 1, 2])).fold(base, |it, _| it.array())
    }

    /// A type of which a value that is not null can be had here.
    fn usable_type(&mut self) -> Type {
        self.type_such_that(Self::can_make)
    }

    fn reference_type(&mut self) -> Type {
        self.type_such_that(|_, it| it.is_reference())
    }

    fn type_such_that(&mut self, fits: impl Fn(&Self, &Type) -> bool) -> Type {
        loop {
            let ty = self.any_type();
            if fits(self, &ty) {
                return ty;
            }
        }
    }

    fn can_make(&self, ty: &Type) -> bool {
        self.context.may_call || !matches!(ty, Type::Class(MAIN..))
    }

    /// Whether its text may be asked for here, which for an object is a call.
    fn can_show(&self, ty: &Type) -> bool {
        match ty {
            Type::Class(class) => {
                self.context.may_call && (*class != OBJECT || !self.has_bare_objects)
            }
            Type::Array(_) | Type::Null => false,
            _ => true,
        }
    }

    /// A subtype of `ty`, which is often itself.
    fn narrower(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Long if self.dice.chance(30) => Type::Int,
            Type::Class(OBJECT) => self.type_such_that(|this, it| {
                it.is_reference() && (this.has_bare_objects || it.element().is_none())
            }),
            Type::Class(class) => Type::Class(self.dice.pick(&self.table.descendants(*class))),
            Type::Array(element) if self.is_covariant && element.is_reference() => {
                let narrower = self.narrower(element).array();
                if narrower.dimensions() <= 2 { narrower } else { ty.clone() }
            }
            _ => ty.clone(),
        }
    }

    /// Writes something in another context, with the same locals.
    fn within<T>(
        &mut self,
        change: impl FnOnce(&mut Context),
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (outer, locals) = (self.context.clone(), self.locals.len());
        change(&mut self.context);
        let written = write(self);
        self.context = outer;
        self.locals.truncate(locals);
        written
    }
}
