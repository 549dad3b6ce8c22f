//! The specs that a run loads: those that `asterix spec add` has kept, and those of `--specs`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use asterix_catalog::{Catalog, Codec, Loader};
use asterix_spec::SpecFile;
use asterix_spec::category::RULES_FILE;
use asterix_spec::rules::RulesFile;
use etcetera::BaseStrategy;

use crate::Failure;
use crate::input::Console;
use crate::output::Printer;

/// What to tell a user who lacks a category. One who has further ones may have the clone already.
pub fn how_to_add(catalog: &Catalog) -> &'static str {
    if catalog.categories().all(|it| Codec::new(it).is_ok()) {
        "to read every published category, run \
         `git clone https://github.com/zoranbosnjak/asterix-specs` and `asterix spec add asterix-specs`"
    } else {
        "nor is a spec loaded: `asterix spec add PATH` adds one, \
         and the published ones are at https://github.com/zoranbosnjak/asterix-specs"
    }
}

/// The options `--specs` and `--no-errata`.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct SpecArgs {
    /// Load this spec, or those in this folder (repeatable; else the paths in ASTERIX_SPECS)
    #[arg(long = "specs", value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Read published specs as they are, with their known faults
    #[arg(long)]
    pub no_errata: bool,
}

impl SpecArgs {
    pub(crate) fn catalog(&self, console: &Console) -> Result<Catalog, Failure> {
        let mut paths = Store::of_user().map_or_else(Vec::new, |store| store.paths());
        paths.extend(self.paths.clone());
        if let Some(list) = env::var_os("ASTERIX_SPECS").filter(|_| self.paths.is_empty()) {
            paths.extend(env::split_paths(&list).filter(|path| *path != Path::new("")));
        }
        let loader = paths.into_iter().fold(Loader::new(), Loader::spec).errata(!self.no_errata);
        let catalog = loader.load().map_err(|error| Failure::Usage(error.to_string()))?;
        say_warnings(&catalog, console);
        Ok(catalog)
    }
}

/// Says what loading has passed over since the last call.
pub fn say_warnings(catalog: &Catalog, console: &Console) {
    catalog.take_warnings().iter().for_each(|it| console.say(format_args!("warning: {it}")));
}

/// The folder in which `asterix spec add` keeps specs, with a folder for each category.
pub struct Store(PathBuf);

/// How the name of a spec begins that replaces a built-in edition.
const REPLACEMENT: &str = "replace-";

impl Store {
    /// `None` if the user has no home.
    pub fn of_user() -> Option<Self> {
        let folders = etcetera::choose_base_strategy().ok()?;
        Some(Self(folders.data_dir().join("asterix").join("specs")))
    }

    pub fn root(&self) -> &Path {
        &self.0
    }

    /// Keeps a spec in place of any that was kept for its edition, and tells whether that differed.
    pub fn keep_spec(&self, file: &SpecFile, replaces: bool) -> Result<bool, Failure> {
        let (spec, text) = (&file.spec, &file.source.text);
        let stem = format!("{}-{}", if spec.is_expansion() { "ref" } else { "cat" }, spec.edition);
        let syntax = if text.trim_start().starts_with('{') { "json" } else { "ast" };
        let name = format!("{}{stem}.{syntax}", if replaces { REPLACEMENT } else { "" });
        let mut older = entries(&self.folder(spec.category));
        older.retain(|other| {
            let its = other.file_stem().and_then(|it| it.to_str()).unwrap_or_default();
            its.trim_start_matches(REPLACEMENT) == stem
        });
        let differs = older.iter().any(|it| fs::read(it).is_ok_and(|old| old != text.as_bytes()));
        let path = self.write(spec.category, &name, text)?;
        for other in older.iter().filter(|it| **it != path) {
            fs::remove_file(other).map_err(|why| unwritable(other, &why))?;
        }
        Ok(differs)
    }

    pub fn keep_rules(&self, category: u8, rules: &RulesFile) -> Result<(), Failure> {
        self.write(category, RULES_FILE, &rules.source.text).map(drop)
    }

    pub fn has_specs(&self, category: u8) -> bool {
        entries(&self.folder(category)).iter().any(|it| is_spec(it))
    }

    fn folder(&self, category: u8) -> PathBuf {
        self.0.join(format!("cat{category:03}"))
    }

    /// Whole or not at all, since another run may be reading.
    fn write(&self, category: u8, name: &str, text: &str) -> Result<PathBuf, Failure> {
        let (folder, path) = (self.folder(category), self.folder(category).join(name));
        fs::create_dir_all(&folder).map_err(|why| unwritable(&folder, &why))?;
        let mut file = Printer::open(Some(&path))?;
        file.push(text);
        file.finish()?;
        Ok(path)
    }

    /// What to load. A replacement is named directly, as it was when it was added.
    fn paths(&self) -> Vec<PathBuf> {
        let mut files: Vec<_> = entries(&self.0).iter().flat_map(|it| entries(it)).collect();
        let root = files.iter().any(|it| is_spec(it)).then(|| self.0.clone());
        files.retain(|path| {
            path.file_name().is_some_and(|it| it.to_string_lossy().starts_with(REPLACEMENT))
        });
        root.into_iter().chain(files).collect()
    }
}

fn is_spec(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "ast" || it == "json") && !path.ends_with(RULES_FILE)
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

fn unwritable(path: &Path, why: &io::Error) -> Failure {
    Failure::Usage(format!("cannot write {}: {why}", path.display()))
}
