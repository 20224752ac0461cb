//! `francois calibrate`: a material file from strengths or from measured curves.

mod curves;
mod fit;
mod grade;
mod least_squares;
mod report;
mod specimen;
mod strengths;
mod unknowns;

use crate::failure::{Failure, Result};
use crate::material::Concrete;
use crate::output::{Files, Plot, console, rounded};
use crate::standard;
use crate::units::System;
use clap::Args;
use curves::CurvesOptions;
use grade::GradeOptions;
use std::path::PathBuf;

/// The digits that a calibrated constant keeps.
const DIGITS: usize = 7;

#[derive(Args)]
#[command(mut_group("GradeOptions", |group| group.conflicts_with_all(curves::OPTIONS)))]
pub struct Options {
    /// The material file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The material's name
    #[arg(long)]
    name: Option<String>,
    /// The units of the material file, and of bare numbers among the options
    #[arg(long, ignore_case = true, default_value = "N-mm-MPa")]
    units: System,
    #[command(flatten)]
    grade: GradeOptions,
    #[command(flatten)]
    curves: CurvesOptions,
}

/// A material, and how well it does what was asked.
struct Calibration {
    concrete: Concrete,
    report: String,
    warnings: Vec<String>,
    /// The targets that were not reached.
    missed: Vec<String>,
    plot: Option<Plot>,
}

fn keep_digits(concrete: &mut Concrete) {
    concrete.props = concrete.props.map(|value| rounded(value, DIGITS));
}

impl Options {
    pub fn execute(self) -> Result<()> {
        let curves = self.curves.files()?;
        let mut found = match &curves[..] {
            [] => self.grade.calibrate(self.units)?,
            files => self.curves.calibrate(files, self.units)?,
        };
        found.concrete.name = self.name.unwrap_or(found.concrete.name);
        found.add_predictions()?;
        let warnings = found.warnings.iter().map(|warning| format!("Warning: {warning}.\n"));
        let missed = found.missed.iter().map(|missed| format!("Not reached: {missed}.\n"));
        let text = found
            .concrete
            .to_toml(&(found.report.clone() + &warnings.chain(missed).collect::<String>()));

        let mut files = Files::sparing(curves.iter().map(|(path, _)| path));
        if let Some(path) = &self.out {
            files.add_text(path, &text)?;
        }
        let picture = self.curves.plot.or(self.out.as_ref().map(|path| path.with_extension("svg")));
        if let Some((plot, path)) = found.plot.zip(picture) {
            files.add_text(&path, &plot.svg()?)?;
        }
        files.publish()?;
        console::print(if self.out.is_some() { &found.report } else { &text })?;
        found.warnings.iter().for_each(|warning| console::warn(warning));
        match &found.missed[..] {
            [] => Ok(()),
            missed => Err(Failure::Analysis(format!(
                "the nearest material is written, but {}",
                missed.join("; ")
            ))),
        }
    }
}

impl Calibration {
    /// Reports what the material does beyond what was asked, since a structure will ask that too.
    fn add_predictions(&mut self) -> Result<()> {
        let (strengths, warnings) = standard::strengths(&self.concrete)?;
        self.warnings.extend(warnings);
        self.report += &format!("\nStrength: {strengths}.\n");
        if let Some(widest) = self.concrete.widest_band()? {
            self.report += &format!("Elements that crack or crush may be at most {widest} wide.\n");
        }
        Ok(())
    }
}
