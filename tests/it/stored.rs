//! Files as each released format wrote them. They are never regenerated: users have such files.

use std::path::Path;

use bandeau::{Case, Options, Plan, Status};

#[test]
fn every_stored_format_opens_whole() {
    let formats: Vec<_> =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").read_dir().unwrap().collect();
    assert!(!formats.is_empty());
    for folder in formats.into_iter().map(|entry| entry.unwrap().path()) {
        let plan = Plan::from_path(folder.join("plan.json")).unwrap();
        assert_eq!(plan.status(), Status::Optimal, "{folder:?} counts as edited");
        assert!(
            plan.lower_bound().is_some() && !plan.pieces().is_empty() && !plan.cost_by_pieces().is_empty()
        );
        let case = Case::from_path(folder.join("reproduce.toml"), &Options::new()).unwrap();
        let again = case.instance.solve(&case.options).unwrap();
        assert!((again.cost().unwrap() - plan.cost().unwrap()).abs() < 1e-5, "{folder:?}");
    }
}
