package capture_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/capture"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

// Each folder of capturehistory models the bug that one commit of a public project
// fixed. Those that are not listed as missed must be found.
var (
	missed = strings.Fields(`clusterapi_3f9f021b4 dolt_08b754bae dolt_15836cdcc dolt_1e3e34b52 flowgo_07905adff
		nuclei_29e8e4e5a nuclei_5bd4e6877 perkeep_1fcacd8e8 prysm_0aeaed866 syzkaller_68c70116f tempo_525e0cecb
		tempo_928537489 trufflehog_91cbca941`)
	// The fix left a fake server that would race if two requests overlapped.
	reportedTwins = []string{"minikube_046d76796"}
)

func TestHistory(t *testing.T) {
	dir, models := copyHistory(t)
	found := slices.DeleteFunc(slices.Clone(models), func(model string) bool { return slices.Contains(missed, model) })
	if got := reportedModels(t, dir); !slices.Equal(got, found) {
		t.Errorf("bugs found:\n got %v\nwant %v", got, found)
	}
	correct(t, dir)
	if got := reportedModels(t, dir); !slices.Equal(got, reportedTwins) {
		t.Errorf("twins reported:\n got %v\nwant %v", got, reportedTwins)
	}
	t.Logf("found %d of %d, and reported %d of their twins", len(found), len(models), len(reportedTwins))
}

// TestHistoryIsReal runs each model under the race detector. The bug must race or fail, and the twin must pass.
func TestHistoryIsReal(t *testing.T) {
	dir, models := copyHistory(t)
	needRaceDetector(t, dir)
	suffix := ".test" + strings.TrimSpace(ruletest.Go(t, dir, "env", "GOEXE"))
	bugs := buildDrivers(t, dir, models)
	correct(t, dir)
	twins := buildDrivers(t, dir, models)
	for _, model := range models {
		if _, ok := runUntil(filepath.Join(bugs, model+suffix), 30, false); !ok {
			t.Errorf("%s: the bug does not show", model)
		}
		// A busy machine may make a twin time out, but nothing excuses a race.
		if output, ok := runUntil(filepath.Join(twins, model+suffix), 3, true); !ok || strings.Contains(output, "DATA RACE") {
			t.Errorf("%s: the twin fails:\n%s", model, output)
		}
	}
}

func copyHistory(t *testing.T) (dir string, models []string) {
	dir = ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", "capturehistory"))
	models, err := fs.Glob(os.DirFS(dir), "*_*")
	if err != nil || len(models) == 0 {
		t.Fatal("no models: ", err)
	}
	return dir, models
}

func reportedModels(t *testing.T, dir string) (models []string) {
	for _, finding := range ruletest.Findings(t, capture.Rules, dir) {
		model, _, _ := strings.Cut(finding, "/")
		models = append(models, model)
	}
	slices.Sort(models)
	return slices.Compact(models)
}

// buildDrivers returns a folder with a test binary for each model.
func buildDrivers(t *testing.T, dir string, models []string) string {
	binaries := t.TempDir()
	args := []string{"test", "-trimpath", "-tags=driver", "-race", "-vet=off", "-c", "-o", binaries + string(filepath.Separator)}
	for _, model := range models {
		args = append(args, "./"+model)
	}
	ruletest.Go(t, dir, args...)
	return binaries
}

// runUntil runs a driver until it passes, or until it fails, and returns all that it printed.
func runUntil(binary string, tries int, passes bool) (output string, ok bool) {
	for range tries {
		cmd := exec.Command(binary, "-test.run=^TestRun$", "-test.parallel=8", "-test.timeout=1m")
		cmd.Env = append(cmd.Environ(), "GORACE=halt_on_error=1 atexit_sleep_ms=0")
		out, err := cmd.CombinedOutput()
		if output += string(out); cmd.ProcessState == nil {
			return err.Error(), false
		}
		if (err == nil) == passes {
			return output, true
		}
	}
	return output, false
}
