//! Turns some parts of a finished module into a sub-module, for logic that it has only once.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::expr::{Expr, Signal};
use super::module::{Module, Part, Port, Role};

impl Module {
    /// Moves the parts with these `titles` into `inner`, and puts an instance in their place, under
    /// the first title. Each signal that then crosses the boundary is a port, with its comment.
    pub(crate) fn extract(&mut self, instance: &str, inner: Self, titles: &[&str]) {
        self.move_parts(instance, inner, titles, false);
    }

    /// The same, for parts that other modules have too, so that they can share one definition. Every
    /// signal is an output, until pruning removes those that no instance uses.
    pub(crate) fn extract_shared(&mut self, instance: &str, inner: Self, titles: &[&str]) {
        self.move_parts(instance, inner, titles, true);
    }

    fn move_parts(&mut self, instance: &str, mut inner: Self, titles: &[&str], is_shared: bool) {
        let is_moved = |part: &Part| titles.contains(&&*part.title);
        let Some(place) = self.parts.iter().position(is_moved) else { return };
        inner.parts = self.parts.extract_if(.., |part| is_moved(part)).collect();
        (inner.constants, inner.notes) = (self.constants.clone(), self.notes.clone());
        inner.clears_inside_enable = self.clears_inside_enable;

        let mut read: Vec<Rc<Signal>> = inner.signals_read().cloned().collect();
        // What the ROM gives comes last, in the order of its own ports.
        let rom = self.instances().find(|instance| instance.name == "rom");
        read.sort_by_key(|signal| {
            let is_it =
                |port: &Port| port.role == Role::Output && port.connected().signal() == signal;
            rom.and_then(|rom| rom.connections.iter().position(is_it))
        });
        inner.kept = self
            .kept
            .iter()
            .filter(|&name| read.iter().any(|s| s.name == *name))
            .cloned()
            .collect();
        let driven: Vec<Rc<Signal>> = inner.drivers().map(|driver| driver.signal.clone()).collect();
        let is_driven = |name: &str| driven.iter().any(|signal| signal.name == name);
        if is_shared {
            inner.notes.retain(|name, _| is_driven(name));
            inner.constants.retain(|constant| read.contains(&constant.signal));
        }
        // Outside its own module a register is a wire, so it drops its suffix.
        let bare = |signal: &Signal| signal.name.trim_end_matches("_reg").to_owned();

        let mut ports = HashMap::new();
        for signal in read.iter().filter(|signal| !is_driven(&signal.name)) {
            let is_constant = self.constants.iter().any(|constant| constant.signal == *signal);
            if !is_constant && !ports.contains_key(&signal.name) {
                // Another instance's name in front only sets the wire apart from a port of the parent.
                let name = bare(signal);
                let plain = name.split_once('_').filter(|(instance, rest)| {
                    self.instances().any(|known| known.name == *instance) && self.has_name(rest)
                });
                let is_free = |name: &str| !read.iter().any(|other| bare(other) == name);
                let name = plain
                    .map(|(_, rest)| rest)
                    .filter(|rest| is_free(rest))
                    .unwrap_or(&name)
                    .to_owned();
                let is_taken = is_driven(&name) || inner.has_name(&name);
                let name = if is_taken { name + "_in" } else { name };
                let port = inner.port(
                    &name,
                    signal.shape,
                    Role::Input,
                    Some(&Expr::of(signal)),
                    self.note(signal),
                );
                ports.insert(signal.name.clone(), port.signal().clone());
            }
        }
        inner.rename(&|signal| ports.get(&signal.name).unwrap_or(signal).clone());

        let read_outside: HashSet<String> = self.signals_read().map(|s| s.name.clone()).collect();
        let (mut outputs, mut wires) = (Vec::new(), HashMap::new());
        for signal in
            driven.iter().filter(|signal| is_shared || read_outside.contains(&signal.name))
        {
            // VHDL-93 can't read an output port, so a wire that is read inside keeps its own name.
            let name = bare(signal);
            let is_taken =
                if name == signal.name { read.contains(signal) } else { is_driven(&name) };
            let port = if is_taken || inner.has_name(&name) {
                format!("{name}_out")
            } else {
                name.clone()
            };
            inner.port(
                &port,
                signal.shape,
                Role::Output,
                Some(&Expr::of(signal)),
                self.note(signal),
            );
            self.release(&signal.name);
            wires.insert(
                port.clone(),
                if self.has_name(&name) { format!("{instance}_{name}") } else { name },
            );
            outputs.push((signal, port));
        }

        self.part(titles[0], inner.summary.clone());
        let made = self.place(instance, &|port| wires[port].clone(), [inner]).remove(0);
        self.parts[place..].rotate_right(1);
        let mut renamed = HashMap::new();
        for (signal, port) in outputs {
            let (wire, note) = (made[&port].signal(), self.note(signal).to_owned());
            self.annotate(wire, &note);
            renamed.insert(&signal.name, wire);
        }
        self.rename(&|signal| renamed.get(&signal.name).copied().unwrap_or(signal).clone());
    }
}
