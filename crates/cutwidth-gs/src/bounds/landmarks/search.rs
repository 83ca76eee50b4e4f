//! Is there an order of the landmarks in which no minimum cut is above a limit?

use layout_core::collections::bits;
use layout_core::search::{Lane, Memo};

use crate::model::{Checkpoint, Graph, MinCuts};
use crate::search::Board;

/// A set of landmarks is two words.
pub const MAX_LANDMARKS: usize = 128;
/// The work of setting up a search, and of a look-up in its memo.
const SET_UP_WORK: u64 = 3000;
const LOOK_UP_WORK: u64 = 50;

/// The edge of the row that the sources grow from.
#[derive(Clone, Copy, Debug)]
pub enum Edge {
    Left,
    Right,
}

pub enum Answer {
    Order(Vec<u32>),
    /// Every order has a cut of at least this, which is above the limit.
    Refuted(i32),
    OutOfWork,
}

/// A set of landmarks on the left, and the ways to extend it that are left to try.
struct Node {
    set: [u64; 2],
    /// The flow before its last landmark was added.
    before: Checkpoint,
    last: u32,
    first_choice: usize,
}

pub struct Search {
    pub cuts: MinCuts,
    edges: [u32; 2],
    memory_cap: usize,
    pub work_left: u64,
    /// The lowest cut that was above the limit.
    least_pruned: i32,
}

impl Search {
    pub fn new(graph: &Graph, memory_cap: usize, work_left: u64) -> Self {
        let (cuts, edges) = (MinCuts::new(graph), MinCuts::edges(graph));
        Self { cuts, edges, memory_cap, work_left, least_pruned: 0 }
    }

    /// Makes one edge the only source, with all landmarks and the other edge as sinks.
    pub fn start(&mut self, landmarks: &[u32], from: Edge) {
        let [left, right] = self.edges;
        let (source, sink) = match from {
            Edge::Left => (left, right),
            Edge::Right => (right, left),
        };
        self.cuts.reset(landmarks.iter().copied().chain([sink]));
        self.cuts.add_source(source, i32::MAX);
    }

    /// Charges the work of the flows to the lane and to the round.
    pub async fn report_work(&mut self, lane: &mut Lane<Board>) {
        self.work_left = self.work_left.saturating_sub(self.cuts.work);
        lane.spend(std::mem::take(&mut self.cuts.work)).await;
    }

    /// Searches depth first for an order of `landmarks` with no minimum cut above `limit`.
    pub async fn decide(
        &mut self,
        landmarks: &[u32],
        limit: i32,
        lane: &mut Lane<Board>,
    ) -> Answer {
        self.start(landmarks, Edge::Left);
        if self.cuts.value() > limit {
            return Answer::Refuted(self.cuts.value());
        }
        (self.least_pruned, self.cuts.work) = (i32::MAX, self.cuts.work + SET_UP_WORK);
        // The cut of each dead set, or u32::MAX if it is above the limit.
        let mut dead = Memo::new(2, self.memory_cap);
        let root = Node { set: [0; 2], before: self.cuts.checkpoint(), last: 0, first_choice: 0 };
        let (mut stack, mut choices) = (vec![root], Vec::new());
        self.list_choices(landmarks, [0; 2], limit, (&mut dead, &mut choices), lane).await;
        while let Some(node) = stack.last() {
            if stack.len() > landmarks.len() {
                return Answer::Order(stack[1..].iter().map(|node| node.last).collect());
            }
            if choices.len() > node.first_choice
                && let Some(index) = choices.pop()
            {
                let (mut set, before, last) = (node.set, self.cuts.checkpoint(), landmarks[index]);
                bits::insert(&mut set, index);
                self.cuts.add_source(last, limit);
                stack.push(Node { set, before, last, first_choice: choices.len() });
                self.list_choices(landmarks, set, limit, (&mut dead, &mut choices), lane).await;
            } else {
                dead.insert(&node.set, self.cuts.value() as u32);
                self.cuts.roll_back(node.before);
                stack.pop();
            }
            self.report_work(lane).await;
            if self.work_left == 0 {
                return Answer::OutOfWork;
            }
        }
        Answer::Refuted(self.least_pruned)
    }

    /// Appends the landmarks that may come next, the first of them last. The landmarks are listed in
    /// the last order that fitted, which mostly needs only a small repair.
    ///
    /// The minimum cut is submodular in the set, so a landmark that does not raise it can come next
    /// without loss, as in the exact search. It is then the only choice.
    async fn list_choices(
        &mut self,
        landmarks: &[u32],
        set: [u64; 2],
        limit: i32,
        (dead, choices): (&mut Memo, &mut Vec<usize>),
        lane: &mut Lane<Board>,
    ) {
        let (first, value) = (choices.len(), self.cuts.value());
        let outside = bits::members(set.map(|word| !word)).take_while(|&i| i < landmarks.len());
        for index in outside {
            let mut next = set;
            bits::insert(&mut next, index);
            self.cuts.work += LOOK_UP_WORK;
            let known = dead.get(&next);
            // If the landmark that commitment would take leads to a dead set, this set is dead too.
            if known.is_some_and(|cut| cut <= value as u32) {
                return choices.truncate(first);
            } else if known.is_some() {
                continue;
            }
            let cut = self.cuts.value_with_source(landmarks[index], limit);
            if cut <= value {
                choices.truncate(first);
                return choices.push(index);
            } else if cut <= limit {
                choices.push(index);
            } else {
                self.least_pruned = self.least_pruned.min(cut);
                dead.insert(&next, u32::MAX);
            }
            self.report_work(lane).await;
        }
        choices[first..].reverse();
    }
}
