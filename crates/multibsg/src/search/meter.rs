//! Counts work for code that runs both in a lane and before any run.

use layout_core::search::Lane;

use crate::search::board::Board;

pub struct Meter<'a>(pub Option<&'a mut Lane<Board>>);

impl Meter<'_> {
    #[inline]
    pub async fn spend(&mut self, work: u64) {
        if let Some(lane) = &mut self.0 {
            lane.spend(work).await;
        }
    }
}
