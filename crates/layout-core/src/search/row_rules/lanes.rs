use super::depth_first::DepthFirst;
use super::incumbent::{order_of, score};
use super::{Candidate, Legality, Report, Role, RowModel, RuledBoard, anneal, tuning};
use crate::search::{Driver, Lane};

/// The lanes for a row. Without groups and precedence, the relaxation's exact search is enough.
pub fn roles(rules: &Legality) -> Vec<Role> {
    let cells = rules.cell_count();
    let is_searched = rules.size() > cells as u64 && cells <= tuning::MAX_EXACT_CELLS;
    let roles = [Role::Repair, Role::AnnealBest, Role::AnnealRepaired];
    roles.into_iter().chain(is_searched.then_some(Role::Exact)).collect()
}

/// Adds a lane to a run. The row has at least one cell.
pub fn spawn<'a, B: RuledBoard + 'a, M: RowModel + 'a>(
    driver: &mut Driver<'a, B>,
    role: Role,
    (model, rules): (M, &'a Legality),
    table_bytes: usize,
) {
    match role {
        Role::Repair => driver.spawn(|lane| repair(model, rules, lane)),
        Role::Exact => driver.spawn(|lane| exact(model, rules, table_bytes, lane)),
        Role::AnnealBest | Role::AnnealRepaired => {
            driver.spawn(|lane| anneal::run(model, rules, role, lane))
        }
    }
}

/// Posts a legal order with this score, if it beats the best.
pub(super) async fn offer<B: RuledBoard>(
    model: impl RowModel,
    order: &[u32],
    score: (u64, u64),
    lane: &mut Lane<B>,
) {
    if lane.board().incumbent().is_beaten_by(score) {
        let layout = model.layout(order).await;
        lane.post(Report::Layout(Candidate { score, layout }).into());
        lane.spend(2 * model.cell_work() * order.len() as u64).await;
    }
}

/// Repairs each order and its mirror image, since the relaxation cannot tell which the rules favour.
async fn repair<B: RuledBoard>(model: impl RowModel, rules: &Legality, mut lane: Lane<B>) {
    loop {
        let version = lane.board().incumbent().relaxed_version;
        let mut relaxed = order_of(&lane.board().incumbent().relaxed);
        let mut repairs = Vec::new();
        for _ in 0..2 {
            let mut work = model.cell_work() * relaxed.len() as u64;
            if let Ok(order) = rules.repair(&relaxed, tuning::LATER_REPAIR_WORK, &mut work).await {
                let score = score(model, &order).await;
                repairs.push((score, order));
            }
            lane.spend(work).await;
            relaxed.reverse();
        }
        let best = repairs.into_iter().min();
        if let Some((score, order)) = &best {
            offer(model, order, *score, &mut lane).await;
        }
        lane.post(Report::Repaired(version, best.map(|(_, order)| order)).into());
        lane.next_epoch().await;
    }
}

async fn exact<B: RuledBoard>(
    model: impl RowModel,
    rules: &Legality,
    table_bytes: usize,
    mut lane: Lane<B>,
) {
    let preferred = order_of(&lane.board().incumbent().best.layout);
    let mut search = DepthFirst::new(rules, model.cost().await, &preferred, table_bytes);
    (search.commits_first, search.cell_work) = (true, model.cell_work());
    let mut limit = u64::MAX;
    loop {
        let Some(goal) = lane.board().incumbent().track_goal() else { return };
        if goal < limit {
            limit = goal;
            search.restart();
        }
        match search.advance(limit) {
            None => lane.spend(std::mem::take(&mut search.work)).await,
            Some(false) => return lane.post(Report::Bound(limit + 1).into()),
            Some(true) => {
                let order = search.order().to_vec();
                let score = score(model, &order).await;
                offer(model, &order, score, &mut lane).await;
                lane.next_epoch().await;
            }
        }
    }
}
