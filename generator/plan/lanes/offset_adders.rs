//! A number mod P for each lane, built from as few accumulators as possible.
//!
//! Each lane's number is a common base plus an offset, which is a polynomial in both the step and the
//! lane. The lowest few lanes get their own offsets. Where P is a power of two, the others are found
//! by doubling: lane h + t is lane t plus a gap. The gaps are multiples of h, so they have few bits
//! and are mostly equal, and they are a family of the same kind.

use crate::circuit::{Expr, Pattern};
use crate::plan::arithmetic::{Adder, Bias, Modulus, Sequence, Step};
use crate::plan::builder::Builder;
use crate::plan::order::AccessOrder;

/// Builds the signal, with a given name, for an offset, a gap or a route.
pub(crate) type OffsetSource<'a> = &'a mut dyn FnMut(&mut Builder, &str, &Sequence, Bias) -> Expr;

/// Up to this many lanes, adding a constant mod P takes one LUT a bit if it is written as a `case`.
const MOST_LANES_BY_CASES: u64 = 8;

/// The most lanes that are worth an offset of their own, where those come from a ROM. Windows triple
/// the fields of each, `preload` gives each field a register, and the clock then allows one more adder.
pub(super) fn own_offsets_in_a_table(order: &AccessOrder) -> u64 {
    let (design, count) = (order.design, order.design.lane_count());
    (count / if design.window.is_some() && design.preload && count > 4 { 4 } else { 2 }).max(1)
}

pub(crate) struct OffsetAdders<'a> {
    pub modulus: &'a Modulus,
    /// How many lanes get an offset of their own. The rest are found by doubling.
    pub own_offsets: usize,
    pub source: OffsetSource<'a>,
    /// Whether each sum has all of its bits, including the low ones to which zero is added.
    pub has_whole_sums: bool,
}

impl OffsetAdders<'_> {
    /// `base + offsets[t]` for each t, from the low bits up. With a base, `offsets[0]` is zero.
    /// `is_whole` says that all of those bits will be read.
    pub(crate) fn packed(
        &mut self,
        builder: &mut Builder,
        (name, is_whole): (&str, bool),
        base: Option<&Expr>,
        offsets: &[Sequence],
    ) -> Expr {
        let (half, width) = (offsets.len() / 2, self.modulus.width);
        if !(is_whole && self.own_offsets < half && self.only_inverts(half, offsets)) {
            return Expr::pack(self.build(builder, name, base, offsets));
        }
        // A lane in pieces would be hard to find in the concatenation, so each gets one wire.
        self.has_whole_sums = true;
        let lower = self.build(builder, name, base, &offsets[..half]);
        let module = &mut builder.module;
        let named = |(lane, value): (usize, Expr)| match value {
            Expr::Concat(_) => module.wire(&format!("{name}{lane}_bits"), value),
            _ => module.value_of(&value).map_or(value, |number| Expr::word(width, number)),
        };
        let lower = Expr::list(Vec::from_iter(lower.into_iter().enumerate().map(named)));
        let lower = module.wire(&format!("{name}_half"), lower);
        let top_bits = Expr::list(vec![Expr::word(width, half as u64); half]);
        let top_bits = module.shared_constant("top_bits", top_bits);
        Expr::concat([lower.xor(&top_bits), lower])
    }

    /// Whether each member from `half` up is P / 2 more than the one `half` below it.
    fn only_inverts(&self, half: usize, offsets: &[Sequence]) -> bool {
        let gap = |t: usize| offsets[half + t].minus(&offsets[t]).constant();
        half.ilog2() + 1 == self.modulus.width && (0..half).all(|t| gap(t) == Some(half as u64))
    }

    fn build(
        &mut self,
        builder: &mut Builder,
        name: &str,
        base: Option<&Expr>,
        offsets: &[Sequence],
    ) -> Vec<Expr> {
        let own_offsets = offsets.iter().enumerate().take(self.own_offsets);
        let member = |(lane, offset)| self.member(builder, &format!("{name}{lane}"), base, offset);
        let mut members: Vec<Expr> = own_offsets.map(member).collect();
        while members.len() < offsets.len() {
            members.extend(self.upper_half(builder, name, &members, offsets));
        }
        members
    }

    /// `base + offset`, for a lane that has its own offset.
    fn member(
        &mut self,
        builder: &mut Builder,
        name: &str,
        base: Option<&Expr>,
        offset: &Sequence,
    ) -> Expr {
        match base {
            None => (self.source)(builder, name, offset, Bias::None),
            Some(base) if offset.is_zero() => base.clone(),
            Some(base) if offset.constant().is_some() && self.adds_by_cases(offset) => {
                let (count, width) = (offset.moduli()[0], self.modulus.width);
                let sum = |value: u64| Expr::word(width, (value + offset.value(0, 0)) % count);
                let cases = (0..count - 1).map(|value| (Pattern::of(width, value), sum(value)));
                let member = builder.module.decoder(name, base, cases.collect(), sum(count - 1));
                let note = format!(
                    "adds {}, which is {}",
                    offset.value(0, 0),
                    offset.formula(Step::OfBlock(0), "P")
                );
                member.piece().inspect(|(signal, _)| builder.module.annotate(signal, &note));
                member
            }
            Some(base) => {
                let addend =
                    (self.source)(builder, &format!("{name}_offset"), offset, Bias::MinusN);
                self.add(builder, name, base, &addend, offset)
            }
        }
    }

    /// The members from h to 2h − 1, given the h `lower` ones.
    fn upper_half(
        &mut self,
        builder: &mut Builder,
        name: &str,
        lower: &[Expr],
        offsets: &[Sequence],
    ) -> Vec<Expr> {
        let half = lower.len();
        if self.only_inverts(half, offsets) {
            let top = half.ilog2();
            // Adding P / 2 only inverts the top bit.
            let opposite =
                |lower: &Expr| Expr::concat([lower.bit(top).inverted(), lower.bits(0, top)]);
            return lower.iter().map(opposite).collect();
        }
        let gaps: Vec<Sequence> = (0..half).map(|t| offsets[half + t].minus(&offsets[t])).collect();
        let gap_name = format!("{name}{half}_gap");
        let first_gap = (self.source)(builder, &gap_name, &gaps[0], Bias::None);
        let from_first: Vec<Sequence> = gaps.iter().map(|gap| gap.minus(&gaps[0])).collect();
        let addends = self.build(builder, &gap_name, Some(&first_gap), &from_first);
        let member = |lane: usize| {
            let name = format!("{name}{}", half + lane);
            self.add(builder, &name, &lower[lane], &addends[lane], &gaps[lane])
        };
        (0..half).map(member).collect()
    }

    fn adds_by_cases(&self, offset: &Sequence) -> bool {
        !self.modulus.is_power_of_two() && offset.moduli()[0] <= MOST_LANES_BY_CASES
    }

    /// `value + addend`, where `addend` takes the values `addends`.
    fn add(
        &self,
        builder: &mut Builder,
        name: &str,
        value: &Expr,
        addend: &Expr,
        addends: &Sequence,
    ) -> Expr {
        if addends.is_zero() {
            return value.clone();
        }
        if self.has_whole_sums && builder.module.value_of(value) == Some(0) {
            return addend.clone();
        }
        let zero_bits = if self.has_whole_sums { 0 } else { addends.zero_bits() };
        let pass_through_bits = self.modulus.pass_through_bits(zero_bits);
        let adder = Adder { pass_through_bits, ..Adder::new(name, self.modulus, Bias::None) };
        adder.add(&mut builder.module, value, addend, None)
    }
}
