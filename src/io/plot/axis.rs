//! One axis of a plot: where a number lands, and where the ticks go.

/// The numbers within `half_width` of `middle`, over `pixels` pixels.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub middle: f64,
    pub half_width: f64,
    pub pixels: u32,
}

impl Axis {
    /// The pixel of a number, from the low end.
    pub fn place(self, value: f64) -> i32 {
        ((value / 2.0 - self.middle / 2.0) / self.half_width * f64::from(self.pixels)
            + f64::from(self.pixels) / 2.0)
            .clamp(-1e6, 1e6) as i32
    }

    /// Round numbers on the axis, with their pixels and labels, at least `spacing` pixels apart.
    pub fn ticks(self, spacing: u32) -> Vec<(i32, String)> {
        let least = self.half_width * (2.0 * f64::from(spacing) / f64::from(self.pixels));
        let tens = least.log10().floor();
        let factor = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|factor| factor * 10f64.powf(tens) >= least)
            .unwrap_or(10.0);
        let (step, place) = (factor * 10f64.powf(tens), tens + f64::from(factor == 10.0));
        let largest =
            (self.middle.abs() / 2.0 + self.half_width / 2.0).log10() + std::f64::consts::LOG10_2;
        let label = |value: f64| match value {
            0.0 => "0".into(),
            _ if (-4.0..6.0).contains(&largest) => {
                format!("{value:.*}", (-place).max(0.0) as usize)
            }
            _ => format!(
                "{value:.*e}",
                (value.abs().log10() + 1e-9 - place).floor().max(0.0) as usize
            ),
        };
        let values =
            (-20..=20).map(|offset| ((self.middle / step).round() + f64::from(offset)) * step);
        let ticks =
            values.filter(|value| value.is_finite()).map(|value| (self.place(value), label(value)));
        ticks.filter(|(pixel, _)| (0..self.pixels as i32).contains(pixel)).collect()
    }
}
