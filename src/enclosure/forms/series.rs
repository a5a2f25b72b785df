//! A series as a form, and its circle list as one.

use super::deferred::Deferred;
use super::list::Coefficients;
use crate::arithmetic::Precision;
use crate::enclosure::factor::Values;
use crate::enclosure::form::{Facts, Form};
use crate::enclosure::series::RoundedList;
use crate::enclosure::{BasisSeries, CircleList, Costs, Footprint, Prepared, Program};
use crate::support::{Disk, Error};
use std::sync::Arc;

/// The operations of Clenshaw's recurrence for each term.
const TERM_OPERATIONS: u64 = 5;

impl BasisSeries {
    /// The form of a series that states this degree.
    pub(crate) fn prepared(
        self: Arc<Self>,
        stated_degree: u64,
        stated_disk: Option<Disk>,
    ) -> Prepared<'static> {
        let (degree, is_real) = (self.coefficients().degree(), self.coefficients().is_real());
        let facts =
            Facts { stated_degree, ..Facts::of_exact_degree(degree, self.zero_order(), is_real) };
        Prepared { form: self, facts, stated_disk, starting_points: Vec::new() }
    }
}

impl Form for BasisSeries {
    fn costs(&self) -> Costs {
        let operations = TERM_OPERATIONS * (self.coefficients().degree() + 1);
        Costs { operations, has_taylor: true, is_horner: false }
    }

    fn footprint(&self) -> Footprint {
        self.footprint()
    }

    fn expansion_work(&self) -> Option<u64> {
        Form::expansion_work(self.recorded_so_far()?)
    }

    fn is_zero_order_exact(&self, facts: &Facts) -> bool {
        self.recorded().as_ref().is_ok_and(|program| program.is_zero_order_exact(facts))
    }

    fn program(&self) -> Option<Result<&Program, Error>> {
        Some(self.recorded().as_ref().map_err(Error::clone))
    }

    fn series(&self) -> Option<&BasisSeries> {
        Some(self)
    }

    fn values(&self, facts: &Facts) -> Option<Box<dyn Values + '_>> {
        self.recorded().as_ref().ok()?.values(facts)
    }
}

impl Deferred for BasisSeries {
    fn program_for(&self, _: Precision) -> Option<&Program> {
        self.recorded().as_ref().ok()
    }
}

impl CircleList {
    pub(in crate::enclosure) fn prepared(&self) -> Prepared<'_> {
        match self {
            Self::Exact(list) => Coefficients(list).prepared(),
            Self::Rounded(list) => Prepared {
                facts: Facts::of_exact_degree(list.high.degree(), 0, list.is_real),
                form: Arc::new(list),
                stated_disk: None,
                starting_points: Vec::new(),
            },
        }
    }
}

/// Only charts allow for its errors, so it has no other enclosures, and shows no coefficients.
impl Form for &RoundedList {
    fn costs(&self) -> Costs {
        Costs { operations: self.high.degree(), has_taylor: false, is_horner: true }
    }

    fn footprint(&self) -> Footprint {
        let held = self.high.footprint().held + size_of_val(&self.low[..]) as u64;
        Footprint { held, ..Footprint::default() }
    }

    fn is_zero_order_exact(&self, _: &Facts) -> bool {
        true
    }

    fn rounded_list(&self) -> Option<&RoundedList> {
        Some(self)
    }
}

impl Deferred for &RoundedList {
    fn program_for(&self, _: Precision) -> Option<&Program> {
        None
    }
}
