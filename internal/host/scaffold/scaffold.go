// Package scaffold sets a module up for pipeline fixes: `funclint init`.
package scaffold

import (
	"cmp"
	"fmt"
	"go/version"
	"io/fs"
	"path/filepath"

	"github.com/funclint/funclint/internal/rule/config"
)

const settingsTemplate = `# Settings for funclint, in every host. "funclint rules" lists the rules.

# The package that pipeline fixes call.
pipeline = %q

# enable = []            # opt-in rules, as "analyzer/rule"
# disable = []           # analyzers or rules
# exclude = []           # paths, such as "third_party" or "**/*_mock.go"
# unsafe-fixes = false
`

// Init gives the module around dir a pipeline, and names it in a new
// funclint.toml. That is a package which the module has already, or else a copy
// of seq, whose files are in the folder seq. Init changes no file that exists, and
// returns what it has to tell the user.
func Init(dir string, seq fs.FS, check config.NameCheck) ([]string, error) {
	mod, settings, err := load(dir, check)
	if err != nil {
		return nil, err
	}
	copyPath, copyDir := mod.Path()+"/internal/seq", filepath.Join(mod.Root, "internal", "seq")
	if settings.Pipeline != "" && (settings.Pipeline != copyPath || !hasCopy(copyDir)) {
		if usable, err := settings.PipelineFor(mod.Root); usable != "" || err != nil && settings.Pipeline != copyPath {
			return []string{fmt.Sprintf("%s already names the pipeline %s; nothing to do", settings.File, settings.Pipeline)}, err
		}
	}
	if settings.Pipeline != copyPath && !hasCopy(copyDir) {
		if pipeline, why := existing(mod); pipeline != "" {
			found := fmt.Sprintf("fixes will call %s, which %s; for a copy of seq instead, set pipeline = %q and run funclint init again", pipeline, why, copyPath)
			named, err := name(mod, settings, pipeline)
			return []string{named, found}, err
		}
	}
	copied, err := copySeq(copyDir, seq)
	if err != nil {
		return nil, err
	}
	named, err := name(mod, settings, copyPath)
	return []string{copied, named}, err
}

// Update refreshes the module's copy of seq, if the user has not edited it.
func Update(dir string, seq fs.FS, check config.NameCheck) ([]string, error) {
	mod, settings, err := load(dir, check)
	if err != nil {
		return nil, err
	}
	copyDir, own := mod.Locate(cmp.Or(settings.Pipeline, mod.Path()+"/internal/seq"))
	if !own || !hasCopy(copyDir) {
		return nil, fmt.Errorf("the pipeline of %s is not a copy that funclint init wrote, so there is nothing to update", mod.Path())
	}
	return refresh(copyDir, seq)
}

func load(dir string, check config.NameCheck) (*config.Module, *config.Settings, error) {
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

// name writes settings that name pipeline or, if there are some, says how to add it.
func name(mod *config.Module, settings *config.Settings, pipeline string) (string, error) {
	own := filepath.Join(mod.Root, config.FileName)
	switch {
	case settings.Pipeline == pipeline:
		return "kept " + settings.File, nil
	case settings.File == own:
		return fmt.Sprintf("kept %s; to get pipeline fixes, add this line at its top:\n\tpipeline = %q", own, pipeline), nil
	case settings.File != "":
		return fmt.Sprintf("kept %s, which a new file would hide; to get pipeline fixes, copy it to %s and set there:\n\tpipeline = %q",
			settings.File, own, pipeline), nil
	}
	if err := create(own, fmt.Appendf(nil, settingsTemplate, pipeline)); err != nil {
		return "could not write " + own, err
	}
	return "wrote " + own, nil
}
