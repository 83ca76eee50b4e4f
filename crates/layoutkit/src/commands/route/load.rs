//! From files to a problem.

use layout_formats::{RoutingFile, RoutingFormat, read_routing};
use quadroute_bound::{Objective, Problem};

use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::input::Input;

/// Reads the design in `input`. `route` and `check` both come through here.
pub fn read(input: &Input, flags: &InputFlags) -> Result<RoutingFile, Failure> {
    let format: RoutingFormat = input.format(flags.format.as_deref())?;
    input.accept(read_routing(&input.text, format))
}

/// The problem with `objective`, or with the one that suits the design.
pub fn problem(file: &RoutingFile, objective: Option<Objective>) -> Result<Problem, String> {
    let problem = Problem::new(&file.design);
    let chosen =
        |problem: Problem| objective.into_iter().try_fold(problem, Problem::with_objective);
    problem.and_then(chosen).map_err(|error| explain(file, &error))
}

/// The error's message, with the net's name in place of its index.
pub fn explain(file: &RoutingFile, error: &quadroute_bound::Error) -> String {
    use quadroute_bound::{Error, RoutingError};
    let net = match error {
        Error::NetTooLarge(net)
        | Error::Disconnected { net, .. }
        | Error::Routing(RoutingError::Segment { net, .. }) => Some(net),
        _ => None,
    };
    match net.and_then(|net| Some((net, file.names.get(net.index())?))) {
        Some((net, name)) => {
            error.to_string().replacen(&net.to_string(), &format!("the net {name:?}"), 1)
        }
        None => error.to_string(),
    }
}
