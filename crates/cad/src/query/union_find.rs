//! Connected sets of pieces.

/// Disjoint sets of indices, each named by its least.
pub(super) struct UnionFind {
    parents: Vec<usize>,
}

impl UnionFind {
    pub(super) fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    fn find(&mut self, mut index: usize) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    pub(super) fn are_apart(&mut self, first: usize, second: usize) -> bool {
        self.find(first) != self.find(second)
    }

    pub(super) fn join(&mut self, first: usize, second: usize) {
        let (one, other) = (self.find(first), self.find(second));
        self.parents[one.max(other)] = one.min(other);
    }

    /// The items that the indices stand for, set by set.
    pub(super) fn sets<T>(mut self, items: Vec<T>) -> Vec<Vec<T>> {
        let mut sets: Vec<_> = items.iter().map(|_| Vec::new()).collect();
        for (index, item) in items.into_iter().enumerate() {
            sets[self.find(index)].push(item);
        }
        sets.retain(|set| !set.is_empty());
        sets
    }
}
