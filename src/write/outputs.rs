//! The table of a plan's outputs, and the folder that holds them.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::file::{Staged, is_among, require_replaceable};
use super::json::hex;
use super::shaping::Wall;
use super::{
    MARK, Subject, case_file, cut_list, markups, print, report, require_pieces, summary, svg, transform,
};
use crate::error::{Error, Result};
use crate::model::options::suggestion;
use crate::model::plan::Plan;

/// One output of one plan. Making it is the only costly step.
struct Output<'a> {
    name: String,
    /// The error says why this plan has no such output.
    maker: Result<Maker<'a>>,
}

type Maker<'a> = Box<dyn FnOnce() -> Result<Vec<u8>> + 'a>;

impl<'a> Output<'a> {
    fn new<T: 'a, B: Into<Vec<u8>>>(
        name: &str,
        subject: Result<T>,
        make: impl FnOnce(T) -> Result<B> + 'a,
    ) -> Self {
        let maker = subject.map(|subject| Box::new(|| make(subject).map(Into::into)) as Maker);
        Self { name: name.into(), maker }
    }
}

impl Plan {
    fn outputs(&self) -> Vec<Output<'_>> {
        let curves = || Subject::of(self);
        let placed = || curves().and_then(Subject::with_pieces);
        let printable = || placed().and_then(print::require_printable);
        let with_cuts = placed().and_then(markups::require_cuts);
        let mut outputs = vec![
            Output::new("plan.json", Ok(self), |plan| Ok(plan.to_json())),
            Output::new("plan.txt", Ok(self), |plan| Ok(summary::text(plan))),
            Output::new("plan.svg", curves(), svg::before_and_after),
            Output::new("report.html", Ok(self), report::html),
            Output::new("print-a4.pdf", printable(), |subject| print::pdf(subject, print::A4)),
            Output::new("print-letter.pdf", printable(), |subject| print::pdf(subject, print::LETTER)),
            Output::new("cuts.csv", require_pieces(self), |()| cut_list::csv(self)),
            Output::new("cut-points.mrk.json", placed(), |subject| Ok(markups::cut_points(subject))),
            Output::new("cut-planes.mrk.json", with_cuts, |subject| Ok(markups::cut_planes(subject))),
            Output::new("places.mrk.json", placed(), |subject| Ok(markups::places(subject))),
            Output::new("shaping-template.stl", placed().and_then(Wall::new), |wall| Ok(wall.stl())),
            Output::new("reproduce.toml", curves(), case_file::toml),
        ];
        for (piece, number) in self.pieces.iter().zip(1..) {
            let name = format!("piece-{number}.tfm");
            outputs.push(Output::new(&name, placed(), move |_| Ok(transform::tfm(piece, number))));
        }
        outputs
    }

    /// The names of the files that this plan can give, such as `plan.json`, `report.html` and
    /// `piece-1.tfm`. A plan with no pieces, or with no curves, has fewer.
    pub fn output_names(&self) -> Vec<String> {
        self.outputs().into_iter().filter(|output| output.maker.is_ok()).map(|output| output.name).collect()
    }

    /// The content of one of the [`output_names`](Self::output_names).
    pub fn output(&self, name: &str) -> Result<Vec<u8>> {
        match self.outputs().into_iter().find(|output| output.name == name) {
            Some(output) => output.maker.map_err(|why| why.at(format!("there is no {name}")))?(),
            None if is_transform_name(name) => Err(Error::usage(format!(
                "there is no {name}: pieces count from 1, and this plan has {}",
                self.pieces.len()
            ))),
            None => {
                let nearest = suggestion(name, self.output_names().iter().map(String::as_str));
                Err(Error::usage(format!("unknown output '{name}'{nearest}")))
            }
        }
    }

    /// Writes every output into a folder, which is made if need be, and removes those that an
    /// earlier plan left there and this one lacks. If one cannot be written, or would replace
    /// an input, the folder stays as it was.
    pub fn write_outputs(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        if folder.as_os_str().is_empty() {
            return Err(Error::usage("the name of the output folder is empty"));
        }
        let (mut contents, mut lacking) = (Vec::new(), Vec::new());
        for Output { name, maker } in self.outputs() {
            match maker {
                Ok(make) => contents.push((folder.join(name), make()?)),
                Err(_) => lacking.push(name),
            }
        }
        // Made first, since a path through a missing folder and `..` leads nowhere until then.
        fs::create_dir_all(folder).map_err(|cause| Error::io(folder, &cause))?;
        let inputs = [self.input_files(), self.copies_of_inputs(folder)].concat();
        contents.iter().try_for_each(|(path, _)| require_replaceable(path, &inputs))?;
        let mut stale = Vec::new();
        for entry in fs::read_dir(folder).map_err(|cause| Error::io(folder, &cause))?.flatten() {
            let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
            let is_ours = (lacking.contains(&name) || is_transform_name(&name)) && bears_our_mark(&path);
            if is_ours && !is_among(&path, &inputs) && contents.iter().all(|(target, _)| *target != path) {
                require_replaceable(&path, &[])?;
                stale.push(path);
            }
        }
        let staged: Vec<Staged> =
            contents.iter().map(|(path, bytes)| Staged::new(path, bytes)).collect::<Result<_>>()?;
        stale.iter().try_for_each(|path| fs::remove_file(path).map_err(|cause| Error::io(path, &cause)))?;
        staged.into_iter().try_for_each(Staged::commit)
    }

    /// A stored plan knows the files of its curves by name and hash alone.
    fn copies_of_inputs(&self, folder: &Path) -> Vec<PathBuf> {
        let names = self.output_names();
        let sources = self.bone().into_iter().chain(self.template()).map(|curve| &curve.source);
        let copies = sources.filter(|source| names.contains(&source.name)).filter_map(|source| {
            let path = Some(folder.join(&source.name)).filter(|path| path.is_file())?;
            (Some(hex(&Sha256::digest(fs::read(&path).ok()?))) == source.sha256).then_some(path)
        });
        copies.collect()
    }
}

fn is_transform_name(name: &str) -> bool {
    let number = name.strip_prefix("piece-").and_then(|rest| rest.strip_suffix(".tfm"));
    number.and_then(|digits| digits.parse::<usize>().ok()).is_some_and(|n| name == format!("piece-{n}.tfm"))
}

/// Whether a file of one of our names is also of our making.
fn bears_our_mark(path: &Path) -> bool {
    const HEAD: u64 = 1024;
    let mut head = Vec::new();
    let read = path.is_file()
        && fs::File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).is_ok();
    let head = String::from_utf8_lossy(&head);
    read && (head.contains(MARK) || head.starts_with(&cut_list::COLUMNS.join(",")))
}
