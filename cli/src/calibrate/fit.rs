//! The least-squares fit of constants to measured curves, and how well the data determine them.

use super::least_squares::{jacobian, minimise};
use super::specimen::Specimen;
use super::unknowns::Unknown;
use crate::material::CONSTANTS;
use francois_umat::Material;
use indicatif::ProgressBar;
use nalgebra::{DMatrix, DVector};
use std::panic::resume_unwind;
use std::thread;

/// The rounds of the search: how many of the best starts go on, and the trials that each gets.
const ROUNDS: [(usize, usize); 3] = [(usize::MAX, 20), (4, 30), (2, 50)];
/// No measurement is taken to be better than this share of the peak, however smooth it looks.
const LEAST_NOISE: f64 = 2e-3;
/// It gives a constant with no effect an error of 1000 times its value, not a singular matrix.
const LEAST_INFORMATION: f64 = 1e-6;

pub type Props = [f64; CONSTANTS];

pub struct Fit<'a> {
    pub specimens: &'a [Specimen],
    pub unknowns: &'a [Unknown],
    /// The first estimate, which also gives the constants that are held.
    pub estimate: Props,
}

impl Fit<'_> {
    /// Every specimen's misfit, weighted so that each curve counts alike whatever its rows.
    fn residuals(&self, props: &Props) -> Option<Vec<f64>> {
        let (material, mut residuals) = (Material::from_props(props).ok()?, Vec::new());
        for specimen in self.specimens {
            let misfit = specimen.misfit(&material);
            let weight = (misfit.stress.len() as f64).sqrt().recip();
            residuals.extend(misfit.stress.iter().chain(&misfit.lateral).map(|x| weight * x));
        }
        Some(residuals)
    }

    /// `props` with these values for the unknowns.
    fn with(&self, mut props: Props, values: impl Iterator<Item = f64>) -> Props {
        self.unknowns.iter().zip(values).for_each(|(unknown, value)| props[unknown.slot] = value);
        props
    }

    /// The best constants that are found from any of the `starts`.
    pub fn solve(&self, starts: &[Props], bar: &ProgressBar) -> Option<Props> {
        if self.unknowns.is_empty() {
            return Some(self.estimate);
        }
        let parameters = |props: &Props| {
            self.unknowns.iter().map(|x| x.parameter(props[x.slot])).collect::<Vec<_>>()
        };
        let props = |parameters: &[f64]| {
            self.with(
                self.estimate,
                self.unknowns.iter().zip(parameters).map(|(x, &at)| x.value(at)),
            )
        };
        let work = |(kept, trials): (usize, usize)| kept.min(starts.len()) * trials;
        bar.set_length((ROUNDS.map(work).iter().sum::<usize>() * (self.unknowns.len() + 1)) as u64);
        let mut field: Vec<_> = starts.iter().map(parameters).collect();
        let scatter_at =
            |at: &Vec<f64>| self.residuals(&props(at)).map(|residuals| self.scatter(&residuals));
        for (kept, trials) in ROUNDS {
            let scatter = field.iter().filter_map(scatter_at).min_by(f64::total_cmp)?;
            // Each first estimate counts as one more measurement, good to a factor of e. It settles
            // a constant that the curves leave open, and is outweighed where they do not.
            let function = |parameters: &[f64]| {
                bar.inc(1);
                let props = props(parameters);
                let departures = self.unknowns.iter().map(|x| x.departure(&props, &self.estimate));
                let mut residuals = self.residuals(&props)?;
                residuals.extend(departures.map(|departure| scatter * departure));
                Some(residuals)
            };
            let mut found: Vec<_> = thread::scope(|scope| {
                let search = |start| scope.spawn(move || minimise(&function, start, trials));
                let searches: Vec<_> =
                    field.iter().take(kept).map(Vec::as_slice).map(search).collect();
                searches
                    .into_iter()
                    .filter_map(|x| x.join().unwrap_or_else(|e| resume_unwind(e)))
                    .collect()
            });
            found.sort_by(|a, b| a.1.total_cmp(&b.1));
            field = found.into_iter().map(|(parameters, _)| parameters).collect();
        }
        field.first().map(|parameters| props(parameters))
    }

    /// The standard deviation of one residual.
    fn scatter(&self, residuals: &[f64]) -> f64 {
        let least = LEAST_NOISE.powi(2) * self.specimens.len() as f64;
        let freedom = residuals.len().saturating_sub(self.unknowns.len()).max(1);
        (residuals.iter().map(|x| x * x).sum::<f64>().max(least) / freedom as f64).sqrt()
    }

    /// The standard error of each unknown as a share of its value, given the scatter about the
    /// fit and with the other unknowns free to make up for it.
    pub fn uncertainties(&self, props: &Props) -> Vec<f64> {
        let count = self.unknowns.len();
        let scaled =
            |factors: &[f64]| {
                self.residuals(&self.with(
                    *props,
                    self.unknowns.iter().zip(factors).map(|(x, by)| props[x.slot] * by),
                ))
            };
        let covariance = self.residuals(props).map(DVector::from).and_then(|residuals| {
            let slopes = jacobian(&scaled, &vec![1.0; count], &residuals);
            let variance = self.scatter(residuals.as_slice()).powi(2);
            (slopes.tr_mul(&slopes) / variance
                + DMatrix::identity(count, count) * LEAST_INFORMATION)
                .try_inverse()
        });
        (0..count)
            .map(|i| covariance.as_ref().map_or(f64::INFINITY, |x| x[(i, i)].abs().sqrt()))
            .collect()
    }
}
