//! A deviator's eigenvalues from its Lode angle θ, by polynomials in place of acos and cos.

use super::SymTensor;
use crate::numeric::{Real, TINY, dot, each};

/// √⅔ cos θ for cos 3θ from 0 to 1: its Chebyshev fit in powers of cos 3θ − ½, exact to rounding.
const LONE: [f64; 20] = [
    0.7672558119947084,
    0.1074865611768779,
    -0.02100491012583486,
    0.0072286399016674345,
    -0.0030523291485385524,
    0.0014347979214181159,
    -0.0007206740268478833,
    0.0003786756664316358,
    -0.00020558191304252796,
    0.00011440930252403307,
    -6.492227815481095e-05,
    3.742043329036948e-05,
    -2.1825776632615577e-05,
    1.2880635510930408e-05,
    -7.798136143626189e-06,
    4.683899265487204e-06,
    -2.4022820581017212e-06,
    1.4559245819248495e-06,
    -1.6972668267268256e-06,
    1.0466583875261714e-06,
];

/// sin θ/(√2 sin 3θ), likewise.
const GAP: [f64; 20] = [
    0.2792582776338193,
    -0.10914471463908695,
    0.056341672106913585,
    -0.031720735001464884,
    0.018638571735263485,
    -0.011234196170294556,
    0.006886797838917306,
    -0.0042729433615278836,
    0.002675193354397909,
    -0.0016866638423173078,
    0.0010694753151750307,
    -0.0006811883313264506,
    0.00043473137537205955,
    -0.00027884439464679055,
    0.0001838558807782532,
    -0.00011857017811183168,
    6.130950724563489e-05,
    -3.9628119980011536e-05,
    5.44895088333708e-05,
    -3.54293692753892e-05,
];

/// The Lode angle, measured from the nearer of uniaxial tension and compression.
pub(super) struct Lode<T: Real> {
    /// Whether that is tension.
    pub positive: T::Mask,
    /// sin² 3θ.
    pub sine_square: T,
    /// The values of [`LONE`] and [`GAP`].
    fits: [T; 2],
    norm: T,
}

impl<T: Real> Lode<T> {
    /// From a deviator and its squared norm.
    #[inline(always)]
    pub fn of(deviator: &SymTensor<T>, square: T) -> Self {
        let [xx, yy, zz, xy, xz, yz] = deviator.0;
        let minors = [yy.mul_add(zz, -(yz * yz)), (yz + yz).mul_add(xz, -(xy * zz)), -(xz * xz)];
        let determinant = dot([xx, xy, yy], minors);
        let scaled = determinant.abs() * 54.0_f64.sqrt() / square.squared().floored(TINY * TINY);
        let norm = square.sqrt();
        Self {
            positive: determinant.at_least(0.0),
            sine_square: (scaled * -square).mul_add(scaled, norm.constant(1.0)),
            fits: fits(scaled.mul_add(norm, norm.constant(-0.5))),
            norm,
        }
    }

    /// The eigenvalue of largest magnitude.
    #[inline(always)]
    pub fn lone_eigenvalue(&self) -> T {
        self.fits[0] * T::select(self.positive, self.norm, -self.norm)
    }

    /// Half the difference of the other two. It loses its digits as sin 3θ goes to zero.
    #[inline(always)]
    pub fn half_gap(&self) -> T {
        self.fits[1] * self.norm * self.sine_square.sqrt()
    }
}

/// [`LONE`] and [`GAP`] at t = cos 3θ − ½, side by side, by Estrin's scheme.
#[inline(always)]
fn fits<T: Real>(t: T) -> [T; 2] {
    let (t2, t4) = (t.squared(), t.squared().squared());
    let [a, b, c, d, e] = each!(k in 0 1 2 3 4 => {
        let [c0, c1, c2, c3] = each!(i in 0 1 2 3 => [t.constant(LONE[4 * k + i]), t.constant(GAP[4 * k + i])]);
        t2.mul_add_both(t.mul_add_both(c3, c2), t.mul_add_both(c1, c0))
    });
    let low = t4.squared().mul_add_both(t4.mul_add_both(d, c), t4.mul_add_both(b, a));
    t4.squared().squared().mul_add_both(e, low)
}
