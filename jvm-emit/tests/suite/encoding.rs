//! The bytes of class files, as another reader finds them.

use cafebabe::attributes::AttributeData;
use cafebabe::bytecode::Opcode;
use jvm_emit::{Builder, Condition, Instruction, Invoke, Op, Type};

use crate::support::{build, class, holding, listing, method, read_back, ty};

fn bytes(write: impl FnOnce(&mut Builder)) -> Vec<u8> {
    let method = build("f()V", |code| {
        write(code);
        code.op(Op::Return);
    });
    let mut bytes =
        read_back(&holding("A", [method.unwrap()]), |code| code.code.to_vec()).remove(0);
    bytes.pop();
    bytes
}

#[test]
fn constants_take_their_shortest_form() {
    let of = |value| bytes(|code| _ = code.int(value));
    assert_eq!([-1, 5].map(of), [[2], [8]]);
    assert_eq!([-2, 6, -128, 127].map(of), [[16, 254], [16, 6], [16, 128], [16, 127]]);
    assert_eq!([128, -129, -32768].map(of), [[17, 0, 128], [17, 255, 127], [17, 128, 0]]);
    assert_eq!(of(32768)[0], 18);
    assert_eq!(bytes(|code| _ = code.long(1).float(2.0).double(1.0)), [10, 13, 15]);
    assert_eq!(bytes(|code| _ = code.float(-0.0))[0], 18);
    assert_eq!(bytes(|code| _ = code.double(-0.0))[0], 20);
}

#[test]
fn an_ldc_past_index_255_is_ldc_w() {
    let method = build("f()V", |code| {
        (100_000..100_300).for_each(|value| _ = code.int(value));
        code.leave();
    });
    read_back(&holding("A", [method.unwrap()]), |code| {
        let opcodes = &code.bytecode.as_ref().unwrap().opcodes;
        for ((_, opcode), value) in opcodes.iter().zip(100_000..100_300) {
            let expected = if value < 100_248 { "Ldc" } else { "LdcW" };
            assert_eq!(
                format!("{opcode:?}"),
                format!("{expected}(LiteralConstant(Integer({value})))")
            );
        }
    });
}

#[test]
fn far_locals_and_large_steps_are_wide() {
    let written = bytes(|code| {
        let slots: Vec<_> = (0..=256).map(|_| code.local(&Type::Int)).collect();
        for index in [3, 255, 256] {
            code.int(0).store(slots[index]);
        }
        code.increment(slots[255], -128).increment(slots[3], 128).increment(slots[256], 1);
    });
    let stores = [3, 62, 3, 54, 255, 3, 196, 54, 1, 0];
    let increments = [132, 255, 128, 196, 132, 0, 3, 0, 128, 196, 132, 1, 0, 0, 1];
    assert_eq!(written, [&stores[..], &increments].concat());
}

#[test]
fn instructions_come_back_as_they_were_written() {
    let mut written = Vec::new();
    let method = build("f()V", |code| {
        for value in (-130..130).chain([-32769, -32768, 32767, 32768]) {
            code.int(value).long(value.into());
            written.extend([Instruction::Int(value), Instruction::Long(value.into())]);
        }
        code.leave();
    });
    assert_eq!(method.unwrap().instructions()[..written.len()], written);

    for descriptor in ["I", "J", "F", "D", "[I"] {
        for first in [0, 1, 2, 3, 4, 255, 256] {
            let mut slot = None;
            let method = build("f()V", |code| {
                (0..first).for_each(|_| _ = code.local(&Type::Int));
                let local = *slot.insert(code.local(&ty(descriptor)));
                code.load(local).store(local).leave();
            });
            let expected = [Instruction::Load(slot.unwrap()), Instruction::Store(slot.unwrap())];
            assert_eq!(method.unwrap().instructions()[2..4], expected);
        }
    }
}

#[test]
fn a_switch_is_padded_at_every_offset_and_fills_its_gaps() {
    for (before, gap) in (0..4).flat_map(|before| [(before, 2), (before, 100)]) {
        let method = build("f()I", |code| {
            let [first, second, default] = [(); 3].map(|()| code.label());
            code.int(0);
            (0..before).for_each(|_| _ = code.op(Op::Ineg));
            let keys = [i32::MAX, i32::MAX - 1, i32::MAX - 1 - gap];
            code.switch(&[(keys[0], second), (keys[1], second), (keys[2], first)], default);
            [first, second, default].into_iter().for_each(|it| _ = code.attach(it).int(0).leave());
        });
        read_back(&holding("A", [method.unwrap()]), |code| {
            let opcodes = &code.bytecode.as_ref().unwrap().opcodes[before + 1..];
            let [first, second, default] =
                [1, 3, 5].map(|nth| (opcodes[nth].0 - opcodes[0].0) as i32);
            match &opcodes[0].1 {
                Opcode::Tableswitch(table) if gap == 2 => {
                    assert_eq!(
                        (table.default, table.low, table.high),
                        (default, i32::MAX - 3, i32::MAX)
                    );
                    assert_eq!(table.jumps, [first, default, second, second]);
                }
                Opcode::Lookupswitch(table) if gap == 100 => {
                    let pairs =
                        [(i32::MAX - 101, first), (i32::MAX - 1, second), (i32::MAX, second)];
                    assert_eq!((table.default, &table.match_offsets[..]), (default, &pairs[..]));
                }
                other => panic!("{other:?} for the gap {gap}"),
            }
        });
    }
}

#[test]
fn text_is_modified_utf8() {
    let class = holding("A", [build("f()V", |code| _ = code.string("\0é😀").leave()).unwrap()]);
    let constant = [1, 0, 10, 0xC0, 0x80, 0xC3, 0xA9, 0xED, 0xA0, 0xBD, 0xED, 0xB8, 0x80];
    assert!(class.to_bytes().unwrap().windows(constant.len()).any(|window| window == constant));
}

#[test]
fn max_stack_is_exact() {
    let deepest = |write: fn(&mut Builder)| build("f()V", write).unwrap().max_stack();
    assert_eq!(deepest(|code| _ = code.leave()), 0);
    assert_eq!(deepest(|code| _ = code.int(1).long(1).op(Op::Dup2X1).leave()), 5);
    assert_eq!(
        deepest(|code| _ = code.int(1).invoke(Invoke::Static, &method("A.f(I)D")).leave()),
        2
    );
    let unreachable = |code: &mut Builder| {
        let dead = code.label_with(&[Type::Long]);
        code.leave().attach(dead).long(1).op(Op::Ladd).goto(dead);
    };
    assert_eq!(deepest(unreachable), 0);
    let only_caught = |code: &mut Builder| {
        let handler = code.label();
        let range = code.begin_try(&[(None, handler)]);
        code.leave().end_try(range).attach(handler).op(Op::Pop).leave();
    };
    assert_eq!(deepest(only_caught), 1);
}

#[test]
fn a_local_is_zeroed_unless_the_code_sets_it_first() {
    let method = build("f(I)V", |code| {
        let (set, unset, end) = (code.local(&Type::Long), code.local(&ty("[I")), code.label());
        code.long(1).store(set).load(unset).jump_if(Condition::Null, end).attach(end).leave();
    });
    let expected = "aconst_null; astore_3; lconst_1; lstore_1; aload_3; ifnull 6; return";
    assert_eq!(listing(&method.unwrap()), expected);
}

#[test]
fn tables_cover_the_right_bytes() {
    let method = build("f(I)V", |code| {
        let (n, inner, outer) = (code.parameters()[0], code.label(), code.label());
        let around = code.line(7).name(n, Some(("n", &Type::Int))).begin_try(&[(None, outer)]);
        code.increment(n, 1).name(n, Some(("empty", &Type::Int))).name(n, Some(("n", &Type::Int)));
        let within = code.line(70_000).begin_try(&[(Some(class("E")), inner)]);
        code.increment(n, 2).end_try(within).line(8).leave().end_try(around).name(n, None);
        code.attach(inner).leave().attach(outer).leave();
    });
    read_back(&holding("A", [method.unwrap()]), |code| {
        let handlers = code.exception_table.iter();
        let handlers =
            handlers.map(|it| (it.start_pc..it.end_pc, it.handler_pc, it.catch_type.as_deref()));
        assert_eq!(handlers.collect::<Vec<_>>(), [(3..6, 7, Some("E")), (0..7, 8, None)]);
        let [_, lines, names] = &code.attributes[..] else { panic!("{:?}", code.attributes) };
        let AttributeData::LineNumberTable(lines) = &lines.data else { panic!("{lines:?}") };
        assert!(lines.iter().map(|it| (it.start_pc, it.line_number)).eq([(0, 7), (6, 8)]));
        let AttributeData::LocalVariableTable(names) = &names.data else { panic!("{names:?}") };
        assert!(
            names
                .iter()
                .map(|it| (it.start_pc, it.length, &*it.name))
                .eq([(0, 3, "n"), (3, 4, "n")])
        );
    });
}

#[test]
fn the_first_line_and_the_names_of_parameters_cover_the_zeroing_of_locals() {
    let method = build("f(I)V", |code| {
        let (n, local) = (code.parameters()[0], code.local(&Type::Int));
        code.name(local, Some(("local", &Type::Int))).name(n, Some(("n", &Type::Int)));
        code.line(7).increment(local, 1).line(8).leave();
    });
    assert_eq!(method.as_ref().unwrap().lines(), [(0, 7), (3, 8)]);
    read_back(&holding("A", [method.unwrap()]), |code| {
        let AttributeData::LocalVariableTable(names) = &code.attributes[1].data else {
            panic!("no names")
        };
        assert!(
            names
                .iter()
                .map(|it| (it.start_pc, it.length, &*it.name))
                .eq([(2, 4, "local"), (0, 6, "n")])
        );
    });
}

#[test]
fn a_switch_always_has_a_case() {
    let method = build("f()V", |code| {
        let top = code.label();
        code.attach(top).int(1).switch(&[], top);
    });
    assert_eq!(listing(&method.unwrap()), "iconst_1; tableswitch 0 0");
}
