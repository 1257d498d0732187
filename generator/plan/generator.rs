//! An address generator without its ports: the chains for its rows, and whatever else its design
//! asks for.

use super::arithmetic::{Bias, Modulus, Sequence, Step, pipelining_is_free};
use super::builder::Builder;
use super::chain::Chains;
use super::lanes::{BlockLanes, OutputStage, cyclic};
use super::order::{AccessOrder, Control, Windows, block_start, has_output_stage, last_flag};
use crate::circuit::Expr;
use crate::design::Split;

/// What drives the ports of the same names. Each is a register or a constant.
pub(crate) struct Generator {
    /// With one lane, this is `addr`.
    pub row: Expr,
    pub bank: Option<Expr>,
    pub lane: Option<Expr>,
    pub lanes_used: Option<Expr>,
    pub window_last: Option<Expr>,
    pub last: Expr,
}

/// The elements of `row` or `addr`, and the chains that give them.
struct Rows {
    chains: Chains,
    sequences: Vec<(String, Sequence)>,
    values: Vec<Expr>,
    /// Lane 0's bank in each phase, if the chains hold whole addresses.
    banks: Option<Vec<Expr>>,
}

impl Generator {
    pub(crate) fn new(builder: &mut Builder, order: &AccessOrder, control: &Control) -> Self {
        let windows = Windows::new(builder, order, control);
        let rows = Rows::new(builder, order, control, windows.as_ref());
        let last = match &windows {
            Some(windows) => windows.last().clone(),
            None => {
                let (name, sequence) = &rows.sequences[0];
                last_flag(builder, order, control, (name, &rows.values[0], sequence))
            }
        };
        let window_last = order.window_steps().map(|steps| match &windows {
            Some(windows) => windows.window_last().clone(),
            None if steps == 1 => Expr::Flag(true),
            None => last.clone(),
        });
        let row = Expr::pack(rows.values.clone());
        let direct = Self { row, bank: None, lane: None, lanes_used: None, window_last, last };
        match order.design.lanes.map(|lanes| lanes.split) {
            None => direct,
            Some(Split::Cyclic) => Self {
                bank: Some(order.needed_of(&cyclic::banks(builder, order, control))),
                ..direct
            },
            Some(Split::Block) => direct.with_block_lanes(builder, order, control, rows, windows),
        }
    }

    /// Adds `bank` and `lane`, and takes every output through the output stage.
    fn with_block_lanes(
        self,
        builder: &mut Builder,
        order: &AccessOrder,
        control: &Control,
        mut rows: Rows,
        windows: Option<Windows>,
    ) -> Self {
        let note = "the number of lanes, and of banks";
        let modulus = &Modulus::fixed(&mut builder.module, "P", order.design.lane_count(), note);
        let bank_chains = match &windows {
            Some(windows) => windows.bank_chains(modulus),
            None => {
                let registers = control.registers.clone().loading(&self.last, block_start(order));
                Chains::single_cycle(modulus, &registers)
            }
        };
        let stage = &OutputStage::new(control);
        let lanes = BlockLanes { order, stage, modulus };
        let routing = lanes.build(builder, (&mut rows.chains, rows.banks), bank_chains);

        let input = |(value, (name, rows)): (&Expr, &(String, Sequence))| {
            let constant_bits = rows.common_bits().min(control.modulus.trailing_zeros);
            let note = rows.formula(Step::OfBlock(0), "M");
            stage.input(builder, (name, &note), value, &rows.at(0), constant_bits)
        };
        let row = Expr::pack(rows.values.iter().zip(&rows.sequences).map(input));
        let first_row =
            |(_, rows): &(_, Sequence)| Expr::word(control.modulus.width, rows.value(0, 0));
        let first_rows = Expr::list(rows.sequences.iter().map(first_row));
        let one_step = order.each(|variant| order.steps(variant) == 1);
        Self {
            row: stage.register(builder, "row", &row, first_rows),
            bank: Some(routing.bank),
            lane: Some(routing.lane),
            lanes_used: routing.lanes_used,
            window_last: self.window_last.map(|flag| match flag {
                Expr::Flag(_) => flag,
                _ => stage.flag(builder, "window_last", &flag, &one_step),
            }),
            last: stage.flag(builder, "last", &self.last, &one_step),
        }
    }
}

impl Rows {
    fn new(
        builder: &mut Builder,
        order: &AccessOrder,
        control: &Control,
        windows: Option<&Windows>,
    ) -> Self {
        let gives_carries = has_output_stage(order.design);
        let sequences = row_sequences(order);
        if control.start.is_none() && windows.is_none() && !gives_carries {
            // `--optimize area` promises the fewest cells. Where the pipelined core is no larger, that
            // is the pipelined core, and its comparator for `last` is then pipelined too.
            let rows = sequences.iter().map(|(_, rows)| rows);
            builder.for_speed |= pipelining_is_free(&control.modulus, rows);
        }
        let mut chains = match windows {
            Some(windows) => windows.row_chains(builder, gives_carries),
            None => Chains::new(builder, &control.modulus, &control.registers, gives_carries),
        };
        let symbol = order.direction.symbol();
        let (title, opening) = match order.design.lanes.map(|lanes| lanes.split) {
            None => ("Address", String::new()),
            Some(Split::Block) if chains.digits.is_some() => (
                "Address",
                format!(
                    "Lane 0's address {symbol}(x), in digits: {{bank, row}}. Every lane has that row. "
                ),
            ),
            Some(Split::Block) => (
                "Row",
                format!("At position x, every lane accesses the same row, {symbol}(x) mod M.\n"),
            ),
            Some(Split::Cyclic) => (
                "Row of each lane",
                format!(
                    "At position x, lane t reads row(t, x) = {symbol}(x*P + t) div P. Each lane has \
                     its own chain, but lanes share any differences that are equal.\n"
                ),
            ),
        };
        let held = match chains.digits {
            None => sequences.clone(),
            Some(_) => Vec::from_iter(
                (order.phases().into_iter())
                    .map(|(phase, suffix)| (format!("addr{suffix}"), order.addresses(phase))),
            ),
        };
        builder.module.part(title, opening + &chains.explanation(&held[0].0));
        let build =
            |(name, values): &(String, Sequence)| chains.output(builder, name, values, Bias::None);
        let values: Vec<Expr> = held.iter().map(build).collect();
        if chains.digits.is_none() {
            return Self { chains, sequences, values, banks: None };
        }
        let digits = |(address, (_, suffix)): (&Expr, (_, &str))| {
            let (module, width) = (&mut builder.module, control.modulus.width);
            let row = address.bits(0, width);
            let row =
                module.alias(&format!("row{suffix}0"), &row, "lane 0's row, and every lane's");
            (row, module.alias(&format!("bank{suffix}0"), &address.above(width), "lane 0's bank"))
        };
        let (values, banks) = values.iter().zip(order.phases()).map(digits).unzip();
        Self { chains, sequences, values, banks: Some(banks) }
    }
}

/// Each element of `row` or `addr`, with its name.
fn row_sequences(order: &AccessOrder) -> Vec<(String, Sequence)> {
    let lengths = order.each(|variant| order.lane_length(variant));
    let name = match order.design.lanes {
        Some(lanes) if lanes.split == Split::Cyclic => {
            return (0..lanes.count).map(|t| (format!("row{t}"), cyclic::rows(order, t))).collect();
        }
        Some(_) => "row",
        None => "addr",
    };
    let of_phase =
        |(phase, suffix)| (format!("{name}{suffix}"), order.addresses(phase).modulo(&lengths));
    order.phases().into_iter().map(of_phase).collect()
}
