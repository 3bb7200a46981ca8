package helper

import "testing"

func TestCostsOfAnImport(t *testing.T) {
	for code, want := range map[string]string{
		"import (`strings`; _ `embed`); var letters = append([]rune(`a`), 'b')": "",
		"const big int64 = 1 << 40":                     "",
		"import _ `image/png`":                          "image/png runs code when the program starts",
		"import `m/noisy`":                              "m/noisy runs code when the program starts",
		"import `m/missing`":                            "m/missing cannot be read",
		"import `golang.org/x/sys/unix`":                "m/a imports golang.org/x/sys/unix, which differs by system",
		"import `C`":                                    "m/a imports C, which differs by system",
		"func add(a, b int) int":                        "m/a has a function in assembly",
		"func limit() int { return 1 << 40 }":           "m/a needs a 64-bit int",
		"import `math`; var limit int = math.MaxUint32": "m/a needs a 64-bit int",
	} {
		pkg := load(t, map[string]string{"p/p.go": "package p; import `m/a`", "a/a.go": "package a;" + code, "noisy/n.go": "package noisy; var _ = register()"})
		got := ""
		for _, c := range pkg.costs {
			got += c.via[len(c.via)-1] + " " + c.what
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}
