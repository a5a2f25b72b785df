//! A picture in memory, with the few things that a plot draws.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_10X20;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle, Rectangle};
use embedded_graphics::text::{Alignment, Baseline, Text, TextStyleBuilder};
use std::convert::Infallible;
use std::io::{self, Write};

pub(super) type Color = [u8; 3];
pub(super) const INK: Color = [30, 30, 30];

pub(super) struct Canvas {
    size: Size,
    pixels: Vec<Color>,
}

impl Canvas {
    pub fn white(width: u32, height: u32) -> Self {
        Self { size: Size::new(width, height), pixels: vec![[255; 3]; (width * height) as usize] }
    }

    pub fn set(&mut self, (x, y): (i32, i32), color: Color) {
        if (0..self.size.width as i32).contains(&x) && (0..self.size.height as i32).contains(&y) {
            self.pixels[(y * self.size.width as i32 + x) as usize] = color;
        }
    }

    pub fn fill(&mut self, corner: (i32, i32), size: (u32, u32), color: Color) {
        Rectangle::new(corner.into(), size.into())
            .points()
            .for_each(|point| self.set(point.into(), color));
    }

    pub fn dot(&mut self, center: (i32, i32), diameter: u32, [r, g, b]: Color) {
        let Ok(()) = Circle::with_center(center.into(), diameter)
            .into_styled(PrimitiveStyle::with_fill(Rgb888::new(r, g, b)))
            .draw(self);
    }

    /// Text whose middle is at the height of `anchor`.
    pub fn write(&mut self, text: &str, anchor: (i32, i32), alignment: Alignment) {
        let font = MonoTextStyle::new(&FONT_10X20, Rgb888::new(INK[0], INK[1], INK[2]));
        let style = TextStyleBuilder::new().alignment(alignment).baseline(Baseline::Middle).build();
        let Ok(_) = Text::with_text_style(text, anchor.into(), font, style).draw(self);
    }

    pub fn encode(&self, writer: impl Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(writer, self.size.width, self.size.height);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }
}

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        pixels.into_iter().for_each(|Pixel(point, color)| {
            self.set(point.into(), [color.r(), color.g(), color.b()])
        });
        Ok(())
    }
}
