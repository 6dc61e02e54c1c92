//! Notes on labels, which tell the validator what point of the source each one is.

use impc_core::Site;
use impc_validate::certificate::{Cut, Point};
use jvm_emit::typed::{Bound, Writer};

const POINTS: [Point; 9] = [
    Point::Else,
    Point::End,
    Point::True,
    Point::False,
    Point::Test,
    Point::Body,
    Point::Step,
    Point::Handler,
    Point::Exit,
];

/// A writer that has just attached a label.
pub(super) trait Attached {
    /// Says that the label is `point` of `site`.
    fn is(self, point: Point, site: Site) -> Self;
}

impl<S> Attached for (Writer<'_, S>, Bound<'_>) {
    #[inline]
    fn is(self, point: Point, site: Site) -> Self {
        debug_assert_eq!(POINTS[point as usize], point);
        (self.0.mark(1 + site.0 * POINTS.len() as u32 + point as u32), self.1)
    }
}

/// The cut point for one of an assembled method's marks.
pub(crate) fn cut(position: u32, mark: u32) -> Cut {
    let count = POINTS.len() as u32;
    Cut(position, POINTS[((mark - 1) % count) as usize], (mark - 1) / count)
}
