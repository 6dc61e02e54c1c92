//! A compiler from Brainfuck to a class file, through the statically typed writer: if a rule below
//! left a value on the stack or forgot a label, this file would not compile.
//!
//! ```text
//! cargo run --example brainfuck -- '++++++++[>++++++++<-]>+.'
//! java Brainfuck
//! ```

use std::str::Chars;

use jvm_emit::typed::{Empty, Gives, Int, Local, On, Ref, Relation, Void, Writer};
use jvm_emit::{Access, Class, ClassName, FieldRef, Invoke, MethodRef, Type};

const CELLS: i32 = 30_000;
const DEEPEST_LOOP: usize = 500;

type Failure = Box<dyn std::error::Error>;

struct Machine {
    cells: Local<Ref>,
    pointer: Local<Int>,
    input: FieldRef,
    output: FieldRef,
    read: MethodRef,
    write: MethodRef,
    flush: MethodRef,
}

impl Machine {
    /// Compiles commands up to the next unmatched `]`, or the end.
    fn commands<'w>(&self, mut w: Writer<'w, Empty>, source: &mut Chars) -> Writer<'w, Empty> {
        while let Some(command) = source.next() {
            w = match command {
                '>' => w.increment(self.pointer, 1),
                '<' => w.increment(self.pointer, -1),
                '+' => self.place(w).dup_two().array_load::<Int>().int(1).plus().array_store(),
                '-' => self.place(w).dup_two().array_load::<Int>().int(1).minus().array_store(),
                '.' => (w.get_static::<Ref>(&self.output).call().take())
                    .argument(|w| self.place(w).array_load::<Int>())
                    .invoke::<Void>(Invoke::Virtual, &self.write),
                ',' => (self.place(w).get_static::<Ref>(&self.input).call().take())
                    .invoke::<Gives<Int>>(Invoke::Virtual, &self.read)
                    .array_store(),
                '[' => self.repeat(w, source),
                ']' => break,
                _ => w,
            };
        }
        w
    }

    fn repeat<'w>(&self, w: Writer<'w, Empty>, source: &mut Chars) -> Writer<'w, Empty> {
        w.label(|w, top, again| {
            let (w, top) = w.attach(top);
            let w = w.label(|w, end, leave| {
                let w = self.place(w).array_load::<Int>().jump_if_sign(Relation::Equal, leave);
                self.commands(w, source).goto(again).attach(end)
            });
            (w, top)
        })
    }

    /// Pushes the array and the index of the current cell, on top of any stack.
    fn place<'w, S>(&self, w: Writer<'w, S>) -> Writer<'w, On<Int, On<Ref, S>>> {
        w.load(self.cells).load(self.pointer)
    }
}

/// The class `Brainfuck`. Its cells are bytes, and the end of the input reads as 255.
pub fn compile(source: &str) -> Result<Class, Failure> {
    let depth = source.chars().try_fold(0_usize, |depth, command| match command {
        '[' => (depth < DEEPEST_LOOP).then_some(depth + 1),
        ']' => depth.checked_sub(1),
        _ => Some(depth),
    });
    if depth != Some(0) {
        return Err(format!("brackets must match, and nest at most {DEEPEST_LOOP} deep").into());
    }
    let mut class = Class::new("Brainfuck")?;
    let mut main =
        class.method(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V")?;
    let bytes = ClassName::array_of(Type::Byte)?;
    let machine = Machine {
        cells: main.local(&bytes.clone().into()).typed(),
        pointer: main.local(&Type::Int).typed(),
        input: FieldRef::new("java/lang/System", "in", "Ljava/io/InputStream;")?,
        output: FieldRef::new("java/lang/System", "out", "Ljava/io/PrintStream;")?,
        read: MethodRef::new("java/io/InputStream", "read", "()I")?,
        write: MethodRef::new("java/io/PrintStream", "write", "(I)V")?,
        flush: MethodRef::new("java/io/PrintStream", "flush", "()V")?,
    };
    main.write(|w| {
        let w = w.int(CELLS).new_array(&bytes).store(machine.cells);
        let w = machine.commands(w, &mut source.chars()).get_static::<Ref>(&machine.output);
        let w = w.call().take().invoke::<Void>(Invoke::Virtual, &machine.flush);
        w.return_void::<Empty>().pure(())
    });
    class.add_method(main.finish()?.optimise().assemble()?)?;
    Ok(class)
}

fn main() -> Result<(), Failure> {
    let source = std::env::args().nth(1).ok_or("give the program as an argument")?;
    Ok(std::fs::write("Brainfuck.class", compile(&source)?.to_bytes()?)?)
}
