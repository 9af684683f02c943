//! Pans and zooms a drawing that is measured in ems, inside a box that scrolls natively.

use leptos::{html::Div, prelude::*};

/// Pixels around a drawing.
pub const MARGIN: f32 = 22.0;
/// The least and the most pixels in an em.
const SIZES: (f32, f32) = (6.0, 96.0);
/// How much a button or a key zooms.
pub const ZOOM_STEP: f32 = 1.2;

/// Left, top, right and bottom, in ems.
pub type Rectangle = (f32, f32, f32, f32);

#[derive(Clone, Copy)]
pub struct Camera {
    pub viewport: NodeRef<Div>,
    pub canvas: NodeRef<Div>,
    /// Pixels in an em.
    zoom: StoredValue<f32>,
    /// The drawing's size in ems, and its place in pixels in what scrolls.
    extent: StoredValue<(f32, f32)>,
    inset: StoredValue<(f32, f32)>,
    /// What is in view.
    pub window: RwSignal<Rectangle>,
}

impl Camera {
    pub fn new() -> Camera {
        Camera {
            viewport: NodeRef::new(),
            canvas: NodeRef::new(),
            zoom: StoredValue::new(16.0),
            extent: StoredValue::default(),
            inset: StoredValue::default(),
            window: RwSignal::new((0.0, 0.0, 0.0, 0.0)),
        }
    }

    /// The size of the box in pixels.
    pub fn size(self) -> (f32, f32) {
        let size = self.viewport.get_untracked().map(|viewport| {
            (
                viewport.client_width() as f32,
                viewport.client_height() as f32,
            )
        });
        size.filter(|size| size.0 > 0.0).unwrap_or((1000.0, 520.0))
    }

    /// Where the drawing's corner is in the box.
    fn origin(self) -> (f32, f32) {
        let scroll = self.viewport.get_untracked().map_or((0, 0), |viewport| {
            (viewport.scroll_left(), viewport.scroll_top())
        });
        let inset = self.inset.get_value();
        (inset.0 - scroll.0 as f32, inset.1 - scroll.1 as f32)
    }

    /// Where a point of the drawing is in the box.
    pub fn on_screen(self, point: (f32, f32)) -> (f32, f32) {
        let (origin, zoom) = (self.origin(), self.zoom.get_value());
        (origin.0 + point.0 * zoom, origin.1 + point.1 * zoom)
    }

    pub fn set_extent(self, extent: (f32, f32)) {
        self.extent.set_value(extent);
    }

    pub fn zoom(self) -> f32 {
        self.zoom.get_value()
    }

    /// Puts a point of the drawing at a place in the box. What scrolls grows as far as that needs.
    pub fn pin(self, point: (f32, f32), at: (f32, f32), zoom: f32) {
        let (zoom, extent, size) = (
            zoom.clamp(SIZES.0, SIZES.1),
            self.extent.get_value(),
            self.size(),
        );
        let axis = |point: f32, at: f32, extent: f32, size: f32| {
            let origin = at - point * zoom;
            let scroll = (MARGIN - origin).max(0.0).round();
            (
                origin + scroll,
                scroll,
                (origin + scroll + extent * zoom + MARGIN - 1.0).max(scroll + size - 1.0),
            )
        };
        let (x, y) = (
            axis(point.0, at.0, extent.0, size.0),
            axis(point.1, at.1, extent.1, size.1),
        );
        self.zoom.set_value(zoom);
        self.inset.set_value((x.0, y.0));
        if let Some((viewport, canvas)) = self
            .viewport
            .get_untracked()
            .zip(self.canvas.get_untracked())
        {
            let style = format!(
                "--zoom:{zoom}px;--left:{}px;--top:{}px;--across:{}px;--down:{}px;\
                --width:{};--height:{}",
                x.0, y.0, x.2, y.2, extent.0, extent.1
            );
            let _ = canvas.set_attribute("style", &style);
            viewport.scroll_to_with_x_and_y(x.1.into(), y.1.into());
        }
        self.look();
    }

    /// Notes what is in view, after a scroll.
    pub fn look(self) {
        let (origin, zoom, size) = (self.origin(), self.zoom.get_value(), self.size());
        self.window.set((
            -origin.0 / zoom,
            -origin.1 / zoom,
            (size.0 - origin.0) / zoom,
            (size.1 - origin.1) / zoom,
        ));
    }

    /// Zooms about a place in the box, or its middle.
    pub fn zoom_by(self, factor: f32, at: Option<(f32, f32)>) {
        let (origin, zoom, size) = (self.origin(), self.zoom.get_value(), self.size());
        let at = at.unwrap_or((size.0 / 2.0, size.1 / 2.0));
        self.pin(
            ((at.0 - origin.0) / zoom, (at.1 - origin.1) / zoom),
            at,
            zoom * factor,
        );
    }

    /// The zoom at which all of the drawing is in view.
    pub fn fitting_zoom(self) -> f32 {
        let (extent, size) = (self.extent.get_value(), self.size());
        ((size.0 - 2.0 * MARGIN) / extent.0.max(1.0))
            .min((size.1 - 2.0 * MARGIN) / extent.1.max(1.0))
    }

    /// Centres the drawing along each axis on which it fits, and on the others keeps `focus` in
    /// view.
    pub fn frame(self, zoom: f32, focus: Rectangle, centred: bool) {
        let (zoom, extent, size) = (
            zoom.clamp(SIZES.0, SIZES.1),
            self.extent.get_value(),
            self.size(),
        );
        let axis = |extent: f32, size: f32, start: f32, end: f32| match size
            - 2.0 * MARGIN
            - extent * zoom
        {
            spare if spare >= -1.0 => MARGIN + if centred { spare / 2.0 } else { 0.0 },
            spare => (size / 2.0 - (start + end) / 2.0 * zoom).clamp(MARGIN + spare, MARGIN),
        };
        self.pin(
            (0.0, 0.0),
            (
                axis(extent.0, size.0, focus.0, focus.2),
                axis(extent.1, size.1, focus.1, focus.3),
            ),
            zoom,
        );
    }

    /// The size of the box, less its margins, in ems at some zoom.
    pub fn room(self, zoom: f32) -> (f32, f32) {
        let (width, height) = self.size();
        (
            (width - 2.0 * MARGIN) / zoom,
            (height - 2.0 * MARGIN) / zoom,
        )
    }

    /// Shows the whole drawing, at `zoom` if it fits, with a point as near to a place as can be.
    pub fn contain(self, point: (f32, f32), at: (f32, f32), zoom: f32) {
        let zoom = zoom.min(self.fitting_zoom()).max(SIZES.0);
        let (extent, size) = (self.extent.get_value(), self.size());
        let corner = |point: f32, at: f32, extent: f32, size: f32| {
            (at - point * zoom)
                .min(size - MARGIN - extent * zoom)
                .max(MARGIN)
        };
        let at = (
            corner(point.0, at.0, extent.0, size.0),
            corner(point.1, at.1, extent.1, size.1),
        );
        self.pin((0.0, 0.0), at, zoom);
    }

    /// Pans as little as brings a rectangle into view.
    pub fn bring(self, rectangle: Rectangle) {
        let (start, end, size) = (
            self.on_screen((rectangle.0, rectangle.1)),
            self.on_screen((rectangle.2, rectangle.3)),
            self.size(),
        );
        let shift = |start: f32, end: f32, size: f32| {
            if start >= 0.0 && end <= size {
                0.0
            } else {
                (size - MARGIN - end).min(0.0).max(MARGIN - start)
            }
        };
        let at = (
            start.0 + shift(start.0, end.0, size.0),
            start.1 + shift(start.1, end.1, size.1),
        );
        self.pin((rectangle.0, rectangle.1), at, self.zoom.get_value());
    }
}
