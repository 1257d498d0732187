//! Computes a value from the size, where one adder can, so that the ROM needn't store it.

use crate::circuit::{Expr, Module, truncate};

/// A signal for N.
pub(crate) struct SizeSignal {
    pub value: Expr,
    /// Whether it comes a cycle before the ROM's fields, so that each result has a register.
    pub is_ahead: bool,
    /// The table's sizes, in rising order.
    pub sizes: Vec<u64>,
}

/// `width` bits of `(N + addend) >> shift`, which may then be inverted.
pub(super) struct SizeFunction {
    size: Expr,
    is_registered: bool,
    /// The low bits that are zero in every size, and so pass no carry up.
    zero_bits: u32,
    addend: u64,
    shift: u32,
    inverted: bool,
    width: u32,
}

impl SizeSignal {
    /// The function that has `values[i]` at the i-th size, if there is one. The first size fixes the
    /// addend, but for whether the shift rounds down or up. Each candidate is checked at every size.
    pub(super) fn fit(&self, width: u32, values: &[u64]) -> Option<SizeFunction> {
        let zero_bits = self.sizes.iter().fold(0, |any, n| any | n).trailing_zeros();
        let shifts = (0..self.value.width()).filter(|shift| shift + width < u64::BITS);
        let forms = shifts.flat_map(|shift| [(shift, false), (shift, true)]);
        let mut candidates = forms.flat_map(|(shift, inverted)| {
            [0, (1 << shift) - 1].map(|rounding: u64| {
                let wanted = if inverted { !values[0] } else { values[0] };
                let offset = wanted.wrapping_sub((self.sizes[0] + rounding) >> shift);
                let addend = (offset << shift).wrapping_add(rounding);
                SizeFunction {
                    size: self.value.clone(),
                    is_registered: self.is_ahead,
                    zero_bits,
                    addend,
                    shift,
                    inverted,
                    width,
                }
            })
        });
        candidates
            .find(|function| self.sizes.iter().map(|&n| function.of(n)).eq(values.iter().copied()))
    }
}

impl SizeFunction {
    fn of(&self, n: u64) -> u64 {
        let shifted = n.wrapping_add(self.addend) >> self.shift;
        truncate(if self.inverted { !shifted } else { shifted }, self.width)
    }

    pub(super) fn build(&self, module: &mut Module, name: &str, note: &str) -> Expr {
        let Self { addend, shift, inverted, width, .. } = *self;
        let low = self.zero_bits.min(shift);
        let mut sum = self.size.resized(shift + width).above(low);
        let amount = truncate(addend >> low, sum.width());
        let is_whole_sum = amount != 0 && shift == low && !inverted && !self.is_registered;
        if amount != 0 {
            let (value, term) = match amount >> (sum.width() - 1) {
                0 => (sum.plus(&Expr::word(sum.width(), amount)), format!("+ {amount}")),
                _ => {
                    let magnitude = truncate(amount.wrapping_neg(), sum.width());
                    (sum.minus(&Expr::word(sum.width(), magnitude)), format!("- {magnitude}"))
                }
            };
            if is_whole_sum {
                return module.noted_wire(name, value, note);
            }
            sum = module.wire_from_bit(&format!("{name}_sum"), low, value);
            let mut formula = format!("N / {} {term}", 1u64 << low);
            if shift > low && self.is_registered {
                formula += &format!(". {name}_reg is this div {}", 1u64 << (shift - low));
            }
            module.annotate(sum.piece().expect("a wire is a signal").0, &formula);
        }
        let next = sum.above(shift - low);
        let next = if inverted { next.inverted() } else { next };
        match self.is_registered {
            true => module.pipe(name, &next, note),
            false => module.noted_wire(name, next, note),
        }
    }
}
