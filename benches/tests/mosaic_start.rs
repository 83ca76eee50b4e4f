//! A sample of mosaic-sample as a start for multibsg, which know each other only through layout-core.

use layoutkit_benches::data::Result;
use mosaic_sample::{Class, Distribution, Fit, FlipWalk, Sampler, Sizes, Stream};
use multibsg::compact::Compactor;
use multibsg::{Block, BlockDesign, Options, PlacedBlock, Placement, Problem, check, solve};

#[test]
fn a_floorplan_s_sequence_pair_packs_its_faces_as_they_were() -> Result<()> {
    for faces in 1..40 {
        let mut rng = Stream::new(faces as u64, 0);
        let mosaic = Sampler::new(&Class::new(faces)?).sample(&mut rng);
        let plan = Fit::new(900, 700)?.with_sizes(Sizes::Random).mosaic(&mosaic, &mut rng)?;
        let blocks = plan
            .faces()
            .iter()
            .map(|face| Block::rectangle(face.width() as i64, face.height() as i64));
        let problem =
            Problem::new(&BlockDesign::new(blocks.collect::<std::result::Result<Vec<_>, _>>()?)?)?;
        let mut compactor = Compactor::new(&problem)?;
        let mut placement = Placement::new(vec![PlacedBlock::default(); faces]);
        assert_eq!(compactor.compact(&mosaic.sequence_pair().into(), &mut placement)?, (900, 700));
        let corners = plan.faces().iter().map(|face| PlacedBlock::at((face.x0(), face.y0())));
        assert_eq!(placement, corners.collect());
        let start = Options::default().with_work(0).with_start(placement.clone());
        assert_eq!(solve(&problem, &start)?.value(), Some(900 * 700));

        let mut walk = FlipWalk::new(&mosaic);
        if let Some(flip) = walk.random_flip(&mut rng) {
            walk.apply(flip)?;
            compactor.compact(walk.sequence_pair(), &mut placement)?;
            check(&problem, &placement)?;
        }
    }
    Ok(())
}
