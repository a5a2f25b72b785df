//! A list that was read, and the polynomial or the points that it stands for.

use super::Order;
use super::cells::Found;
use crate::arithmetic::{
    Claim, Constant, ParseNumberError, Precision, Scalar, converted, in_default_mode, is_finite,
};
use crate::enclosure::Coefficient;
use crate::enclosure::{Basis, CONSTANT_BYTES, Number, Polynomial};
use crate::family::Family;
use crate::io::Definition;
use crate::io::text::{Text, paced};
use crate::series::MAX_TERMS;
use crate::support::{Error, reserved_bytes};
use num_complex::Complex;
use std::collections::{BTreeMap, HashSet};

/// Exact complex numbers, in the order of their file. There is at least one.
#[derive(Clone, Debug)]
pub struct List {
    pub(super) numbers: Vec<Complex<Number>>,
    /// The irrational entries, by their index. Among the numbers they are 0.
    pub(super) irrationals: Vec<(usize, Constant)>,
    /// The power of each number, or none.
    pub(super) powers: Vec<u64>,
    /// The order that the file states.
    pub(super) order: Option<Order>,
    pub(super) lines: Vec<usize>,
    pub(super) skipped_lines: Vec<usize>,
    /// How many numbers each row has, if each is a list of its own.
    pub(super) row_lengths: Vec<usize>,
    pub(super) is_paired: bool,
    /// The width that its words were taken to have, if their values depend on that.
    pub(super) bits: Option<u32>,
    pub(super) form: String,
    pub(super) remarks: Vec<String>,
}

impl List {
    pub(super) fn new(numbers: Vec<Complex<Number>>, form: String) -> Self {
        Self {
            numbers,
            irrationals: Vec::new(),
            powers: Vec::new(),
            order: None,
            lines: Vec::new(),
            skipped_lines: Vec::new(),
            row_lengths: Vec::new(),
            is_paired: false,
            bits: None,
            form,
            remarks: Vec::new(),
        }
    }

    pub(super) fn from_text(
        text: &Text,
        Found { numbers, offsets, powers, .. }: Found,
        form: String,
    ) -> Result<Self, Error> {
        let mut seen = HashSet::new();
        if let Some((power, &offset)) =
            paced(&powers).zip(&offsets).find(|(power, _)| !seen.insert(**power))
        {
            return Err(
                text.error(offset, format_args!("the power {power} came before; add up its terms"))
            );
        }
        let least = powers.iter().copied().fold(0, i64::min);
        let order = match (powers.is_sorted(), powers.is_sorted_by(|a, b| a > b)) {
            (true, false) => Some(Order::Ascending),
            (false, true) => Some(Order::Descending),
            _ => None,
        };
        let remarks = Vec::from_iter(
            (least < 0).then(|| format!("with all powers raised by {}", least.unsigned_abs())),
        );
        let powers = powers.iter().map(|power| power.abs_diff(least)).collect();
        Ok(Self {
            powers,
            order,
            lines: text.lines_of(offsets),
            remarks,
            ..Self::new(numbers, form)
        })
    }

    /// How many numbers there are.
    #[expect(clippy::len_without_is_empty, reason = "a list is never empty")]
    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// What the numbers were read from and how, as words for a person: "column 2, with decimal commas".
    pub fn description(&self) -> String {
        self.remarks.iter().fold(self.form.clone(), |text, remark| format!("{text}, {remark}"))
    }

    /// The polynomial whose constant term is the first number. If the list has powers, they hold.
    ///
    /// # Errors
    /// Those of [`into_definition`](Self::into_definition), and [`Error::InvalidCoefficient`] for an irrational entry.
    pub fn ascending(&self) -> Result<Polynomial, Error> {
        self.refuse_irrationals()?;
        polynomial(&self.numbers, &self.powers, self.settled(Some(Order::Ascending))?)
    }

    /// The polynomial whose leading coefficient is the first number. If the list has powers, they hold.
    ///
    /// # Errors
    /// Those of [`ascending`](Self::ascending).
    pub fn descending(&self) -> Result<Polynomial, Error> {
        self.refuse_irrationals()?;
        polynomial(&self.numbers, &self.powers, self.settled(Some(Order::Descending))?)
    }

    /// The polynomial with these coefficients, which may have square roots and π. The order may be left out if
    /// the file states it: by a column of powers, or by a function such as NumPy's `poly1d` or `Polynomial`.
    ///
    /// ```
    /// use allroots::io::{ListReader, Order};
    ///
    /// let list = ListReader::new().read("[1, -sqrt(2)]")?;
    /// assert!(list.clone().into_definition(None).is_err());
    /// assert_eq!(list.into_definition(Some(Order::Descending))?.degree(), 1);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if the order is unknown or contradicts the file, and those of [`Polynomial`]
    /// and of [`Family::new`].
    pub fn into_definition(self, order: Option<Order>) -> Result<Definition, Error> {
        if self.irrationals.is_empty() {
            return self.into_polynomial(order).map(Definition::Coefficients);
        }
        let order = self.settled(order)?;
        drop(self.lines);
        let _claim = Claim::of(reserved_bytes(&self.numbers));
        let last = self.numbers.len() - 1;
        let rationals = paced(&self.numbers)
            .enumerate()
            .filter(|(_, z)| in_default_mode(|| !(z.re.is_zero() && z.im.is_zero())));
        let entries =
            rationals.map(|(index, z)| (index, Constant::from(z))).chain(self.irrationals);
        let power =
            |index: usize| if order == Order::Ascending { index } else { last - index } as u64;
        let terms: BTreeMap<_, _> = entries.map(|(index, value)| (power(index), value)).collect();
        Family::new(|z| z.horner(terms.iter().map(|(&power, a)| (power, a))))
            .map(Definition::Formula)
    }

    /// The polynomial of each row of a list that was read with [`Layout::Rows`](super::Layout::Rows), or the error of
    /// that row. Any other list is one row.
    ///
    /// ```
    /// use allroots::io::{Layout, ListReader, Order};
    ///
    /// let list = ListReader::new().layout(Layout::Rows).read("1,0,-2\n1,0.5")?;
    /// let degrees: Vec<_> = list.rows(Some(Order::Descending))?.flatten().map(|p| p.degree()).collect();
    /// assert_eq!(degrees, [2, 1]);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`ascending`](Self::ascending) that are not about one row.
    pub fn rows(
        &self,
        order: Option<Order>,
    ) -> Result<impl Iterator<Item = Result<Polynomial, Error>>, Error> {
        self.refuse_irrationals()?;
        let (order, mut rest) = (self.settled(order)?, &self.numbers[..]);
        let lengths = self
            .row_lengths
            .iter()
            .copied()
            .chain(self.row_lengths.is_empty().then_some(self.len()));
        Ok(lengths.map(move |length| {
            polynomial(rest.split_off(..length).unwrap_or_default(), &self.powers, order)
        }))
    }

    /// The polynomial of a list whose entries are all rational.
    fn into_polynomial(self, order: Option<Order>) -> Result<Polynomial, Error> {
        let order = self.settled(order)?;
        drop(self.lines);
        let _claim = Claim::of(reserved_bytes(&self.numbers));
        polynomial(self.numbers, &self.powers, order)
    }

    /// The series in another basis whose coefficients these are. Rows with powers give those of that index.
    ///
    /// # Errors
    /// Those of [`Family::from_series_on`], and [`Error::InvalidOption`] if the order is missing or contradicted.
    pub fn into_series(
        self,
        order: Option<Order>,
        basis: Basis,
        interval: [impl Coefficient; 2],
    ) -> Result<Family, Error> {
        if basis != Basis::Bernstein && self.irrationals.is_empty() {
            return Family::of_rational_series(basis, self.into_polynomial(order)?, interval);
        }
        let (order, last) = (self.settled(order)?, self.len() as u64 - 1);
        let place = |index: usize| match self.powers.get(index) {
            Some(&power) => power,
            None if order == Order::Ascending => index as u64,
            None => last - index as u64,
        };
        let top = (0..self.len()).map(place).max().filter(|&top| top < MAX_TERMS as u64);
        let mut coefficients = vec![None; top.ok_or(Error::FormulaTooLarge)? as usize + 1];
        let claim = Claim::of(reserved_bytes(&self.numbers) + coefficients.len() * CONSTANT_BYTES);
        // Each number is freed as its constant is made.
        for (index, number) in paced(self.numbers).enumerate() {
            if coefficients[place(index) as usize].replace(Constant::from(number)).is_some() {
                return Err(Error::RepeatedPower { power: place(index) });
            }
        }
        for (index, constant) in &self.irrationals {
            coefficients[place(*index) as usize] = Some(constant.clone());
        }
        let coefficients: Vec<_> =
            coefficients.into_iter().map(|a| a.unwrap_or(0.into())).collect();
        drop((self.lines, claim));
        Family::of_series(basis, &coefficients, interval)
    }

    fn settled(&self, order: Option<Order>) -> Result<Order, Error> {
        let refuse = |message: &str| Err(Error::InvalidOption(message.into()));
        match (order, self.order) {
            (Some(Order::Ascending), Some(Order::Descending)) => refuse(
                "the file states that the leading coefficient is first; set `Order::Descending`",
            ),
            (Some(Order::Descending), Some(Order::Ascending)) => {
                refuse("the file states that the constant term is first; set `Order::Ascending`")
            }
            (Some(order), _) | (_, Some(order)) => Ok(order),
            _ if !self.powers.is_empty() => Ok(Order::Ascending),
            _ => refuse(
                "the order of coefficients is never guessed; set `Order::Ascending` if the constant term is first, or `Order::Descending` if it is last",
            ),
        }
    }

    fn refuse_irrationals(&self) -> Result<(), Error> {
        self.irrationals.first().map_or(Ok(()), |&(index, _)| {
            Err(Error::InvalidCoefficient { index, cause: ParseNumberError::Syntax })
        })
    }

    /// The numbers, rounded to the scalar `T`. One of variable precision gets `bits` bits.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for a number that is too large for `T`, or so small that it would be 0; and
    /// [`Error::InvalidCoefficient`] for an irrational one.
    pub fn points<T: Scalar>(&self, bits: u32) -> Result<Vec<Complex<T>>, Error> {
        self.refuse_irrationals()?;
        let point = |(index, z): (usize, &Complex<Number>)| {
            if let (Number::Float(re), Number::Float(im)) = (&z.re, &z.im) {
                return Ok(converted::<f64, T>(&Complex::new(*re, *im), Precision::new(bits)));
            }
            // So many guard bits keep the first rounding from mattering, in double-double too.
            let precision = Precision::new(bits);
            let guarded = precision.min(Precision::MAX).plus(75).bits();
            let point = converted::<_, T>(
                &Complex::new(z.re.to_big(guarded), z.im.to_big(guarded)),
                precision,
            );
            let has_vanished = point.re.size() + point.im.size() == 0.0.into()
                && !(z.re.is_zero() && z.im.is_zero());
            if is_finite(&point) && !has_vanished {
                Ok(point)
            } else {
                Err(Error::NotFinite { index })
            }
        };
        in_default_mode(|| paced(&self.numbers).enumerate().map(point).collect())
    }

    /// Whether two columns without names were taken for re and im, with no layout given.
    pub fn has_unnamed_pairs(&self) -> bool {
        self.is_paired
    }

    /// For each number, the line that it is on, from 1. It is empty if the file is not text.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// The lines that were taken for a title, a header or a command, from 1.
    pub fn skipped_lines(&self) -> &[usize] {
        &self.skipped_lines
    }
}

fn polynomial(
    numbers: impl IntoIterator<Item: crate::Coefficient>,
    powers: &[u64],
    order: Order,
) -> Result<Polynomial, Error> {
    let numbers = paced(numbers);
    match order {
        _ if !powers.is_empty() => Polynomial::from_terms(powers.iter().copied().zip(numbers)),
        Order::Ascending => Polynomial::from_ascending(numbers),
        Order::Descending => Polynomial::from_descending(numbers),
    }
}
