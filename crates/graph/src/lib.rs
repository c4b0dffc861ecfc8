//! Lists grouped by a dense key, and strongly connected components without recursion.
//! Internal to founded: nothing here is a stable interface.

use std::ops::Index;

const TOO_MANY: &str = "callers limit their items to 2^32";

/// One list for each key, all in one array. As a graph, the lists are the nodes' successors.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            items: Vec::new(),
        }
    }
}

impl<T: Copy> Lists<T> {
    /// Groups the items by key, in their order. The pairs are walked twice.
    pub fn group(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        Self::gather(keys, |add| {
            pairs.clone().for_each(|(key, item)| add.item(key, item))
        })
    }

    /// The same for items that no iterator yields. `walk` runs twice, and must add the same ones.
    pub fn gather(keys: usize, mut walk: impl FnMut(&mut Gatherer<T>)) -> Self {
        let mut add = Gatherer {
            places: vec![0u32; keys + 1],
            items: Vec::new(),
            filler: None,
        };
        walk(&mut add);
        let mut total = 0u32;
        for place in &mut add.places {
            total = total
                .checked_add(std::mem::replace(place, total))
                .expect(TOO_MANY);
        }
        if let Some(item) = add.filler {
            add.items = vec![item; total as usize];
            walk(&mut add);
        }
        Self {
            starts: add.places,
            items: add.items,
        }
    }

    /// Adds the list of the next key, and returns that key.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> usize {
        self.items.extend(list);
        self.starts
            .push(u32::try_from(self.items.len()).expect(TOO_MANY));
        self.starts.len() - 2
    }

    /// Removes every list, and keeps the memory.
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|key| &self[key])
    }
}

/// Counts each key's items in a first walk, and places them in a second.
pub struct Gatherer<T> {
    /// After each key, its count or the place of its next item.
    places: Vec<u32>,
    /// Empty in the first walk.
    items: Vec<T>,
    filler: Option<T>,
}

impl<T> Gatherer<T> {
    #[inline]
    pub fn item(&mut self, key: usize, item: T) {
        let place = &mut self.places[key + 1];
        match self.items.get_mut(*place as usize) {
            Some(slot) => *slot = item,
            None => self.filler = Some(item),
        }
        *place += 1;
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

/// Strongly connected components, numbered so that no edge leads to a higher number.
#[derive(Clone, Debug)]
pub struct Components {
    /// The component of each node.
    pub of: Vec<u32>,
    /// The number of nodes in each component.
    pub sizes: Vec<u32>,
}

impl Components {
    /// Tarjan's algorithm.
    pub fn new(successors: &Lists<u32>) -> Self {
        const NONE: u32 = u32::MAX;
        let mut components = Self {
            of: vec![NONE; successors.len()],
            sizes: Vec::new(),
        };
        // An open node's place on the stack serves as its discovery time.
        let mut lowest = vec![NONE; successors.len()];
        let mut open: Vec<u32> = Vec::new();
        let mut path: Vec<(usize, u32, u32)> = Vec::new();
        for root in 0..successors.len() {
            if lowest[root] == NONE {
                path.push((root, 0, 0));
            }
            while let Some((node, next, place)) = path.last_mut() {
                let node = *node;
                if lowest[node] == NONE {
                    *place = open.len() as u32;
                    lowest[node] = *place;
                    open.push(node as u32);
                }
                let mut least = lowest[node];
                let unvisited = successors[node][*next as usize..]
                    .iter()
                    .find(|&&successor| {
                        let reached = lowest[successor as usize];
                        if reached < least && components.of[successor as usize] == NONE {
                            least = reached;
                        }
                        *next += u32::from(reached != NONE);
                        reached == NONE
                    });
                lowest[node] = least;
                if let Some(&successor) = unvisited {
                    path.push((successor as usize, 0, 0));
                    continue;
                }
                if lowest[node] == *place {
                    let number = components.sizes.len() as u32;
                    components.sizes.push(open.len() as u32 - *place);
                    for member in open.drain(*place as usize..) {
                        components.of[member as usize] = number;
                    }
                }
                path.pop();
            }
        }
        components
    }
}
