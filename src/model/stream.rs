//! The parts of a hidden semi-Markov model: a duration tree, and streams with one tree per state.

use super::mlpg::Windows;
use crate::limits;
use crate::voice::bytes::{F32, Read, Reader, U32, Valid, check_finite, ensure_valid};

/// Records of equal size, one per leaf.
#[derive(Clone, Copy)]
pub(crate) struct Leaves<'a> {
    values: &'a [F32],
    size: usize,
}

impl<'a> Leaves<'a> {
    pub fn read(reader: &mut Reader<'a>, size: usize) -> Read<Self> {
        Ok(Self { values: reader.array()?, size })
    }

    pub fn count(&self) -> usize {
        self.values.len().checked_div(self.size).unwrap_or(0)
    }

    pub fn check(&self) -> Valid {
        ensure_valid(
            self.count() * self.size == self.values.len(),
            "a table of leaves ends inside a record",
        )?;
        check_finite(self.values)
    }

    #[cfg_attr(favour_speed, inline(always))]
    pub fn get(&self, leaf: usize) -> Valid<&'a [F32]> {
        let record = self.values.get(leaf.saturating_mul(self.size)..).and_then(|rest| rest.get(..self.size));
        ensure_valid(record.is_some(), "a tree leads to a leaf that does not exist")?;
        Ok(record.unwrap_or_default())
    }
}

/// One tree whose leaves hold each state's mean duration in frames, then each one's variance.
#[derive(Clone, Copy)]
pub(crate) struct Durations<'a> {
    pub root: u32,
    pub leaves: Leaves<'a>,
}

impl<'a> Durations<'a> {
    pub fn read(mut reader: Reader<'a>, states: usize) -> Read<Self> {
        Ok(Self { root: reader.number()? as u32, leaves: Leaves::read(&mut reader, 2 * states)? })
    }
}

/// What a stream's values mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    LogF0 = 1,
    /// ln F0 at a state's start and at its end, with a straight line between.
    Ends = 2,
    /// No values: only the voiced weight.
    Voicing = 3,
    /// Fujisaki's layers: the sum of phrase and accent, each alone, the two as a vector, and the rest of ln F0.
    Smooth = 4,
    Phrase = 5,
    Accent = 6,
    PhraseAndAccent = 7,
    Residual = 8,
    /// Mel-cepstra, which only the optional `spec` section holds.
    Spectrum = 16,
}

impl Role {
    const ALL: &[Self] = &[
        Self::LogF0,
        Self::Ends,
        Self::Voicing,
        Self::Smooth,
        Self::Phrase,
        Self::Accent,
        Self::PhraseAndAccent,
        Self::Residual,
        Self::Spectrum,
    ];

    #[cfg(feature = "files")]
    pub fn name(self) -> &'static str {
        match self {
            Self::LogF0 | Self::Ends => "F0",
            Self::Voicing => "voicing",
            Self::Smooth => "model",
            Self::Phrase => "phrase",
            Self::Accent => "accent",
            Self::PhraseAndAccent => "vector",
            Self::Residual => "residual",
            Self::Spectrum => "spectrum",
        }
    }
}

/// The stream has a voiced weight, and values only where it is voiced.
pub(crate) const MULTI_SPACE: usize = 1;
/// Global variance applies unless the host turns it off.
pub(crate) const USES_GV: usize = 2;

#[derive(Clone, Copy)]
pub(crate) struct Stream<'a> {
    pub role: Role,
    pub dimensions: usize,
    pub flags: usize,
    pub windows: Windows<'a>,
    /// One tree per state.
    pub roots: &'a [U32],
    /// All means, all variances (each window's dimensions together), then any voiced weight.
    pub leaves: Leaves<'a>,
    pub gv_root: u32,
    /// The question whose yes keeps a label out of the global variance, or 0.
    pub gv_off_question: usize,
    /// Each dimension's target variance, then each one's weight. Empty without global variance.
    pub gv_leaves: Leaves<'a>,
}

impl<'a> Stream<'a> {
    pub fn read(mut reader: Reader<'a>) -> Valid<Self> {
        let (number, dimensions, flags) = (reader.number()?, reader.number()?, reader.number()?);
        let role = Role::ALL.iter().copied().find(|&role| role as usize == number);
        let windows = Windows(reader.lists()?);
        let shaped = dimensions <= 1024 && (1..=limits::WINDOWS).contains(&windows.count());
        ensure_valid(role.is_some() && shaped, "a stream's role or shape is out of range")?;
        let size = 2 * dimensions * windows.count() + (flags & MULTI_SPACE);
        Ok(Self {
            role: role.unwrap_or(Role::LogF0),
            dimensions,
            flags,
            windows,
            roots: reader.array()?,
            leaves: Leaves::read(&mut reader, size)?,
            gv_root: reader.number()? as u32,
            gv_off_question: reader.number()?,
            gv_leaves: Leaves::read(&mut reader, 2 * dimensions)?,
        })
    }

    pub fn check(&self, states: usize) -> Valid {
        ensure_valid(self.roots.len() == states, "a stream does not have one tree per state")?;
        self.windows.check()?;
        self.leaves.check()?;
        self.gv_leaves.check()
    }

    /// The number of means, and of variances, in a leaf.
    pub fn width(&self) -> usize {
        self.dimensions * self.windows.count()
    }

    pub fn is_multi_space(&self) -> bool {
        self.flags & MULTI_SPACE != 0
    }
}
