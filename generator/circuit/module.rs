//! A module: its ports, constants and registers, and named parts of logic.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::expr::{Expr, Shape, Signal};
use super::logic::{Decoder, Driver, Instance, Item, Pattern};
use super::memory::Ram;

/// In a line of a header, the text after this mark is aligned with that of the lines around it.
pub(crate) const ALIGN: char = '¦';

/// A core or a sub-module. Its clock and its reset are implied; the templates add them where they
/// are needed, in the chosen style.
#[derive(Default, PartialEq)]
pub(crate) struct Module {
    /// That of a sub-module lacks the core's prefix.
    pub name: String,
    /// What the module does, for the header.
    pub summary: String,
    /// The lines of the header that state the recurrence of the core's first chain of accumulators.
    pub recurrence: Vec<String>,
    /// For the header, unless the summary states it.
    pub latency: Option<String>,
    /// The AXI4-Stream interfaces that run on the clock, by their ports' prefix.
    pub streams: Vec<&'static str>,
    pub ports: Vec<Port>,
    /// Whether registers with a synchronous reset, a clear and an enable are written with the reset
    /// and the clear inside the enable. They behave the same, but their enable is then one LUT deep.
    pub clears_inside_enable: bool,
    /// The user decides when a read meets a write, so a simulation does not stop for that.
    pub rams_may_collide: bool,
    pub constants: Vec<Constant>,
    /// The comment beside each register or wire that has one, by its name.
    pub(super) notes: HashMap<String, String>,
    /// The names of the wires that have the attribute `keep` in Verilog.
    pub kept: HashSet<String>,
    pub parts: Vec<Part>,
    /// In a core, the definition of every instance at any depth, each after those that it uses.
    pub submodules: Vec<Module>,
    /// The index of the part to which new logic is added.
    open: usize,
    /// The group of the ports that are declared next.
    pub port_group: &'static str,
    names: HashSet<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Parameter,
    Input,
    Output,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Port {
    pub signal: Rc<Signal>,
    pub role: Role,
    pub note: String,
    /// The comment above the port and its neighbours of the same group.
    pub group: &'static str,
    /// What drives an output, unless the logic drives the port itself. Until a sub-module is
    /// instantiated, each of its inputs has its value in the parent here.
    pub value: Option<Expr>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Constant {
    pub signal: Rc<Signal>,
    pub value: Expr,
    pub note: String,
}

/// Logic with one job. A register belongs to the part that drives it.
#[derive(PartialEq)]
pub(crate) struct Part {
    pub title: String,
    pub comment: String,
    pub items: Vec<Item>,
}

#[derive(Clone, Copy)]
pub(crate) struct PartId(usize);

/// A declared register, waiting for [`Module::drive`].
pub(crate) struct Register {
    pub signal: Rc<Signal>,
    /// The whole number, with any constant low bits that have no flip-flop.
    pub value: Expr,
}

impl Register {
    /// The name that it was declared with.
    pub(crate) fn name(&self) -> &str {
        self.signal.name.trim_end_matches("_reg")
    }

    pub(crate) fn constant_bits(&self) -> u32 {
        self.value.width() - self.signal.shape.width()
    }
}

impl Module {
    pub(crate) fn new(name: &str, summary: impl Into<String>) -> Self {
        Self { name: name.into(), summary: summary.into(), ..Self::default() }
    }

    /// Each output port, with what drives it.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = (&Signal, &Expr)> {
        let outputs = self.ports.iter().filter(|port| port.role == Role::Output);
        outputs.filter_map(|port| Some((&*port.signal, port.value.as_ref()?)))
    }

    pub(crate) fn logic(&self) -> impl Iterator<Item = &Item> {
        self.parts.iter().flat_map(|part| &part.items)
    }

    pub(crate) fn drivers(&self) -> impl Iterator<Item = Driver<'_>> {
        self.logic().flat_map(Item::drivers)
    }

    /// Every expression in the logic or on an output port.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let shown = self.outputs().map(|(_, value)| value);
        self.drivers().flat_map(|driver| driver.sources).chain(shown)
    }

    /// Each signal, once for each time that it is read.
    pub(super) fn signals_read(&self) -> impl Iterator<Item = &Rc<Signal>> {
        self.expressions().flat_map(Expr::terms).filter_map(|term| Some(term.piece()?.0))
    }

    /// VHDL ignores case, so names must differ in more than that.
    fn claim(&mut self, name: &str) {
        assert!(self.names.insert(name.to_lowercase()), "{name} is declared twice");
    }

    pub(super) fn release(&mut self, name: &str) {
        self.names.remove(&name.to_lowercase());
    }

    pub(crate) fn has_name(&self, name: &str) -> bool {
        self.names.contains(&name.to_lowercase())
    }

    pub(crate) fn has_name_containing(&self, text: &str) -> bool {
        self.names.iter().any(|name| name.contains(text))
    }

    /// A new signal, for logic that is added later to drive.
    pub(crate) fn signal(&mut self, name: &str, shape: Shape) -> Rc<Signal> {
        self.claim(name);
        Signal::new(name, shape)
    }

    pub(super) fn port(
        &mut self,
        name: &str,
        shape: Shape,
        role: Role,
        value: Option<&Expr>,
        note: &str,
    ) -> Expr {
        let signal = Rc::new(Signal { name: name.into(), shape, is_core_input: value.is_none() });
        // A wire of the port's own name is the port.
        let value =
            value.filter(|&value| role != Role::Output || *value != Expr::of(&signal)).cloned();
        if role != Role::Output || value.is_some() {
            self.claim(name);
        }
        let (note, group) = (note.into(), self.port_group);
        self.ports.push(Port { signal: signal.clone(), role, note, group, value });
        Expr::of(&signal)
    }

    /// An input of a core.
    pub(crate) fn input(&mut self, name: &str, shape: Shape, note: &str) -> Expr {
        self.port(name, shape, Role::Input, None, note)
    }

    pub(crate) fn output(&mut self, name: &str, value: &Expr, note: &str) {
        self.port(name, value.shape(), Role::Output, Some(value), note);
    }

    /// A named constant. Its value may be an expression in earlier constants.
    pub(crate) fn constant(&mut self, name: &str, value: Expr, note: &str) -> Expr {
        let signal = self.signal(&name.to_uppercase(), value.shape());
        self.constants.push(Constant { signal: signal.clone(), value, note: note.into() });
        Expr::of(&signal)
    }

    /// A constant that several parts ask for, with the same value and a name that explains it.
    pub(crate) fn shared_constant(&mut self, name: &str, value: Expr) -> Expr {
        match self.constants.iter().find(|known| known.signal.name.eq_ignore_ascii_case(name)) {
            Some(known) => Expr::of(&known.signal),
            None => self.constant(name, value, ""),
        }
    }

    /// The number that `signal` stands for, if it is a constant with a literal value.
    pub(crate) fn value_of(&self, signal: &Expr) -> Option<u64> {
        let constant = self.constants.iter().find(|known| Expr::of(&known.signal) == *signal)?;
        constant.value.number()
    }

    /// Starts a named part. Logic that is added next goes into it.
    pub(crate) fn part(&mut self, title: &str, comment: impl Into<String>) -> PartId {
        self.open = self.parts.len();
        let (title, comment) = (title.into(), comment.into());
        self.parts.push(Part { title, comment, items: Vec::new() });
        PartId(self.open)
    }

    /// Adds paragraphs to a part's comment.
    pub(crate) fn extend_comment(&mut self, part: PartId, text: &str) {
        let comment = &mut self.parts[part.0].comment;
        *comment = format!("{comment}\n{text}").trim().into();
    }

    pub(crate) fn open_part(&self) -> PartId {
        PartId(self.open)
    }

    /// Sends new logic to an earlier part, and returns the one that was open.
    pub(crate) fn reopen(&mut self, part: PartId) -> PartId {
        PartId(std::mem::replace(&mut self.open, part.0))
    }

    pub(super) fn items(&mut self) -> &mut Vec<Item> {
        &mut self.parts[self.open].items
    }

    /// Adds logic to the open part.
    pub(crate) fn add(&mut self, item: Item) {
        if let Item::Ram(Ram { name, .. }) | Item::Instance(Instance { name, .. }) = &item {
            self.claim(name);
        }
        self.items().push(item);
    }

    pub(crate) fn wire(&mut self, name: &str, value: Expr) -> Expr {
        self.wire_from_bit(name, 0, value)
    }

    /// A wire with a comment beside it.
    pub(crate) fn noted_wire(&mut self, name: &str, value: Expr, note: &str) -> Expr {
        self.noted_wire_from_bit(name, 0, value, note)
    }

    pub(crate) fn noted_wire_from_bit(
        &mut self,
        name: &str,
        low: u32,
        value: Expr,
        note: &str,
    ) -> Expr {
        let wire = self.wire_from_bit(name, low, value);
        self.annotate(wire.signal(), note);
        wire
    }

    /// A second name for `value`, unless that name is in use. Literal low bits stay literals.
    pub(crate) fn alias(&mut self, name: &str, value: &Expr, note: &str) -> Expr {
        let literal = value.operands().last().filter(|low| low.number().is_some());
        let low = literal.filter(|_| matches!(value, Expr::Concat(_))).map_or(0, Expr::width);
        if self.has_name(name) || value.reads().is_empty() {
            return value.clone();
        }
        let wire = self.noted_wire_from_bit(name, low, value.above(low), note);
        if low == 0 { wire } else { Expr::concat([wire, value.bits(0, low)]) }
    }

    /// Puts a comment beside a register, a wire or a field of a ROM.
    pub(crate) fn annotate(&mut self, signal: &Signal, note: &str) {
        self.notes.insert(signal.name.clone(), note.into());
    }

    /// Stops Yosys from merging a multiplexer with the logic that follows it. Its mapping to LUTs
    /// takes a carry chain's output to be early, and would put that through the whole multiplexer.
    pub(crate) fn keep_wire(&mut self, name: &str) {
        self.notes.insert(name.into(), "so the adder's late result skips this mux".into());
        self.kept.insert(name.into());
    }

    pub(crate) fn note(&self, signal: &Signal) -> &str {
        self.notes.get(&signal.name).map_or("", String::as_str)
    }

    /// A wire whose bits are numbered from `low`.
    pub(crate) fn wire_from_bit(&mut self, name: &str, low: u32, value: Expr) -> Expr {
        let shape = match value.shape() {
            Shape::Flag => Shape::Flag,
            Shape::Word { high, .. } => Shape::Word { high: high + low, low },
        };
        let signal = self.signal(name, shape);
        self.add(Item::Wire(signal.clone(), value));
        Expr::of(&signal)
    }

    /// `inputs[select]`. The last input is also the default, for values of `select` that never occur.
    pub(crate) fn multiplexer(&mut self, name: &str, select: &Expr, inputs: &[Expr]) -> Expr {
        let (last, others) = inputs.split_last().expect("a multiplexer has an input");
        if let [other] = others {
            return self.wire(name, select.bit(0).select(last, other));
        }
        let case = |rest, (at, input)| {
            select.equals(&Expr::word(select.width(), at as u64)).select(input, &rest)
        };
        self.wire(name, others.iter().enumerate().rfold(last.clone(), case))
    }

    pub(crate) fn decoder(
        &mut self,
        name: &str,
        subject: &Expr,
        cases: Vec<(Pattern, Expr)>,
        otherwise: Expr,
    ) -> Expr {
        // A pattern that asks for nothing is the only one, and tools warn about it.
        match cases.first() {
            None => return otherwise,
            Some((pattern, value)) if pattern.0.iter().all(Option::is_none) => {
                return value.clone();
            }
            Some((pattern, Expr::Flag(true)))
                if cases.len() == 1 && otherwise == Expr::Flag(false) =>
            {
                return self.wire(name, pattern.matched_by(subject));
            }
            Some(_) => {}
        }
        let output = self.signal(name, otherwise.shape());
        let value = Expr::of(&output);
        self.add(Item::Decoder(Decoder { output, subject: subject.clone(), cases, otherwise }));
        value
    }
}
