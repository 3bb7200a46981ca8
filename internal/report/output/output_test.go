package output

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/report/finding"
)

// awkward returns a finding whose file name and message hold what each format gives a meaning to.
func awkward(dir string) []finding.Finding {
	span := finding.Span{
		File:  filepath.Join(dir, "a b,%#", "é\n.go"),
		Start: finding.Point{Line: 3, Column: 7, UTF16Column: 4}, End: finding.Point{Line: 3, Column: 9, UTF16Column: 6},
	}
	return []finding.Finding{{Package: "p", Rule: "a/b", Span: span, Message: "fs[i](0) \"100%\"\n::error::\x1b[2J"}}
}

func TestUsersTextStaysText(t *testing.T) {
	p := Printer{Dir: t.TempDir()}
	for format, want := range map[string][]string{
		"text":   {filepath.Join("a b,%#", `é\n.go`) + `:3:7: fs[i](0) "100%"\n::error::\x1b[2J (a/b)` + "\n"},
		"github": {"::warning file=a b%2C%25#/é%0A.go,line=3,col=4,", `::fs[i](0) "100%25"%0A::error::`},
		"json":   {`"message": "fs[i](0) \"100%\"\n::error::\u001b[2J (a/b)"`},
		"sarif":  {`"uri": "a%20b,%25%23/%C3%A9%0A.go"`, `"text": "fs\\[i\\](0) `, `"startColumn": 4`},
	} {
		got := p.Render(format, awkward(p.Dir))
		for _, part := range want {
			if !strings.Contains(got, part) {
				t.Errorf("%s lacks %s:\n%s", format, part, got)
			}
		}
		if !json.Valid([]byte(got)) && strings.Count(got, "\n") != 1 {
			t.Errorf("%s is neither JSON nor one line:\n%s", format, got)
		}
	}
}

func TestSARIFDoublesEveryBrace(t *testing.T) {
	findings := awkward(t.TempDir())
	findings[0].Message = "T{0} or func() { return }"
	if got, want := (Printer{}).Render("sarif", findings), `"T{{0}} or func() {{ return }}"`; !strings.Contains(got, want) {
		t.Errorf("want %s in\n%s", want, got)
	}
}

func TestNoFindings(t *testing.T) {
	for format, want := range map[string]string{"json": "{}", "sarif": `"results": []`} {
		if got := (Printer{}).Render(format, nil); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", format, want, got)
		}
	}
}

func TestPatchStartsAboveEveryFile(t *testing.T) {
	root := t.TempDir()
	got := Printer{Dir: filepath.Join(root, "sub")}.Patch([]FixedFile{{Name: filepath.Join(root, "other", "a\".go"), Old: []byte("x"), New: []byte("y\n")}})
	const want = "--- \"a/other/a\\042.go\"\n+++ \"b/other/a\\042.go\"\n@@ -1,1 +1,1 @@\n-x\n\\ No newline at end of file\n+y\n"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
