//! Calibration from a Eurocode 2 class, or from a modulus and two strengths.

use super::strengths::{ELASTIC_SHARE, Strengths};
use super::{Calibration, keep_digits};
use crate::concrete::{Class, fracture_energy, peak_strain};
use crate::failure::{Result, refuse};
use crate::material::Concrete;
use crate::output::aligned;
use crate::standard::Test;
use crate::units::{Measure, Quantity, System};
use clap::Args;
use francois_umat::slots::Dimension;

/// The shares by which a strength, and the strain at fc, may miss what was asked.
const STRENGTH_TOLERANCE: f64 = 0.005;
const STRAIN_TOLERANCE: f64 = 0.05;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "From strengths (a bare number is in --units)")]
pub struct GradeOptions {
    /// A class of Eurocode 2, such as C30/37. Its mean values fill in what is not given
    #[arg(long)]
    class: Option<Class>,
    /// Young's modulus, such as 33GPa
    #[arg(long, visible_alias = "E", value_name = "STRESS")]
    young: Option<Quantity>,
    /// The mean cylinder strength, such as 38MPa
    #[arg(long, value_name = "STRESS")]
    fc: Option<Quantity>,
    /// The mean direct tensile strength
    #[arg(long, value_name = "STRESS")]
    ft: Option<Quantity>,
    /// The strain at fc, such as 0.0022 or 0.22% [default: from fc, by Eurocode 2]
    #[arg(long, value_name = "STRAIN")]
    peak_strain: Option<Quantity>,
    /// Poisson's ratio [default: 0.2]
    #[arg(long, allow_negative_numbers = true)]
    poisson: Option<f64>,
    /// The fracture energy, such as 140N/m [default: 73 fc^0.18 N/m]
    #[arg(long, value_name = "ENERGY")]
    gf: Option<Quantity>,
    /// The crushing energy [default: 250 Gf]
    #[arg(long, value_name = "ENERGY")]
    gc: Option<Quantity>,
}

impl GradeOptions {
    pub fn calibrate(&self, units: System) -> Result<Calibration> {
        let read = |given: Option<Quantity>, option, measure| {
            given.map(|x| x.value(option, measure, units)).transpose()
        };
        let young = read(self.young, "--young", &Measure::MODULUS)?;
        let (fc, ft) = (
            read(self.fc, "--fc", &Measure::STRENGTH)?,
            read(self.ft, "--ft", &Measure::STRENGTH)?,
        );
        let usual = match (self.class, fc) {
            (Some(class), _) => Strengths::usual(class.mean_strength()),
            (None, Some(fc)) if young.and(ft).is_some() => Strengths::usual(fc),
            _ => refuse!(
                "give --class, or --young, --fc and --ft, or a curve such as --compression FILE"
            ),
        };
        let compressive = fc.unwrap_or(usual.compressive);
        let wanted = Strengths {
            young: young.unwrap_or(usual.young),
            poisson: self.poisson.unwrap_or(usual.poisson),
            compressive,
            tensile: ft.unwrap_or(usual.tensile),
            peak_strain: read(self.peak_strain, "--peak-strain", &Measure::STRAIN)?
                .unwrap_or(peak_strain(compressive)),
        };
        if wanted.tensile >= wanted.compressive {
            refuse!("--ft must be below --fc");
        }
        let gf = read(self.gf, "--gf", &Measure::FRACTURE_ENERGY)?;
        let gc = read(self.gc, "--gc", &Measure::CRUSHING_ENERGY)?;

        let name = self.class.map_or("Concrete".into(), Class::name);
        let mut concrete =
            Concrete { units, ..Concrete::new(&name, wanted.constants(ELASTIC_SHARE)?) };
        concrete.set_fracture(gf.unwrap_or(fracture_energy(wanted.compressive)), gc);
        keep_digits(&mut concrete);
        check(concrete, &wanted)
    }
}

/// Runs the constants as they will be written through the 3D integrator, and compares.
fn check(concrete: Concrete, wanted: &Strengths) -> Result<Calibration> {
    let material = concrete.bare_material()?;
    let (crushed, cracked) =
        (Test::COMPRESSION.survey(&material)?, Test::TENSION.survey(&material)?);
    let mut rows = vec![["", "asked", "simulated", "difference"].map(str::to_owned)];
    let mut missed = Vec::new();
    for (name, asked, found, dimension, tolerance) in [
        ("fc", wanted.compressive, crushed.strength(), Dimension::Stress, STRENGTH_TOLERANCE),
        ("ft", wanted.tensile, cracked.strength(), Dimension::Stress, STRENGTH_TOLERANCE),
        (
            "strain at fc",
            wanted.peak_strain,
            -crushed.peak.strain[0],
            Dimension::Number,
            STRAIN_TOLERANCE,
        ),
    ] {
        let difference = found / asked - 1.0;
        let [asked, found] = [asked, found].map(|value| concrete.units.show(value, dimension));
        if difference.abs() > tolerance {
            missed
                .push(format!("{name} is {found}, not within {} % of {asked}", 100.0 * tolerance));
        }
        rows.push([name.into(), asked, found, format!("{:+.2} %", 100.0 * difference)]);
    }
    Ok(Calibration { concrete, report: aligned(&rows), warnings: Vec::new(), missed, plot: None })
}
