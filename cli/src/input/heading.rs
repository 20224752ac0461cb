//! What the heading of a column says: what it holds, and in which unit.

use super::table::{Row, Table};
use crate::units::Unit;
use francois_umat::slots::Dimension;

/// How a name may give each component, in digits and in letters.
const COMPONENTS: [(&str, &str); 6] = [
    ("11", "xx"),
    ("22", "yy"),
    ("33", "zz"),
    ("12 21", "xy yx"),
    ("13 31", "xz zx"),
    ("23 32", "yz zy"),
];

/// What a column's name says that it holds. Components are from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An axial strain, or the component 11, 22, 33, 12, 13 or 23 of a strain.
    Strain(usize),
    /// An engineering shear strain.
    Gamma(usize),
    Lateral,
    Stress(usize),
    Time,
    /// Something that is not used, such as a force or a volumetric strain.
    Other,
    Unknown,
}

/// A column of numbers.
#[derive(Clone, Debug)]
pub struct Column {
    /// From 0.
    pub index: usize,
    name: String,
    /// The unit as the header writes it.
    pub unit: Option<String>,
    pub role: Role,
}

impl Column {
    pub fn new(table: &Table, index: usize) -> Self {
        let cell = |row: &Option<Row>| {
            row.as_ref()
                .map_or("", |row| row.cell(index))
                .trim_start_matches(['#', ' '])
                .trim_matches('"')
                .to_owned()
        };
        let (name, below) = (cell(&table.names), cell(&table.units));
        let below = below.trim_matches(['[', ']', '(', ')', ' ']);
        let (label, beside) = split_unit(&name);
        let unit = match (beside.unwrap_or_default(), below) {
            ("", "") => None,
            ("", only) | (only, "" | "-") => Some(only.to_owned()),
            (one, other) if one.parse::<Unit>() == other.parse() => Some(one.to_owned()),
            // No unit has this name, so an option must choose.
            (one, other) => Some(format!("{one} or {other}")),
        };
        Self { index, role: role(label, unit.as_deref()), unit, name }
    }

    /// Whether an option means this column: by its number from 1, or by its name with or without
    /// the unit.
    pub fn answers_to(&self, name: &str) -> bool {
        let names = [&self.name, split_unit(&self.name).0.trim_end_matches([' ', '_'])];
        name.parse() == Ok(self.index + 1) || names.iter().any(|x| x.eq_ignore_ascii_case(name))
    }

    /// How a message names the column.
    pub fn title(&self) -> String {
        match self.name.as_str() {
            "" => format!("column {}", self.index + 1),
            name => format!("column {} ({name})", self.index + 1),
        }
    }
}

/// A name and the unit at its end: `Stress [MPa]`, `strain in %`, `stress_MPa`.
fn split_unit(name: &str) -> (&str, Option<&str>) {
    if let Some((label, unit)) =
        name.strip_suffix([']', ')']).and_then(|x| x.rsplit_once(['[', '(']))
    {
        // Brackets may qualify the name instead, as in `strain (lateral)`.
        if unit.parse::<Unit>().is_ok() || role(unit, None) == Role::Unknown && unit != "axial" {
            return (label, Some(unit.trim()));
        }
    }
    let starts = name.match_indices([' ', '_', '/', ',', '\n']).map(|(at, _)| at + 1);
    let unit = starts.chain(name.find(['%', '‰'])).find(|&at| {
        name[at..].parse::<Unit>().is_ok()
            && !["1", "strain"].contains(&&*name[at..].to_lowercase())
    });
    unit.map_or((name, None), |at| (&name[..at], Some(name[at..].trim())))
}

fn role(label: &str, unit: Option<&str>) -> Role {
    let label = label.to_lowercase();
    let has = |words: &str| words.split(' ').any(|word| label.contains(word));
    // Short keys count only on their own: `platen` is not lateral, nor `2022` a component.
    let words = || label.split(|sign: char| !sign.is_alphabetic());
    let numbers = || label.split(|sign: char| !sign.is_ascii_digit());
    let component = COMPONENTS.iter().position(|(digits, letters)| {
        numbers().any(|number| digits.split(' ').any(|x| x == number)) || has(letters)
    });
    let dimension = unit.and_then(|unit| unit.parse::<Unit>().ok()).map(|unit| unit.dimension);
    let is_stress = has("stress sig σ spannung contrainte") || dimension == Some(Dimension::Stress);
    let is_strain = has("strain ε ϵ dehnung formation")
        || words().any(|word| word.starts_with("eps"))
        || label.starts_with('e') && label.trim().len() == 3 && component.is_some();
    let sideways = has("lateral latéral transvers radial circum circonf hoop quer")
        || words().any(|word| ["lat", "trans", "circ"].contains(&word));
    match component {
        _ if has("vol rate force load kraft displ modul energy dissipation") && !has("stress") => {
            Role::Other
        }
        _ if is_stress && (sideways || has("confin press")) && !has("compress") => Role::Other,
        _ if is_stress && !is_strain => Role::Stress(component.unwrap_or(0)),
        Some(shear @ 3..) if has("gamma γ") => Role::Gamma(shear),
        None if has("shear gamma γ") => Role::Strain(3),
        _ if sideways => Role::Lateral,
        _ if is_strain && !is_stress => Role::Strain(component.unwrap_or(0)),
        _ if has("time zeit temps") || dimension == Some(Dimension::Time) => Role::Time,
        _ => Role::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_its_role_and_a_chance_run_of_letters_or_digits_gives_none() {
        for (name, expected) in [
            ("Lateral strain", Role::Lateral),
            ("eps_lat", Role::Lateral),
            ("Querdehnung", Role::Lateral),
            ("transverse", Role::Lateral),
            ("platen strain", Role::Strain(0)),
            ("Transducer strain", Role::Strain(0)),
            ("plate temperature", Role::Unknown),
            ("calculated stress", Role::Stress(0)),
            ("steps", Role::Unknown),
            ("strain 2022", Role::Strain(0)),
            ("E22", Role::Strain(1)),
            ("epszz", Role::Strain(2)),
            ("strain_31", Role::Strain(4)),
            ("gamma_zx", Role::Gamma(4)),
        ] {
            assert_eq!(role(name, None), expected, "{name}");
        }
    }
}
