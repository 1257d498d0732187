//! The signal for a value that may depend on the variant.
//!
//! A value that is the same in every variant is a named constant. Any other passes through up to
//! three elements:
//!
//! 1. `rom_NAME`, a field of the coefficient ROM, if it depends on the size. In its place comes
//!    `calc_NAME`, if an adder can compute the value from the size.
//! 2. `NAME`, a multiplexer, if it depends on `bypass`.
//! 3. `cfg_NAME_reg`, a register, if the ROM may be read again while the block still needs the value.

use std::collections::HashMap;

use super::sources::{Bypass, ValueSources};
use super::values::Values;
use crate::circuit::{Clocking, Expr, Module, RomField, Shape, truncate};
use crate::plan::arithmetic::varying_bits;

/// A narrower value is cheaper to store than to compute.
const FEWEST_COMPUTED_BITS: u32 = 4;

/// When a value is needed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum NeededAt {
    /// As soon as the ROM has been read, to go straight into a register.
    RomOutput,
    /// In the cycle that starts a block, which may be of another variant than the running one.
    BlockStart,
    /// In any cycle of the running block.
    AnyStep,
}

#[derive(Default)]
pub(crate) struct Constants {
    sources: Option<ValueSources>,
    /// The ROM's fields so far, each with one value for each size, by rising size.
    pub rom_fields: Vec<RomField>,
    /// The elements made so far, each with the name and the formula of its value, so that equal values share one.
    made: HashMap<Key, ([String; 2], Expr)>,
}

/// An element, its values, their width, and whether they are flags.
type Key = (Element, Vec<u64>, u32, bool);

#[derive(PartialEq, Eq, Hash)]
enum Element {
    RomField {
        is_early: bool,
    },
    Computed,
    Multiplexer {
        is_running: bool,
        may_compute: bool,
        is_early: bool,
    },
    /// Whichever element gives the signal that is returned for this [`NeededAt`].
    Output(NeededAt),
}

fn key(element: Element, of: Values) -> Key {
    (element, of.values.into(), of.shape.width(), of.shape == Shape::Flag)
}

impl Constants {
    pub(crate) fn set_sources(&mut self, sources: ValueSources) {
        assert!(self.sources.replace(sources).is_none(), "a core's sources are set once");
    }

    fn sources(&self) -> &ValueSources {
        self.sources.as_ref().expect("a core with variants has set their sources")
    }

    pub(crate) fn bypass(&self) -> Option<&Bypass> {
        self.sources.as_ref()?.bypass.as_ref()
    }

    /// Whether a value can differ between the block that starts and the one that runs.
    pub(super) fn start_differs(&self) -> bool {
        self.sources.as_ref().is_some_and(ValueSources::start_differs)
    }

    pub(super) fn signal(&mut self, module: &mut Module, needed_at: NeededAt, of: Values) -> Expr {
        let needed_at = match needed_at {
            NeededAt::BlockStart if !self.start_differs() => NeededAt::AnyStep,
            other => other,
        };
        let values: Vec<u64> = of.values.iter().map(|&v| truncate(v, of.shape.width())).collect();
        let of = Values { values: &values, ..of };
        if of.are_equal() {
            return of.constant(module);
        }
        self.shared(module, Element::Output(needed_at), of, of.name, |this, module| {
            let open = module.reopen(this.sources().part);
            let signal = this.build(module, needed_at, of);
            module.reopen(open);
            signal
        })
    }

    /// One wire for the values of several lanes, beside those values.
    pub(crate) fn list(
        &self,
        module: &mut Module,
        name: &str,
        values: Vec<Expr>,
        note: &str,
    ) -> Vec<Expr> {
        let (open, width) = (module.reopen(self.sources().part), values[0].width());
        let list = module.noted_wire(name, Expr::pack(values), note);
        module.reopen(open);
        list.fields(width)
    }

    /// What `make` gives, unless equal values have such an element already. Then a wire called `alias`
    /// gives the formula of this use of the other value's signal.
    fn shared(
        &mut self,
        module: &mut Module,
        element: Element,
        of: Values,
        alias: &str,
        make: impl FnOnce(&mut Self, &mut Module) -> Expr,
    ) -> Expr {
        let key = key(element, of);
        match self.made.get(&key) {
            Some(([name, note], signal)) if name == of.name || note == of.note => signal.clone(),
            Some((_, signal)) => module.alias(alias, signal, of.note),
            None => {
                let signal = make(self, module);
                self.made.insert(key, ([of.name.into(), of.note.into()], signal.clone()));
                signal
            }
        }
    }

    fn build(&mut self, module: &mut Module, needed_at: NeededAt, of: Values) -> Expr {
        match (needed_at, self.sources().cfg_enable.clone()) {
            (NeededAt::AnyStep, Some(enable)) => {
                let next = self.multiplexed(module, NeededAt::RomOutput, of, true);
                register(module, &Clocking::when(&enable), of, &next)
            }
            (NeededAt::AnyStep, None) => {
                let value = self.multiplexed(module, needed_at, of, true);
                match self.deciding_bypass(of).is_some_and(|bypass| bypass.is_registered) {
                    true => register(module, &Clocking::default(), of, &value),
                    false => value,
                }
            }
            _ => {
                let value = self.multiplexed(module, needed_at, of, false);
                let was_read =
                    self.sources().rom_was_read.as_ref().filter(|_| of.shape == Shape::Flag);
                was_read.map_or(value.clone(), |was_read| was_read.and(&value))
            }
        }
    }

    /// The values of the sizes, and of the bypassed variants.
    fn by_bypass<'a>(&self, values: &'a [u64]) -> (&'a [u64], &'a [u64]) {
        let sizes = |bypass: &Bypass| bypass.shared_variant.unwrap_or(values.len() / 2);
        values.split_at(self.bypass().map_or(values.len(), sizes))
    }

    /// The bypass, if the values depend on it.
    fn deciding_bypass(&self, of: Values) -> Option<&Bypass> {
        let (permuted, bypassed) = self.by_bypass(of.values);
        self.bypass().filter(|_| !bypassed.is_empty() && permuted != bypassed)
    }

    /// The multiplexer for `bypass`. Its inputs are fields of the ROM. Those that are needed
    /// `in_any_step` may be early, or computed.
    fn multiplexed(
        &mut self,
        module: &mut Module,
        needed_at: NeededAt,
        of: Values,
        in_any_step: bool,
    ) -> Expr {
        let may_compute = in_any_step && self.sources().size.is_some();
        let is_early = in_any_step && self.sources().cfg_is_early;
        let of_size = |this: &mut Self, module: &mut Module, of: Values| {
            let computed = may_compute.then(|| this.computed(module, of)).flatten();
            computed.unwrap_or_else(|| this.field(module, of, is_early))
        };
        let (permuted, bypassed) = self.by_bypass(of.values);
        let Some(Bypass { starting, running, .. }) = self.deciding_bypass(of) else {
            return of_size(self, module, Values { values: permuted, ..of });
        };
        let is_running = needed_at == NeededAt::AnyStep || !self.start_differs();
        let select = if is_running { running } else { starting }.clone();
        self.shared(
            module,
            Element::Multiplexer { is_running, may_compute, is_early },
            of,
            of.name,
            |this, module| {
                let (qpp_name, mut usual) =
                    (format!("{}_qpp", of.name), Values { values: permuted, ..of });
                if usual.are_equal() {
                    // VHDL ignores case, so a constant can't have the multiplexer's name.
                    usual.name = &qpp_name;
                }
                let (name, note) =
                    (&format!("{}_bypass", of.name), &format!("{} for f1 = 1, f2 = 0", of.name));
                let identity = Values { name, values: bypassed, note, ..of };
                // Beside a ROM there are many such constants, and names would only hide their 0, 1 or -1.
                let is_literal = bypassed.len() > 1 && identity.are_equal() && !usual.are_equal();
                let usual = of_size(this, module, usual);
                let identity =
                    if is_literal { identity.literal() } else { of_size(this, module, identity) };
                let (_, low_bits) = of.split();
                let low = low_bits.width();
                let chosen = select.select(&identity.above(low), &usual.above(low));
                above(module.wire_from_bit(of.name, low, chosen), low_bits)
            },
        )
    }

    /// A field of the ROM, or a constant if every size has the same value.
    fn field(&mut self, module: &mut Module, of: Values, is_early: bool) -> Expr {
        if of.are_equal() {
            return of.constant(module);
        }
        let name = &format!("rom_{}", of.name);
        self.shared(module, Element::RomField { is_early }, of, name, |this, module| {
            let (shape, low_bits) = of.split();
            let signal = module.signal(name, shape);
            module.annotate(&signal, of.note);
            let values = of.values.into();
            this.rom_fields.push(RomField {
                signal: signal.clone(),
                values,
                marks_words: false,
                is_early,
            });
            above(Expr::of(&signal), low_bits)
        })
    }

    /// Logic that computes the values from the size, if an adder can. For a size that isn't in the
    /// table it gives nonsense, so it must never reach an output.
    fn computed(&mut self, module: &mut Module, of: Values) -> Option<Expr> {
        let is_worth_it =
            varying_bits(of.values.iter().copied()).count_ones() >= FEWEST_COMPUTED_BITS;
        let is_stored = self.made.contains_key(&key(Element::RomField { is_early: false }, of));
        let size = self.sources().size.as_ref().filter(|_| is_worth_it && !is_stored)?;
        let (function, name) =
            (size.fit(of.shape.width(), of.values)?, &format!("calc_{}", of.name));
        Some(self.shared(module, Element::Computed, of, name, |_, module| {
            function.build(module, name, of.note)
        }))
    }
}

/// A register for these values. It has no reset, because it is loaded before each use.
fn register(module: &mut Module, clocking: &Clocking, of: Values, next: &Expr) -> Expr {
    let (shape, low_bits) = of.split();
    let register = module.register(&format!("cfg_{}", of.name), shape, "");
    let clocking = clocking.clone().without_reset();
    module.drive_from_zero(&register, &clocking, &next.above(low_bits.width()));
    above(register.value, low_bits)
}

/// `high` with constant `low_bits` below it. A flag stays a flag.
fn above(high: Expr, low_bits: Expr) -> Expr {
    if low_bits.width() == 0 { high } else { Expr::concat([high, low_bits]) }
}
