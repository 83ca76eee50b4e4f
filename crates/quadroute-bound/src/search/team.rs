//! Lanes that run one program, and the values that they exchange.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use layout_core::collections::Lists;
use layout_core::search::Driver;
use layout_core::{Cut, LayerSegment, Routes};

use super::router::Batch;
use super::{Board, Worker};

/// A mailbox for each kind of value.
#[derive(Default)]
pub struct Team {
    pub size: usize,
    pub changes: Mailbox<Batch>,
    pub segments: Mailbox<Lists<LayerSegment>>,
    pub routes: Mailbox<Option<Routes>>,
    pub cuts: Mailbox<Vec<Cut>>,
    pub sums: Mailbox<u128>,
}

/// Adds `size` lanes that run `program`.
pub fn spawn_team<'a, F: Future<Output = ()> + Send + 'a>(
    driver: &mut Driver<'a, Board>,
    size: usize,
    mut program: impl FnMut(Worker) -> F,
) {
    let team = Arc::new(Team { size, ..Team::default() });
    for rank in 0..size {
        driver.spawn(|lane| program(Worker::new(lane, team.clone(), rank)));
    }
}

/// The exchanges that are under way, by their numbers.
pub struct Mailbox<T>(Mutex<BTreeMap<u64, Exchange<T>>>);

struct Exchange<T> {
    /// By the rank of their lanes.
    values: BTreeMap<usize, Arc<T>>,
    /// When the last of them came.
    epoch: u64,
    readers: usize,
}

impl<T> Default for Mailbox<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Mailbox<T> {
    fn exchanges(&self) -> MutexGuard<'_, BTreeMap<u64, Exchange<T>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn post(&self, number: u64, rank: usize, epoch: u64, value: T) {
        let mut exchanges = self.exchanges();
        let new = || Exchange { values: BTreeMap::new(), epoch, readers: 0 };
        let exchange = exchanges.entry(number).or_insert_with(new);
        exchange.values.insert(rank, Arc::new(value));
        exchange.epoch = epoch;
    }

    /// The values of all `size` lanes, if they came before this `epoch`. So it does not matter which
    /// lane runs first. Each lane gets them once.
    pub(super) fn receive(&self, number: u64, size: usize, epoch: u64) -> Option<Vec<Arc<T>>> {
        let mut exchanges = self.exchanges();
        let exchange =
            exchanges.get_mut(&number).filter(|it| it.values.len() == size && it.epoch < epoch)?;
        let values = exchange.values.values().cloned().collect();
        exchange.readers += 1;
        if exchange.readers == size {
            exchanges.remove(&number);
        }
        Some(values)
    }
}
