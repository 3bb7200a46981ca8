// Package config finds, reads and combines funclint's settings.
package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

// FileName is the name of the settings file.
const FileName = "funclint.toml"

// Settings are what holds for one package.
type Settings struct {
	File string // the funclint.toml that was read, if any

	Selections  []Selection // the last one that speaks of a rule decides
	Overrides   []Override
	UnsafeFixes bool
	Exclude     Exclusions
	Pipeline    string // import path
	Style       Style
	Application bool // nothing outside the module imports it
	Limits      Limits
	Test        bool // analyse test files

	// BesideModernize means that the host also runs modernize, whose fixes would clash with ours for the same code.
	BesideModernize bool
	// ExtendsCopy means that the host adds to an unedited copy of seq the functions that fixes call.
	ExtendsCopy bool

	// Only the command uses the rest.
	Why        bool
	Stats      bool
	Tags       []string
	Format     string
	FailOn     string
	NewFromRev string

	build     Build      // or nil
	pipelines *pipelines // set if no file changes while the settings are in use
}

// Options are what a host says, over the head of funclint.toml.
type Options struct {
	File   string  // read this file rather than search for one
	Values []Value // applied after the file's
	// AllRules turns every rule on everywhere, whatever the file and Values say.
	AllRules bool
	Dir      string // what the exclusions in Values are relative to

	BesideModernize bool
	ExtendsCopy     bool
}

// A Value is one setting. Data is a bool, number, string or list of strings as
// TOML, YAML and JSON decoders deliver them.
type Value struct {
	Key  string
	Data any
}

// Load returns the settings for the package in dir. Rule names must pass check.
func Load(dir string, options Options, check NameCheck) (*Settings, error) {
	s := &Settings{File: options.File, Style: Plain, Limits: DefaultLimits(), Test: true, Format: "text", FailOn: FailOnAny, BesideModernize: options.BesideModernize}
	s.ExtendsCopy = options.ExtendsCopy
	if s.File == "" {
		var err error
		if s.File, err = Find(dir); err != nil {
			return nil, err
		}
	}
	if s.File != "" {
		if err := s.readFile(check); err != nil {
			return nil, err
		}
	}
	if err := s.applyOptions(options, check); err != nil {
		return nil, err
	}
	if options.AllRules {
		s.Selections = []Selection{{Enable: []string{All}}}
		for i := range s.Overrides {
			s.Overrides[i].Selection = Selection{}
		}
	}
	return s, nil
}

// A Loader reads each settings file once, for a run that is too short to see one change.
type Loader struct {
	options Options
	check   NameCheck
	build   Build
	byFile  sync.Map // of func() (*Settings, error)
}

// NewLoader returns a loader that is safe for concurrent use.
func NewLoader(options Options, check NameCheck, build Build) *Loader {
	return &Loader{options: options, check: check, build: build}
}

// For is like [Load]. Packages share the result, which must not be changed.
func (l *Loader) For(dir string) (*Settings, error) {
	file := l.options.File
	if file == "" {
		var err error
		if file, err = Find(dir); err != nil {
			return nil, err
		}
	}
	load, _ := l.byFile.LoadOrStore(file, sync.OnceValues(func() (*Settings, error) {
		s, err := Load(dir, l.options, l.check)
		if err == nil {
			s.build, s.pipelines = l.build, new(pipelines)
		}
		return s, err
	}))
	return load.(func() (*Settings, error))()
}

// Validate reports what is wrong with the options' values.
func (o Options) Validate(check NameCheck) error { return new(Settings).applyOptions(o, check) }

func (s *Settings) applyOptions(options Options, check NameCheck) error {
	l := s.newLayer(options.Dir, check)
	for _, value := range options.Values {
		if err := l.set(value.Key, value.Data); err != nil {
			return err
		}
	}
	return nil
}

// Find returns the nearest funclint.toml in dir or above it, or "".
func Find(dir string) (string, error) { return FindUp(dir, FileName) }

// FindUp returns the nearest file called name in dir or above it, or "".
func FindUp(dir, name string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	for {
		path := filepath.Join(dir, name)
		_, err := os.Lstat(path)
		switch {
		case err == nil:
			return path, nil
		case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR):
			return "", fmt.Errorf("looking for %s: %w", name, err)
		case filepath.Dir(dir) == dir:
			return "", nil
		}
		dir = filepath.Dir(dir)
	}
}

// Within reports whether path is dir or lies below it.
func Within(dir, path string) bool {
	rel, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(rel)
}
