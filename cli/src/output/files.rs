//! Files that appear whole, and together, or not at all.

use crate::failure::{Failure, Result, refuse};
use serde::Serialize;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Files written under temporary names. Dropping them removes them.
pub struct Files {
    inputs: Vec<PathBuf>,
    staged: Vec<(NamedTempFile, PathBuf)>,
}

impl Files {
    /// A set that will overwrite none of the command's `inputs`.
    pub fn sparing<'a>(inputs: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        Self { inputs: inputs.into_iter().flat_map(fs::canonicalize).collect(), staged: Vec::new() }
    }

    pub fn add(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let target = resolved(path);
        if self.inputs.contains(&target) || self.staged.iter().any(|(_, other)| *other == target) {
            refuse!(
                "{} would overwrite another file of this command: choose another --out",
                path.display()
            );
        }
        let file = stage(&target, write).map_err(|error| unwritable(path, &error))?;
        self.staged.push((file, target));
        Ok(())
    }

    pub fn add_text(&mut self, path: &Path, text: &str) -> Result<()> {
        self.add(path, |out| out.write_all(text.as_bytes()))
    }

    /// A CSV file. Its text is the command's own: none of the user's goes where a spreadsheet
    /// would run it.
    pub fn add_table<R: Serialize>(
        &mut self,
        path: &Path,
        header: &[impl AsRef<[u8]>],
        rows: impl IntoIterator<Item = R>,
    ) -> Result<()> {
        self.add(path, |out| {
            let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
            writer.write_record(header)?;
            rows.into_iter().try_for_each(|row| writer.serialize(row))?;
            writer.flush()
        })
    }

    /// Gives every file its name.
    pub fn publish(self) -> Result<()> {
        self.staged.into_iter().try_for_each(|(file, path)| {
            file.persist(&path).map(drop).map_err(|error| unwritable(&path, &error.error))
        })
    }
}

/// One spelling for each file, even one that does not exist yet. Links are followed, so that they
/// keep pointing at the new file.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or(path.to_owned());
    let existing = path.ancestors().find_map(|start| {
        let mut whole = fs::canonicalize(start).ok()?;
        whole.extend(path.strip_prefix(start).ok()?);
        Some(whole)
    });
    existing.unwrap_or(path)
}

fn stage(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it exists, and is not a plain file"));
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Created like any other file, since a temporary one is readable by its owner alone.
    let file = tempfile::Builder::new()
        .prefix(".francois")
        .make_in(folder, |path| fs::File::create_new(path))?;
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.into_inner().map_err(io::IntoInnerError::into_error)
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Output(format!("cannot write {}: {error}", path.display()))
}
