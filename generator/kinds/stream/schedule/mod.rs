//! The schedule of the stream cores' testbenches, which run it once for each core.

mod flow_control;
mod framing;

use crate::design::{Buffer, Design, Framing};
use crate::kinds::stream::Stream;
use crate::math::modular::{bits, factorize};
use crate::schedule::interface::{self, Port, Size, input, output};
use crate::schedule::stimulus::{
    ANY_OF, EXACTLY, LARGEST_SIZE, PACKETS, Pick, RESET, Stimulus, Symbol, drive, symbols,
};
use crate::schedule::{Effort, Schedule};

symbols! { CONTROLS:
    SEND = "the source offers its next beat",
    RECEIVE = "the sink is ready",
    STALL_SOURCE = "the source waits for `stall` cycles before each beat",
    STALL_SINK = "the sink leaves each beat waiting for `stall` cycles",
    STALL_FIRST = "the sink leaves each packet's first beat waiting for `stall` cycles",
    DELAY_LAST = "the source holds a packet's final beat back until both streams are idle",
    STALL_AT_ENDS = "the sink stalls a packet's first and last beats until both streams are idle",
    WRONG_TLAST = "the source inverts tlast",
    CHECK_RATE = "the cycles without s_axis_tready are checked against the datasheet",
    IN_SERIES = "with RESET: from now on, the interleaver feeds the deinterleaver",
}

symbols! { STATUS:
    SOURCE_VALID = "s_axis_tvalid is high",
    BEAT_IN = "an input beat is transferred",
    IN_LAST = "the source is at a packet's final beat",
    STALLED = "an output beat waits for the sink",
    BEAT_OUT = "an output beat is transferred",
    OUT_LAST = "the output beat is its packet's last",
    THIRD_PACKET = "with OUT_LAST: the packet is the third since the reset",
    BAD_LENGTH = "with OUT_LAST: the packet's length is not in the table",
    ONE_BEAT = "with OUT_LAST: the packet has one beat",
    OVERLONG = "with OUT_LAST: the packet is over twice as long as the memory",
    AFTER_BAD = "with OUT_LAST: the packet follows one of a bad length",
    NOT_EMPTY = "more beats have gone in than have come out",
    FULL = "the core holds as many beats as its memory has room for",
    DRAINED = "some beats went in, and all have come out",
    IDLE = "no beat has been transferred for IDLE_CYCLES",
    ERROR_PULSE = "frame_error is high",
    ROUND_TRIP = "a packet has come through both cores",
}

/// A stream core's documented timing at full rate, in cycles.
#[derive(Clone, Copy)]
pub(crate) struct StreamLatency {
    /// How long `s_axis_tready` is low between two blocks. The time for which a single buffer
    /// drains a packet is not counted.
    pub block_gap: u64,
    /// From the first block's final input beat to its first output beat.
    pub first_output: u64,
}

impl StreamLatency {
    /// A core that is slower than the documented figures fails its testbench.
    fn limited(self, design: &Design, stream: &Stream) -> Self {
        let lookup = if design.permutations.len() > 1 { 2 } else { 0 };
        let (gap, latency) = match (stream.framing, stream.buffer) {
            // The gap depends on the degrees of the permutation's powers.
            (Framing::Count, Buffer::Single) => (self.block_gap, self.block_gap - 1),
            (Framing::Count, Buffer::Double) => (0, 2),
            (Framing::Tlast, Buffer::Single) => (4 + lookup, 6 + lookup),
            (Framing::Tlast, Buffer::Double) => (3 + lookup, 6 + lookup),
        };
        Self { block_gap: self.block_gap.min(gap), first_output: self.first_output.min(latency) }
    }
}

pub(crate) fn schedule(
    design: &Design,
    stream: &Stream,
    timing: StreamLatency,
    effort: Effort,
) -> Schedule {
    let timing = timing.limited(design, stream);
    let sizes: Vec<Size> =
        design.permutations.iter().map(|&pi| Size::of_stream(design, pi)).collect();
    let short_count = effort.short_count(sizes.iter().map(|size| size.pi.n()));
    let mut builder = Builder {
        design,
        stream,
        effort,
        changeover: timing.block_gap.max(timing.first_output) + 4,
        longest: design.largest_n / design.lane_count(),
        short: (ANY_OF, short_count as u64),
        short_n: sizes[short_count - 1].pi.n(),
        work: 0,
        schedule: Schedule::new(
            ports(design, stream),
            sizes,
            &["interleaver", "deinterleaver", "series"],
        ),
    };
    builder.constants(timing);
    if design.largest_n > effort.whole {
        builder.one_block();
        return builder.finish();
    }
    builder.fill_and_drain();
    builder.stall_on_every_beat();
    builder.long_stalls();
    builder.random_paces();
    builder.block_boundaries();
    match stream.framing {
        Framing::Count => builder.counted_blocks(),
        Framing::Tlast => {
            builder.every_size();
            builder.bad_packets();
            builder.every_length();
        }
    }
    builder.finish()
}

fn reset() -> Stimulus {
    drive(&[RESET])
}

fn full_rate() -> Stimulus {
    drive(&[SEND, RECEIVE])
}

fn random_stalls() -> Stimulus {
    drive(&[]).sometimes(&[SEND, RECEIVE])
}

fn send(pace: Stimulus, packets: u64) -> Stimulus {
    pace.until_count(PACKETS, EXACTLY, packets)
}

/// Sends with the sink stopped, until the core takes no more.
fn fill() -> Stimulus {
    drive(&[SEND]).until(&[IDLE])
}

/// Receives until the core is empty. It must need no further input, and send nothing extra.
fn drain(sink: &[Symbol]) -> Stimulus {
    drive(sink).until(&[DRAINED, IDLE])
}

struct Builder<'a> {
    design: &'a Design,
    stream: &'a Stream,
    effort: Effort,
    /// More cycles than a core needs between one block and the next.
    changeover: u64,
    /// The beats of the largest size.
    longest: u64,
    /// Picks a short block, for phases with many rounds.
    short: Pick,
    /// The largest N that `short` can pick.
    short_n: u64,
    /// The samples sent so far.
    work: u64,
    schedule: Schedule,
}

impl Builder<'_> {
    fn buffers(&self) -> u64 {
        match self.stream.buffer {
            Buffer::Single => 1,
            Buffer::Double => 2,
        }
    }

    /// Labels are taken modulo this prime, so no two samples of a block have the same.
    fn label_modulus(&self) -> u64 {
        let is_prime = |&number: &u64| factorize(number) == [(number, 1)];
        (self.design.largest_n.max(3)..).find(is_prime).expect("there is no last prime")
    }

    /// A sample may be narrower than a label. It takes this many packets to send every label bit.
    fn packets_for_a_label(&self) -> u64 {
        bits(self.label_modulus()).div_ceil(self.stream.data_width).into()
    }

    fn constants(&mut self, timing: StreamLatency) {
        let is_framed = self.stream.framing == Framing::Tlast;
        let drains_first = is_framed && self.stream.buffer == Buffer::Single;
        let modulus = self.label_modulus();
        // Near the golden ratio, so that neighbours get very different labels, but small enough for
        // VHDL's integers.
        let factor = (modulus * 5 / 8).min(1237);
        self.schedule.define(
            "The cores.",
            &[
                ("WIDTH", self.stream.data_width.into(), "the bits of a sample"),
                ("UNIT", self.design.lane_count(), "the samples in a beat"),
                (
                    "SIZE_BITS",
                    interface::size_bits(self.design).into(),
                    "the bits of a block length",
                ),
                ("FRAMED", is_framed.into(), "1 if tlast ends a block, and 0 if a count does"),
                ("LONGEST", self.longest, "the beats of the largest size"),
                ("CAPACITY", self.buffers() * self.longest, "the beats that the memory holds"),
                ("BLOCK_GAP", timing.block_gap, "the cycles lost between blocks at full rate"),
                (
                    "DRAINS_FIRST",
                    drains_first.into(),
                    "1 if the core drains a block before it takes the next",
                ),
                ("LATENCY", timing.first_output, "the cycles from a block's end to its output"),
                (
                    "IDLE_CYCLES",
                    self.changeover + 8,
                    "more cycles than a core can be busy without a transfer",
                ),
                ("LABEL_MODULUS", modulus, "a prime, so that no two labels in a block are equal"),
                ("LABEL_FACTOR", factor, "a label is its place times this, modulo LABEL_MODULUS"),
                ("LABEL_BITS", bits(modulus).into(), "the bits of a label"),
            ],
        );
        self.schedule.define_symbols(&[&[RESET], CONTROLS].concat(), STATUS, 2);
    }

    /// A phase that runs if the effort allows, and sends at most `samples` in a round.
    fn optional(
        &mut self,
        title: &str,
        wanted: u64,
        samples: u64,
        stimuli: impl Into<Vec<Stimulus>>,
    ) {
        let rounds = self.effort.rounds(wanted, samples);
        self.work += rounds * samples;
        self.schedule.phase(title, rounds, stimuli);
    }

    fn one_block(&mut self) {
        let stimuli = [
            reset(),
            send(full_rate().with(&[CHECK_RATE]), 1).picking(LARGEST_SIZE),
            drain(&[RECEIVE]),
        ];
        self.schedule.phase("One block at full rate.", 1, stimuli);
        self.schedule.cover(true, "an empty buffer", &[DRAINED, IDLE], &[]);
        self.schedule.omissions.push(format!(
            "above N = {}, only one block is run, at full rate. Unchecked: stalls, a full buffer, \
             later blocks and resets. Verilator checks them",
            self.effort.whole
        ));
        self.work += 2 * self.design.largest_n;
    }

    fn finish(mut self) -> Schedule {
        // Two cores, each sample going in and coming out, and as much again for the stalls.
        let per_sample = 8 * u64::from(self.stream.data_width).div_ceil(32);
        self.schedule.work = per_sample * self.work;
        self.schedule
    }
}

fn ports(design: &Design, stream: &Stream) -> Vec<Port> {
    let data = Some(design.lane_count() * u64::from(stream.data_width));
    interface::present([
        (true, input("s_axis_tdata", data)),
        (true, input("s_axis_tvalid", None)),
        (true, output("s_axis_tready", None)),
        (true, input("s_axis_tlast", None)),
        (true, output("m_axis_tdata", data)),
        (true, output("m_axis_tvalid", None)),
        (true, input("m_axis_tready", None)),
        (true, output("m_axis_tlast", None)),
        (stream.framing == Framing::Tlast, output("m_axis_tuser", None)),
        (true, output("frame_error", None)),
    ])
}
