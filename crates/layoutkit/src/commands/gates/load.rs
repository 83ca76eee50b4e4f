//! From files to a problem.

use std::path::Path;

use cga_lgap::{Objective, Problem, Status, TrackLayout};
use layout_formats::{
    Circuit, Format, GatesBoundRecord, GatesConstraints, GatesRecord, MatrixFormat, MatrixRows,
    NetlistFormat, Saved, Terminals, read_matrix,
};

use crate::commands::netlist::{self, explain};
use crate::failure::Failure;
use crate::input::Input;

/// Whether the file's name says that it is a netlist. A `.graph` file may also hold a matrix.
fn has_netlist_ending(input: &Input) -> bool {
    match NetlistFormat::detect(&input.name(), "") {
        Some(metis @ NetlistFormat::Metis) => {
            !MatrixFormat::Plain.recognises(&input.text) || metis.recognises(&input.text)
        }
        other => other.is_some(),
    }
}

/// The matrix format of a file, unless it is a netlist.
fn matrix_format(input: &Input, flag: Option<&str>) -> Result<Option<MatrixFormat>, Failure> {
    let (name, text) = (input.name(), &input.text);
    match flag {
        Some(flag) if NetlistFormat::from_name(flag).is_some() => Ok(None),
        Some(flag) => MatrixFormat::from_name(flag).map(Some).ok_or_else(|| {
            let matrices = MatrixFormat::ALL.iter().map(|format| format.name());
            let names: Vec<_> =
                matrices.chain(NetlistFormat::ALL.iter().map(|f| f.name())).collect();
            Failure::refused(format_args!("--format {flag} is none of: {}", names.join(", ")))
        }),
        None if text.trim().is_empty() => Err(input.refuse("the file is empty")),
        None if MatrixFormat::detect(&name, "").is_none() && has_netlist_ending(input) => Ok(None),
        // What fits no format gets the plain matrix's message.
        None => Ok(MatrixFormat::detect(&name, text).or_else(|| {
            NetlistFormat::detect(&name, text).is_none().then_some(MatrixFormat::Plain)
        })),
    }
}

/// The circuit in a file and, if it is a matrix, how that was read.
pub fn circuit(
    input: &Input,
    format: Option<&str>,
    transposed: bool,
) -> Result<(Circuit, Option<String>), Failure> {
    match matrix_format(input, format)? {
        Some(format) => {
            let rows = if transposed { MatrixRows::Gates } else { MatrixRows::Nets };
            let matrix = input.accept(read_matrix(&input.text, format, rows))?;
            let reading = format!("{} (--transpose swaps the two)", matrix.reading);
            Ok((matrix.into(), Some(reading)))
        }
        None if transposed => {
            let graph = netlist::circuit(input, format)?.transposed();
            let refuse = |error| input.refuse(format_args!("--transpose: {error}"));
            Ok((graph.map_err(refuse)?, None))
        }
        None => Ok((netlist::circuit(input, format)?, None)),
    }
}

pub fn problem(input: &Input, circuit: Circuit, terminals: Terminals) -> Result<Problem, Failure> {
    Problem::new(&input.or_refuse(circuit.netlist(terminals))?).map_err(|error| input.refuse(error))
}

pub fn constrain(problem: Problem, constraints: &GatesConstraints) -> Result<Problem, String> {
    let [left, right] =
        constraints.boundary(problem.netlist()).map_err(|error| error.to_string())?;
    let objective = match (constraints.max_tracks, problem.objective()) {
        (Some(_), Objective::Tracks) => {
            return Err(
                "max_tracks asks for the least wire; with --objective tracks, give --target".into(),
            );
        }
        (limit, objective) => limit.map_or(objective, Objective::WireWithin),
    };
    let netlist = problem.netlist().clone();
    let rules = constraints.rules(&netlist).map_err(|error| error.to_string())?;
    let constrained = problem
        .with_boundary(left, right)
        .and_then(|it| it.with_objective(objective)?.with_rules(rules));
    constrained.map_err(|error| explain::gates(&netlist, &error))
}

/// Whether a saved result says that its run found no order.
pub fn has_no_order(saved: &Saved<GatesBoundRecord>) -> bool {
    saved.run.as_ref().is_some_and(|run| matches!(run.status, Status::Infeasible | Status::Unknown))
}

pub fn open_start(path: &Path) -> Result<(Input, GatesRecord), Failure> {
    let file = Input::open(path)?;
    if has_no_order(&file.saved()?) {
        return Err(file.refuse("its run found no order, so there is none to start from"));
    }
    let record = file.saved()?.record;
    Ok((file, record))
}

/// The order of a saved result, laid out for this problem.
pub fn start_layout(
    problem: &Problem,
    file: &Input,
    record: &GatesRecord,
) -> Result<TrackLayout, Failure> {
    let order = file.or_refuse(record.layout(problem.netlist()))?;
    let layout = problem.layout(order.order().iter().copied());
    layout.map_err(|error| file.refuse(explain::gates(problem.netlist(), &error)))
}
