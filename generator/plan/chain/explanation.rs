//! What the comments of the emitted RTL say about a chain.

use super::chains::Chains;
use crate::circuit::ALIGN;
use crate::plan::arithmetic::{Bias, Sequence, Step};

impl Chains {
    /// The opening comment of a part that holds these chains. `name` is the first chain's.
    pub(crate) fn explanation(&self, name: &str) -> String {
        let n = self.modulus_name();
        let earlier = if self.pipelined { "two steps earlier" } else { "one step earlier" };
        let mut paragraphs = vec![format!(
            "A chain of accumulators mod {n}. Each value of {name} is the value {earlier} plus a \
             difference. A difference that changes has an accumulator of its own, and so on up to \
             one that is constant through a block. The suffix _diff<k> marks the k-th difference."
        )];
        if self.modulus.is_power_of_two() {
            paragraphs[0] += &format!(" {n} is a power of two, so overflow reduces each sum.");
        } else if self.digits.is_none() {
            paragraphs.push(self.reduction());
        }
        if self.pipelined {
            paragraphs.push(
                "Each accumulator is a two-stage pipeline, so that no path has two carry chains: \
                 _sum_reg takes the sum, and _reg takes it reduced. Even and odd steps alternate in \
                 the two stages, so there is still one result a cycle."
                    .into(),
            );
        }
        if self.pipelined && self.registers.before_load.is_some() {
            paragraphs.push(
                "A load needs no multiplexer in the loop. While each _reg is held clear, its _sum is \
                 known: the biased operand's sign bit, plus the constant low bits of both operands, plus \
                 the addend if that comes from the ROM. That is the first term in each mask's formula. \
                 For two cycles _mask_reg is XORed into this sum, which turns it first into the value of \
                 step 0, and then into the sum that gives step 1. The mask's top bit goes in as the top \
                 bit of the unbiased operand, where it inverts the sum's sign with no extra LUT."
                    .into(),
            );
        }
        if self.window_start.is_some() {
            paragraphs.push(
                "At the end of a window, each accumulator is loaded for the next one. Those load values are \
                 a polynomial in the window's number, so they come from a window-start accumulator \
                 (win_), which runs a window ahead and adds its increment (_inc<k>) once a window. \
                 A load value that this wouldn't give, such as _first or _final, is a constant."
                    .into(),
            );
        }
        if self.window_start.is_some() && self.pipelined {
            paragraphs.push(
                "Two steps are in the pipeline at once, so stage two is loaded twice in a row: with \
                 a window's step 0 from win0_, and then with its step 1 from win1_. Stage one is never \
                 loaded, which keeps a multiplexer off its carry chain."
                    .into(),
            );
        }
        paragraphs.join("\n")
    }

    /// What comments call the modulus of the values in the chain.
    fn modulus_name(&self) -> &'static str {
        if self.digits.is_some() { "N" } else { self.modulus.name }
    }

    fn reduction(&self) -> String {
        let n = self.modulus.name;
        let mut text = format!(
            "One operand of each adder is biased by -{n}: it is stored as its value minus {n}, \
             without the sign bit, which is always 1. So _sum is a + b - {n}, and its top bit says \
             that a + b < {n}, with no comparator. _mod is the sum brought back into its register's \
             range, by adding or subtracting {n} where that bit calls for it."
        );
        if let low @ 1.. = self.modulus.trailing_zeros {
            text += &format!(
                " {} divides {n}, so only bits {low} and up need that correction.",
                1u64 << low
            );
        }
        text + " Low bits that never change have no flip-flop, and appear as literals."
    }

    /// The header's lines for a chain whose differences have these names, from the output upward.
    pub(super) fn recurrence(&self, names: &[String]) -> Vec<String> {
        let (n, stride) = (self.modulus_name(), self.stride());
        let line = |(order, pair): (usize, &[String])| {
            let argument = if order + 2 == names.len() { "" } else { "(j)" };
            format!("  {0}(j + {stride}){ALIGN}= {0}(j) + {1}{argument} mod {n}", pair[0], pair[1])
        };
        let lines: Vec<String> = names.windows(2).enumerate().map(line).collect();
        let title = match self.follows_windows {
            true => {
                "Recurrence within a window, where j counts steps. Each window starts with a load:"
            }
            false => "Recurrence, where j counts steps:",
        };
        match lines.is_empty() {
            true => lines,
            false => [vec![title.into()], lines].concat(),
        }
    }

    /// The formula of what a register holds for `sequence` at a step.
    pub(super) fn formula(&self, sequence: &Sequence, step: Step, bias: Bias) -> String {
        let n = self.modulus.name;
        let biased =
            if self.modulus.is_biased(bias) { format!(", biased by -{n}") } else { String::new() };
        let in_digits = if self.digits.is_some() { ", in digits" } else { "" };
        sequence.formula(step, self.modulus_name()) + in_digits + &biased
    }
}
