//! A bank's two chains of accumulators, one for its write address and one for its read address.
//! Both compute the same polynomial, so they share their initial values and highest difference.

use super::powers::{Powers, identity_difference};
use crate::circuit::{Clocking, Expr, Module};
use crate::plan::arithmetic::{AccumulatorSpec, Bias, InitialValue, Modulus, level_name};

/// A modular correction of up to this many bits is one LUT deep.
const ONE_LUT_BITS: u32 = 2;

/// Whether the differences are stored before their correction, not after it. A correction of only
/// the top bits then overlaps with the low bits' carry chain, which is faster.
fn stores_sums(modulus: &Modulus, for_speed: bool) -> bool {
    for_speed && (1..=ONE_LUT_BITS).contains(&(modulus.width - modulus.trailing_zeros))
}

/// The opening comment of the write addresses' part, for chains of this highest `degree`.
pub(super) fn explanation(modulus: &Modulus, degree: usize, for_speed: bool) -> String {
    let n = modulus.name;
    let corrected = match modulus.trailing_zeros {
        0 => String::new(),
        low => {
            format!(" {} divides {n}, so only bits {low} and up need that correction.", 1u64 << low)
        }
    };
    let reduction = match modulus.is_power_of_two() {
        true => format!("{n} is a power of two, so the sums need no correction."),
        false => format!(
            "Differences of odd order are biased by -{n}: each is its value minus {n}, without the sign \
             bit. So a _sum is negative until it has reached {n}, and _mod is that sum brought back into \
             range.{corrected}"
        ),
    };
    let sums = match degree > 1 && stores_sums(modulus, for_speed) {
        true => format!(
            "\nFor speed, a difference is stored before its correction. Its _sum_reg holds either the \
             difference or the difference minus {n}, and the top bit says which. So it can be loaded \
             without a bias, and its _mod is always the difference with the bias of its order."
        ),
        false => String::new(),
    };
    format!(
        "A chain of accumulators computes A_k. For each beat, the address adds its first \
         difference mod {n}, which adds the second, and so on. The highest difference is constant \
         through a block. Low bits that are the same in every block have no flip-flop, and appear as \
         literals.\n{reduction}{sums}"
    )
}

pub(super) struct ChainControl {
    /// The chain's clock enable.
    pub enable: Expr,
    /// While enabled, the chain takes its initial values instead of advancing.
    pub load: Expr,
}

pub(super) struct BankChains<'a> {
    modulus: &'a Modulus,
    powers: &'a Powers,
    /// See [`stores_sums`].
    stores_sums: bool,
    /// The load value of each accumulator, from order 0.
    load_values: Vec<Expr>,
    /// A register that is constant through a block.
    highest_difference: Expr,
}

impl<'a> BankChains<'a> {
    /// `differences` are the polynomial's forward differences at 0, from order 0. The highest is
    /// copied into a register when `load` is high.
    pub(super) fn new(
        module: &mut Module,
        name: &str,
        (modulus, powers): (&'a Modulus, &'a Powers),
        (differences, load): (&[Expr], &Expr),
        for_speed: bool,
    ) -> Self {
        let stores_sums = stores_sums(modulus, for_speed);
        let degree = powers.degree();
        let load_value = |(order, difference): (usize, &Expr)| {
            if stores_sums && (1..degree).contains(&order) {
                return difference.resized(modulus.width + 1);
            } else if Bias::of_order(order) == Bias::None || modulus.is_power_of_two() {
                return difference.clone();
            }
            let (name, low) =
                (format!("{}_biased", level_name(name, order)), modulus.trailing_zeros);
            let high = module.wire_from_bit(&name, low, modulus.taken_from(&difference.above(low)));
            Expr::concat([high, difference.bits(0, low)])
        };
        let mut load_values: Vec<Expr> = differences.iter().enumerate().map(load_value).collect();

        let (name, note) = (level_name(name, degree), modulus.range(Bias::of_order(degree)));
        let low_bits = constant_bits(modulus, powers, degree);
        let highest = module.register_above(&name, modulus.width, &low_bits, &note);
        let next = load_values.pop().expect("there is a difference of each order");
        module.drive_from_zero(&highest, &Clocking::when(load).without_reset(), &next);
        Self { modulus, powers, stores_sums, load_values, highest_difference: highest.value }
    }

    /// Builds one chain, and returns its address. It is loaded before each use, so it has no reset.
    pub(super) fn build(&self, module: &mut Module, name: &str, control: &ChainControl) -> Expr {
        let Self { modulus, powers, .. } = *self;
        let clocking = Clocking::when(&control.enable).without_reset();
        let accumulator = |addend: Expr, (order, load_value): (usize, &Expr)| {
            let spec = AccumulatorSpec {
                bias: Bias::of_order(order),
                constant_bits: constant_bits(modulus, powers, order),
                pass_through_bits: modulus.pass_through_bits(powers.zero_bits_above(order)),
                start: InitialValue {
                    initial: Expr::zero(load_value.shape()),
                    load: Some((control.load.clone(), load_value.clone())),
                },
                stage: None,
                gives_carry: false,
            };
            let name = level_name(name, order);
            match self.stores_sums && order > 0 {
                true => spec.build_reducing_first(module, &name, modulus, &clocking, &addend),
                false => spec.build(module, &name, modulus, &clocking, &addend).value,
            }
        };
        self.load_values.iter().enumerate().rfold(self.highest_difference.clone(), accumulator)
    }
}

/// The low bits of a difference that are the same for every block, and so have no flip-flops.
fn constant_bits(modulus: &Modulus, powers: &Powers, order: usize) -> Expr {
    Expr::word(modulus.pass_through_bits(powers.constant_bits(order)), identity_difference(order))
}
