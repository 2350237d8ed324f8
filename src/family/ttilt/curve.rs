//! The curve of one T-Tilt event, and the search for the event that best fits some F0 values.

/// Pulls amplitudes towards zero, so that a leg that few values fall on stays small.
const RIDGE: f32 = 0.002;
/// The mean squared error, in Hz², that a second leg must save.
const SECOND_LEG: f32 = 1.5;

/// The eight shapes of a T-Tilt event. See `docs/ttilt.md` for their curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TiltShape {
    /// `R`: a rising hill.
    Rise = 0,
    /// `R+`: a rising valley.
    RiseValley = 1,
    /// `F`: a falling hill.
    Fall = 2,
    /// `F+`: a falling valley.
    FallValley = 3,
    /// `RF`: a rising hill, then a falling one.
    RiseFall = 4,
    /// `RF+`: a rising valley, then a falling one.
    RiseFallValley = 5,
    /// `FR`: a falling hill, then a rising one.
    FallRise = 6,
    /// `FR+`: a falling valley, then a rising one.
    FallRiseValley = 7,
}

impl TiltShape {
    /// Every shape, in the order of its number.
    pub const ALL: [Self; 8] = [
        Self::Rise,
        Self::RiseValley,
        Self::Fall,
        Self::FallValley,
        Self::RiseFall,
        Self::RiseFallValley,
        Self::FallRise,
        Self::FallRiseValley,
    ];

    /// The paper's label, such as `RF+`.
    pub fn name(self) -> &'static str {
        ["R", "R+", "F", "F+", "RF", "RF+", "FR", "FR+"][self as usize]
    }

    pub(crate) fn from_number(number: usize) -> Self {
        Self::ALL[number % Self::ALL.len()]
    }

    pub(crate) fn is_valley(self) -> bool {
        self as usize % 2 == 1
    }

    /// A lone fall counts as coming after a rise of no length, as in equations 7 and 8.
    pub(crate) fn falls_first(self) -> bool {
        matches!(self, Self::FallRise | Self::FallRiseValley)
    }

    /// How much of the rise, and of the fall, is done at `place`.
    #[inline(always)]
    fn progress(self, peak: f32, place: f32) -> (f32, f32) {
        let first = if place >= peak { 1.0 } else { place / peak };
        let second = if place <= peak { 0.0 } else { (place - peak) / (1.0 - peak) };
        let (rise, fall) = if self.falls_first() { (second, first) } else { (first, second) };
        if self.is_valley() { (rise * rise, fall * (2.0 - fall)) } else { (hill(rise), hill(fall)) }
    }
}

/// Equations 1 and 2, as a step from 0 to 1.
#[inline(always)]
pub(super) fn hill(x: f32) -> f32 {
    if x < 0.5 { 2.0 * x * x } else { 1.0 - 2.0 * (1.0 - x) * (1.0 - x) }
}

/// The five parameters. A *place* runs from 0 at the syllable's start to 1 at its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Curve {
    pub shape: TiltShape,
    /// Hz at place 0.
    pub start: f32,
    /// The rise plus the fall, in Hz.
    pub amplitude: f32,
    /// The rise less the fall, over their sum.
    pub tilt: f32,
    /// The place where the curve turns.
    pub peak: f32,
}

/// A value to fit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sample {
    pub place: f32,
    pub hz: f32,
    pub weight: f32,
}

impl Curve {
    pub fn of_legs(shape: TiltShape, start: f32, (rise, fall): (f32, f32), peak: f32) -> Self {
        let amplitude = rise + fall;
        Self {
            shape,
            start,
            amplitude,
            tilt: if amplitude > 0.0 { (rise - fall) / amplitude } else { 0.0 },
            peak,
        }
    }

    /// A lone hill.
    pub fn between(start: f32, end: f32) -> Self {
        if end >= start {
            Self::of_legs(TiltShape::Rise, start, (end - start, 0.0), 1.0)
        } else {
            Self::of_legs(TiltShape::Fall, start, (0.0, start - end), 0.0)
        }
    }

    /// The rise and the fall, by equations 5 and 6.
    pub fn legs(&self) -> (f32, f32) {
        (self.amplitude * (1.0 + self.tilt) / 2.0, self.amplitude * (1.0 - self.tilt) / 2.0)
    }

    #[inline(always)]
    pub fn at(&self, place: f32) -> f32 {
        let ((rise, fall), (risen, fallen)) = (self.legs(), self.shape.progress(self.peak, place));
        self.start + rise * risen - fall * fallen
    }

    /// The same shape through other values at its start, turn and end.
    pub fn mapped(&self, map: impl Fn(f32) -> f32) -> Self {
        let [start, turn, end] = [0.0, self.peak, 1.0].map(|place| map(self.at(place)));
        let (first, second) = ((turn - start).abs(), (end - turn).abs());
        let legs = if self.shape.falls_first() { (second, first) } else { (first, second) };
        Self::of_legs(self.shape, start, legs, self.peak)
    }

    /// Analysis by synthesis: tries every shape, turning at each multiple of `1 / steps`. Given those two,
    /// the curve is linear in its start, rise and fall, so least squares gives them exactly.
    /// Returns the best curve and its cost, a mean squared error. The weights must sum to more than 0.
    pub fn fit(samples: &[Sample], steps: usize) -> (Self, f32) {
        let total: f32 = samples.iter().map(|sample| sample.weight).sum();
        let average =
            |of: &dyn Fn(&Sample) -> f32| samples.iter().map(|s| s.weight * of(s)).sum::<f32>() / total;
        let mean = average(&|sample| sample.hz);
        let variance = average(&|sample| (sample.hz - mean) * (sample.hz - mean));
        let mut best = (Self::between(mean, mean), variance);
        for shape in TiltShape::ALL {
            let (turns, charge) = match shape {
                TiltShape::Rise | TiltShape::RiseValley => (steps..steps + 1, 0.0),
                TiltShape::Fall | TiltShape::FallValley => (0..1, 0.0),
                _ => (1..steps, SECOND_LEG),
            };
            for peak in turns.map(|turn| turn as f32 / steps as f32) {
                let (offset, legs, explained) = regress(samples, (total, mean), shape, peak);
                let (curve, cost) =
                    (Self::of_legs(shape, mean + offset, legs, peak), variance - explained + charge);
                // Where there are no values, nothing else keeps a curve above zero.
                if cost < best.1 && [0.0, peak, 1.0].iter().all(|&place| curve.at(place) > mean / 4.0) {
                    best = (curve, cost);
                }
            }
        }
        best
    }
}

/// Least squares for y = c + rise·r + fall·f, with neither amplitude negative.
/// Returns c less the mean, the amplitudes, and the variance that they explain.
#[inline(always)]
fn regress(
    samples: &[Sample],
    (total, mean): (f32, f32),
    shape: TiltShape,
    peak: f32,
) -> (f32, (f32, f32), f32) {
    let mut sums = [0.0; 7];
    for sample in samples {
        let (r, fallen) = shape.progress(peak, sample.place);
        let (f, y) = (-fallen, sample.hz - mean);
        let terms = [r, f, r * r, f * f, r * f, r * y, f * y];
        sums = core::array::from_fn(|term| sums[term] + sample.weight * terms[term]);
    }
    let [r, f, rr, ff, rf, ry, fy] = sums.map(|sum| sum / total);
    let (rr, ff, rf) = (rr - r * r + RIDGE, ff - f * f + RIDGE, rf - r * f);
    // A leg of no length is a constant, whose amplitude would be only rounding error.
    let kept = |sum: f32, is_real: bool| if is_real { sum } else { 0.0 };
    let (rises, falls) = (rr > RIDGE + 1e-6, ff > RIDGE + 1e-6);
    let (ry, fy, rf) = (kept(ry, rises), kept(fy, falls), kept(rf, rises && falls));
    let determinant = rr * ff - rf * rf;
    let (mut rise, mut fall) = ((ry * ff - fy * rf) / determinant, (fy * rr - ry * rf) / determinant);
    if rise < 0.0 || fall < 0.0 {
        let alone = ((ry / rr).max(0.0), (fy / ff).max(0.0));
        (rise, fall) = if alone.0 * ry >= alone.1 * fy { (alone.0, 0.0) } else { (0.0, alone.1) };
    }
    (-rise * r - fall * f, (rise, fall), rise * ry + fall * fy)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example(shape: TiltShape) -> Curve {
        let (legs, peak) = [((60.0, 0.0), 1.0), ((0.0, 60.0), 0.0), ((50.0, 80.0), 0.4), ((80.0, 50.0), 0.6)]
            [shape as usize / 2];
        Curve::of_legs(shape, 200.0, legs, peak)
    }

    #[test]
    fn every_shape_is_continuous_and_meets_its_amplitudes() {
        for curve in TiltShape::ALL.map(example) {
            let at = |step: u16| curve.at(f32::from(step) / 1000.0);
            assert!((0..1000).all(|step| (at(step + 1) - at(step)).abs() < 0.5), "{curve:?}");
            let (rise, fall) = curve.legs();
            assert!((at(0) - 200.0).abs() + (at(1000) - (200.0 + rise - fall)).abs() < 1e-3, "{curve:?}");
        }
    }

    #[test]
    fn the_search_recovers_every_shape() {
        for curve in TiltShape::ALL.map(example) {
            let samples: [Sample; 50] = core::array::from_fn(|index| {
                let place = (index as f32 + 0.5) / 50.0;
                Sample { place, hz: curve.at(place), weight: 1.0 }
            });
            let (found, _) = Curve::fit(&samples, 20);
            assert_eq!((found.shape, found.peak), (curve.shape, curve.peak));
            assert!(curve.tilt.abs() < 1.0 || found.tilt == curve.tilt, "{found:?}");
            assert!(
                samples.iter().all(|sample| (found.at(sample.place) - sample.hz).abs() < 3.0),
                "{found:?}"
            );
        }
    }
}
