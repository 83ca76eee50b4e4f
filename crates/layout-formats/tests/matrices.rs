//! The matrix readers, on files as people save them.

use layout_core::Netlist;
use layout_formats::MatrixFormat::{Csv, Dzn, Plain};
use layout_formats::{Format, MatrixFormat, MatrixRows, read_matrix};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn rows(netlist: &Netlist) -> Vec<Vec<bool>> {
    let row = |net| netlist.cells().map(|gate| netlist.cells_of(net).contains(&gate)).collect();
    netlist.nets().map(row).collect()
}

#[test]
fn every_spelling_gives_the_same_matrix_and_is_known_by_its_content() {
    let expected = [[true, false, true, false], [false, true, true, true]];
    for (format, text) in [
        (Plain, "2 4\n1 0 1 0\n0 1 1 1\n"),
        (Plain, "My circuit\r\n2\t4 # sizes\r\n\r\n1.0 0 1 0\r\n0 1 1e0 1"),
        (Plain, "1 0 1 0\n0 1 1 1\n"),
        (Plain, "1010\n0111\n"),
        (Csv, "1,0,1,0\n0,1,1,1\n"),
        (Csv, "Adder, first try\n;A;B;C;D\nx;1;;1;\ny;;1;1;1\n"),
        (Csv, "sep=|\nnet|A|B|C|D\nn1|x||X\nn2||x|x|x\n"),
        (Csv, "\"A\",\"B\",\"C\",\"D\"\n\"p\",TRUE,FALSE,TRUE,FALSE\n\"q\",FALSE,TRUE,TRUE,TRUE\n"),
        (Csv, "1,0;0,0;1,0;0,0\n0,0;1,0;1,0;1,0\n"),
        (Csv, ",,,,,\n,1,0,1,0,\n,0,1,1,1,\n,,,,,\n"),
        (Dzn, "c = 2; p = 4; % sizes\norders = [| 1,0,1,0\n | 0,1,1,1 |];\n"),
        (Dzn, "c=2;p=4;/* two\nlines */orders=array2d(1..c,1..4,[1,0,1,0,0,1,1,1]);"),
    ] {
        assert_eq!(MatrixFormat::detect("data", text), Some(format), "{text}");
        let read = read_matrix(text, format, MatrixRows::Nets).unwrap();
        assert_eq!(rows(&read.value.netlist), expected, "{text}");
        assert_eq!(read.warnings, [], "{text}");
    }
}

#[test]
fn names_follow_a_transposition() {
    let text = ",\"a,\"\"b\",c\nx,1,\ny,1,1\nz,,1\n";
    let netlist = read_matrix(text, Csv, MatrixRows::Gates).unwrap().value.netlist;
    assert_eq!(rows(&netlist), [[true, true, false], [false, true, true]]);
    assert_eq!([netlist.net_name(0.into()), netlist.cell_name(2.into())], ["a,\"b", "z"]);
}

#[test]
fn a_count_that_disagrees_with_a_whole_file_is_a_warning() {
    for (format, text) in [
        (Plain, "1 3\n1 0 1\n0 1 1\n"),
        (Plain, "3 2\n1 0 1\n0 1 1\n"),
        (Dzn, "c = 5; orders = [| 1,0,1 | 0,1,1 |];"),
    ] {
        let read = read_matrix(text, format, MatrixRows::Nets).unwrap();
        assert_eq!((read.value.netlist.net_count(), read.warnings.len()), (2, 1), "{text}");
    }
}

#[test]
fn a_fault_is_refused_with_its_line() {
    for (format, text, line) in [
        (Plain, "2 3\n1 0 1\n1 0\n", 3),
        (Plain, "2 3\n1 0 1\n1 2 0\n", 3),
        (Plain, "4 3\n1 0 1\n", 2),
        (Plain, "900000000 900000000\n1 0\n", 1),
        (Csv, "1,0,1\n0,7,1\n", 2),
        (Csv, "1,0,1\n0,1\n", 2),
        (Csv, "1,0,1\n0,\"1,1\n", 2),
        (Dzn, "orders = [| 1,0\n| 1 |];", 2),
        (Dzn, "orders = [| 1,0\n| 1,", 2),
        (Dzn, "a = [| 1 |];\nb = [| 1 |];", 2),
    ] {
        let error = read_matrix(text, format, MatrixRows::Nets).unwrap_err();
        assert_eq!(error.line(), Some(line), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_is_read_or_refused_with_a_message(
        text in r#"(0|1|2|,|;| |\n|\r|"|é|a|=|\[|\||\]|/\*|\*/|%|array2d\(|\.\.|\)|sep=){0,30}"#
    ) {
        for &format in MatrixFormat::ALL {
            match read_matrix(&text, format, MatrixRows::Nets) {
                Ok(read) => prop_assert!(read.value.netlist.net_count() <= text.len()),
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
    }
}
