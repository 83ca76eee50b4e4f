//! The figures of quadroute-bound in a placer's loop, and of its weighted cuts.

use layout_core::Stream;
use quadroute_bound::{GridCell, NetId, Options, Problem, Session, Verdict, bound, check};

use super::routing::{checked, load};
use super::{Setting, head, routing_layers};
use crate::data::{Known, Result};
use crate::measure::{mean, timed};
use crate::placed::{generated, generated_on_layers};

const MOVED_NETS: usize = 100;
const CALLS: usize = 20;
/// The most cells by which a net is moved along each axis.
const REACH: u32 = 5;

pub(super) fn session(setting: &Setting) -> Result<()> {
    let columns =
        "Design,First verdict,Later: mean,Later: worst,First over worst,Nets with new routes";
    head(&columns.split(',').collect::<Vec<_>>());
    for name in ["ibm07", "ibex, on layers", "A million nets", "A million nets, on layers"] {
        let file = |file: &str| Known::from([("file".into(), file.into())]);
        let problem = match name {
            _ if !setting.wants(name) => continue,
            "ibm07" => load(&setting.data, &file("ispd98/ibm07.txt"))?,
            "ibex, on layers" => routing_layers::load(&setting.data, &file("ibex-ng45-a50.gr.gz"))?,
            "A million nets" => Problem::new(&generated(1000, setting.seed)?)?,
            _ => Problem::new(&generated_on_layers(1000, setting.seed)?)?,
        };
        let (mut session, mut stream) = (Session::new(&problem)?, Stream::new(setting.seed, 1));
        let (first, first_seconds) = timed(|| session.verdict(&setting.options(300.0)));
        let (mut answers, mut times) = (vec![first?], Vec::new());
        for _ in 0..CALLS {
            let (answer, seconds) = timed(|| -> Result<_> {
                (0..MOVED_NETS)
                    .try_for_each(|_| move_a_net(&mut session, &problem, &mut stream))?;
                Ok(session.verdict(&setting.options(300.0))?)
            });
            answers.push(answer?);
            times.push(seconds);
        }
        let measures =
            check(&Problem::new(&session.design())?, &session.routes().ok_or("no routes")?)?;
        if measures.overflow != answers[CALLS].overflow {
            return Err(format!("{name} recounts to another overflow").into());
        }
        let open = answers.iter().filter(|answer| answer.verdict == Verdict::Undecided).count();
        let worst = times.iter().copied().fold(0.0, f64::max);
        println!(
            "| {name}{} | {first_seconds:.2} s | {:.1} ms | {:.1} ms | {:.0} | {:.0} |",
            if open > 0 { format!(" ({open} undecided)") } else { String::new() },
            1e3 * mean(times),
            1e3 * worst,
            first_seconds / worst,
            mean(answers[1..].iter().map(|answer| answer.rerouted.len() as f64)),
        );
    }
    Ok(())
}

/// Shifts a random net from where the problem has it.
fn move_a_net(session: &mut Session, problem: &Problem, stream: &mut Stream) -> Result<()> {
    let (design, grid) = (problem.design(), problem.design().grid());
    let net = NetId::new(stream.below(design.net_count()));
    let [across, up] = [(); 2].map(|()| stream.below(2 * REACH as usize + 1) as u32);
    let shifted = |mut at: quadroute_bound::LayerCell| {
        let along = |at: u32, by: u32, side: u32| (at + by).saturating_sub(REACH).min(side - 1);
        at.cell = GridCell::new(
            along(at.cell.x, across, grid.columns()),
            along(at.cell.y, up, grid.rows()),
        );
        at
    };
    let pins =
        design.pins(net).map(|pin| pin.map(shifted).collect::<quadroute_bound::RoutingPin>());
    Ok(session.move_net(net, pins)?)
}

pub(super) fn weights(setting: &Setting) -> Result<()> {
    head(&["File", "Windows", "Weighted cut", "Our overflow", "NTHU-Route's"]);
    let file = |file: &str| Known::from([("file".into(), file.into())]);
    let congested = setting.data.known("routing/layered", "gcd-congestion")?;
    let mut cases = vec![(
        "two-pin ibm04",
        load(&setting.data, &file("ispd98-2pin/ibm04.modified.txt"))?,
        "72",
    )];
    for row in &congested {
        let flat = routing_layers::load(&setting.data, row)?.design().without_layers();
        cases.push((
            row["file"].trim_end_matches(".gr.gz"),
            Problem::new(&flat)?,
            &row["nthu_overflow"],
        ));
    }
    for (name, problem, theirs) in cases.into_iter().filter(|case| setting.wants(case.0)) {
        let windows = bound(&problem, &Options::default())?.lower_bound();
        let (outcome, overflow, _) = checked(&problem, &setting.options(10.0))?;
        println!("| {name} | {windows} | {} | {overflow} | {theirs} |", outcome.lower_bound());
    }
    Ok(())
}
