package e2e

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func TestVet(t *testing.T) {
	for _, toolchain := range toolchains {
		t.Run(toolchain, func(t *testing.T) {
			s := project(t, toolchain)
			vet := func(code int, flags ...string) string {
				t.Helper()
				return s.run(code, append(append([]string{"go", "vet", "-vettool=" + tool(t, toolchain)}, flags...), "./...")...)
			}
			s.sameAsCommand(toolchain, findings(vet(1)))
			s.sameAsCommand(toolchain, jsonFindings(s, vet(0, "-json")))
			s.sameAsCommand(toolchain, jsonFindings(s, s.run(1, tool(t, toolchain), "-json")))
			contains(t, vet(1, "-disable=loopfilter"), "(loopfilter/", false)

			// Edits to the settings take effect although vet has cached its results.
			s.addOverrides()
			checkOverrides(t, findings(vet(1)))
			s.write("ops/funclint.toml", "disable = ['singlemethod']\n")
			contains(t, vet(1), "ops/ops.go", false)
			s.write("ops/funclint.toml", "disable = ['singlemethods']\n")
			contains(t, vet(1), `funclint.toml:1: disable: unknown rule "singlemethods"`, true)
			contains(t, vet(1, "-fix", "-diff"), "unknown rule", true)
		})
	}
}

func jsonFindings(s shell, output string) []string {
	var found []string
	for decoder := json.NewDecoder(strings.NewReader(output)); decoder.More(); {
		var tree map[string]map[string][]struct{ Posn, Message string }
		must(s.T, decoder.Decode(&tree))
		for _, analyzers := range tree {
			for _, diagnostics := range analyzers {
				for _, d := range diagnostics {
					found = append(found, strings.TrimPrefix(d.Posn, s.dir+"/")+": "+d.Message)
				}
			}
		}
	}
	return found
}

func TestGoFix(t *testing.T) {
	for _, toolchain := range toolchains {
		for name, fix := range map[string][]string{"fix": {"go", "fix", "-fixtool"}, "vet": {"go", "vet", "-fix", "-vettool"}} {
			t.Run(toolchain+"/"+name, func(t *testing.T) {
				s := project(t, toolchain)
				fix := slices.Clip(append(slices.Clip(fix), tool(t, toolchain)))
				before, source := s.behaviour(), s.read("loops.go")
				diff, _ := s.command(append(fix, "-diff", "./...")...).Output() // Go versions differ in the exit code.
				if contains(t, string(diff), "+\tmaps.DeleteFunc(", true); s.read("loops.go") != source {
					t.Error("-diff wrote the file")
				}
				s.run(0, append(fix, "-comparator", "./...")...)
				if contains(t, s.read("sorts.go"), `"sort"`, false); s.read("loops.go") != source {
					t.Error("-comparator applied another analyzer's fixes")
				}
				for range 2 { // The second round has the inner of two nested rewrites.
					s.run(0, append(fix, "./...")...)
					s.stillPrints(before)
				}
				contains(t, s.read("loops.go"), "range", false)
				contains(t, s.read("ops/ops.go"), "interface", false)
				contains(t, s.run(1, tool(t, toolchain), "-diff"), "@@", false)
			})
		}
	}
}

const genericMethods = `package generic

type Table[K comparable] struct{ rows map[K]int }

func (t Table[K]) Prune[V any](seen map[K]V, keep func(V) bool) {
	for k, v := range seen {
		if _, ok := t.rows[k]; !ok || !keep(v) {
			delete(seen, k)
		}
	}
}

type echo struct{}

func (echo) say[T any](v T) T { return v }

var Say = func(n int) int { return echo{}.say(n) }

func Bound(t Table[string]) func(map[string]int, func(int) bool) {
	return func(seen map[string]int, keep func(int) bool) { t.Prune(seen, keep) }
}

func Expire[K comparable](t Table[K], now int) { t.expire[bool](t.rows, now) }

func (Table[K]) expire[V any](leases map[K]int, now int) {
	for id, until := range leases {
		if until < now {
			delete(leases, id)
		}
	}
}
`

func TestGenericMethods(t *testing.T) {
	const toolchain = "go1.27.3"
	s := shell{t, t.TempDir(), []string{"GOTOOLCHAIN=" + toolchain}}
	s.write("go.mod", "module example.com/generic\n\ngo 1.27\n")
	s.write("generic.go", genericMethods)

	out := s.run(2, tool(t, "local"))
	contains(t, out, "needs go1.27, but funclint was built with go1.26", true)

	s.sameAsCommand(toolchain, findings(s.run(1, "go", "vet", "-vettool="+tool(t, toolchain), "./...")))
	s.run(0, "go", "fix", "-fixtool="+tool(t, toolchain), "./...")
	s.run(0, "go", "vet", "./...")
	contains(t, s.read("generic.go"), "maps.DeleteFunc(leases", true)

	s.write("generic.go", genericMethods)
	s.run(0, tool(t, toolchain), "-fix")
	s.run(0, "go", "vet", "./...")
}
