//! A chain's accumulators as instances of one sub-module.
//!
//! Windows, block lanes and `preload` together give a core many accumulators. Here each holds
//! a whole address, so that one field of the ROM and one `cfg_` register serve its bank and its row.

use super::chains::Chains;
use crate::circuit::{Clocking, Expr, Module};
use crate::plan::arithmetic::{Adder, Bias, InitialValue, Modulus};

const SUMMARY: &str = "\
    An accumulator mod N = P*M. Each word is a number a in digits: {a div M, a mod M}, or {bank, row}. \
    The rows are added mod M, and carry into the banks, which wrap at P. One operand's row is biased: \
    it is stored minus M, without the sign bit, which is always 1. So the top bit of row_sum says that \
    the true sum is below M, with no comparator. A plain value adds M back to such a sum; a biased one \
    subtracts M from any other.";

/// How a chain of whole addresses splits each into {bank, row}. The banks are a power of two.
#[derive(Clone)]
pub(crate) struct Digits {
    pub bank_width: u32,
    /// M, for each variant.
    pub rows: Vec<u64>,
}

impl Chains {
    /// Adds the accumulator `name`, and returns its value.
    pub(super) fn instance(
        &self,
        module: &mut Module,
        (name, bias): (&str, Bias),
        start: &InitialValue,
        addend: &Expr,
    ) -> Expr {
        let (load, load_value) = start.load.as_ref().expect("a table's accumulators are loaded");
        let load = self.load_enable.get_or_init(|| match (load.piece(), self.follows_windows) {
            (Some(_), _) => load.clone(),
            (None, true) => module.noted_wire("window_begins", load.clone(), "load the chain"),
            (None, false) => module.noted_wire("win_reload", load.clone(), "load the win_ chains"),
        });

        let mut unit = Module::new("accumulator", SUMMARY);
        let note = "1 if value is the biased operand, and 0 if addend is";
        let is_biased = unit.parameter("biased", &Expr::Flag(bias == Bias::MinusN), note);
        let enable = self.registers.clocking.enable.as_ref();
        let enable = enable.map(|enable| unit.connect("en", enable, "clock enable"));
        let load = unit.connect("load", load, "take load_value in place of the sum");
        let load_value = unit.connect("load_value", load_value, "");
        let addend = unit.connect("addend", addend, "");
        let m = unit.connect("m", &self.modulus.value, "");
        let modulus = Modulus { value: m.clone(), negated: None, ..self.modulus.clone() };

        unit.part("Accumulator", "");
        let (register, width) = (unit.register("value", addend.shape(), ""), modulus.width);
        let [row, row_addend] = [&register.value, &addend].map(|both| both.bits(0, width));
        let adder = Adder::new("row", &modulus, Bias::None);
        let sum = adder.sum(&mut unit, &row, &row_addend, None);
        let row = sum.bits(0, width);
        let fixed = unit.wire("row_fixed", is_biased.select(&row.minus(&m), &row.plus(&m)));
        let needs_fix = unit.wire("needs_fix", sum.bit(width).xor(&is_biased));
        let upper = match width {
            1 => Expr::word(0, 0),
            _ => unit.wire_from_bit("row_mod", 1, needs_fix.select(&fixed.above(1), &row.above(1))),
        };
        let lsb = needs_fix.and(&fixed.bit(0)).or(&needs_fix.inverted().and(&row.bit(0)));
        let note =
            "row_mod[0] as gates: if addend is even, a mux here would become a slow clock enable";
        let row = Expr::concat([upper, unit.noted_wire("row_lsb", lsb, note)]);
        let [bank, bank_addend] = [&register.value, &addend].map(|both| both.above(width));
        let bank = bank.plus(&bank_addend).plus(&adder.carry(&sum).resized(bank.width()));
        let next = Expr::concat([unit.wire_from_bit("bank_sum", width, bank), row]);
        let clocking = Clocking { enable, ..self.registers.clocking.clone() };
        unit.drive_from_zero(&register, &clocking, &load.select(&load_value, &next));
        unit.output("value", &register.value, "");
        module.instantiate_driving(&format!("{name}_acc"), &format!("{name}_q"), unit)
    }
}
