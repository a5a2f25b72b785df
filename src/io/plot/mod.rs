//! A picture of the roots in the plane.

mod axis;
mod canvas;
mod scene;

pub(super) use scene::Scene;

use super::Listing;
use crate::answer::Root;
use crate::arithmetic::{Scalar, in_default_mode};
use crate::enclosure::Window;
use crate::proof::AsBall;
use axis::Axis;
use canvas::{Canvas, Color, INK};
use embedded_graphics::text::Alignment;
use num_complex::Complex64;
use std::io::{self, Write};

/// The longer side of the plane in pixels, by default, at least and at most.
const USUAL_SIZE: u32 = 1200;
const SIZES: (u32, u32) = (100, 10_000);
/// The shorter side is at least one in so many of that.
const MAX_ASPECT: u32 = 3;
/// Above this many disks the picture shows their density.
const MAX_POINTS: usize = 5000;
const GRID: Color = [228, 228, 228];
const EDGE: Color = [200, 110, 60];
const POINT: Color = [25, 80, 170];
/// From few roots to many. Each is darker than the last, and all show on white.
const RAMP: [Color; 4] = [[120, 200, 190], [40, 120, 185], [85, 35, 140], [15, 0, 25]];

/// The plane on its canvas, with one scale on both axes.
struct Plot {
    canvas: Canvas,
    re: Axis,
    im: Axis,
    /// The top left corner of the plane.
    corner: (i32, i32),
}

impl<T: Scalar> Listing<'_, T> {
    /// Sets the pixels along the longer side of the plane in its [picture](Self::plot). The default is 1,200, and
    /// the nearest size from 100 to 10,000 is taken. It needs the feature `plot`.
    #[must_use]
    pub fn plot_size(self, pixels: u32) -> Self {
        Self { plot_size: Some(pixels), ..self }
    }

    /// Writes a PNG picture with labelled axes: a point for each of up to 5,000 disks, or else the
    /// number of roots in each pixel. It shows the window, if the answer is for one. It needs the feature `plot`.
    ///
    /// # Errors
    /// Any error of `writer`, and `InvalidInput` if the largest root is beyond 1e±290.
    pub fn plot(&self, writer: impl Write) -> io::Result<()> {
        let disks: &Disks<T> = &|visit| {
            self.disks.iter().for_each(visit);
            Ok(())
        };
        let window = self.roots.window().and_then(|region| Window::of(&region.boundaries));
        in_default_mode(|| {
            draw(disks, &Scene::new(self.plot_size, self.is_only_real, window), writer)
        })
    }
}

/// Calls a function with each disk. They need not be in memory together.
pub(super) type Disks<'a, T> = dyn Fn(&mut dyn FnMut(&Root<T>)) -> io::Result<()> + 'a;

/// What a first pass over the disks tells.
#[derive(Default)]
struct Survey {
    /// The first points with their counts, up to one more than can be drawn as points.
    points: Vec<(Complex64, u64)>,
    /// The lowest and the highest corner.
    corners: Option<[Complex64; 2]>,
    largest: f64,
    count: u64,
    is_inexact: bool,
}

impl Survey {
    fn add<T: Scalar>(&mut self, root: &Root<T>, scene: &Scene) {
        let z = scene.point(&root.ball().center);
        if self.points.len() <= MAX_POINTS {
            self.points.push((z, root.multiplicity()));
        }
        let [low, high] = self.corners.get_or_insert([z; 2]);
        *low = Complex64::new(low.re.min(z.re), low.im.min(z.im));
        *high = Complex64::new(high.re.max(z.re), high.im.max(z.im));
        self.largest = self.largest.max(z.l1_norm());
        self.count += root.multiplicity();
        self.is_inexact |= root.ball().radius > 0.0.into();
    }
}

pub(super) fn draw<T: Scalar>(
    disks: &Disks<T>,
    scene: &Scene,
    writer: impl Write,
) -> io::Result<()> {
    let mut survey = Survey::default();
    disks(&mut |root| survey.add(root, scene))?;
    let Survey { points, corners, largest, count, is_inexact } = survey;
    let window = scene.window();
    if !(1e-290..1e290).contains(&largest) && is_inexact && window.is_none() {
        let message = "roots beyond 1e±290 cannot be plotted; scale the variable";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let size = scene.size.unwrap_or(USUAL_SIZE).clamp(SIZES.0, SIZES.1);
    let mut plot = match window {
        Some((corners, _)) => Plot::around(corners, 0.0, size),
        None => Plot::around(corners.unwrap_or_default(), largest, size),
    };
    window.into_iter().for_each(|(corners, is_round)| plot.draw_edge(corners, is_round));
    let title = format!(
        "{count} {}root{}{}",
        if scene.is_only_real { "real " } else { "" },
        if count == 1 { "" } else { "s" },
        scene.caption().map_or(String::new(), |caption| format!(", {caption}"))
    );
    plot.canvas.write(&title, (plot.corner.0 + plot.re.pixels as i32 / 2, 26), Alignment::Center);
    if points.len() <= MAX_POINTS {
        plot.draw_points(&points)
    } else {
        plot.draw_density(disks, scene)?
    }
    plot.canvas.encode(writer)
}

impl Plot {
    fn around([low, high]: [Complex64; 2], largest: f64, size: u32) -> Self {
        let span = |low: f64, high: f64| (low / 2.0 + high / 2.0, high / 2.0 - low / 2.0);
        let (re, im) = (span(low.re, high.re), span(low.im, high.im));
        let longest = match re.1.max(im.1) {
            0.0 if largest == 0.0 => 1.0,
            0.0 => largest,
            half => half.max(1e-9 * largest),
        };
        let axis = |(middle, half): (f64, f64)| {
            let pixels =
                ((half / longest * f64::from(size)) as u32 + 40).clamp(size / MAX_ASPECT, size);
            Axis {
                middle,
                half_width: 1.06 * longest * f64::from(pixels) / f64::from(size),
                pixels,
            }
        };
        let (re, im) = (axis(re), axis(im));
        let left =
            70 + 10 * im.ticks(70).iter().map(|(_, label)| label.len()).max().unwrap_or(0) as u32;
        let mut plot = Self {
            canvas: Canvas::white(left + re.pixels + 170, im.pixels + 125),
            re,
            im,
            corner: (left as i32, 50),
        };
        plot.draw_axes();
        plot
    }

    fn draw_axes(&mut self) {
        let ((left, top), width, height) = (self.corner, self.re.pixels, self.im.pixels);
        let (right, bottom) = (left + width as i32, top + height as i32);
        let longest =
            self.re.ticks(70).iter().map(|(_, label)| label.len()).max().unwrap_or(0) as u32;
        for (x, label) in self.re.ticks(40 + 10 * longest.max(5)) {
            self.canvas.fill((left + x, top), (1, height), GRID);
            self.canvas.fill((left + x, bottom), (1, 7), INK);
            self.canvas.write(&label, (left + x, bottom + 22), Alignment::Center);
        }
        for (y, label) in self.im.ticks(90) {
            self.canvas.fill((left, bottom - 1 - y), (width, 1), GRID);
            self.canvas.fill((left - 7, bottom - 1 - y), (7, 1), INK);
            self.canvas.write(&label, (left - 12, bottom - 1 - y), Alignment::Right);
        }
        for (corner, size) in [
            ((left, top), (width, 1)),
            ((left, bottom), (width, 1)),
            ((left, top), (1, height)),
            ((right, top), (1, height + 1)),
        ] {
            self.canvas.fill(corner, size, INK);
        }
        self.canvas.write("Re", ((left + right) / 2, bottom + 52), Alignment::Center);
        self.canvas.write("Im", (14, (top + bottom) / 2), Alignment::Left);
    }

    fn pixel(&self, z: Complex64) -> (i32, i32) {
        (
            self.corner.0 + self.re.place(z.re),
            self.corner.1 + self.im.pixels as i32 - 1 - self.im.place(z.im),
        )
    }

    /// Draws the edge of a window.
    fn draw_edge(&mut self, [low, high]: [Complex64; 2], is_round: bool) {
        let (center, half, steps) =
            ((low + high) / 2.0, (high - low) / 2.0, 8 * self.re.pixels.max(self.im.pixels));
        for step in 0..steps {
            let turn = Complex64::cis(std::f64::consts::TAU * f64::from(step) / f64::from(steps));
            let way = if is_round { turn } else { turn / turn.re.abs().max(turn.im.abs()) };
            self.canvas
                .set(self.pixel(center + Complex64::new(way.re * half.re, way.im * half.im)), EDGE);
        }
    }

    fn draw_points(&mut self, points: &[(Complex64, u64)]) {
        let diameter = (70.0 / (points.len() as f64).sqrt()).clamp(3.0, 13.0) as u32 | 1;
        for &(z, count) in points {
            let (x, y) = self.pixel(z);
            self.canvas.dot((x, y), diameter, POINT);
            if count > 1 && points.len() <= 200 {
                self.canvas.write(&format!("x{count}"), (x + 8, y - 14), Alignment::Left);
            }
        }
    }

    fn draw_density<T: Scalar>(&mut self, disks: &Disks<T>, scene: &Scene) -> io::Result<()> {
        let (width, (left, top)) = (self.re.pixels as i32, self.corner);
        let mut counts = vec![0u64; (self.re.pixels * self.im.pixels) as usize];
        disks(&mut |root| {
            let (x, y) = self.pixel(scene.point(&root.ball().center));
            // The center of a wide disk that meets a window may be anywhere.
            if (0..width).contains(&(x - left)) && (0..self.im.pixels as i32).contains(&(y - top)) {
                counts[((y - top) * width + x - left) as usize] += root.multiplicity();
            }
        })?;
        let most = counts.iter().copied().fold(2, u64::max);
        let level = |count: u64| (count as f64).ln() / (most as f64).ln();
        for (index, &count) in (0..).zip(&counts).filter(|(_, count)| **count > 0) {
            self.canvas.set((left + index % width, top + index / width), shade(level(count)));
        }

        let (x, length) = (left + width + 30, (self.im.pixels as i32 - 50).max(1));
        let height = |level: f64| top + 50 + ((1.0 - level) * f64::from(length)) as i32;
        self.canvas.write("roots in\na pixel", (x, top + 5), Alignment::Left);
        for step in 0..=length {
            self.canvas.fill(
                (x, top + 50 + length - step),
                (22, 1),
                shade(f64::from(step) / f64::from(length)),
            );
        }
        let powers = (0..=most.ilog10())
            .map(|tens| 10u64.pow(tens))
            .filter(|&count| height(level(count)) > height(1.0) + 24);
        for count in powers.chain([most]) {
            self.canvas.fill((x + 22, height(level(count))), (6, 1), INK);
            self.canvas.write(&count.to_string(), (x + 33, height(level(count))), Alignment::Left);
        }
        Ok(())
    }
}

/// The color at `level`, from 0 to 1.
fn shade(level: f64) -> Color {
    let place = level * (RAMP.len() - 1) as f64;
    let index = (place as usize).min(RAMP.len() - 2);
    let mix = |low: u8, high: u8| {
        (f64::from(low) + (f64::from(high) - f64::from(low)) * (place - index as f64)) as u8
    };
    std::array::from_fn(|channel| mix(RAMP[index][channel], RAMP[index + 1][channel]))
}
