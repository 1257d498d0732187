//! Windows that come in rising order and each run downward: how chains jump from one to the next.
//!
//! Within a window a chain runs as it does in reverse order. Its values at the start of each window
//! are a polynomial in the window's number, so slower chains, the window-start accumulators, supply
//! them. Only the block's first window, and a short final one, start from constants.

use super::access_order::AccessOrder;
use super::control::{Control, block_start, has_output_stage};
use super::window_counters::{WindowCounters, counts_down};
use crate::circuit::{Clocking, Expr, Module, Shape, bits};
use crate::plan::arithmetic::Modulus;
use crate::plan::builder::{Builder, LoadValue, NeededAt, RegisterControl};
use crate::plan::chain::{Chains, Digits, WindowStart};

/// In a window of this many steps, the window-start accumulators have time to load the first window's
/// values after the block has started, and to step on to the second's. That saves fields of the ROM.
const STEPS_TO_CATCH_UP: u64 = 4;

pub(crate) struct Windows<'a> {
    order: &'a AccessOrder<'a>,
    control: &'a Control,
    /// The steps in a whole window.
    length: u64,
    counters: WindowCounters,
    /// Whether the rows' chains have two stages.
    is_pipelined: bool,
    /// The clock enable of the window-start accumulators.
    starts_en: Expr,
    /// Their load enable, if they are loaded a cycle after a block starts.
    late_load: Option<Expr>,
}

impl<'a> Windows<'a> {
    /// `None` if the positions simply fall or rise: with one window, or windows of one step.
    pub(crate) fn new(
        builder: &mut Builder,
        order: &'a AccessOrder,
        control: &'a Control,
    ) -> Option<Self> {
        let longest = order.design.longest_lane() / order.design.positions_per_step;
        let length = order.window_steps().filter(|length| (2..longest).contains(length))?;
        // A second stage doubles the load values, which is cheap only where they are constants. Its
        // window-start accumulators need three steps, and a window that is neither first nor final.
        let is_pipelined = builder.for_speed
            && !control.modulus.is_power_of_two()
            && control.start.is_none()
            && !has_output_stage(order.design)
            && (3..longest.div_ceil(2)).contains(&length);
        let counters = WindowCounters::new(builder, order, control, length, is_pipelined);
        let (starts_en, late_load) = match (&control.start, &control.registers.clocking.enable) {
            (Some(start), Some(enable))
                if order.design.selects_size && length >= STEPS_TO_CATCH_UP =>
            {
                let (module, always) = (&mut builder.module, Clocking::default().without_reset());
                let begins = start.or(&enable.and(&counters.last));
                let note = "a block has begun: load the win_ chains";
                let load = module.delay("win_load", &always, &begins, note);
                let note = "clock enable of the win_ chains";
                (module.delay("win_en", &always, &counters.window_en.or(&load), note), Some(load))
            }
            _ => (counters.window_en.clone(), None),
        };
        Some(Self { order, control, length, counters, is_pipelined, starts_en, late_load })
    }

    pub(crate) fn window_last(&self) -> &Expr {
        &self.counters.window_last
    }

    pub(crate) fn last(&self) -> &Expr {
        &self.counters.last
    }

    /// The chains for the rows, which are pipelined where that is supported and wanted. With
    /// `preload` and a power of two of block lanes, they hold whole addresses.
    pub(crate) fn row_chains(&self, builder: &mut Builder, carries: bool) -> Chains {
        let (modulus, lanes) = (&self.control.modulus, self.order.design.lane_count());
        if self.is_pipelined {
            return self.pipelined_chains(builder);
        }
        let digits = (carries
            && self.order.design.preload
            && !modulus.is_constant
            && lanes.is_power_of_two())
        .then(|| Digits {
            bank_width: bits(lanes),
            rows: self.order.each(|variant| self.order.lane_length(variant)),
        });
        self.single_cycle_chains(digits.is_none(), |control| {
            Chains::single_cycle(modulus, control).giving_carries(carries).of_digits(digits.clone())
        })
    }

    /// The chains mod P for the banks.
    pub(crate) fn bank_chains(&self, modulus: &Modulus) -> Chains {
        self.single_cycle_chains(false, |control| Chains::single_cycle(modulus, control))
    }

    /// `periodic` says that the chains' sequences repeat after a block, as rows do and banks don't.
    fn single_cycle_chains(
        &self,
        periodic: bool,
        chains: impl Fn(&RegisterControl) -> Chains,
    ) -> Chains {
        // The window after the final one is then the next block's first, with no load from constants.
        let wraps = periodic && self.all_whole();
        let window_start = self.has_middle_windows().then(|| WindowStart {
            chains: chains(&self.starts_control(wraps)),
            firsts: vec![if self.late_load.is_some() { 0 } else { self.stride() }],
            stride: self.stride(),
        });
        let loads = (&self.counters.window_last, self.next_window(wraps));
        chains(&self.control.registers).following_windows(loads, window_start)
    }

    /// Chains whose second stage is loaded with each window's step 0, and then with its step 1.
    fn pipelined_chains(&self, builder: &mut Builder) -> Chains {
        let (Control { modulus, registers, .. }, counters) = (self.control, &self.counters);
        let (module, window_last) = (&mut builder.module, &counters.window_last);
        let note = "high on a window's first step, if another window came before it";
        let window_first = module.delay("window_first", &registers.clocking, window_last, note);
        let note = "load enable of the accumulators, for a window's first two steps";
        let enable = module.noted_wire("window_load", window_last.or(&window_first), note);
        let starts = RegisterControl::new(self.pipelined_starts(module, &window_first), Some(0));

        let is_short = !self.all_whole();
        let choices = [
            is_short.then(|| (window_last.and(&counters.in_penultimate), self.final_window(0))),
            Some((window_last.clone(), LoadValue::WindowStart(0))),
            is_short.then(|| (counters.in_final.clone(), self.final_window(1))),
            Some((Expr::Flag(true), LoadValue::WindowStart(1))),
        ];
        let chains = Chains::new(builder, modulus, &starts, false);
        let window_start = WindowStart { chains, firsts: vec![0, 1], stride: self.stride() };
        let loads = (&enable, choices.into_iter().flatten().collect());
        Chains::new(builder, modulus, registers, false).following_windows(loads, Some(window_start))
    }

    /// The clear and the enable of pipelined window-start accumulators. Both are registers, which
    /// keeps these accumulators out of the fan-out of `en`, `restart` and the reset.
    fn pipelined_starts(&self, module: &mut Module, window_first: &Expr) -> Clocking {
        let Clocking { enable, clear, .. } = &self.control.registers.clocking;
        let restarted =
            module.register("restarted", Shape::Flag, "high after a reset or a restart");
        let restart = clear.clone().unwrap_or(Expr::Flag(false));
        module.drive(&restarted, &Clocking::default(), &Expr::Flag(true), &restart);
        let (always, restarted) = (Clocking::default(), restarted.value);
        let mut used = enable.iter().fold(window_first.clone(), |first, en| en.and(&first));
        let mut rewinds = restarted.clone();
        if !self.all_whole() {
            // A short final window starts from constants, so they go straight back to the first.
            let note = "the win accumulators go back to the first window, for the next block";
            let ends = used.and(&self.counters.in_penultimate);
            rewinds = rewinds.or(&module.delay("win_rewind", &always, &ends, note));
            used = used.and(&self.counters.in_final.inverted());
        }
        let note = "clock enable of the win accumulators: their values have been used, or a restart \
                    has cleared them to those of the window that is already running";
        let enable = module.delay("win_en", &always.without_reset(), &used.or(&restarted), note);
        Clocking::when(&enable).cleared_by(&rewinds).without_reset()
    }

    /// Where step 0 of the next window comes from, in order of priority.
    fn next_window(&self, wraps: bool) -> Vec<(Expr, LoadValue)> {
        let WindowCounters { in_final, in_penultimate, .. } = &self.counters;
        let mut choices = [
            (!wraps).then(|| (in_final.clone(), block_start(self.order))),
            (!self.all_whole()).then(|| (in_penultimate.clone(), self.final_window(0))),
            self.has_middle_windows().then_some((Expr::Flag(true), LoadValue::WindowStart(0))),
        ];
        if counts_down(self.order) {
            // The two flags then exclude each other. In this order, the last two choices merge if they are equal.
            choices.swap(0, 1);
        }
        choices.into_iter().flatten().collect()
    }

    fn final_window(&self, step: i64) -> LoadValue {
        let before_block = |steps: u64| steps.min(self.length) as i64 - steps as i64;
        let steps = self.order.each(|variant| before_block(self.order.steps(variant)) + step);
        LoadValue::FinalWindow { step, steps }
    }

    /// Positions fall as steps rise, so each window starts this many steps from the one before.
    fn stride(&self) -> i64 {
        -(self.length as i64)
    }

    /// Whether no size ends in a short window.
    fn all_whole(&self) -> bool {
        self.order
            .each(|v| self.order.steps(v))
            .iter()
            .all(|steps| steps.is_multiple_of(self.length))
    }

    /// Whether any window starts from the window-start accumulators, and not from constants.
    fn has_middle_windows(&self) -> bool {
        let longest = self.order.design.longest_lane() / self.order.design.positions_per_step;
        self.all_whole() || longest > 2 * self.length
    }

    /// The control of the window-start accumulators.
    fn starts_control(&self, wraps: bool) -> RegisterControl {
        let RegisterControl { clocking, reset_step, .. } = &self.control.registers;
        // They need the clear only where it is what starts a block.
        let clear = clocking.clear.clone().filter(|_| self.control.start.is_none());
        let clocking = Clocking { enable: Some(self.starts_en.clone()), clear, ..clocking.clone() };
        let mut control = RegisterControl::new(clocking, reset_step.map(|_| 0));
        if let Some(load) = &self.late_load {
            return control.loading(load, block_start(self.order));
        }
        if let Some(start) = &self.control.start {
            let (needed_at, steps) = (NeededAt::BlockStart, self.order.at_step(0));
            control =
                control.loading(start, LoadValue::Constants { name: "start", needed_at, steps });
        }
        if wraps {
            control
        } else {
            control.loading(&self.counters.in_final, block_start(self.order))
        }
    }
}
