//! Writing files: whole or not at all, never over an input, and with nothing stale beside them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use bandeau::{Instance, Plan, write_file};

use crate::common::{curve_of_file, options, run, sample};
use crate::outputs::sample_plan;

fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap_or_default()))
        .collect()
}

fn outputs(plan: &Plan) -> BTreeMap<String, Vec<u8>> {
    plan.output_names().into_iter().map(|name| (name.clone(), plan.output(&name).unwrap())).collect()
}

#[test]
fn a_rerun_removes_what_is_stale_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().join("new/deeper");
    sample_plan("pieces=5").write_outputs(&folder).unwrap();
    let ours = fs::read(folder.join("piece-5.tfm")).unwrap();
    let theirs = [("piece-9.tfm", b"theirs".to_vec()), ("piece-5-kept.tfm", ours), ("notes.txt", Vec::new())];
    theirs.iter().for_each(|(name, bytes)| fs::write(folder.join(name), bytes).unwrap());
    for plan in [sample_plan("pieces=2"), sample_plan("min_piece=500 max_gap=5")] {
        plan.write_outputs(&folder).unwrap();
        let mut expected = outputs(&plan);
        expected.extend(theirs.iter().map(|(name, bytes)| (name.to_string(), bytes.clone())));
        let found = contents(&folder);
        assert!(found == expected, "{:?}", found.keys());
    }
}

#[test]
fn an_input_in_the_way_stops_all_writing() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("cuts.csv");
    fs::copy(sample("trigonocephaly.csv"), &input).unwrap();
    let instance = Instance::new(curve_of_file(&input), curve_of_file(sample("template.csv"))).unwrap();
    assert_eq!(instance.input_files().len(), 2);
    let plan = instance.solve(&options("spacing=4 pieces=2")).unwrap();
    let before = contents(folder.path());
    for plan in [Plan::from_json(&plan.to_json()).unwrap(), plan] {
        let refusal = plan.write_outputs(folder.path()).unwrap_err().to_string();
        assert!(refusal.contains("cuts.csv: this is an input"), "{refusal}");
        assert!(contents(folder.path()) == before);
    }
}

#[test]
fn a_folder_in_the_way_leaves_the_earlier_plan_whole() {
    let folder = tempfile::tempdir().unwrap();
    sample_plan("pieces=2").write_outputs(folder.path()).unwrap();
    fs::create_dir(folder.path().join("piece-3.tfm")).unwrap();
    let before = contents(folder.path());
    assert!(sample_plan("").write_outputs(folder.path()).is_err());
    assert!(contents(folder.path()) == before);
}

#[cfg(unix)]
#[test]
fn an_input_is_known_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("input"), "input").unwrap();
    fs::create_dir(at("sub")).unwrap();
    fs::hard_link(at("input"), at("hard")).unwrap();
    std::os::unix::fs::symlink(at("input"), at("soft")).unwrap();
    for name in ["input", "hard", "soft", "sub/../input"] {
        assert!(write_file(&at(name), b"output", &[at("input")]).is_err(), "{name}");
        assert!(write_file(&at("input"), b"output", &[at(name)]).is_err(), "{name}");
    }
    assert_eq!(fs::read(at("input")).unwrap(), b"input");
    write_file(&at("new"), b"output", &[at("input"), at("gone")]).unwrap();
    assert_eq!(fs::read(at("new")).unwrap(), b"output");
    let permissions = |name: &str| fs::metadata(at(name)).unwrap().permissions();
    assert_eq!(permissions("new"), permissions("input"));
    assert!(write_file(&at("missing/new"), b"", &[]).unwrap_err().to_string().contains("missing/new"));
}

#[test]
fn score_never_writes_over_the_plan_it_read() {
    let folder = tempfile::tempdir().unwrap();
    sample_plan("").write_outputs(folder.path()).unwrap();
    let (plan, before) = (folder.path().join("plan.json"), contents(folder.path()));
    let done = run(&["score", plan.to_str().unwrap(), "--out", folder.path().to_str().unwrap()]);
    assert_eq!(done.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&done.stdout).contains("Cut list"));
    assert!(contents(folder.path()) == before);
}

#[cfg(unix)]
#[test]
fn a_plan_survives_a_folder_that_cannot_be_made() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("file"), "").unwrap();
    let done = Command::new(env!("CARGO_BIN_EXE_bandeau"))
        .args(["plan", "--spacing", "4", "--out"])
        .args([folder.path().join("file/out"), sample("trigonocephaly.csv"), sample("template.csv")])
        .env("TMPDIR", folder.path())
        .output()
        .unwrap();
    assert_eq!(done.status.code(), Some(1));
    let message = String::from_utf8(done.stderr).unwrap();
    let saved = message.split("bandeau score ").nth(1).and_then(|rest| rest.split(" --out").next()).unwrap();
    assert_eq!(Plan::from_path(saved).unwrap().summary().into_bytes(), done.stdout);
}
