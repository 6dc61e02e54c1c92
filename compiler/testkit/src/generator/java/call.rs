//! Calls of methods and constructors.

use super::Writer;
use super::table::{CONSTRUCTOR, ClassId, MAIN, Method, OBJECT, Type};
use crate::generator::text::{Text, text};

impl Writer<'_, '_> {
    /// Those that may be called from here.
    pub(super) fn constructors(&self, class: ClassId) -> Vec<Method> {
        let mut methods = self.table.methods(class, self.context.class);
        methods.retain(|it| it.name == CONSTRUCTOR);
        methods
    }

    /// A new object of `class` or of a subclass, and which that is.
    pub(super) fn construction(&mut self, class: ClassId, depth: usize) -> (Text, ClassId) {
        let mut classes = self.table.descendants(class);
        classes.retain(|&it| !self.table.classes[it].modifiers.is_abstract);
        let class = self.dice.pick(&classes);
        let constructor = self.dice.pick(&self.constructors(class));
        (
            text![
                "new ",
                self.table.classes[class].name,
                self.arguments(&constructor, class, depth)
            ],
            class,
        )
    }

    /// An expression that can be a statement, and that runs a method or a constructor.
    pub(super) fn any_call(&mut self, depth: usize) -> Text {
        let call = self.dice.chance(90).then(|| self.call(|it| it.class != OBJECT, depth));
        call.flatten().unwrap_or_else(|| self.construction(MAIN, depth).0)
    }

    /// A call of a method that `fits`. `depth` is not zero.
    pub(super) fn call(&mut self, fits: impl Fn(&Method) -> bool, depth: usize) -> Option<Text> {
        let of_class = |class| {
            self.table.methods(class, self.context.class).into_iter().map(move |it| (class, it))
        };
        let is_callable = |(class, it): &(ClassId, Method)| match (it.class, it.name) {
            (_, CONSTRUCTOR) | (OBJECT, "hashCode") => false,
            (OBJECT, "toString") => self.can_show(&Type::Class(*class)),
            _ => true,
        };
        let methods = (0..self.table.classes.len()).flat_map(of_class).filter(is_callable);
        let methods = Vec::from_iter(methods.filter(|it| fits(&it.1)));
        let (class, method) = self.dice.pick_from(methods)?;
        let qualifier = if self.may_use_super(class, &method) {
            self.qualifier(class, method.modifiers.is_static, true, depth)
        } else {
            text![self.expression(&Type::Class(class), depth - 1), "."]
        };
        Some(text![qualifier, method.name, self.arguments(&method, class, depth)])
    }

    /// Whether it would be right to call `method` of `class` as `super`'s, if that is `class`.
    fn may_use_super(&self, class: ClassId, method: &Method) -> bool {
        let own = self.table.methods(self.context.class, self.context.class);
        let has_hash = own.iter().any(|it| it.name == "hashCode" && it.class != OBJECT);
        let shows_identity = (method.class, method.name) == (OBJECT, "toString") && !has_hash;
        class == self.context.class || !(method.modifiers.is_abstract || shows_identity)
    }

    /// Arguments, in their parentheses, for which `method` is chosen among those of `class`.
    pub(super) fn arguments(&mut self, method: &Method, class: ClassId, depth: usize) -> Text {
        let takes_null = method.takes_null();
        let mut types =
            Vec::from_iter(method.parameters.iter().map(|it| self.type_for(it, takes_null)));
        let overloads = self.table.methods(class, self.context.class);
        if !self.table.resolves_to(method, &overloads, &types) {
            types.clone_from(&method.parameters);
        }
        let argument = |ty| self.operand(ty, takes_null, depth.saturating_sub(1));
        text!["(", Text::separated(types.iter().map(argument).collect(), ", "), ")"]
    }
}
