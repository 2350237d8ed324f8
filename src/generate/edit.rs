//! A host's wishes for parts of the contour.

use super::Generator;
use super::settings::within;
use crate::error::{ErrorKind, Result, ensure, ensure_within};
use core::ops::{Bound, RangeBounds};

/// A change to the contour over a span of labels. `docs/controls.md` defines each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Shifts by -120 to 120 semitones.
    Semitones(f64),
    /// Shifts by -2000 to 2000 Hz.
    Hz(f64),
    /// Scales F0 so that the span's mean is this, from 20 to 2000 Hz.
    Mean(f64),
    /// Scales movements about the span's mean by 0 to 10.
    Range(f64),
    /// Emphasises a word, from -2 to 4: 1 is moderate, 2 strong and -1 reduced.
    Emphasis(f64),
    /// Makes the span's last voiced 200 ms rise, or fall, by -24 to 24 semitones.
    Ending(f64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum EditRequest {
    /// An `end` of `usize::MAX` is the utterance's.
    Span {
        start: usize,
        end: usize,
        edit: Edit,
    },
    Pin {
        time: f64,
        hz: f64,
    },
}

impl EditRequest {
    /// Outer spans come before those inside them, and pins come last, in order of time.
    fn precedes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Span { start, end, .. }, Self::Span { start: other_start, end: other_end, .. }) => {
                (start, other_end) < (other_start, end)
            }
            (Self::Pin { time, .. }, Self::Pin { time: other, .. }) => time < other,
            (first, _) => matches!(first, Self::Span { .. }),
        }
    }
}

/// Without an allocator there is room for only a few.
const MAX_REQUESTS: usize = if cfg!(feature = "std") { crate::limits::EDITS } else { 16 };

pub(crate) struct EditRequests {
    #[cfg(feature = "std")]
    items: std::vec::Vec<EditRequest>,
    #[cfg(not(feature = "std"))]
    items: [EditRequest; MAX_REQUESTS],
    count: usize,
}

impl EditRequests {
    pub fn new() -> Self {
        #[cfg(feature = "std")]
        let items = std::vec::Vec::new();
        #[cfg(not(feature = "std"))]
        let items = [EditRequest::Pin { time: 0.0, hz: 0.0 }; MAX_REQUESTS];
        Self { items, count: 0 }
    }

    pub fn in_order(&self) -> &[EditRequest] {
        &self.items[..self.count]
    }

    fn insert(&mut self, request: EditRequest) -> Result<()> {
        ensure_within(self.count + 1, MAX_REQUESTS, "the number of edits and pins is over the limit of")?;
        #[cfg(feature = "std")]
        self.items.resize(self.count + 1, request);
        let place = self.in_order().partition_point(|other| !request.precedes(other));
        self.items.copy_within(place..self.count, place + 1);
        (self.items[place], self.count) = (request, self.count + 1);
        Ok(())
    }
}

/// Edits and pins apply to every later contour, until they are cleared.
impl Generator<'_> {
    /// Edits the contour over some labels, counted from 0; `..` is the whole utterance. Spans may nest,
    /// and the outer one applies first.
    pub fn add_edit(&mut self, labels: impl RangeBounds<usize>, edit: Edit) -> Result<()> {
        match edit {
            Edit::Semitones(value) => {
                within(value, -120.0..=120.0, "a shift must be from -120 to 120 semitones")
            }
            Edit::Hz(value) => within(value, -2000.0..=2000.0, "a shift must be from -2000 to 2000 Hz"),
            Edit::Mean(value) => within(value, 20.0..=2000.0, "a mean must be from 20 to 2000 Hz"),
            Edit::Range(value) => within(value, 0.0..=10.0, "a range's scale must be from 0 to 10"),
            Edit::Emphasis(value) => within(value, -2.0..=4.0, "an emphasis must be from -2 to 4"),
            Edit::Ending(value) => within(value, -24.0..=24.0, "an ending must be from -24 to 24 semitones"),
        }?;
        let start = match labels.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match labels.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => usize::MAX,
        };
        ensure(start < end, ErrorKind::InvalidArgument, "an edit's span has no labels")?;
        self.requests.insert(EditRequest::Span { start, end, edit })
    }

    /// Makes the contour pass through `hz`, from 20 to 2000, at `time` seconds. Pins apply after edits.
    pub fn add_pin(&mut self, time: f64, hz: f64) -> Result<()> {
        within(time, 0.0..=1e9, "a pin's time must be a number of seconds from 0 up")?;
        within(hz, 20.0..=2000.0, "a pin's F0 must be from 20 to 2000 Hz")?;
        self.requests.insert(EditRequest::Pin { time, hz })
    }

    /// Removes every edit and pin.
    pub fn clear_edits(&mut self) {
        self.requests.count = 0;
    }
}
