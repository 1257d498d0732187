//! The banks, as RAMs. Banks that always share their address and their enable are one wide RAM.

use std::collections::BTreeSet;
use std::ops::Range;

use super::network::{Network, Stage, Toward, is_cyclic};
use super::pages::Size;
use super::port::PortAccess;
use crate::circuit::{Expr, Module};
use crate::design::{Design, RamPrimitive};
use crate::plan::ram::{Ram, RamPort};

/// One port's signals at the RAMs.
pub(super) struct RamAccess {
    /// A bit for each [`Group`].
    pub enables: Expr,
    /// One for each bank in the cyclic split, and otherwise one for each radix-4 phase. Empty if
    /// each RAM holds a single row.
    pub addresses: Vec<Expr>,
}

/// Banks that the same sizes use. There is one group, unless `--min-lane-length` makes more.
struct Group {
    banks: Range<u64>,
    /// The rows of each bank, or under radix 4 those of its even or its odd half.
    depth: u64,
}

pub(super) struct Banks {
    groups: Vec<Group>,
    word_width: u32,
    phases: u64,
    is_cyclic: bool,
    primitive: RamPrimitive,
}

impl Banks {
    pub(super) fn new(design: &Design, word_width: u32) -> Self {
        let sizes = || design.permutations.iter().map(|pi| pi.n());
        let ends: BTreeSet<u64> = sizes().map(|n| design.lanes_used(n)).collect();
        let phases = design.positions_per_step;
        let group = |(&start, &end): (&u64, &u64)| {
            let users = sizes().filter(|&n| design.lanes_used(n) >= end);
            let rows = users.map(|n| design.lane_length(n)).max().expect("a size ends the group");
            Group { banks: start..end, depth: rows / phases }
        };
        let groups = [0].iter().chain(&ends).zip(&ends).map(group).collect();
        Self {
            groups,
            word_width,
            phases,
            is_cyclic: is_cyclic(design),
            primitive: design.ram_primitive,
        }
    }

    /// Every size uses the first group, so that is the deepest.
    pub(super) fn has_addresses(&self) -> bool {
        self.groups[0].depth > 1
    }

    /// For each group, whether `step` accesses it.
    pub(super) fn enables(&self, module: &mut Module, step: &PortAccess) -> Expr {
        let enable = |group: &Group| match (&step.lanes_used, group.banks.start) {
            (Some(used), 1..) => {
                // The count is a power of two, so it reaches the group if a bit this high is set.
                let high_bits = (group.banks.end.ilog2()..used.width()).map(|bit| used.bit(bit));
                let reaches = high_bits.fold(Expr::Flag(false), |any, bit| any.or(&bit));
                let name = format!("{}_uses_{}", step.side.prefix(), banks_name(&group.banks));
                module.wire(&name, step.taken.and(&reaches))
            }
            _ => step.taken.clone(),
        };
        let mut enables: Vec<Expr> = self.groups.iter().map(enable).collect();
        if enables.len() == 1 { enables.remove(0) } else { Expr::pack(enables) }
    }

    /// The address that all banks share in the block split, with a name for it. Under radix 4 there
    /// are two: one for the RAM of even rows, and one for that of odd rows.
    pub(super) fn shared_addresses(
        &self,
        module: &mut Module,
        step: &PortAccess,
        network: &Network,
    ) -> Vec<(String, Expr)> {
        if !self.has_addresses() {
            return Vec::new();
        }
        let name = format!("{}_ram_addr", step.side.prefix());
        let [first, second] = &step.rows[..] else { return vec![(name, step.rows[0].clone())] };
        let swaps = network.stages(Toward::Banks).contains(&&Stage::PhaseSwap);
        let address = |(parity, own, other): (&str, &Expr, &Expr)| {
            let (name, own) = (format!("{name}_{parity}"), own.above(1));
            let address = match swaps {
                true => module.wire(&name, first.bit(0).select(&other.above(1), &own)),
                false => own,
            };
            (name, address)
        };
        [("even", first, second), ("odd", second, first)].map(address).into()
    }

    /// Whether synthesis would put a multiplexer straight behind the slow output of a block RAM.
    pub(super) fn has_stacked_ram(&self) -> bool {
        self.groups.iter().any(|group| self.size(group).is_stacked())
    }

    /// Adds the RAMs, and returns the word that each element of the network reads a cycle later, or
    /// two if the RAMs have output registers.
    pub(super) fn build(
        &self,
        module: &mut Module,
        write: &RamAccess,
        write_words: &[Expr],
        read: &RamAccess,
        has_output_registers: bool,
    ) -> Vec<Expr> {
        module.part("Banks", self.explanation());
        let were_read = (self.groups.len() > 1).then(|| {
            let note = "for each group of banks after the first: it has just been read";
            let were_read = module.pipe("banks_read", &read.enables.above(1), note);
            module.delay_line("banks_read", &were_read, has_output_registers.into())
        });
        let mut words = Vec::new();
        for phase in 0..self.phases as usize {
            for (index, group) in (0..).zip(&self.groups) {
                let size = self.size(group);
                let ram = Ram {
                    depth: size.depth,
                    page_bits: size.page_bits(),
                    output_enable: has_output_registers.then_some(Expr::Flag(true)),
                    may_collide: true,
                    primitive: self.primitive,
                    ..Ram::default()
                };
                let count = (size.width / self.word_width) as usize;
                let firsts = (words.len()..).take(group.banks.clone().count()).step_by(count);
                let name = self.ram_name(&group.banks, phase);
                let rams = firsts.map(|first| {
                    let [write, read] = [write, read].map(|access| RamPort {
                        enable: access.enables.bit(index),
                        address: access
                            .addresses
                            .get(if self.is_cyclic { first } else { phase })
                            .cloned()
                            .unwrap_or(Expr::word(1, 0)),
                    });
                    ram.module(
                        "ram",
                        &write,
                        &Expr::pack(write_words[first..first + count].to_vec()),
                        &read,
                    )
                });
                let rams = module.instantiate_each(&name, &format!("{name}_"), rams);
                let mut row = Expr::pack(rams.iter().map(|ram| ram["read_data"].clone()));
                if let (Some(were_read), 1..) = (&were_read, index) {
                    let masked = were_read.bit(index - 1).select(&row, &Expr::zero(row.shape()));
                    row = module.wire(&format!("{name}_masked"), masked);
                }
                words.extend(row.fields(self.word_width));
            }
        }
        words
    }

    /// The size of each of a group's RAMs.
    fn size(&self, Group { banks, depth }: &Group) -> Size {
        let count = if self.is_cyclic { 1 } else { banks.end - banks.start };
        Size { depth: *depth, width: count as u32 * self.word_width }
    }

    fn ram_name(&self, banks: &Range<u64>, phase: usize) -> String {
        let half = if self.phases == 2 { ["_even", "_odd"][phase] } else { "" };
        format!("{}{half}", banks_name(banks))
    }

    fn explanation(&self) -> String {
        let mut text = match (self.is_cyclic, self.groups.last().map(|group| group.banks.end)) {
            (true, _) => "Word a is in bank a mod P, at row a div P.",
            (false, Some(1)) => "Word a is in row a.",
            (false, _) => {
                "Word a is in bank a div M, at row a mod M. All lanes access the same row, so banks \
                 lie side by side in one wide RAM, the lowest in the low bits."
            }
        }
        .to_owned();
        if self.phases == 2 {
            text += " A step accesses an even and an odd row, so each kind has its own RAM, \
                     addressed by row div 2.";
        }
        if self.groups.len() > 1 {
            text += " Banks that only some sizes use have their own RAM. At the other sizes it is \
                     not written, and its words read as 0.";
        }
        text + " A read that follows a write of its word sooner than the file's header allows returns \
                undefined data."
    }
}

fn banks_name(banks: &Range<u64>) -> String {
    match banks.end - 1 {
        last if last == banks.start => format!("bank{last}"),
        last => format!("banks{}_to_{last}", banks.start),
    }
}
