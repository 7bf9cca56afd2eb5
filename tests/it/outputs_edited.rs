//! Stored plans, unchanged and edited by hand.

use bandeau::{Plan, Result, Status};
use serde_json::{Value, json};

use crate::outputs::{places, sample_plan, text};

fn edited(plan: &Plan, edit: impl FnOnce(&mut Value)) -> Result<Plan> {
    let mut document: Value = serde_json::from_str(&plan.to_json()).unwrap();
    edit(&mut document);
    Plan::from_json(&document.to_string())
}

#[test]
fn only_an_unchanged_plan_keeps_its_proof() {
    let plan = sample_plan("compare=true");
    let reformatted = edited(&plan, |document| document["options"]["alpha"] = json!(1)).unwrap();
    assert_eq!((reformatted.status(), reformatted.lower_bound()), (Status::Optimal, plan.lower_bound()));
    let edits: [fn(&mut Value); 5] = [
        |document| drop(document["pieces"].as_array_mut().unwrap().pop()),
        |document| document["options"]["pieces"] = json!(8),
        |document| document["cost"] = json!(0.0),
        |document| {
            document["bone"]["points"][5][1] =
                json!(document["bone"]["points"][5][1].as_f64().unwrap() + 0.01)
        },
        |document| document["checksum"] = Value::Null,
    ];
    for edit in edits {
        let changed = edited(&plan, edit).unwrap();
        assert_eq!((changed.status(), changed.lower_bound()), (Status::Heuristic, None));
        assert!(changed.cost_by_pieces().is_empty() && changed.cost().unwrap() > 1.0);
        assert!(text(&changed, "report.html").contains("no longer proven best"));
        let reopened = Plan::from_json(&changed.to_json()).unwrap();
        assert!(reopened.summary().contains("scored, not solved"));
    }
}

#[test]
fn a_claim_of_proof_is_not_believed() {
    let plan = edited(&sample_plan(""), |document| document["pieces"] = json!([])).unwrap();
    let claimed = edited(&plan, |document| document["status"] = json!("optimal")).unwrap();
    assert_eq!(claimed.status(), Status::Heuristic);
}

#[test]
fn pieces_may_be_given_in_mm_and_without_the_end_of_their_span() {
    let plan = sample_plan("");
    let by_hand = |piece: &bandeau::Piece| {
        let [from, to] = piece.bone.map(|point| (4.0 * point as f64 - 0.9).max(0.0));
        json!({ "bone_mm": [from, to], "template_mm": [4.0 * piece.template[0] as f64 + 0.9] })
    };
    let scored = edited(&plan, |document| document["pieces"] = plan.pieces().iter().map(by_hand).collect());
    assert_eq!(places(&scored.unwrap()), places(&plan));
}

#[test]
fn a_piece_that_cannot_be_placed_is_explained() {
    let plan = sample_plan("");
    for (piece, said) in [
        (json!({ "bone": [0, 5], "template": [10, 19] }), "Piece 0:5 fits the span 10:15"),
        (json!({ "bone": [0, 10], "template": [35, 38] }), "needs a delta of"),
        (json!({ "bone": [0, 5], "template": [0, 5], "fliped": true }), "fliped"),
        (json!({ "bone": [0, 5], "bone_mm": [0, 20], "template": [0] }), "piece 1: give either"),
        (json!({ "bone_mm": [0, 200], "template": [0] }), "200 mm is not on the bone"),
        (json!({ "bone": [0, 5], "template": [u64::MAX] }), "no span"),
        (json!({ "bone": [0, 999], "template": [0, 5] }), "no run of the bone"),
        (json!({ "bone": [0], "template": [0, 5] }), "a start and an end"),
    ] {
        let refusal = edited(&plan, |document| document["pieces"] = json!([piece])).unwrap_err().to_string();
        assert!(refusal.contains(said), "{said} is not in {refusal}");
    }
}

#[test]
fn a_curve_that_was_turned_round_is_warned_of() {
    let turned = edited(&sample_plan("min_piece=500"), |document| {
        document["bone"]["points"].as_array_mut().unwrap().reverse();
    });
    assert!(
        turned.unwrap().warnings().iter().any(|warning| warning.contains("bone's points run anticlockwise"))
    );
}
