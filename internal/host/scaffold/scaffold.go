// Package scaffold sets a module up for pipeline fixes, which is `funclint init`,
// and looks after its copy of seq.
package scaffold

import (
	"cmp"
	"fmt"
	"go/version"
	"path/filepath"
	"strings"

	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule/config"
)

const settingsTemplate = `# Settings for funclint, in every host. "funclint rules" lists the rules.

# The package that pipeline fixes call.
pipeline = %q

# "plain" rewrites a loop only where the call is clearly shorter.
# "functional" suits a team that often calls Map and Filter.
style = %q

# application = true     # nothing outside imports this module
# fail-on = "hazard"     # let only likely bugs fail a CI job
# enable = []            # opt-in rules, as "analyzer/rule"
# disable = []           # analyzers or rules
# exclude = []           # paths, such as "third_party" or "**/*_mock.go"
# unsafe-fixes = false
`

// A Setup is what [Init] or [Update] has made of a module.
type Setup struct {
	Root     string
	Pipeline string
	Style    config.Style
	// HasCopy is set if the pipeline is a copy of seq, which should now get the functions that fixes need.
	HasCopy bool
	Said    []string // what there is to tell the user
}

func (s *Setup) say(format string, args ...any) {
	s.Said = append(s.Said, fmt.Sprintf(format, args...))
}

// Init gives the module around dir a pipeline, and names it in a new funclint.toml.
// That is a package which the module has already, or else an empty copy of seq.
// With no style, it chooses one. It changes no file that exists.
func Init(dir string, style config.Style, check config.NameCheck) (*Setup, error) {
	mod, settings, err := load(dir, style, check)
	if err != nil {
		return &Setup{}, err
	}
	copyPath, copyDir := mod.Path()+helper.CopyPath, filepath.Join(mod.Root, filepath.FromSlash(helper.CopyPath))
	s := &Setup{Root: mod.Root, Pipeline: copyPath, Style: cmp.Or(style, settings.Style)}
	if settings.Pipeline != "" && (settings.Pipeline != copyPath || !hasCopy(copyDir)) {
		if usable, err := settings.PipelineFor(mod.Root); usable != "" || err != nil && settings.Pipeline != copyPath {
			s.Pipeline = settings.Pipeline
			s.say("%s already names the pipeline %s", settings.File, settings.Pipeline)
			return s, cmp.Or(err, s.save(settings))
		}
	}
	found := surveyOf(mod)
	if s.HasCopy = settings.Pipeline == copyPath || hasCopy(copyDir) || found.pipeline == ""; s.HasCopy {
		copied, err := startCopy(copyDir)
		if err != nil {
			return &Setup{}, err
		}
		s.say("%s", copied)
	} else {
		s.Pipeline = found.pipeline
		s.say("fixes will call %s, which %s; for a copy of seq instead, set pipeline = %q and run funclint init again", s.Pipeline, found.why, copyPath)
	}
	if style == "" && settings.Pipeline == "" && found.called != "" {
		s.Style = config.Functional
		s.say("chose style = %q, since the module calls %s already; %q rewrites fewer loops", s.Style, found.called, config.Plain)
	}
	if err := s.save(settings); err != nil {
		return s, err
	}
	if found.hasCommand && !settings.Application {
		s.say("the module has a command: if nothing outside imports this module, set application = true for more fixes")
	}
	return s, nil
}

// Update refreshes the module's copy of seq, if the user has not edited it.
func Update(dir string, check config.NameCheck) (*Setup, error) {
	mod, settings, err := load(dir, "", check)
	if err != nil {
		return &Setup{}, err
	}
	s := &Setup{Root: mod.Root, Pipeline: cmp.Or(settings.Pipeline, mod.Path()+helper.CopyPath), Style: settings.Style, HasCopy: true}
	copyDir, own := mod.Locate(s.Pipeline)
	if !own || !hasCopy(copyDir) {
		return s, fmt.Errorf("the pipeline of %s is not a copy that funclint init wrote, so there is nothing to update", mod.Path())
	}
	refreshed, err := refresh(copyDir)
	if err == nil {
		s.say("%s", refreshed)
	}
	return s, err
}

// load returns the module around dir and its settings. It checks style, if there is one.
func load(dir string, style config.Style, check config.NameCheck) (*config.Module, *config.Settings, error) {
	if style != "" {
		if err := (config.Options{Values: []config.Value{{Key: "style", Data: string(style)}}}).Validate(check); err != nil {
			return nil, nil, err
		}
	}
	mod, err := config.FindModule(dir)
	switch {
	case err != nil:
		return nil, nil, err
	case mod == nil:
		return nil, nil, fmt.Errorf("no go.mod with a module line in %s or above it; run funclint init inside a module", dir)
	case mod.Go == nil || version.Compare("go"+mod.Go.Version, "go1.18") < 0:
		return nil, nil, fmt.Errorf("pipelines are generic, so the go line of %s must say 1.18 or later", filepath.Join(mod.Root, "go.mod"))
	}
	settings, err := config.Load(mod.Root, config.Options{}, check)
	return mod, settings, err
}

// save writes new settings or, if there are some, says what to set in them.
func (s *Setup) save(settings *config.Settings) error {
	var lines []string
	if settings.Pipeline != s.Pipeline {
		lines = append(lines, fmt.Sprintf("\tpipeline = %q", s.Pipeline))
	}
	if settings.Style != s.Style {
		lines = append(lines, fmt.Sprintf("\tstyle = %q", s.Style))
	}
	switch own := filepath.Join(s.Root, config.FileName); {
	case len(lines) == 0:
		s.say("kept %s", settings.File)
	case settings.File == own:
		s.say("kept %s; to get these fixes, set at its top:\n%s", own, strings.Join(lines, "\n"))
	case settings.File != "":
		s.say("kept %s, which a new file would hide; to get these fixes, copy it to %s and set there:\n%s", settings.File, own, strings.Join(lines, "\n"))
	default:
		if err := create(own, fmt.Appendf(nil, settingsTemplate, s.Pipeline, s.Style)); err != nil {
			return err
		}
		s.say("wrote %s", own)
	}
	return nil
}
