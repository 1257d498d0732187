//! From a size to its word of the coefficient ROM. One cycle finds the address, the next reads the
//! word, and for speed a third registers it.

use super::address_map::AddressMap;
use crate::circuit::{Clocking, Expr, Item, Module, PartId, Role, Rom, RomField, RomWord, Shape};
use crate::design::{Design, Optimize};
use crate::math::Qpp;
use crate::plan::builder::{Builder, SizeSignal};

/// The most registers that share the test of whether a size is in any group.
const GROUP_TESTS: usize = 4;

pub(crate) struct SizeLookup {
    /// Whether the size is in the table. It comes along with the ROM's fields.
    pub known: Expr,
    /// The part for the multiplexers and registers that follow the ROM.
    pub values_part: PartId,
    sizes: Vec<Qpp>,
    unit: u64,
    map: AddressMap,
    address: Expr,
    read_enable: Expr,
    has_output_register: bool,
    fields_part: PartId,
}

impl SizeLookup {
    /// `size` is N divided by `unit`, which divides every N of the table. `read_enable` must be high
    /// in the cycle after `size` has a new value. The ROM's fields then show that size's values in the
    /// next cycle, and hold them until the next read.
    pub(crate) fn in_units(
        builder: &mut Builder,
        sizes: &[Qpp],
        (size, unit): (&Expr, u64),
        read_enable: &Expr,
    ) -> Self {
        Self::new(builder, sizes, (size, unit), [&Expr::Flag(true), read_enable], false)
    }

    /// The cycles from sampling a port until [`Self::of_port`]'s fields show that size's values.
    pub(crate) fn latency(design: &Design) -> u32 {
        2 + u32::from(design.optimize == Optimize::Speed)
    }

    /// Looks up the port `size` in each cycle with `sample` high. `sampled` is that flag a cycle later.
    pub(crate) fn of_port(
        builder: &mut Builder,
        design: &Design,
        size: &Expr,
        [sample, sampled]: [&Expr; 2],
    ) -> Self {
        let mut read_enable = sampled.clone();
        if design.reset.is_async() {
            let note = "the ROM's enable. It has no reset, because an asynchronous change on a block \
                        RAM's pins can corrupt its contents";
            read_enable =
                builder.module.delay("rom_en", &Clocking::default().without_reset(), sample, note);
        }
        Self::new(
            builder,
            &design.permutations,
            (size, 1),
            [sample, &read_enable],
            builder.for_speed,
        )
    }

    /// What lets values be computed from `size`, a register that holds N for a whole block. That saves
    /// cells only if each computed value takes the place of bits of an output register.
    pub(crate) fn size_signal(&self, size: &Expr) -> Option<SizeSignal> {
        let sizes = self.sizes.iter().map(Qpp::n).collect();
        self.has_output_register.then(|| SizeSignal { value: size.clone(), is_ahead: true, sizes })
    }

    /// Adds a key to the fields' names and formulas.
    pub(crate) fn explain(&self, module: &mut Module, key: &str) {
        module.extend_comment(self.fields_part, key);
    }

    /// [`Self::size_signal`] for the port `size`, which is sampled while `sample` is high, and then
    /// delayed to match the ROM's word. `is_early` says that fields are taken straight from that word.
    pub(crate) fn delayed_size(
        &self,
        module: &mut Module,
        size: &Expr,
        sample: &Expr,
        is_early: bool,
    ) -> Option<SizeSignal> {
        module.reopen(self.values_part);
        let low = self.sizes.iter().fold(0, |any, pi| any | pi.n()).trailing_zeros();
        let stages = [
            ("size", Clocking::when(sample), "N, as load sampled it"),
            ("size_delayed", Clocking::default(), "N, in line with rom_word_reg"),
        ];
        let delayed = stages.into_iter().fold(size.clone(), |size, (name, clocking, note)| {
            let register = module.register_above(name, size.width(), &Expr::word(low, 0), note);
            module.drive_from_zero(&register, &clocking.without_reset(), &size);
            register.value
        });
        self.size_signal(&delayed).map(|size| SizeSignal { is_ahead: !is_early, ..size })
    }

    fn new(
        builder: &mut Builder,
        sizes: &[Qpp],
        (size, unit): (&Expr, u64),
        [sample, read_enable]: [&Expr; 2],
        has_output_register: bool,
    ) -> Self {
        let map = AddressMap::new(sizes.iter().map(|pi| pi.n() / unit).collect());
        let module = &mut builder.module;
        let read_enable = match read_enable.is_whole_signal() {
            true => read_enable.clone(),
            false => module.noted_wire("rom_en", read_enable.clone(), "read the ROM"),
        };
        module.part(
            "ROM address",
            "The table's sizes fall into groups whose members differ in only a few bits. Those bits, \
             under a prefix for the group, are the ROM's address. A size is in the table if its other \
             bits fit a group, and its word of the ROM is in use.",
        );
        let mut cases: Vec<_> = map.cases(size).collect();
        let (_, otherwise) = cases.pop().expect("a table has a size");
        let address = module.decoder("rom_addr_next", size, cases, otherwise);
        // An asynchronous reset on a block RAM's address can corrupt it, and no reset is needed.
        let sampling = Clocking::when(sample).without_reset();
        let address = module.delay("rom_addr", &sampling, &address, "the ROM's address");
        let mut in_group = in_a_group(module, &map, (size, unit, &sampling), builder.for_speed);
        if has_output_register {
            let (always, note) =
                (Clocking::default().without_reset(), "in_group_reg, in line with rom_out_reg");
            in_group = module.delay("in_group_delayed", &always, &in_group, note);
        }

        let fields_part = module.part(
            "ROM fields",
            "The ROM has a word for each size, listed at the end of this module. A bit that never \
             varies isn't stored. Bits that are always equal are stored once, and marked \"Shared\".",
        );
        let signal = module.signal("rom_in_use", Shape::Flag);
        module.annotate(&signal, "1 in every word that holds a size");
        let known = in_group.and(&Expr::of(&signal));
        let known = module.noted_wire("size_known", known, "the size is in the table");
        let values = vec![1; sizes.len()];
        builder.constants.rom_fields.push(RomField {
            signal,
            values,
            marks_words: true,
            is_early: false,
        });
        let values_part = module.part("Block configuration", "");
        Self {
            known,
            values_part,
            sizes: sizes.to_vec(),
            unit,
            map,
            address,
            read_enable,
            has_output_register,
            fields_part,
        }
    }

    /// Adds the ROM, with every field that the core has asked for. `comment` is on what follows the fields.
    pub(crate) fn finish(self, builder: &mut Builder, comment: &str) {
        let index = |size| {
            self.sizes.binary_search_by_key(&(size * self.unit), Qpp::n).expect("it is a size")
        };
        let by_address: Vec<usize> = self.map.assigned().map(|(size, _)| index(size)).collect();
        let reordered = |field: RomField| RomField {
            values: by_address.iter().map(|&index| field.values[index]).collect(),
            ..field
        };
        let word = |(size, address)| {
            let pi = &self.sizes[index(size)];
            let f0 = if pi.f0() == 0 { String::new() } else { format!(", f0 = {}", pi.f0()) };
            let note = format!("N = {}, f1 = {}, f2 = {}{f0}", pi.n(), pi.f1(), pi.f2());
            RomWord { address, note }
        };
        let calc = builder.module.has_name_containing("calc_");
        let calc = if calc { "A calc_ value is computed from N, which saves ROM. " } else { "" };
        builder.module.extend_comment(self.values_part, &format!("{calc}{comment}"));
        builder.constants.rom_fields.sort_by_key(|field| field.is_early);
        let open = builder.module.reopen(self.fields_part);
        builder.module.add(Item::Rom(Rom {
            name: "rom".into(),
            address: self.address,
            enable: self.read_enable,
            has_output_register: self.has_output_register,
            fields: builder.constants.rom_fields.drain(..).map(reordered).collect(),
            words: self.map.assigned().map(word).collect(),
        }));
        builder.module.reopen(open);
    }

    /// Makes the ROM's address a sub-module, which generators of the same sizes can share.
    pub(crate) fn extract_address(module: &mut Module) {
        let inner = Module::new("rom_address", "Finds a size's word of the coefficient ROM.");
        module.extract_shared("rom_address", inner, &["ROM address"]);
    }

    /// Makes the look-up a sub-module of the finished `module`. Its name starts with `prefix`.
    pub(crate) fn extract(module: &mut Module, prefix: &str) {
        let inner =
            Module::new(&format!("{prefix}rom"), "Looks up the values that depend on the size.");
        module.extract(
            "rom",
            inner,
            &[
                "Coefficient ROM",
                "ROM address",
                "ROM fields",
                "Block configuration",
                "Routing at step 0",
            ],
        );
        let Some(rom) = module.submodules.last_mut().filter(|inner| inner.name.ends_with("rom"))
        else {
            return;
        };
        for port in rom.ports.iter_mut().filter(|port| port.role == Role::Output) {
            port.group = match port.signal.name.starts_with("cfg_") {
                true => {
                    "Values of the running block, registered when it starts. Their sources are below"
                }
                false => {
                    "Values of the size that was looked up. Their formulas are here, or below at their fields"
                }
            };
        }
        rom.ports
            .sort_by_key(|port| (port.role == Role::Output, port.signal.name.starts_with("cfg_")));
    }
}

/// Whether `size` fits any group, two cycles later. For speed, the first cycle tests a few groups
/// in each of several registers, and the second ORs those.
fn in_a_group(
    module: &mut Module,
    map: &AddressMap,
    (size, unit, sampling): (&Expr, u64, &Clocking),
    for_speed: bool,
) -> Expr {
    let mut groups: Vec<_> = map.members(size.width()).collect();
    let per_test = if for_speed { groups.len().div_ceil(GROUP_TESTS) } else { groups.len() };
    let mut any = Expr::Flag(false);
    for number in 0..groups.len().div_ceil(per_test) {
        let (name, tested) = (format!("fits{number}"), groups.drain(..per_test.min(groups.len())));
        let tested: Vec<_> = tested.collect();
        let note = match &tested[..] {
            [(pattern, sizes)] => {
                format!(
                    "{} is {} in binary, as it is for N = {} to {}",
                    if unit == 1 { "N".into() } else { format!("N / {unit}") },
                    pattern.digits('?'),
                    sizes.start() * unit,
                    sizes.end() * unit
                )
            }
            _ => format!("size matches one of the groups' patterns in {name}_next"),
        };
        let cases = tested.into_iter().map(|(pattern, _)| (pattern, Expr::Flag(true))).collect();
        let fits = module.decoder(&format!("{name}_next"), size, cases, Expr::Flag(false));
        any = any.or(&module.delay(&name, sampling, &fits, &note));
    }
    module.delay(
        "in_group",
        &Clocking::default().without_reset(),
        &any,
        "the size fits one of the groups",
    )
}
