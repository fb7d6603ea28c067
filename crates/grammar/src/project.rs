//! A grammar's settings, from which each of its modes is loaded.

use std::path::{Path, PathBuf};

use riffle_morph::Tokenizer;
use riffle_text::Files;

use crate::compile::compile;
use crate::settings::{Mode, Settings};
use crate::sources::Sources;
use crate::{Cache, Diagnostic, Grammar, Guesser, LoadError, Location, ace_config};

const SETTINGS_FILES: [&str; 3] = ["grammar.ron", "config.tdl", "ace/config.tdl"];

/// The mode of a grammar that declares none.
const ONLY_MODE: &str = "backbone";

/// A grammar with fewer bytes of source compiles about as fast as it would be read from the cache.
const WORTH_CACHING: usize = 50_000;

/// A grammar whose settings have been read.
#[derive(Debug, Clone)]
pub struct Project {
    settings: Settings,
    sources: Sources,
}

impl Project {
    /// The settings file that `path` is, or that the folder `path` has.
    pub fn find(files: &Files, path: &Path) -> Option<PathBuf> {
        std::iter::once(path.to_owned())
            .chain(SETTINGS_FILES.map(|name| path.join(name)))
            .find(|path| files.is_file(path))
    }

    /// Reads `grammar.ron` or ACE's `config.tdl`. `path` is that file or its grammar's folder.
    pub fn open(files: Files, path: &Path) -> Result<Self, LoadError> {
        let Some(path) = Self::find(&files, path) else {
            let message = format!("there is no grammar at {}", path.display());
            let help = "a grammar's folder has a grammar.ron, a config.tdl or an ace/config.tdl";
            return Err(Diagnostic::error(message, None).with_help(help).into());
        };
        let mut sources = Sources::new(files);
        let mut settings = if path.extension().is_some_and(|extension| extension == "ron") {
            let file = sources.read(&path, None)?;
            Settings::from_ron(&path, sources.text(file))?
        } else {
            ace_config::read(&mut sources, &path)?
        };
        if settings.modes.is_empty() {
            settings.modes.push(Mode { name: ONLY_MODE.to_owned(), files: Vec::new() });
        }
        let project = Self { settings, sources };
        project.check_settings()?;
        Ok(project)
    }

    fn check_settings(&self) -> Result<(), Diagnostic> {
        let Settings { files, modes, roots, .. } = &self.settings;
        let lacks = |what: &str| {
            Err(Diagnostic::error(format!("the settings name no {what}"), self.locate("")))
        };
        if files.is_empty() && modes.iter().any(|mode| mode.files.is_empty()) {
            return lacks("TDL file (`files`, or ACE's `grammar-top`)");
        }
        if roots.is_empty() {
            return lacks("root (`roots`, or ACE's `parsing-roots`)");
        }
        for (position, Mode { name, .. }) in modes.iter().enumerate() {
            // A mode's name becomes a folder's name.
            let is_plain =
                !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
            if !is_plain || modes[..position].iter().any(|earlier| earlier.name == *name) {
                let message = format!(
                    "the mode `{name}` needs a name of its own, of letters, digits, `-` and `_`"
                );
                return Err(Diagnostic::error(message, self.locate(name)));
            }
        }
        Ok(())
    }

    fn locate(&self, value: &str) -> Location {
        let found = Some(value)
            .filter(|v| !v.is_empty())
            .and_then(|v| self.sources.find_setting(self.sources.len(), v));
        found.unwrap_or_else(|| Location::of_line(self.path(), self.sources.text(0), 1))
    }

    /// The settings file.
    pub fn path(&self) -> &Path {
        self.sources.path(0)
    }

    /// Where the grammar's files are looked up.
    pub fn files(&self) -> &Files {
        &self.sources.files
    }

    /// The name of the grammar's folder.
    pub fn name(&self) -> String {
        let path = self.files().identity(self.path());
        let mut folders = path.ancestors().skip(1).filter_map(Path::file_name);
        folders
            .find(|&name| name != "ace")
            .map_or("grammar".into(), |name| name.to_string_lossy().into())
    }

    /// The names of the modes, the default first.
    pub fn modes(&self) -> impl Iterator<Item = &str> {
        self.settings.modes.iter().map(|mode| mode.name.as_str())
    }

    /// `name`, if it is one of the modes.
    pub fn mode(&self, name: &str) -> Result<&str, LoadError> {
        Ok(&self.find_mode(name)?.name)
    }

    fn find_mode(&self, name: &str) -> Result<&Mode, Diagnostic> {
        self.settings.modes.iter().find(|mode| mode.name == name).ok_or_else(|| {
            let help = format!("its modes are: {}", self.modes().collect::<Vec<_>>().join(", "));
            Diagnostic::error(format!("`{}` has no mode `{name}`", self.name()), None)
                .with_help(help)
        })
    }

    /// Replaces the root conditions that the settings name.
    pub fn set_roots(&mut self, roots: Vec<String>) {
        self.settings.roots = roots;
    }

    /// The grammar's own suite.
    pub fn suite(&self) -> Option<PathBuf> {
        self.settings.suite.as_ref().map(|suite| self.resolve(suite))
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        self.files().beside(self.path(), path)
    }

    /// Compiles a mode, by default the first, or takes it from `cache`.
    pub fn load(&self, mode: Option<&str>, cache: Option<&Cache>) -> Result<Grammar, LoadError> {
        let mode = mode.map_or(Ok(&self.settings.modes[0]), |name| self.find_mode(name))?;
        let guessers = self.settings.unknown_words.iter().map(|setting| {
            Guesser::new(setting)
                .map_err(|message| Diagnostic::error(message, self.locate("unknown_words")))
        });
        let (guessers, tokenizer) = (guessers.collect::<Result<_, _>>()?, self.tokenizer()?);
        // Messages hold paths as they were given, so these are part of the key.
        let key = format!(
            "{:?} {:?} {:?}",
            self.files().identity(self.path()),
            self.sources.dependencies,
            (&mode.name, &self.settings.roots)
        );
        let compiled = match cache.and_then(|cache| cache.fetch(&key, self.files())) {
            Some(compiled) => compiled,
            None => {
                let mut sources = self.sources.clone();
                let compiled = compile(&self.settings, mode, &mut sources)?;
                if let Some(cache) = cache.filter(|_| sources.size() > WORTH_CACHING) {
                    cache.store(&key, &sources.dependencies, &compiled);
                }
                compiled
            }
        };
        tracing::info!("loaded `{}` in mode `{}`", self.name(), mode.name);
        Ok(Grammar { name: self.name(), mode: mode.name.clone(), tokenizer, guessers, compiled })
    }

    fn tokenizer(&self) -> Result<Tokenizer, Diagnostic> {
        let Some(top) = &self.settings.tokenizer else { return Ok(Tokenizer::default()) };
        let modules: Vec<PathBuf> =
            self.settings.tokenizer_modules.iter().map(|path| self.resolve(path)).collect();
        Tokenizer::load(self.files(), &self.resolve(top), &modules).map_err(|error| {
            self.sources.read_error(error, Some(self.locate(&top.to_string_lossy())))
        })
    }
}
