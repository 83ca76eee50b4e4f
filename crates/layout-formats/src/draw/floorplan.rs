use layout_core::{Floorplan, Rect};

use super::canvas::{Anchor, Canvas, INK, fill_colour, lines, rectangle, text_width};

const LONGER_SIDE: f64 = 640.0;
const FONT: f64 = 11.0;
/// Past this many faces only the walls are drawn, as one path.
const MOST_COLOURED: usize = 5000;

/// Draws a floorplan to scale with north up, and numbers from 1 each face that has the room.
///
/// ```
/// let plan = layout_core::Floorplan::new([[0, 0, 1, 2], [1, 0, 3, 2]])?;
/// assert!(layout_formats::draw_floorplan(&plan).contains("2 faces in 3 x 2"));
/// # Ok::<(), layout_core::FloorplanError>(())
/// ```
pub fn draw_floorplan(plan: &Floorplan) -> String {
    let (outer, faces) = (plan.bounding_box(), plan.faces());
    let scale = LONGER_SIDE / outer.width().max(outer.height()) as f64;
    let at = |x: i64, y: i64| ((x - outer.x0()) as f64 * scale, (outer.y1() - y) as f64 * scale);
    let size = |rect: &Rect| (rect.width() as f64 * scale, rect.height() as f64 * scale);
    let noun = if faces.len() == 1 { "face" } else { "faces" };
    let heading = format!("{} {noun} in {} x {}", faces.len(), outer.width(), outer.height());
    let mut canvas = Canvas::new(size(&outer).0, size(&outer).1, &heading);
    if faces.len() <= MOST_COLOURED {
        for (index, face) in faces.iter().enumerate() {
            let ((x, y), (width, height)) = (at(face.x0(), face.y1()), size(face));
            canvas.add(rectangle((x, y), (width, height), fill_colour(index)));
            let number = (index + 1).to_string();
            if width > FONT * text_width(&number) + 2.0 && height > FONT + 2.0 {
                canvas.text((x + width / 2.0, y + height / 2.0), FONT, Anchor::Middle, &number);
            }
        }
    }
    // Every inner wall is the south or east side of some face.
    let walls = faces.iter().map(|f| [at(f.x0(), f.y0()), at(f.x1(), f.y0()), at(f.x1(), f.y1())]);
    canvas.add(lines(walls, INK, (12.0 / (faces.len() as f64).sqrt()).clamp(0.4, 1.25)));
    canvas
        .add(rectangle((0.0, 0.0), size(&outer), "none").set("stroke", INK).set("stroke-width", 2));
    canvas.finish()
}
