//! `layoutkit check`, for a result of `route`.

use std::fmt::Display;

use layout_core::Status;
use layout_formats::{QuadtreeRecord, RouteRecord, Saved};
use quadroute_bound::{Objective, Problem, Verdict, quadtree};

use super::{answer, load};
use crate::commands::claims::{self, wrong};
use crate::commands::replay::{Checked, Confirmation};
use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;
use crate::summary::Summary;

pub fn check(
    flags: &claims::CheckFlags,
    input: &Input,
    result: &Input,
    session: &mut Session,
) -> Result<Checked, Failure> {
    let Saved { run, record, .. } = claims::saved::<RouteRecord>(result)?;
    let file = load::read(input, (&flags.input, &flags.companions), record.grid, None, session)?;
    let problem = load::problem(&file, record.objective).map_err(wrong)?;
    let mut summary = Summary::default();
    match &record.quadtree {
        Some(claimed) => {
            estimates(&problem, claimed)?;
            summary = summary.line("estimates", "as given");
        }
        None if record.lower_bound.is_none() && record.routes.is_none() => {
            return Err(wrong("the result holds no estimates, no bounds and no routes"));
        }
        None => {}
    }

    let measures = record.routes.as_ref().map(|routes| quadroute_bound::check(&problem, routes));
    let measures = measures.transpose().map_err(|error| wrong(load::explain(&file, &error)))?;
    let overflow = measures.and_then(|measures| measures.overflow);
    let density = measures.map(|measures| measures.density);
    let length = measures.map(|measures| measures.wire_length);
    for (what, claimed, recounted) in [
        ("overflow", record.overflow, overflow),
        ("density", record.density, density),
        ("wire length", record.wirelength, length),
    ] {
        same(what, claimed, recounted)?;
        summary = recounted.into_iter().fold(summary, |summary, value| summary.line(what, value));
    }

    let shortest = record.certificate.as_ref().map(|certificate| certificate.wire_bound);
    same("bound on the wire length", record.wirelength_lower_bound, shortest)?;
    let judged = problem.objective() == Objective::Overflow;
    let verdict = record.lower_bound.filter(|_| judged).map(|bound| Verdict::new(bound, overflow));
    same("verdict", record.verdict, verdict)?;
    let mut confirmation = Confirmation::Confirmed;
    if let Some(bound) = record.lower_bound.or(shortest.map(|_| 0)) {
        same("number of summed layers", record.summed_layers.or(Some(1)), Some(file.layers))?;
        let certificate = record.certificate.as_ref().ok_or_else(|| wrong("no certificate"))?;
        confirmation =
            quadroute_bound::check_bound(&problem, bound, certificate).map_err(wrong)?.into();
        let (name, shortest) = (super::objective_name(problem.objective()), certificate.wire_bound);
        let bounds = format!("{name} {bound} and wire length {shortest}, {confirmation}");
        summary = summary.line("lower bounds", bounds);
    }
    let value = if judged { overflow } else { density };
    match measures {
        Some(_) => claims::status(run.as_ref(), (value, length) == (record.lower_bound, shortest))?,
        None => run.map_or(Ok(()), |run| claims::same("status", run.status, Status::Unknown))?,
    }
    let summary =
        answer::verdict(&record).into_iter().fold(summary, |all, text| all.line("verdict", text));
    Ok(Checked { summary, bound: confirmation })
}

fn estimates(problem: &Problem, claimed: &QuadtreeRecord) -> Result<(), Failure> {
    let estimate = super::estimate(problem, Some(claimed.sigma)).map_err(wrong)?;
    claims::same("level density", claimed.d0, estimate.level_density())?;
    for (what, claimed, recounted) in [
        ("estimate of density", claimed.density, estimate.density()),
        ("estimate of wire length", claimed.wirelength, estimate.wire_length()),
    ] {
        // JSON readers may change a float's last digits.
        if (claimed - recounted).abs() > 1e-9 * recounted {
            claims::same(what, claimed, recounted)?;
        }
    }
    let proved = claimed.proved_density.map(|_| quadtree::density_bound(problem));
    same("top-down density", claimed.proved_density, proved)
}

fn same<T: Display>(what: &str, claimed: Option<T>, recounted: Option<T>) -> Result<(), Failure> {
    let text = |value: Option<T>| value.map_or("none".into(), |value| value.to_string());
    claims::same(what, text(claimed), text(recounted))
}
