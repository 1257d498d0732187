//! The block split: one row for all lanes, and narrow accumulators for their banks.
//!
//! Lane 0's address is kept as two digits, bank and row. Every other lane's bank is lane 0's plus an
//! offset, which is itself a polynomial mod P. The inverse map, from banks to lanes, is a second
//! family of such polynomials, rotated by lane 0's bank. All of it runs a step ahead of the outputs.

use super::first_step;
use super::offset_adders::{OffsetAdders, OffsetSource, own_offsets_in_a_table};
use super::output_stage::OutputStage;
use crate::circuit::{Expr, Module, bits};
use crate::math::modular::sub;
use crate::plan::arithmetic::{Formula, Modulus, Sequence};
use crate::plan::builder::Builder;
use crate::plan::chain::Chains;
use crate::plan::order::{AccessOrder, LanePhase};

/// With a table of sizes each offset costs fields of the ROM, so only this many lanes get their own.
const OWN_OFFSETS_IN_A_TABLE: u64 = 4;

pub(crate) struct BlockLanes<'a> {
    pub order: &'a AccessOrder<'a>,
    pub stage: &'a OutputStage<'a>,
    /// P.
    pub modulus: &'a Modulus,
}

/// The registers that drive the ports of the same names.
pub(crate) struct Routing {
    pub bank: Expr,
    pub lane: Expr,
    pub lanes_used: Option<Expr>,
}

impl BlockLanes<'_> {
    /// `rows` has built the rows' chains, which may have given `lane0_banks` too. `bank_chains` is for
    /// the chains mod P.
    pub(crate) fn build(
        &self,
        builder: &mut Builder,
        (rows, lane0_banks): (&mut Chains, Option<Vec<Expr>>),
        mut bank_chains: Chains,
    ) -> Routing {
        let (order, phases) = (self.order, self.order.phases());
        let banks_part =
            builder.module.part("Bank of each lane", self.banks_comment(lane0_banks.is_some()));
        let lengths = order.each(|variant| order.lane_length(variant));
        let lane0_bank = |&(at, suffix): &(LanePhase, &str)| {
            let names = [format!("bank{suffix}0"), format!("row{suffix}")];
            bank_chains.upper_digit(builder, names, &order.addresses(at), (rows, &lengths))
        };
        let lane0_banks = lane0_banks.unwrap_or_else(|| phases.iter().map(lane0_bank).collect());
        let chain = &mut |builder: &mut Builder, name: &str, sequence: &Sequence, bias| {
            bank_chains.output(builder, name, sequence, bias)
        };
        let banks = self.banks(builder, &lane0_banks, chain);
        let doubling = self.doubling_comment(builder.module.has_name_containing("_gap"));
        doubling.inspect(|text| builder.module.extend_comment(banks_part, text));
        builder.module.part("Lane of each bank", self.lanes_comment());
        let mut routing = [order.needed_of(&banks), self.lanes(builder, &lane0_banks, chain)];

        if let Some(start) = self.stage.start_needing_step0() {
            let at_start = first_step::at_start(builder, order, self.modulus);
            self.stage.open(&mut builder.module);
            for ((port, next), first) in ["bank", "lane"].iter().zip(&mut routing).zip(&at_start) {
                *next = builder.choose(&format!("out_{port}_in"), 0, start, [first, next]);
            }
        }
        self.stage.open(&mut builder.module);
        let mut lanes_used = None;
        if order.design.lanes.is_some_and(|lanes| lanes.min_length.is_some()) {
            let (used, mask) = self.lanes_used(builder);
            let mask = builder.module.wire("used_mask", Expr::pack(vec![mask; phases.len()]));
            routing = [routing[0].and(&order.needed_of(&mask)), routing[1].and(&mask)];
            lanes_used = Some(used);
        }
        let [first_banks, first_lanes] = first_step::of_first_variant(order);
        let bank = self.stage.register(builder, "bank", &routing[0], order.needed_of(&first_banks));
        if let Some(bits) = order.steering_bits.as_ref().filter(|bits| !bits.is_empty()) {
            let width = self.modulus.width;
            let bit = |number: &u32| format!("bank{}[{}]", number / width, number % width);
            let note = format!(
                "the network's selects: {{{}}}",
                Vec::from_iter(bits.iter().rev().map(bit)).join(", ")
            );
            builder.module.annotate(bank.signal(), &note);
        }
        Routing {
            bank,
            lane: self.stage.register(builder, "lane", &routing[1], first_lanes),
            lanes_used,
        }
    }

    fn banks_comment(&self, has_bank0: bool) -> String {
        let lane0 = match has_bank0 {
            true => " ",
            false => {
                " Lane 0's bank, bank0, is the upper digit of its address, so each of its accumulators \
                 takes the carry out of the row's accumulator of the same order.\n"
            }
        };
        let fewer_lanes = match self.order.design.lanes.and_then(|lanes| lanes.min_length) {
            None => "",
            Some(_) => {
                "\nA short block uses only N / M lanes. Its formulas are then mod that number, in place \
                 of P. The adders still work mod P, and the output stage masks the extra top bits."
            }
        };
        let reload = match self.order.design.window {
            None => {
                "Banks don't repeat after M positions, so all these accumulators are reloaded at the end of each block."
            }
            Some(_) => "Each window starts with a load. The first has F steps.",
        };
        format!(
            "At position x, lane t accesses bank(t, x) = {}(x + t*M) div M.{lane0}A lane's bank is \
             bank0 plus that lane's _offset, mod P. Offsets are constants or small accumulators, \
             without the low bits that never change. {reload}{fewer_lanes}",
            self.order.direction.symbol()
        )
    }

    /// How the banks of the lanes without an offset are found, if there are such lanes.
    fn doubling_comment(&self, has_gaps: bool) -> Option<String> {
        let (count, own) = (self.order.design.lane_count(), self.own_offsets());
        let (half, top) = (count / 2, count - 1);
        (own < count).then(|| match own == half && !has_gaps {
            true => format!("Lanes {half} to {top} need no offset: lane t + {half} has lane t's bank with its top bit inverted."),
            false => format!(
                "Lanes {own} to {top} need no offset: for h a power of two, lane h + t has lane t's bank \
                 plus a multiple of h, its gap. A gap that is always {half} only inverts the top bit."
            ),
        })
    }

    /// How many lanes get an offset of their own. The others are found by doubling.
    fn own_offsets(&self) -> u64 {
        let count = self.order.design.lane_count();
        match self.order.design.selects_size {
            _ if !count.is_power_of_two() => count,
            true => own_offsets_in_a_table(self.order).min(OWN_OFFSETS_IN_A_TABLE),
            false => count / 2,
        }
    }

    fn lanes_comment(&self) -> String {
        "At position x, route(c, x) is the lane that reads the bank c places above lane 0's, \
         mod P. The routes are built as the banks are. A barrel shifter then \
         rotates their list by bank0, which puts each lane in the field of the bank that it reads."
            .into()
    }

    /// `bank`, from lane 0's bank in each phase and the offsets that `source` gives.
    fn banks(&self, builder: &mut Builder, lane0_banks: &[Expr], source: OffsetSource) -> Expr {
        let order = self.order;
        let mut banks = Vec::new();
        for ((lane0, suffix), base) in order.phases().into_iter().zip(lane0_banks) {
            let bank_of = |at| order.formula("bank({t}, {x})", at);
            let offset = |lane| {
                let at = LanePhase { lane, ..lane0 };
                self.sequence(bank_of(at).minus(&bank_of(lane0)), |v, step| {
                    sub(order.address(v, at, step), order.address(v, lane0, step), order.n(v))
                })
            };
            banks.push(self.offset_adders(
                builder,
                &format!("bank{suffix}"),
                Some(base),
                source,
                offset,
            ));
        }
        Expr::pack(banks)
    }

    /// `lane`, from lane 0's bank in each phase and the routes that `source` gives.
    fn lanes(&self, builder: &mut Builder, lane0_banks: &[Expr], source: OffsetSource) -> Expr {
        let order = self.order;
        let inverse = AccessOrder::new(order.design, order.direction.opposite());
        let mut lanes = Vec::new();
        for ((lane0, suffix), lane0_bank) in order.phases().into_iter().zip(lane0_banks) {
            let route = |above| {
                let formula = order.formula("route({t}, {x})", LanePhase { lane: above, ..lane0 });
                self.sequence(formula, |v, step| {
                    let address = order.address(v, lane0, step) + above * order.lane_length(v);
                    sub(inverse.address_of(v, address), order.index(v, lane0, step), order.n(v))
                })
            };
            let name = format!("route{suffix}");
            let routes = self.offset_adders(builder, &name, None, source, route);
            lanes.push(rotate(&mut builder.module, &name, routes, lane0_bank));
        }
        Expr::pack(lanes)
    }

    /// `multiple(variant, step)` is a multiple of M. This is the quotient, mod the lanes in use.
    fn sequence(&self, formula: Formula, multiple: impl Fn(usize, i64) -> u64) -> Sequence {
        let order = self.order;
        let quotient = |v, step| multiple(v, step) / order.lane_length(v);
        order.sequence(|n| order.design.lanes_used(n), quotient).with_formula(formula)
    }

    /// `base + offset(t)` for each t below P.
    fn offset_adders(
        &self,
        builder: &mut Builder,
        name: &str,
        base: Option<&Expr>,
        source: OffsetSource,
        offset: impl Fn(u64) -> Sequence,
    ) -> Expr {
        let design = self.order.design;
        let count = design.lane_count();
        let offsets: Vec<Sequence> = (0..count).map(offset).collect();
        let are_constants =
            base.is_none() && offsets.iter().all(|offset| offset.constant().is_some());
        let own_offsets = if are_constants { count } else { self.own_offsets() };
        OffsetAdders {
            modulus: self.modulus,
            own_offsets: own_offsets as usize,
            source,
            has_whole_sums: false,
        }
        .packed(builder, (name, self.order.steering_bits.is_none()), base, &offsets)
    }

    /// The output `lanes_used`, and a mask that clears what unused lanes put in one phase's fields.
    ///
    /// A size with U lanes is computed mod P all the same. Carries only travel upward, so masking the
    /// result gives it mod U.
    fn lanes_used(&self, builder: &mut Builder) -> (Expr, Expr) {
        let (order, count) = (self.order, self.order.design.lane_count());
        let (used, highest) =
            (order.each(|v| order.lanes_used(v)), order.each(|v| order.lanes_used(v) - 1));
        let note = "N / M, the lanes in use";
        let used = self.stage.of_variant(builder, ("lanes", note), bits(count + 1), &used);
        let note = "N / M - 1, the highest lane in use";
        let highest = self.stage.of_variant(builder, ("top_lane", note), bits(count), &highest);
        let none = Expr::zero(highest.shape());
        let mut masks = vec![highest.clone()];
        for bit in 0..highest.width() {
            let name = format!("mask_from_lane{}", 1 << bit);
            let mask = builder.choose(&name, 0, &highest.bit(bit), [&highest, &none]);
            masks.extend(vec![mask; 1 << bit]);
        }
        let first = Expr::word(used.width(), order.lanes_used(0));
        (self.stage.register(builder, "lanes_used", &used, first), Expr::pack(masks))
    }
}

/// A barrel shifter: rotates packed elements, each as wide as `places`, toward the top by `places`.
fn rotate(module: &mut Module, name: &str, elements: Expr, places: &Expr) -> Expr {
    let start = module.wire(&format!("{name}_list"), elements);
    (0..places.width()).fold(start, |elements, bit| {
        let cut = elements.width() - (places.width() << bit);
        let rotated = Expr::concat([elements.bits(0, cut), elements.above(cut)]);
        let name = format!("{name}_rotated{bit}");
        module.wire(&name, places.bit(bit).select(&rotated, &elements))
    })
}
