package e2e

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

var luaBlock = regexp.MustCompile("(?s)```lua\n(.*?)```")

// testNeovim starts a Neovim whose only configuration is the snippet of the docs,
// and takes a quick fix in it. printed is what `funclint gopls` said.
func testNeovim(s shell, gopls, printed string) {
	if _, err := exec.LookPath("nvim"); err != nil {
		s.Fatalf("this test needs Neovim 0.11 or later: %v", err)
	}
	block := luaBlock.FindStringSubmatch(shell{T: s.T, dir: checkout}.read("docs/hosts.md"))
	if block == nil {
		s.Fatal("docs/hosts.md has no Lua")
	}
	snippet := strings.Replace(block[1], `"/path/to/gopls-funclint"`, fmt.Sprintf("%q", gopls), 1)
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	contains(s.T, oneLine(printed), oneLine(snippet), true)

	home := shell{T: s.T, dir: s.TempDir()}
	home.write("config/nvim/init.lua", snippet)
	before := s.behaviour()
	bare := s
	for _, kind := range []string{"config", "data", "state"} {
		bare.env = append(bare.env, "XDG_"+strings.ToUpper(kind)+"_HOME="+filepath.Join(home.dir, kind))
	}
	out := bare.run(0, "nvim", "--headless", "loops.go", "-S", filepath.Join(checkout, "e2e", "testdata", "quickfix.lua"))

	contains(s.T, out, "diagnostic: loop only filters people", true)
	contains(s.T, out, "offered: Replace with seq.Filter", true)
	contains(s.T, out, "offered: Add //funclint:ignore loopfilter/filter", true)
	contains(s.T, s.read("loops.go"), "return seq.Filter(people, func(p person) bool {", true)
	s.stillPrints(before)
}
