//! Numbers as they are written in different countries.

/// What separates the whole part of a number from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

/// A finite number, whose whole part may be grouped in threes.
pub fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let finite = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    if let Some(value) = finite(cell).filter(|_| !cell.contains(other)) {
        return Some(value);
    }
    let cell = cell.replace('−', "-").replace(['d', 'D'], "e");
    let (sign, digits) = cell.split_at(usize::from(cell.starts_with(['+', '-'])));
    let (whole, rest) = digits.split_at(digits.find([mark, 'e', 'E']).unwrap_or(digits.len()));
    let groups: Vec<_> = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3)
        && !rest.contains(['e', 'E']);
    if (groups.len() > 1 && !is_grouped) || rest.contains(other) {
        return None;
    }
    finite(&format!("{sign}{}{}", groups.concat(), rest.replace(mark, ".")))
}

/// The first cell of each kind that bears on the decimal mark, described with its line.
#[derive(Default)]
pub struct Evidence {
    point: Option<String>,
    comma: Option<String>,
    /// Such as 1.234.
    doubtful_point: Option<String>,
    /// Such as 1,234.
    doubtful_comma: Option<String>,
}

impl Evidence {
    pub fn add(&mut self, cell: &str, line: u64) {
        let has_comma = cell.contains(',');
        if !has_comma && (!cell.contains('.') || self.point.is_some()) {
            return;
        }
        let kind = match (parse(cell, Decimal::Point), parse(cell, Decimal::Comma)) {
            (None, None) => return,
            (Some(_), None) => &mut self.point,
            (None, Some(_)) => &mut self.comma,
            _ if has_comma => &mut self.doubtful_comma,
            _ => &mut self.doubtful_point,
        };
        kind.get_or_insert_with(|| format!("`{cell}` on line {line}"));
    }

    /// The mark that the file uses, unless a number could be misread.
    pub fn verdict(self, delimiter: char) -> Result<Decimal, String> {
        let advice = "say which with `--decimal point` or `--decimal comma`";
        let (decimal, doubt) = match (self.point, self.comma) {
            (Some(point), Some(comma)) => {
                return Err(format!(
                    "{point} has a decimal point, but {comma} has a decimal comma; {advice}"
                ));
            }
            (Some(_), None) => (Decimal::Point, self.doubtful_comma.filter(|_| delimiter != ',')),
            (None, Some(_)) => (Decimal::Comma, self.doubtful_point),
            // Semicolons suggest a country where 1.234 is over a thousand.
            (None, None) => (
                Decimal::Point,
                self.doubtful_comma.or(self.doubtful_point.filter(|_| delimiter == ';')),
            ),
        };
        doubt.map_or(Ok(decimal), |cell| {
            Err(format!(
                "{cell} is ambiguous: its mark may separate decimals or thousands; {advice}"
            ))
        })
    }
}
