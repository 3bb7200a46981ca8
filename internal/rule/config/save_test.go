package config

import "testing"

func TestWithDisabled(t *testing.T) {
	for before, want := range map[string]string{
		"":                                  "disable = [\"a/b\"]\n",
		"why = true":                        "why = true\ndisable = [\"a/b\"]\n",
		"disable = []\n":                    "disable = [\"a/b\"]\n",
		"disable = 'c' # mine\n":            "disable = ['c', \"a/b\"] # mine\n",
		"\ufeffdisable = [\"c\"]\r\n":       "\ufeffdisable = [\"a/b\", \"c\"]\r\n",
		"disable = [\n  \"c\", # slow\n]\n": "disable = [\n  \"a/b\",\n  \"c\", # slow\n]\n",
		"why = true\r\n\r\n# Old code.\r\n[[override]]\r\ndisable = ['c']\r\n": "why = true\r\ndisable = [\"a/b\"]\r\n\r\n# Old code.\r\n[[override]]\r\ndisable = ['c']\r\n",
	} {
		if got, err := WithDisabled([]byte(before), "a/b"); string(got) != want || err != nil {
			t.Errorf("%q becomes %q, %v; want %q", before, got, err, want)
		}
	}
	if got, err := WithDisabled([]byte("\xff\xfew\x00"), "a/b"); err == nil {
		t.Errorf("UTF-16 becomes %q, want an error", got)
	}
}
