//! `layoutkit check`, for a result of `route`.

use std::fmt::Display;

use layout_core::Status;
use layout_formats::{
    HeadroomRecord, LayerRecord, QuadtreeRecord, RouteRecord, RoutingFile, RoutingFormat, Saved,
};
use quadroute_bound::{Certificate, Measures, Objective, Problem, Verdict, quadtree};
use serde_json::json;

use super::{answer, load};
use crate::commands::claims::{self, wrong};
use crate::commands::constraints;
use crate::commands::replay::{self, Checked, Confirmation};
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
    let layers = record.layer_settings.clone();
    let reading = load::Reading {
        grid: record.grid,
        is_coarse: record.model.is_none() && layers.is_none(),
        layers,
    };
    let file = load::read(input, (&flags.input, &flags.companions), &reading, None, session)?;
    let problem = load::problem(&file, record.objective).map_err(wrong)?;
    let settings = json!({ "grid": reading.grid, "layers": reading.layers });
    let mut summary = Summary::default().line("constraints", constraints::describe(&settings));
    if reading.is_coarse
        && input.format::<RoutingFormat>(flags.input.format.as_deref())? == RoutingFormat::Def
    {
        summary = summary.line("model", "coarse, with each pin at its centre");
    }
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

    let measures = routes(&file, &problem, &record)?;
    let overflow = measures.and_then(|measures| measures.overflow);
    let density = measures.map(|measures| measures.density);
    let score = measures.map(|measures| measures.score);
    let has_layers = !file.design.layers().is_empty();
    let has_score = has_layers || record.score.is_some() || score != record.wirelength;
    for (what, claimed, recounted) in [
        ("overflow", record.overflow, overflow),
        ("density", record.density, density),
        ("wire length", record.wirelength, measures.map(|measures| measures.wire_length)),
        ("vias", record.vias, measures.filter(|_| has_layers).map(|measures| measures.vias)),
        ("score", record.score, score.filter(|_| has_score)),
    ] {
        same(what, claimed, recounted)?;
        summary = recounted.into_iter().fold(summary, |summary, value| summary.line(what, value));
    }

    if let Some([x0, y0, x1, y1]) = record.hot_spots.first().map(|spot| spot.window.corners()) {
        let size = [x1 - x0, y1 - y0].map(|gap| gap.saturating_add(1));
        let recount = |routes| {
            quadroute_bound::hot_spots(&problem, &routes, size, record.hot_spots.len()).ok()
        };
        if record.witness().and_then(recount).as_ref() != Some(&record.hot_spots) {
            return Err(wrong("the hot spots are not the recounted ones"));
        }
        summary = summary.line("hot spots", "as given");
    }

    let shortest = record.wire_bound();
    same("bound on the wire length", record.wirelength_lower_bound, shortest)?;
    let judged = problem.objective() == Objective::Overflow;
    let verdict = record.lower_bound.filter(|_| judged).map(|bound| Verdict::new(bound, overflow));
    same("verdict", record.verdict, verdict)?;
    let options = replay::options(flags, run.as_ref(), session)?;
    let verify = |problem: &Problem, bound, certificate: &Certificate| {
        let answer =
            quadroute_bound::verify_with(problem, bound, certificate, &options, replay::bar(flags));
        Confirmation::of(answer, wrong)
    };
    let mut confirmation = Confirmation::Confirmed;
    if let Some(bound) = record.lower_bound.or(shortest.map(|_| 0)) {
        same("number of summed layers", record.summed_layers.or(Some(1)), Some(file.layers))?;
        let certificate = record.certificate.as_ref().ok_or_else(|| wrong("no certificate"))?;
        confirmation = verify(&problem, bound, certificate)?;
        let (name, shortest) = (super::objective_name(problem.objective()), shortest.unwrap_or(0));
        let bounds = format!("{name} {bound} and wire length {shortest}, {confirmation}");
        summary = summary.line("lower bounds", bounds);
    }
    if let Some(found) = &record.headroom {
        let refutation = headroom(&file, found, verify)?;
        confirmation =
            if refutation == Confirmation::Confirmed { confirmation } else { refutation };
        summary =
            summary.line("headroom", format_args!("{}; {refutation}", answer::headroom(found)));
    }
    let bounds = (record.lower_bound, record.score_bound().or(shortest));
    let value = if judged { overflow } else { density };
    match measures {
        Some(_) => claims::status(run.as_ref(), (value, score) == bounds)?,
        None => run.map_or(Ok(()), |run| claims::same("status", run.status, Status::Unknown))?,
    }
    let summary =
        answer::verdict(&record).into_iter().fold(summary, |all, text| all.line("verdict", text));
    Ok(Checked { summary, bound: confirmation })
}

/// Recounts the witness, if there is one, with its view from above and its table of layers.
fn routes(
    file: &RoutingFile,
    problem: &Problem,
    record: &RouteRecord,
) -> Result<Option<Measures>, Failure> {
    if !record.net_names.is_empty() && record.net_names != file.names {
        return Err(wrong("the nets' names are not those of the design"));
    }
    let witness = record.witness();
    if witness.as_ref().map(|routes| routes.without_layers()) != record.routes {
        return Err(wrong("the routes are not the layered routes, seen from above"));
    }
    let counted = witness.map(|routes| quadroute_bound::check_layers(problem, &routes));
    let (measures, uses) =
        counted.transpose().map_err(|error| wrong(load::explain(file, &error)))?.unzip();
    if record.layers != LayerRecord::table(file, &uses.unwrap_or_default()) {
        return Err(wrong("the table of layers is not the recounted one"));
    }
    Ok(measures)
}

/// Recounts the routes under the one derating, and verifies the cuts under the other.
fn headroom(
    file: &RoutingFile,
    found: &HeadroomRecord,
    verify: impl Fn(&Problem, u64, &Certificate) -> Result<Confirmation, Failure>,
) -> Result<Confirmation, Failure> {
    let derated = |derating| {
        let problem = Problem::new(&file.design.derated(|_| derating));
        problem.and_then(|problem| problem.with_objective(Objective::Overflow)).map_err(wrong)
    };
    if let Some(derating) = found.routable {
        let routes = found.witness().ok_or_else(|| wrong("the headroom has no routes"))?;
        let measures = quadroute_bound::check(&derated(derating)?, &routes);
        let overflow = measures.map_err(|error| wrong(load::explain(file, &error)))?.overflow;
        same(&format!("overflow with {derating} held back"), Some(0), overflow)?;
    }
    let Some(derating) = found.unroutable else { return Ok(Confirmation::Confirmed) };
    let certificate = found.certificate.as_ref().ok_or_else(|| wrong("the headroom has no cut"))?;
    verify(&derated(derating)?, 1, certificate)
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
