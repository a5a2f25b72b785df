//! The part of the plane that the options name.

use crate::arguments::Window;
use crate::failure::Failure;
use crate::values::{exact_ends, range};
use allroots::Region;
use std::ops::RangeInclusive;

impl Window {
    pub fn is_given(&self) -> bool {
        self.re.is_some() || self.im.is_some() || self.is_round()
    }

    pub fn is_round(&self) -> bool {
        self.center.is_some() || self.radius.is_some()
    }

    /// The window of a command that finds roots, if it has one.
    pub fn region(&self) -> Result<Option<Region>, Failure> {
        match self {
            Self { re: None, im: None, center: None, radius: None } => Ok(None),
            Self { re: Some(re), im: Some(im), center: None, radius: None } => {
                Ok(Some(Region::rectangle(re.clone(), im.clone())?))
            }
            Self { re: None, im: None, center: Some(center), radius: Some(radius) } => {
                let center = match exact_ends(center) {
                    Ok([re, im]) if im.starts_with(['+', '-']) => format!("{re}{im}i"),
                    Ok([re, im]) => format!("{re}+{im}i"),
                    Err(_) => center.replace('−', "-"),
                };
                Ok(Some(Region::disk(center, radius.clone())?))
            }
            _ => Err(Failure::bad_input(
                "a window is a rectangle or a disk; give --re and --im, or --center and --radius",
            )),
        }
    }

    /// The real and the imaginary parts that an export selects.
    pub fn ranges(&self) -> Result<[RangeInclusive<f64>; 2], Failure> {
        let side = |name: &str, ends: &Option<[String; 2]>| match ends {
            Some(ends) => range(&ends.join(",")).map_err(|remedy| {
                Failure::bad_input(format_args!(
                    "invalid value '{}' for {name}: {remedy}",
                    ends.join(",")
                ))
            }),
            None => Ok(f64::NEG_INFINITY..=f64::INFINITY),
        };
        Ok([side("--re", &self.re)?, side("--im", &self.im)?])
    }
}
