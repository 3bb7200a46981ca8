// Package scaffold sets a module up for pipeline fixes: `funclint init`.
package scaffold

import (
	"bytes"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"

	"github.com/funclint/funclint/internal/rule/config"
)

// marker tells a copy of seq, however it has been edited, from a package of the user's own.
const marker = "// Copied by `funclint init`."

const header = marker + ` The file is yours, under the 0BSD licence; fixes
// rely on what its exported functions do.

`

const settingsTemplate = `# Settings for funclint, in every host. "funclint rules" lists the rules.

# The package that pipeline fixes call.
pipeline = %q

# enable = []            # opt-in rules, as "analyzer/rule"
# disable = []           # analyzers or rules
# exclude = []           # paths, such as "third_party" or "**/*_mock.go"
# unsafe-fixes = false
`

// Init copies seq, the source of that package, into the module around dir and
// names it in a new funclint.toml. It changes no file that exists, and returns
// what it has to tell the user.
func Init(dir string, seq []byte, check config.NameCheck) ([]string, error) {
	root, module, err := findModule(dir)
	if err != nil {
		return nil, err
	}
	settings, err := config.Load(root, config.Options{}, check)
	if err != nil {
		return nil, err
	}
	pipeline := module + "/internal/seq"
	if settings.Pipeline != "" && settings.Pipeline != pipeline {
		if usable, err := settings.PipelineFor(root); usable != "" || err != nil {
			return []string{fmt.Sprintf("%s already names the pipeline %s; nothing to do", settings.File, settings.Pipeline)}, err
		}
	}
	copied, err := copySeq(filepath.Join(root, "internal", "seq"), seq)
	if err != nil {
		return nil, err
	}
	said := []string{copied}
	switch own := filepath.Join(root, config.FileName); {
	case settings.Pipeline == pipeline:
		return append(said, "kept "+settings.File), nil
	case settings.File == own:
		return append(said, fmt.Sprintf("kept %s; to get pipeline fixes, add this line at its top:\n\tpipeline = %q", own, pipeline)), nil
	case settings.File != "":
		return append(said, fmt.Sprintf("kept %s, which a new file would hide; to get pipeline fixes, copy it to %s and set there:\n\tpipeline = %q",
			settings.File, own, pipeline)), nil
	default:
		if err := create(own, fmt.Appendf(nil, settingsTemplate, pipeline)); err != nil {
			return said, err
		}
		return append(said, "wrote "+own), nil
	}
}

func findModule(dir string) (root, module string, err error) {
	gomod, err := config.FindUp(dir, "go.mod")
	if err != nil {
		return "", "", err
	}
	if gomod == "" {
		return "", "", fmt.Errorf("no go.mod in %s or above it; run funclint init inside a module", dir)
	}
	content, err := os.ReadFile(gomod)
	if err != nil {
		return "", "", err
	}
	mod, err := modfile.ParseLax(gomod, content, nil)
	switch {
	case err != nil:
		return "", "", err
	case mod.Module == nil:
		return "", "", fmt.Errorf("%s has no module line", gomod)
	case mod.Go == nil || version.Compare("go"+mod.Go.Version, "go1.18") < 0:
		return "", "", fmt.Errorf("seq is generic, so the go line of %s must say 1.18 or later", gomod)
	}
	return filepath.Dir(gomod), mod.Module.Mod.Path, nil
}

func copySeq(dir string, seq []byte) (string, error) {
	name := filepath.Join(dir, "seq.go")
	if existing, err := os.ReadFile(name); err == nil && bytes.Contains(existing, []byte(marker)) {
		return "kept " + name, nil
	}
	if others, _ := fs.Glob(os.DirFS(dir), "*.go"); len(others) > 0 {
		return "", fmt.Errorf("%s holds a package that funclint did not write, so nothing was written", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	return "wrote " + name, create(name, append([]byte(header), seq...))
}

// create writes a file that does not exist yet, whole or not at all.
func create(name string, content []byte) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(name))
	}
	return nil
}
