//! The report of a fit: misfits, standard errors, warnings and the plot.

use super::Calibration;
use super::fit::{Fit, Props};
use super::specimen::{FITTED_ROWS, Specimen, root_mean_square};
use super::unknowns::{Constraint, FITTED, unseen};
use crate::failure::Result;
use crate::material::key;
use crate::output::{Colour, Plot, Stroke, aligned, digits};
use francois_umat::slots::{Dimension, PROPS, prop};
use francois_umat::{Constants, Material};

/// A constant whose standard error is a greater share of it than this is not determined.
const UNDETERMINED: f64 = 0.2;
/// A curve whose misfit is a greater share of its peak than this is not reproduced.
const POOR_FIT: f64 = 0.1;
/// So is one whose peak differs from the model's strength by a greater share than this.
const POOR_STRENGTH: f64 = 0.05;

impl Calibration {
    /// Sets the misfit of each curve beside that of the paper's constants, which are given the
    /// fracture energies of the `baseline`, and draws the fit.
    pub fn report_curves(&mut self, specimens: &[Specimen], mut baseline: Props) -> Result<()> {
        let (material, units) = (self.concrete.material()?, self.concrete.units);
        let constants = Constants::PAPER.to_array();
        baseline[..constants.len()].copy_from_slice(&constants);
        let bare = self.concrete.bare_material()?;
        let paper = Material::from_props(&baseline).ok();
        let mut rows = vec![
            [
                "curve",
                "rows",
                "peak",
                "model's peak",
                "RMS misfit",
                "of the peak",
                "with the paper's constants",
            ]
            .map(str::to_owned),
        ];
        let mut plot =
            Plot::new("Measured curves and the fitted model", "Strain (‰)", "Stress (MPa)");
        for (index, specimen) in specimens.iter().enumerate() {
            let (Specimen { name, curve, .. }, misfit) = (specimen, specimen.misfit(&material));
            let (share, count) = (root_mean_square(&misfit.stress), curve.strain.len());
            let shown = |share: f64| {
                let stress = units.express(share * specimen.peak().1.abs(), Dimension::Stress);
                format!("{} {}", digits(stress, 3), units.unit(Dimension::Stress))
            };
            let before = paper
                .map_or(String::new(), |x| shown(root_mean_square(&specimen.misfit(&x).stress)));
            // The greatest of many noisy rows would overstate the peak.
            let smoothed = curve.condensed(FITTED_ROWS);
            let peak = smoothed.stress[smoothed.peak()].abs();
            let strength = specimen.test.survey(&bare)?.strength();
            let [measured, modelled] = [peak, strength].map(|x| units.show(x, Dimension::Stress));
            if (strength / peak - 1.0).abs() > POOR_STRENGTH {
                self.warnings
                    .push(format!("{name} peaks at {measured}, but the model at {modelled}"));
            }
            rows.push([
                name.clone(),
                count.to_string(),
                measured,
                modelled,
                shown(share),
                format!("{:.2} %", 100.0 * share),
                before,
            ]);
            if misfit.reached < count {
                self.warnings.push(format!(
                    "the model follows only {} of the {count} rows of {name}",
                    misfit.reached
                ));
            }
            if share > POOR_FIT {
                self.warnings
                    .push(format!("{name} is missed by {:.0} % of its peak", 100.0 * share));
            }
            draw(&mut plot, specimen, &material, Colour::nth(index));
        }
        (self.report, self.plot) = (aligned(&rows), Some(plot));
        Ok(())
    }

    /// Lists the constants with their standard errors, and warns of those that have little basis.
    pub fn report_constants(&mut self, fit: &Fit, constraints: &[Constraint; FITTED]) {
        let (props, units) = (self.concrete.props, self.concrete.units);
        let errors = fit.uncertainties(&props);
        let mut rows = vec![["constant", "value", "standard error"].map(str::to_owned)];
        let (mut held, mut loose) = (Vec::new(), Vec::new());
        for slot in 0..FITTED {
            let remark = match (
                fit.unknowns.iter().zip(&errors).find(|(x, _)| x.slot == slot),
                constraints[slot],
            ) {
                (None, Constraint::Fixed(_)) => "fixed".into(),
                (None, _) => {
                    held.push(key(slot));
                    format!("usual value: {}", unseen(slot, fit.specimens).unwrap_or_default())
                }
                (Some((unknown, &error)), _) => {
                    if unknown.is_at_bound(props[slot]) {
                        self.warnings.push(format!("{} has run into its bound", key(slot)));
                    }
                    loose.extend((error > UNDETERMINED).then(|| key(slot)));
                    if error < 1.0 {
                        format!("{} %", digits(100.0 * error, 2))
                    } else {
                        "over 100 %".into()
                    }
                }
            };
            rows.push([key(slot), units.show(props[slot], PROPS[slot].dimension), remark]);
        }
        self.report += &format!("\n{}", aligned(&rows));
        if fit.unknowns.iter().any(|unknown| unknown.slot >= prop::GF) {
            let width = units.show(props[prop::BAND_WIDTH], Dimension::Length);
            self.report +=
                &format!("A fitted gf or gc is in proportion to the gauge length, {width}.\n");
        }
        for (keys, consequence) in
            [(held, "which keep usual values"), (loose, "and other values fit as well")]
        {
            if !keys.is_empty() {
                self.warnings.push(format!(
                    "the data do not determine {}, {consequence}: add a curve, or use --fix",
                    keys.join(", ")
                ));
            }
        }
    }
}

fn draw(plot: &mut Plot, specimen: &Specimen, material: &Material, colour: Colour) {
    let curve = specimen.curve.condensed(FITTED_ROWS);
    let pairs = |strain: &[f64], stress: &[f64]| {
        strain.iter().zip(stress).map(|(x, y)| (1e3 * x, *y)).collect::<Vec<_>>()
    };
    plot.add(&specimen.name, colour, Stroke::Dots, pairs(&curve.strain, &curve.stress));
    plot.add("", colour, Stroke::Dots, pairs(&curve.lateral, &curve.stress));
    // The model between the rows too, which may be few.
    let (parts, mut before, mut strains) = (2 * FITTED_ROWS / curve.strain.len(), 0.0, vec![0.0]);
    for &strain in &curve.strain {
        strains.extend(
            (1..=parts).map(|part| before + (strain - before) * part as f64 / parts as f64),
        );
        before = strain;
    }
    let (stress, mut lateral): (Vec<_>, Vec<_>) =
        specimen.simulate(material, &strains).into_iter().unzip();
    plot.add(
        &format!("Model for {}", specimen.name),
        colour,
        Stroke::Solid,
        pairs(&strains, &stress),
    );
    lateral.truncate(if curve.lateral.is_empty() { 0 } else { parts * (curve.peak() + 1) + 1 });
    plot.add("", colour, Stroke::Solid, pairs(&lateral, &stress));
}
