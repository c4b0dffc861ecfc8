//! A list of nodes in which two are compared in constant time, by labels that rise along it. Nodes
//! that move get labels between those of their neighbours (Dietz and Sleator 1987).

#[derive(Clone, Default)]
pub(super) struct Order {
    /// By node, and then for the two ends of the list, which never move.
    labels: Vec<u64>,
    previous: Vec<u32>,
    next: Vec<u32>,
}

impl Order {
    /// `nodes` has each number below its length once.
    pub fn new(nodes: &[u32]) -> Self {
        let size = nodes.len() + 2;
        let mut order = Self {
            labels: vec![0; size],
            previous: vec![0; size],
            next: vec![0; size],
        };
        let (start, end) = order.ends();
        order.labels[end as usize] = u64::MAX;
        order.link(start, end);
        order.insert_after(start, nodes);
        order
    }

    #[inline]
    pub fn label(&self, node: u32) -> u64 {
        self.labels[node as usize]
    }

    /// The nodes keep their order among themselves. The anchor is none of them.
    pub fn move_after(&mut self, anchor: u32, nodes: &mut [u32]) {
        self.remove(nodes);
        self.insert_after(anchor, nodes);
    }

    pub fn move_before(&mut self, anchor: u32, nodes: &mut [u32]) {
        self.remove(nodes);
        self.insert_after(self.previous[anchor as usize], nodes);
    }

    fn ends(&self) -> (u32, u32) {
        let size = self.labels.len() as u32;
        (size - 2, size - 1)
    }

    fn link(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
    }

    /// Leaves the nodes sorted.
    fn remove(&mut self, nodes: &mut [u32]) {
        nodes.sort_unstable_by_key(|&node| self.label(node));
        for &mut node in nodes {
            self.link(self.previous[node as usize], self.next[node as usize]);
        }
    }

    fn insert_after(&mut self, anchor: u32, nodes: &[u32]) {
        let (mut low, mut high) = (anchor, self.next[anchor as usize]);
        let mut last = anchor;
        for &node in nodes.iter().chain([&high]) {
            self.link(last, node);
            last = node;
        }
        // A longer stretch must leave wider gaps, so that it is seldom labelled again.
        let (start, end) = self.ends();
        let mut gaps = nodes.len() as u64 + 1;
        while self.label(high) - self.label(low) < gaps * gaps {
            if low != start {
                (low, gaps) = (self.previous[low as usize], gaps + 1);
            }
            if high != end {
                (high, gaps) = (self.next[high as usize], gaps + 1);
            }
        }
        let gap = (self.label(high) - self.label(low)) / gaps;
        for _ in 1..gaps {
            let node = self.next[low as usize];
            self.labels[node as usize] = self.label(low) + gap;
            low = node;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Order;

    /// Most moves go to one place, so that the labels there run out.
    #[test]
    fn labels_rise_along_the_list_after_any_moves() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut list = Vec::from_iter(0..60);
        let mut order = Order::new(&list);
        for round in 0..20_000 {
            let usual = [0, 30, 59][round / 1000 % 3];
            let anchor = list[if round % 97 > 0 {
                usual
            } else {
                random.usize(..60)
            }];
            let is_moved = |node: &mut u32| *node != anchor && random.u8(..20) == 0;
            let moved = Vec::from_iter(list.extract_if(.., is_moved));
            let mut shuffled = moved.clone();
            random.shuffle(&mut shuffled);
            let mut place = list.iter().position(|&node| node == anchor).unwrap();
            if round / 500 % 2 == 0 {
                order.move_before(anchor, &mut shuffled);
            } else {
                order.move_after(anchor, &mut shuffled);
                place += 1;
            }
            list.splice(place..place, moved);
            assert!(list.is_sorted_by(|&left, &right| order.label(left) < order.label(right)));
        }
    }
}
