//! The mechanisms put together: the implicit equations of a step, in principal axes.

use super::confinement::{Compression, strut_factor};
use super::series::Stresses;
use super::{Law, Rubble, Series, crack};
use crate::fracture::Softening;
use crate::numeric::{Leading, Real, SQRT_3, TINY, each, three};
use crate::tensor::{Invariants, PAIRS, Principal, SymTensor};

/// How many unknowns a step has, each with an equation that rises with it, or falls for the two
/// that are inequalities.
pub(crate) const UNKNOWNS: usize = 5;

/// The unknowns.
pub(crate) mod unknown {
    /// The growth of √d or, in rubble, the logarithm of the fall of μ′. It is not negative.
    pub const FLOW: usize = 0;
    /// The deviatoric compliance D of the step, times the shear stiffness without pressure.
    pub const COMPLIANCE: usize = 1;
    /// The change of volume v that dilatancy causes.
    pub const SWELLING: usize = 2;
    /// The growth of the crack's largest strain. It is not negative.
    pub const OPENING: usize = 3;
    /// A beam's lateral strain in the plane of its shear.
    pub const LATERAL: usize = 4;
}

/// A beam's crack is tied across the beam by this share of E. Nothing else would keep it from
/// turning along the axis and opening without bound.
pub(super) const TIE: f64 = 1e-4;

/// What the stress depends on, besides the strain less the permanent strain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct History<T> {
    /// √d.
    pub root: T,
    /// b.
    pub coupling: T,
    /// c₃. It is kept only once the point is damaged.
    pub pressure: T,
    pub crack: Softening<T>,
    pub rubble: Option<Rubble<T>>,
}

impl<T: Real> History<T> {
    /// The share of its shear stiffness that crushing has left the bulk.
    #[inline(always)]
    pub fn share(&self) -> T {
        match &self.rubble {
            Some(rubble) => rubble.share,
            None => self.root.constant(1.0),
        }
    }

    /// The share that damage and crushing together have left. It scales the crack too.
    #[inline(always)]
    pub fn integrity(&self) -> T {
        self.root.squared().complement() * self.share()
    }

    #[inline(always)]
    #[allow(clippy::manual_map, reason = "a closure that is not inlined loses the instruction set")]
    pub fn map<U>(&self, f: impl Fn(T) -> U + Copy) -> History<U> {
        History {
            root: f(self.root),
            coupling: f(self.coupling),
            pressure: f(self.pressure),
            crack: self.crack.map(f),
            rubble: match &self.rubble {
                Some(rubble) => Some(rubble.map(f)),
                None => None,
            },
        }
    }
}

/// Which strains are prescribed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Section {
    /// This many principal strains. The other directions have no stress.
    Principal(usize),
    /// A beam's axial strain, and the square of its tensor shear strain.
    Beam,
}

/// What the bulk's mechanisms read.
pub(super) struct Loading<T> {
    pub compression: Compression<T>,
    /// σₘ.
    pub mean: T,
    /// σᵈ.
    pub shear: T,
    /// β.
    pub strut: T,
    /// γ.
    pub flow_ratio: T,
    /// D.
    pub compliance: T,
    /// v.
    pub swelling: T,
}

impl<T: Real> Loading<T> {
    /// The bulk's εᵈ, when the step's permanent deviator is this many times the elastic one.
    #[inline(always)]
    pub fn elastic_shear(&self, permanent: T) -> T {
        self.shear * self.compliance / (permanent + 1.0)
    }
}

/// The permanent change of volume per permanent shear strain, √3 ψ, where ψ is `most` without
/// pressure. It fades under pressure, so that dilation never does more work than shear.
#[inline(always)]
pub(super) fn dilation<T: Real>(most: f64, shear: T, mean: T) -> T {
    let resisted = mean.squared() * (3.0 * most * most);
    shear * (SQRT_3 * most) * (shear.squared() + resisted + TINY).inverse_sqrt()
}

/// What a mechanism of the bulk makes of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow<T> {
    /// The greatest σᵈ, before and after the step.
    pub limits: [T; 2],
    /// 2μ̃.
    pub modulus: T,
    /// The step's permanent deviator over the elastic one.
    pub permanent: T,
    /// The part of v that is permanent.
    pub dilation: T,
    /// k.
    pub scale: T,
}

/// The equations at one value of the unknowns, and the point that they describe.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Balance<T> {
    pub section: Section,
    pub residual: [T; UNKNOWNS],
    /// At the end of the step.
    pub history: History<T>,
    pub series: Series<T>,
    pub stresses: Stresses<T>,
    /// The stress in the terms of the [`Section`]: the principal ones, or a beam's axial stress, its
    /// shear stress over its shear strain, and the lateral stress that the tie holds.
    pub carried: [T; 3],
    /// In a beam, half the difference of its axial and lateral strain, and the square of its shear.
    pub heading: [T; 2],
    /// The crack's strain w.
    pub width: T,
    /// σᵈ.
    pub shear: T,
    /// The pressure that sets γ.
    pub ductile: T,
    pub flow: Flow<T>,
}

impl<T: Leading> Balance<T> {
    /// σₘ.
    #[inline(always)]
    pub fn mean(&self) -> T {
        let [a, b, c] = self.stresses.values;
        (a + b + c) * (1.0 / 3.0)
    }

    /// What the slider reads: the crack's strain, its largest so far, and the share of the bulk
    /// that crushing has left.
    #[inline(always)]
    pub fn crack(&self) -> [T; 3] {
        [self.width, self.history.crack.peak, self.history.share()]
    }

    /// The step's permanent strain, from its `stress`.
    #[inline(always)]
    pub fn permanent(&self, stress: &SymTensor<T>) -> SymTensor<T> {
        let radial = stress.deviator() * (self.flow.permanent / self.flow.modulus);
        radial.plus_identity(self.flow.dilation * (1.0 / 3.0))
    }

    /// The permanent strain that keeps the `stress` when the bulk fails here, and has the
    /// `history` from then on.
    pub fn crushing_strain(&self, history: &History<T>, stress: &SymTensor<T>) -> SymTensor<T> {
        let Some(rubble) = &history.rubble else { return *stress * self.width.constant(0.0) };
        let volume = self.bulk_strain().invariants.trace - self.mean() / rubble.bulk;
        (stress.deviator() * (self.flow.modulus.inverse() - rubble.modulus().inverse()))
            .plus_identity(volume * (1.0 / 3.0))
    }

    /// The bulk's elastic strain.
    #[inline(always)]
    pub fn bulk_strain(&self) -> Principal<T> {
        let (stress, compliance) =
            (Principal::new(self.stresses.values), self.flow.modulus.inverse());
        let dilatancy = self.series.swelling - self.flow.dilation;
        let invariants = Invariants {
            trace: stress.invariants.trace * self.series.volumetric + dilatancy,
            square: stress.invariants.square * compliance.squared(),
        };
        Principal { invariants, deviator: three!(|i| stress.deviator[i] * compliance) }
    }

    #[inline(always)]
    pub fn map<U>(&self, f: impl Fn(T) -> U + Copy) -> Balance<U> {
        let Flow { limits, modulus, permanent, dilation, scale } = self.flow;
        Balance {
            section: self.section,
            residual: each!(i in 0 1 2 3 4 => f(self.residual[i])),
            history: self.history.map(f),
            series: self.series.map(f),
            stresses: Stresses {
                values: three!(|i| f(self.stresses.values[i])),
                open: self.stresses.open,
            },
            carried: three!(|i| f(self.carried[i])),
            heading: [f(self.heading[0]), f(self.heading[1])],
            width: f(self.width),
            shear: f(self.shear),
            ductile: f(self.ductile),
            flow: Flow {
                limits: [f(limits[0]), f(limits[1])],
                modulus: f(modulus),
                permanent: f(permanent),
                dilation: f(dilation),
                scale: f(scale),
            },
        }
    }
}

impl Balance<f64> {
    /// The secant stiffness of the bulk and the crack, as a principal block and shear moduli.
    pub fn secant(&self) -> ([[f64; 3]; 3], [f64; 3]) {
        let series =
            Series { deviatoric: self.flow.modulus.inverse(), swelling: 0.0, ..self.series };
        let unit = |j| three!(|i| f64::from(i == j));
        let normal = three!(|j| series.stresses_with(unit(j), 3, self.stresses.open).values);
        (normal, PAIRS.map(|pair| series.shear_modulus(&self.stresses, pair)))
    }
}

impl Law {
    /// The equations of a step from the history `old` to the `strain` that the `section` names,
    /// less the old permanent strain. `relaxation` is the share of its lag that softening makes up.
    #[inline(always)]
    pub fn balance<T: Leading>(
        &self,
        old: &History<T>,
        relaxation: T,
        (section, strain): (Section, [T; 3]),
        unknowns: [T; UNKNOWNS],
    ) -> Balance<T> {
        let [flow, compliance, swelling, opening, lateral] = unknowns;
        let mut new =
            History { crack: old.crack.grown(old.crack.peak + opening, relaxation), ..*old };
        let (bulk, stiffness, slack) = match &mut new.rubble {
            Some(rubble) => {
                rubble.share = rubble.share * (-flow).exponential();
                (rubble.bulk, rubble.modulus(), rubble.slack())
            }
            None => {
                new.root = old.root + flow;
                (flow.constant(self.model.bulk), self.bulk(&new).shear * 2.0, flow.constant(0.0))
            }
        };
        let strength = crack::remaining(&new.crack) * new.crack.strength * new.integrity();
        let secant = new.crack.peak / strength;
        let series = Series {
            volumetric: (bulk * 3.0).inverse(),
            deviatoric: compliance / stiffness,
            crack: secant + slack,
            swelling,
        };

        let (stresses, carried, sideways) = match section {
            Section::Principal(driven) => {
                let stresses = series.stresses(strain, driven);
                (stresses, stresses.values, lateral)
            }
            Section::Beam => self.beam(&series, [strain[0], strain[1], lateral], new.integrity()),
        };
        let Stresses { values, open } = stresses;
        let tension = three!(|i| values[i].only(open[i]));
        let pull = crack::pull(tension);
        let (stress, width) = (Principal::new(values).invariants, secant * pull);
        let compression = Compression::of(three!(|i| tension[i] - values[i]));
        new.pressure = compression.least;
        let hardens = old.rubble.is_none() && old.root.above(0.0);
        let ductile =
            if hardens { compression.ductile_halfway(old.pressure) } else { compression.ductile() };
        let at = Loading {
            compression,
            mean: stress.trace * (1.0 / 3.0),
            shear: stress.square.sqrt(),
            strut: strut_factor(width),
            flow_ratio: self.extension.flow_ratio(ductile),
            compliance: series.deviatoric,
            swelling,
        };
        let (flow, dilatancy) = match (&old.rubble, &mut new.rubble) {
            (Some(before), Some(after)) => {
                (self.crush(before, after, [flow, relaxation], &at), flow.constant(0.0))
            }
            _ => self.harden(old, &mut new, &at),
        };

        // Newton's step on √x − 1/√x is about ln x, which suits a stress that falls exponentially.
        let excess = (at.shear / flow.limits[1]).floored(TINY.sqrt());
        Balance {
            section,
            residual: [
                (excess - 1.0) * excess.inverse_sqrt(),
                series.deviatoric * flow.modulus - flow.permanent - 1.0,
                swelling - flow.dilation - dilatancy,
                (pull - strength) * (series.crack + series.deviatoric.larger(series.volumetric)),
                sideways,
            ],
            history: new,
            series,
            stresses,
            carried,
            heading: [(strain[0] - lateral) * 0.5, strain[1]],
            width,
            shear: at.shear,
            ductile: compression.ductile(),
            flow,
        }
    }

    /// A beam is in plane stress, in the plane of its axis and its shear. Returns the stresses, what
    /// it carries, and the lateral stress that is out of balance, as a strain.
    #[inline(always)]
    fn beam<T: Leading>(
        &self,
        series: &Series<T>,
        [axial, shear_square, lateral]: [T; 3],
        integrity: T,
    ) -> (Stresses<T>, [T; 3], T) {
        let (centre, half) = ((axial + lateral) * 0.5, (axial - lateral) * 0.5);
        let radius = (half.squared() + shear_square).sqrt();
        let stresses = series.stresses([centre + radius, centre - radius, radius.constant(0.0)], 2);
        let modulus = series.shear_modulus(&stresses, (0, 1));
        let mean = (stresses.values[0] + stresses.values[1]) * 0.5;
        let (along, across) = (mean + modulus * half, mean - modulus * half);

        let [first, second, _] =
            three!(|i| stresses.values[i].only(stresses.open[i]) * series.crack);
        let opening = (first + second - (first - second) * half / radius.floored(TINY)) * 0.5;
        let tied = opening * integrity * (TIE * self.model.constants.young);
        (stresses, [along, modulus, across], (across + tied) * series.deviatoric)
    }
}
