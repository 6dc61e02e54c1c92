//! Classes and their members, as text.

use super::statement::braced;
use super::table::*;
use super::{Context, HAS_FUEL, Local, Writer};
use crate::generator::text::{Text, text};

impl Writer<'_, '_> {
    pub(super) fn class(&mut self, id: ClassId, size: usize) -> Text {
        self.context = Context { class: id, ..Context::default() };
        let Class { name, superclass, modifiers, ref fields, ref methods } = self.table.classes[id];
        let (fields, methods) = (fields.clone(), methods.clone());
        let mut members = Vec::from_iter(fields.iter().map(|it| self.field(it)));
        let mut others = Vec::from_iter(methods.iter().filter_map(|it| self.method(it)));
        if id == MAIN {
            others.extend(["static int fuel = 10;".into(), self.main(size)]);
        }
        // The fields keep their order.
        for member in others {
            members.insert(self.dice.below(members.len() + 1), member);
        }
        let extends = match superclass.filter(|&it| it != OBJECT || self.dice.chance(10)) {
            Some(superclass) => format!(" extends {}", self.table.classes[superclass].name),
            None => String::new(),
        };
        text![self.modifiers(modifiers), "class ", name, extends, " ", braced(members)]
    }

    fn modifiers(&mut self, it: Modifiers) -> String {
        let mut words = [
            ["private ", "", "protected ", "public "][it.access as usize],
            if it.is_static { "static " } else { "" },
            if it.is_final { "final " } else { "" },
            if it.is_abstract { "abstract " } else { "" },
        ];
        words.rotate_left(self.dice.pick(&[0, 0, 0, 1, 2]));
        words.concat()
    }

    fn field(&mut self, field: &Field) -> Text {
        let value = match (field.has_initialiser, field.modifiers.is_static) {
            (false, _) => text![],
            (true, true) => text![" = ", self.constant(field)],
            (true, false) => self.within(
                |it| (it.has_this, it.initialises) = (true, Some(field.index)),
                |this| text![" = ", this.initialiser(&field.ty, true)],
            ),
        };
        text![self.modifiers(field.modifiers), self.declarator(&field.ty, field.name), value, ";"]
    }

    /// A constant expression for a static field, which may use the constants before it.
    fn constant(&mut self, field: &Field) -> Text {
        let all = self.table.classes.iter().flat_map(|it| &it.fields);
        let earlier = all.filter(|it| (it.class, it.index) < (field.class, field.index));
        let constants = earlier.filter(|it| {
            let Modifiers { access, is_static, is_final, .. } = it.modifiers;
            is_static && is_final && access != Access::Private && it.ty == field.ty
        });
        let first = match self.dice.pick_from(constants) {
            Some(it) => format!("{}.{}", self.table.classes[it.class].name, it.name),
            None => self.literal(&field.ty),
        };
        let operator = match field.ty {
            _ if self.dice.chance(60) => return first.into(),
            Type::Boolean => self.dice.pick(&[" && ", " || ", " ^ ", " == "]),
            Type::String => " + ",
            _ => self.dice.pick(&[" + ", " - ", " * ", " << ", " & "]),
        };
        text![first, operator, self.literal(&field.ty)]
    }

    /// `None` for a constructor that can be left implicit, and is.
    fn method(&mut self, method: &Method) -> Option<Text> {
        let class = &self.table.classes[method.class];
        let (class_name, superclass) = (class.name, class.superclass.unwrap_or(OBJECT));
        if self.is_default_constructor(method) && self.dice.chance(80) {
            return None;
        }
        let (name, overrides) = match (method.name, &method.result) {
            (CONSTRUCTOR, _) => (class_name.into(), false),
            (name, result) => {
                let result = result.as_ref().map_or("void".into(), |it| self.table.spelled(it));
                let inherited = self.table.methods(superclass, method.class);
                (format!("{result} {name}"), inherited.iter().any(|it| it.has_signature_of(method)))
            }
        };
        let is_annotated = overrides && !method.modifiers.is_static && self.dice.chance(40);
        let head = text![
            if is_annotated { "@Override " } else { "" },
            self.modifiers(method.modifiers),
            name
        ];
        let change = |it: &mut Context| {
            (it.has_this, it.result) = (!method.modifiers.is_static, method.result.clone());
        };
        Some(self.within(change, |this| {
            let parameter = |ty| this.parameter(ty, method.takes_null());
            let parameters =
                Text::separated(method.parameters.iter().map(parameter).collect(), ", ");
            let body = match method.name {
                _ if method.modifiers.is_abstract => ";".into(),
                CONSTRUCTOR => text![" ", braced(this.constructor_body(method))],
                _ => text![" ", braced(this.method_body(method))],
            };
            text![head, "(", parameters, ")", body]
        }))
    }

    /// JLS 8.8.9.
    fn is_default_constructor(&self, method: &Method) -> bool {
        let class = &self.table.classes[method.class];
        let is_alone = self.constructors(method.class) == [method.clone()];
        let inherited = self.constructors(class.superclass.unwrap_or(OBJECT));
        is_alone
            && method.parameters.is_empty()
            && inherited.iter().any(|it| it.parameters.is_empty())
            && !class.fields.iter().any(Field::is_blank_final)
    }

    fn parameter(&mut self, ty: &Type, may_be_null: bool) -> Text {
        let (name, is_fixed) = (self.new_name(), self.dice.chance(10));
        let declarator = self.declarator(ty, &name);
        self.locals.push(Local { name, ty: ty.clone(), may_be_null, is_set: true, is_fixed });
        text![if is_fixed { "final " } else { "" }, declarator]
    }

    fn constructor_body(&mut self, own: &Method) -> Vec<Text> {
        let class = &self.table.classes[own.class];
        let (superclass, fields) = (class.superclass.unwrap_or(OBJECT), class.fields.clone());
        let earlier = self.constructors(own.class).into_iter().take_while(|it| it != own);
        let sibling = self.dice.pick_from(earlier).filter(|_| self.dice.chance(60));
        let mut body = Vec::new();
        self.context.has_this = false;
        if let Some(sibling) = sibling {
            body.push(text!["this", self.arguments(&sibling, own.class, 2), ";"]);
        } else {
            let inherited = self.dice.pick(&self.constructors(superclass));
            if !inherited.parameters.is_empty() || self.dice.chance(30) {
                body.push(text!["super", self.arguments(&inherited, superclass, 2), ";"]);
            }
            for field in fields.iter().filter(|it| it.is_blank_final()) {
                body.push(text![
                    "this.",
                    field.name,
                    " = ",
                    self.assignable(&field.ty, true, 1),
                    ";"
                ]);
            }
        }
        self.context.has_this = true;
        body.push(self.announcement(own));
        let count = self.dice.below(3);
        body.extend(self.statements(count, 1));
        body
    }

    fn method_body(&mut self, method: &Method) -> Vec<Text> {
        let mut body = vec![self.announcement(method)];
        if method.result.as_ref().is_some_and(|it| !self.can_make(it)) || self.dice.chance(50) {
            self.context.may_call = true;
            body.push(text!["if (!(", HAS_FUEL, ")) ", self.return_statement(0)]);
        }
        let count = self.dice.below(4);
        body.extend(self.statements(count, 1));
        body.extend(method.result.is_some().then(|| self.return_statement(2)));
        body
    }

    /// Shows which overload and which override has been chosen.
    fn announcement(&mut self, method: &Method) -> Text {
        let class = &self.table.classes[method.class];
        let index = class.methods.iter().position(|it| it == method).unwrap_or(0);
        format!("System.out.print(\"{}{index} \");", class.name).into()
    }

    fn main(&mut self, size: usize) -> Text {
        self.within(
            |it| (it.may_call, it.in_main) = (true, true),
            |this| {
                let (name, ty) = ("args".into(), Type::String.array());
                this.locals.push(Local {
                    name,
                    ty,
                    may_be_null: false,
                    is_set: true,
                    is_fixed: true,
                });
                let mut body = Vec::from_iter((0..3).map(|_| this.declaration()));
                for _ in 0..3 {
                    body.push("fuel = 10;".into());
                    body.extend(this.statements(size / 3, 2));
                }
                body.extend(this.dump());
                text!["public static void main(String[] args) throws Exception ", braced(body)]
            },
        )
    }
}
