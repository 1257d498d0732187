//! The schedule of the memory core's testbenches.
//!
//! Their model is a plain array that follows every step of both ports, so any stimulus is legal.
//! A read is checked unless its word is unwritten, or was written too recently.

use crate::design::Design;
use crate::math::modular::factorize;
use crate::schedule::directed::{
    self, BAD_SIZE, BYPASS, BYPASSED, Directed, EN, LAST_STEP, LOAD, RESTART, RUNNING,
    SETTLING_CYCLES, Side, finish_block, stalling, to_final_step,
};
use crate::schedule::interface::{self, Port, Size, input, output};
use crate::schedule::stimulus::{
    CYCLES, INCREASING, LARGEST_SIZE, MIXED, Pick, RANDOM_BELOW, RESET, SAME_SIZE, SMALLEST_SIZE,
    SWEPT, Stimulus, Symbol, drive, sequence, stalling_each_step, symbols,
};
use crate::schedule::{Effort, LOOKUP_LIMIT, LookupLatency, STALL_LENGTHS, Schedule};

const WRITE: Side = Side { title: "Write port: ", prefixes: &["WR_"] };
const READ: Side = Side { title: "Read port: ", prefixes: &["RD_"] };
const BOTH: Side = Side { title: "Both ports: ", prefixes: &["WR_", "RD_"] };

const WR_EN: Symbol = Symbol { prefix: "WR_", ..EN };
const RD_EN: Symbol = Symbol { prefix: "RD_", ..EN };

symbols! { STATUS:
    CHECKED_READ = "a word is read whose value is defined, and so will be checked",
    EARLIEST_READ = "a word is read exactly READ_AFTER_WRITE cycles after its write",
    EARLIEST_WRITE = "a word is overwritten in the cycle after a checked read of it",
    READ_AFTER_RESET = "a word is read that was written before the last reset",
    READ_IN_FLIGHT = "the words of an earlier read step are due in the next cycle",
}

/// Words are random, so one in the wrong place goes unnoticed if it equals the right one. Narrow
/// words are written again until this many bits of each have been compared, if that is affordable.
const BITS_TO_COMPARE: u64 = 16;
/// With fewer bits compared than this, the testbench says that it only sampled.
const FEWEST_BITS_TO_COMPARE: u64 = 4;
/// The length of a burst of activity: more cycles than any latency.
const BURST_CYCLES: u64 = 40;
/// The most cycles that the documentation allows for any delay.
const LONGEST_DELAY: u64 = 16;

/// The memory's documented timing, in cycles.
#[derive(Clone, Copy)]
pub(crate) struct MemoryLatency {
    pub lookup: LookupLatency,
    /// From a read step to its words on `rd_data`.
    pub read: u64,
    /// From a write step to the first read step that sees its words.
    pub read_after_write: u64,
}

impl MemoryLatency {
    /// A core that is slower than the documented formulas fails its testbench.
    fn limited(self, design: &Design) -> Self {
        let factors: u32 = factorize(design.lane_count()).iter().map(|&(_, power)| power).sum();
        let has_odd_f0 = design.permutations.iter().any(|pi| pi.f0() % 2 == 1);
        let swaps_positions = design.positions_per_step > 1 && has_odd_f0;
        let stages = u64::from(factors.max(1)) + u64::from(swaps_positions);
        let read = if interface::is_cyclic(design) { 2 * stages + 1 } else { stages + 2 };
        Self {
            read: self.read.min(read).min(LONGEST_DELAY),
            read_after_write: self.read_after_write.min(stages + 1),
            ..self
        }
    }
}

/// The controls that select each order with a `restart`.
const NATURAL: &[Symbol] = &[BYPASS];
const PERMUTED: &[Symbol] = &[];

/// Restarts a port, and waits until it is ready.
fn start(pick: Pick, order: &[Symbol]) -> Vec<Stimulus> {
    let restart = drive(&[RESTART, LOAD]).with(order).sometimes(&[EN]);
    vec![restart.picking(pick), drive(&[]).until(&[RUNNING])]
}

/// One whole block on a port, with `pace` driving its enable.
fn block(port: Side, pick: Pick, order: &[Symbol], pace: &Stimulus) -> Vec<Stimulus> {
    let (to_last, stall) = (to_final_step(pace.clone()), drive(&[]).cycles(pace.stall));
    port.drive(sequence![start(pick, order), to_last, stall, drive(&[EN])])
}

/// Neither port steps before the other is ready.
fn start_both(pick: Pick) -> Vec<Stimulus> {
    BOTH.drive([drive(&[RESTART, LOAD]).picking(pick), drive(&[]).until(&[RUNNING])])
}

pub(crate) fn schedule(
    design: &Design,
    width: u32,
    latency: MemoryLatency,
    effort: Effort,
) -> Schedule {
    let sizes = design.permutations.iter().map(|&pi| Size::of_addresses(design, pi)).collect();
    let schedule = Schedule::new(ports(design, width), sizes, &["memory"]);
    let (width, latency) = (width.into(), latency.limited(design));
    let mut builder = Builder { design, width, latency, effort, schedule };
    builder.constants();
    builder.schedule.phase("From power-up.", 1, [drive(&[RESET]), drive(&[]).cycles(BURST_CYCLES)]);
    builder.every_size();
    builder.stall_on_every_step();
    builder.closest_accesses();
    builder.steps_in_flight();
    if design.selects_size {
        builder.two_sizes_at_once();
        builder.unknown_sizes();
    }
    builder.random_traffic();
    builder.interrupt_port(READ, WRITE);
    // These come last, because a reset with wr_en high leaves the contents undefined.
    builder.interrupt_port(WRITE, READ);
    builder.finish()
}

struct Builder<'a> {
    design: &'a Design,
    width: u64,
    latency: MemoryLatency,
    effort: Effort,
    schedule: Schedule,
}

impl Builder<'_> {
    fn constants(&mut self) {
        let (design, latency) = (self.design, self.latency);
        // These two let the testbenches use one model for both ports.
        let [to_controls, to_status] =
            [directed::CONTROLS, directed::STATUS].map(|all| 1 << all.len());
        let constants = [
            ("WIDTH", self.width, "the bits of a word"),
            ("LANES", design.lane_count(), "the lanes that the ports have"),
            ("POSITIONS", design.positions_per_step, "the positions of a lane in each step"),
            ("ROWS", design.longest_lane(), "the rows of the deepest bank"),
            ("SIZE_BITS", interface::size_bits(design).into(), "the bits of a block length"),
            ("UNIT", 1, "block lengths are multiples of this"),
            ("READ_LATENCY", latency.read, "cycles from a read step to its words"),
            ("READ_AFTER_WRITE", latency.read_after_write, "cycles until a read sees a write"),
            ("TO_PRELOAD", LOOKUP_LIMIT, "cycles from a load to a restart that loses none"),
            ("TO_READ_CONTROL", to_controls, "each RD_ control is its WR_ control times this"),
            ("TO_READ_STATUS", to_status, "the same for the status flags"),
        ];
        self.schedule.define("The core.", &[&constants[..], &latency.lookup.constants()].concat());
        let of_ports = |flags| [WRITE.flags(flags), READ.flags(flags)].concat();
        let controls = [&[RESET], &of_ports(directed::CONTROLS)[..]].concat();
        self.schedule.define_symbols(&controls, &[&of_ports(directed::STATUS), STATUS].concat(), 1);
    }

    fn directed(&mut self, side: Side) -> Directed<'_> {
        Directed { side, ..Directed::new(self.design, self.effort, &mut self.schedule) }
    }

    /// Idles until every write and read in flight has completed.
    fn flush(&self) -> Stimulus {
        drive(&[]).cycles(self.latency.read.max(self.latency.read_after_write))
    }

    /// The write port's first step is at the top of its first window. This many read steps end
    /// on the same words.
    fn first_window(&self) -> u64 {
        self.schedule.sizes[0].window
    }

    /// Each permuted access is paired with one in natural order, since a wrong permutation that
    /// both ports shared would cancel out.
    fn every_size(&mut self) {
        let count = self.schedule.sizes.len() as u64;
        let total: u64 = self.design.permutations.iter().map(|pi| pi.n()).sum();
        let pace = if total <= self.effort.spare { stalling() } else { drive(&[EN]) };
        // Whatever the pace, a register that ignores the enable at only some sizes meets a stall.
        let stalled = |port: Side, order, pace: &Stimulus| {
            let first_steps = stalling_each_step(EN, 1).cycles(3);
            let rest = [to_final_step(pace.clone()), drive(&[EN])];
            port.drive(sequence![start(SAME_SIZE, order), first_steps, rest])
        };
        let stimuli = sequence![
            block(WRITE, self.schedule.each_size(), NATURAL, &drive(&[EN])),
            self.flush(),
            stalled(READ, PERMUTED, &drive(&[EN])),
            stalled(WRITE, PERMUTED, &pace),
            self.flush(),
            block(READ, SAME_SIZE, NATURAL, &pace),
        ];
        let wanted = BITS_TO_COMPARE.div_ceil(self.width);
        let passes = wanted.min(self.effort.spare / total).max(1);
        let sizes = count.min(self.effort.for_all_sizes() / total.div_ceil(count)).max(1);
        let title = "Every size: write in natural order and read permuted, then the reverse.";
        self.schedule.sampled_phase(title, [sizes * passes, count * wanted], stimuli);
        self.schedule.work += 6 * passes * sizes * total.div_ceil(count);

        let schedule = &mut self.schedule;
        if sizes < count {
            schedule.omissions.push(format!("only {sizes} of the {count} sizes were run"));
        }
        if passes * self.width < FEWEST_BITS_TO_COMPARE {
            let odds = 1 << (passes * self.width);
            schedule.omissions.push(format!(
                "with words of {} bit(s), one misplaced word goes unnoticed 1 time in {odds}",
                self.width
            ));
        }
        for side in [WRITE, READ] {
            let port = &mut self.directed(side);
            port.cover(sizes, "a block in natural order", &[LAST_STEP, EN, BYPASSED], &[RESTART]);
            port.cover(sizes, "a permuted block", &[LAST_STEP, EN], &[RESTART, BYPASSED]);
            port.cover(true, "a stall on the final step", &[LAST_STEP], &[EN, RESTART, RESET]);
        }
    }

    /// The two ports stall for different lengths, so that a fault that they share shows.
    fn stall_on_every_step(&mut self) {
        let [short, long] = STALL_LENGTHS;
        let picks = [LARGEST_SIZE, SMALLEST_SIZE];
        for &pick in picks.iter().take(self.schedule.sizes.len()) {
            for (write_stall, read_stall) in [(short, long), (long, short)] {
                let stimuli = sequence![
                    block(WRITE, pick, PERMUTED, &stalling_each_step(EN, write_stall)),
                    self.flush(),
                    block(READ, pick, PERMUTED, &stalling_each_step(EN, read_stall)),
                ];
                let title = format!(
                    "Stall every write for {write_stall} cycle(s), and every read for {read_stall}."
                );
                self.schedule.phase(&title, 1, stimuli);
                self.schedule.work += 6 * self.design.largest_n;
            }
        }
    }

    /// A read as soon after a write as the datasheet allows, and a write as soon after a read.
    fn closest_accesses(&mut self) {
        let (window, distance) = (self.first_window(), self.latency.read_after_write);
        let stimuli = sequence![
            start_both(SMALLEST_SIZE),
            [drive(&[RD_EN]).cycles(window - 1), drive(&[WR_EN])],
            [drive(&[]).cycles(distance - 1), drive(&[RD_EN])],
            start_both(SAME_SIZE),
            [drive(&[RD_EN]).cycles(window), drive(&[WR_EN])],
        ];
        let title = "Read a word as soon as allowed, and overwrite one right after its read.";
        self.schedule.phase(title, 1, stimuli);

        for side in [WRITE, READ] {
            let lead = drive(&[EN]).until_count(CYCLES, SWEPT, distance + 2);
            let both = drive(&[WR_EN, RD_EN]).cycles(BURST_CYCLES);
            let stimuli = sequence![start_both(SAME_SIZE), lead, both];
            self.directed(side).phase(
                "Ahead of the other by each distance.",
                distance + 2,
                stimuli,
            );
        }

        let both = &mut self.directed(BOTH);
        both.cover(true, "a read at the least distance from a write", &[EARLIEST_READ], &[]);
        both.cover(true, "a write in the cycle after a read", &[EARLIEST_WRITE], &[]);
        both.cover(true, "a step at once", &[RUNNING, EN], &[RESTART]);
    }

    /// Steps in flight complete after a restart. A reset drops the reads, completes the writes,
    /// and keeps the contents.
    fn steps_in_flight(&mut self) {
        let (n, stages) = (self.schedule.sizes[0].pi.n(), self.latency.read + 1);
        let read_back = self.schedule.sizes[0].steps.min(self.first_window() + BURST_CYCLES);
        let distances = (self.effort.for_all_sizes() / n).clamp(1, stages);
        let full_rate = &drive(&[EN]);
        for (name, interruption) in [
            ("restart", drive(&[RESTART, LOAD, EN])),
            ("reset", drive(&[RESET]).sometimes(&[RD_EN, RESTART])),
        ] {
            let interruption = sequence![BOTH.drive(interruption), self.flush()];
            let stimuli = sequence![
                start_both(SMALLEST_SIZE),
                drive(&[WR_EN, RD_EN]).cycles(stages + 1),
                interruption,
                READ.drive(start(SMALLEST_SIZE, PERMUTED)),
                drive(&[RD_EN]).cycles(read_back),
            ];
            let rounds = self.effort.rounds(4, read_back * interface::per_step(self.design)).max(1);
            let title = format!("A {name} with reads and writes in flight.");
            self.schedule.phase(&title, rounds, stimuli);

            // The pipeline is full above, but only a block's final step puts a 1 in rd_data_last's.
            let wait = drive(&[]).until_count(CYCLES, SWEPT, stages);
            let read = block(READ, SMALLEST_SIZE, PERMUTED, full_rate);
            let title = format!("A {name} in each cycle after a block's final read.");
            let stimuli = sequence![read, wait, interruption];
            self.schedule.sampled_phase(&title, [distances, stages], stimuli);
        }
        if distances < stages {
            self.schedule.omissions.push(format!(
                "a restart and a reset came in only {distances} of the {stages} cycles after a \
                 block's final read"
            ));
        }

        let stimuli = sequence![
            block(WRITE, SMALLEST_SIZE, NATURAL, full_rate),
            [drive(&[RESET]), self.flush()],
            block(READ, SMALLEST_SIZE, PERMUTED, full_rate),
        ];
        self.schedule.phase("A reset between a block's write and its read.", 1, stimuli);
        self.schedule.work += 2 * (distances + 1) * n;

        let read = &mut self.directed(READ);
        read.cover(true, "a restart with a read in flight", &[READ_IN_FLIGHT, RESTART], &[RESET]);
        read.cover(true, "a reset with a read in flight", &[READ_IN_FLIGHT, RESET], &[]);
        read.cover(true, "a word that outlives a reset", &[READ_AFTER_RESET], &[]);
    }

    /// At one size, an address error that both ports and both orders share cancels out, and a write
    /// to a bank or a row that the size doesn't use goes unseen. A read at a larger size shows both.
    fn two_sizes_at_once(&mut self) {
        let full_rate = &drive(&[EN]);
        let stimuli = sequence![
            block(WRITE, LARGEST_SIZE, NATURAL, full_rate),
            block(WRITE, SMALLEST_SIZE, PERMUTED, full_rate),
            self.flush(),
            block(READ, LARGEST_SIZE, NATURAL, full_rate),
        ];
        self.schedule.phase("Write the smallest size over the largest, and read both.", 1, stimuli);
        self.schedule.work += 3 * self.design.largest_n;
    }

    fn unknown_sizes(&mut self) {
        let per_step = interface::per_step(self.design) * self.width.div_ceil(32);
        let (lookup, both) = (self.latency.lookup, &mut self.directed(BOTH));
        both.every_value_of_size(lookup, per_step);
        let stimuli = sequence![
            block(WRITE, SMALLEST_SIZE, PERMUTED, &drive(&[EN])),
            drive(&[RESTART, LOAD]).picking((INCREASING, 0)),
            drive(&[EN]).cycles(BURST_CYCLES),
            block(READ, SMALLEST_SIZE, NATURAL, &drive(&[EN])),
        ];
        both.phase("A size that isn't in the table reads and writes nothing.", 1, stimuli);
        both.cover(true, "en at a size that is refused", &[BAD_SIZE, EN], &[]);
    }

    /// Gives one port the interruptions of an address generator. Its addresses only show in the
    /// words, so after each the other port goes over the same size, to write them or to read them.
    fn interrupt_port(&mut self, port: Side, other: Side) {
        let (flush, smallest) = (self.flush(), &self.schedule.sizes[0]);
        let visit = |order, run: &[Stimulus]| {
            other.drive(sequence![flush, start(SAME_SIZE, order), run, flush])
        };
        let (run, visit) = if smallest.pi.n() <= self.effort.short {
            (finish_block(), visit(NATURAL, &finish_block()))
        } else {
            // A long block's first steps must do. They reach other words in each order.
            let steps = SETTLING_CYCLES + smallest.window.min(BURST_CYCLES);
            let run = vec![drive(&[EN]).cycles(steps)];
            (run.clone(), [visit(NATURAL, &run), visit(PERMUTED, &run)].concat())
        };
        // The first steps are read before a short block can wrap around and overwrite them.
        let first_steps = stalling().until_count(CYCLES, RANDOM_BELOW, 2 * SETTLING_CYCLES);
        let mut settle = sequence![first_steps, visit, run];
        if port.prefixes == WRITE.prefixes {
            settle.extend(visit);
        }
        Directed { settle, ..self.directed(port) }.interruptions();
        self.schedule.work += 4 * self.design.largest_n;
    }

    fn random_traffic(&mut self) {
        let per_step = interface::per_step(self.design);
        let longest = self.schedule.sizes.iter().map(|size| size.steps).fold(1, u64::max);
        let cycles = (4 * longest).min(self.effort.spare / per_step) + BURST_CYCLES;
        let restart = drive(&[RESTART, LOAD]).sometimes(&[BYPASS]).picking(LARGEST_SIZE);
        self.directed(BOTH).phase("Random stalls.", 2, vec![restart, stalling().cycles(cycles)]);

        let any_size = (MIXED, self.schedule.sizes.len() as u64);
        let anything = stalling().sometimes(&[RESTART, LOAD, BYPASS]);
        let burst = |pick| anything.clone().picking(pick).until_count(CYCLES, RANDOM_BELOW, 4);
        let traffic = stalling().until_count(CYCLES, RANDOM_BELOW, 2 * BURST_CYCLES);
        // The contents only survive a reset with wr_en low.
        let reset = drive(&[RESET]).sometimes(&[RD_EN]).until_count(CYCLES, RANDOM_BELOW, 2);
        let stimuli = sequence![burst(any_size), traffic, burst(SAME_SIZE), traffic, reset];
        let rounds = self.effort.rounds(32, BURST_CYCLES * per_step).max(4);
        self.directed(BOTH).phase("Random restarts, sizes, orders and resets.", rounds, stimuli);
    }

    fn finish(mut self) -> Schedule {
        let counted = interface::per_step(self.design) * self.schedule.counted_cycles();
        self.schedule.work = 2 * self.width.div_ceil(32) * (self.schedule.work + counted);
        if !self.design.preload {
            BOTH.flags(&[LOAD]).into_iter().for_each(|load| self.schedule.omit_control(load));
        }
        self.schedule
    }
}

/// Each side has the address generator's controls and status, but not its addresses.
fn ports(design: &Design, width: u32) -> Vec<Port> {
    let data = Some(interface::per_step(design) * u64::from(width));
    let side = |prefix: &'static str| {
        let is_kept = move |port: &Port| match &*port.name {
            "addr" | "row" | "bank" | "lane" => false,
            "window_last" => prefix == "wr",
            _ => true,
        };
        let ports = interface::address_ports(&Design { bypass: true, ..design.clone() });
        let renamed = move |port: Port| Port { name: format!("{prefix}_{}", port.name), ..port };
        ports.into_iter().filter(is_kept).map(renamed)
    };
    let read_data =
        [output("rd_data", data), output("rd_data_valid", None), output("rd_data_last", None)];
    side("wr").chain([input("wr_data", data)]).chain(side("rd")).chain(read_data).collect()
}
