//! Reads `--start` and `--hint`.

use std::path::Path;

use layout_formats::{RouteRecord, RoutingFile, read_contest_routes, read_guides, read_routes};
use quadroute_bound::{Problem, Routes};

use super::flags::Flags;
use super::load;
use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

/// The problem with its hint, and the routes to start from. A start that was made under another
/// model, and is not legal under this one, becomes the hint.
pub fn read(
    flags: &Flags,
    file: &RoutingFile,
    mut problem: Problem,
) -> Result<(Problem, Option<Routes>), Failure> {
    if let Some(path) = &flags.hint {
        problem = problem.with_hint(Given::open(path, file)?.routes);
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
        let mut lines = input.text.split(['\n', '\r']).map(str::trim);
        let first_bracket = lines.find(|line| line.starts_with('(') || line.ends_with('('));
        let is_guide = first_bracket.is_some_and(|line| line.ends_with('('));
        let has_three_coordinates = first_bracket.map(|line| line.matches(',').count() > 2);
        // Routes as text do not say which model they were made under.
        let mut is_coarse = false;
        let routes = if input.text.trim_start().starts_with('{') {
            let record = input.saved::<RouteRecord>()?.record;
            is_coarse = file.has_pin_shapes && record.model.is_none();
            record.witness().ok_or_else(|| input.refuse("the result has no routes"))?
        } else if !is_guide && !has_three_coordinates.unwrap_or(has_layers) {
            is_coarse = file.has_pin_shapes;
            input.or_refuse(read_routes(&input.text))?
        } else if !has_layers {
            return Err(input.refuse("these routes have layers, so they need --layers"));
        } else {
            let read = if is_guide { read_guides } else { read_contest_routes };
            input.or_refuse(read(&input.text, file))?.into()
        };
        let has_other_model = is_coarse || (has_layers && routes.layered().is_none());
        Ok(Self { input, routes, has_other_model })
    }
}
