//! What is raced: a kind of work, its shape and its precision.

/// The type of each real number.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// `f32`.
    Single,
    /// `f64`.
    Double,
}

impl Precision {
    /// The first argument in single precision, the second in double.
    pub fn pick<T>(self, single: T, double: T) -> T {
        if self == Self::Single { single } else { double }
    }

    /// The size of a real number.
    pub fn bytes(self) -> usize {
        self.pick(4, 8)
    }

    /// The name of the Rust type.
    pub fn name(self) -> &'static str {
        self.pick("f32", "f64")
    }
}

/// A kind of work.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The forward complex transform over all axes.
    Complex,
    /// From n reals to n/2 + 1 complex numbers.
    RealForward,
    /// The other way.
    RealInverse,
    /// The full convolution of two real arrays, which lie one after the other in the input.
    /// The shape is their two lengths.
    Convolution,
    /// The Hartley transform.
    Hartley,
    /// The cosine transform of type 2, 3 or 4.
    Cosine(u8),
    /// The sine transform of type 2, 3 or 4.
    Sine(u8),
    /// The Walsh transform, in the order of this name.
    Walsh(&'static str),
    /// The orthonormal Haar transform.
    Haar,
    /// The chirp z-transform to as many points, over the band from 0.1 to 0.35 of the sample rate.
    Chirp,
    /// `memcpy`.
    Copy,
}

impl Kind {
    /// What tells it from the others of its suite.
    pub fn label(self) -> String {
        match self {
            Self::RealInverse => " inverse".into(),
            Self::Hartley => " Hartley".into(),
            Self::Cosine(kind) => format!(" DCT-{kind}"),
            Self::Sine(kind) => format!(" DST-{kind}"),
            Self::Walsh(order) => format!(" {order}"),
            _ => String::new(),
        }
    }
}

/// One of the ways in which a library may offer the same work. It is judged by its fastest.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// From the input to the output, by whatever method the library picks.
    OutOfPlace,
    /// The result replaces the input.
    InPlace,
    /// A convolution, told to use direct sums.
    Direct,
    /// A convolution, told to use transforms.
    Transforms,
}

impl Form {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::OutOfPlace => "out of place",
            Self::InPlace => "in place",
            Self::Direct => "direct",
            Self::Transforms => "by transforms",
        }
    }
}

/// One race.
#[derive(Clone)]
pub struct Case {
    /// The work.
    pub kind: Kind,
    /// Its lengths, in C order.
    pub shape: Vec<usize>,
    /// Its numbers.
    pub precision: Precision,
}

impl Case {
    /// The number of points of a transform.
    pub fn points(&self) -> usize {
        self.shape.iter().product()
    }

    /// How many real numbers the input and the output hold.
    pub fn scalars(&self) -> (usize, usize) {
        let n = self.points();
        match self.kind {
            Kind::Complex | Kind::Chirp => (2 * n, 2 * n),
            Kind::RealForward => (n, n / 2 * 2 + 2),
            Kind::RealInverse => (n / 2 * 2 + 2, n),
            Kind::Convolution => {
                let both = self.shape[0] + self.shape[1];
                (both, both - 1)
            }
            _ => (n, n),
        }
    }

    /// The forms that make sense for this work.
    pub fn forms(&self) -> &'static [Form] {
        match self.kind {
            // Direct sums over a longer kernel are far behind, and would take minutes.
            Kind::Convolution if self.shape[1] > 256 => &[Form::OutOfPlace, Form::Transforms],
            Kind::Convolution => &[Form::OutOfPlace, Form::Transforms, Form::Direct],
            _ => &[Form::OutOfPlace, Form::InPlace],
        }
    }
}
