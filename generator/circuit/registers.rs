//! Declares a module's registers, and gives them their reset values and their next values.

use std::collections::HashMap;

use super::expr::{Expr, Shape};
use super::logic::{Clocking, Item, Update};
use super::module::{Module, Part, Register};

impl Module {
    pub(crate) fn register(&mut self, name: &str, shape: Shape, note: &str) -> Register {
        let signal = self.signal(&format!("{name}_reg"), shape);
        self.annotate(&signal, note);
        Register { value: Expr::of(&signal), signal }
    }

    /// A register for a number of `width` bits whose lowest are always `low_bits`.
    pub(crate) fn register_above(
        &mut self,
        name: &str,
        width: u32,
        low_bits: &Expr,
        note: &str,
    ) -> Register {
        let shape = Shape::Word { high: width - 1, low: low_bits.width() };
        let constant = match (low_bits.width(), low_bits.number().unwrap_or(0)) {
            (0, _) => String::new(),
            (1, value) => format!("; bit 0 is always {value}"),
            (width, value) => format!("; bits {}:0 are always {value}", width - 1),
        };
        let register = self.register(name, shape, &format!("{note}{constant}"));
        Register { value: Expr::concat([register.value, low_bits.clone()]), ..register }
    }

    /// The next value of a register that takes `start` in place of `next` while `load` is high.
    pub(crate) fn loadable(
        &mut self,
        register: &Register,
        load: &Expr,
        start: &Expr,
        next: &Expr,
    ) -> Expr {
        let low = register.constant_bits();
        let name = format!("{}_next", register.name());
        let chosen = self.override_with(load, &start.above(low), &next.above(low));
        let chosen = self.wire_from_bit(&name, low, chosen);
        if low == 0 { chosen } else { Expr::concat([chosen, register.value.bits(0, low)]) }
    }

    /// `value` while `flag` is high, and otherwise `next`. Synthesis turns a multiplexer with constant
    /// inputs into a synchronous set or reset, so with [`Self::clears_inside_enable`] it is gates.
    pub(crate) fn override_with(&self, flag: &Expr, value: &Expr, next: &Expr) -> Expr {
        if !self.clears_inside_enable || next.shape() == Shape::Flag {
            return flag.select(value, next);
        }
        let kept = flag.inverted().repeated(next.width()).and(next);
        if value.number() == Some(0) {
            kept
        } else {
            flag.repeated(next.width()).and(value).or(&kept)
        }
    }

    /// Gives a register its reset value and its next value. Both include any constant low bits.
    pub(crate) fn drive(
        &mut self,
        register: &Register,
        clocking: &Clocking,
        initial: &Expr,
        next: &Expr,
    ) {
        let shape = register.value.shape();
        assert_eq!((initial.shape(), next.shape()), (shape, shape), "{:?}", register.signal);
        let low = register.constant_bits();
        let next = match next {
            Expr::Select(_) => self.wire(&format!("{}_next", register.name()), next.clone()),
            _ => next.above(low),
        };
        let update =
            Update { register: register.signal.clone(), initial: initial.above(low), next };
        let items = self.items();
        let shared = items.iter_mut().find_map(|item| match item {
            Item::Process(existing, updates) if existing == clocking => Some(updates),
            _ => None,
        });
        match shared {
            Some(updates) => updates.push(update),
            None => items.push(Item::Process(clocking.clone(), vec![update])),
        }
    }

    /// If `flag` is a register without a reset, gives it one, to the value that a clear gives it.
    ///
    /// Its clock enable becomes gates. An iCE40's synchronous reset acts only on an enabled flip-flop,
    /// so keeping the enable would put a second LUT into a path that is already slow.
    pub(crate) fn ensure_reset(&mut self, flag: &Expr) {
        let Some((register, _)) = flag.piece() else { return };
        for part in &mut self.parts {
            let moved = part.items.iter_mut().find_map(|item| {
                let Item::Process(clocking, updates) = item else { return None };
                let place = updates.iter().position(|update| update.register == *register);
                let update = updates.remove(place.filter(|_| clocking.without_reset)?);
                let enable = clocking.enable.clone().unwrap_or(Expr::Flag(true));
                let next = enable.and(&update.next).or(&enable.inverted().and(flag));
                let clocking = Clocking { clear: clocking.clear.clone(), ..Clocking::default() };
                Some(Item::Process(clocking, vec![Update { next, ..update }]))
            });
            if let Some(moved) = moved {
                part.items.push(moved);
                let note = "\nA flag is in AND-OR form, so that its reset adds no LUT to the shared clock enable.";
                if !part.comment.contains(note) {
                    part.comment += note;
                }
            }
        }
    }

    /// Like [`Self::drive`], for a register that resets to zero or not at all.
    pub(crate) fn drive_from_zero(
        &mut self,
        register: &Register,
        clocking: &Clocking,
        next: &Expr,
    ) {
        self.drive(register, clocking, &Expr::zero(register.value.shape()), next);
    }

    /// The wires that have no comment, and serve only as the next value of one register in their own
    /// part. VHDL-93 needs them, because it allows no choice in an assignment to a register.
    pub(crate) fn next_values(&self) -> HashMap<&str, &Expr> {
        let mut reads: HashMap<&str, usize> = HashMap::new();
        self.signals_read().for_each(|signal| *reads.entry(&signal.name).or_default() += 1);
        let mut wires = HashMap::new();
        for Part { items, .. } in &self.parts {
            let takes = |wire: &Expr| {
                items.iter().any(|item| matches!(item, Item::Process(_, updates) if updates.iter().any(|one| one.next == *wire)))
            };
            for item in items {
                if let Item::Wire(signal, value) = item
                    && reads.get(&*signal.name) == Some(&1)
                    && self.note(signal).is_empty()
                    && takes(&Expr::of(signal))
                {
                    wires.insert(&*signal.name, value);
                }
            }
        }
        wires
    }

    /// A pipeline register: it takes `next` in every cycle, and has no reset.
    pub(crate) fn pipe(&mut self, name: &str, next: &Expr, note: &str) -> Expr {
        self.delay(name, &Clocking::default().without_reset(), next, note)
    }

    /// `value` after `cycles` pipeline registers, named `<name>_d1` and so on.
    pub(crate) fn delay_line(&mut self, name: &str, value: &Expr, cycles: u32) -> Expr {
        (1..=cycles)
            .fold(value.clone(), |value, age| self.pipe(&format!("{name}_d{age}"), &value, ""))
    }

    /// A register with a reset, whose bit i shows `flag` i + 1 cycles later.
    pub(crate) fn shift_register(
        &mut self,
        name: &str,
        flag: &Expr,
        length: u32,
        note: &str,
    ) -> Expr {
        let flags = self.register(name, Shape::word(length), note);
        let shifted = Expr::concat([flags.value.bits(0, length - 1), flag.clone()]);
        self.drive_from_zero(&flags, &Clocking::default(), &shifted);
        flags.value
    }

    /// Declares and drives a register that takes `next` and resets to zero or not at all.
    pub(crate) fn delay(
        &mut self,
        name: &str,
        clocking: &Clocking,
        next: &Expr,
        note: &str,
    ) -> Expr {
        let register = self.register(name, next.shape(), note);
        self.drive_from_zero(&register, clocking, next);
        register.value
    }
}
