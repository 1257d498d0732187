//! Sub-modules and their instances.
//!
//! A plan builds a sub-module as it does a core, but gives each input its value in the parent as it
//! declares it. Instances whose modules come out equal share one definition.

use std::collections::HashMap;
use std::rc::Rc;

use super::expr::{Expr, Shape, Signal};
use super::logic::{Instance, Item};
use super::module::{Module, Port, Role};

/// What an instance drives in its parent, by port name.
pub(crate) type Outputs = HashMap<String, Expr>;

impl Module {
    /// An input of a sub-module, which `value` drives in the parent.
    pub(crate) fn connect(&mut self, name: &str, value: &Expr, note: &str) -> Expr {
        self.port(name, value.shape(), Role::Input, Some(value), note)
    }

    /// A constant of a sub-module that each instance sets.
    pub(crate) fn parameter(&mut self, name: &str, value: &Expr, note: &str) -> Expr {
        self.port(&name.to_uppercase(), value.shape(), Role::Parameter, Some(value), note)
    }

    /// Makes a core a sub-module. `value` gives what drives each of its inputs.
    pub(crate) fn connected(mut self, mut value: impl FnMut(&Port) -> Expr) -> Self {
        for port in self.ports.iter_mut().filter(|port| port.role == Role::Input) {
            port.value = Some(value(port));
        }
        self.rename(&|signal| Rc::new(Signal { is_core_input: false, ..(**signal).clone() }));
        self
    }

    /// Adds an instance. Each output drives a wire whose name is the port's, after `prefix`.
    pub(crate) fn instantiate(&mut self, name: &str, prefix: &str, module: Self) -> Outputs {
        self.instantiate_each(name, prefix, [module]).remove(0)
    }

    /// Adds an instance with one output, and returns the wire that it drives.
    pub(crate) fn instantiate_driving(&mut self, name: &str, wire: &str, module: Self) -> Expr {
        let outputs = self.place(name, &|_| wire.into(), [module]).remove(0);
        outputs.into_values().next().expect("the module has an output")
    }

    /// Adds an instance of each module. Those that are equal form one `generate` loop.
    pub(crate) fn instantiate_each(
        &mut self,
        name: &str,
        prefix: &str,
        modules: impl IntoIterator<Item = Self>,
    ) -> Vec<Outputs> {
        self.place(name, &|port| format!("{prefix}{port}"), modules)
    }

    /// `wire` names the wire that an output port drives.
    pub(super) fn place(
        &mut self,
        name: &str,
        wire: &dyn Fn(&str) -> String,
        modules: impl IntoIterator<Item = Self>,
    ) -> Vec<Outputs> {
        let mut instances: Vec<Instance> = modules.into_iter().map(|m| self.define(m)).collect();
        let mut outputs = vec![Outputs::new(); instances.len()];
        let definitions: Vec<String> = instances.iter().map(|one| one.module.clone()).collect();
        for (first, definition) in definitions.iter().enumerate() {
            let members: Vec<usize> =
                (0..definitions.len()).filter(|&at| definitions[at] == *definition).collect();
            if members[0] != first {
                continue;
            }
            let is_all = members.len() == definitions.len();
            let suffix = if is_all { String::new() } else { format!("_from{first}") };
            let name = format!("{name}{suffix}");
            let mut connections = instances[first].connections.clone();
            for (index, port) in connections.iter_mut().enumerate() {
                let values =
                    members.iter().map(|&at| instances[at].connections[index].value.take());
                let Signal { name: port_name, shape, .. } = &*port.signal;
                port.value = Some(match (port.role, members.len() as u32) {
                    (Role::Output, count) => {
                        let all =
                            if count == 1 { *shape } else { Shape::word(shape.width() * count) };
                        let wire = self.signal(&(wire(port_name) + &suffix), all);
                        self.annotate(&wire, &port.note);
                        Expr::of(&wire)
                    }
                    (role, _) => self.input_of(
                        &format!("{name}_{port_name}"),
                        role,
                        values.flatten().collect(),
                    ),
                });
                for (slice, &at) in (0..).zip(&members).filter(|_| port.role == Role::Output) {
                    outputs[at].insert(port.signal.name.clone(), port.slice(slice));
                }
            }
            let (module, count) = (definition.clone(), members.len() as u32);
            self.add(Item::Instance(Instance { name, module, count, connections }));
        }
        outputs
    }

    /// What an input or a parameter is connected to, given each instance's own value. It is called
    /// `name` if it needs a wire or a constant.
    fn input_of(&mut self, name: &str, role: Role, values: Vec<Expr>) -> Expr {
        match values.iter().all(|value| *value == values[0]) {
            // VHDL-93 allows no expression in a port map.
            true if values[0].piece().is_some() || values[0].number().is_some() => {
                values[0].clone()
            }
            true => self.wire(name, values[0].clone()),
            false if role == Role::Parameter => {
                self.constant(name, Expr::list(values), "one for each instance, the last first")
            }
            false => match Expr::pack(values) {
                adjoining @ Expr::Part(..) => adjoining,
                scattered => self.wire(name, scattered),
            },
        }
    }

    /// Keeps `module` and its own sub-modules as definitions, and returns an instance of it.
    fn define(&mut self, mut module: Self) -> Instance {
        let connections = module.ports.clone();
        module
            .ports
            .iter_mut()
            .filter(|port| port.role != Role::Output)
            .for_each(|p| p.value = None);
        let mut renamed = HashMap::new();
        for mut inner in std::mem::take(&mut module.submodules) {
            inner.rename_definitions(&renamed);
            renamed.insert(inner.name.clone(), self.keep_definition(inner));
        }
        module.rename_definitions(&renamed);
        let name = self.keep_definition(module);
        Instance { name: String::new(), module: name, count: 1, connections }
    }

    fn rename_definitions(&mut self, names: &HashMap<String, String>) {
        for item in self.parts.iter_mut().flat_map(|part| &mut part.items) {
            if let Item::Instance(Instance { module, .. }) = item {
                *module = names.get(module).unwrap_or(module).clone();
            }
        }
    }

    /// Returns the definition's name.
    fn keep_definition(&mut self, mut module: Self) -> String {
        // Lanes can differ in form, and then each further form gets a number.
        let stem = module.name.clone();
        for number in 2.. {
            match self.submodules.iter().find(|known| known.name == module.name) {
                Some(known) if *known != module => module.name = format!("{stem}{number}"),
                _ => break,
            }
        }
        let name = module.name.clone();
        if !self.submodules.iter().any(|known| known.name == name) {
            self.submodules.push(module);
        }
        name
    }

    /// The definition that an instance names. `self` is the core.
    pub(crate) fn definition(&self, instance: &Instance) -> &Self {
        let found = self.submodules.iter().find(|module| module.name == instance.module);
        found.expect("a core holds the definitions of all its instances")
    }

    pub(crate) fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.logic().filter_map(|item| match item {
            Item::Instance(instance) => Some(instance),
            _ => None,
        })
    }

    /// Replaces each signal, wherever it is declared, driven or read.
    pub(super) fn rename(&mut self, renamed: &dyn Fn(&Rc<Signal>) -> Rc<Signal>) {
        let rename = &|signal: &mut Rc<Signal>| *signal = renamed(signal);
        for port in &mut self.ports {
            rename(&mut port.signal);
            let own_value = port.value.iter_mut().filter(|_| port.role == Role::Output);
            own_value.for_each(|value| value.each_signal(rename));
        }
        let items = self.parts.iter_mut().flat_map(|part| &mut part.items);
        items.for_each(|item| item.each_signal(rename));
    }
}

impl Instance {
    /// The connections of one role, each as `spell` gives it, if there are any.
    pub(crate) fn list(&self, role: Role, spell: impl Fn(&Port) -> String) -> Option<String> {
        let ports = self.connections.iter().filter(|port| port.role == role);
        ports.map(spell).reduce(|list, next| format!("{list}, {next}"))
    }
}

impl Port {
    /// What the parent connects to this port of an instance.
    pub(crate) fn connected(&self) -> &Expr {
        self.value.as_ref().expect("every port of an instance is connected")
    }

    /// If each instance of a loop has its own slice: the whole signal's name, and the lowest bit.
    pub(crate) fn first_of_slices(&self) -> Option<(&str, u32)> {
        let (all, bits) = self.connected().piece()?;
        (self.connected().width() > self.signal.shape.width()).then_some((&all.name, *bits.start()))
    }

    /// What a connection gives to or takes from the instance with this number.
    fn slice(&self, number: u32) -> Expr {
        let (all, width) = (self.connected(), self.signal.shape.width());
        match self.signal.shape {
            Shape::Flag => all.bit(number),
            _ => all.bits(number * width, (number + 1) * width),
        }
    }
}
