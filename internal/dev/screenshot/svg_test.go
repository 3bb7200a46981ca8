package main

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestDrawKeepsTextAndColour(t *testing.T) {
	long := strings.Repeat("é", columns)
	svg := draw("\rprogress\r        \r\x1b[31m- a < b\x1b[0m && c\r\n" + long + "!\r\n")
	var picture struct {
		Spans []string `xml:"text>tspan"`
	}
	if err := xml.Unmarshal([]byte(svg), &picture); err != nil {
		t.Fatal(err)
	}
	if want := []string{"- a < b", " && c", long, "!"}; !slices.Equal(picture.Spans, want) || strings.Count(svg, styles["31"]) != 1 {
		t.Errorf("want %q, the first in red, in\n%s", want, svg)
	}
}
