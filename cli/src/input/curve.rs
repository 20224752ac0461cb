//! A measured stress-strain curve.

use super::columns::{Series, Sheet, TableOptions, extreme};
use super::heading::{Column, Role};
use crate::failure::{Result, refuse};
use crate::output::digits;
use crate::units::Unit;
use clap::Args;
use francois_umat::slots::Dimension;
use std::ops::RangeInclusive;
use std::path::Path;

const LEAST_ROWS: usize = 4;
/// The modulus of a usual concrete, in MPa. The range is less than the factor between two units.
const USUAL_MODULUS: RangeInclusive<f64> = 1e4..=6e4;
/// Its strengths, in MPa.
const USUAL_COMPRESSIVE: RangeInclusive<f64> = 5.0..=200.0;
const USUAL_TENSILE: RangeInclusive<f64> = 0.5..=15.0;
/// A modulus outside this is no concrete's: a unit or a column is wrong.
const POSSIBLE_MODULUS: RangeInclusive<f64> = 1e3..=1.5e5;

#[derive(Args, Clone, Debug)]
pub struct CurveOptions {
    #[command(flatten)]
    table: TableOptions,
    /// The unit of stress, where the file names none: MPa, Pa, kPa, GPa, psi or ksi
    #[arg(long, value_name = "UNIT", value_parser = |text: &str| Unit::of(Dimension::Stress, text))]
    stress_unit: Option<Unit>,
    /// The column of the axial stress: its name, or its number from 1
    #[arg(long, value_name = "COLUMN")]
    stress_column: Option<String>,
    /// The column of the strain on a free axis, if there is one
    #[arg(long, value_name = "COLUMN")]
    lateral_column: Option<String>,
}

/// In MPa and plain strain, with tension positive, in the order of the test.
#[derive(Clone, Debug)]
pub struct Curve {
    pub strain: Vec<f64>,
    pub stress: Vec<f64>,
    /// Empty if it was not measured.
    pub lateral: Vec<f64>,
}

impl Curve {
    /// Reads the curve of a test whose stress has this `sign`, whichever the file gives it.
    pub fn read(path: &Path, sign: f64, options: &CurveOptions) -> Result<Self> {
        Self::parse(path, sign, options).map_err(|failure| failure.in_file(path))
    }

    fn parse(path: &Path, sign: f64, options: &CurveOptions) -> Result<Self> {
        let sheet = Sheet::read(path, &options.table)?;
        let mut series = sheet.series(&options.columns(&sheet)?)?.0.into_iter();
        let (Some(strain), Some(stress)) = (series.next(), series.next()) else {
            unreachable!("two columns were asked for")
        };
        if strain.values.len() < LEAST_ROWS {
            refuse!("a curve needs at least {LEAST_ROWS} rows");
        }
        let at_peak = strain.values[peak_row(&stress.values)];
        let turn = (sign * at_peak.signum(), sign * extreme(&stress.values).signum());
        if turn != (1.0, 1.0) {
            let test = if sign < 0.0 { "compression" } else { "tension" };
            sheet.note(&format!("the signs are turned to those of a test in {test}"));
        }
        let (strain_unit, stress_unit) = options.units(&sheet, &strain, &stress, sign)?;
        let lateral = series.next().map(|lateral| -> Result<_> {
            let unit = lateral.stated_unit(Dimension::Number)?.unwrap_or(strain_unit);
            sheet.note(&format!("the lateral strain is {}, in the unit {unit}", lateral.title()));
            // A free axis moves against the loaded one, whatever sign its gauge has.
            let turn = -sign * lateral.values[peak_row(&stress.values)].signum();
            Ok(lateral.scaled(turn * unit.size))
        });
        Ok(Self {
            lateral: lateral.transpose()?.unwrap_or_default(),
            strain: strain.scaled(turn.0 * strain_unit.size),
            stress: stress.scaled(turn.1 * stress_unit.size),
        })
    }

    /// The row of the greatest stress.
    pub fn peak(&self) -> usize {
        peak_row(&self.stress)
    }

    /// The secant modulus early in the test.
    pub fn modulus(&self) -> f64 {
        early_secant(&self.strain, &self.stress)
    }

    /// Leaves out the rows after the peak.
    pub fn end_at_peak(&mut self) {
        let rows = self.peak() + 1;
        for values in [&mut self.strain, &mut self.stress, &mut self.lateral] {
            values.truncate(rows);
        }
    }

    /// The same curve in at most this many rows, each the mean of a run of the original ones.
    pub fn condensed(&self, rows: usize) -> Self {
        let run = self.strain.len().div_ceil(rows);
        let means = |values: &[f64]| {
            values.chunks(run).map(|run| run.iter().sum::<f64>() / run.len() as f64).collect()
        };
        Self {
            strain: means(&self.strain),
            stress: means(&self.stress),
            lateral: means(&self.lateral),
        }
    }
}

fn peak_row(stress: &[f64]) -> usize {
    let peak = extreme(stress);
    stress.iter().position(|&stress| stress == peak).unwrap_or_default()
}

/// The secant to the first row with a third of the peak stress.
fn early_secant(strain: &[f64], stress: &[f64]) -> f64 {
    let third = extreme(stress).abs() / 3.0;
    let row = stress.iter().position(|stress| stress.abs() >= third).unwrap_or_default();
    (stress[row] / strain[row]).abs()
}

impl CurveOptions {
    /// The columns of strain and stress, and of lateral strain if there is one.
    fn columns<'a>(&self, sheet: &'a Sheet) -> Result<Vec<&'a Column>> {
        let strain =
            sheet.find(Role::Strain(0), "--strain-column", self.table.strain_column.as_deref())?;
        let stress =
            sheet.find(Role::Stress(0), "--stress-column", self.stress_column.as_deref())?;
        let lateral =
            sheet.find(Role::Lateral, "--lateral-column", self.lateral_column.as_deref())?;
        let is = |column: &Column, found: Option<&Column>| {
            found.map_or(column.role == Role::Unknown, |found| column.index == found.index)
        };
        // Two columns without telling names are strain and stress. The modulus checks that.
        let pair = match (strain, stress, &sheet.columns[..]) {
            (Some(strain), Some(stress), _) => [strain, stress],
            (.., [first, second]) if is(first, strain) && is(second, stress) => [first, second],
            (.., [first, second]) if is(second, strain) && is(first, stress) => [second, first],
            _ => refuse!(
                "a strain and a stress are needed, among {}: name them with --strain-column and \
                 --stress-column",
                sheet.titles()
            ),
        };
        // An option may have given another part to a column that is named as lateral.
        let lateral = lateral.filter(|lateral| pair.iter().all(|x| x.index != lateral.index));
        if lateral.is_none() && self.lateral_column.is_some() {
            refuse!("--lateral-column names the column of the axial strain or stress");
        }
        Ok(pair.into_iter().chain(lateral).collect())
    }

    /// The units of strain and stress. Where one is not stated, plain strain and MPa are taken,
    /// aloud, if they alone make the curve a usual concrete's.
    fn units(
        &self,
        sheet: &Sheet,
        strain: &Series,
        stress: &Series,
        sign: f64,
    ) -> Result<(Unit, Unit)> {
        let stated = (
            strain.unit(Dimension::Number, "--strain-unit", self.table.strain_unit)?,
            stress.unit(Dimension::Stress, "--stress-unit", self.stress_unit)?,
        );
        let secant = early_secant(&strain.values, &stress.values);
        let modulus = |(strain, stress): (Unit, Unit)| secant * stress.size / strain.size;
        let strengths = if sign < 0.0 { USUAL_COMPRESSIVE } else { USUAL_TENSILE };
        let open = |stated: Option<Unit>, dimension| {
            Unit::all(dimension).filter(move |unit| stated.is_none_or(|stated| stated == *unit))
        };
        let usual: Vec<_> = open(stated.0, Dimension::Number)
            .flat_map(|strain| {
                open(stated.1, Dimension::Stress).map(move |stress| (strain, stress))
            })
            .filter(|&units| USUAL_MODULUS.contains(&modulus(units)))
            .filter(|(_, unit)| strengths.contains(&(extreme(&stress.values).abs() * unit.size)))
            .collect();
        let plain = |stated: Option<Unit>, unit: Unit| stated.is_some() || unit.size == 1.0;
        match (stated, &usual[..]) {
            ((Some(a), Some(b)), _) if POSSIBLE_MODULUS.contains(&modulus((a, b))) => Ok((a, b)),
            ((Some(a), Some(b)), _) => refuse!(
                "with strain in {a} from {} and stress in {b} from {}, the modulus is {} MPa, which \
                 is no concrete's: check the units, --strain-column and --stress-column",
                strain.title(),
                stress.title(),
                digits(modulus((a, b)), 3)
            ),
            (_, &[(a, b)]) if plain(stated.0, a) && plain(stated.1, b) => {
                sheet.note(&format!(
                    "read with --strain-unit {a} --stress-unit {b}, the only units that suit a \
                     concrete"
                ));
                Ok((a, b))
            }
            _ => {
                let missing =
                    [
                        stated.0.is_none().then(|| {
                            format!("--strain-unit ({})", Unit::choices(Dimension::Number))
                        }),
                        stated.1.is_none().then(|| {
                            format!("--stress-unit ({})", Unit::choices(Dimension::Stress))
                        }),
                    ];
                let hint = match usual[..] {
                    [(a, b)] => format!("; {a} and {b} would suit a concrete"),
                    _ => format!(
                        "; strain is taken from {} unless --strain-column names another",
                        strain.title()
                    ),
                };
                let missing = missing.into_iter().flatten().collect::<Vec<_>>().join(" and ");
                refuse!("the file does not state its units: give {missing}{hint}")
            }
        }
    }
}
