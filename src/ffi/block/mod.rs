//! An explicit host's block of points: from the host's columns to a batch, and back.

mod watch;

use super::implicit::material_of;
use super::layout::{Layout, Places};
use super::leap;
use super::precision::Float;
use super::report::{Place, report};
use crate::batch::{Batch, FirstError};
use crate::point::{Material, Standing};
use crate::prelude::*;
use std::array::from_fn;
use std::mem::MaybeUninit;
use std::ops::Range;

/// The points that are converted and updated together, in buffers on the stack.
const TILE: usize = 128;
/// The room for the state of those in single precision. A longer state makes the tiles shorter.
const WIDENED: usize = NSTATV * TILE;
/// A tile is made of whole runs of this many points, as a batch's lanes take them.
const RUN: usize = 8;

/// A block of points, with its arrays as slices.
pub(super) struct Columns<'a, F> {
    pub material: Material,
    pub layout: Layout,
    /// 2 if the host's shear strains are the tensor's, and 1 if they are engineering ones.
    pub shear_to_engineering: f64,
    pub count: usize,
    /// The distance between two state variables of a point.
    pub stride: usize,
    pub time: f64,
    pub duration: f64,
    /// The elements' numbers, if the host gives them.
    pub elements: &'a [i64],
    pub length: &'a [F],
    pub increment: &'a mut [F],
    pub stress_old: &'a [F],
    pub stress: &'a mut [F],
    pub state: &'a mut [F],
    /// For each pair of columns, with respect to engineering shears.
    pub tangent: Option<&'a mut [MaybeUninit<F>]>,
    /// For a host that takes a speed of sound: its square over the sound material's. Any other is
    /// warned as that grows.
    pub stiffening: Option<&'a mut [F]>,
    pub energies: Option<Energies<'a, F>>,
}

/// The energies per mass.
pub(super) struct Energies<'a, F> {
    pub density: &'a [F],
    pub internal: &'a mut [MaybeUninit<F>],
    pub inelastic: &'a mut [MaybeUninit<F>],
}

/// PROPS in double precision, with NaN for those not given.
pub(super) fn widened<F: Float>(props: &[F]) -> [f64; NPROPS_MOST] {
    from_fn(|slot| props.get(slot).map_or(f64::NAN, |&value| value.into()))
}

/// A material for a host that cannot cut back.
pub(super) fn explicit_material(props: &[f64]) -> Result<Material, Error> {
    let material = material_of(props)?;
    material.fracture().map(|_| material).ok_or(Error::NoFractureEnergy)
}

impl<F: Float> Columns<'_, F> {
    /// Updates every point that can be, and returns the first error.
    pub fn update(&mut self) -> Result<(), Error> {
        // A law is shown the state of the extended one wherever there may be one, to refuse it.
        let has_room = self.state.len() > (NSTATV_EXTENDED - 1) * self.stride;
        let is_extended = |point| is_extended_format(self.slot(point, statev::FORMAT));
        let shown = if has_room && (0..self.count).any(is_extended) { NSTATV_EXTENDED } else { 0 };
        let (count, slots) = (self.count, self.material.state_count().max(shown));
        let (state, stride, mut result) = (std::mem::take(&mut self.state), self.stride, Ok(()));
        let tile = if F::as_doubles(state).is_some() { TILE } else { WIDENED / slots / RUN * RUN };
        for first in (0..count).step_by(tile) {
            let points = first..count.min(first + tile);
            result = result.and(match F::as_doubles(state) {
                Some(own) => self.update_tile(points, (&mut own[first..], stride, slots), &mut []),
                None => self.update_widened(points, state, slots),
            });
        }
        self.state = state;
        self.watch();
        result
    }

    /// Answers strains that are not real with the sound stiffness, and finds any set-up error.
    pub fn update_fictitiously(&mut self) -> Result<(), Error> {
        (0..self.count).map(|point| self.answer_soundly(point)).fold(Ok(()), Result::and)
    }

    fn answer_soundly(&mut self, point: usize) -> Result<(), Error> {
        let (mut sound, layout) = (Outcome::default(), self.layout);
        let rest = Request {
            conditions: Conditions::lasting(self.duration),
            element_length: self.length[point].into(),
            ..Request::rest(Controls::Element(layout.free))
        };
        let update =
            &mut Update { statev: &mut [0.0; NSTATV_MOST], request: &rest, outcome: &mut sound };
        advance_on(&self.material.law(), InstructionSet::ANY, update)
            .inspect_err(|error| report(error, self.place(point)))?;
        let given = self.tensor_of((self.increment, &layout.places()), point);
        let increment = SymTensor::from_engineering(from_fn(|i| given[i] * self.to_engineering(i)));
        let stress = self.tensor_of((self.stress_old, &layout.places()), point)
            + sound.tangent.apply(&increment);
        let dissipation = self.slot(point, statev::DISSIPATION);
        self.write(point..point + 1, (&stress.0, 1), &[0.0], &[dissipation]);
        if is_virgin(&from_fn(|slot| self.slot(point, slot))) {
            self.state[statev::ACTIVE * self.stride + point] = F::round(1.0);
        }
        if layout.holds_free {
            let contraction = self.material.model().contracted(layout.free).1;
            self.increment[2 * self.count + point] = F::round(-contraction * increment.trace());
        }
        Ok(())
    }

    /// [`Self::update_tile`] on a copy in doubles of so many `slots` of the host's `state`.
    #[inline(never)]
    fn update_widened(
        &mut self,
        points: Range<usize>,
        state: &mut [F],
        slots: usize,
    ) -> Result<(), Error> {
        let (n, mut doubles) = (points.len(), [0.0; WIDENED]);
        for (from, to) in state.chunks(self.stride).zip(doubles.chunks_mut(n)).take(slots) {
            convert(&from[points.clone()], to, F::into);
        }
        self.update_tile(points, (&mut doubles, n, slots), state)
    }

    /// The `state` of these `points` has its `slots` a `stride` apart. Unless it is the host's own,
    /// it is `rounded` into that.
    fn update_tile(
        &mut self,
        points: Range<usize>,
        (state, stride, slots): (&mut [f64], usize, usize),
        rounded: &mut [F],
    ) -> Result<(), Error> {
        let (n, count, layout) = (points.len(), self.count, self.layout);
        let column = |index: usize| index * count + points.start..index * count + points.end;
        let [mut increment, mut before, mut stress] = [[0.0; 6 * TILE]; _];
        let ([mut length, mut energy, mut thickening], mut codes) =
            ([[0.0; TILE]; _], [Code::Ok; TILE]);
        for (host, &i) in layout.components.iter().enumerate().filter(|(_, i)| layout.drives(**i)) {
            let (from, factor) = (&self.increment[column(host)], self.to_engineering(i));
            convert(from, &mut increment[i * n..], |value| factor * value.into());
            convert(&self.stress_old[column(host)], &mut before[i * n..], F::into);
        }
        convert(&self.length[column(0)], &mut length, F::into);
        // Only an implicit host asks for a tangent, and only that iterates, and so can leap.
        let (mut room, mut implicit) = (None, None);
        if self.tangent.is_some() {
            let starts: [_; TILE] =
                from_fn(|k| Standing::of(|slot| state[slot * stride + k.min(n - 1)]));
            implicit = Some(room.insert(([0.0; 36 * TILE], starts)));
        }

        let columns = state.chunks_mut(stride).take(slots).map(|slot| &mut slot[..n]);
        let mut batch = Batch::of_columns(
            &[0.0; 6 * TILE][..6 * n],
            &increment[..6 * n],
            columns,
            &mut stress[..6 * n],
            &mut codes[..n],
        )?
        .in_elements(layout.free, &before[..6 * n])?
        .with_element_length(&length[..n])?
        .with_free_energy(&mut energy[..n])?
        .with_thickening(&mut thickening[..n])?
        .with_duration(self.duration);
        if let Some((tangents, _)) = &mut implicit {
            batch = batch.with_tangent(&mut tangents[..36 * n])?;
        }
        let mut first_error = FirstError::default();
        batch.update_telling(&self.material, &mut |_, _| (), &mut |k, error| {
            report(&error, self.place(points.start + k));
            first_error.note(k, Err(error));
        });

        let mut k = 0;
        for alike in codes[..n].chunk_by(PartialEq::eq) {
            let here = k..k + alike.len();
            let there = points.start + here.start..points.start + here.end;
            k = here.end;
            if alike[0] != Code::Ok {
                continue;
            }
            // The host has no total strain, so the offset sums the increments.
            for i in (0..6).filter(|&i| layout.drives(i)) {
                let offset = &mut state[(statev::OFFSET_11 + i) * stride..][here.clone()];
                for (offset, increment) in offset.iter_mut().zip(&increment[i * n + here.start..]) {
                    *offset += increment * if i < 3 { 1.0 } else { 0.5 };
                }
            }
            if layout.holds_free {
                let third = &mut self.increment[2 * count + there.start..];
                convert(&thickening[here.clone()], third, F::round);
            }
            let (state, stress) = (&state[here.start..], &stress[here.start..]);
            let dissipation = &state[statev::DISSIPATION * stride..];
            self.write(there.clone(), (stress, n), &energy[here.clone()], dissipation);
            if !rounded.is_empty() {
                self.round_state((state, stride), rounded, there.clone());
            }
            if let Some((tangents, starts)) = &implicit {
                self.write_tangents(there.clone(), (&tangents[here.start..], n));
                for (k, (start, point)) in starts[here].iter().zip(there).enumerate() {
                    let end = |slot: usize| F::round(state[slot * stride + k]).into();
                    leap::watch(&self.material, *start, end, self.place(point));
                }
            }
        }
        first_error.into_result()
    }

    /// The components of a point in an `array` of the host that has them in these `places`, with
    /// zero for those that are free.
    #[inline(always)]
    fn tensor_of(&self, (array, places): (&[F], &Places), point: usize) -> SymTensor {
        let entry = |host: usize| array[host * self.count + point].into();
        SymTensor(six!(|i| places[i].map_or(0.0, entry)))
    }

    fn slot(&self, point: usize, slot: usize) -> f64 {
        self.state[slot * self.stride + point].into()
    }

    /// The factor from the host's strain to an engineering one, for this component.
    fn to_engineering(&self, component: usize) -> f64 {
        if component < 3 { 1.0 } else { self.shear_to_engineering }
    }

    fn place(&self, point: usize) -> Place {
        let element = self.elements.get(point).copied();
        Place { element, point: element.is_none().then_some(point as i64 + 1) }
    }

    /// Rounds the tangents of these `points`, whose entries are `stride` apart, into the host's.
    fn write_tangents(&mut self, points: Range<usize>, (tangents, stride): (&[f64], usize)) {
        let (Some(host), layout) = (&mut self.tangent, self.layout) else { return };
        let pairs =
            layout.components.iter().flat_map(|j| layout.components.iter().map(move |i| (*i, *j)));
        for (column, (i, j)) in host.chunks_mut(self.count).zip(pairs) {
            let entry = |value: f64| MaybeUninit::new(F::round(value.only(layout.drives(i))));
            convert(&tangents[(i + 6 * j) * stride..], &mut column[points.clone()], entry);
        }
    }

    /// Rounds a `state`, whose slots are `stride` apart, into these `points` of the `host`'s.
    fn round_state(&self, (state, stride): (&[f64], usize), host: &mut [F], points: Range<usize>) {
        for slot in 0..self.material.state_count() {
            let (from, to) =
                (&state[slot * stride..], &mut host[slot * self.stride..][points.clone()]);
            match slot {
                statev::DAMAGE => convert(from, to, |damage| F::round(damage.min(F::BELOW_ONE))),
                _ if block::is_sum(slot) => convert(from, to, |sum| F::round_sum(sum, self.time)),
                _ => convert(from, to, F::round),
            }
        }
    }

    /// Rounds the stresses of these `points`, whose components are `stride` apart, and their
    /// energies into the host's columns.
    fn write(
        &mut self,
        points: Range<usize>,
        (stress, stride): (&[f64], usize),
        free_energy: &[f64],
        dissipation: &[f64],
    ) {
        for (host, &i) in self.layout.components.iter().enumerate() {
            let column = &mut self.stress[host * self.count..][points.clone()];
            if self.layout.drives(i) {
                convert(&stress[i * stride..], column, F::round);
            } else {
                column.fill(F::round(0.0));
            }
        }
        let Some(Energies { density, internal, inelastic }) = &mut self.energies else { return };
        let energies = free_energy.iter().zip(dissipation).zip(&density[points.clone()]);
        let hosts = internal[points.clone()].iter_mut().zip(&mut inelastic[points]);
        for (((free_energy, dissipation), &density), (internal, inelastic)) in energies.zip(hosts) {
            let per_mass = density.into().inverse().only(density.into() > 0.0);
            internal.write(F::round((free_energy + dissipation) * per_mass));
            inelastic.write(F::round(dissipation * per_mass));
        }
    }
}

fn convert<A: Copy, B>(from: &[A], to: &mut [B], f: impl Fn(A) -> B) {
    from.iter().zip(to).for_each(|(from, to)| *to = f(*from));
}
