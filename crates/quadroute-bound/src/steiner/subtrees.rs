//! Cuts a tree into subtrees of a few terminals each, so that each can be replaced by a shorter one.
//!
//! Subtrees share no edge. A Steiner point at which two of them meet becomes a terminal of both.

/// A node of the tree.
#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    /// The XOR of its neighbours, which names the last one that is left.
    neighbours: u32,
    degree: u32,
    is_terminal: bool,
    /// The terminals beyond it that are in no subtree yet.
    open: List,
    /// The terminal after it, in the list that holds it.
    next: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct List {
    count: u32,
    first: u32,
    last: u32,
}

impl Node {
    /// A node without edges.
    pub fn new(is_terminal: bool) -> Self {
        Self { is_terminal, ..Self::default() }
    }
}

/// Adds an edge.
#[inline]
pub fn connect(nodes: &mut [Node], a: usize, b: usize) {
    for (end, other) in [(a, b), (b, a)] {
        nodes[end].neighbours ^= other as u32;
        nodes[end].degree += 1;
    }
}

/// The terminals of one subtree.
#[derive(Clone)]
pub struct Terminals<'a> {
    nodes: &'a [Node],
    /// The one nearest to the root, until it has been given.
    top: Option<usize>,
    rest: List,
}

impl Iterator for Terminals<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.top.take().or_else(|| {
            self.rest.count = self.rest.count.checked_sub(1)?;
            let node = self.rest.first as usize;
            self.rest.first = self.nodes[node].next;
            Some(node)
        })
    }
}

/// Visits subtrees of at most `most` terminals, which together hold every edge, in linear time.
/// They are filled from the leaves towards node 0, which must be a terminal.
#[inline]
pub fn for_each(nodes: &mut [Node], most: usize, mut visit: impl FnMut(Terminals<'_>)) {
    let mut close = |nodes: &[Node], top, rest| visit(Terminals { nodes, top: Some(top), rest });
    // One place is kept for the subtree's top.
    let room = most as u32 - 1;
    for mut leaf in 1..nodes.len() {
        while leaf != 0 && nodes[leaf].degree == 1 {
            let Node { neighbours, is_terminal, open: mut branch, .. } = nodes[leaf];
            if is_terminal {
                if branch.count == room {
                    close(nodes, leaf, std::mem::take(&mut branch));
                }
                nodes[leaf].next = branch.first;
                let last = if branch.count == 0 { leaf as u32 } else { branch.last };
                branch = List { count: branch.count + 1, first: leaf as u32, last };
            }
            let (parent, earlier) = (neighbours as usize, nodes[neighbours as usize].open);
            if earlier.count + branch.count > room {
                let (full, open) = if earlier.count > branch.count {
                    (earlier, branch)
                } else {
                    (branch, earlier)
                };
                close(nodes, parent, full);
                (nodes[parent].open, nodes[parent].is_terminal) = (open, true);
            } else {
                nodes[branch.last as usize].next = earlier.first;
                let last = if earlier.count == 0 { branch.last } else { earlier.last };
                nodes[parent].open = List { count: earlier.count + branch.count, last, ..branch };
            }
            nodes[leaf].degree = 0;
            nodes[parent].degree -= 1;
            nodes[parent].neighbours ^= leaf as u32;
            leaf = parent;
        }
    }
    close(nodes, 0, nodes[0].open);
}
