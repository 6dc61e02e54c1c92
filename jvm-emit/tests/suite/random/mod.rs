//! If it builds, it verifies: random steps, of which only the library decides which are well typed.

mod families;
mod steps;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use jvm_emit::{Access, Builder, Bytecode, Class, Condition, Kind, Method, Op};
use steps::{Run, World};

use crate::support::{Dice, load, load_through_jasmin, read_back, ty};

/// How many steps are proposed for a method.
const PROPOSALS: usize = 50;
/// One class in this many is stretched, so that its jumps need widening.
const STRETCHED: u64 = 20;

/// Proposes steps, and keeps those that the builder takes.
fn random_code(world: &World, start: impl Fn() -> Run, dice: &mut Dice, stretch: bool) -> Bytecode {
    let replay = |seeds: &[u64], stretched: Option<usize>| {
        let mut run = start();
        for (nth, &seed) in seeds.iter().enumerate() {
            run.step(world, &mut Dice::new(seed));
            if Some(nth) == stretched {
                run.stretch();
            }
        }
        run
    };
    let (mut kept, mut run) = (Vec::new(), start());
    for _ in 0..PROPOSALS {
        // `Arbitrary` favours a few numbers.
        let seed = (0..6).fold(0, |seed, _| seed * 255 + dice.below(255) as u64);
        run.step(world, &mut Dice::new(seed));
        match run.code.check() {
            Ok(()) => kept.push(seed),
            Err(_) => run = replay(&kept, None),
        }
    }
    if stretch {
        run = replay(&kept, Some(dice.below(kept.len() as u8 + 1)));
    }
    run.close()
}

/// What has to hold of all code, as far as it can be seen without a JVM.
fn assemble_checked(code: Bytecode, stretched: bool) -> Method {
    let code = code.remove_unreachable();
    let stacks = Vec::from_iter(code.stacks());
    let slots = |stack: &jvm_emit::Stack| stack.values().iter().map(|it| it.kind().slots()).sum();
    let deepest: u16 = stacks.iter().flatten().flatten().map(slots).max().unwrap();
    if !stretched {
        code.expand().expect("each point is given the stack that the one before leaves");
    }
    let method = code.assemble().unwrap();
    assert!(method.stacks().flatten().flatten().all(|stack| slots(&stack) <= method.max_stack()));
    // Zeroing the locals takes one value.
    let exact = deepest..=deepest.max(Kind::Long.slots());
    assert!(exact.contains(&method.max_stack()), "{} for {deepest}", method.max_stack());
    method
}

/// A class with fields, and its superclass.
fn empty_class(seed: u64, dice: &mut Dice) -> (Class, &'static str) {
    let superclass = dice.pick(&["java/lang/Object", "java/lang/Exception"]);
    let name = format!("Random{seed}");
    let mut class =
        Class::declare(Access::PUBLIC, &name, superclass, &["java/lang/Runnable"]).unwrap();
    for (nth, descriptor) in steps::TYPES.iter().enumerate() {
        class.add_field(Access::PUBLIC, &format!("own{nth}"), &ty(descriptor)).unwrap();
    }
    (class, superclass)
}

/// `prepare` is given each builder before anything is written.
fn random_class(seed: u64, prepare: fn(&mut Builder) -> &mut Builder) -> Class {
    let (mut dice, stretch) = (Dice::new(seed), seed % STRETCHED == 1);
    let (mut class, superclass) = empty_class(seed, &mut dice);
    let world = World::new(&class, superclass);
    for header in [(Access::STATIC, "f"), (Access::PUBLIC, "g"), (Access::PUBLIC, "<init>")] {
        add_random_method(&mut class, header, &world, &mut dice, (seed, stretch), prepare);
    }
    class
}

fn add_random_method(
    class: &mut Class,
    (access, name): (Access, &str),
    world: &World,
    dice: &mut Dice,
    (seed, stretch): (u64, bool),
    prepare: fn(&mut Builder) -> &mut Builder,
) {
    let is_void = name == "<init>" || dice.below(4) == 0;
    let result = if is_void { "V".into() } else { dice.pick(&world.types).to_string() };
    let descriptor = format!("({}I){result}", dice.pick(&world.types));
    let locals = dice.pick(&[0, 1, 2, 3, 6, 6, 200]);
    let start = || {
        let mut code = class.method(access, name, &descriptor).unwrap();
        prepare(&mut code);
        Run::new(code, locals, world, seed)
    };
    let code = random_code(world, start, dice, stretch);
    let code = match dice.below(3) {
        0 => code,
        1 => code.optimise(),
        _ => code.remove_nops().optimise(),
    };
    class.add_method(assemble_checked(code, stretch)).unwrap();
}

/// How many classes to make. `IMPC_CLASSES` asks for another number.
fn count() -> u64 {
    std::env::var("IMPC_CLASSES").map_or(600, |text| text.parse().unwrap())
}

static CLASSES: LazyLock<Vec<Class>> =
    LazyLock::new(|| (0..count()).map(|seed| random_class(seed, |code| code)).collect());

#[test]
fn another_reader_finds_the_same_instructions_and_jumps() {
    for class in &*CLASSES {
        let mut methods = class.methods().iter();
        read_back(class, |code| {
            let (method, read) =
                (methods.next().unwrap(), &code.bytecode.as_ref().unwrap().opcodes);
            assert_eq!(read.len(), method.instruction_count());
            assert!(code.code.len() <= method.size_bound());
            for ((offset, _), instruction) in read.iter().zip(method.instructions()) {
                if let jvm_emit::Instruction::Op(op) = instruction {
                    assert_eq!(code.code[*offset], *op as u8);
                }
            }
            for jump in method.jumps() {
                let [from, to] = [jump.from, jump.to].map(|position| read[position as usize].0);
                if let cafebabe::bytecode::Opcode::Goto(distance) = read[jump.from as usize].1 {
                    assert_eq!(from as i32 + distance, to as i32);
                }
            }
        });
    }
}

#[test]
fn full_witnesses_give_the_same_bytes() {
    let some = (0..).zip(&CLASSES[..CLASSES.len() / 4]);
    // A builder's labels are all open to the end, so the stretched classes would take minutes.
    for (seed, compact) in some.filter(|(seed, _)| seed % STRETCHED != 1) {
        let full = random_class(seed, Builder::use_full_witnesses);
        assert!(full.to_bytes() == compact.to_bytes(), "seed {seed}");
    }
}

#[test]
fn parts_give_the_bytes_of_their_methods_however_they_are_grouped() {
    for (seed, class) in (0..).zip(CLASSES.iter()) {
        let mut empty = empty_class(seed, &mut Dice::new(seed)).0;
        empty.add_field(Access::STATIC, "shifts the pool", &ty("J")).unwrap();
        let (mut direct, mut linked) = (empty.writer().unwrap(), empty.writer().unwrap());
        let part = class.to_part().unwrap();
        for group in [[2..3, 0..2], [1..3, 0..1]][seed as usize % 2].clone() {
            linked.add_part(&part, group.clone()).unwrap();
            for nth in group {
                let mut method = class.methods()[nth].clone();
                method.use_wide_constants();
                direct.add_method(&method).unwrap();
                assert_eq!(Ok(part.constant_count(nth)), method.constant_count());
            }
        }
        assert!(linked.finish().unwrap() == direct.finish().unwrap(), "seed {seed}");
        assert_eq!(cafebabe::parse_class(part.bytes()).unwrap().methods.len(), part.method_count());
    }
}

#[test]
fn the_classes_use_every_instruction() {
    let instructions = CLASSES.iter().flat_map(Class::methods).flat_map(Method::instructions);
    let mnemonic = |it: &jvm_emit::Instruction| it.to_string().split(' ').next().map(String::from);
    let used: BTreeSet<String> = instructions.filter_map(mnemonic).collect();
    let others = "goto_w tableswitch lookupswitch ldc ldc2_w iinc new newarray anewarray multianewarray \
        checkcast instanceof getfield putfield getstatic putstatic invokevirtual invokespecial \
        invokestatic invokeinterface";
    let ops = Op::ALL.iter().filter(|op| **op != Op::Nop).map(|op| op.mnemonic());
    let all = ops.chain(Condition::ALL.iter().map(|it| it.mnemonic())).chain(others.split(' '));
    assert_eq!(all.filter(|it| !used.contains(*it)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
#[ignore = "needs a JVM"]
fn every_class_that_builds_verifies() {
    assert_eq!(load(&CLASSES), [""; 0]);
}

#[test]
#[ignore = "needs a JVM and Jasmin"]
fn every_class_that_has_jasmin_text_verifies() {
    let some = &CLASSES[..CLASSES.len() / 3];
    let classes: Vec<Class> = some.iter().filter(|it| it.to_jasmin().is_ok()).cloned().collect();
    assert!(classes.len() > some.len() / 2, "only {} have text", classes.len());
    assert_eq!(load_through_jasmin(&classes), [""; 0]);
}
