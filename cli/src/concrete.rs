//! What design codes say of an ordinary concrete, in MPa and N/mm.
//!
//! The relations are those of EN 1992-1-1:2004, table 3.1, and of the fib Model Code 2010 for Gf.

use std::str::FromStr;

/// fcm − fck.
const MARGIN: f64 = 8.0;
/// The cylinder and cube strength of each class.
const CLASSES: [(u32, u32); 14] = [
    (12, 15),
    (16, 20),
    (20, 25),
    (25, 30),
    (30, 37),
    (35, 45),
    (40, 50),
    (45, 55),
    (50, 60),
    (55, 67),
    (60, 75),
    (70, 85),
    (80, 95),
    (90, 105),
];

/// Poisson's ratio of uncracked concrete.
pub const POISSON: f64 = 0.2;

/// Ecm, from the mean compressive strength.
pub fn young(fcm: f64) -> f64 {
    22e3 * (fcm / 10.0).powf(0.3)
}

/// fctm.
pub fn tensile_strength(fcm: f64) -> f64 {
    match fcm - MARGIN {
        // Far below the weakest class the power law would give no strength at all.
        ..4.0 => fcm * tensile_strength(12.0) / 12.0,
        fck @ ..=50.0 => 0.3 * fck.powf(2.0 / 3.0),
        _ => 2.12 * (fcm / 10.0).ln_1p(),
    }
}

/// The fcm of a concrete with this fctm, by the relation of the classes up to C50/60.
pub fn compressive_strength(fctm: f64) -> f64 {
    (fctm / 0.3).powf(1.5) + MARGIN
}

/// εc1, the strain at the peak.
pub fn peak_strain(fcm: f64) -> f64 {
    (0.7e-3 * fcm.powf(0.31)).min(2.8e-3)
}

/// Gf = 73 fcm^0.18 N/m.
pub fn fracture_energy(fcm: f64) -> f64 {
    0.073 * fcm.powf(0.18)
}

/// A strength class, such as C30/37.
#[derive(Clone, Copy, Debug)]
pub struct Class((u32, u32));

impl Class {
    pub fn name(self) -> String {
        format!("C{}/{}", self.0.0, self.0.1)
    }

    /// fcm.
    pub fn mean_strength(self) -> f64 {
        f64::from(self.0.0) + MARGIN
    }
}

impl FromStr for Class {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let classes = CLASSES.map(Self);
        let found =
            classes.into_iter().find(|class| class.name().eq_ignore_ascii_case(text.trim()));
        found.ok_or_else(|| format!("the classes are {}", classes.map(Self::name).join(", ")))
    }
}
