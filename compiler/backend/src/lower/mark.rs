//! Notes on labels, which tell the validator what point of the source each one is.

use impc_core::Site;
use impc_validate::certificate::{Cut, Point};
use jvm_emit::typed::{Binder, Bound, Writer, Written};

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

/// Placing labels with their notes.
pub(super) trait Marking<'w, S>: Sized {
    /// Notes that the label that was just placed is `point` of `site`.
    fn mark_as(self, point: Point, site: Site) -> Self;

    /// Places a label here, and notes that it is `point` of `site`.
    fn attach_as<'l>(self, label: Binder<'w, 'l, S>, point: Point, site: Site)
    -> (Self, Bound<'l>);
}

impl<'w, S> Marking<'w, S> for Writer<'w, S> {
    #[inline]
    fn mark_as(self, point: Point, site: Site) -> Self {
        debug_assert_eq!(POINTS[point as usize], point);
        self.mark(1 + site.0 * POINTS.len() as u32 + point as u32)
    }

    #[inline]
    fn attach_as<'l>(
        self,
        label: Binder<'w, 'l, S>,
        point: Point,
        site: Site,
    ) -> (Self, Bound<'l>) {
        self.attach(label).bind(|w, bound| (w.mark_as(point, site), bound))
    }
}

/// The cut point for one of an assembled method's marks.
pub(crate) fn cut(position: u32, mark: u32) -> Cut {
    let count = POINTS.len() as u32;
    Cut(position, POINTS[((mark - 1) % count) as usize], (mark - 1) / count)
}
