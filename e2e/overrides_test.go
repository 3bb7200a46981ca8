package e2e

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

const overrides = `
[[override]]
paths = ["loops.go"]
disable = ["loopfilter/filter"]

[[override]]
paths = ["bold"]
enable = ["methodref/method-expression"]
style = "functional"
`

// onlyWithOverrides has a loop that only the functional style rewrites, and a closure for a rule that the project turns off.
const onlyWithOverrides = `package p

import "slices"

type user struct{ team string }

func (u user) isFree() bool { return u.team == "" }

func firstFree(users []user) int {
	return slices.IndexFunc(users, func(u user) bool { return u.isFree() })
}

func byTeam(users []user) map[string][]user {
	teams := map[string][]user{}
	for _, u := range users {
		teams[u.team] = append(teams[u.team], u)
	}
	return teams
}
`

// addOverrides gives the project the same code in two folders, and overrides for one of them and for loops.go.
func (s shell) addOverrides() {
	s.write("funclint.toml", s.read("funclint.toml")+overrides)
	s.write("bold/p.go", onlyWithOverrides)
	s.write("timid/p.go", onlyWithOverrides)
}

// checkOverrides checks what a host has found after [shell.addOverrides].
func checkOverrides(t *testing.T, found []string) {
	t.Helper()
	for pattern, want := range map[string]bool{
		`^loops.go:.*loopfilter/map-delete`:        true,
		`^loops.go:.*loopfilter/filter`:            false,
		`^bold/p.go:.*methodref/method-expression`: true,
		`^bold/p.go:.*loopfilter/group`:            true,
		`^timid/`:                                  false,
	} {
		if slices.ContainsFunc(found, regexp.MustCompile(pattern).MatchString) != want {
			t.Errorf("a finding should match %s: %t\n%s", pattern, want, strings.Join(found, "\n"))
		}
	}
}
