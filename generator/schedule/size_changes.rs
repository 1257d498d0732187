//! Directed phases for a `size` port: preloading, and every value that the port can take.

use super::directed::{
    BAD_SIZE, BYPASS, Directed, EN, JUST_LOADED, LAST_STEP, LOAD, LOOKING_UP, NO_SIZE, RESTART,
    RUNNING, SETTLING_CYCLES, interruption, stalling, to_final_step,
};
use super::stimulus::{
    ANY_OF, AROUND_EACH, CYCLES, INCREASING, MIXED, NEAR_MISS, NEW_SIZE, OLD_SIZE, RANDOM_BELOW,
    RESET, SWEPT, drive, sequence,
};
use super::{LOOKUP_LIMIT, LookupLatency, interface};

/// How many values are drawn at random for a `size` port that is too wide to try them all.
const SAMPLED_SIZE_VALUES: u64 = 4096;
/// On such a port, every value up to this far from 0 or from a size is tried, if that is affordable.
const NEAR: u64 = 32;

impl Directed<'_> {
    pub(crate) fn preload(&mut self) {
        let (count, settle) = (self.started_sizes(), self.settle.clone());
        let (any, mixed, old) = ((ANY_OF, count), (MIXED, count), (OLD_SIZE, count));
        let restart = drive(&[RESTART]).sometimes(&[EN, BYPASS]);
        let load = |pick| stalling().with(&[LOAD]).picking(pick);
        let each_distance = stalling().until_count(CYCLES, SWEPT, SETTLING_CYCLES);
        let (rounds, wait) = (self.rounds_for_each_distance(), stalling().cycles(SETTLING_CYCLES));

        let reset = interruption(RESET).picking(any);
        let stimuli = sequence![reset, restart, settle, load(any), settle, restart, settle];
        self.phase("A restart with no size, and a load with no restart.", 4, stimuli);

        let stimuli = sequence![drive(&[RESET, LOAD]).picking(any), restart, wait];
        self.phase("A load during a reset, which is ignored.", 1, stimuli);

        let (start, new) = (self.start_plain(old), load((NEW_SIZE, count)));
        let stimuli = sequence![start, new, each_distance, restart, settle, restart, wait];
        self.phase("A load at each distance before two restarts.", rounds, stimuli);

        let start = drive(&[RESTART, LOAD]).picking(old);
        let stimuli = sequence![start, each_distance, new, settle, restart, wait];
        self.phase("A load at each distance after a restart.", rounds, stimuli);

        let stimuli = sequence![load(any), each_distance, drive(&[RESET]), restart, wait];
        self.phase("A reset in each cycle after a load.", SETTLING_CYCLES, stimuli);

        let stimuli = sequence![
            load(mixed).until_count(CYCLES, RANDOM_BELOW, SETTLING_CYCLES),
            restart.clone().sometimes(&[LOAD]).picking(mixed),
            load(mixed).until_count(CYCLES, SWEPT, SETTLING_CYCLES + 1),
            settle,
        ];
        self.phase("A load in every cycle around a restart.", rounds, stimuli);

        let change = vec![
            drive(&[LOAD, EN]).picking(self.short),
            drive(&[EN]).cycles(LOOKUP_LIMIT - 1),
            to_final_step(drive(&[EN])),
            restart.with(&[EN]),
        ];
        let stimuli = sequence![self.start_plain(self.short), change, change, settle];
        let rounds = self.effort.rounds(8, 2 * self.short_n).max(1);
        self.phase("Changes of size with no cycle lost.", rounds, stimuli);

        self.cover(true, "a restart before any load", &[NO_SIZE, RESTART], &[LOAD, RESET]);
        self.cover(true, "a load during a block", &[RUNNING, LOAD], &[RESTART, RESET]);
        self.cover(true, "a load in a change of size", &[LOOKING_UP, JUST_LOADED, LOAD], &[RESET]);
        self.cover(true, "a restart soon after a load", &[JUST_LOADED, RESTART], &[LOAD, RESET]);
        let (ends, absent) = (self.schedule.whole_count() > 0, &[JUST_LOADED, LOAD, RESET]);
        self.cover(ends, "a change with no cycle lost", &[LAST_STEP, EN, RESTART], absent);
    }

    /// `per_step` is what a cycle costs, in addresses.
    pub(crate) fn every_value_of_size(&mut self, latency: LookupLatency, per_step: u64) {
        let wait = match self.design.preload {
            true => LOOKUP_LIMIT + 1,
            false => latency.to_valid.max(latency.to_size_error),
        };
        // With en low, a simulator has little to do between the restarts.
        let stimuli = |pick| vec![drive(&[RESTART, LOAD]).picking(pick), drive(&[]).cycles(wait)];
        let (bits, count) = (interface::size_bits(self.design), self.schedule.sizes.len() as u64);
        let affordable = self.effort.size_values / per_step.div_ceil(8);
        let rounds = if 1 << bits <= affordable { 1 << bits } else { NEAR.min(1 << bits) };
        let from_zero = self.side.drive(stimuli((INCREASING, 0)));
        self.schedule.sampled_phase("Every value of size.", [rounds, 1 << bits], from_zero);
        if rounds < 1 << bits {
            let drawn = affordable.min(SAMPLED_SIZE_VALUES) / 2;
            self.phase("Near misses of the sizes.", drawn, stimuli((NEAR_MISS, 0)));
            self.phase("Random values of size.", drawn, stimuli((MIXED, count)));
            let near = (drawn / count).clamp(1, NEAR);
            let around = count * (2 * near + 1);
            self.phase("Every value near each size.", around, stimuli((AROUND_EACH, near)));
            self.schedule.omissions.push(format!(
                "of the 2^{bits} values of size, only those within {near} of a size and {} others \
                 were tried",
                rounds + 2 * drawn
            ));
        }
        self.cover(true, "a size that is refused", &[BAD_SIZE], &[]);
    }
}
