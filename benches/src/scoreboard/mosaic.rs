//! The figures of mosaic-sample. They need no data.

use std::hint::black_box;

use mosaic_sample::yamanaka_nakano::TreeSampler;
use mosaic_sample::{
    AreaFit, Class, Distribution, DrawingSampler, Sampler, Stream, count_drawings,
};

use super::{Setting, Table, head};
use crate::data::Result;
use crate::measure::{peak_megabytes, timed};

/// The tables.
pub const TABLES: &[Table] = &[("speed", speed), ("limits", limits)];

const MILLION: usize = 1_000_000;

/// The median seconds of some runs of `job`, and the peak memory.
fn measure<T>(runs: usize, mut job: impl FnMut() -> T) -> (f64, String) {
    let mut run = |_| timed(|| drop(black_box(job()))).1;
    let (mut seconds, peak) = peak_megabytes(|| (0..runs).map(&mut run).collect::<Vec<_>>());
    seconds.sort_by(f64::total_cmp);
    (seconds[runs / 2], peak.map_or("unknown".into(), |peak| format!("{peak:.0} MB")))
}

fn speed(setting: &Setting) -> Result<()> {
    head(&["Work", "Time", "Ratio", "Peak memory"]);
    let row = |work: &str, (seconds, peak): &(f64, String), ratio: String| {
        println!("| {work} | {:.1} ms | {ratio} | {peak} |", seconds * 1e3);
    };
    let mut rng = Stream::new(setting.seed, 0);
    let ten = Sampler::new(&Class::new(10)?);
    let many = || (0..100_000).for_each(|_| drop(black_box(ten.sample(&mut rng).floorplan())));
    row("Ten faces, 100,000 times", &measure(5, many), String::new());
    let mut integers: Vec<u32> = (0..MILLION as u32).collect();
    let shuffle = measure(21, || rng.shuffle(black_box(&mut integers)));
    drop(integers);
    row("Shuffle a million integers", &shuffle, String::new());

    let mut sample =
        |runs, class| measure(runs, || Sampler::new(&class).sample(&mut rng).floorplan());
    let free = Class::new(MILLION)?;
    let million = sample(11, free);
    let shuffles = |seconds: f64| format!("{:.1} shuffles", seconds / shuffle.0);
    row("A million free faces", &million, shuffles(million.0));
    for (work, class) in [
        ("A million faces, 1,000 north and 30 west", free.with_north(1000)?.with_west(30)?),
        (
            "A million faces, 300,000 on each of the two",
            free.with_north(300_000)?.with_west(300_000)?,
        ),
        ("A million faces, 400,000 vertical segments", free.with_vertical_segments(400_000)?),
    ] {
        let measured = sample(11, class);
        row(work, &measured, shuffles(measured.0));
    }
    let large = sample(3, Class::new(10 * MILLION)?);
    row("Ten million free faces", &large, format!("{:.1} times a million", large.0 / million.0));

    let first = measure(3, || DrawingSampler::new(1000).map(|sampler| sampler.sample(&mut rng)));
    row("A drawing of 1,000 faces, first sample", &first, String::new());
    let drawings = DrawingSampler::new(1000)?;
    row("Each further sample", &measure(11, || drawings.sample(&mut rng)), String::new());
    Ok(())
}

fn limits(setting: &Setting) -> Result<()> {
    use mosaic_sample::yamanaka_nakano::MAX_TREE_FACES;
    use mosaic_sample::{
        MAX_AREA_FIT_FACES, MAX_COUNTED_DRAWING_FACES, MAX_COUNTED_FACES, MAX_DRAWING_FACES,
    };

    head(&["Work", "Faces", "Time", "Peak memory"]);
    let rng = || Stream::new(setting.seed, 0);
    let row = |work: &str, faces: usize, job: &dyn Fn(usize) -> Result<()>| {
        let mut result = Ok(());
        if !setting.wants(work) {
            return result;
        }
        let (seconds, peak) = measure(1, || result = job(faces));
        result.map(|()| println!("| {work} | {faces} | {seconds:.1} s | {peak} |"))
    };
    let done = |bits: u64| black_box((bits > 0).then_some(()).ok_or("nothing was counted".into()));
    row("Count mosaic floorplans", MAX_COUNTED_FACES, &|f| done(Class::new(f)?.count()?.bits()))?;
    row("First sample by the paper's tree", MAX_TREE_FACES, &|f| {
        black_box(TreeSampler::new(&Class::new(f)?)?.sample(&mut rng()));
        Ok(())
    })?;
    row("First drawing", MAX_DRAWING_FACES, &|f| {
        black_box(DrawingSampler::new(f)?.sample(&mut rng()));
        Ok(())
    })?;
    row("Fit to areas", MAX_AREA_FIT_FACES, &|f| {
        let mut rng = rng();
        let mosaic = Sampler::new(&Class::new(f)?).sample(&mut rng);
        let areas = Vec::from_iter((0..f).map(|_| 1 + rng.below(100) as u128));
        black_box(AreaFit::new(1 << 40, 1 << 40, 0.01)?.mosaic(&mosaic, &areas)?);
        Ok(())
    })?;
    row("Count drawings", MAX_COUNTED_DRAWING_FACES, &|f| done(count_drawings(f)?.bits()))
}
