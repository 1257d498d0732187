//! `bank` and `lane` at step 0 of a block, for an output stage that is loaded along with the chains.

use super::offset_adders::{OffsetAdders, own_offsets_in_a_table};
use crate::circuit::{Expr, bits};
use crate::plan::arithmetic::{Bias, Modulus, Sequence, Step};
use crate::plan::builder::{Builder, NeededAt};
use crate::plan::order::{AccessOrder, LanePhase};

/// The ROM holds the fields of at most this many lanes. The others are those plus gaps.
const STORED_LANES: u64 = 8;

/// One of the two routing outputs.
#[derive(Clone, Copy)]
enum Port {
    Bank,
    Lane,
}

impl Port {
    const BOTH: [Self; 2] = [Self::Bank, Self::Lane];

    fn name(self) -> &'static str {
        match self {
            Self::Bank => "bank",
            Self::Lane => "lane",
        }
    }

    /// The port's fields at step 0, for the lanes that are in use.
    fn fields(self, order: &AccessOrder, variant: usize, phase: LanePhase) -> Vec<u64> {
        let bank = |&lane: &u64| {
            order.address(variant, LanePhase { lane, ..phase }, 0) / order.lane_length(variant)
        };
        let mut lanes: Vec<u64> = (0..order.lanes_used(variant)).collect();
        match self {
            Self::Bank => return lanes.iter().map(bank).collect(),
            Self::Lane => lanes.sort_by_key(bank),
        }
        lanes
    }

    /// The whole port at step 0 of the first variant, as a literal.
    fn literal(self, order: &AccessOrder) -> Expr {
        let count = order.design.lane_count();
        let of_phase = |(phase, _)| {
            let mut fields = self.fields(order, 0, phase);
            fields.resize(count as usize, 0);
            fields
        };
        let fields = order.phases().into_iter().flat_map(of_phase);
        Expr::list(fields.map(|field| Expr::word(bits(count), field)))
    }

    /// The whole port at step 0 of the size that was looked up. `modulus` is P.
    fn looked_up(self, builder: &mut Builder, order: &AccessOrder, modulus: &Modulus) -> Expr {
        let (design, count) = (order.design, order.design.lane_count());
        let source = &mut |builder: &mut Builder, name: &str, values: &Sequence, _: Bias| {
            let note = values.formula(Step::OfBlock(0), "P");
            builder.word(NeededAt::RomOutput, name, modulus.width, &values.at(0), &note)
        };
        let own_offsets = if count.is_power_of_two() {
            STORED_LANES.min(own_offsets_in_a_table(order))
        } else {
            count
        } as usize;
        let mut offset_adders =
            OffsetAdders { modulus, own_offsets, source, has_whole_sums: false };
        let of_phase = |(phase, suffix)| {
            // One multiplexer applies bypass to the whole port, so here it is ignored.
            let of_size = order.each(|v| self.fields(order, v % design.permutations.len(), phase));
            let field = |lane: u64| {
                let value = |v: usize, _| of_size[v][lane as usize % of_size[v].len()];
                let function = format!("{}({{t}}, {{x}})", self.name());
                let formula = order.formula(&function, LanePhase { lane, ..phase });
                order.sequence(|n| design.lanes_used(n), value).with_formula(formula)
            };
            let fields: Vec<Sequence> = (0..count).map(field).collect();
            let name = format!("step0_{}{suffix}", self.name());
            offset_adders.packed(builder, (&name, order.steering_bits.is_none()), None, &fields)
        };
        Expr::pack(order.phases().into_iter().map(of_phase))
    }
}

/// `bank` and `lane` at step 0 of the first variant, as literals.
pub(super) fn of_first_variant(order: &AccessOrder) -> [Expr; 2] {
    Port::BOTH.map(|port| port.literal(order))
}

/// `bank` and `lane` at step 0 of the block that starts in this cycle. `modulus` is P.
pub(super) fn at_start(builder: &mut Builder, order: &AccessOrder, modulus: &Modulus) -> [Expr; 2] {
    let mut comment = "What the output stage is loaded with when a block starts.".to_owned();
    if order.design.bypass {
        comment += " Under bypass, lane t has bank t.";
    }
    builder.module.part("Routing at step 0", comment);
    let lanes = order.phases().into_iter().flat_map(|_| 0..order.design.lane_count());
    let identity = Expr::list(lanes.map(|lane| Expr::word(modulus.width, lane)));
    Port::BOTH.map(|port| {
        let name = format!("step0_{}", port.name());
        let needed = |all| if let Port::Bank = port { order.needed_of(&all) } else { all };
        let first = if order.design.selects_size {
            needed(port.looked_up(builder, order, modulus))
        } else {
            let note = format!("{} at step 0, highest field first", port.name());
            builder.module.constant(&format!("{name}_qpp"), needed(port.literal(order)), &note)
        };
        let Some(bypasses) = builder.constants.bypass().map(|bypass| bypass.starting.clone())
        else {
            return first;
        };
        let identity = match (port, &order.steering_bits) {
            (Port::Bank, Some(_)) => builder.module.constant(
                "bypass_selects",
                needed(identity.clone()),
                "the network's selects for that",
            ),
            _ => builder.module.shared_constant("identity", identity.clone()),
        };
        builder.choose(&name, 0, &bypasses, [&identity, &first])
    })
}
