//! Builds a chain's accumulators, one for each order of difference.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::instance::Digits;
use super::xor_load::{LoadCycle, mask_register};
use crate::circuit::{Expr, Shape};
use crate::plan::arithmetic::{
    AccumulatorSpec, Bias, InitialValue, Modulus, Sequence, Step, SumLoad,
};
use crate::plan::builder::{Builder, LoadValue, NeededAt, RegisterControl, RegisterValues, Values};

/// Chains with one modulus and one control. Accumulators that would be equal are built once.
pub(crate) struct Chains {
    pub(super) modulus: Modulus,
    pub(super) registers: RegisterControl,
    /// The control of the first stage of a pipelined accumulator, which windows don't load.
    stage_one: RegisterControl,
    pub(super) pipelined: bool,
    give_carries: bool,
    pub(super) follows_windows: bool,
    /// Set if the chains hold whole addresses, and `modulus` is only that of their rows. Each
    /// accumulator is then an instance of one sub-module.
    pub(crate) digits: Option<Digits>,
    /// The wire that those instances share, once there is one.
    pub(super) load_enable: OnceCell<Expr>,
    /// What the names of differences have between the chain's name and their order.
    infix: &'static str,
    pub(super) window_start: Option<Box<WindowStart>>,
    levels: HashMap<(Sequence, Bias), Level>,
    pub(super) upper_digits: HashMap<(Sequence, Bias), Expr>,
}

/// The window-start accumulators: chains that step once a window. For each of `firsts` there is one
/// that holds, at its step w, what a main chain holds at step `first + w·stride`.
pub(crate) struct WindowStart {
    pub chains: Chains,
    pub firsts: Vec<i64>,
    pub stride: i64,
}

/// One order of difference in a chain: an accumulator, or a constant at the chain's end.
#[derive(Clone)]
pub(super) struct Level {
    value: Expr,
    pub carry: Option<Expr>,
    /// For each variant, `value` while the accumulators are held clear.
    while_clear: Vec<u64>,
    /// The names of this level and of those above it.
    names: Vec<String>,
}

impl WindowStart {
    /// Builds the window-start accumulators of the register `name`, which holds `sequence`.
    fn outputs(
        &mut self,
        builder: &mut Builder,
        name: &str,
        sequence: &Sequence,
        bias: Bias,
    ) -> Vec<Expr> {
        let Self { chains, firsts, stride } = self;
        let output = |(step, &first): (usize, &i64)| {
            let name =
                if firsts.len() == 1 { format!("win_{name}") } else { format!("win{step}_{name}") };
            chains.level(builder, (&name, 0), &sequence.strided(first, *stride), bias).value
        };
        firsts.iter().enumerate().map(output).collect()
    }
}

impl Chains {
    /// Chains that add and reduce in one cycle.
    pub(crate) fn single_cycle(modulus: &Modulus, registers: &RegisterControl) -> Self {
        Self {
            modulus: modulus.clone(),
            registers: registers.clone(),
            stage_one: registers.clone(),
            pipelined: false,
            give_carries: false,
            follows_windows: false,
            load_enable: OnceCell::new(),
            digits: None,
            infix: "diff",
            window_start: None,
            levels: HashMap::new(),
            upper_digits: HashMap::new(),
        }
    }

    /// Chains that are pipelined, if the core is built for speed and a sum has a sign bit to act on.
    pub(crate) fn new(
        builder: &Builder,
        modulus: &Modulus,
        registers: &RegisterControl,
        carries: bool,
    ) -> Self {
        Self {
            pipelined: builder.for_speed && (carries || !modulus.is_power_of_two()),
            ..Self::single_cycle(modulus, registers).giving_carries(carries)
        }
    }

    /// Chains that are the lower digits of [`Self::upper_digit`] must give their carries.
    pub(crate) fn giving_carries(self, give_carries: bool) -> Self {
        Self { give_carries, ..self }
    }

    /// For single-cycle chains whose modulus varies with the size.
    pub(crate) fn of_digits(self, digits: Option<Digits>) -> Self {
        Self { digits, ..self }
    }

    /// Has each accumulator loaded with one of `choices` while `enable` is high, to follow windows.
    pub(crate) fn following_windows(
        self,
        (enable, choices): (&Expr, Vec<(Expr, LoadValue)>),
        window_start: Option<WindowStart>,
    ) -> Self {
        let named = |start: WindowStart| {
            Box::new(WindowStart { chains: Self { infix: "inc", ..start.chains }, ..start })
        };
        let registers = self.registers.choosing(enable, choices);
        Self { registers, follows_windows: true, window_start: window_start.map(named), ..self }
    }

    /// The latency of an accumulator's loop, and so the steps that each difference spans.
    pub(super) fn stride(&self) -> i64 {
        1 + i64::from(self.pipelined)
    }

    /// The name of a chain's difference of this order.
    pub(super) fn name_of_order(&self, chain: &str, order: usize) -> String {
        if order == 0 { chain.into() } else { format!("{chain}_{}{order}", self.infix) }
    }

    /// Builds the chain for `sequence`, and returns its output. The header of a core states the
    /// recurrence of the first chain that is built.
    pub(crate) fn output(
        &mut self,
        builder: &mut Builder,
        name: &str,
        sequence: &Sequence,
        bias: Bias,
    ) -> Expr {
        let level = self.level(builder, (name, 0), &sequence.clone().or_named(name), bias);
        if builder.module.recurrence.is_empty() {
            builder.module.recurrence = self.recurrence(&level.names);
        }
        level.value
    }

    /// The level that holds `sequence`, after building all those above it.
    pub(super) fn level(
        &mut self,
        builder: &mut Builder,
        (chain, order): (&str, usize),
        sequence: &Sequence,
        bias: Bias,
    ) -> Level {
        let bias_matters = self.give_carries || !self.modulus.is_power_of_two();
        let key = (sequence.clone(), if bias_matters { bias } else { Bias::None });
        let name = self.name_of_order(chain, order);
        if sequence.is_constant_in_block() {
            // A port may have the chain's own name.
            let name = if order == 0 { name + "_value" } else { name };
            return self.constant(builder, name, sequence, bias);
        } else if let Some(level) = self.levels.get(&key).cloned() {
            if level.names[0] == name {
                return level;
            }
            let note = format!("always equals {}, so one accumulator serves both", level.names[0]);
            return Level { value: builder.module.alias(&name, &level.value, &note), ..level };
        }
        let difference = sequence.difference(self.stride());
        let addend = self.level(builder, (chain, order + 1), &difference, bias.opposite());
        if self.digits.is_some()
            && self.window_start.as_ref().is_some_and(|start| start.firsts == [0])
        {
            // The window-start accumulator begins from this value too, and would give it its own name.
            let first = self.first_contents(sequence, bias);
            if first.iter().any(|&value| value != first[0]) {
                let note = &self.formula(sequence, Step::OfBlock(0), bias);
                builder.word(
                    NeededAt::AnyStep,
                    &format!("{name}_first"),
                    self.width(),
                    &first,
                    note,
                );
            }
        }
        let window_starts = (self.window_start.as_mut())
            .map_or(Vec::new(), |start| start.outputs(builder, &name, sequence, bias));
        let level =
            self.accumulator(builder, name, [sequence, &difference], bias, &addend, window_starts);
        self.levels.insert(key, level.clone());
        level
    }

    /// What a register holds for `sequence`, in a variant and at a step.
    fn contents<'a>(
        &'a self,
        sequence: &'a Sequence,
        bias: Bias,
    ) -> impl Fn(usize, i64) -> u64 + 'a {
        move |v, step| {
            let value = sequence.value(v, step);
            let m = self.digits.as_ref().map_or(sequence.moduli()[v], |digits| digits.rows[v]);
            (value / m) << self.modulus.width | self.modulus.encode(bias, value % m, m)
        }
    }

    /// The same for each variant, at step 0.
    fn first_contents(&self, sequence: &Sequence, bias: Bias) -> Vec<u64> {
        (0..sequence.moduli().len()).map(|v| self.contents(sequence, bias)(v, 0)).collect()
    }

    fn width(&self) -> u32 {
        self.modulus.width + self.digits.as_ref().map_or(0, |digits| digits.bank_width)
    }

    fn constant(
        &self,
        builder: &mut Builder,
        name: String,
        sequence: &Sequence,
        bias: Bias,
    ) -> Level {
        let values = self.first_contents(sequence, bias);
        let of = Values {
            name: &name,
            shape: Shape::word(self.width()),
            values: &values,
            note: &self.formula(sequence, Step::OfBlock(0), bias),
            biased_by: self.modulus.is_biased(bias).then_some(&self.modulus),
        };
        let value = builder.signal(NeededAt::AnyStep, of);
        Level { value, carry: None, while_clear: values, names: vec![name] }
    }

    fn accumulator(
        &self,
        builder: &mut Builder,
        name: String,
        [sequence, difference]: [&Sequence; 2],
        bias: Bias,
        addend: &Level,
        window_starts: Vec<Expr>,
    ) -> Level {
        let (modulus, control) = (&self.modulus, &self.registers);
        let pass_through_bits = modulus.pass_through_bits(difference.zero_bits());
        let constant_bits = sequence.common_bits().min(pass_through_bits);
        let low_bits = sequence.value(0, 0) % (1 << constant_bits);
        let values = RegisterValues {
            name: &name,
            shape: Shape::word(self.width()),
            constant_bits,
            value: &self.contents(sequence, bias),
            formula: &|step| self.formula(sequence, step, bias),
            biased_by: modulus.is_biased(bias).then_some(modulus),
            window_starts,
        };
        let level = |value, carry| Level {
            value,
            carry,
            while_clear: vec![low_bits; addend.while_clear.len()],
            names: std::iter::once(&name).chain(&addend.names).cloned().collect(),
        };
        if self.digits.is_some() {
            let start = builder.reset_and_load(control, &values);
            let value = self.instance(&mut builder.module, (&name, bias), &start, &addend.value);
            let low_bits = Expr::word(constant_bits, low_bits);
            return level(Expr::concat([value.above(constant_bits), low_bits]), None);
        }
        // At step j, stage one holds the operands of step j − 1 added together.
        let sums = RegisterValues {
            name: &format!("{name}_sum"),
            shape: Shape::word(modulus.width + 1),
            constant_bits,
            value: &|v, step| {
                let sum = sequence.value(v, step - 1) + difference.value(v, step - 1);
                sum.wrapping_sub(sequence.moduli()[v])
            },
            formula: &|step| {
                let [a, b] =
                    [sequence, difference].map(|operand| operand.term(step.plus(-1), modulus.name));
                format!("{a} + {b} - {}", modulus.name)
            },
            biased_by: (!modulus.is_power_of_two()).then_some(modulus),
            window_starts: Vec::new(),
        };
        let (start, stage) = match &control.before_load {
            _ if !self.pipelined => (builder.reset_and_load(control, &values), None),
            None => {
                let stage = SumLoad::Multiplexed(builder.reset_and_load(&self.stage_one, &sums));
                (builder.reset_and_load(control, &values), Some(stage))
            }
            Some(flags) => {
                let cycles =
                    self.load_cycles(flags, (sequence, [&values, &sums]), bias, low_bits, addend);
                let stage = SumLoad::Xored(mask_register(builder, &name, &sums, &cycles));
                (InitialValue { initial: Expr::word(modulus.width, 0), load: None }, Some(stage))
            }
        };
        let spec = AccumulatorSpec {
            bias,
            constant_bits: Expr::word(constant_bits, low_bits),
            pass_through_bits,
            start,
            stage,
            gives_carry: self.give_carries,
        };
        let built =
            spec.build(&mut builder.module, &name, modulus, &control.clocking, &addend.value);
        level(built.value, built.carry)
    }

    /// The masks that load an accumulator whose register, while it is held clear, has `low_bits`.
    fn load_cycles<'a>(
        &self,
        flags: &'a [Expr; 2],
        (sequence, [values, sums]): (&Sequence, [&RegisterValues; 2]),
        bias: Bias,
        low_bits: u64,
        addend: &Level,
    ) -> [LoadCycle<'a>; 2] {
        // One operand is biased, and so has a sign bit of 1.
        let (width, first) = (self.modulus.width, Step::OfBlock(0));
        let idle_sums = addend.while_clear.iter().map(|addend| low_bits + addend + (1 << width));
        // Stage two passes a sum on unchanged if its sign bit matches the register's bias.
        let sign_bit = u64::from(bias == Bias::MinusN) << width;
        let idle_sum = match &addend.names[..] {
            [constant] => format!("2^{width} + {} + {constant}", low_bits),
            _ => format!("2^{width} + {}", low_bits + addend.while_clear[0]),
        };
        let minus_n =
            if bias == Bias::MinusN { format!(" - {}", self.modulus.name) } else { String::new() };
        let first_value = sequence.term(first, self.modulus.name) + &minus_n;
        let cycle = |flag, target: &dyn Fn(usize) -> u64, formula: String| LoadCycle {
            flag,
            masks: idle_sums.clone().enumerate().map(|(v, idle)| target(v) ^ idle).collect(),
            formula: format!("({idle_sum}) XOR ({formula})"),
        };
        [
            cycle(&flags[0], &|v| sign_bit + (values.value)(v, 0), first_value),
            cycle(&flags[1], &|v| (sums.value)(v, 0), (sums.formula)(first)),
        ]
    }
}
