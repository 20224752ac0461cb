//! Shortening the corrections of Newton's method, where they are too long or go to and fro.

use crate::laws::extended::equations::Each;
use crate::laws::extended::mechanisms::Residual;
use crate::prelude::*;

/// The iterations in which a direction may open or close without damping the step.
pub(super) const FULL_STEPS: usize = 3;
/// A relative correction of this size is a long one.
const LONG: f64 = 0.1;

/// An iteration, counted from 1, and its correction.
pub(super) struct Progress<S: Real> {
    pub iteration: usize,
    /// Each unknown's over its scale, and the sum of their sizes.
    pub relative: Each<S>,
    pub size: S,
    /// The crack's, at the iterate.
    pub branch: [S::Mask; 3],
}

/// What is remembered of the iterations so far.
pub(super) struct Damping<S: Real> {
    last_size: S,
    last_branch: [S::Mask; 3],
    leash: Option<Leash<S>>,
}

impl<S: Plain> Damping<S> {
    #[inline(always)]
    pub fn new(like: S) -> Self {
        Self {
            last_size: like.constant(f64::INFINITY),
            last_branch: [like.mask(false); 3],
            leash: None,
        }
    }

    /// Whether a correction of this `size` shows that the iteration converges as fast as it should.
    #[inline(always)]
    pub fn is_swift(&self, size: S) -> S::Mask {
        size.less(self.last_size * 1e-2)
    }

    /// The share of a `step` to take, from an iterate with these `residuals`. Only one that `goes_on` is
    /// shortened.
    #[inline(always)]
    pub fn length<T: Over<S>>(
        &mut self,
        (step, residuals): (&Each<S>, &Each<Residual<T>>),
        &Progress { iteration, ref relative, size, branch }: &Progress<S>,
        goes_on: S::Mask,
    ) -> S {
        let (mut length, is_long) = (size.constant(1.0), size.at_least(LONG));
        if is_long.any() {
            six!(|i| {
                let room =
                    S::select(step[i].above(0.0), residuals[i].room[1], residuals[i].room[0]);
                length = S::select(is_long, length.smaller(room / step[i].abs()), length);
            });
        }
        if iteration > FULL_STEPS {
            let is_late = iteration > 2 * FULL_STEPS;
            let stalls = size.mask(is_late) & (self.last_size * 0.7).less(size) & !is_long;
            let [a, b, c] = three!(|i| branch[i].differs(self.last_branch[i]));
            // The root is beside a kink, and full steps would go to and fro across it.
            length = S::select((stalls | a | b | c) & goes_on, length * 0.5, length);
            if is_late && goes_on.any() {
                let leash = self.leash.get_or_insert(Leash::slack(size.constant(0.0)));
                length = S::select(goes_on, leash.shorten(*relative, length), length);
            }
        }
        (self.last_size, self.last_branch) = (S::select(goes_on, size, self.last_size), branch);
        length
    }
}

/// It keeps Newton's method from hopping over its root.
///
/// A root may lie on a short, steep stretch between two gentle ones, as where a crack is between
/// sticking and sliding. The corrections then go to and fro without shrinking. Each that turns back
/// is held to half the last one's length, which bisects until an iterate lands on that stretch.
struct Leash<S> {
    /// The last correction, as it was taken.
    last: Each<S>,
    /// The greatest size of the next.
    reach: S,
    /// How many in a row have not turned back.
    onward: S,
}

impl<S: Plain> Leash<S> {
    #[inline(always)]
    fn slack(zero: S) -> Self {
        Self { last: [zero; _], reach: zero.constant(f64::INFINITY), onward: zero }
    }

    /// The share of a `correction` to take, which is at most `length`. Each entry is over its scale.
    #[cold]
    fn shorten(&mut self, correction: Each<S>, length: S) -> S {
        let zero = length.constant(0.0);
        let size = |step: &Each<S>| step.iter().fold(zero, |sum, entry| sum + entry.abs());
        let along = correction.iter().zip(self.last).fold(zero, |sum, (&new, old)| sum + new * old);
        // A root that is not reached in two more has moved away.
        let onward = S::select(self.onward.below(2.0), self.reach * 0.5, self.reach * 4.0);
        self.reach = S::select(along.below(0.0), size(&self.last) * 0.5, onward);
        self.onward = (self.onward + 1.0).only(!along.below(0.0));
        let length = length.smaller(self.reach / size(&correction));
        self.last = correction.map(|entry| entry * length);
        length
    }
}
