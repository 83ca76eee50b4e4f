//! From files to a problem.

use cga_lgap::{Error, Netlist, Objective, Problem, TrackLayout};
use layout_formats::{
    Format, GatesConstraints, GatesRecord, MatrixFormat, MatrixRows, NetlistFormat, Terminals,
    read_matrix,
};

use crate::commands::netlist;
use crate::failure::Failure;
use crate::input::Input;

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
        None if MatrixFormat::detect(&name, "").is_none()
            && NetlistFormat::detect(&name, "").is_some() =>
        {
            Ok(None)
        }
        // What fits no format gets the plain matrix's message.
        None => Ok(MatrixFormat::detect(&name, text).or_else(|| {
            NetlistFormat::detect(&name, text).is_none().then_some(MatrixFormat::Plain)
        })),
    }
}

/// A problem, with what its result must record.
pub struct Job {
    pub problem: Problem,
    /// How the file was read.
    pub reading: String,
    pub transposed: bool,
    pub terminals: Terminals,
    pub constraints: GatesConstraints,
}

impl Job {
    pub fn read(
        input: &Input,
        format: Option<&str>,
        transposed: bool,
        terminals: Terminals,
    ) -> Result<Self, Failure> {
        let (netlist, reading): (Netlist, _) = match matrix_format(input, format)? {
            Some(format) => {
                let rows = if transposed { MatrixRows::Gates } else { MatrixRows::Nets };
                let matrix = input.accept(read_matrix(&input.text, format, rows))?;
                (matrix.netlist, matrix.reading + " (--transpose swaps the two)")
            }
            None if transposed => {
                return Err(input.refuse("--transpose needs a matrix, and this is a netlist"));
            }
            None => {
                let netlist = netlist::read(input, format, terminals)?;
                let (cells, nets) = (netlist.cell_count(), netlist.net_count());
                (netlist, format!("a netlist of {nets} nets, with its {cells} cells as gates"))
            }
        };
        let problem = Problem::new(&netlist).map_err(|error| input.refuse(error))?;
        Ok(Self {
            problem,
            reading,
            transposed,
            terminals,
            constraints: GatesConstraints::default(),
        })
    }

    pub fn constrain(
        self,
        constraints: GatesConstraints,
    ) -> Result<Self, Box<dyn std::error::Error>> {
        let [left, right] = constraints.boundary(self.problem.netlist())?;
        let objective = match (constraints.max_tracks, self.problem.objective()) {
            (Some(_), Objective::Tracks) => {
                return Err(
                    "max_tracks asks for the least wire; with --objective tracks, give --target"
                        .into(),
                );
            }
            (limit, objective) => limit.map_or(objective, Objective::WireWithin),
        };
        let netlist = self.problem.netlist();
        let mut seen = std::collections::BTreeSet::new();
        if let Some(&gate) = left.iter().chain(&right).find(|&&gate| !seen.insert(gate)) {
            return Err(format!("the gate {:?} is fixed twice", netlist.cell_name(gate)).into());
        }
        let problem = self.problem.with_boundary(left, right)?.with_objective(objective)?;
        Ok(Self { problem, constraints, ..self })
    }

    /// The order of a saved result, laid out for this problem.
    pub fn start(&self, file: &Input) -> Result<TrackLayout, Failure> {
        let (record, netlist): (GatesRecord, _) = (file.saved()?.record, self.problem.netlist());
        let layout = file.or_refuse(record.layout(netlist))?;
        self.problem.layout(layout.order().iter().copied()).map_err(|error| match error {
            Error::Moved { cell: gate, .. } => {
                file.refuse(format_args!("it moves the fixed gate {:?}", netlist.cell_name(gate)))
            }
            error => file.refuse(error),
        })
    }
}
