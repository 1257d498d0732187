//! Each check is shown to fail, on a module that is sound but for one mistake.

use super::{Clocking, Expr, Item, Module, Operator, Pattern, Ram, Rom, RomField, RomWord, Shape};

/// A finished module with a flag and a word of 4 bits as inputs, and `logic` as its output.
fn build(logic: impl FnOnce(&mut Module, &Expr, &Expr) -> Expr) -> Module {
    let mut module = Module::new("sample", "");
    let flag = module.input("flag", Shape::Flag, "");
    let word = module.input("word", Shape::word(4), "");
    module.part("Logic", "");
    let value = logic(&mut module, &flag, &word);
    module.output("result", &value, "");
    module.pruned()
}

fn ram(module: &mut Module, enable: &Expr, write_address: &Expr, read_address: &Expr) -> Expr {
    let read_data = module.register("read_data", Shape::word(2), "");
    module.add(Item::Ram(Ram {
        name: "words".into(),
        last_address: 15,
        prefers_blocks: false,
        write_enable: enable.clone(),
        write_address: write_address.clone(),
        write_data: Expr::word(2, 1),
        read_enable: enable.inverted(),
        read_address: read_address.clone(),
        output_enable: None,
        read_data: read_data.signal,
    }));
    read_data.value
}

/// A ROM with one field of 2 bits, from pairs of an address and a value.
fn rom(module: &mut Module, address: &Expr, words: &[(u64, u64)]) -> Expr {
    let signal = module.signal("field", Shape::word(2));
    let values = words.iter().map(|word| word.1).collect();
    module.add(Item::Rom(Rom {
        name: "rom".into(),
        address: address.clone(),
        enable: Expr::Flag(true),
        has_output_register: false,
        fields: vec![RomField {
            signal: signal.clone(),
            values,
            marks_words: false,
            is_early: false,
        }],
        words: words.iter().map(|word| RomWord { address: word.0, note: String::new() }).collect(),
    }));
    Expr::of(&signal)
}

fn decode(module: &mut Module, subject: &Expr, arm: Expr, otherwise: Expr) -> Expr {
    module.decoder("decoded", subject, vec![(Pattern(vec![Some(true); 4]), arm)], otherwise)
}

#[test]
fn pruning_keeps_what_only_a_decoder_s_arms_read() {
    let module = build(|module, flag, word| {
        let [arm, otherwise, _] = ["arm", "otherwise", "idle"]
            .map(|name| module.delay(name, &Clocking::default(), flag, ""));
        decode(module, word, arm, otherwise)
    });
    let kept: Vec<&str> = module.drivers().map(|driver| &*driver.signal.name).collect();
    assert_eq!(kept, ["arm_reg", "otherwise_reg", "decoded"]);
}

#[test]
#[should_panic(expected = "decoded, second, first form a combinational loop")]
fn a_loop_through_a_decoder_s_arm() {
    build(|module, flag, word| {
        let first = module.signal("first", Shape::Flag);
        let second = module.wire("second", Expr::of(&first));
        let decoded = decode(module, word, second.clone(), flag.clone());
        module.add(Item::Wire(first, decoded));
        second
    });
}

#[test]
#[should_panic(expected = "held_reg has two drivers")]
fn two_drivers() {
    build(|module, flag, word| {
        let held = module.register("held", word.shape(), "");
        module.drive_from_zero(&held, &Clocking::default(), word);
        module.part("Another", "");
        module.drive_from_zero(&held, &Clocking::when(flag), word);
        held.value
    });
}

#[test]
#[should_panic(expected = "held_reg has no driver")]
fn no_driver() {
    build(|module, _, _| module.register("held", Shape::Flag, "").value);
}

#[test]
#[should_panic(expected = "narrow needs the width")]
fn a_wire_narrower_than_its_value() {
    build(|module, _, word| {
        let narrow = module.signal("narrow", Shape::word(3));
        module.add(Item::Wire(narrow.clone(), word.clone()));
        Expr::of(&narrow)
    });
}

#[test]
#[should_panic(expected = "result mixes widths")]
fn operands_of_two_widths() {
    build(|_, _, word| Expr::Binary(Operator::Plus, Box::new([word.clone(), word.above(1)])));
}

#[test]
#[should_panic(expected = "a control of held_reg needs the width")]
fn a_word_as_an_enable() {
    build(|module, flag, word| module.delay("held", &Clocking::when(word), flag, ""));
}

#[test]
#[should_panic(expected = "a pattern of decoded needs the width")]
fn a_pattern_wider_than_its_subject() {
    build(|module, flag, word| decode(module, &word.above(1), flag.clone(), flag.inverted()));
}

#[test]
#[should_panic(expected = "the read address of words needs the width")]
fn an_address_too_narrow_for_its_memory() {
    build(|module, flag, word| ram(module, flag, word, &word.above(1)));
}

#[test]
#[should_panic(expected = "field needs one value of its width")]
fn a_value_too_wide_for_its_field() {
    build(|module, _, word| rom(module, word, &[(0, 3), (1, 4)]));
}

#[test]
#[should_panic(expected = "don't rise within its addresses")]
fn a_word_beyond_its_rom() {
    build(|module, _, word| rom(module, word, &[(0, 3), (16, 1)]));
}

#[test]
#[should_panic(expected = "a choice in sum needs a wire")]
fn a_choice_inside_a_sum() {
    build(|module, flag, word| module.wire("sum", flag.select(word, &word.inverted()).plus(word)));
}

#[test]
#[should_panic(expected = "reset value that isn't constant")]
fn a_reset_to_an_input() {
    build(|module, _, word| {
        let held = module.register("held", word.shape(), "");
        module.drive(&held, &Clocking::default(), word, &held.value.inverted());
        held.value
    });
}

#[test]
fn only_a_register_without_a_reset_may_drive_a_memory_s_address_or_enable() {
    type Pin = fn(&mut Item) -> Option<&mut Expr>;
    let pins: [Pin; 6] = [
        |item| if let Item::Ram(ram) = item { Some(&mut ram.write_address) } else { None },
        |item| if let Item::Ram(ram) = item { Some(&mut ram.read_address) } else { None },
        |item| if let Item::Ram(ram) = item { Some(&mut ram.write_enable) } else { None },
        |item| if let Item::Ram(ram) = item { Some(&mut ram.read_enable) } else { None },
        |item| if let Item::Rom(rom) = item { Some(&mut rom.address) } else { None },
        |item| if let Item::Rom(rom) = item { Some(&mut rom.enable) } else { None },
    ];
    for pin in pins {
        let passes = |clocking: Clocking| {
            let module = build(|module, flag, word| {
                let register = module.delay("register", &clocking, word, "");
                let sum = module.wire("sum", register.plus(word));
                let outputs = [ram(module, flag, word, word), rom(module, word, &[(0, 3)])];
                let pin = module.parts[0].items.iter_mut().find_map(pin).unwrap();
                *pin = if pin.shape() == Shape::Flag { sum.bit(0) } else { sum };
                Expr::concat(outputs)
            });
            std::panic::catch_unwind(|| module.check_for_asynchronous_reset()).is_ok()
        };
        assert!(passes(Clocking::default().without_reset()));
        assert!(!passes(Clocking::default()));
    }
}

#[test]
fn unread_bits_are_found_in_runs() {
    let module = build(|_, _, word| word.bit(1));
    let unread = module.unread_bits();
    let pieces: Vec<_> =
        unread.iter().filter_map(Expr::piece).map(|(signal, bits)| (&*signal.name, bits)).collect();
    assert_eq!(pieces, [("flag", 0..=0), ("word", 0..=0), ("word", 2..=3)]);
}

/// A sub-module with the outputs `through`, which inverts its input, and `held`, which delays it.
fn child(input: &Expr, clocking: &Clocking) -> Module {
    let mut module = Module::new("child", "");
    let input = module.connect("value", input, "");
    module.part("Logic", "");
    module.output("through", &input.inverted(), "");
    let held = module.delay("late", clocking, &input, "");
    module.output("held", &held, "");
    module
}

/// Feeds an instance's `output` back to its input.
fn fed_back(output: &str) -> Module {
    build(|module, flag, _| {
        let input = module.signal("input", Shape::Flag);
        let outputs =
            module.instantiate("one", "one_", child(&Expr::of(&input), &Clocking::default()));
        module.add(Item::Wire(input, outputs[output].and(flag)));
        outputs["through"].clone()
    })
}

#[test]
#[should_panic(expected = "form a combinational loop")]
fn a_loop_through_an_instance() {
    fed_back("through");
}

#[test]
fn a_register_in_an_instance_breaks_a_loop() {
    assert_eq!(fed_back("held").submodules[0].ports.len(), 3);
}

#[test]
fn pruning_reaches_into_instances() {
    let module = build(|module, flag, _| {
        module.instantiate("one", "one_", child(flag, &Clocking::default()))["through"].clone()
    });
    let child = &module.submodules[0];
    let ports: Vec<&str> = child.ports.iter().map(|port| &*port.signal.name).collect();
    assert_eq!((ports, child.drivers().count()), (vec!["value", "through"], 0));
}

#[test]
fn a_reset_is_traced_out_of_an_instance_to_a_memory() {
    let passes = |clocking: Clocking| {
        let module = build(|module, _, word| {
            let address = &module.instantiate("one", "one_", child(word, &clocking))["held"];
            rom(module, address, &[(0, 3)])
        });
        std::panic::catch_unwind(|| module.check_for_asynchronous_reset()).is_ok()
    };
    assert!(passes(Clocking::default().without_reset()));
    assert!(!passes(Clocking::default()));
}
