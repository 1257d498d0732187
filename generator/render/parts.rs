//! Sorts a module's declarations and logic by part, in the order in which they are written.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::blocks::{self, Block};
use super::rom::PackedRom;
use crate::circuit::{
    self, Constant, Decoder, Expr, Instance, Item, Module, Port, Ram, Role, Shape, Signal,
};
use crate::design::Design;

/// A signal that a block assigns: a register, or a decoder's output.
pub(super) struct Variable<'a> {
    pub signal: Rc<Signal>,
    pub note: &'a str,
    /// It is a flag that an output port shows, under the same comment.
    pub is_flag_port: bool,
}

pub(super) struct Wire<'a> {
    pub signal: &'a Signal,
    pub value: Expr,
    pub note: String,
    /// Icarus warns of an attribute on a declaration with a value, so such a wire has its own.
    pub is_kept: bool,
}

#[derive(Default)]
pub(super) struct Part<'a> {
    pub title: &'a str,
    pub comment: &'a str,
    /// The constants that no other part reads.
    pub constants: Vec<&'a Constant>,
    pub variables: Vec<Variable<'a>>,
    pub wires: Vec<Wire<'a>>,
    pub decoders: Vec<&'a Decoder>,
    /// The part declares their fields. Their contents go at the end of the module.
    pub roms: Vec<PackedRom<'a>>,
    pub rams: Vec<&'a Ram>,
    pub instances: Vec<&'a Instance>,
    pub blocks: Vec<Block<'a>>,
}

pub(super) struct Body<'a> {
    /// The constants that several parts, or other constants, read.
    pub constants: Vec<&'a Constant>,
    pub parts: Vec<Part<'a>>,
    /// The signals that are read above the part that drives them. Verilog declares them at the top.
    read_early: HashSet<&'a str>,
    module: &'a Module,
}

impl<'a> Body<'a> {
    pub(super) fn new(module: &'a Module, design: &Design, is_verilog: bool) -> Self {
        let inlined = if is_verilog { module.next_values() } else { HashMap::new() };
        let parts =
            module.parts.iter().map(|part| Part::new(module, part, design, &inlined)).collect();
        let mut body =
            Self { constants: Vec::new(), parts, read_early: read_early(module), module };
        let readers = sole_readers(module);
        for constant in &module.constants {
            match readers[&*constant.signal.name] {
                Some(index) => body.parts[index].constants.push(constant),
                None => body.constants.push(constant),
            }
        }
        body
    }

    pub(super) fn is_early(&self, signal: &Signal) -> bool {
        self.read_early.contains(&*signal.name)
    }

    pub(super) fn is_port(&self, signal: &Signal) -> bool {
        is_port(self.module, signal)
    }

    /// Whether Verilog has declared a signal before the part that drives it.
    pub(super) fn is_declared(&self, signal: &Signal) -> bool {
        self.is_early(signal) || self.is_port(signal)
    }

    pub(super) fn is_variable(&self, signal: &Signal) -> bool {
        self.parts.iter().flat_map(|part| &part.variables).any(|known| *known.signal == *signal)
    }

    /// A module of one part needs no title for it.
    pub(super) fn has_titles(&self) -> bool {
        self.parts.len() > 1
    }

    /// The names of the flags that Verilog declares in one statement, because their ports have their
    /// comments.
    pub(super) fn port_flags(&self, part: &'a Part) -> Vec<&'a str> {
        let flags =
            part.variables.iter().filter(|one| one.is_flag_port && !self.is_declared(&one.signal));
        flags.map(|flag| &*flag.signal.name).collect()
    }

    /// The wires that Verilog declares for a part's instances to drive.
    pub(super) fn undeclared_outputs(&self, part: &'a Part) -> Vec<Vec<&'a Signal>> {
        by_shape(part.instance_outputs().filter(|signal| !self.is_declared(signal)))
    }

    /// A part's wires, and its variables that have no comment. VHDL declares each group in one
    /// statement, which keeps its declarations from burying its logic.
    pub(super) fn plain_signals(&self, part: &'a Part) -> Vec<Vec<&'a Signal>> {
        let variables = part.variables.iter().filter(|variable| variable.note.is_empty());
        let signals = variables.map(|variable| &*variable.signal).chain(part.nets());
        by_shape(signals.filter(|signal| !self.is_port(signal)))
    }

    pub(super) fn declares_any(&self, part: &Part) -> bool {
        let mut signals =
            part.variables.iter().map(|variable| &*variable.signal).chain(part.nets());
        signals.any(|signal| !self.is_port(signal)) || !part.constants.is_empty()
    }

    pub(super) fn has_early(&self) -> bool {
        !self.read_early.is_empty()
    }

    /// Whether it instantiates ECP5's block RAM.
    pub(super) fn has_primitive(&self) -> bool {
        let mut rams = self.parts.iter().flat_map(|part| &part.rams);
        rams.any(|ram| ram.output_enable.is_some())
            || self.roms().iter().any(|rom| rom.is_primitive)
    }

    pub(super) fn roms(&self) -> Vec<&PackedRom<'a>> {
        self.parts.iter().flat_map(|part| &part.roms).collect()
    }
}

impl<'a> Part<'a> {
    /// `inlined` has the wires whose values are written where their registers are assigned.
    fn new(
        module: &'a Module,
        planned: &'a circuit::Part,
        design: &Design,
        inlined: &HashMap<&str, &'a Expr>,
    ) -> Self {
        let mut part = Self { title: &planned.title, comment: &planned.comment, ..Self::default() };
        let variable = |signal: &Rc<Signal>| {
            let note = module.note(signal);
            let shows_it = |port: &Port| port.note == note && port.value == Some(Expr::of(signal));
            let is_flag_port = signal.shape == Shape::Flag && module.ports.iter().any(shows_it);
            Variable { signal: signal.clone(), note, is_flag_port }
        };
        let (mut registers, mut wires) = (Vec::new(), Vec::new());
        for item in &planned.items {
            match item {
                Item::Wire(signal, _) if inlined.contains_key(&*signal.name) => {}
                Item::Wire(signal, value) => {
                    wires.push(Wire {
                        signal,
                        value: value.clone(),
                        note: if is_port(module, signal) { "" } else { module.note(signal) }.into(),
                        is_kept: module.kept.contains(&signal.name),
                    });
                }
                Item::Decoder(decoder) => part.decoders.push(decoder),
                Item::Process(clocking, updates) => {
                    part.variables.extend(updates.iter().map(|update| variable(&update.register)));
                    let next = |next: &'a Expr| {
                        next.piece()
                            .and_then(|(wire, _)| inlined.get(&*wire.name))
                            .map_or(next, |value| *value)
                    };
                    registers.extend(
                        updates.iter().map(|update| (clocking, update, next(&update.next))),
                    );
                }
                Item::Rom(rom) => part.add_rom(module, PackedRom::new(rom, design)),
                Item::Ram(ram) => {
                    let is_register = ram.output_enable.is_none();
                    part.variables.extend(is_register.then(|| variable(&ram.read_data)));
                    part.rams.push(ram);
                }
                Item::Instance(instance) => part.instances.push(instance),
            }
        }
        part.wires.extend(wires);
        part.variables.extend(part.decoders.iter().map(|decoder| variable(&decoder.output)));
        part.blocks =
            blocks::gather((design.reset, module.clears_inside_enable), registers.into_iter());
        part
    }

    /// Whether it has only an instance, which then follows the wires that it drives with no gap.
    pub(super) fn is_one_instance(&self) -> bool {
        self.instances.len() == 1 && self.wires.is_empty() && self.decoders.is_empty()
    }

    fn instance_outputs(&self) -> impl Iterator<Item = &Signal> {
        let ports = self.instances.iter().flat_map(|instance| &instance.connections);
        let outputs = ports.filter(|port| port.role == Role::Output);
        let primitives = self.rams.iter().filter(|ram| ram.output_enable.is_some());
        outputs
            .map(|port| &**port.connected().signal())
            .chain(primitives.map(|ram| &*ram.read_data))
    }

    /// Every signal that the part drives outside its blocks.
    pub(super) fn nets(&self) -> impl Iterator<Item = &Signal> {
        self.wires.iter().map(|wire| wire.signal).chain(self.instance_outputs())
    }

    fn add_rom(&mut self, module: &Module, rom: PackedRom<'a>) {
        let field = |(signal, value, sharing): (&'a Signal, Expr, String)| Wire {
            signal,
            value,
            is_kept: false,
            // A port has its formula already.
            note: match is_port(module, signal) {
                true => sharing.trim_start_matches(". ").into(),
                false => format!("{}{sharing}", module.note(signal)),
            },
        };
        self.wires.extend(rom.fields().map(field));
        self.roms.push(rom);
    }
}

fn is_port(module: &Module, signal: &Signal) -> bool {
    module.ports.iter().any(|port| *port.signal == *signal)
}

fn by_shape<'a>(signals: impl Iterator<Item = &'a Signal>) -> Vec<Vec<&'a Signal>> {
    let mut groups: Vec<Vec<&Signal>> = Vec::new();
    for signal in signals {
        match groups.iter_mut().find(|group| group[0].shape == signal.shape) {
            Some(group) => group.push(signal),
            None => groups.push(vec![signal]),
        }
    }
    groups
}

/// A part declares its variables and its ROM's fields, then each wire in turn, and only then has
/// its blocks. A ROM's address and enable are read at the end of the module.
fn read_early(module: &Module) -> HashSet<&str> {
    let (mut read, mut early) = (HashSet::new(), HashSet::new());
    for planned in &module.parts {
        let (wires, others): (Vec<_>, Vec<_>) =
            planned.items.iter().partition(|item| matches!(item, Item::Wire(..)));
        let [wires, others] = [wires, others]
            .map(|items| items.into_iter().flat_map(Item::drivers).collect::<Vec<_>>());
        early.extend(others.iter().filter_map(|driver| read.get(&*driver.signal.name)));
        for wire in &wires {
            early.extend(read.get(&*wire.signal.name));
            read.extend(wire.reads());
        }
        read.extend(others.iter().flat_map(|driver| driver.reads()));
    }
    early
}

/// For each signal that is read, the part that reads it, or `None` if a port, a constant or a second
/// part reads it.
fn sole_readers(module: &Module) -> HashMap<&str, Option<usize>> {
    let constants = module.constants.iter().map(|constant| &constant.value);
    let outside_parts = module.outputs().map(|(_, value)| value).chain(constants);
    let mut readers: HashMap<_, _> =
        outside_parts.flat_map(Expr::reads).map(|name| (name, None)).collect();
    for (index, planned) in module.parts.iter().enumerate() {
        for driver in planned.items.iter().flat_map(Item::drivers) {
            for name in driver.reads() {
                readers.entry(name).or_insert(Some(index)).take_if(|reader| *reader != index);
            }
        }
    }
    readers
}
