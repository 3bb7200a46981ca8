package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A subject is a copy of some code, committed to a git repository of its own.
type subject struct {
	work, dir string
	env       []string
	pattern   string

	edited, file string // a package and one of its files
	edits        int
}

func newSubject(name, work string) (*subject, error) {
	root := filepath.Join(work, "copy")
	s := &subject{work: work, dir: root, pattern: "./..."}
	if name == "std" {
		goroot, err := exec.Command("go", "env", "GOROOT").Output()
		if err != nil {
			return nil, err
		}
		name, s.dir, s.pattern = string(bytes.TrimSpace(goroot)), filepath.Join(root, "src"), "std"
		s.env = []string{"GOROOT=" + root, "GOTOOLCHAIN=local"}
	}
	if err := errors.Join(os.CopyFS(root, os.DirFS(name)), os.RemoveAll(filepath.Join(root, ".git"))); err != nil {
		return nil, err
	}
	if err := s.chooseEdited(); err != nil {
		return nil, err
	}
	for _, args := range []string{"init -q", "add .", "-c user.name=bench -c user.email=bench@example.com -c gc.auto=0 commit -q --no-gpg-sign -m start"} {
		if _, err := s.measure(command{args: strings.Fields("git " + args)}, nil); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// chooseEdited takes the package that imports most from other modules or, failing that, most in all.
func (s *subject) chooseEdited() error {
	pattern := s.pattern
	if *edited != "" {
		pattern = *edited
	}
	out, err := s.command([]string{"go", "list", "-json=ImportPath,Dir,GoFiles,Imports,Module", pattern}, nil).Output()
	if err != nil {
		return fmt.Errorf("go list %s: %w", pattern, err)
	}
	best := -1
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p struct {
			ImportPath, Dir  string
			GoFiles, Imports []string
			Module           struct{ Path string }
		}
		if err := decoder.Decode(&p); err != nil {
			return err
		}
		score := len(p.Imports)
		for _, path := range p.Imports {
			if host, _, _ := strings.Cut(path, "/"); strings.Contains(host, ".") && !strings.HasPrefix(path, p.Module.Path+"/") {
				score += 1000
			}
		}
		if score > best && len(p.GoFiles) > 0 {
			best, s.edited, s.file = score, p.ImportPath, filepath.Join(p.Dir, p.GoFiles[0])
		}
	}
	return nil
}

// edit adds a line that the file has never had.
func (s *subject) edit() error {
	content, err := os.ReadFile(s.file)
	if err != nil {
		return err
	}
	s.edits++
	return os.WriteFile(s.file, fmt.Appendf(content, "func _() { println(%d) }\n", s.edits), 0o666)
}
