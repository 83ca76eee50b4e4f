//! Counts and floorplans against the reference tables.

use layoutkit_benches::data::{Data, Result};
use mosaic_sample::{Class, Mosaic, count_drawings};

fn rows(name: &str) -> Result<Vec<Vec<String>>> {
    let text = Data::from_environment()?.text(&format!("mosaic/{name}.tsv"))?;
    let rows: Vec<_> =
        text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect();
    assert!(!rows.is_empty(), "{name} has no rows");
    Ok(rows)
}

#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn counts_match_the_tables() -> Result<()> {
    let [north, west, segments] =
        [Class::with_north, Class::with_west, Class::with_vertical_segments];
    for (name, given) in [
        ("baxter_A001181", &[][..]),
        ("baxter_triangle_A056939_A359363", &[segments]),
        ("counts_f_n", &[north]),
        ("counts_f_n_w", &[north, west]),
        ("counts_f_n_w_large", &[north, west]),
        ("counts_f_n_w_r", &[north, west, segments]),
    ] {
        for row in rows(name)? {
            let mut class = Class::new(row[0].parse()?);
            for (with, number) in given.iter().zip(&row[1..]) {
                let number: usize = number.parse()?;
                class = class.and_then(|class| with(class, number));
            }
            let count = class.and_then(|class| class.count()).unwrap_or_default();
            assert_eq!(count.to_string(), row[given.len() + 1], "{name}: {row:?}");
        }
    }
    for row in rows("strong_A342141")?.iter().take(100) {
        assert_eq!(count_drawings(row[0].parse()?)?.to_string(), row[1]);
    }
    Ok(())
}

#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn small_floorplans_match_the_table() -> Result<()> {
    for row in rows("floorplans_f_le_5")? {
        let values = row[4].split(' ').map(|value| Ok(value.parse::<usize>()? - 1));
        let mosaic = Mosaic::from_baxter_permutation(&values.collect::<Result<Vec<_>>>()?)?;
        assert_eq!(mosaic.to_string(), row[1].trim_matches('-'));
        // The table's y runs down.
        let plan = mosaic.floorplan();
        let top = plan.bounding_box().y1();
        let faces = plan.faces().iter().map(|face| {
            format!("{},{},{},{}", face.x0(), top - face.y1(), face.x1(), top - face.y0())
        });
        assert_eq!(faces.collect::<Vec<_>>().join(" "), row[5]);
    }
    Ok(())
}
