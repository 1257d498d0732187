//! The counters that follow a block's windows, and the flags that they give.

use super::access_order::AccessOrder;
use super::control::{Control, has_output_stage};
use crate::circuit::{Clocking, Expr, Register, Shape, bits};
use crate::plan::arithmetic::Step;
use crate::plan::builder::{Builder, NeededAt, RegisterControl};

pub(super) struct WindowCounters {
    pub window_last: Expr,
    pub last: Expr,
    pub in_final: Expr,
    pub in_penultimate: Expr,
    /// The clock enable of registers that change once a window.
    pub window_en: Expr,
}

/// How each variant's block divides into windows.
struct WindowLayout<'a> {
    order: &'a AccessOrder<'a>,
    /// The steps in a whole window.
    length: u64,
    /// The formula of the steps in a block.
    steps_name: String,
}

/// Whether the windows of a block are counted down. That takes fewer fields of the ROM, which pays
/// with `preload`, where each field also has a `cfg_` register.
pub(super) fn counts_down(order: &AccessOrder) -> bool {
    order.design.preload
}

impl WindowCounters {
    /// `length` is the steps in a whole window: at least 2, and fewer than the longest block's.
    /// `one_enable` puts every register on the steps' clock enable, which is faster but larger.
    pub(super) fn new(
        builder: &mut Builder,
        order: &AccessOrder,
        control: &Control,
        length: u64,
        one_enable: bool,
    ) -> Self {
        let layout = WindowLayout { order, length, steps_name: order.steps_name() };
        let ahead = if has_output_stage(order.design) {
            " The flags run a step ahead of the generator's output registers."
        } else {
            ""
        };
        builder.module.part(
            "Windows",
            format!(
                "A window is {length} steps, but the block's final window may be shorter. One counter \
                 follows the steps of a window, and another the windows of a block. Each flag is a \
                 register, so it is computed one step, or one window, before it is needed.{ahead}"
            ),
        );
        let mut declare = |name, note| builder.module.register(name, Shape::Flag, note);
        let flags = Flags {
            window_last: declare("window_last", "high on each window's final step"),
            last: declare("last", "high on the block's final step"),
            in_final: declare("in_final", "high through the block's final window"),
            in_penultimate: declare(
                "in_penultimate",
                "high through the window before the final one",
            ),
        };
        layout.count_steps(builder, &control.registers, &flags);

        let Clocking { enable, .. } = &control.registers.clocking;
        let window_ends =
            enable.iter().fold(flags.window_last.value.clone(), |last, en| en.and(&last));
        let window_en = control.start.iter().fold(window_ends, |ends, start| start.or(&ends));
        let note = "clock enable of what changes once a window";
        let window_en = builder.module.noted_wire("window_en", window_en, note);
        let clocking =
            Clocking { enable: Some(window_en.clone()), ..control.registers.clocking.clone() };
        if let Some(start) = control.start.as_ref().filter(|_| counts_down(order)) {
            layout.count_windows_down(builder, (&clocking, start), &flags);
        } else if one_enable {
            layout.count_windows(builder, &control.registers, &flags, &flags.window_last.value);
        } else {
            let registers = RegisterControl { clocking, ..control.registers.clone() };
            layout.count_windows(builder, &registers, &flags, &Expr::Flag(true));
        }
        Self {
            window_last: flags.window_last.value,
            last: flags.last.value,
            in_final: flags.in_final.value,
            in_penultimate: flags.in_penultimate.value,
            window_en,
        }
    }
}

/// Declared before they are driven, because each counter reads the flags of the other.
struct Flags {
    window_last: Register,
    last: Register,
    in_final: Register,
    in_penultimate: Register,
}

impl WindowLayout<'_> {
    fn windows(&self, variant: usize) -> u64 {
        self.order.steps(variant).div_ceil(self.length)
    }

    /// The steps in the final window.
    fn final_steps(&self, variant: usize) -> u64 {
        (self.order.steps(variant) - 1) % self.length + 1
    }

    /// A flag of the running variant.
    fn flag(
        &self,
        builder: &mut Builder,
        name: &str,
        holds: impl Fn(usize) -> bool,
        note: &str,
    ) -> Expr {
        builder.flag(NeededAt::AnyStep, name, &self.order.each(holds), note)
    }

    /// Drives `window_last` and `last`.
    fn count_steps(&self, builder: &mut Builder, control: &RegisterControl, flags: &Flags) {
        let (order, length, steps_name) = (self.order, self.length, &self.steps_name);
        let width = bits(length);
        let note = format!("{length} - 2: the step before a whole window's final one");
        let whole_match =
            builder.word(NeededAt::AnyStep, "step_match", width, &[length - 2], &note);
        let final_steps = order.each(|variant| self.final_steps(variant));
        let final_match = if final_steps.iter().all(|&steps| steps == length) {
            whole_match.clone()
        } else {
            let values = order.each(|variant| final_steps[variant].wrapping_sub(2));
            let note = format!(
                "({steps_name} - 1) mod {length} - 1: the step before the block's final one"
            );
            builder.word(NeededAt::AnyStep, "final_step_match", width, &values, &note)
        };
        let note = format!("high if {steps_name} = 1, so that a block has one step");
        let one_step = self.flag(builder, "one_step", |v| order.steps(v) == 1, &note);
        let note = format!("high if {steps_name} mod {length} = 1: the final window has one step");
        let lone_step = match final_steps.contains(&1) && counts_down(order) {
            true => final_match.equals(&Expr::word(width, u64::MAX)),
            false => self.flag(builder, "final_is_one_step", |v| final_steps[v] == 1, &note),
        };

        let (window_last, in_final) = (&flags.window_last.value, &flags.in_final.value);
        let count =
            builder.module.register("step", Shape::word(width), "the step within the window");
        let target = builder.choose("step_target", 0, in_final, [&final_match, &whole_match]);
        let module = &mut builder.module;
        let incremented = count.value.plus(&Expr::word(width, 1));
        let counted = module.wire(
            "step_counted",
            module.override_with(window_last, &Expr::word(width, 0), &incremented),
        );
        let closes = window_last.inverted().and(&count.value.equals(&target));
        let closes = module.noted_wire("window_closes", closes, "the next step ends this window");
        let lone = in_final.and(&one_step).or(&flags.in_penultimate.value.and(&lone_step));
        let mut lone = window_last.and(&lone);
        if lone != Expr::Flag(false) {
            let why = if counts_down(order) { ", so its match is -1" } else { "" };
            let note = format!("the next window is the final one, and is one step long{why}");
            lone = module.noted_wire("lone_step_follows", lone, &note);
        }

        let counts = (|_, step| step as u64, |step: Step| format!("step {}", step.number()));
        builder.drive(&count, control, counts, &counted);
        let ends_window = (
            |v, step| u64::from(step + 1 == order.steps(v).min(length) as i64),
            |step: Step| format!("high if min({steps_name}, {length}) = {}", step.number() + 1),
        );
        builder.drive(&flags.window_last, control, ends_window, &lone.or(&closes));
        let ends_block = (
            |v, step| u64::from(step + 1 == order.steps(v) as i64),
            |step: Step| format!("high if {steps_name} = {}", step.number() + 1),
        );
        builder.drive(&flags.last, control, ends_block, &lone.or(&closes.and(in_final)));
    }

    /// Drives `in_final` and `in_penultimate` from one field of the ROM.
    fn count_windows_down(
        &self,
        builder: &mut Builder,
        (clocking, start): (&Clocking, &Expr),
        Flags { in_final, in_penultimate, .. }: &Flags,
    ) {
        let later = self.order.each(|variant| self.windows(variant) - 1);
        let width = bits(later.iter().max().expect("a design has a size") + 1);
        let note =
            format!("({} - 1) div {}: the windows after the first", self.steps_name, self.length);
        let [at_start, again] = [(NeededAt::BlockStart, "start"), (NeededAt::AnyStep, "first")]
            .map(|(when, suffix)| {
                builder.word(when, &format!("left_{suffix}"), width, &later, &note)
            });
        let first = builder.choose("left_load", 0, start, [&at_start, &again]);

        let module = &mut builder.module;
        let left = module.register("left", Shape::word(width), "the windows after this one");
        let begins = module.wire("block_begins", start.or(&in_final.value));
        let number = |value| Expr::word(width, value);
        for (register, loaded, counted) in [
            (&left, first.clone(), left.value.minus(&number(1))),
            (in_final, first.equals(&number(0)), in_penultimate.value.clone()),
            (in_penultimate, first.equals(&number(1)), left.value.equals(&number(2))),
        ] {
            module.drive_from_zero(register, clocking, &begins.select(&loaded, &counted));
        }
    }

    /// The same with a counter that counts up. A window ends in each enabled cycle with `ends` high.
    fn count_windows(
        &self,
        builder: &mut Builder,
        control: &RegisterControl,
        flags: &Flags,
        ends: &Expr,
    ) {
        let windows = self.order.each(|variant| self.windows(variant));
        let width = bits(*windows.iter().max().expect("a design has a size"));
        let windows_name = format!("ceil({} / {})", self.steps_name, self.length);
        let values = self.order.each(|variant| windows[variant].wrapping_sub(3));
        let note = format!("{windows_name} - 3: the window before the penultimate one");
        let target = builder.word(NeededAt::AnyStep, "window_match", width, &values, &note);
        let has = |count: u64| format!("high if {windows_name}, the number of windows, is {count}");
        let one_window = self.flag(builder, "one_window", |v| windows[v] == 1, &has(1));
        let two_windows = self.flag(builder, "two_windows", |v| windows[v] == 2, &has(2));

        let Flags { in_final, in_penultimate, .. } = flags;
        let module = &mut builder.module;
        let count = module.register("window", Shape::word(width), "the window within the block");
        let incremented = count.value.plus(&ends.resized(width));
        let counted =
            module.override_with(&ends.and(&in_final.value), &Expr::word(width, 0), &incremented);
        let counted = module.wire("window_counted", counted);
        builder.drive(&count, control, (|_, _| 0, |_| "the first window".into()), &counted);
        // As gates, because synthesis would turn a multiplexer back into a second clock enable.
        let at_end =
            |flag: &Register, next: &Expr| ends.and(next).or(&ends.inverted().and(&flag.value));
        let next = at_end(in_final, &in_penultimate.value.or(&in_final.value.and(&one_window)));
        builder.drive(in_final, control, (|v, _| (windows[v] == 1).into(), |_| has(1)), &next);
        let matches = count.value.equals(&target);
        let next =
            builder.choose("penultimate_follows", 0, &in_final.value, [&two_windows, &matches]);
        builder.drive(
            in_penultimate,
            control,
            (|v, _| (windows[v] == 2).into(), |_| has(2)),
            &at_end(in_penultimate, &next),
        );
    }
}
