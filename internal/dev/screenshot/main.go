// Screenshot draws what funclint prints on a terminal for a small module.
//
//	go run ./internal/dev/screenshot
//
// Run it at the top of funclint's own module. It writes docs/terminal.svg, and
// needs the script command of util-linux for the pseudo-terminal.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

func main() {
	work, err := os.MkdirTemp("", "funclint-screenshot-")
	if err != nil {
		log.Fatal(err)
	}
	screen, err := record(work)
	if err == nil {
		err = os.WriteFile(filepath.Join("docs", "terminal.svg"), []byte(draw("\x1b[2m$\x1b[0m funclint\n"+screen)), 0o666)
	}
	if err := errors.Join(err, os.RemoveAll(work)); err != nil {
		log.Fatal(err)
	}
}

// record returns what a terminal receives. The module is copied away from funclint's own settings.
func record(work string) (string, error) {
	if out, err := exec.Command("go", "build", "-o", work, "./cmd/funclint").CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	module := filepath.Join(work, "club")
	if err := os.CopyFS(module, os.DirFS(filepath.Join("internal", "dev", "screenshot", "testdata", "club"))); err != nil {
		return "", err
	}
	cmd := exec.Command("script", "-qec", "../funclint", os.DevNull)
	cmd.Dir = module
	cmd.Env = append(cmd.Environ(), "TERM=xterm", "NO_COLOR=", "FUNCLINT_CACHE=off")
	out, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != 1 {
		return "", errors.Join(fmt.Errorf("funclint should have had findings:\n%s", out), err)
	}
	return string(out), nil
}
