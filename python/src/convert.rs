//! Errors, labels and arrays, as they cross between Rust and Python.

use intone::Label;
use intone::io::LabelFile;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

pub type Outcome<T = ()> = Result<T, Failure>;

/// An error that can be made without the GIL, and that becomes one of `intone.errors`.
pub enum Failure {
    Intone(intone::Error),
    Argument(String),
    Python(PyErr),
}

impl From<intone::Error> for Failure {
    fn from(error: intone::Error) -> Self {
        Self::Intone(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let (message, kind, label) = match failure {
            Failure::Intone(error) => (error.to_string(), error.kind(), error.label()),
            Failure::Argument(message) => (message, intone::ErrorKind::InvalidArgument, None),
            Failure::Python(error) => return error,
        };
        Python::attach(|py| {
            let make = |errors: Bound<'_, PyModule>| {
                errors.call_method1("_exception", (message, kind.to_string(), label)).map(PyErr::from_value)
            };
            py.import("intone.errors").and_then(make).unwrap_or_else(|error| error)
        })
    }
}

/// The value that goes with a name, or an error that lists the names.
pub fn choose<T>(what: &str, name: &str, choices: impl IntoIterator<Item = (&'static str, T)>) -> Outcome<T> {
    let mut names = Vec::new();
    for (known, value) in choices {
        if known == name {
            return Ok(value);
        }
        names.push(known);
    }
    Err(Failure::Argument(format!("the {what} must be one of {}, not `{name}`", names.join(", "))))
}

pub fn labels(lines: &[Vec<u8>]) -> Vec<Label<'_>> {
    lines.iter().map(Label::new).collect()
}

/// Each label as a line, after its times if it has them.
pub fn lines(file: &LabelFile) -> Vec<Vec<u8>> {
    let line = |label: Label<'_>| match label.start.zip(label.end) {
        Some((start, end)) => [format!("{start} {end} ").as_bytes(), label.text].concat(),
        None => label.text.to_vec(),
    };
    file.labels().into_iter().map(line).collect()
}

/// Numbers that reach Python as a `bytearray`, for NumPy to view, and come from it as `bytes`.
pub struct Array<T>(pub Vec<T>);

impl<'py, T: bytemuck::Pod> IntoPyObject<'py> for Array<T> {
    type Target = PyByteArray;
    type Output = Bound<'py, PyByteArray>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Self::Error> {
        Ok(PyByteArray::new(py, bytemuck::cast_slice(&self.0)))
    }
}

impl<T: bytemuck::Pod> FromPyObject<'_, '_> for Array<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(bytemuck::pod_collect_to_vec(object.extract::<&[u8]>()?)))
    }
}
