//! Calibration from measured curves: what is fitted, and from where.

use super::fit::Fit;
use super::specimen::{FITTED_ROWS, Specimen};
use super::strengths::{ELASTIC_SHARE, Strengths};
use super::unknowns::{Constraint, FITTED, Setting, Unknown, constraints, unseen};
use super::{Calibration, keep_digits};
use crate::concrete::{self, fracture_energy};
use crate::failure::{Failure, Result, refuse};
use crate::input::{Curve, CurveOptions};
use crate::material::Concrete;
use crate::output::console;
use crate::standard::Test;
use crate::units::{Quantity, System};
use clap::Args;
use francois_umat::slots::prop;
use std::path::PathBuf;

/// The options that belong to a fit.
pub const OPTIONS: [&str; 17] = [
    "compression",
    "tension",
    "biaxial_compression",
    "biaxial_tension",
    "fix",
    "bound",
    "to_peak",
    "band_width",
    "plot",
    "strain_unit",
    "stress_unit",
    "strain_column",
    "stress_column",
    "lateral_column",
    "delimiter",
    "decimal",
    "order",
];
const MAX_CURVES: usize = 20;
/// The starts of the search, as the share of the strength at which damage begins, and factors on
/// the strain at the peak and on Gc. The misfit has several hollows, since the law has corners.
const STARTS: [(f64, f64, f64); 8] = [
    (0.4, 1.0, 1.0),
    (0.2, 1.0, 0.3),
    (0.4, 1.25, 0.3),
    (0.2, 1.25, 1.0),
    (0.4, 1.5, 1.0),
    (0.2, 1.5, 0.3),
    (0.3, 1.8, 0.3),
    (0.6, 0.9, 1.0),
];

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "From measured curves (each option may be repeated)")]
pub struct CurvesOptions {
    /// A uniaxial compression curve, with either sign
    #[arg(long, value_name = "FILE")]
    compression: Vec<PathBuf>,
    /// A uniaxial tension curve
    #[arg(long, value_name = "FILE")]
    tension: Vec<PathBuf>,
    /// The curve of the greater stress in biaxial compression, and the lesser stress over it
    #[arg(long, num_args = 2, value_names = ["RATIO", "FILE"], allow_negative_numbers = true)]
    biaxial_compression: Vec<PathBuf>,
    /// The same in biaxial tension
    #[arg(long, num_args = 2, value_names = ["RATIO", "FILE"], allow_negative_numbers = true)]
    biaxial_tension: Vec<PathBuf>,
    /// Hold a constant, such as poisson=0.18 or young=31GPa
    #[arg(long, value_name = "KEY=VALUE")]
    fix: Vec<Setting>,
    /// Keep a constant within bounds, such as phi=100:300
    #[arg(long, value_name = "KEY=LOW:HIGH")]
    bound: Vec<Setting>,
    /// Leave out the rows after each peak
    #[arg(long)]
    to_peak: bool,
    /// The gauge length, over which a crack or crushing was averaged [default: 100mm]
    #[arg(long, value_name = "LENGTH")]
    band_width: Option<Quantity>,
    /// The plot of the fit [default: --out with the ending .svg]
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    reading: CurveOptions,
}

impl CurvesOptions {
    /// Each file, with the sign of its test and its stress ratio.
    pub fn files(&self) -> Result<Vec<(PathBuf, (f64, f64))>> {
        let mut files = Vec::new();
        for (sign, uniaxial, biaxial) in [
            (-1.0, &self.compression, &self.biaxial_compression),
            (1.0, &self.tension, &self.biaxial_tension),
        ] {
            files.extend(uniaxial.iter().map(|path| (path.clone(), (sign, 0.0))));
            for pair in biaxial.chunks(2) {
                match pair[0].to_string_lossy().parse() {
                    Ok(ratio @ -1.0..=1.0) => files.push((pair[1].clone(), (sign, ratio))),
                    _ => refuse!(
                        "a biaxial curve takes a ratio from -1 to 1 and then a file, not `{}`",
                        pair[0].display()
                    ),
                }
            }
        }
        if files.len() > MAX_CURVES {
            refuse!("there are more curves than the limit of {MAX_CURVES}");
        }
        Ok(files)
    }

    pub(super) fn calibrate(
        &self,
        files: &[(PathBuf, (f64, f64))],
        units: System,
    ) -> Result<Calibration> {
        let constraints = constraints(&self.fix, &self.bound, units)?;
        let mut specimens = Vec::new();
        for &(ref path, (sign, ratio)) in files {
            let mut curve = Curve::read(path, sign, &self.reading)?;
            if self.to_peak {
                curve.end_at_peak();
            }
            let name = console::printable(&path.file_name().unwrap_or_default().to_string_lossy());
            specimens.push(Specimen { name, test: Test::plane(sign, ratio)?, curve });
        }
        let condensed = specimens
            .iter()
            .map(|x| Specimen { curve: x.curve.condensed(FITTED_ROWS), ..x.clone() });
        let condensed: Vec<_> = condensed.collect();

        let strengths = first_look(&condensed);
        let mut concrete = Concrete {
            units,
            ..Concrete::new("Fitted concrete", strengths.constants(ELASTIC_SHARE)?)
        };
        concrete.set_fracture(fracture_energy(strengths.compressive), None);
        let mut baseline = concrete.clone();
        for (value, constraint) in concrete.props.iter_mut().zip(constraints) {
            match constraint {
                Constraint::Fixed(fixed) => *value = fixed,
                Constraint::Between(low, high) => *value = value.clamp(low, high),
                Constraint::None => {}
            }
        }
        concrete.set_band_width(self.band_width)?;
        concrete.assume_specimen()?;
        concrete.material()?;
        let starts = STARTS.into_iter().filter_map(|(share, stretch, toughness)| {
            let aim = Strengths { peak_strain: stretch * strengths.peak_strain, ..strengths };
            let (mut start, constants) = (concrete.props, aim.constants(share).ok()?.to_array());
            start[..constants.len()].copy_from_slice(&constants);
            start[prop::GC] *= toughness;
            Some(start)
        });
        let starts: Vec<_> = starts.collect();

        let is_free = |&slot: &usize| match constraints[slot] {
            Constraint::None => unseen(slot, &condensed).is_none(),
            constraint => matches!(constraint, Constraint::Between(..)),
        };
        let unknowns = (0..FITTED)
            .filter(is_free)
            .map(|slot| Unknown::new(slot, constraints[slot], concrete.props[slot]));
        let unknowns: Vec<_> = unknowns.collect();
        let fit = Fit { specimens: &condensed, unknowns: &unknowns, estimate: concrete.props };
        let found = fit.solve(&starts, &console::progress("fitting", 1));
        concrete.props = found.ok_or(Failure::Analysis(
            "no material lies within these bounds at this band width".into(),
        ))?;
        if constraints[prop::SIGMA_0] == Constraint::None && !is_free(&prop::SIGMA_0) {
            // The fit of the other constants has moved the tensile strength, which no curve shows.
            let sigma_0 = strengths.sigma_0(*concrete.material()?.model().constants());
            concrete.props[prop::SIGMA_0] = sigma_0.unwrap_or(concrete.props[prop::SIGMA_0]);
        }
        keep_digits(&mut concrete);

        baseline.props[prop::BAND_WIDTH] = concrete.props[prop::BAND_WIDTH];
        let mut calibration = Calibration {
            concrete,
            report: String::new(),
            warnings: Vec::new(),
            missed: Vec::new(),
            plot: None,
        };
        calibration.report_curves(&specimens, baseline.props)?;
        calibration.report_constants(&fit, &constraints);
        // The gauge length is the specimen's. A mesh has its own.
        calibration.concrete.props[prop::BAND_WIDTH] = 0.0;
        Ok(calibration)
    }
}

/// The modulus, strengths and peak strain that the curves show, and usual ones for the rest.
fn first_look(specimens: &[Specimen]) -> Strengths {
    let plainest = |tensile: bool| {
        let kind = specimens.iter().filter(|specimen| specimen.is_tensile() == tensile);
        kind.min_by(|a, b| a.ratio().abs().total_cmp(&b.ratio().abs()))
    };
    let (crushed, cracked) = (plainest(false), plainest(true));
    let tensile = cracked.map(|specimen| specimen.peak().1);
    let compressive = crushed.map(|x| -x.peak().1).or(tensile.map(concrete::compressive_strength));
    let usual = Strengths::usual(compressive.unwrap_or_default());
    let young =
        crushed.or(cracked).map(|x| x.curve.modulus() * (1.0 - concrete::POISSON * x.ratio()));
    let young = young.unwrap_or(usual.young);
    Strengths {
        young,
        tensile: tensile.unwrap_or(usual.tensile),
        peak_strain: crushed.map_or(usual.peak_strain * usual.young / young, |x| -x.peak().0),
        ..usual
    }
}
