//! The exact solver against least costs that other programs proved.

use bandeau::{Instance, Status};
use serde_json::Value;

use crate::common::{curve_of_file, options, shared};

fn proves_group(group: &str) {
    let (Some(table), Some(curves)) = (shared("reference/optima.json"), shared("data/curves")) else {
        return;
    };
    let rows: Vec<Value> = serde_json::from_slice(&std::fs::read(table).unwrap()).unwrap();
    let rows: Vec<&Value> = rows.iter().filter(|row| row["group"] == group).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let curve = |role: &str| curve_of_file(curves.join(row[role].as_str().unwrap()));
        let mut options = options("spacing=0");
        for (name, value) in row["options"].as_object().unwrap() {
            options.set(name, value.to_string().trim_matches('"')).unwrap();
        }
        let plan = Instance::new(curve("bone"), curve("template")).unwrap().solve(&options).unwrap();
        match row["cost"].as_f64() {
            None => assert_eq!(plan.status(), Status::Infeasible, "{row}"),
            Some(least) => {
                assert_eq!(plan.status(), Status::Optimal, "{row}");
                assert!((plan.cost().unwrap() - least).abs() < 1e-5, "{row}: {:?}", plan.cost());
            }
        }
    }
}

#[test]
fn precut_rows() {
    proves_group("precut");
}

#[test]
fn full_rows() {
    proves_group("full");
}

#[test]
fn stride_rows() {
    proves_group("stride");
}

#[test]
fn rules_rows() {
    proves_group("rules");
}
