//! Reading dumps of witnesses back.

use separation::algebra::Invalid;
use separation::dump::{Dump, DumpError};

/// Written by the first release. It has to open for ever.
const VERSION_1: &str = include_str!("dump-version-1.ron");

fn edited(from: &str, to: &str) -> DumpError {
    assert!(VERSION_1.contains(from));
    Dump::from_ron(&VERSION_1.replacen(from, to, 1)).unwrap_err()
}

#[test]
fn a_version_1_dump_opens_and_survives_a_round_trip() {
    let dump = Dump::from_ron(VERSION_1).unwrap();
    let [listing] = &dump.listings[..] else { panic!("there is one listing") };
    assert!(listing.interface.is_empty());
    assert_eq!(listing.rows[4].rest.to_string(), "[[int], []] ⇅ []");
    assert_eq!(Dump::from_ron(&dump.to_ron()), Ok(dump));
}

#[test]
fn a_wrong_witness_is_rejected_with_its_row() {
    let at = |row, why| DumpError::Witness { listing: "$script()V".into(), row, why };
    // The `goto` would be bound to the label of the empty stack.
    assert_eq!(edited("[Right(0), Left(0)]", "[Left(0), Right(0)]"), at(4, Invalid::Type));
    assert_eq!(edited("[Right(0)]", "[Right(4000000000)]"), at(2, Invalid::Shape));
    assert_eq!(edited("[Right(0)]", "[]"), at(2, Invalid::Shape));
}

#[test]
fn rows_have_to_fit_together() {
    let whole = Dump::from_ron(VERSION_1).unwrap();
    for (kept, row) in [(0..6, 6), (4..16, 0)] {
        let mut dump = whole.clone();
        dump.listings[0].rows = whole.listings[0].rows[kept].to_vec();
        assert_eq!(dump.check(), Err(DumpError::Chain { listing: "$script()V".into(), row }));
    }
}

#[test]
fn other_versions_and_damaged_text_are_rejected() {
    assert_eq!(edited("version: 1", "version: 2"), DumpError::Version(2));
    assert_eq!(Dump::from_ron("(version: 7, other: [()])"), Err(DumpError::Version(7)));
    for end in (0..VERSION_1.len() - 2).step_by(97).filter(|&end| VERSION_1.is_char_boundary(end)) {
        assert!(matches!(Dump::from_ron(&VERSION_1[..end]), Err(DumpError::Syntax(_))));
    }
}
