package ruletest

import "testing"

func TestChangedPackageIsRunOrSaysWhyNot(t *testing.T) {
	const plain, excused = "package p\n", "// Not run: it races.\npackage p\n"
	for _, test := range []struct {
		name, before, added, printed string
		ok                           bool
	}{
		{"unchanged", plain, "", "", true},
		{"changed and run", plain, "var _ int", "1", true},
		{"changed and silent", plain, "var _ int", "", false},
		{"changed and excused", excused, "var _ int", "", true},
		{"excused with no reason", "// Not run: \n" + plain, "var _ int", "", false},
		{"excused, yet run", excused, "var _ int", "1", false},
	} {
		if err := checkIsRun(test.before, test.before+test.added, test.printed); (err == nil) != test.ok {
			t.Errorf("%s: the error is %v", test.name, err)
		}
	}
}
