//! The model families, and what they share.

pub(crate) mod fujisaki;
pub(crate) mod boost;
pub(crate) mod states;
pub(crate) mod lr;
pub(crate) mod cache;
pub(crate) mod plan;
pub(crate) mod planner;
#[cfg(feature = "files")]
pub(crate) mod spectrum;
pub(crate) mod stream;
pub(crate) mod mlpg;
pub(crate) mod tree;
pub(crate) mod ttilt;
pub(crate) mod gv;

use crate::error::Result;
use crate::label::glob::Globs;
use crate::label::question::FeatureQuestions;
use crate::label::schema::LabelSchema;
use crate::voice::built;
use crate::voice::bytes::{Strings, ensure_valid};
use crate::voice::container::{Container, tag};
use crate::voice::metadata::{Family, Metadata};
use plan::Shape;
use states::MAX_STREAMS;
use stream::{Durations, Role, Stream};
use tree::Trees;

/// What a voice's trees ask: patterns in a label's text, or the values of its features.
#[derive(Clone, Copy)]
pub(crate) enum Questions<'a> {
    Globs(Globs<'a>),
    Features(FeatureQuestions<'a>),
}

impl<'a> Questions<'a> {
    pub fn names(&self) -> Strings<'a> {
        match self {
            Self::Globs(globs) => globs.names,
            Self::Features(questions) => questions.names,
        }
    }

    pub fn count(&self) -> usize {
        self.names().len()
    }
}

/// Where a voice's pitch comes from.
#[derive(Clone, Copy)]
pub(crate) enum Pitch<'a> {
    /// The streams, which also give every family its voicing.
    Streams,
    Tilt(ttilt::Tilt<'a>),
    Regression(lr::Regression<'a>),
    /// The sum of streams that hold Fujisaki's layers.
    Layers(built::Fujisaki),
    Boost(boost::Boost<'a>),
}

/// Views of a voice's sections. Making one reads a few counts and copies nothing.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub metadata: Metadata,
    pub schema: Option<LabelSchema<'a>>,
    pub questions: Questions<'a>,
    pub pitch: Pitch<'a>,
    pub trees: Trees<'a>,
    pub durations: Durations<'a>,
    streams: [Option<Stream<'a>>; MAX_STREAMS],
}

impl<'a> Model<'a> {
    pub fn read(container: &Container<'a>) -> Result<Self> {
        let metadata = Metadata::read(container.section(tag::METADATA)?)?;
        metadata.family.ensure_built()?;
        let mut streams = [None; MAX_STREAMS];
        for (slot, section) in streams.iter_mut().zip(container.sections(tag::STREAM)) {
            *slot = Some(Stream::read(section)?);
        }
        let schema = container.find(tag::SCHEMA).map(LabelSchema::read).transpose()?;
        let questions = match container.find(tag::QUESTIONS).filter(|_| schema.is_some()) {
            Some(section) => Questions::Features(FeatureQuestions::read(section)?),
            None => Questions::Globs(Globs::read(container.section(tag::GLOBS)?)?),
        };
        Ok(Self {
            metadata,
            schema,
            questions,
            pitch: match metadata.family {
                Family::Hmm | Family::Mean => Pitch::Streams,
                Family::Ttilt => Pitch::Tilt(ttilt::Tilt::read(container.section(tag::TILT)?)?),
                Family::Fujisaki => Pitch::Layers(built::Fujisaki::proof()?),
                Family::Boost => Pitch::Boost(boost::Boost::read(container.section(tag::BOOST)?)?),
                Family::Lr => Pitch::Regression(lr::Regression::read(container.section(tag::REGRESSION)?)?),
            },
            trees: Trees::read(container.section(tag::TREES)?)?,
            durations: Durations::read(container.section(tag::DURATIONS)?, metadata.states)?,
            streams,
        })
    }

    /// The checks that look at every value, made once when a voice is opened.
    pub fn check(&self) -> Result<()> {
        self.trees.check(self.questions.count())?;
        self.durations.leaves.check()?;
        self.streams().try_for_each(|stream| stream.check(self.metadata.states))?;
        let voicing = self.streams().filter(|stream| stream.is_multi_space()).count();
        let shapes = self.streams().map(|stream| (stream.role, stream.dimensions));
        let complete = match (&self.pitch, &self.questions) {
            (Pitch::Streams, _) => {
                let only =
                    if self.metadata.family == Family::Hmm { (Role::LogF0, 1) } else { (Role::Ends, 2) };
                shapes.eq([only])
            }
            (Pitch::Tilt(tilt), Questions::Features(_)) => tilt.check().map(|()| true)?,
            (Pitch::Layers(_), _) => {
                self.schema.is_some_and(|schema| schema.strict)
                    && fujisaki::FORMS.iter().any(|form| shapes.clone().eq(form.iter().copied()))
            }
            (Pitch::Regression(regression), Questions::Features(_)) => regression.check().map(|()| true)?,
            (Pitch::Boost(boost), Questions::Features(_)) => {
                boost.check().map(|()| self.metadata.states == 1)?
            }
            (_, Questions::Globs(_)) => false,
        };
        ensure_valid(voicing == 1 && complete, "the voice's parts do not make a contour")
    }

    pub fn streams(&self) -> impl Iterator<Item = &Stream<'a>> + Clone {
        self.streams.iter().map_while(Option::as_ref)
    }

    pub fn boost(&self) -> Option<&boost::Boost<'a>> {
        if let Pitch::Boost(boost) = &self.pitch { Some(boost) } else { None }
    }

    /// Whether the contour comes from the trajectory solver.
    pub fn is_solved(&self) -> bool {
        matches!(self.pitch, Pitch::Layers(_) | Pitch::Boost(_))
            || self.streams().any(|stream| stream.role == Role::LogF0)
    }

    /// Whether the pitch depends on the frames that the labels get.
    pub fn plans_after_timing(&self) -> bool {
        !matches!(self.pitch, Pitch::Streams | Pitch::Layers(_))
    }

    pub fn bandwidth(&self) -> usize {
        self.streams().map(|stream| stream.windows.bandwidth()).fold(2, usize::max)
    }

    pub fn shape(&self) -> Shape {
        let points = match self.pitch {
            Pitch::Streams => 0,
            Pitch::Tilt(_) => ttilt::POINTS,
            Pitch::Regression(_) => lr::POINTS,
            Pitch::Layers(_) => fujisaki::sites::POINTS,
            Pitch::Boost(_) => boost::POINTS,
        };
        Shape {
            points,
            states: self.metadata.states,
            row: self.streams().map(|stream| 2 * stream.width()).sum(),
        }
    }
}
