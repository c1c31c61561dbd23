//! Numbers as they are written in different countries, and by Mathematica.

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
    if let Some(value) = mathematica(cell) {
        return Some(value).filter(|_| !cell.contains(other));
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

/// Whether it is one with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma)).is_some()
}

/// A finite number in a form that only Mathematica writes: `1.5*^3`, `1.5*10^3`, `3/2`, or with a
/// backtick and a precision after its digits.
pub fn mathematica(cell: &str) -> Option<f64> {
    if !cell.contains(['*', '`', '/']) {
        return None;
    }
    let cell = cell.replace('−', "-");
    let value = if let Some((above, below)) = cell.split_once('/') {
        // A leading zero marks a date.
        let whole = |text: &str| {
            let is_whole = !text.starts_with('0') && text.bytes().all(|b| b.is_ascii_digit());
            text.parse::<f64>().ok().filter(|_| is_whole)
        };
        let (sign, above) = above.strip_prefix('-').map_or((1.0, above), |size| (-1.0, size));
        sign * whole(above)? / whole(below)?
    } else {
        let power = cell.split_once("*^").or_else(|| cell.split_once("*10^"));
        let (digits, exponent) = power.unwrap_or((&cell, "0"));
        let (digits, precision) = digits.split_once('`').unwrap_or((digits, ""));
        let precision = precision.strip_prefix('`').unwrap_or(precision);
        if !precision.is_empty() {
            precision.parse::<f64>().ok()?;
        }
        format!("{digits}e{}", exponent.trim_matches(['(', ')'])).parse().ok()?
    };
    value.is_finite().then_some(value)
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
    pub fn verdict(&self, delimiter: char) -> Result<Decimal, String> {
        let advice = "say which with `--decimal point` or `--decimal comma`";
        let [doubtful_point, doubtful_comma] =
            [&self.doubtful_point, &self.doubtful_comma].map(Option::as_ref);
        let (decimal, doubt) = match (&self.point, &self.comma) {
            (Some(point), Some(comma)) => {
                return Err(format!(
                    "{point} has a decimal point, but {comma} has a decimal comma; {advice}"
                ));
            }
            (Some(_), None) => (Decimal::Point, doubtful_comma.filter(|_| delimiter != ',')),
            (None, Some(_)) => (Decimal::Comma, doubtful_point),
            // Semicolons suggest a country where 1.234 is over a thousand.
            (None, None) => {
                (Decimal::Point, doubtful_comma.or(doubtful_point.filter(|_| delimiter == ';')))
            }
        };
        doubt.map_or(Ok(decimal), |cell| {
            Err(format!(
                "{cell} is ambiguous: its mark may separate decimals or thousands; {advice}"
            ))
        })
    }
}
