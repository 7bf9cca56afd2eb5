//! The report: one HTML file that needs no network and runs no script.

use super::draw::{Bounds, Drawing, charts, colours};
use super::svg::{self, css_colour, escaped};
use super::wording::{self, Fact};
use super::{MARK, Subject};
use crate::error::Result;
use crate::model::measures::Measures;
use crate::model::options::Scope;
use crate::model::plan::Plan;

pub(super) fn html(plan: &Plan) -> Result<String> {
    let measures = Measures::of(plan);
    let names = escaped(&wording::names(plan));
    let mut sections = Vec::new();
    if let (Ok(subject), Some(measures)) = (Subject::of(plan), &measures) {
        sections.push(("Before and after", views(subject, measures)?));
    }
    if !plan.pieces.is_empty() {
        sections.push(("Cut list", cut_list(plan, measures.as_ref())));
    }
    sections
        .extend(measures.iter().map(|measures| ("Deviation along the template", deviation(plan, measures))));
    if let Some(comparison) = &plan.comparison {
        let chart =
            plan.cost.map_or(String::new(), |_| chart(charts::costs(comparison), "Cost against pieces"));
        sections.push(("What one more piece buys", chart + &facts(&wording::comparison(plan))));
    }
    sections.push(("Inputs and options", facts(&record(plan))));
    let sections: String = sections
        .iter()
        .map(|(title, body)| format!("<section>\n<h2>{title}</h2>\n{body}</section>\n"))
        .collect();
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Bandeau plan: {names}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <p class=\"note\">Bandeau plan: {names}</p>\n<h1>{headline}</h1>\n<p>Status {status}</p>\n\
         <p>Rules: {rules}.</p>\n{warnings}{sections}\
         <footer class=\"note\">{MARK} {version}. {notice}</footer>\n</body>\n</html>\n",
        style = include_str!("report.css"),
        headline = escaped(&wording::headline(plan)),
        status = escaped(&wording::status(plan)),
        rules = escaped(&wording::rules(plan)),
        warnings = warnings(plan),
        version = crate::VERSION,
        notice = wording::NOTICE,
    ))
}

fn warnings(plan: &Plan) -> String {
    if plan.warnings.is_empty() {
        return String::new();
    }
    let items: String =
        plan.warnings.iter().map(|warning| format!("<li>{}</li>\n", escaped(warning))).collect();
    format!("<div class=\"warnings\"><b>Warnings</b>\n<ul>\n{items}</ul></div>\n")
}

fn note(text: &str) -> String {
    format!("<p class=\"note\">{}</p>\n", escaped(text))
}

fn facts(facts: &[Fact]) -> String {
    let row = |(label, said): &Fact| format!("<dt>{label}</dt><dd>{}</dd>\n", escaped(said));
    format!("<dl>\n{}</dl>\n", facts.iter().map(row).collect::<String>())
}

fn chart((drawing, bounds): (Drawing, Bounds), title: &str) -> String {
    svg::element(&drawing, bounds, title, "")
}

fn views(subject: Subject, measures: &Measures) -> Result<String> {
    let (panels, bounds) = svg::panels(subject, measures)?;
    let figure = |panel: &svg::Panel| {
        let picture = svg::element(&panel.drawing, bounds, panel.title, "");
        format!(
            "<figure><figcaption><b>{}</b>{}</figcaption>\n{picture}</figure>\n",
            panel.title, panel.figures
        )
    };
    let figures: String = panels.iter().map(figure).collect();
    let frames = facts(&wording::inputs(subject.plan));
    Ok(format!("<div class=\"views\">\n{figures}</div>\n{}{frames}", note(&svg::key(subject.plan))))
}

fn cut_list(plan: &Plan, measures: Option<&Measures>) -> String {
    let table = wording::cut_list(plan, measures);
    let header: String = table[0].iter().map(|cell| format!("<th>{cell}</th>")).collect();
    let row = |(index, row): (usize, &Vec<String>)| {
        let (colour, on_colour) = colours(index);
        let style = format!("background:{};color:{}", css_colour(colour), css_colour(on_colour));
        let cells: String = row[1..].iter().map(|cell| format!("<td>{cell}</td>")).collect();
        format!("<tr><td><span class=\"badge\" style=\"{style}\">{}</span></td>{cells}</tr>\n", row[0])
    };
    format!(
        "<p>{}.</p>\n<div class=\"scroll\"><table>\n<tr>{header}</tr>\n{}</table></div>\n{}",
        wording::measured_from(plan),
        table[1..].iter().enumerate().map(row).collect::<String>(),
        facts(&wording::steps(plan))
    )
}

fn deviation(plan: &Plan, measures: &Measures) -> String {
    let mut section = chart(charts::deviation(plan, measures, true), "Deviation along the template");
    if !plan.pieces.is_empty() {
        section += &chart(charts::deviation(plan, measures, false), "Deviation after, enlarged");
    }
    let meaning = format!("{} It is above zero where the bone lies outside.", wording::DEVIATION);
    section
        + &facts(&wording::outcome(plan, measures))
        + &[&meaning, wording::BEFORE, wording::AFTER].map(note).concat()
}

/// All that is needed to tell later what was planned, and from what.
fn record(plan: &Plan) -> Vec<Fact> {
    let listed = |options: &serde_json::Map<String, serde_json::Value>| {
        let each = options.iter().map(|(name, value)| format!("{name} {}", wording::option_value(value)));
        Some(each.collect::<Vec<_>>().join("; ")).filter(|text| !text.is_empty()).unwrap_or("none".into())
    };
    let mut record = Vec::new();
    match plan.curves() {
        Some((bone, template)) => {
            for (role, curve) in [("Bone", bone), ("Template", template)] {
                let hash = curve.source.sha256.clone().unwrap_or("none: it came from no file".into());
                let options = listed(&curve.source.options);
                record.extend([(role, wording::name(curve)), ("  SHA-256", hash), ("  options", options)]);
            }
            record.push(("Left out", wording::left_out(plan)));
        }
        None => record = wording::inputs(plan),
    }
    record.push(("Options", listed(&plan.options.values_in(Scope::Plan))));
    record.push(("Cost", "The pieces' fit costs, plus alpha for each mm of bare template, plus overlap_penalty for each mm covered again.".into()));
    record.push(("Version", format!("bandeau {}", crate::VERSION)));
    record
}
