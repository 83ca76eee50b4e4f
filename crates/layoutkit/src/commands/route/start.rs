//! Reads `--start` and `--hint`.

use std::path::Path;

use layout_formats::{
    RouteForm, RouteRecord, RoutingFile, read_contest_routes, read_guides, read_route_hint,
    read_routes,
};
use quadroute_bound::{Problem, Routes};

use super::flags::Flags;
use super::load;
use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

const NO_ROUTES: &str = "the result has no routes";

/// The problem with its hint, and the routes to start from. A start that was made under another
/// model, and is not legal under this one, becomes the hint.
pub fn read(
    flags: &Flags,
    file: &RoutingFile,
    mut problem: Problem,
) -> Result<(Problem, Option<Routes>), Failure> {
    if let Some(path) = &flags.hint {
        problem = problem.with_hint(hint(path, file)?);
    }
    let Some(path) = &flags.search.start else { return Ok((problem, None)) };
    let Given { input, routes, has_other_model } = Given::open(path, file)?;
    let Err(error) = quadroute_bound::check(&problem, &routes) else {
        return Ok((problem, Some(routes)));
    };
    let why = load::explain(file, &error);
    if !has_other_model || flags.hint.is_some() || routes.net_count() != file.design.net_count() {
        return Err(input.refuse(format_args!("{why}; to go on from such routes, use --hint")));
    }
    terminal::note(format_args!("warning: {}: {why}, so it is taken as a hint", input.name()));
    Ok((problem.with_hint(routes), None))
}

/// A saved result or routes as text, from this design or an earlier version of it.
fn hint(path: &Path, file: &RoutingFile) -> Result<Routes, Failure> {
    let input = Input::open(path)?;
    let routes = match input.text.trim_start().starts_with('{') {
        true => input
            .saved::<RouteRecord>()?
            .record
            .hint_for(file)
            .ok_or_else(|| input.refuse(NO_ROUTES))?,
        false => {
            form(&input, file)?;
            input.or_refuse(read_route_hint(&input.text, file))?
        }
    };
    if routes.nets().all(<[_]>::is_empty) && file.design.nets().any(|cells| cells.len() > 1) {
        terminal::note(format_args!(
            "warning: {} has wire for no net of this design",
            input.name()
        ));
    }
    Ok(routes)
}

/// The form of routes as text. A refusal names the flag that they need.
fn form(input: &Input, file: &RoutingFile) -> Result<RouteForm, Failure> {
    RouteForm::of(&input.text, file)
        .map_err(|error| input.refuse(format_args!("{error}; they need --layers")))
}

struct Given {
    input: Input,
    routes: Routes,
    /// Whether the routes lack the design's layers, or the shapes of its pins.
    has_other_model: bool,
}

impl Given {
    /// A saved result, route guides, routes in the contests' form, or routes without layers.
    fn open(path: &Path, file: &RoutingFile) -> Result<Self, Failure> {
        let (input, has_layers) = (Input::open(path)?, !file.design.layers().is_empty());
        let is_coarse;
        let routes = if input.text.trim_start().starts_with('{') {
            let record = input.saved::<RouteRecord>()?.record;
            is_coarse = file.has_pin_shapes && record.model.is_none();
            record.witness().ok_or_else(|| input.refuse(NO_ROUTES))?
        } else {
            let form = form(&input, file)?;
            // Routes as text do not say which model they were made under.
            is_coarse = file.has_pin_shapes && form == RouteForm::Flat;
            input.or_refuse(match form {
                RouteForm::Flat => read_routes(&input.text),
                RouteForm::Contest => read_contest_routes(&input.text, file).map(Routes::from),
                RouteForm::Guides => read_guides(&input.text, file).map(Routes::from),
            })?
        };
        let has_other_model = is_coarse || (has_layers && routes.layered().is_none());
        Ok(Self { input, routes, has_other_model })
    }
}
