//! The command, as a user runs it. One module a subcommand, in one binary that links once.

mod check;
mod cutwidth;
mod files;
mod folder;
mod format_1;
mod gates;
mod lef_def;
mod mosaic;
mod outputs;
mod pack;
mod pack_chips;
mod pack_hints;
mod pack_results;
mod pack_rules;
mod route;
mod route_again;
mod route_layers;
mod row_rules;
mod yosys;
