//! The writer for a target that is not the JVM: a drawing machine with a pen, a counter and jumps.
//!
//! The index is whether the pen is up or down. A label has one of the two as its type, so no jump
//! can leave a stray line behind.

use separation::code::{Code, Draft, Instruction, Jump};
use separation::writer::{Reference, Writer, Written, write};

/// What the machine does. A jump does not say where it goes: the witnesses do.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Command {
    Nop,
    Lift,
    Lower,
    /// Moves by so many columns and rows.
    Move(i32, i32),
    SetCounter(u32),
    /// Counts down, and jumps unless that gives zero.
    Repeat,
}

impl Instruction for Command {
    fn nop() -> Self {
        Command::Nop
    }

    fn is_nop(&self) -> bool {
        *self == Command::Nop
    }
}

/// The states of the pen, as types for the writer and as values for the labels.
trait Pen {
    const NAME: &str;
}
struct Up;
struct Down;
impl Pen for Up {
    const NAME: &str = "up";
}
impl Pen for Down {
    const NAME: &str = "down";
}

type Turtle<'w, P> = Writer<'w, Draft<Command, &'static str>, P>;

fn lower(w: Turtle<'_, Up>) -> Turtle<'_, Down> {
    w.tell(Command::Lower, &[])
}

fn lift(w: Turtle<'_, Down>) -> Turtle<'_, Up> {
    w.tell(Command::Lift, &[])
}

fn go<P>(w: Turtle<'_, P>, columns: i32, rows: i32) -> Turtle<'_, P> {
    w.tell(Command::Move(columns, rows), &[])
}

fn repeat<'w, P>(w: Turtle<'w, P>, target: Reference<'w, P>) -> Turtle<'w, P> {
    w.tell(Command::Repeat, &[target.handle()])
}

/// The body has to leave the pen as it found it, or this does not compile.
fn times<'w, P: Pen>(
    w: Turtle<'w, P>,
    count: u32,
    body: impl FnOnce(Turtle<'w, P>) -> Turtle<'w, P>,
) -> (Turtle<'w, P>, ()) {
    w.tell::<P>(Command::SetCounter(count), &[]).label(Some(P::NAME), |w, top, again| {
        w.attach(top).bind(|w, bound| repeat(body(w), again).pure(bound).strength(()))
    })
}

/// Dashes that go down to the right, and then, by `censor`, their mirror image.
fn chevron() -> Code<Command, &'static str> {
    fn dashes(w: Turtle<'_, Up>) -> (Turtle<'_, Up>, ()) {
        times(w, 3, |w| go(lift(go(lower(w), 1, 0)), 1, 1))
    }
    let mirror = |commands: &mut [Command]| {
        for command in commands {
            if let Command::Move(columns, _) = command {
                *columns = -*columns;
            }
        }
    };
    let mut draft = Draft::default();
    write(&mut draft, |w| dashes(w).bind(|w, ()| w.censor(mirror, dashes)));
    draft.finish().expect("the writer binds each label once").remove_nops()
}

/// Runs the machine on a small page.
pub fn picture() -> String {
    let code = chevron();
    let jumps: Vec<Jump> = code.jumps().expect("the code is closed");
    let (mut page, mut next) = ([[' '; 8]; 6], 0);
    let (mut column, mut row, mut is_down, mut counter) = (0, 0, false, 0);
    while let Some(command) = code.instructions().get(next as usize) {
        next += 1;
        match *command {
            Command::Lift | Command::Lower => is_down = *command == Command::Lower,
            Command::Move(columns, rows) => (column, row) = (column + columns, row + rows),
            Command::SetCounter(count) => counter = count,
            Command::Repeat if counter > 1 => {
                counter -= 1;
                next = jumps.iter().find(|jump| jump.from == next - 1).map_or(next, |jump| jump.to);
            }
            Command::Repeat | Command::Nop => {}
        }
        if is_down {
            page[row as usize][column as usize] = '#';
        }
    }
    page.map(|row| String::from_iter(row).trim_end().to_owned() + "\n").concat()
}

fn main() {
    print!("{}", picture());
}
