//! Phases that stall the source and the sink, fill the buffer, and reset the core.

use super::{
    BEAT_OUT, Builder, CHECK_RATE, DELAY_LAST, DRAINED, ERROR_PULSE, FULL, IDLE, IN_LAST,
    IN_SERIES, NOT_EMPTY, OUT_LAST, RECEIVE, RESET, ROUND_TRIP, SEND, SOURCE_VALID, STALL_AT_ENDS,
    STALL_SINK, STALL_SOURCE, STALLED, THIRD_PACKET, WRONG_TLAST, drain, fill, full_rate,
    random_stalls, reset, send,
};
use crate::design::{Buffer, Framing};
use crate::schedule::STALL_LENGTHS;
use crate::schedule::stimulus::{
    CYCLES, INCREASING, LARGEST_SIZE, MIXED, Pick, RANDOM_BELOW, SMALLEST_SIZE, SWEPT, Stimulus,
    Symbol, drive, sequence,
};

/// How long random stalls last in the phase that runs at every block length.
const RANDOM_CYCLES: u64 = 64;

impl Builder<'_> {
    /// The directed phases that hit the cover points, at any block length.
    pub(super) fn fill_and_drain(&mut self) {
        let largest = |stimulus: Stimulus| stimulus.picking(LARGEST_SIZE);
        let wrong_tlast: &[Symbol] =
            if self.stream.framing == Framing::Count { &[WRONG_TLAST] } else { &[] };
        let mut stimuli = vec![
            reset(),
            // The inputs keep their values during the next reset, so it must suppress a frame error.
            drive(&[SEND]).with(wrong_tlast).until(&[NOT_EMPTY]),
            reset(),
            fill(),
            random_stalls().cycles(RANDOM_CYCLES),
        ];
        if self.stream.buffer == Buffer::Single {
            stimuli.push(send(full_rate().with(&[STALL_AT_ENDS]), 1));
        }
        // A short packet's final beat may be on offer already, which leaves nothing to hold back.
        let packets = if self.longest > 2 * RANDOM_CYCLES { 1 } else { 2 };
        stimuli.extend([
            send(full_rate().with(&[STALL_AT_ENDS, DELAY_LAST]).with(wrong_tlast), packets),
            drain(&[RECEIVE, STALL_AT_ENDS]),
        ]);
        let title = "Fill the buffer, go on into a third block, and drain it.";
        self.schedule.phase(title, 1, stimuli.into_iter().map(largest).collect::<Vec<_>>());

        let stimuli =
            [fill(), reset(), send(full_rate().with(&[CHECK_RATE]), 2), drain(&[RECEIVE])];
        self.schedule.phase(
            "Fill it again, reset it, and run at full rate.",
            1,
            stimuli.map(largest),
        );

        let stimuli = [
            reset().with(&[IN_SERIES]),
            send(full_rate(), 1).picking(self.short),
            drain(&[RECEIVE]),
        ];
        self.schedule.phase("Through both cores.", 1, stimuli);
        self.work += 16 * self.design.largest_n;

        let schedule = &mut self.schedule;
        schedule.cover(true, "a full buffer", &[FULL, SOURCE_VALID, IDLE], &[]);
        schedule.cover(true, "an empty buffer", &[DRAINED, IDLE], &[]);
        schedule.cover(
            true,
            "a pause before a final beat",
            &[IN_LAST, DELAY_LAST],
            &[SOURCE_VALID],
        );
        schedule.cover(true, "a stall on a final beat", &[STALLED, OUT_LAST], &[]);
        schedule.cover(true, "the end of a third block", &[BEAT_OUT, OUT_LAST, THIRD_PACKET], &[]);
        schedule.cover(true, "a reset of a full buffer", &[RESET, FULL], &[]);
        schedule.cover(self.longest > 2, "a reset in mid-block", &[RESET, NOT_EMPTY], &[FULL]);
        schedule.cover(true, "a frame error", &[ERROR_PULSE], &[]);
        schedule.cover(true, "a block through both cores", &[ROUND_TRIP], &[]);
    }

    /// Random stalls miss some beats, and a register that ignores its enable may matter on only one.
    pub(super) fn stall_on_every_beat(&mut self) {
        let stalled = |sides: &[Symbol], stall, packets, pick| {
            let input = send(full_rate().with(sides), packets).picking(pick);
            [reset(), input.stalling(stall), drain(&[RECEIVE]).with(sides).stalling(stall)]
        };
        let picks = [
            ("the largest size", LARGEST_SIZE),
            ("the smallest size", SMALLEST_SIZE),
            ("a size that the seed chooses", self.schedule.each_size()),
        ];
        for stall in STALL_LENGTHS {
            // A second block goes in while the first comes out. Long stalls cost too much for that.
            let packets = if stall == 1 { 2 } else { 1 };
            for &(name, pick) in picks.iter().take(self.schedule.sizes.len()) {
                let title = format!("Stall every beat of {name} for {stall} cycle(s), in and out.");
                let stimuli = stalled(&[STALL_SOURCE, STALL_SINK], stall, packets, pick);
                self.schedule.phase(&title, 1, stimuli);
                self.work += 3 * (stall + 1) * self.design.largest_n / 2;
            }
            for (name, side) in [("input", STALL_SOURCE), ("output", STALL_SINK)] {
                let title = format!("Stall only the {name} beats, for {stall} cycle(s).");
                let stimuli = stalled(&[side], stall, 3, self.short);
                self.optional(&title, 1, 4 * (stall + 1) * self.short_n, stimuli);
            }
        }
    }

    /// A block that fits in the output pipeline stalls its reads only behind a beat of the block
    /// before, which must wait for the whole changeover. One wrong sample may differ in one bit of
    /// its label, so a block follows for each bit.
    pub(super) fn long_stalls(&mut self) {
        let (packets, stall) = (self.packets_for_a_label() + 1, self.changeover);
        let lanes = self.design.lane_count();
        let sizes = self.design.permutations.iter().map(|pi| pi.n());
        for n in sizes.filter(|n| n / lanes <= stall) {
            let pace = full_rate().with(&[STALL_SINK]).picking((INCREASING, n / lanes));
            let stimuli = [
                reset(),
                send(pace, packets).stalling(stall),
                drain(&[RECEIVE, STALL_SINK]).stalling(stall),
            ];
            let title = format!("Stall every output beat of N = {n} for {stall} cycles.");
            self.schedule.phase(&title, 1, stimuli);
            self.work += packets * stall * n;
        }
    }

    /// Picks short blocks. With tlast framing, some have a length that is not in the table.
    fn any_packet(&self) -> Pick {
        match self.stream.framing {
            Framing::Count => self.short,
            Framing::Tlast => (MIXED, self.short.1),
        }
    }

    pub(super) fn random_paces(&mut self) {
        let wrong_tlast: &[Symbol] =
            if self.stream.framing == Framing::Count { &[WRONG_TLAST] } else { &[] };
        let beats = self.short_n / self.design.lane_count();
        for (title, start, pace) in [
            ("A slow source.", reset(), drive(&[RECEIVE]).sometimes(&[SEND])),
            ("A slow sink.", reset(), drive(&[SEND]).sometimes(&[RECEIVE])),
            ("Both slow.", reset(), random_stalls().sometimes(wrong_tlast)),
            (
                "A sink that waits for tvalid.",
                reset(),
                full_rate().with(&[STALL_SINK, STALL_AT_ENDS]).stalling(1),
            ),
            ("Both slow, through both cores.", reset().with(&[IN_SERIES]), random_stalls()),
        ] {
            let pace = pace.picking(self.any_packet());
            let stimuli = [
                start.clone(),
                pace.clone().until_count(CYCLES, RANDOM_BELOW, 5 * beats + 2 * self.changeover),
                start,
                send(pace, 4),
                drain(&[]).sometimes(&[RECEIVE]),
            ];
            self.optional(title, 3, 8 * self.short_n, stimuli);
        }
    }

    /// Resets and stalls in each of the cycles in which a pipeline fills or empties.
    pub(super) fn block_boundaries(&mut self) {
        let (short, changeover, n) = (self.short, self.changeover, self.short_n);
        let block = vec![send(full_rate(), 1)];
        let most_of_the_output = drive(&[RECEIVE]).cycles(self.schedule.sizes[0].steps);
        let most_beats = self.schedule.sizes[0].steps.saturating_sub(changeover / 2).max(1);
        for (place, before, pace) in [
            ("after a reset", Vec::new(), full_rate()),
            ("around a final input beat", vec![full_rate().cycles(most_beats)], full_rate()),
            ("after a block", block.clone(), full_rate()),
            ("after a block, with the sink stopped", block.clone(), drive(&[SEND])),
            ("at the end of the output", sequence![block, most_of_the_output], drive(&[RECEIVE])),
        ] {
            let wait = pace.until_count(CYCLES, SWEPT, changeover);
            let next = [reset(), send(full_rate().with(&[CHECK_RATE]), 1), drain(&[RECEIVE])];
            let stimuli = sequence![reset(), before, wait, next];
            self.optional(&format!("A reset in each cycle {place}."), changeover, 2 * n, stimuli);
        }

        for (title, one_side) in
            [("The source falls behind.", RECEIVE), ("The sink falls behind.", SEND)]
        {
            let stimuli = [
                reset(),
                send(full_rate(), 1),
                drive(&[one_side]).until_count(CYCLES, SWEPT, changeover),
                send(full_rate(), 2),
                drain(&[RECEIVE]),
            ];
            self.optional(
                title,
                changeover,
                3 * n,
                stimuli.map(|stimulus| stimulus.picking(short)),
            );
        }
    }
}
