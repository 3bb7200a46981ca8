package e2e

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"
	"github.com/xeipuuv/gojsonschema"
)

// The comparisons between hosts mean something only if the project has all this.
func TestProjectCoversEveryAnalyzer(t *testing.T) {
	s := project(t, "local")
	out := s.run(1, tool(t, "local"))
	for _, part := range []string{"(singlemethod/", "(loopfilter/", "(capture/", "(comparator/", "(methodref/", "(directive/", "seq.", "_test.go:", "tally.go:"} {
		contains(t, out, part, true)
	}
	for _, part := range []string{"ignored.go", "excluded", "methodref/method-expression", "tagged"} {
		contains(t, out, part, false)
	}
	before := s.behaviour()
	s.run(1, tool(t, "local"), "-fix")
	s.stillPrints(before)
}

// sarifSchema returns the SARIF 2.1.0 schema, which go-sarif has in a constant.
// That library's own Validate judges its structs encoded afresh, not our bytes.
func sarifSchema(t *testing.T) gojsonschema.JSONLoader {
	pkg := strings.TrimSpace(shell{T: t}.run(0, "go", "list", "-f={{.Dir}}", reflect.TypeFor[sarif.Report]().PkgPath()))
	source := shell{T: t, dir: pkg}.read("schema.go")
	return gojsonschema.NewStringLoader(source[strings.Index(source, "`")+1 : strings.LastIndex(source, "`")])
}

func TestSARIF(t *testing.T) {
	s := project(t, "local")
	read := func() (prints []string) {
		out := s.run(1, tool(t, "local"), "-format", "sarif")
		verdict, err := gojsonschema.Validate(sarifSchema(t), gojsonschema.NewStringLoader(out))
		if must(t, err); !verdict.Valid() {
			t.Fatal(verdict.Errors())
		}
		var report sarif.Report
		must(t, json.Unmarshal([]byte(out), &report))
		run, fixes := report.Runs[0], 0
		var found []string
		for _, r := range run.Results {
			at := r.Locations[0].PhysicalLocation
			found = append(found, fmt.Sprintf("%s:%d:%d: %s (%s)", *at.ArtifactLocation.URI, *at.Region.StartLine, *at.Region.StartColumn,
				strings.NewReplacer("{{", "{", "}}", "}").Replace(*r.Message.Text), *run.Tool.Driver.Rules[r.RuleIndex].ID))
			prints, fixes = append(prints, r.PartialFingerprints["primaryLocationLineHash"]), fixes+len(r.Fixes)
		}
		if s.sameAsCommand("local", found); fixes == 0 {
			t.Error("no result has a fix")
		}
		return prints
	}
	before := read()
	s.write("loops.go", "// Two more lines.\n\n"+s.read("loops.go"))
	if after := read(); !slices.Equal(before, after) || len(slices.Compact(slices.Sorted(slices.Values(after)))) != len(after) {
		t.Errorf("the fingerprints should be stable and distinct:\n%q\n%q", before, after)
	}
}

func snapshot(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = shell{T: t, dir: dir}.read(path)
		}
		return err
	}))
	return files
}

// TestKilledFix stops -fix at random moments while it writes packages whose fix spans two files.
func TestKilledFix(t *testing.T) {
	funclint, template := tool(t, "local"), shell{T: t, dir: filepath.Join("testdata", "project", "ops")}
	fresh := func() shell {
		s := shell{T: t, dir: t.TempDir()}
		s.write("go.mod", "module example.com/m\n\ngo 1.24\n")
		for i := range 60 {
			for _, name := range []string{"ops.go", "use.go"} {
				s.write(fmt.Sprintf("p%02d/%s", i, name), template.read(name))
			}
		}
		return s
	}
	whole := fresh()
	before := snapshot(t, whole.dir)
	whole.run(0, funclint, "-fix")
	after := snapshot(t, whole.dir)

	random, cutShort := rand.New(rand.NewPCG(1, 2)), 0
	for round := range 18 {
		s, signal := fresh(), []os.Signal{os.Kill, os.Kill, os.Interrupt}[round%3]
		cmd := s.command(funclint, "-fix")
		must(t, cmd.Start())
		trigger := fmt.Sprintf("p%02d/ops.go", random.IntN(40))
		for deadline := time.Now().Add(time.Minute); s.read(trigger) == before[trigger] && time.Now().Before(deadline); {
			time.Sleep(50 * time.Microsecond)
		}
		time.Sleep(time.Duration(random.IntN(2000)) * time.Microsecond)
		must(t, cmd.Process.Signal(signal))
		_ = cmd.Wait() // It may have finished first.

		now := snapshot(t, s.dir)
		for name := range before {
			if now[name] != before[name] && now[name] != after[name] {
				t.Fatalf("after %v, %s is neither old nor new:\n%s", signal, name, now[name])
			}
		}
		if !maps.Equal(now, after) {
			cutShort++
		}
		if signal == os.Interrupt {
			s.run(0, "go", "list", "-export", "./...")
		}
		if s.run(0, funclint, "-fix"); !maps.Equal(snapshot(t, s.dir), after) {
			t.Fatalf("after %v, a second run did not finish the job", signal)
		}
	}
	if cutShort == 0 {
		t.Error("no run was cut short")
	}
}

// A fix across packages has one journal, at the top of the module. A run for any one package finishes it.
func TestKilledFixAcrossPackages(t *testing.T) {
	funclint := tool(t, "local")
	fresh := func() shell {
		s := shell{T: t, dir: t.TempDir()}
		s.write("go.mod", "module example.com/m\n\ngo 1.24\n")
		s.write("internal/job/job.go", "package job\n\ntype Job interface{ Do() int }\n\nfunc Start(j Job) int { return j.Do() }\n")
		for i := range 150 {
			s.write(fmt.Sprintf("p%03d/p.go", i), "package p\n\nimport \"example.com/m/internal/job\"\n\n"+
				"type idle struct{}\n\nfunc (idle) Do() int { return 0 }\n\nvar _ = job.Start(idle{})\n")
		}
		return s
	}
	whole := fresh()
	before := snapshot(t, whole.dir)
	whole.run(0, funclint, "-fix")
	after := snapshot(t, whole.dir)

	cutShort := 0
	for round := 0; round < 20 && cutShort < 3; round++ {
		s := fresh()
		cmd := s.command(funclint, "-fix")
		must(t, cmd.Start())
		for deadline := time.Now().Add(time.Minute); s.read("p000/p.go") == before["p000/p.go"] && time.Now().Before(deadline); {
			time.Sleep(20 * time.Microsecond)
		}
		must(t, cmd.Process.Kill())
		_ = cmd.Wait() // It may have finished first.
		if !maps.Equal(snapshot(t, s.dir), after) {
			cutShort++
		}
		if s.run(0, funclint, "-fix", "./p149"); !maps.Equal(snapshot(t, s.dir), after) {
			t.Fatal("a second run did not finish the job")
		}
	}
	if cutShort == 0 {
		t.Error("no run was cut short")
	}
}
