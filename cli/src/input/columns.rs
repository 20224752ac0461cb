//! The columns of a table as numbers, in the order of the test.

use super::MAX_STEPS;
use super::heading::{Column, Role};
use super::number::{self, Mark};
use super::table::{Delimiter, Row, Table};
use crate::failure::{Result, refuse};
use crate::output::console;
use crate::units::Unit;
use clap::{Args, ValueEnum};
use francois_umat::slots::Dimension;
use std::path::Path;

/// A strain below this share of the largest is the unloaded state, give or take noise.
const NEAR_ZERO: f64 = 0.05;

/// The options that settle what a table leaves open.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Reading CSV files")]
pub struct TableOptions {
    /// The unit of strain, where the file names none: 1, %, permille or microstrain
    #[arg(long, value_name = "UNIT", value_parser = |text: &str| Unit::of(Dimension::Number, text))]
    pub strain_unit: Option<Unit>,
    /// The column of the axial strain: its name, or its number from 1
    #[arg(long, value_name = "COLUMN")]
    pub strain_column: Option<String>,
    /// What parts the columns [default: detected]
    #[arg(long)]
    delimiter: Option<Delimiter>,
    /// The decimal mark [default: detected]
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// Whether the rows run with the test or against it [default: detected]
    #[arg(long)]
    order: Option<Order>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Order {
    Forward,
    Reverse,
}

/// A table and the meaning of its columns.
pub struct Sheet<'a> {
    path: &'a Path,
    options: &'a TableOptions,
    table: Table,
    pub columns: Vec<Column>,
}

/// The numbers of a column as they are written.
pub struct Series {
    pub values: Vec<f64>,
    column: Column,
}

impl<'a> Sheet<'a> {
    pub fn read(path: &'a Path, options: &'a TableOptions) -> Result<Self> {
        let table = Table::read(path, options.delimiter)?;
        // A named column counts even if it is mostly empty, so that it is not dropped unseen.
        let columns = (0..table.width).map(|index| Column::new(&table, index)).filter(|column| {
            table.numeric.contains(&column.index)
                || !matches!(column.role, Role::Unknown | Role::Other | Role::Time)
        });
        Ok(Self { path, options, columns: columns.collect(), table })
    }

    pub fn note(&self, remark: &str) {
        console::note(&format!("{}: {remark}", self.path.display()));
    }

    /// The column that an option names or, without the option, the one that has this role.
    pub fn find(&self, role: Role, option: &str, named: Option<&str>) -> Result<Option<&Column>> {
        let wanted = |column: &&Column| match named {
            Some(name) => column.answers_to(name),
            None => column.role == role,
        };
        match (&self.columns.iter().filter(wanted).collect::<Vec<_>>()[..], named) {
            ([], None) => Ok(None),
            ([column], _) => Ok(Some(column)),
            ([], Some(name)) => refuse!("{option} {name} is none of {}", self.titles()),
            ([one, other, ..], _) => {
                refuse!(
                    "{} and {} seem to hold the same: choose with {option}",
                    one.title(),
                    other.title()
                )
            }
        }
    }

    pub fn titles(&self) -> String {
        self.columns.iter().map(Column::title).collect::<Vec<_>>().join(", ")
    }

    /// The numbers of some columns, in the order of the test. The first column is a strain. The
    /// times come too, if there are any.
    pub fn series(&self, columns: &[&Column]) -> Result<(Vec<Series>, Option<Series>)> {
        let time = self.columns.iter().find(|column| column.role == Role::Time);
        let wanted: Vec<_> = columns.iter().copied().chain(time).collect();
        let mut series = self.values(&wanted)?;
        let mut time = time.and_then(|_| series.pop());
        if self.order(&series, time.as_ref())? == Order::Reverse {
            series.iter_mut().chain(&mut time).for_each(|series| series.values.reverse());
            self.note("the rows run backwards, and are read from the last");
        }
        Ok((series, time))
    }

    fn values(&self, columns: &[&Column]) -> Result<Vec<Series>> {
        let mark = self.options.decimal.map_or_else(|| self.mark(columns), Ok)?;
        let mut all: Vec<_> =
            columns.iter().map(|&x| Series { values: Vec::new(), column: x.clone() }).collect();
        let (mut footer, mut signs) = (None::<Row>, None);
        for row in self.table.rows() {
            let row = row?;
            if !row.has_values(&self.table.numeric) {
                footer.get_or_insert(row);
                continue;
            }
            let (line, width) = (row.line, self.table.width);
            if let Some(text) = footer {
                refuse!("line {}: `{}` is text among the rows of numbers", text.line, text.cell(0));
            } else if row.numeric().last() >= Some(&width) {
                refuse!(
                    "line {line} has more than {width} columns: check --delimiter and --decimal"
                );
            }
            let sign = |column: &&Column| number::split_ratio(row.cell(column.index)).1;
            // A column has the `%` or `‰` of its first row in every row.
            let first: &Vec<String> =
                signs.get_or_insert_with(|| columns.iter().map(|x| sign(x).to_owned()).collect());
            for (series, first) in all.iter_mut().zip(first) {
                let cell = row.cell(series.column.index);
                let Some(value) =
                    number::parse(cell, mark).filter(|_| sign(&&series.column) == first)
                else {
                    refuse!(
                        "line {line}, {}: `{cell}` is not a number like the others",
                        series.column.title()
                    );
                };
                series.values.push(value);
            }
        }
        if all[0].values.len() > MAX_STEPS {
            refuse!("there are more rows than the limit of {MAX_STEPS}");
        } else if let Some(footer) = footer {
            self.note(&format!("the text from line {} on is left out", footer.line));
        }
        for (series, sign) in
            all.iter_mut().zip(signs.unwrap_or_default()).filter(|x| !x.1.is_empty())
        {
            series.column.unit = Some(sign);
        }
        Ok(all)
    }

    /// The decimal mark that the cells show.
    fn mark(&self, columns: &[&Column]) -> Result<Mark> {
        let (mut point, mut comma, mut either) = (None, None, [None, None]);
        for row in self.table.rows().flatten() {
            for cell in columns.iter().map(|column| row.cell(column.index)) {
                let witness =
                    match (number::parse(cell, Mark::Point), number::parse(cell, Mark::Comma)) {
                        (Some(_), None) => &mut point,
                        (None, Some(_)) => &mut comma,
                        (one, other) if one != other => {
                            &mut either[usize::from(cell.contains(','))]
                        }
                        _ => continue,
                    };
                witness.get_or_insert_with(|| format!("`{cell}` on line {}", row.line));
            }
        }
        let commas_part = self.table.delimiter == Delimiter::Comma;
        match (point, comma, either) {
            (Some(one), Some(other), _) => {
                refuse!("{one} has a decimal point, but {other} has a decimal comma")
            }
            (None, Some(_), [None, _]) => Ok(Mark::Comma),
            (Some(_), None, [_, None]) | (None, None, [None, None]) => Ok(Mark::Point),
            (None, None, [_, None]) if commas_part => Ok(Mark::Point),
            (point, _, [dotted, with_comma]) => refuse!(
                "the sign in {} may be a decimal mark or group thousands: give --decimal point or \
                 --decimal comma",
                if point.is_some() { with_comma } else { dotted.or(with_comma) }
                    .unwrap_or_default()
            ),
        }
    }

    /// A test starts unloaded, so the rows start at the end that is nearer to zero strain.
    fn order(&self, series: &[Series], time: Option<&Series>) -> Result<Order> {
        let strains = series.iter().filter(|other| {
            !matches!(other.column.role, Role::Stress(_) | Role::Unknown)
                || other.column.index == series[0].column.index
        });
        let size = |row: usize| strains.clone().map(|x| x.values[row].abs()).fold(0.0, f64::max);
        let sizes: Vec<_> = (0..series[0].values.len()).map(size).collect();
        let noise = NEAR_ZERO * extreme(&sizes);
        let mut least = f64::INFINITY;
        let only_falls = sizes.iter().all(|&size| {
            least = least.min(size);
            size <= least + noise
        });
        match (self.options.order, time.map(|time| &time.values[..]), &sizes[..]) {
            (Some(order), ..) => Ok(order),
            (_, Some([first, .., last]), _) if first > last => Ok(Order::Reverse),
            (_, Some([first, .., last]), _) if first < last => Ok(Order::Forward),
            (.., [first, .., last]) if *first > last.max(noise) && only_falls => Ok(Order::Reverse),
            (.., [first, .., last]) if *first > last.max(noise) => refuse!(
                "the strain starts further from zero than it ends, so the rows may run either way: \
                 give --order forward or --order reverse"
            ),
            _ => Ok(Order::Forward),
        }
    }
}

impl Series {
    pub fn title(&self) -> String {
        self.column.title()
    }

    /// The unit that the file gives, for a column that no option speaks for.
    pub fn stated_unit(&self, dimension: Dimension) -> Result<Option<Unit>> {
        self.unit(dimension, "its unit in the header", None)
    }

    /// The unit that the file or an `option` gives, if either does.
    pub fn unit(
        &self,
        dimension: Dimension,
        option: &str,
        given: Option<Unit>,
    ) -> Result<Option<Unit>> {
        let Some(written) = &self.column.unit else { return Ok(given) };
        let title = self.title();
        match (Unit::of(dimension, written), given) {
            (Ok(unit), Some(given)) if unit != given => {
                refuse!("{title} is in {unit}, which contradicts {option} {given}")
            }
            (Ok(unit), _) | (Err(_), Some(unit)) => Ok(Some(unit)),
            (Err(choices), None) => {
                refuse!("{title} is in `{written}`, but {choices}: give {option}")
            }
        }
    }

    pub fn scaled(self, factor: f64) -> Vec<f64> {
        self.values.into_iter().map(|value| value * factor + 0.0).collect()
    }
}

/// The value of greatest size, with its sign.
pub fn extreme(values: &[f64]) -> f64 {
    values.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or_default()
}
