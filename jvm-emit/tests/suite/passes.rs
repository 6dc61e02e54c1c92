//! Nop removal, unreachable code and shorter jumps.

use jvm_emit::{Builder, Bytecode, ClassName, Condition, Instruction, Label, Method, Op};

use crate::support::{Dice, class, holding, listing, load, start};

/// A method `f(I)V` with eight labels of the empty stack, from words: `0:` attaches a label, `g0` and
/// `i0` jump to it, `+1` is an effect, `m1` is a mark and `r` returns.
fn written(program: &str) -> Bytecode {
    let mut code = start("f(I)V");
    let (x, labels) = (code.parameters()[0], [(); 8].map(|()| code.label_with(&[])));
    for word in program.split_whitespace() {
        let number: usize = word.trim_matches(|it: char| !it.is_ascii_digit()).parse().unwrap_or(0);
        match &word[..1] {
            "g" => code.goto(labels[number]),
            "i" => code.load(x).jump_if(Condition::Zero, labels[number]),
            "+" => code.increment(x, number as i16),
            "m" => code.mark(number as u32),
            "r" => code.leave(),
            _ => code.attach(labels[number]),
        };
    }
    code.finish().unwrap()
}

fn optimised(program: &str) -> String {
    listing(&written(program).optimise().assemble().unwrap())
}

#[test]
fn nop_removal_moves_binders_and_changes_no_witness() {
    let before = written("i0 i1 0: 1: r");
    let after = before.clone().remove_nops();
    assert_eq!((before.point_count(), after.point_count()), (7, 5));
    let steps = |code: &Bytecode| code.code().links().iter().map(|link| link.1).collect::<Vec<_>>();
    assert_eq!(steps(&before), steps(&after));
    assert!(after.code().binders().map(|(point, _)| point).eq([4, 4]));
}

#[test]
fn assembly_drops_unreachable_code_and_nothing_else() {
    let plain = |program| listing(&written(program).assemble().unwrap());
    assert_eq!(plain("r +1 0: +2 g1 1: g0"), "return");
    assert_eq!(
        plain("g1 0: +1 1: i0 g2 2: r"),
        "goto 2; iinc 0 1; iload_0; ifeq 1; goto 5; return"
    );
}

#[test]
fn jumps_are_threaded_and_needless_gotos_go() {
    assert_eq!(
        optimised("i0 +1 r 0: g1 1: g2 +2 2: r"),
        "iload_0; ifeq 4; iinc 0 1; return; return"
    );
    assert_eq!(optimised("g0 0: g1 1: r"), "return");
    assert_eq!(optimised("i0 g1 0: +1 1: r"), "iload_0; ifne 3; iinc 0 1; return");
}

#[test]
fn a_cycle_of_gotos_stays_a_cycle() {
    assert_eq!(optimised("0: g0"), "goto 0");
    assert_eq!(optimised("0: g1 2: g0 1: g2"), "goto 0");
}

#[test]
fn a_mark_counts_where_a_label_is() {
    let marks = |program| written(program).assemble().unwrap().marks().to_vec();
    assert_eq!(marks("m1 +1 m2 0: i0 1: m3 m4 i1 m5 r"), [(1, 2), (3, 4)]);
    assert_eq!(marks("i0 m1 1: m2 0: r"), [(2, 2)]);
}

/// The first effects and tests of a run, in which the tests come out as the bits of `choices` say.
fn trace(method: &Method, choices: u16) -> Vec<i16> {
    let (mut events, mut at, mut tests) = (Vec::new(), 0, 0);
    for _ in 0..2000 {
        let target = || method.jumps().iter().find(|jump| jump.from == at).unwrap().to;
        at = match method.instructions()[at as usize] {
            _ if events.len() == 16 => break,
            Instruction::Op(Op::Return) => return [events, vec![-2]].concat(),
            Instruction::Goto => target(),
            Instruction::If(condition) => {
                let is_zero = choices >> tests & 1 == 0;
                tests += 1;
                events.push(-1);
                if is_zero == (condition == Condition::Zero) { target() } else { at + 1 }
            }
            Instruction::Increment(_, by) => {
                events.push(by);
                at + 1
            }
            _ => at + 1,
        };
    }
    events
}

#[test]
fn optimisation_keeps_what_random_control_flow_does() {
    let mut dice = Dice::new(1);
    for _ in 0..3000 {
        let mut program = String::new();
        for label in 0..8 {
            program += &format!(" {label}:");
            for _ in 0..dice.below(3) {
                program += &format!(" {}{}", dice.pick(&["g", "g", "i", "i", "+"]), dice.below(8));
            }
        }
        let code = written(&(program.clone() + " r"));
        let [plain, short] = [code.clone(), code.optimise()].map(|it| it.assemble().unwrap());
        for choices in [0, u16::MAX, dice.any(), dice.any()] {
            assert_eq!(trace(&plain, choices), trace(&short, choices), "{program}");
        }
        for jump in short.jumps().iter().filter(|jump| jump.from != jump.to) {
            let is_goto = |at: u32| short.instructions()[at as usize] == Instruction::Goto;
            let spins = short.jumps().iter().any(|it| it.from == jump.to && it.to == jump.to);
            assert!(!is_goto(jump.to) || spins, "a jump to a goto in {program}");
            assert!(
                !is_goto(jump.from) || jump.to != jump.from + 1,
                "a goto to the next in {program}"
            );
        }
    }
}

fn with_range(body: impl FnOnce(&mut Builder, Label)) -> Method {
    let mut code = start("f()V");
    let (handler, end) = (code.label(), code.label());
    let range = code.begin_try(&[(None, handler)]);
    body(&mut code, end);
    code.end_try(range).goto(end).attach(handler).op(Op::Athrow).attach(end).leave();
    code.finish().unwrap().optimise().assemble().unwrap()
}

#[test]
fn a_range_that_guards_nothing_goes_with_its_handler() {
    let only_dead_code = |code: &mut Builder, end| {
        let dead = code.label_with(&[]);
        code.goto(end).attach(dead).int(1).op(Op::Pop);
    };
    for method in [
        with_range(|_, _| {}),
        with_range(|code, end| _ = code.goto(end)),
        with_range(only_dead_code),
    ] {
        assert_eq!((listing(&method).as_str(), method.handlers()), ("return", &[][..]));
    }
    let guarding = with_range(|code, _| _ = code.int(1).op(Op::Pop));
    assert_eq!(listing(&guarding), "iconst_1; pop; goto 4; athrow; return");
    assert!(guarding.handlers().iter().map(|it| (it.range.clone(), it.target)).eq([(0..2, 3)]));
}

/// A string jumps over a label for classes, which falls into a label for objects.
fn jump_over_a_narrower_label() -> Method {
    let mut code = start("f(I)Ljava/lang/Object;");
    let (x, narrow, wide) = (code.parameters()[0], code.label(), code.label());
    code.class(&class("[I")).load(x).jump_if(Condition::Zero, narrow).op(Op::Pop);
    code.string("text").goto(wide).attach(narrow).attach(wide).leave();
    code.finish().unwrap().optimise().assemble().unwrap()
}

#[test]
fn a_goto_stays_if_its_label_gives_the_frame() {
    let method = jump_over_a_narrower_label();
    let [(_, frame)] = method.frames() else { panic!("{:?}", method.frames()) };
    assert_eq!(frame.values(), [jvm_emit::Value::Reference(ClassName::object())]);
}

#[test]
#[ignore = "needs a JVM"]
fn labels_that_share_a_position_verify() {
    assert_eq!(load(&[holding("A", [jump_over_a_narrower_label()])]), [""; 0]);
}
