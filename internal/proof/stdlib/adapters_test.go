package stdlib

import (
	"go/build"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The Go tree lists its exported names in api/, so a new func type with one method shows there.
func TestEveryStandardAdapterIsListed(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(build.Default.GOROOT, "api", "go1*.txt"))
	if len(files) == 0 {
		t.Skip("this Go tree has no api folder")
	}
	var api strings.Builder
	for _, name := range files {
		content, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		api.Write(content)
	}
	adapters := 0
	for _, match := range regexp.MustCompile(`pkg (\S+), type (\w+) func\(`).FindAllStringSubmatch(api.String(), -1) {
		path, name := match[1], match[2]
		if strings.Count(api.String(), "pkg "+path+", method ("+name+") ") == 1 {
			if adapters++; !slices.Contains(Adapters(types.NewPackage(path, "")), name) {
				t.Errorf("%s.%s is not listed", path, name)
			}
		}
	}
	if adapters == 0 {
		t.Error("api/ seems to have another format: no adapter was found")
	}
}
