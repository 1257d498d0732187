//! Chains of accumulators for a table of sizes with many lanes, under `--optimize speed`.
//!
//! Two-stage accumulators would double the width of the coefficient ROM, so these add and correct
//! in one cycle. A load multiplexer after the correction would then be on the critical path. So an
//! accumulator is cleared instead, by its flip-flops' synchronous reset, and adds its initial value
//! to that zero. The multiplexer moves in front of a register that holds one of its operands. That
//! register is also a local copy of a value that would otherwise fan out to every bank.

use std::collections::{HashMap, HashSet};

use super::reader::Reader;
use crate::circuit::{Clocking, Expr, Module, Register, bits};
use crate::plan::arithmetic::{Adder, Bias, Modulus, Sequence, Step, level_name};
use crate::plan::builder::{Builder, NeededAt};

/// The comment on the part that holds the rows, whose difference of order `degree` is constant.
pub(super) fn explanation(degree: usize) -> String {
    let differences = match degree {
        ..=1 => "That difference is constant through a block.",
        2 => {
            "That is an accumulator too, which adds the second difference, a constant of the block."
        }
        _ => {
            "A difference that changes is an accumulator too, and so on up to one that is constant."
        }
    };
    format!(
        "Each row is an accumulator mod M that adds its first difference (_diff1) for each beat. \
         {differences} An instance of the module row holds the accumulators that one bank has to itself.\n\
         in_order pulses in every setup, to clear the accumulators before they are loaded. For a bad \
         length it stays high, and the rows then count up from 0."
    )
}

/// The comment on the module `row`. `is_quadratic` says that it has two accumulators and no more.
fn row_summary(is_quadratic: bool) -> String {
    let (contents, biased, operand) = match is_quadratic {
        true => (
            "its first difference",
            "The difference is biased by -M, without its",
            "the addend of row_diff1, and the correction M of row",
        ),
        false => (
            "those of its differences that no other bank shares",
            "Differences of odd order are biased by -M, without their",
            "a constant difference, or else the M or -M of its correction",
        ),
    };
    format!(
        "One bank's row, and {contents}. Each is an accumulator mod M. {biased} sign bit, so the sign \
         of each _sum says whether it has reached M, and _mod corrects it by adding M or -M.\n\n\
         A load multiplexer after that would lengthen the critical path. So each accumulator is cleared, \
         and in the next cycle adds its initial value (_start) to that zero. For that one cycle the \
         initial value replaces one of its operands: {operand}.\n\n\
         For a bad length row_diff1 stays cleared, so every sum of the row is negative and is \
         corrected. The correction is then 1, and so the row counts up from 0."
    )
}

/// What all the accumulators share.
struct Controls {
    modulus: Modulus,
    row_correction: Expr,
    enable: Expr,
    clear_cycle: Expr,
    load_cycle: Expr,
    clear_rows: Expr,
    clear_differences: Expr,
}

pub(super) struct FastChains {
    controls: Controls,
    /// The differences that banks share, by their values and their order.
    shared: HashMap<(Sequence, usize), Expr>,
}

impl FastChains {
    /// `length` is the segment's, and `moduli` has each size's M. `bad_length` must also be high in
    /// the setup's next-to-last cycle, for every segment.
    pub(super) fn new(
        module: &mut Module,
        reader: &Reader,
        (length, moduli): (&Expr, &[u64]),
        bad_length: &Expr,
    ) -> Self {
        let modulus = modulus(module, length, moduli);
        let one = Expr::word(modulus.width, 1);
        let controls = Controls {
            row_correction: module.wire("row_correction", bad_length.select(&one, &modulus.value)),
            modulus,
            enable: reader.advances.clone(),
            clear_cycle: reader.setup.bit(reader.setup.width() - 2),
            load_cycle: reader.final_setup_cycle(),
            clear_rows: module.wire("clear_rows", bad_length.and(&reader.valid.inverted())),
            clear_differences: bad_length.clone(),
        };
        Self { controls, shared: HashMap::new() }
    }

    /// Each bank's row, from a lane of its own. `rows` has their values at each size.
    pub(super) fn rows(&mut self, builder: &mut Builder, rows: &[Sequence]) -> Vec<Expr> {
        let mut orders = vec![rows.to_vec()];
        let next = |of: &[Sequence]| of.iter().map(|sequence| sequence.difference(1)).collect();
        let are_own = |of: &Vec<Sequence>| {
            let changing: HashSet<_> =
                of.iter().filter(|own| !own.is_constant_in_block()).collect();
            changing.len() == of.len()
        };
        while let Some(own) = Some(next(&orders[orders.len() - 1])).filter(are_own) {
            orders.push(own);
        }
        let mut starts = Vec::new();
        for (order, sequences) in orders.iter().enumerate() {
            let start =
                |(bank, own)| self.initial_value(builder, &format!("bank{bank}_row"), order, own);
            let values = sequences.iter().enumerate().map(start).collect();
            let name = format!("{}_starts", level_name("row", order));
            starts.push(builder.constants.list(
                &mut builder.module,
                &name,
                values,
                "bank 0 in the low bits",
            ));
        }
        let is_quadratic = orders.len() == 2
            && orders[1].iter().all(|first| first.difference(1).is_constant_in_block());
        let lane = |bank: usize| {
            let (mut lane, chain) =
                (Module::new("row", row_summary(is_quadratic)), format!("bank{bank}_row"));
            let controls = self.controls.connected(&mut lane);
            let above = orders[orders.len() - 1][bank].difference(1);
            let addend = self.shared(builder, &chain, orders.len(), &above);
            let mut value = lane.connect(&level_name("row", orders.len()), &addend, "");
            lane.part("Accumulators", "");
            for (order, sequences) in orders.iter().enumerate().rev() {
                let name = level_name("row", order);
                let start = lane.connect(
                    &format!("{name}_start"),
                    &starts[order][bank],
                    "its value for beat 0",
                );
                value = controls.accumulator(
                    &mut lane,
                    (&name, order),
                    &sequences[bank],
                    &value,
                    &start,
                );
            }
            lane.output("row", &value, "");
            lane
        };
        let lanes: Vec<Module> = (0..rows.len()).map(lane).collect();
        let lanes = builder.module.instantiate_each("rows", "bank_", lanes);
        lanes.iter().map(|lane| lane["row"].clone()).collect()
    }

    /// A difference outside the lanes, after all those above it.
    fn shared(
        &mut self,
        builder: &mut Builder,
        chain: &str,
        order: usize,
        sequence: &Sequence,
    ) -> Expr {
        if let Some(known) = self.shared.get(&(sequence.clone(), order)) {
            return known.clone();
        }
        let (name, start) =
            (level_name(chain, order), self.initial_value(builder, chain, order, sequence));
        let value = if sequence.is_constant_in_block() {
            // It has many loads, so a register separates them from the ROM's slow output.
            let clocking = Clocking::when(&self.controls.enable).without_reset();
            let mut next = start;
            if Bias::of_order(order) == Bias::MinusN {
                next = self.controls.clear_differences.select(&Expr::zero(next.shape()), &next);
            }
            builder.module.delay(&name, &clocking, &next, "constant through a block")
        } else {
            let addend = self.shared(builder, chain, order + 1, &sequence.difference(1));
            self.controls.accumulator(
                &mut builder.module,
                (&name, order),
                sequence,
                &addend,
                &start,
            )
        };
        self.shared.entry((sequence.clone(), order)).or_insert(value).clone()
    }

    /// The ROM's field for the value of `sequence` at beat 0.
    fn initial_value(
        &self,
        builder: &mut Builder,
        chain: &str,
        order: usize,
        sequence: &Sequence,
    ) -> Expr {
        let (modulus, bias) = (&self.controls.modulus, Bias::of_order(order));
        let encode = |(value, &m)| modulus.encode(bias, value, m);
        let values: Vec<u64> =
            sequence.at(0).into_iter().zip(sequence.moduli()).map(encode).collect();
        let biased = if bias == Bias::MinusN { ", biased by -M" } else { "" };
        let note = sequence.formula(Step::OfBlock(0), "M") + biased;
        let name = format!("{}_start", level_name(chain, order));
        builder.word(NeededAt::RomOutput, &name, modulus.width, &values, &note)
    }
}

impl Controls {
    /// The same signals as inputs of `lane`.
    fn connected(&self, lane: &mut Module) -> Self {
        let negated = self.modulus.negated.as_ref().expect("-M has a register");
        Self {
            enable: lane.connect("en", &self.enable, "clock enable"),
            clear_cycle: lane.connect(
                "take_start",
                &self.clear_cycle,
                "the setup's next-to-last cycle, in which the _start values are valid",
            ),
            load_cycle: lane.connect("add_start", &self.load_cycle, "the cycle after that"),
            clear_rows: lane.connect(
                "clear_row",
                &self.clear_rows,
                "with take_start, and until the first beat of a bad length",
            ),
            clear_differences: lane.connect(
                "clear_diffs",
                &self.clear_differences,
                "with take_start, and throughout a bad length",
            ),
            row_correction: lane.connect(
                "correction",
                &self.row_correction,
                "M, or 1 for a bad length",
            ),
            modulus: Modulus {
                value: lane.connect("m", &self.modulus.value, "M"),
                negated: Some(lane.connect("minus_m", negated, "-M, without its sign bit")),
                ..self.modulus
            },
        }
    }

    /// The accumulator that holds `sequence`, the difference of this order.
    fn accumulator(
        &self,
        module: &mut Module,
        (name, order): (&str, usize),
        sequence: &Sequence,
        addend: &Expr,
        start: &Expr,
    ) -> Expr {
        let (bias, clocking) =
            (Bias::of_order(order), Clocking::when(&self.enable).without_reset());
        let register = module.register(name, start.shape(), &self.modulus.range(bias));
        let mut operand = |role: &str, usual: &Expr| {
            let note = format!("the {role}, or for one cycle the initial value");
            module.delay(
                &format!("{name}_{role}"),
                &clocking,
                &self.clear_cycle.select(start, usual),
                &note,
            )
        };
        let next = if bias == Bias::MinusN && sequence.difference(1).is_constant_in_block() {
            // In the load cycle the sum is `start` with the sign bit set, which needs no correction.
            let addend = operand("addend", addend);
            adder(&register, &self.modulus, bias).add(module, &register.value, &addend, None)
        } else {
            // In the load cycle the sum is zero, and is "corrected" by adding `start`. That sum has its
            // sign bit set, which is when an accumulator without a bias corrects. A biased one corrects
            // when the bit is clear, so there the load cycle inverts it.
            let (usual, flips_sign) = match (bias, &self.modulus.negated) {
                _ if order == 0 => (&self.row_correction, Expr::Flag(false)),
                (Bias::MinusN, Some(negated)) => (negated, self.load_cycle.clone()),
                _ => (&self.modulus.value, Expr::Flag(false)),
            };
            // An initial value has low bits even where M has none, so every bit is corrected.
            let value = operand("correction", usual);
            let modulus =
                Modulus { negated: Some(value.clone()), value, trailing_zeros: 0, ..self.modulus };
            Adder { flips_sign, ..adder(&register, &modulus, bias) }.add(
                module,
                &register.value,
                addend,
                None,
            )
        };
        let clear = if order == 0 { &self.clear_rows } else { &self.clear_differences };
        module.drive_from_zero(
            &register,
            &clocking,
            &clear.select(&Expr::zero(next.shape()), &next),
        );
        register.value
    }
}

/// The correction's LUTs have flip-flops with an enable and a clear, as in the second stage of a
/// staged adder. So they need the same form to fit an iCE40 tile.
fn adder<'a>(accumulator: &'a Register, modulus: &'a Modulus, bias: Bias) -> Adder<'a> {
    Adder { has_early_sign: true, ..Adder::new(accumulator.name(), modulus, bias) }
}

/// M is the segment's length in beats, so the ROM needn't store it.
fn modulus(module: &mut Module, length: &Expr, moduli: &[u64]) -> Modulus {
    let width = bits(*moduli.iter().max().expect("a table has a size"));
    let value = length.resized(width);
    let negated = Expr::word(width, 0).minus(&value);
    let note = "-M, without its sign bit. M is the segment's length";
    let negated = module.delay("minus_m", &Clocking::default().without_reset(), &negated, note);
    let trailing_zeros = moduli.iter().fold(0, |any, m| any | m).trailing_zeros();
    Modulus { name: "M", width, trailing_zeros, value, negated: Some(negated), is_constant: false }
}
