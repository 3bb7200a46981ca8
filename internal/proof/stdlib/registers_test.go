package stdlib

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestRegistersCoversImporters(t *testing.T) {
	sources := setOf("crypto/md5 crypto/sha1 crypto/sha256 crypto/sha3 crypto/sha512 expvar net/http/pprof image/gif image/jpeg image/png testing/quick time/tzdata")
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "std").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		if i := slices.IndexFunc(paths, func(path string) bool { return sources[path] }); i >= 0 && IsPublicPath(paths[0]) && !Registers(paths[0]) {
			t.Errorf("%s links %s, but is not said to register anything", paths[0], paths[i])
		}
	}
}
