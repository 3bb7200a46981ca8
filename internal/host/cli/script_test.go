package cli

import (
	"encoding/json"
	"flag"
	"go/ast"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/rule"
)

var update = flag.Bool("update", false, "rewrite the expected files in scripts")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"funclint":        func() { os.Exit(Main()) },
		"faulty-funclint": func() { os.Exit(runFaulty()) },
	})
}

func TestScripts(t *testing.T) {
	out, err := exec.Command("go", "env", "-json", "GOCACHE", "GOMODCACHE", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	var goEnv map[string]string
	if err := json.Unmarshal(out, &goEnv); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			for key, value := range goEnv {
				env.Setenv(key, value)
			}
			tool, err := exec.LookPath("funclint")
			if err != nil {
				return err
			}
			env.Setenv("TOOL", tool)
			env.Setenv("GOPROXY", "off")
			env.Setenv("GOTOOLCHAIN", "local")
			env.Setenv("GOFLAGS", "-trimpath -buildvcs=false")
			env.Setenv("FUNCLINT_CACHE", filepath.Join(env.WorkDir, ".cache"))
			for _, who := range []string{"GIT_AUTHOR", "GIT_COMMITTER"} {
				env.Setenv(who+"_NAME", "test")
				env.Setenv(who+"_EMAIL", "test@example.com")
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "replace": replace, "mode": mode},
	})
}

// exits CODE COMMAND... runs a command that must exit with the code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(*exec.ExitError) //nolint:errorlint // Exec returns the error unwrapped.
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit code %d, want %s", got, args[0])
	}
}

// replace FILE OLD NEW replaces every OLD in a file. Both may hold Go's escapes,
// and an OLD of ^ stands for the start of the file.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	unquote := func(text string) string {
		plain, err := strconv.Unquote(`"` + strings.ReplaceAll(text, `"`, `\"`) + `"`)
		ts.Check(err)
		return plain
	}
	old := ts.ReadFile(args[0])
	now := strings.ReplaceAll(old, unquote(args[1]), unquote(args[2]))
	if args[1] == "^" {
		now = unquote(args[2]) + old
	}
	if now == old {
		ts.Fatalf("%s has no %s", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(now), 0o666))
}

// mode FILE MODE checks a file's mode, written as ls does. It does not follow links.
func mode(ts *testscript.TestScript, _ bool, args []string) {
	info, err := os.Lstat(ts.MkAbs(args[0]))
	ts.Check(err)
	if got := info.Mode().String(); !strings.HasPrefix(got, args[1]) {
		ts.Fatalf("%s has mode %s, want %s", args[0], got, args[1])
	}
}

// runFaulty is the command with one more rule, which misbehaves as string literals tell it to.
func runFaulty() int {
	set := &rule.Set{Name: "faulty", Rules: []*rule.Rule{{
		Name:  "literal",
		Nodes: []ast.Node{(*ast.BasicLit)(nil)},
		Check: func(c *rule.Context, at inspector.Cursor) {
			text, _ := strconv.Unquote(at.Node().(*ast.BasicLit).Value)
			verb, arg, _ := strings.Cut(text, " ")
			fix := c.NewFix()
			switch verb {
			case "panic":
				panic(arg)
			case "hang":
				if err := os.WriteFile(arg, nil, 0o666); err != nil {
					panic(err)
				}
				time.Sleep(time.Hour)
			case "become":
				fix.ReplaceNode(at.Node(), arg)
			case "risk":
				fix.ReplaceNode(at.Node(), "0")
				c.Report(rule.Finding{At: at.Node(), Message: verb, Fix: fix, Risk: arg})
				return
			case "grow":
				fix.ReplaceNode(at.Node(), strconv.Quote(text+"!"))
			case "save":
				name := c.File(at.Node().Pos()).Name
				if err := os.WriteFile(name, []byte("package p // saved meanwhile\n"), 0o666); err != nil {
					panic(err)
				}
				fix.ReplaceNode(at.Node(), `""`)
			default:
				return
			}
			c.Report(rule.Finding{At: at.Node(), Message: text, Fix: fix})
		},
	}}}
	return runWith(append(suite.All(), set), func(u *rule.Unit) (*rule.Result, error) { return u.RunAll(append(suite.Sets(), set)) })
}
