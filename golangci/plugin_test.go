package golangci

import (
	"strings"
	"testing"
)

// The plugin is tested within golangci-lint in the e2e module.
func TestSettings(t *testing.T) {
	type object = map[string]any
	for _, test := range []struct {
		settings any
		fault    string
	}{
		{nil, ""},
		{object{"enable": []any{"capture/reassigned"}, "config": "other.toml", "limits": object{"method-lines": 9}}, ""},
		{object{"enabel": []any{}}, `unknown key "enabel"; did you mean "enable"?`},
		{object{"limits": object{"method-lines": "9"}}, "limits.method-lines: want a whole number"},
		{object{"disable": []any{"captur"}}, `did you mean "capture"?`},
		{[]any{"capture"}, "settings of funclint"},
	} {
		if _, err := New(test.settings); (err != nil) != (test.fault != "") || err != nil && !strings.Contains(err.Error(), test.fault) {
			t.Errorf("%v: got %v, want %q", test.settings, err, test.fault)
		}
	}
}
