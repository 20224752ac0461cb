//! Many points of one material at once, stored as a structure of arrays.

mod apart;
#[cfg(target_arch = "x86_64")]
mod gathered;
#[cfg(target_arch = "x86_64")]
mod run;
#[cfg(feature = "parallel")]
mod threads;
#[cfg(target_arch = "x86_64")]
mod tile;
#[cfg(target_arch = "x86_64")]
mod vector;

use crate::point::Material;
use crate::prelude::*;
use std::array::from_fn;
use std::ops::Range;

/// See [`Batch::update_preparing`].
type Prepare<'a> = dyn FnMut(Range<usize>, &mut [&mut [f64]]) + 'a;
/// Hears of a point's error.
type Refused<'a> = dyn FnMut(usize, Error) + 'a;

/// The arrays of a strain-controlled step of `n` points.
///
/// Component `c` of point `i` is at `c * n + i`. Strains and stresses are in Voigt order 11, 22,
/// 33, 12, 13, 23, with engineering shears, and ∂σᵣ/∂εₖ is component `r + 6 * k` of the tangent.
///
/// ```
/// use francois_umat::{Batch, Code, Constants, Material, NSTATV};
///
/// let (n, material) = (100, Material::new(Constants::PAPER)?);
/// let (strain, mut increment) = (vec![0.0; 6 * n], vec![0.0; 6 * n]);
/// increment[..n].fill(-5e-4);
/// let (mut state, mut stress) = (vec![0.0; NSTATV * n], vec![0.0; 6 * n]);
/// let mut codes = vec![Code::Ok; n];
///
/// Batch::new(&strain, &increment, &mut state, &mut stress, &mut codes)?.update(&material)?;
/// assert!(state[..n].iter().all(|&damage| damage > 0.0));
/// # Ok::<(), francois_umat::Error>(())
/// ```
#[derive(Debug)]
pub struct Batch<'a> {
    strain: [&'a [f64]; 6],
    increment: [&'a [f64]; 6],
    element_length: Option<&'a [f64]>,
    /// The first `slots` of these are the state's columns.
    state: [&'a mut [f64]; NSTATV_MOST],
    slots: usize,
    /// The stress that a virgin point arrives with.
    initial_stress: Option<[&'a [f64]; 6]>,
    stress: [&'a mut [f64]; 6],
    tangent: Option<[&'a mut [f64]; 36]>,
    free_energy: Option<&'a mut [f64]>,
    thickening: Option<&'a mut [f64]>,
    codes: &'a mut [Code],
    conditions: Conditions,
    free: Free,
    instructions: InstructionSet,
}

impl<'a> Batch<'a> {
    /// A step of unit duration for as many points as there are `codes`, with no tangent. `state`
    /// is updated in place, and has [`Material::state_count`] components.
    ///
    /// # Errors
    /// [`Error::Argument`] for an array of the wrong length, here and in the methods below.
    pub fn new(
        strain: &'a [f64],
        increment: &'a [f64],
        mut state: &'a mut [f64],
        stress: &'a mut [f64],
        codes: &'a mut [Code],
    ) -> Result<Self, Error> {
        let count = codes.len();
        let slots = state.len().checked_div(count).unwrap_or(NSTATV_MOST);
        check_length(state.len(), slots, count, "state")?;
        let columns = (0..slots).map(|_| state.split_off_mut(..count).unwrap_or_default());
        Self::of_columns(strain, increment, columns, stress, codes)
    }

    /// The same with the state's columns wherever they lie.
    pub(crate) fn of_columns(
        strain: &'a [f64],
        increment: &'a [f64],
        state: impl ExactSizeIterator<Item = &'a mut [f64]>,
        stress: &'a mut [f64],
        codes: &'a mut [Code],
    ) -> Result<Self, Error> {
        let count = codes.len();
        Ok(Self {
            strain: columns(strain, count, "strain")?,
            increment: columns(increment, count, "increment")?,
            stress: columns_mut(stress, count, "stress")?,
            ..Self::of_state(state, codes)?
        })
    }

    /// A batch that has no other arrays yet.
    fn of_state(
        mut state: impl ExactSizeIterator<Item = &'a mut [f64]>,
        codes: &'a mut [Code],
    ) -> Result<Self, Error> {
        let (slots, state) = (state.len(), from_fn(|_| state.next().unwrap_or_default()));
        if !block::STATE_COUNTS.contains(&slots)
            || state[..slots].iter().any(|column: &&mut [f64]| column.len() != codes.len())
        {
            return Err(Error::Argument { argument: "state" });
        }
        Ok(Self {
            strain: Default::default(),
            increment: Default::default(),
            element_length: None,
            state,
            slots,
            initial_stress: None,
            stress: Default::default(),
            tangent: None,
            free_energy: None,
            thickening: None,
            codes,
            conditions: Conditions::lasting(1.0),
            free: Free::SOLID,
            instructions: InstructionSet::ANY,
        })
    }

    /// Takes the points as those of an element with these `free` components, in which a virgin one
    /// keeps the `stress` that it arrives with.
    pub(crate) fn in_elements(self, free: Free, stress: &'a [f64]) -> Result<Self, Error> {
        let initial_stress = Some(columns(stress, self.codes.len(), "stress")?);
        Ok(Self { free, initial_stress, ..self })
    }

    /// Asks for the tangents, 36 numbers a point.
    pub fn with_tangent(mut self, tangent: &'a mut [f64]) -> Result<Self, Error> {
        self.tangent = Some(columns_mut(tangent, self.codes.len(), "tangent")?);
        Ok(self)
    }

    /// Asks for the free energies per volume.
    pub fn with_free_energy(mut self, free_energy: &'a mut [f64]) -> Result<Self, Error> {
        let [column] = columns_mut(free_energy, self.codes.len(), "free_energy")?;
        self.free_energy = Some(column);
        Ok(self)
    }

    /// Gives each point's element length, for a material with no band width of its own.
    pub fn with_element_length(mut self, element_length: &'a [f64]) -> Result<Self, Error> {
        let [column] = columns(element_length, self.codes.len(), "element_length")?;
        self.element_length = Some(column);
        Ok(self)
    }

    /// Sets the step's duration.
    #[must_use]
    pub fn with_duration(self, duration: f64) -> Self {
        Self { conditions: Conditions::lasting(duration), ..self }
    }

    /// Takes the points as in plane stress: components 33, 13 and 23 have no stress, and their
    /// increments are ignored. As in the UMAT, the state keeps the strains that they take, so pass
    /// zeros for them at every step. The tangent is condensed, with zeros in their columns.
    #[must_use]
    pub fn in_plane_stress(self) -> Self {
        Self { free: Free::PLANE_STRESS, ..self }
    }

    /// Asks, in plane stress, for the increments of ε₃₃.
    pub fn with_thickening(mut self, thickening: &'a mut [f64]) -> Result<Self, Error> {
        let [column] = columns_mut(thickening, self.codes.len(), "thickening")?;
        self.thickening = Some(column);
        Ok(self)
    }

    /// Uses no wider instructions than these.
    #[must_use]
    pub fn with_instruction_set(self, widest: InstructionSet) -> Self {
        Self { instructions: widest, ..self }
    }

    /// Updates every point, on this thread.
    ///
    /// # Errors
    /// The error of the first point that has one. Each point's own is in its code. Such a point
    /// keeps its state and outputs as they came, and the others are updated all the same.
    pub fn update(self, material: &Material) -> Result<(), Error> {
        self.update_preparing(material, &mut |_, _| ())
    }

    /// [`Self::update`] that calls `prepare` on each range of points before it reads them, with the
    /// state's first [`NSTATV`] columns. Filling or saving the state there hides the time that its
    /// memory takes behind the law's own.
    ///
    /// # Errors
    /// Those of [`Self::update`].
    pub fn update_preparing(self, material: &Material, prepare: &mut Prepare) -> Result<(), Error> {
        let mut first_error = FirstError::default();
        self.update_telling(material, prepare, &mut |point, error| {
            first_error.note(point, Err(error))
        });
        first_error.into_result()
    }

    /// The same, but it tells of each point that is `refused`, in any order.
    pub(crate) fn update_telling(
        mut self,
        material: &Material,
        prepare: &mut Prepare,
        refused: &mut Refused,
    ) {
        let is_set_up = check_state_count(self.slots as i64, material.state_count())
            .and(material.concrete.check_duration(self.conditions.duration));
        self.codes.fill(is_set_up.map_or_else(|error| error.code(), |()| Code::Ok));
        if let Err(error) = is_set_up {
            return refused(0, error);
        }
        #[cfg(target_arch = "x86_64")]
        if self.slots == material.state_count()
            && matches!(self.free, Free::SOLID | Free::PLANE_STRESS)
        {
            if let Some(simd) = self.instructions.avx512() {
                return self.update_lanes(simd, material, prepare, refused);
            } else if let Some(simd) = self.instructions.avx2() {
                return self.update_lanes(simd, material, prepare, refused);
            }
        }
        prepare(0..self.codes.len(), &mut self.state[..NSTATV]);
        (0..self.codes.len()).for_each(|point| self.update_one(material, point, refused));
    }

    /// Updates a point by itself.
    #[inline(never)]
    fn update_one(&mut self, material: &Material, point: usize, refused: &mut Refused) {
        let gather = |columns: &[&[f64]; 6]| six!(|i| columns[i][point]);
        let request = &Request {
            strain: SymTensor::from_engineering(gather(&self.strain)),
            increment: SymTensor::from_engineering(gather(&self.increment)),
            conditions: self.conditions,
            element_length: self.element_length.map_or(0.0, |column| column[point]),
            controls: Controls::Element(self.free),
            wants_tangent: self.tangent.is_some(),
        };
        let (statev, outcome) = (&mut [0.0; NSTATV_MOST][..self.slots], &mut Outcome::default());
        statev.iter_mut().zip(&self.state).for_each(|(slot, column)| *slot = column[point]);
        let stress = SymTensor(self.initial_stress.as_ref().map_or([0.0; 6], gather));
        let taken = material.take_up(&stress, statev, request).and_then(|()| {
            advance_on(&material.law(), self.instructions, &mut Update { statev, request, outcome })
        });
        let increment = match taken {
            Ok(increment) => increment,
            Err(error) => {
                self.codes[point] = error.code();
                return refused(point, error);
            }
        };
        self.free.absorb(slots_mut(statev), true, &increment);
        let scatter = |columns: &mut [&mut [f64]], values: &[f64]| {
            columns.iter_mut().zip(values).for_each(|(column, value)| column[point] = *value);
        };
        scatter(&mut self.state, statev);
        scatter(&mut self.stress, &outcome.stress.0);
        let tangent = outcome.tangent.columns.as_flattened();
        scatter(self.tangent.as_mut().map_or(&mut [], |all| all), tangent);
        scatter(self.free_energy.as_mut_slice(), &[outcome.free_energy]);
        if self.free.has(2) {
            scatter(self.thickening.as_mut_slice(), &[increment[2]]);
        }
    }
}

/// The error of the first point that has one, in whatever order they are updated.
#[derive(Default)]
pub(crate) struct FirstError(Option<(usize, Error)>);

impl FirstError {
    pub fn note(&mut self, number: usize, result: Result<(), Error>) {
        if let Err(error) = result {
            self.0 = self.0.filter(|&(earlier, _)| earlier < number).or(Some((number, error)));
        }
    }

    pub fn into_result(self) -> Result<(), Error> {
        self.0.map_or(Ok(()), |(_, error)| Err(error))
    }
}

fn check_length(length: usize, columns: usize, n: usize, name: &'static str) -> Result<(), Error> {
    (n.checked_mul(columns) == Some(length)).then_some(()).ok_or(Error::Argument { argument: name })
}

fn columns<'a, const N: usize>(
    array: &'a [f64],
    count: usize,
    name: &'static str,
) -> Result<[&'a [f64]; N], Error> {
    check_length(array.len(), N, count, name)?;
    Ok(from_fn(|i| &array[i * count..][..count]))
}

fn columns_mut<'a, const N: usize>(
    mut array: &'a mut [f64],
    count: usize,
    name: &'static str,
) -> Result<[&'a mut [f64]; N], Error> {
    check_length(array.len(), N, count, name)?;
    Ok(from_fn(|_| array.split_off_mut(..count).unwrap_or_default()))
}
