//! `--hint`, for an order of cells or gates.

use std::collections::HashMap;
use std::path::PathBuf;

use clap::Args;
use layout_core::{CellId, Netlist};
use serde_json::Value;

use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

#[derive(Debug, Args)]
pub struct HintFlag {
    /// An earlier order to start near: a result, or a name a line. It may be illegal or partial
    #[arg(long, value_name = "FILE", conflicts_with = "start")]
    hint: Option<PathBuf>,
}

impl HintFlag {
    /// The hint's cells that the netlist has, from left to right.
    pub fn cells(&self, netlist: &Netlist) -> Result<Option<Vec<CellId>>, Failure> {
        let Some(path) = &self.hint else { return Ok(None) };
        let file = Input::open(path)?;
        let result: Value;
        let names: Vec<&str> = if file.text.trim_start().starts_with('{') {
            result = file.or_refuse(layout_formats::read_json(&file.text))?;
            let order = result["order"].as_array().ok_or_else(|| file.refuse("it has no order"))?;
            order.iter().filter_map(Value::as_str).collect()
        } else {
            file.text.lines().map(str::trim).filter(|name| !name.is_empty()).collect()
        };
        let ids: HashMap<_, _> =
            netlist.cells().map(|cell| (netlist.cell_name(cell), cell)).collect();
        let cells: Vec<CellId> = names.iter().filter_map(|&name| ids.get(name).copied()).collect();
        if cells.len() < names.len() {
            let (file, unknown) = (file.name(), names.len() - cells.len());
            terminal::note(format_args!(
                "warning: {file}: {unknown} of its names are not in the design"
            ));
        }
        Ok(Some(cells))
    }
}
