package goplsbuild

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestUnknownVersionIsRefused(t *testing.T) {
	for _, version := range []string{"v0.21.1", "0.23.0-pre.2", "v0.24.1", "v1.0.0"} {
		dir := t.TempDir()
		_, err := Build{Output: dir, Version: version, Progress: io.Discard}.Run(t.Context())
		if err == nil || !strings.Contains(err.Error(), version+"; it knows ") {
			t.Errorf("gopls %s: the error is %v", version, err)
		}
		if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
			t.Errorf("gopls %s left behind %v, %v", version, left, err)
		}
	}
}

func TestEachPatchMustMatchOnce(t *testing.T) {
	for _, changed := range patches {
		for times := range 3 {
			dir, files := t.TempDir(), map[string]string{}
			for _, p := range patches {
				files[p.file] += strings.Repeat(p.find, map[bool]int{true: times, false: 1}[p == changed])
			}
			for name, content := range files {
				name = filepath.Join(dir, name)
				if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
					t.Fatal(err)
				}
				if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if err := applyPatches(dir); (err == nil) != (times == 1) {
				t.Errorf("with %d matches for the patch %s, the error is %v", times, changed.name, err)
			}
		}
	}
}
