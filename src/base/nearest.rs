//! Finds the name that a misspelt or outdated one is nearest to.

/// How many names are compared letter by letter, after a quick look at all.
const FINALISTS: usize = 24;
/// The share of its letters that a name must have in common with another to be worth suggesting.
const LEAST_LIKENESS: f64 = 0.6;

/// Some names, each with a value, to choose the nearest from.
pub struct Nearest<'n, T> {
    candidates: Vec<(u128, &'n str, T)>,
}

/// A bit for each pair of neighbouring bytes. Names that are alike have most of these in common.
fn pairs_of(name: &str) -> u128 {
    let bit = |pair: &[u8]| {
        let [first, second] = [pair[0], pair[1]].map(|byte| u32::from(byte.to_ascii_lowercase()));
        1 << ((first * 37 + second) % u128::BITS)
    };
    name.as_bytes().windows(2).map(bit).fold(0, |bits, bit| bits | bit)
}

impl<'n, T> FromIterator<(&'n str, T)> for Nearest<'n, T> {
    fn from_iter<Names: IntoIterator<Item = (&'n str, T)>>(names: Names) -> Self {
        let candidates = names.into_iter().map(|(name, value)| (pairs_of(name), name, value));
        Nearest { candidates: candidates.collect() }
    }
}

impl<'n, T> Nearest<'n, T> {
    /// The value of the name that is most like `wanted`, if any is near. Of equals, the first holds.
    pub fn to(&self, wanted: &str) -> Option<&T> {
        // To compare two names takes the product of their lengths.
        let wanted = &wanted[..wanted.floor_char_boundary(200)];
        let pairs = pairs_of(wanted);
        let differences = self.candidates.iter().map(|(own, ..)| (own ^ pairs).count_ones());
        let mut ranked: Vec<(u32, usize)> = differences.zip(0..).collect();
        if ranked.len() > FINALISTS {
            ranked.select_nth_unstable(FINALISTS);
            ranked.truncate(FINALISTS);
        }
        let likeness = |at: usize| strsim::normalized_levenshtein(wanted, self.candidates[at].1);
        let finalists = ranked.into_iter().map(|(_, at)| (likeness(at), at));
        let (likeness, best) = finalists.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)))?;
        (likeness >= LEAST_LIKENESS).then(|| &self.candidates[best].2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_of_many_names_is_found_and_a_far_one_is_not() {
        let mut names: Vec<String> = (0..500).map(|number| format!("lemma_{number}")).collect();
        names.extend(["twice_zero".into(), "twice_one".into()]);
        let nearest: Nearest<&str> = names.iter().map(|name| (&**name, &**name)).collect();
        assert_eq!(nearest.to("twice_zer0"), Some(&"twice_zero"));
        assert_eq!(nearest.to("Twice_One"), Some(&"twice_one"));
        assert_eq!(nearest.to("induction"), None);
    }
}
